"""Tests of srft/polynomial/methods/_egecioglu_yarman.py."""

import mpmath
import numpy as np
from numpy.polynomial import polynomial
from numpy.testing import assert_allclose

import srft
from srft.polynomial._mpmath_roots import mpmath_roots
from tests.support.factor_methods import every_method, random_factor, square


@every_method
def test_egecioglu_and_yarmans_example_against_wide_roots(method):
    G = [9.244, 72.286, 217.183, 296.638, 155.673]
    with mpmath.workdps(40):
        zeros = [complex(-mpmath.sqrt(x)) for x in mpmath_roots(mpmath.mp, G, maxsteps=200)]
    expected = np.sqrt(G[-1]) * polynomial.polyfromroots(zeros).real
    assert_allclose(srft.hurwitz_factor(G, method=method), expected, rtol=1e-10)


def test_the_seed_fixes_the_restarts_and_a2_needs_fewer():
    def steps(method):
        G = square(random_factor(np.random.default_rng(3), 6))
        return [srft.hurwitz_factor(G, method=method, seed=seed, full_output=True).iterations for seed in range(8)]

    a2 = steps("egecioglu-yarman")
    assert a2 == steps("egecioglu-yarman")
    assert len(set(a2)) > 1
    assert sum(a2) < sum(steps("egecioglu-yarman-a1"))
