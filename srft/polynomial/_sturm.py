"""Where a polynomial changes sign, decided exactly by Sturm's theorem.

Polynomials here are ascending lists of integers; a double is a fraction, so nothing is lost.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise


def as_integers(coefficients: Iterable[Fraction]) -> list[int]:
    """The smallest positive multiple of a polynomial that has integer coefficients."""
    fractions = list(coefficients)
    scale = math.lcm(*(c.denominator for c in fractions))
    return _primitive([int(c * scale) for c in fractions])


def first_positive_root(polynomial: list[int]) -> float | None:
    """The smallest root above zero, to six digits or so, or None. The constant term may not be zero."""
    chain = sturm_chain(polynomial)
    at_zero = _sign_changes(p[0] for p in chain)
    if at_zero == _sign_changes(p[-1] for p in chain):
        return None
    low, high = -1000.0, 1000.0
    while high - low > 1e-6:
        middle = (low + high) / 2
        if _sign_changes(_scaled_value(p, Fraction(2.0**middle)) for p in chain) < at_zero:
            high = middle
        else:
            low = middle
    return float(2.0**high)


def sturm_chain(polynomial: list[int]) -> list[list[int]]:
    """The polynomial, its derivative, and the negated remainders down to their greatest common divisor."""
    chain = [polynomial]
    following = _primitive([k * c for k, c in enumerate(polynomial)][1:])
    while following:
        chain.append(following)
        following = [-c for c in _remainder(chain[-2], chain[-1])]
    return chain


def _remainder(dividend: list[int], divisor: list[int]) -> list[int]:
    """A positive multiple of the remainder."""
    if divisor[-1] < 0:
        divisor = [-c for c in divisor]
    rest = dividend
    while len(rest) >= len(divisor):
        shifted = [0] * (len(rest) - len(divisor)) + divisor
        rest = [divisor[-1] * a - rest[-1] * b for a, b in zip(rest, shifted, strict=True)][:-1]
    return _primitive(rest)


def _primitive(polynomial: list[int]) -> list[int]:
    while polynomial and polynomial[-1] == 0:
        polynomial = polynomial[:-1]
    divisor = math.gcd(*polynomial)
    return [c // divisor for c in polynomial]


def _scaled_value(polynomial: list[int], x: Fraction) -> int:
    value, scale = 0, 1
    for c in reversed(polynomial):
        value, scale = value * x.numerator + c * scale, scale * x.denominator
    return value


def _sign_changes(values: Iterable[int]) -> int:
    return sum(a != b for a, b in pairwise(value > 0 for value in values if value))
