"""What the methods share: the axis zeros are split off and G is scaled before, and g is verified after."""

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
    """g, the iterations spent, and whether g is strictly Hurwitz. G has no zero at either end."""
    one_of(method, "method", ("vostry", *METHODS))
    if start is not None:
        raise InputError(f"The method {method!r} chooses its own start. Leave start out, or use method='vostry'.")
    random = np.random.default_rng(whole_number(seed, "seed", 0, 2**64 - 1))
    on_axis = touches_axis(G)
    with np.errstate(all="ignore"):  # an iteration may run off to infinity; verification catches that
        axis, rest = split_axis_zeros(G) if on_axis else (np.ones(1), G)
        scaled, exponents = _scaled(rest)
        g, iterations = np.sqrt(scaled), 0
        if len(scaled) > 1 and scaled[0] > 0 and np.isfinite(scaled).all():
            try:
                g, iterations = METHODS[method](scaled, random)
            except (OverflowError, np.linalg.LinAlgError):
                raise _failure(method, G, "left the range of doubles") from None
        spent = f" in {iterations} iterations" if iterations else ""
        if not is_strictly_hurwitz(g):
            raise _failure(method, G, f"reached no Hurwitz polynomial{spent}")
        # The first is all that ill-conditioned data allow; the second spares a slow method its last digits.
        if not (backward_error(g, scaled) < _BACKWARD_ERROR or _forward_error(g, scaled) < _FORWARD_ERROR):
            raise _failure(method, G, f"did not converge to full accuracy{spent}")
        g = np.convolve(axis, np.ldexp(g, -exponents))
        if on_axis and not backward_error(g, G) < _LIMITING_ERROR:
            raise _failure(method, G, "could not separate the zeros on the imaginary axis")
    return g, iterations, not on_axis


def _scaled(G: Floats) -> tuple[Floats, Integers]:
    """G with both ends near 1, and the powers of two that this puts on g. Powers of two round nothing."""
    first, last = math.frexp(G[0])[1], math.frexp(G[-1])[1]
    exponents = round((first - last) / (2 * max(len(G) - 1, 1))) * np.arange(len(G)) - first // 2
    return np.ldexp(G, 2 * exponents), exponents


def _forward_error(g: Floats, G: Floats) -> float:
    """The relative size of the Newton step still due. It is measured and never taken."""
    table = np.empty((len(g), len(g)))
    if not fill_routh_table(g, table):
        return math.inf
    step = np.array([sum(add_square(G[k], 0.0, -1.0, g, k)) / 2 for k in range(len(g))])
    solve_symmetric(table, step)
    return float(np.abs(step / g).max())


def _failure(method: str, G: Floats, what: str) -> PrecisionError:
    return PrecisionError(
        f"The method {method!r} {what} on this G of degree {len(G) - 1}. Use the default, method='vostry'."
    )
