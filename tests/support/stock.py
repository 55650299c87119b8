"""The load and the frequencies for the tests of parts in stock."""

import numpy as np

import srft
from tests.support.paths import MONOPOLE

LOAD = srft.read_network(MONOPOLE)
FREQUENCY = np.concatenate([np.linspace(1e7, 4.9e8, 13), LOAD.f, np.linspace(1.5e9, 9e9, 31)])
