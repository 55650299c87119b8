"""The frequencies of the loads whose gain-bandwidth limit is tested."""

import numpy as np

FREQUENCY = np.linspace(0, 1.5e9, 151)
P = 1j * FREQUENCY / 1e9
