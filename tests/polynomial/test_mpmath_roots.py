"""Tests of srft/polynomial/_mpmath_roots.py."""

import mpmath
import pytest

from srft.polynomial._mpmath_roots import mpmath_roots


@pytest.mark.filterwarnings("error::DeprecationWarning")
def test_mpmath_gets_its_coefficients_in_the_order_that_it_wants():
    assert sorted(mpmath_roots(mpmath.mp, [6, -5, 1])) == pytest.approx([2, 3])
