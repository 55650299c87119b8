"""The positive real roots of a polynomial, located exactly by Sturm's theorem, and the integer algebra for that.

A polynomial is an ascending list of integers; a double is a fraction, so nothing is lost. The theorem says that the
number of distinct roots between two points is how many sign changes the values of the Sturm chain lose between them.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from srft.polynomial._exact import trimmed

_WIDEST_EXPONENT = 1000.0  # `first_positive_root` searches from 2^-1000 to 2^1000
_EXPONENT_TOLERANCE = 1e-6
_ROOT_BITS = 160  # the relative width of a bracket

Bracket = tuple[Fraction, Fraction]


def as_integers(coefficients: Iterable[Fraction]) -> list[int]:
    """Return the smallest positive multiple of a polynomial that has integer coefficients, less zero highest terms."""
    fractions = list(coefficients)
    common_denominator = math.lcm(*(c.denominator for c in fractions))
    return _primitive([int(c * common_denominator) for c in fractions])


def derivative(polynomial: list[int]) -> list[int]:
    return [k * c for k, c in enumerate(polynomial)][1:]


def value_at(polynomial: list[int], x: Fraction) -> Fraction:
    degree = max(len(polynomial) - 1, 0)
    return Fraction(_scaled_value(polynomial, x), x.denominator**degree)


def common_divisor(first: list[int], second: list[int]) -> list[int]:
    """Find the greatest common divisor by Euclid's algorithm. Its leading coefficient is positive."""
    first, second = _primitive(first), _primitive(second)
    while second:
        first, second = second, _remainder(first, second)
    return first if first[-1] > 0 else _negated(first)


def exact_quotient(dividend: list[int], divisor: list[int]) -> list[int]:
    """Divide by a polynomial that leaves no remainder and whose coefficients share no factor."""
    rest = list(dividend)
    descending_quotient = []
    for shift in range(len(dividend) - len(divisor), -1, -1):
        term = rest[shift + len(divisor) - 1] // divisor[-1]
        descending_quotient.append(term)
        for k, c in enumerate(divisor):
            rest[shift + k] -= term * c
    return descending_quotient[::-1]


def sturm_chain(polynomial: list[int]) -> list[list[int]]:
    """List the polynomial, its derivative, and the negated remainders down to their greatest common divisor."""
    chain = [polynomial]
    following = _primitive(derivative(polynomial))
    while following:
        chain.append(following)
        following = _negated(_remainder(chain[-2], chain[-1]))
    return chain


def first_positive_root(polynomial: list[int]) -> float | None:
    """Find the smallest root above zero to about six digits, or return None. The constant term may not be zero."""
    chain = sturm_chain(polynomial)
    changes_at_zero = _sign_changes(member[0] for member in chain)
    changes_at_infinity = _sign_changes(member[-1] for member in chain)
    if changes_at_zero == changes_at_infinity:
        return None

    low_exponent, high_exponent = -_WIDEST_EXPONENT, _WIDEST_EXPONENT
    while high_exponent - low_exponent > _EXPONENT_TOLERANCE:
        middle_exponent = (low_exponent + high_exponent) / 2
        if _sign_changes_at(chain, Fraction(2.0**middle_exponent)) < changes_at_zero:
            high_exponent = middle_exponent
        else:
            low_exponent = middle_exponent
    return float(2.0**high_exponent)


def positive_roots(polynomial: list[int]) -> list[Fraction]:
    """Find the distinct roots above zero, in rising order, each to a relative 2^-160."""
    return [(low + high) / 2 for low, high in root_brackets(polynomial)]


def root_brackets(polynomial: list[int]) -> list[Bracket]:
    """Find a narrow interval around each distinct root above zero, in rising order. No end of one is a root."""
    polynomial = _without_roots_at_zero(_primitive(polynomial))
    if len(polynomial) < 2:
        return []
    chain = sturm_chain(polynomial)
    square_free = exact_quotient(polynomial, chain[-1])  # changes sign at every root, multiple or not

    # Cauchy's bound holds for the roots and for their reciprocals.
    bound = Fraction(2 ** (max(map(abs, square_free)).bit_length() + 1))
    pending = [(1 / bound, _sign_changes_at(chain, 1 / bound), bound, _sign_changes_at(chain, bound))]
    brackets = []
    while pending:
        low, changes_at_low, high, changes_at_high = pending.pop()
        root_count = changes_at_low - changes_at_high
        if root_count == 1:
            brackets.append(_narrowed(square_free, low, high))
        elif root_count > 1:
            middle, _ = _split_point(square_free, low, high)
            changes_at_middle = _sign_changes_at(chain, middle)
            pending.append((middle, changes_at_middle, high, changes_at_high))
            pending.append((low, changes_at_low, middle, changes_at_middle))  # the lower half is taken first
    return brackets


def _narrowed(polynomial: list[int], low: Fraction, high: Fraction) -> Bracket:
    """Bisect an interval in which the polynomial changes sign once."""
    is_positive_at_low = _scaled_value(polynomial, low) > 0
    while (high - low) * 2**_ROOT_BITS > low:
        middle, is_positive = _split_point(polynomial, low, high)
        if is_positive == is_positive_at_low:
            low = middle
        else:
            high = middle
    return low, high


def _split_point(polynomial: list[int], low: Fraction, high: Fraction) -> tuple[Fraction, bool]:
    """Choose a point well inside an interval that is not a root, and tell whether the polynomial is positive there.

    An interval of many octaves is split near its geometric mean.
    """
    octaves = int(high / low).bit_length()
    middle = low * 2 ** (octaves // 2) if octaves > 3 else (low + high) / 2
    value = _scaled_value(polynomial, middle)
    while value == 0:
        middle = (low + middle) / 2
        value = _scaled_value(polynomial, middle)
    return middle, value > 0


def _remainder(dividend: list[int], divisor: list[int]) -> list[int]:
    """Return a positive multiple of the remainder of a division, which needs no fractions."""
    if divisor[-1] < 0:
        divisor = _negated(divisor)
    rest = dividend
    while len(rest) >= len(divisor):
        shifted_divisor = [0] * (len(rest) - len(divisor)) + divisor
        difference = [divisor[-1] * a - rest[-1] * b for a, b in zip(rest, shifted_divisor, strict=True)]
        rest = difference[:-1]  # its highest term has cancelled
    return _primitive(rest)


def _primitive(polynomial: list[int]) -> list[int]:
    """Drop the highest terms that are zero, and divide out the coefficients' common factor."""
    polynomial = trimmed(polynomial)
    common_factor = math.gcd(*polynomial)
    return [c // common_factor for c in polynomial]


def _without_roots_at_zero(polynomial: list[int]) -> list[int]:
    return trimmed(polynomial[::-1])[::-1]


def _negated(polynomial: list[int]) -> list[int]:
    return [-c for c in polynomial]


def _scaled_value(polynomial: list[int], x: Fraction) -> int:
    """Evaluate a polynomial times the n-th power of x's denominator: an integer with the sign of the value."""
    value = 0
    denominator_power = 1
    for c in reversed(polynomial):
        value = value * x.numerator + c * denominator_power
        denominator_power *= x.denominator
    return value


def _sign_changes_at(chain: list[list[int]], x: Fraction) -> int:
    return _sign_changes(_scaled_value(member, x) for member in chain)


def _sign_changes(values: Iterable[int]) -> int:
    """Count the changes of sign along a sequence, with its zeros left out."""
    are_positive = [value > 0 for value in values if value != 0]
    return sum(first != second for first, second in pairwise(are_positive))
