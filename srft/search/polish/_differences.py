"""The least worst aim within limits, for models that have no compiled slopes: SciPy's SLSQP, on finite differences.

The merit is that of the compiled optimizer, max(aims) + PENALTY max(0, limits). Two slack variables make it smooth:

    minimize  s + t   over z = (x, s, t),   subject to  aims(x) <= s,  limits(x) <= t / PENALTY,  t >= 0
"""

import math
import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.circuit.elements._arm import Bounds
from srft.search.kernels._minimax import PENALTY

LOG_SCALE = 4.0  # a factor for variables that are logarithms, so that a step of 1 is a bold one
_STEP = 1e-5  # of the differences
_X = slice(None, -2)  # the parts of z
_SLACKS = slice(-2, None)


class Effort(NamedTuple):
    """When a descent stops: after so many iterations, or once the merit changes by less than the tolerance."""

    iterations: int
    tolerance: float


ROUGH = Effort(14, 3e-3)
FINE = Effort(40, 1e-4)


def descend_on_differences(
    aims_and_limits: Callable[[Floats], tuple[Floats, Floats]], start: Floats, bounds: Sequence[Bounds], effort: Effort
) -> tuple[float, Floats]:
    """Descend from `start`, and return the best merit that was met on the way, with its x.

    `aims_and_limits` gives two arrays for an x: the aims, whose largest is minimized, and the limits, each of which
    holds where it is not positive.
    """
    from scipy.optimize import minimize  # slow to import

    best = (math.inf, tuple(start))

    @lru_cache(maxsize=4)
    def rows_at(x: tuple[float, ...]) -> Floats:
        """Return the aims and then the limits, and note the merit if it is the best so far."""
        nonlocal best
        aims, limits = aims_and_limits(np.array(x))
        merit = aims.max() + PENALTY * limits.max(initial=0.0)
        best = min(best, (merit, x))
        return np.concatenate([aims, limits])

    first_aims, first_limits = aims_and_limits(start)
    first_slacks = [first_aims.max(), PENALTY * first_limits.max(initial=0.0)]
    by_slacks = np.array([[1.0, 0.0]] * len(first_aims) + [[0.0, 1 / PENALTY]] * len(first_limits))  # [row, slack]

    def margins(z: Floats) -> Floats:
        """Return by how much each row is under its slack."""
        return np.asarray(by_slacks @ z[_SLACKS] - rows_at(tuple(z[_X])))

    def margin_slopes(z: Floats) -> Floats:
        rows = rows_at(tuple(z[_X]))
        by_x = [(rows - rows_at(tuple(z[_X] + step))) / _STEP for step in _STEP * np.eye(len(start))]
        return np.column_stack([*by_x, by_slacks])

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")  # by rounding, in SciPy 1.15
        minimize(  # type: ignore[call-overload]
            lambda z: z[_SLACKS].sum(),
            np.append(start, first_slacks),
            jac=lambda _: np.append(np.zeros_like(start), [1, 1]),
            method="SLSQP",
            bounds=[*bounds, (None, None), (0, None)],
            constraints={"type": "ineq", "fun": margins, "jac": margin_slopes},
            options={"maxiter": effort.iterations, "ftol": effort.tolerance},
        )
    best_merit, best_x = best
    lower, upper = np.transpose(bounds)
    return best_merit, np.array(best_x).clip(lower, upper)
