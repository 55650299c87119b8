"""The other methods of stable factorization, and polynomials to try them on."""

import numpy as np
import pytest
from numpy.polynomial import polynomial

OTHERS = ["egecioglu-yarman", "egecioglu-yarman-a1", "bayard", "bayard-tuttle", "bauer", "lin-bairstow", "roots"]
every_method = pytest.mark.parametrize("method", OTHERS)


def square(g):
    return np.convolve(g, g * (-1.0) ** np.arange(len(g)))[::2]


def random_factor(random, degree):
    pairs = 3 ** random.uniform(-1, 1, degree // 2) * np.exp(1j * np.arccos(-random.uniform(0.2, 1, degree // 2)))
    return polynomial.polyfromroots([*pairs, *pairs.conj(), *-random.uniform(0.3, 3, degree % 2)]).real
