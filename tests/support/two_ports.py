"""Random lossless two-ports in the Belevitch form."""

import numpy as np

import srft


def random_two_port(seed):
    rng = np.random.default_rng(seed)
    degree = int(rng.integers(1, 8))
    zeros = srft.TransmissionZeros(dc=int(rng.integers(degree + 1)))
    return srft.Belevitch.from_h(rng.normal(size=degree + 1) * 10 ** rng.uniform(-1, 1), zeros)
