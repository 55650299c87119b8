"""The best h for one degree and one set of transmission zeros, from many starts."""

from collections.abc import Callable

import numpy as np

from srft._arrays import Floats
from srft._errors import PrecisionError
from srft.circuit.elements._arm import Scale
from srft.request._points import Points
from srft.scattering._zeros import TransmissionZeros
from srft.search.kernels._minimax import Batch
from srft.search.objective._rows import matching
from srft.search.real_frequency._h_space import HSpace, line_lengths

_FINALISTS = 3
_SETTLED_DB = 1e-4


def best_h(
    points: Points,
    target: Floats | None,
    degree: int,
    zeros: TransmissionZeros,
    unit_frequency: float | None,
    z0: float,
    starts: int,
    seed: int,
) -> tuple[HSpace, Floats, bool]:
    """The space, the best point in it, and whether its descent settled. Lines find their own unit frequency."""
    residuals_at = matching(points, target).residuals
    few, every = points.thinned(4 * degree + 12), np.arange(len(points))

    def explore(frequency: float) -> tuple[HSpace, Batch]:
        space = HSpace.over(points[few], Scale(frequency, z0), degree, zeros)
        batch = space.starts(starts, seed)
        for row in range(starts):
            space.descent(points[few], residuals_at(few), batch.rows(slice(row, row + 1)), 400, 1e-5)()
        return space, batch

    if unit_frequency is None:
        unit_frequency = _least(lambda frequency: explore(frequency)[1].merit.min(), line_lengths(points, 9))
    space, batch = explore(unit_frequency)
    batch = batch.rows(batch.merit.argsort(kind="stable")[:_FINALISTS])
    space.descent(points, residuals_at(every), batch, 600, 1e-7)()
    before = batch.merit.copy()
    space.descent(points, residuals_at(every), batch, 600, 1e-7)()
    x, after, best = batch.x, batch.merit, batch.merit.argmin()
    if not np.isfinite(after[best]):
        raise PrecisionError(
            f"Doubles cannot hold a two-port of degree {degree} on so narrow a band; lower the degree."
        )
    return space, x[best], bool(before[best] - after[best] < _SETTLED_DB)


def _least(merit: Callable[[float], float], grid: list[float]) -> float:
    """Where a function with several minima is least: the best of a falling grid, refined between its neighbours."""
    from scipy.optimize import minimize_scalar

    merits, step = [merit(x) for x in grid], grid[0] / grid[1]
    best = grid[int(np.argmin(merits))]
    refined = minimize_scalar(lambda ratio: merit(best * ratio), bounds=(1 / step, step), options={"xatol": 1e-3})
    return float(best * refined.x) if refined.fun < min(merits) else best
