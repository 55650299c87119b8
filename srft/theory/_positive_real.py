"""Whether a rational function is positive-real, that is, the impedance of a passive one-port; and if not, why not.

n / d in lowest terms is positive-real exactly when its real part is nowhere negative on the imaginary axis p = jω, and
n + d is strictly Hurwitz. Poles and residues are looked at only to explain a refusal. Coefficients ascend.
"""

import math
from fractions import Fraction

from srft._errors import InputError
from srft.polynomial._basics import check_degree
from srft.polynomial._criteria import routh
from srft.polynomial._exact import Coefficients, added, is_rounded, mirrored, product, real_coefficients, trimmed
from srft.polynomial._sturm import (
    as_integers,
    common_divisor,
    derivative,
    exact_quotient,
    positive_roots,
    root_brackets,
    value_at,
)

_ROUNDING_BITS = 46  # what a few operations on doubles leave intact
_LARGEST_LOGARITHM = 700  # of a double, roughly


def check_positive_real(numerator: Coefficients, denominator: Coefficients) -> None:
    """Check that numerator / denominator is positive-real, and so is the impedance of a passive one-port.

    Parameters
    ----------
    numerator, denominator : array_like
        The coefficients, ascending in p. Integers and fractions are judged exactly. With doubles, a real part that
        is negative by no more than their rounding counts as zero.

    Raises
    ------
    InputError
        If the function is not positive-real. The message says which condition fails.

    Examples
    --------
    >>> check_positive_real([1, 1], [2, 1])
    >>> check_positive_real([1], [-1, 1])  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    srft._errors.InputError: The function is not positive-real: it has a pole in the right half plane. ...
    """
    positive_real_terms(numerator, denominator)


def positive_real_terms(numerator: Coefficients, denominator: Coefficients) -> tuple[list[int], list[int]]:
    """Check that a function is positive-real, and return it in lowest terms and in integers. Zero is [] over [1]."""
    has_rounding = is_rounded(numerator, "numerator") or is_rounded(denominator, "denominator")
    exact_numerator = real_coefficients(numerator, "numerator")
    exact_denominator = real_coefficients(denominator, "denominator")
    if not exact_denominator:
        raise InputError("denominator is zero everywhere. Give it a nonzero coefficient.")
    if not exact_numerator:
        return [], [1]
    check_degree(len(exact_numerator) - 1, "numerator")
    check_degree(len(exact_denominator) - 1, "denominator")
    if has_rounding:
        exact_numerator = _without_rounding_residue(exact_numerator)
        exact_denominator = _without_rounding_residue(exact_denominator)
    n, d = _lowest_terms(exact_numerator, exact_denominator)

    real_part_fault = _real_part_fault(n, d, has_rounding)
    if real_part_fault or n[-1] * d[-1] < 0 or not is_strictly_hurwitz(added(n, d)):
        reason = _root_fault(d, n, "pole") or _root_fault(n, d, "zero") or real_part_fault or _residue_fault(n, d)
        raise InputError(
            f"The function is not positive-real: {reason}. No passive circuit has it as its impedance; "
            "check the signs, and that the coefficients ascend in p."
        )
    return n, d


def is_strictly_hurwitz(a: list[int]) -> bool:
    """Tell whether a polynomial of either sign has its full degree, and all its zeros in the open left half plane."""
    if a[-1] == 0:
        return False
    return routh(a if a[-1] > 0 else [-c for c in a])


def _without_rounding_residue(a: list[Fraction]) -> list[Fraction]:
    """Clear each coefficient that is only rounding beside the geometric mean of its two neighbours.

    Multiplying out zeros on the axis leaves such rounding where every other coefficient should be zero.
    """
    cleared = a.copy()
    for k in range(1, len(a) - 1):
        if (a[k] * 2**_ROUNDING_BITS) ** 2 < abs(a[k - 1] * a[k + 1]):
            cleared[k] = Fraction(0)
    return cleared


