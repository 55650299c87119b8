"""Stable factorization: the Hurwitz g, with no zeros in the right half plane, for which g(p) g(-p) = G(p²).

This is (5) of Egecioglu and Yarman, "Stable factorization of strictly Hurwitz polynomials". A real g exists exactly
if G is nowhere negative on the imaginary axis p = jω. G ascends in p², and g in p.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from srft._arrays import Floats, real_vector
from srft._errors import InputError, PrecisionError, warn
from srft.polynomial import _vostry
from srft.polynomial._basics import MOST_DEGREE, check_degree, conjugate
from srft.polynomial._sturm import as_integers, first_positive_root

_CONVERGED = 1e-12  # the relative error of g's coefficients
_FAR_FROM_AXIS = 1e5  # condition numbers under this need no exact look at the axis
_ROUNDING = Fraction(1, 2**49)  # a few units in the last place
_FORGIVEN_DIP = 8 * _ROUNDING  # the caller computed G, so a zero of it may have come out a little negative
_LIMITING_RESIDUAL = 1e-7  # a factor with zeros on the axis is only approached, and has about half the digits
_NO_REMAINDER = np.zeros(MOST_DEGREE + 1)  # for a G that its doubles hold exactly


@dataclass(frozen=True, eq=False)
class Factorization:
    """What `hurwitz_factor` returns with `full_output=True`.

    Attributes
    ----------
    g : ndarray
        The factor, ascending in p.
    iterations : int
        How many the method took.
    residual : float
        The largest coefficient of g(p) g(-p) - G(p²), over the largest of G.
    strictly_hurwitz : bool
        False if G touches zero on the imaginary axis, to within the rounding of its coefficients.
    """

    g: Floats
    iterations: int
    residual: float
    strictly_hurwitz: bool


@overload
def hurwitz_factor(
    G: ArrayLike,
    *,
    method: str = ...,
    start: ArrayLike | None = ...,
    seed: int = ...,
    full_output: Literal[False] = ...,
) -> Floats: ...
@overload
def hurwitz_factor(
    G: ArrayLike, *, method: str = ..., start: ArrayLike | None = ..., seed: int = ..., full_output: Literal[True]
) -> Factorization: ...
def hurwitz_factor(
    G: ArrayLike, *, method: str = "vostry", start: ArrayLike | None = None, seed: int = 0, full_output: bool = False
) -> Floats | Factorization:
    """Solve g(p) g(-p) = G(p²) for the g with no zeros in the right half plane, by default without finding roots.

    Parameters
    ----------
    G : array_like
        The coefficients, ascending in p².
    method : str
        The default, "vostry", is the fastest and the most accurate. The others are "egecioglu-yarman",
        "egecioglu-yarman-a1", "bayard", "bayard-tuttle", "bauer", "lin-bairstow" and "roots".
    start : array_like, optional
        The factor of a nearby G, which saves iterations. Only "vostry" takes one, and ignores one that is not Hurwitz.
    seed : int
        Seeds the methods that restart from random points.
    full_output : bool
        Whether to return a `Factorization`, which adds the iterations, the residual and `strictly_hurwitz`.

    Returns
    -------
    ndarray or Factorization
        The coefficients of g, ascending in p. Every method verifies its factor.

    Raises
    ------
    InputError
        If G is negative somewhere on the imaginary axis, and so has no real factor.
    PrecisionError
        If the method does not reach the factor.

    Warns
    -----
    SrftWarning
        If G touches zero on the imaginary axis, so that g is the limiting factor. With `full_output`,
        `strictly_hurwitz` says so instead.

    Examples
    --------
    >>> hurwitz_factor([576, -820, 273, -30, 1])
    array([24., 50., 35., 10.,  1.])
    """
    G = real_vector(G, "G")
    reduced_G, zeros_at_origin = _without_end_zeros(G)
    _check_degree_and_end_signs(reduced_G)
    if method == "vostry":
        length = len(reduced_G)
        g = np.zeros(length) if start is None else _checked_start(start, zeros_at_origin, length)
        iterations, strictly_hurwitz = _factor_by_vostry(reduced_G, g)
    else:
        from srft.polynomial.methods._run import factor_by  # no design needs these, so none pays to load them

        g, iterations, strictly_hurwitz = factor_by(method, reduced_G, start, seed, _touches_axis)

    if zeros_at_origin:
        g = np.concatenate([np.zeros(zeros_at_origin), g])
        strictly_hurwitz = False
    if full_output:
        return Factorization(g, iterations, _residual(g, G), strictly_hurwitz)
    if not strictly_hurwitz:
        warn("G has zeros on the imaginary axis, so g is the limiting factor and is not strictly Hurwitz.")
    return g


def factor_of_squares(h: Floats, f: Floats, start: Floats | None = None) -> tuple[Floats, Floats]:
    """Solve gg* = hh* + ff*, where a star replaces p by -p. Return g, and the tail of digits that it cannot hold.

    The sum is never rounded to doubles, which is what would lose a narrow or a steep network.
    """
    length = max(len(h), len(f))
    G = np.empty(length)
    remainder = np.empty(length)
    _vostry.fill_sum_of_squares(h, f, G, remainder)

    g = start.copy() if start is not None and len(start) == length else np.zeros(length)
    tail = np.empty(length)
    _, error, _ = _vostry.factor(G, remainder, g, tail)
    if not error < _CONVERGED:
        raise _precision_error(length - 1)
    return g, tail


def _factor_by_vostry(G: Floats, g: Floats) -> tuple[int, bool]:
    """Turn the start g into the factor, in place. Return the iterations, and whether it is strictly Hurwitz."""
    iterations, error, condition = _vostry.factor(G, _NO_REMAINDER, g, np.empty(len(G)))
    has_converged = error < _CONVERGED
    if has_converged and condition < _FAR_FROM_AXIS:
        return iterations, True

    touches_axis = _touches_axis(G)
    is_accepted = _residual(g, G) < _LIMITING_RESIDUAL if touches_axis else has_converged
    if not is_accepted:
        raise _precision_error(len(G) - 1)
    return iterations, not touches_axis


def _without_end_zeros(G: Floats) -> tuple[Floats, int]:
    """Drop G's highest terms that are zero, and divide out (-p²)^k. Return the rest and k, g's zeros at the origin."""
    if G.item(0) and G.item(-1):
        return G, 0
    nonzero = np.flatnonzero(G)
    if not nonzero.size:
        raise InputError("G is zero everywhere, so it has no Hurwitz factor.")
    zeros_at_origin = int(nonzero[0])
    return (-1) ** zeros_at_origin * G[zeros_at_origin : nonzero[-1] + 1], zeros_at_origin


def _check_degree_and_end_signs(G: Floats) -> None:
    """Refuse a G of too high a degree, or one that is negative at either end of the imaginary axis."""
    degree = len(G) - 1
    check_degree(degree, "G")
    if G.item(0) < 0:
        raise _negative_error("near ω = 0")
    if (-1) ** degree * G.item(-1) < 0:
        raise _negative_error("at large ω")


def _checked_start(start: ArrayLike, zeros_at_origin: int, length: int) -> Floats:
    """Read a user's start, and drop its terms for the zeros at the origin. `length` is that of what remains."""
    g = real_vector(start, "start")
    if len(g) != zeros_at_origin + length:
        raise InputError(f"start needs {zeros_at_origin + length} coefficients, as g will have, not {len(g)}.")
    return g[zeros_at_origin:]


