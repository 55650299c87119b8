"""The check of a kernel's slopes against finite differences, and the points and layouts that it needs."""

from functools import cache

import numpy as np
from numpy.testing import assert_allclose

from srft.circuit.elements._arm import codes_of, variables_of
from srft.request._setting import Setting
from srft.search.kernels._minimax import values_at
from tests.support.paths import MONOPOLE


@cache
def nine_points():
    every = Setting.read(30 + 12j, MONOPOLE, "700-1100MHz").points
    return every[every.thinned(9)]


def layout_of(draft):
    return np.array(codes_of(draft)), np.array(variables_of(draft))


def assert_slopes_are_differences(model, count, layout, x):
    slopes = values_at(model, count, layout, x)[1]
    for j, step in enumerate(np.eye(len(x)) * 2e-5):
        above, below = (values_at(model, count, layout, x + sign * step)[0] for sign in (1, -1))
        assert_allclose(slopes[j], (above - below) / 4e-5, rtol=1e-5, atol=1e-6)
