"""Running one of the other methods for g(p) g(-p) = G(p²).

Before it, G's zeros on the imaginary axis are split off and G is scaled. After it, g is verified.
"""

import math
from collections.abc import Callable

import numpy as np

from srft._arrays import Floats, Integers, one_of, whole_number
from srft._errors import InputError, PrecisionError
from srft.polynomial._double_double import add_square
from srft.polynomial._routh import fill_routh_table, solve_symmetric
from srft.polynomial.methods._axis import split_axis_zeros
from srft.polynomial.methods._bauer import bauer
from srft.polynomial.methods._bayard import substitution, with_tuttle
from srft.polynomial.methods._egecioglu_yarman import a1, a2
from srft.polynomial.methods._lin_bairstow import lin_bairstow
from srft.polynomial.methods._roots import from_roots
from srft.polynomial.methods._system import backward_error, is_strictly_hurwitz

METHODS: dict[str, Callable[[Floats, np.random.Generator], tuple[Floats, int]]] = {
    "egecioglu-yarman": a2,
    "egecioglu-yarman-a1": a1,
    "bayard": substitution,
    "bayard-tuttle": with_tuttle,
    "bauer": bauer,
    "lin-bairstow": lin_bairstow,
    "roots": from_roots,
}
_BACKWARD_ERROR = 1e-13
_FORWARD_ERROR = 1e-9
_LIMITING_ERROR = 1e-9  # the backward error once the axis zeros are back in


def factor_by(
    method: str, G: Floats, start: object, seed: int, touches_axis: Callable[[Floats], bool]
) -> tuple[Floats, int, bool]:
    """Factor G by the named method. Return g, the iterations spent, and whether g is strictly Hurwitz.

    Neither end coefficient of G is zero. `touches_axis` tells whether G has zeros on the imaginary axis, and raises
    an error if G is negative there. Raise `PrecisionError` if the method's result fails verification.
    """
    one_of(method, "method", ("vostry", *METHODS))
    if start is not None:
        raise InputError(f"The method {method!r} chooses its own start. Leave start out, or use method='vostry'.")
    random = np.random.default_rng(whole_number(seed, "seed", 0, 2**64 - 1))
    has_axis_zeros = touches_axis(G)

    with np.errstate(all="ignore"):  # an iteration may run off to infinity; verification catches that
        axis_factor, rest = split_axis_zeros(G) if has_axis_zeros else (np.ones(1), G)
        scaled_G, exponents = _scaled(rest)
        if len(scaled_G) > 1 and scaled_G[0] > 0 and np.isfinite(scaled_G).all():
            try:
                scaled_g, iterations = METHODS[method](scaled_G, random)
            except (OverflowError, np.linalg.LinAlgError):
                raise _failure(method, G, "left the range of doubles") from None
        else:  # this is the factor of a constant, and anything else fails verification
            scaled_g = np.sqrt(scaled_G)
            iterations = 0

        effort = f" in {iterations} iterations" if iterations else ""
        if not is_strictly_hurwitz(scaled_g):
            raise _failure(method, G, f"reached no Hurwitz polynomial{effort}")
        if not _is_accurate(scaled_g, scaled_G):
            raise _failure(method, G, f"did not converge to full accuracy{effort}")

        g = np.convolve(axis_factor, np.ldexp(scaled_g, -exponents))
        if has_axis_zeros and not backward_error(g, G) < _LIMITING_ERROR:
            raise _failure(method, G, "could not separate the zeros on the imaginary axis")
    return g, iterations, not has_axis_zeros


def _scaled(G: Floats) -> tuple[Floats, Integers]:
    """Scale G and p so that both end coefficients are near 1. Return that G, and the exponents that this puts on g.

    Coefficient k of the factor is multiplied by 2^exponents[k]. Powers of two round nothing.
    """
    _, first_exponent = math.frexp(G[0])
    _, last_exponent = math.frexp(G[-1])
    degree = max(len(G) - 1, 1)
    exponent_of_p = round((first_exponent - last_exponent) / (2 * degree))
    exponents = exponent_of_p * np.arange(len(G)) - first_exponent // 2
    return np.ldexp(G, 2 * exponents), exponents


def _is_accurate(g: Floats, G: Floats) -> bool:
    """Tell whether g has a small backward error or a small forward error.

    The first is all that ill-conditioned data allow. The second spares a slow method its last digits.
    """
    return backward_error(g, G) < _BACKWARD_ERROR or _forward_error(g, G) < _FORWARD_ERROR


def _forward_error(g: Floats, G: Floats) -> float:
    """Measure the relative size of the Newton step that is still due. The step is never taken."""
    table = np.empty((len(g), len(g)))
    if not fill_routh_table(g, table):
        return math.inf
    step = np.empty(len(g))
    for k in range(len(g)):
        high, low = add_square(G[k], 0.0, -1.0, g, k)  # G - g(p) g(-p), in two doubles
        step[k] = (high + low) / 2
    solve_symmetric(table, step)
    return float(np.abs(step / g).max())


def _failure(method: str, G: Floats, what_happened: str) -> PrecisionError:
    return PrecisionError(
        f"The method {method!r} {what_happened} on this G of degree {len(G) - 1}. Use the default, method='vostry'."
    )
