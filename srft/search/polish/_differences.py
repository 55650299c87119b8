"""The least worst aim within limits, for models that have no compiled slopes: SciPy's SLSQP, on differences."""

import math
import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.circuit.elements._arm import Bounds
from srft.search.kernels._minimax import PENALTY

LOG_SCALE = 4.0  # for variables that are logarithms, so that a step of 1 is a bold one
_STEP = 1e-5


class Effort(NamedTuple):
    iterations: int
    tolerance: float


ROUGH, FINE = Effort(14, 3e-3), Effort(40, 1e-4)


def descend_on_differences(
    aims_and_limits: Callable[[Floats], tuple[Floats, Floats]], start: Floats, bounds: Sequence[Bounds], effort: Effort
) -> tuple[float, Floats]:
    """The best merit that was met on the way, and where. A limit holds where its row is not positive."""
    from scipy.optimize import minimize  # slow to import

    best = math.inf, tuple(start)

    @lru_cache(maxsize=4)
    def rows_at(x: tuple[float, ...]) -> Floats:
        nonlocal best
        aims, limits = aims_and_limits(np.array(x))
        best = min(best, (aims.max() + PENALTY * limits.max(initial=0.0), x))
        return np.concatenate([aims, limits])

    aims, limits = aims_and_limits(start)
    slack = np.array([[1.0, 0.0]] * len(aims) + [[0.0, 1 / PENALTY]] * len(limits))  # the worst aim, and the penalty

    def slopes(z: Floats) -> Floats:
        here, steps = rows_at(tuple(z[:-2])), _STEP * np.eye(len(start))
        return np.column_stack([*((here - rows_at(tuple(z[:-2] + step))) / _STEP for step in steps), slack])

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")  # by rounding, in SciPy 1.15
        minimize(  # type: ignore[call-overload]
            lambda z: z[-2] + z[-1],
            np.append(start, [aims.max(), PENALTY * limits.max(initial=0.0)]),
            jac=lambda _: np.append(0 * start, [1, 1]),
            method="SLSQP",
            bounds=[*bounds, (None, None), (0, None)],
            constraints={"type": "ineq", "fun": lambda z: slack @ z[-2:] - rows_at(tuple(z[:-2])), "jac": slopes},
            options={"maxiter": effort.iterations, "ftol": effort.tolerance},
        )
    return best[0], np.array(best[1]).clip(*np.transpose(bounds))
