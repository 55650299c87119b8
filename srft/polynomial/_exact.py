"""Coefficients as exact fractions, and the little algebra that keeps them so. Lists ascend."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from srft._errors import InputError

Coefficients = ArrayLike | Sequence[complex | Fraction | Decimal]
Exact = TypeVar("Exact", int, Fraction)


def complex_coefficients(values: Coefficients, name: str) -> tuple[list[Fraction], list[Fraction]]:
    """The real and the imaginary parts, less zero leading terms. A double counts as the fraction that it is."""
    given = _flat(values, name)
    try:
        real, imaginary = [_fraction(c.real) for c in given], [_fraction(c.imag) for c in given]
    except (ValueError, OverflowError):
        raise InputError(f"{name} is not finite: it holds NaN or infinity.") from None
    size = max(len(trimmed(real)), len(trimmed(imaginary)))
    return real[:size], imaginary[:size]


def real_coefficients(values: Coefficients, name: str) -> list[Fraction]:
    """Less zero leading terms, so empty for the zero polynomial."""
    real, imaginary = complex_coefficients(values, name)
    if any(imaginary):
        raise InputError(f"{name} must be a list of real numbers, but some have an imaginary part.")
    return real


def is_rounded(values: Coefficients, name: str) -> bool:
    """Whether any coefficient came as floating point."""
    return not all(isinstance(c, Rational | Decimal) for c in _flat(values, name))


def trimmed(a: list[Exact]) -> list[Exact]:
    while a and not a[-1]:
        a = a[:-1]
    return a


def mirrored(a: list[Exact]) -> list[Exact]:
    """a(-p)."""
    return [-c if k % 2 else c for k, c in enumerate(a)]


def added(a: list[Exact], b: list[Exact]) -> list[Exact]:
    return [x + y for x, y in zip(a, b, strict=False)] + a[len(b) :] + b[len(a) :]


def product(a: list[Exact], b: list[Exact]) -> list[Exact]:
    if not (a and b):
        return []
    result = [0 * a[0]] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for k, y in enumerate(b):
            result[i + k] += x * y
    return result


def bilinear(a: list[Fraction]) -> list[Fraction]:
    """(z - 1)^n a((z + 1) / (z - 1)), which swaps the unit disc and the left half plane. Twice over it is 2^n a."""
    result, power = a[-1:], [1]
    for c in reversed(a[:-1]):
        power = product(power, [-1, 1])
        result = added(product(result, [Fraction(1), Fraction(1)]), [c * k for k in power])
    return result


def _flat(values: Coefficients, name: str) -> list[Any]:
    try:
        given = np.asarray(values, dtype=object)
    except ValueError:
        given = np.empty((), dtype=object)
    if given.ndim != 1 or not all(isinstance(c, Complex | Decimal) and not isinstance(c, bool) for c in given):
        raise InputError(f"{name} must be a flat list of numbers: the coefficients, from the constant term up.")
    if not given.size:
        raise InputError(f"{name} is empty; give at least one number.")
    return list(given)


def _fraction(number: Any) -> Fraction:
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))  # NumPy's integers would overflow
    return Fraction(*number.as_integer_ratio())
