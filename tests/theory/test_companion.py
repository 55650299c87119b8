"""Tests of srft/theory/_companion.py."""

import numpy as np
import pytest
from numpy.polynomial import polynomial
from numpy.testing import assert_allclose
from scipy.linalg import expm

import srft
from srft.theory._companion import transform_roots


def test_roots_are_transformed():
    zeros = np.array([-1, -2, -0.5 + 1j, -0.5 - 1j])
    g = 4 * polynomial.polyfromroots(zeros).real
    assert transform_roots(g, [0, -3, 1]).tolist() == polynomial.polyfromroots(zeros**2 - 3 * zeros).real.tolist()
    for function, moved in [
        (expm, np.exp(zeros)),
        (np.linalg.inv, 1 / zeros),
        (np.polynomial.Polynomial([1, 2]), 1 + 2 * zeros),
    ]:
        assert_allclose(transform_roots(g, function), polynomial.polyfromroots(moved).real, atol=1e-13)


@pytest.mark.parametrize(
    ("g", "function", "message"),
    [
        ([2, 3, 1], np.exp, "each entry"),
        ([2, 3, 1], np.trace, "same size"),
        ([0, 3, 1], np.linalg.inv, "finite at every root"),
        ([2], [0, 1], "constant"),
    ],
)
def test_bad_transformations(g, function, message):
    with pytest.raises(srft.InputError, match=message):
        transform_roots(g, function)