def _touches_axis(G: Floats) -> bool:
    """Tell whether G(-ω²) comes down to zero within rounding. Raise `InputError` if it goes clearly below."""
    on_axis = [Fraction(c) for c in conjugate(G)]  # ascending in ω²
    raised = as_integers(c + _FORGIVEN_DIP * abs(c) for c in on_axis)
    crossing = first_positive_root(raised)
    if crossing is not None:
        raise _negative_error(f"just above ω = {math.sqrt(crossing):.4g}")
    lowered = as_integers(c - _ROUNDING * abs(c) for c in on_axis)
    return first_positive_root(lowered) is not None


def _residual(g: Floats, G: Floats) -> float:
    """Return the largest coefficient of g(p) g(-p) - G(p²), over the largest of G."""
    difference = np.polynomial.polynomial.polysub(np.convolve(g, conjugate(g))[::2], G)
    return float(np.abs(difference).max() / np.abs(G).max())


def _negative_error(where: str) -> InputError:
    return InputError(
        f"G is negative on the imaginary axis p = jω, {where}, so it has no real factor. "
        "Check that its coefficients ascend in p², with their signs: 1 + ω² is [1, -1]."
    )


def _precision_error(degree: int) -> PrecisionError:
    return PrecisionError(
        f"The factorization of degree {degree} did not converge: its zeros lie too close to the imaginary "
        "axis for double precision. Use a lower degree or a wider band."
    )
