"""Array types, and checks of the numbers that a user passes in.

Each check raises an `InputError` that calls the argument by the `name` which it is given.
"""

import math
from dataclasses import fields
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srft._errors import InputError

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.int64]


def real_vector(values: ArrayLike, name: str) -> Floats:
    """Return the values as a new one-dimensional array, which must hold at least one number, all real and finite."""
    try:
        given = np.asarray(values)
        if given.dtype.kind in "cSU":  # complex numbers, bytes or text, which NumPy would convert
            raise TypeError
        vector = given.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of real numbers.") from None
    if vector.ndim != 1:
        raise InputError(f"{name} must be a flat list of numbers, not an array of shape {vector.shape}.")
    if not vector.size:
        raise InputError(f"{name} is empty; give at least one number.")
    has_finite_sum = math.isfinite(sum(vector.tolist()))  # a quick test, which only overflow can fail wrongly
    if not has_finite_sum and not np.isfinite(vector).all():
        raise InputError(f"{name} is not finite: it holds NaN or infinity.")
    return vector


def whole_number(value: object, name: str, lowest: int, highest: int) -> int:
    """Return the value as an int, which must lie from `lowest` to `highest` inclusive. A bool is refused."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not lowest <= int(value) <= highest:
        raise InputError(f"{name} must be a whole number from {lowest} to {highest}, not {value!r}.")
    return int(value)


def finite_number(value: object, name: str) -> float:
    """Return the value as a float, which must be real and finite. A bool is refused."""
    if isinstance(value, bool) or not isinstance(value, (float, Real)) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite real number, not {value!r}.")
    return float(value)


def positive_number(value: object, name: str, *, or_zero: bool = False) -> float:
    """Return the value as a finite float, which must be above zero; or, with `or_zero`, not below it."""
    number = finite_number(value, name)
    if number < 0 or (number == 0 and not or_zero):
        allowed = "zero or more" if or_zero else "above zero"
        raise InputError(f"{name} must be {allowed}, not {number:g}.")
    return number


def one_of(value: object, name: str, choices: tuple[object, ...]) -> None:
    """Check that the value is among the choices."""
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")


def has_equal_fields(first: Any, second: object) -> bool:
    """Tell whether two dataclasses are of one type and have equal fields, where some of those are arrays."""
    names = [field.name for field in fields(first)]
    if type(first) is not type(second):
        return False
    for name in names:
        left, right = getattr(first, name), getattr(second, name)
        is_equal = np.array_equal(left, right) if isinstance(left, np.ndarray) else left == right
        if not is_equal:
            return False
    return True
