"""A user's coefficients as exact fractions, and the little algebra that keeps them exact.

A polynomial is a list of its coefficients, from the constant term up. The zero polynomial is the empty list.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational
from typing import Any, SupportsFloat, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from srft._errors import InputError

Coefficients = ArrayLike | Sequence[complex | SupportsFloat]  # the latter takes in Fraction and Decimal
Exact = TypeVar("Exact", int, Fraction)


def complex_coefficients(values: Coefficients, name: str) -> tuple[list[Fraction], list[Fraction]]:
    """Read a polynomial as its real and its imaginary parts, without leading terms that are zero in both.

    A double counts as the fraction that it is. `name` is what an error calls the polynomial.
    """
    numbers = _checked_numbers(values, name)
    try:
        real = [_as_fraction(number.real) for number in numbers]
        imaginary = [_as_fraction(number.imag) for number in numbers]
    except (ValueError, OverflowError):
        raise InputError(f"{name} is not finite: it holds NaN or infinity.") from None
    length = max(len(trimmed(real)), len(trimmed(imaginary)))
    return real[:length], imaginary[:length]


def real_coefficients(values: Coefficients, name: str) -> list[Fraction]:
    """Read a real polynomial, without leading terms that are zero."""
    real, imaginary = complex_coefficients(values, name)
    if any(imaginary):
        raise InputError(f"{name} must be a list of real numbers, but some have an imaginary part.")
    return real


def is_rounded(values: Coefficients, name: str) -> bool:
    """Tell whether any coefficient came as floating point."""
    return not all(isinstance(number, Rational | Decimal) for number in _checked_numbers(values, name))


def trimmed(a: list[Exact]) -> list[Exact]:
    """Drop the highest terms as long as they are zero."""
    while a and not a[-1]:
        a = a[:-1]
    return a


def mirrored(a: list[Exact]) -> list[Exact]:
    """Return a(-p), whose zeros are those of a(p) mirrored in the origin."""
    return [-c if k % 2 else c for k, c in enumerate(a)]


def added(a: list[Exact], b: list[Exact]) -> list[Exact]:
    """Add two polynomials. The sum is as long as the longer, even if its highest terms cancel."""
    shared_terms = [x + y for x, y in zip(a, b, strict=False)]
    longer = a if len(a) > len(b) else b
    return shared_terms + longer[len(shared_terms) :]


def product(a: list[Exact], b: list[Exact]) -> list[Exact]:
    if not (a and b):
        return []
    zero = 0 * a[0]  # of the coefficients' own type
    result = [zero] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for k, y in enumerate(b):
            result[i + k] += x * y
    return result


def bilinear(a: list[Fraction]) -> list[Fraction]:
    """Compute (z - 1)^n a((z + 1) / (z - 1)), which swaps the unit disc and the left half plane.

    Done twice, it gives 2^n a. This is Horner's rule, with the powers of the denominator z - 1 multiplied in.
    """
    z_plus_one = [Fraction(1), Fraction(1)]
    z_minus_one = [-1, 1]
    result = a[-1:]
    denominator_power = [1]
    for coefficient in reversed(a[:-1]):
        denominator_power = product(denominator_power, z_minus_one)
        result = added(product(result, z_plus_one), [coefficient * c for c in denominator_power])
    return result


def _checked_numbers(values: Coefficients, name: str) -> list[Any]:
    """Return the coefficients as a list, each still of the type in which it was given."""
    try:
        array = np.asarray(values, dtype=object)
    except ValueError:  # rows of unequal shapes
        array = None
    if array is None or array.ndim != 1 or not all(map(_is_number, array)):
        raise InputError(f"{name} must be a flat list of numbers: the coefficients, from the constant term up.")
    if not array.size:
        raise InputError(f"{name} is empty; give at least one number.")
    return list(array)


def _is_number(value: object) -> bool:
    return isinstance(value, Complex | Decimal) and not isinstance(value, bool)


def _as_fraction(number: Rational | float | Decimal) -> Fraction:
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))  # NumPy's integers would overflow
    return Fraction(*number.as_integer_ratio())
