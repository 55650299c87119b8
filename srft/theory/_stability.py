"""Where the zeros of a polynomial lie, decided without finding them and without rounding.

Coefficients ascend. Integers and fractions are taken as they are, and a double as the fraction that it is.
The half-degree test, and its uses for aperiodicity and for the unit circle, are those of B. D. O. Anderson, E. I. Jury
and F. L. C. Chaparro: their theorems 1 and 2, and their section 4.
"""

from fractions import Fraction

import numpy as np

from srft._arrays import Complexes, one_of
from srft._errors import InputError
from srft.polynomial import _criteria
from srft.polynomial._exact import Coefficients, added, bilinear, complex_coefficients, product, real_coefficients
from srft.polynomial._sturm import as_integers, derivative
from srft.theory._half_degree import complex_routh, first_half, half_degree, second_half

_CRITERIA = {
    "routh": _criteria.routh,
    "hurwitz": _criteria.hurwitz,
    "lienard-chipart": _criteria.lienard_chipart,
    "reduced-hermite": _criteria.reduced_hermite,
    "half-degree": half_degree,
}


def is_hurwitz(a: Coefficients, *, method: str = "routh") -> bool:
    """Tell whether every zero of a polynomial has a negative real part. A zero on the imaginary axis does not.

    Parameters
    ----------
    a : array_like
        The real or complex coefficients, ascending.
    method : str
        "routh", "hurwitz", "lienard-chipart", "reduced-hermite" or "half-degree". All are exact, so they always agree.

    Examples
    --------
    >>> is_hurwitz([24, 50, 35, 10, 1]), is_hurwitz([1, 1, 1, 1]), is_hurwitz([1 + 5j, 1])
    (True, False, True)
    """
    one_of(method, "method", tuple(_CRITERIA))
    real, imaginary = complex_coefficients(a, "a")
    _check_not_zero(real)
    return _is_hurwitz(real, imaginary, method)


def half_degree_polynomials(a: Coefficients) -> tuple[Complexes, Complexes]:
    """Form Anderson, Jury and Chaparro's two complex polynomials, which have half the degree of a real one.

    For a = G(z²) + z H(z²), they are F1 = G(jz) + j H(jz) and F2 = G(-jz) + z H(-jz). If the coefficients of a are
    positive, the three are Hurwitz together or not at all.

    Parameters
    ----------
    a : array_like
        The real coefficients, ascending.

    Returns
    -------
    F1, F2 : ndarray
        Their ascending coefficients. The real and imaginary parts are coefficients of a, up to sign, as doubles.

    Examples
    --------
    >>> first, second = half_degree_polynomials([24, 50, 35, 10, 1])
    >>> first.tolist() == [24 + 50j, -10 + 35j, -1], is_hurwitz(first), is_hurwitz(second)
    (True, True, True)
    """
    coefficients = real_coefficients(a, "a")
    _check_not_zero(coefficients)
    try:
        return _as_complex(*first_half(coefficients)), _as_complex(*second_half(coefficients))
    except OverflowError:
        raise InputError("a has a coefficient too large for a double. Divide them all by one number.") from None


def is_aperiodic(a: Coefficients) -> bool:
    """Tell whether the zeros of a polynomial are real, negative and distinct.

    They are when a(z²) + z a'(z²) is Hurwitz, which is tested at half that degree.

    Parameters
    ----------
    a : array_like
        The real coefficients, ascending.

    Examples
    --------
    >>> is_aperiodic([2, 3, 1]), is_aperiodic([1, 2, 1])
    (True, False)
    """
    coefficients = real_coefficients(a, "a")
    _check_not_zero(coefficients)
    integers = _integers_with_positive_lead(coefficients)
    interleaved = [0] * (2 * len(integers) - 1)
    interleaved[::2] = integers
    interleaved[1::2] = derivative(integers)
    return half_degree(interleaved)


def is_schur(a: Coefficients) -> bool:
    """Tell whether every zero of a polynomial lies strictly inside the unit circle.

    The map w = (z + 1) / (z - 1) takes the circle to the imaginary axis, where the half-degree test decides.

    Parameters
    ----------
    a : array_like
        The real or complex coefficients, ascending.

    Examples
    --------
    >>> is_schur([1, -2, 4]), is_schur([1, -1, 1])
    (True, False)
    """
    real, imaginary = complex_coefficients(a, "a")
    _check_not_zero(real)
    mapped_real = bilinear(real)
    mapped_imaginary = bilinear(imaginary)
    if mapped_real[-1] == 0 and mapped_imaginary[-1] == 0:
        return False  # a zero at 1 has gone to infinity, and shows only as a lost degree
    return _is_hurwitz(mapped_real, mapped_imaginary, "half-degree")


def _is_hurwitz(real: list[Fraction], imaginary: list[Fraction], method: str) -> bool:
    """Test the polynomial whose coefficients have these real and imaginary parts, by the named criterion."""
    if not any(imaginary):
        return _CRITERIA[method](_integers_with_positive_lead(real))
    if method in ("routh", "half-degree"):
        integers = as_integers([*real, *imaginary, Fraction(1)])  # the 1 keeps zeros at the end from being dropped
        return complex_routh(integers[: len(real)], integers[len(real) : -1])
    # The polynomial with conjugate coefficients has zeros with the same real parts, and the product of the two is real.
    times_conjugate = added(product(real, real), product(imaginary, imaginary))
    return _CRITERIA[method](_integers_with_positive_lead(times_conjugate))


def _integers_with_positive_lead(a: list[Fraction]) -> list[int]:
    sign = 1 if a[-1] > 0 else -1
    return as_integers(sign * c for c in a)


def _as_complex(real: list[Fraction], imaginary: list[Fraction]) -> Complexes:
    return np.asarray(np.array(real, np.float64) + 1j * np.array(imaginary, np.float64))


def _check_not_zero(a: list[Fraction]) -> None:
    if not a:
        raise InputError("a is zero everywhere, so its zeros lie nowhere in particular. Give a nonzero coefficient.")
