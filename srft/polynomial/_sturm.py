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


def common_divisor(first: list[int], second: list[int]) -> list[int]:
    """The greatest common divisor, with a positive leading coefficient."""
    first, second = _primitive(first), _primitive(second)
    while second:
        first, second = second, _remainder(first, second)
    return first if first[-1] > 0 else [-c for c in first]


def exact_quotient(dividend: list[int], divisor: list[int]) -> list[int]:
    """The quotient by a divisor that leaves no remainder and whose coefficients share no factor."""
    rest, quotient = list(dividend), []
    for shift in range(len(dividend) - len(divisor), -1, -1):
        quotient.append(rest[shift + len(divisor) - 1] // divisor[-1])
        for k, c in enumerate(divisor):
            rest[shift + k] -= quotient[-1] * c
    return quotient[::-1]


def derivative(polynomial: list[int]) -> list[int]:
    return [k * c for k, c in enumerate(polynomial)][1:]


def value_at(polynomial: list[int], x: Fraction) -> Fraction:
    return Fraction(_scaled_value(polynomial, x), x.denominator ** max(len(polynomial) - 1, 0))


def positive_roots(polynomial: list[int]) -> list[Fraction]:
    """The distinct roots above zero, rising, each to a relative 2^-160."""
    return [(low + high) / 2 for low, high in root_brackets(polynomial)]


def root_brackets(polynomial: list[int]) -> list[tuple[Fraction, Fraction]]:
    """A narrow interval around each distinct root above zero, rising. No end of one is a root."""
    polynomial = _primitive(_primitive(polynomial)[::-1])[::-1]  # less its roots at zero
    if len(polynomial) < 2:
        return []
    chain = sturm_chain(polynomial)
    simple = exact_quotient(polynomial, chain[-1])  # changes sign at every root, multiple or not

    def changes(x: Fraction) -> int:
        return _sign_changes(_scaled_value(p, x) for p in chain)

    bound = Fraction(2 ** (max(map(abs, simple)).bit_length() + 1))  # Cauchy's, for the roots and their reciprocals
    brackets, pending = [], [(1 / bound, changes(1 / bound), bound, changes(bound))]
    while pending:
        low, at_low, high, at_high = pending.pop()
        if at_low - at_high == 1:
            brackets.append(_narrowed(simple, low, high))
        elif at_low > at_high:
            middle, _ = _between(simple, low, high)
            at_middle = changes(middle)
            pending += [(middle, at_middle, high, at_high), (low, at_low, middle, at_middle)]
    return brackets


def _narrowed(polynomial: list[int], low: Fraction, high: Fraction) -> tuple[Fraction, Fraction]:
    positive_at_low = _scaled_value(polynomial, low) > 0
    while (high - low) * 2**160 > low:
        middle, positive = _between(polynomial, low, high)
        low, high = (middle, high) if positive == positive_at_low else (low, middle)
    return low, high


def _between(polynomial: list[int], low: Fraction, high: Fraction) -> tuple[Fraction, bool]:
    """A point well inside an interval that is not a root, and whether the polynomial is positive there."""
    octaves = int(high / low).bit_length()
    middle = low * 2 ** (octaves // 2) if octaves > 3 else (low + high) / 2
    while not (value := _scaled_value(polynomial, middle)):
        middle = (low + middle) / 2
    return middle, value > 0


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
