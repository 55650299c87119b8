"""Tests of srft/search/kernels/_belevitch_model.py."""

import numpy as np
import pytest

import srft
from srft.search.real_frequency._h_space import HSpace
from tests.support.slopes import assert_slopes_are_differences, nine_points


@pytest.fixture(scope="module")
def points():
    return nine_points()


@pytest.mark.parametrize(("degree", "at_dc"), [(1, 0), (2, 2), (4, 1), (5, 2), (7, 0)])
def test_the_gradient_through_the_factorization(points, degree, at_dc):
    space = HSpace.over(points, points.scale, degree, srft.TransmissionZeros(dc=at_dc))
    x = np.random.default_rng(degree).normal(size=degree + 1)
    assert_slopes_are_differences(space.model(points), len(points), np.zeros(degree + 1, int), x)
