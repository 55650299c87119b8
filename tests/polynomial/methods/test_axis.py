"""Tests of srft/polynomial/methods/_axis.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.factor_methods import every_method, square


@every_method
@pytest.mark.parametrize(
    "factors",
    [
        [[1, 0, 1], [1, 0, 1]],
        [[0, 1], [2, 0, 1], [6, 11, 6, 1]],
        [[1, 0, 3, 0, 1], [1, 1], [1, 1]],  # irrational zeros, beside a double one off the axis
        [[0.3, 0, 1], [0.7, 1.1, 1]],  # rounding leaves no exact common divisor
        [[0.3, 0, 1], [0.3, 0, 1], [41.7, 0, 1], [0.7, 1]],
    ],
)
def test_zeros_on_the_axis_are_split_off(method, factors):
    g = np.ones(1)
    for factor in factors:
        g = np.convolve(g, factor)
    with pytest.warns(srft.SrftWarning, match="not strictly Hurwitz"):
        assert_allclose(srft.hurwitz_factor(square(g), method=method), g, rtol=1e-9, atol=1e-12)
