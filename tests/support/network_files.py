"""One load, and the rows of the tables and Touchstone files that hold it."""

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

FREQUENCY = np.array([800e6, 850e6, 900e6, 950e6, 1000e6])
Z = np.array([20 - 35j, 27.5 - 18.25j, 36 + 4.5j, 48.5 + 22j, 61 + 44.5j])


def table(heading, *columns, between=","):
    return heading + "\n" + "".join(between.join(f"{v:.12g}" for v in row) + "\n" for row in zip(*columns, strict=True))


def pairs(values):
    return " ".join(f"{v.real:.15g} {v.imag:.15g}" for v in np.ravel(values))


def assert_is_the_load(network):
    assert_array_equal(network.f, FREQUENCY)
    assert_allclose(network.z[:, 0, 0], Z, atol=1e-5)