def _lowest_terms(numerator: list[Fraction], denominator: list[Fraction]) -> tuple[list[int], list[int]]:
    """Scale two polynomials to integers by one factor, and cancel their common divisor."""
    integers = as_integers(numerator + denominator)
    n = integers[: len(numerator)]
    d = integers[len(numerator) :]
    divisor = common_divisor(n, d)
    return exact_quotient(n, divisor), exact_quotient(d, divisor)


def _real_part_on_axis(n: list[int], d: list[int]) -> list[int]:
    """Compute Re n(jω) d(-jω), ascending in ω². It is |d|² times the real part of n / d."""
    return mirrored(product(n, mirrored(d))[::2])


def _real_part_fault(n: list[int], d: list[int], has_rounding: bool) -> str | None:
    """Say where the real part of n / d is first negative on the imaginary axis, or return None if it never is."""
    real_part = _real_part_on_axis(n, d)
    if has_rounding:  # raise it by what rounding may have taken from its terms
        term_sizes = product([abs(c) for c in n], [abs(c) for c in d])[::2]
        real_part = added([c * 2**_ROUNDING_BITS for c in real_part], term_sizes)
    real_part = trimmed(real_part)
    if not real_part:
        return None

    # The roots cut the axis into stretches of one sign, so one sample in each is enough.
    brackets = root_brackets(real_part)
    edges = ["0", *(_omega_text(low) for low, _ in brackets), "infinity"]
    below_first_root = brackets[0][0] if brackets else Fraction(1)
    samples = [below_first_root, *(high for _, high in brackets)]
    for k, omega_squared in enumerate(samples):
        if value_at(real_part, omega_squared) < 0:
            return f"its real part is negative on the imaginary axis from ω = {edges[k]} to {edges[k + 1]}"
    return None


def _root_fault(a: list[int], other: list[int], root_name: str) -> str | None:
    """Say what is wrong with the roots of a, or return None.

    a is the function's denominator or its numerator, `other` is the other, and `root_name` is "pole" or "zero".
    """
    paired = common_divisor(a, mirrored(a))  # the roots on the axis, and any that mirror each other across it
    repeated = common_divisor(paired, derivative(paired))
    distinct = exact_quotient(paired, repeated)
    pairs_are_on_axis = len(_axis_roots(distinct)) == len(distinct) // 2
    if not (pairs_are_on_axis and is_strictly_hurwitz(exact_quotient(a, paired))):
        return f"it has a {root_name} in the right half plane"
    if len(repeated) > 1:
        return f"it has a multiple {root_name} on the imaginary axis, at ω = {_omega_text(_axis_roots(repeated)[0])}"
    if len(other) > len(a) + 1:
        return f"it has a multiple {root_name} at infinity, since the degrees differ by more than 1"
    return None


def _axis_roots(a: list[int]) -> list[Fraction]:
    """Find the distinct ω² at which an even or an odd polynomial vanishes, in rising order."""
    is_odd = (len(a) - 1) % 2 == 1
    in_omega_squared = mirrored(a[1::2] if is_odd else a[::2])
    roots = positive_roots(in_omega_squared)
    return [Fraction(0), *roots] if a[0] == 0 else roots


def _residue_fault(n: list[int], d: list[int]) -> str:
    """Say which pole on the axis has a negative residue n / d'. One must, when every other condition has passed."""
    fault = "it has a negative residue at a pole on the imaginary axis"
    scaled_residue = _real_part_on_axis(n, derivative(d))
    for omega_squared in _axis_roots(common_divisor(d, mirrored(d))):
        if value_at(scaled_residue, omega_squared) < 0:
            return f"{fault}, at ω = {_omega_text(omega_squared)}"
    if len(n) > len(d) and n[-1] * d[-1] < 0:
        return f"{fault}, at ω = infinity"
    return fault


def _omega_text(omega_squared: Fraction) -> str:
    """Print ω to four digits. This goes by logarithms, since its square may not fit a double."""
    if not omega_squared:
        return "0"
    logarithm = (math.log(omega_squared.numerator) - math.log(omega_squared.denominator)) / 2
    return f"{math.exp(logarithm):.4g}" if logarithm < _LARGEST_LOGARITHM else "infinity"
