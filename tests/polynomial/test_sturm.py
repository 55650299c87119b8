"""Tests of srft/polynomial/_sturm.py."""

from fractions import Fraction

from srft.polynomial._sturm import positive_roots
from tests.support.hurwitz import TINY, from_zeros


def test_positive_roots_that_are_multiple_close_or_far_apart():
    roots = [Fraction(1, 10**9), Fraction(1), 1 + TINY, Fraction(2), Fraction(10**12)]
    a = from_zeros([(x, 0) for x in [*roots, 2, 0, -1]], 10**39)
    found = positive_roots([int(c) for c in a])
    assert all(abs(x / root - 1) < 1e-45 for x, root in zip(found, roots, strict=True))
