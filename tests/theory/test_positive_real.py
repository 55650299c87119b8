"""Tests of srft/theory/_positive_real.py."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial.polynomial import polymul

import srft
from srft.theory._positive_real import check_positive_real


@pytest.mark.parametrize(
    ("numerator", "denominator", "reason"),
    [
        ([1], [-1, 1], "pole in the right half plane"),
        ([0, 1], [-1, 0, 1], "pole in the right half plane"),
        ([-1, 1], [1, 1], "zero in the right half plane"),
        ([1, 1, 1], [1], "multiple pole at infinity"),
        ([1], [1, 1, 1], "multiple zero at infinity"),
        ([1, 1], [0, 0, 1], "multiple pole on the imaginary axis, at ω = 0"),
        ([0, 1, 0, 1], [16, 0, 8, 0, 1], "multiple pole on the imaginary axis, at ω = 2"),
        ([1, 1, 1], [9, 1, 1], "real part is negative .* from ω = 1.07 to 2.803"),
        ([-1], [1], "real part is negative .* from ω = 0 to infinity"),
        ([0, 1, 0, 1], [36, 0, 13, 0, 1], "negative residue .* ω = 2"),
        ([1, -1], [1], "zero in the right half plane"),
        ([0, -1], [1], "negative residue .* infinity"),
        ([-1], [0, 1], "negative residue .* ω = 0"),
        ([1], [0], "denominator is zero"),
    ],
)
def test_a_refusal_says_what_failed(numerator, denominator, reason):
    with pytest.raises(srft.InputError, match=reason):
        check_positive_real(numerator, denominator)


def passes(numerator, denominator):
    try:
        check_positive_real(numerator, denominator)
    except srft.InputError:
        return False
    return True


def test_biquadratics_against_their_closed_condition():
    for a0, a1, b0, b1 in np.random.default_rng(2).integers(1, 5, (200, 4)).tolist():
        assert passes([a0 * a0, a1, 1], [b0 * b0, b1, 1]) == (a1 * b1 >= (a0 - b0) ** 2)


def test_fractions_are_exact_and_doubles_are_forgiven_their_rounding():
    assert not passes([1, 1 - Fraction(1, 10**30), 1], [4, 1, 1])
    assert passes([1, 1 - 2e-16, 1], [4, 1, 1])
    assert not passes([1, 1 - 1e-10, 1], [4, 1, 1])
    tank, lossy = [0.3, 0, 1], [0.7, 1]
    assert passes(np.add(polymul([0, 1.1], lossy), tank), polymul(tank, lossy))
