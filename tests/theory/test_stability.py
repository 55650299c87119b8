"""Tests of srft/theory/_stability.py."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial import polynomial
from numpy.testing import assert_allclose

import srft
from srft.theory._stability import half_degree_polynomials, is_aperiodic, is_hurwitz, is_schur
from tests.support.hurwitz import TINY, from_zeros

every_method = pytest.mark.parametrize(
    "method", ["routh", "hurwitz", "lienard-chipart", "reduced-hermite", "half-degree"]
)


@every_method
def test_real_polynomials_with_marginal_ones(method):
    draw = random.Random(1)
    for _ in range(300):
        zeros = [(-Fraction(draw.randint(1, 9), 3), draw.randint(0, 3)) for _ in range(draw.randint(0, 5))]
        zeros += [(draw.choice([0, TINY, -TINY, Fraction(1, 7), -1]), draw.randint(0, 3))] * draw.randint(0, 2)
        a = from_zeros(zeros, draw.choice([3, -2]))
        assert is_hurwitz(a, method=method) is all(x < 0 for x, _ in zeros), zeros


@every_method
def test_small_positive_coefficients_against_eigenvalues(method):
    for a in itertools.product([1, 2, 5], repeat=6):
        assert is_hurwitz(a, method=method) == (polynomial.polyroots(a).real.max() < -1e-7), a


@every_method
def test_complex_polynomials(method):
    draw = random.Random(2)
    for _ in range(200):
        zeros = [
            complex(draw.choice([-3, -2, -2, -1, -1, 0, 1]), draw.randint(-3, 3)) for _ in range(draw.randint(1, 6))
        ]
        a = polynomial.polyfromroots(zeros) * draw.choice([1, 1j, -2 + 1j])
        assert is_hurwitz(a, method=method) is all(z.real < 0 for z in zeros), zeros


@every_method
def test_integers_beyond_doubles(method):
    big = 2**60
    assert is_hurwitz(np.array([big, big + 1, 1, 1]), method=method)
    assert not is_hurwitz([big, big, 1, 1, 0], method=method)


@pytest.mark.parametrize("degree", range(1, 9))
def test_the_half_degree_polynomials(degree):
    draw, z = np.random.default_rng(degree), 0.3 + 0.8j
    for _ in range(20):
        a = polynomial.polypow([1, 1], degree) * draw.uniform(0.3, 1, degree + 1)
        first, second = half_degree_polynomials(a)
        G, H = np.polynomial.Polynomial(a[::2]), np.polynomial.Polynomial(a[1::2])
        assert (len(first) - 1, len(second) - 1) == (degree // 2, (degree + 1) // 2)
        assert_allclose(polynomial.polyval(z, first), G(1j * z) + 1j * H(1j * z))
        assert_allclose(polynomial.polyval(z, second), G(-1j * z) + z * H(-1j * z))
        assert is_hurwitz(first) == is_hurwitz(second) == (polynomial.polyroots(a).real.max() < 0)


def test_aperiodicity():
    draw = random.Random(3)
    places = [0, 1, -1 - TINY, *range(-9, 0)]
    for _ in range(300):
        zeros = [(draw.choice(places), draw.choice([0] * 9 + [TINY])) for _ in range(draw.randint(0, 5))]
        expected = all(x < 0 and not y for x, y in zeros) and len(set(zeros)) == len(zeros)
        assert is_aperiodic(from_zeros(zeros, draw.choice([1, -2]))) is expected, zeros


def test_the_unit_circle():
    draw = random.Random(4)
    edge = [(1, 0), (-1, 0), (Fraction(3, 5), Fraction(4, 5)), (0, 1 - TINY), (1 + TINY, 0), (1 - TINY, 0)]
    for _ in range(300):
        zeros = [(Fraction(draw.randint(-4, 4), 5), Fraction(draw.randint(0, 3), 4)) for _ in range(draw.randint(0, 4))]
        zeros += draw.sample(edge, draw.randint(0, 1))
        assert is_schur(from_zeros(zeros, -3)) is all(x * x + y * y < 1 for x, y in zeros), zeros
    for last, inside in [(0.5 + 0.75j, True), (1j, False), (1, False), (0.75 - 0.75j, False)]:
        assert is_schur(polynomial.polyfromroots([0.5j, last])) is inside


@pytest.mark.parametrize("test", [is_hurwitz, is_schur, is_aperiodic, half_degree_polynomials])
@pytest.mark.parametrize(
    ("a", "message"),
    [([], "empty"), ([0, 0], "zero everywhere"), ([1, np.nan], "finite"), ([[1, 2]], "flat"), ("12", "flat")],
)
def test_bad_coefficients(test, a, message):
    with pytest.raises(srft.InputError, match=message):
        test(a)


def test_other_bad_input():
    with pytest.raises(srft.InputError, match="one of 'routh'"):
        is_hurwitz([1, 1], method="nyquist")
    with pytest.raises(srft.InputError, match="real numbers"):
        is_aperiodic([1j, 1])
