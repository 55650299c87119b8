"""The best h, the numerator of a lossless two-port's S11, for one degree and one set of transmission zeros."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft._errors import PrecisionError
from srft.circuit.elements._arm import Scale
from srft.request._points import Points
from srft.scattering._zeros import TransmissionZeros
from srft.search.kernels._minimax import Batch
from srft.search.objective._rows import matching
from srft.search.real_frequency._h_space import HSpace, unit_frequencies

_ROUGH_EVALUATIONS = 400
_ROUGH_TOLERANCE_DB = 1e-5
_FINE_EVALUATIONS = 600
_FINE_TOLERANCE_DB = 1e-7
_FINALISTS = 3
_LINE_LENGTHS = 9
_SETTLED_DB = 1e-4


class BestH(NamedTuple):
    space: HSpace
    x: Floats  # h is x @ space.basis
    has_settled: bool  # whether a further descent gained next to nothing


def best_h(
    points: Points,
    target: Floats | None,
    degree: int,
    zeros: TransmissionZeros,
    unit_frequency: float | None,
    z0: float,
    starts: int,
    seed: int,
) -> BestH:
    """Find the h with the most gain, or with the gain nearest to a `target` in dB.

    So many random starts descend on a few of the points, and the best of them go on at all the points. Without a
    `unit_frequency`, the best length of the lines is searched for too.
    """
    objective = matching(points, target)
    few = points.thinned(4 * degree + 12)
    thinned_band_points = points[few]
    few_residuals = objective.residuals(few)

    def explore(frequency: float) -> tuple[HSpace, Batch]:
        space = HSpace.over(thinned_band_points, Scale(frequency, z0), degree, zeros)
        batch = space.starts(starts, seed)
        for row in range(starts):
            start = batch.rows(slice(row, row + 1))
            descend = space.descent(thinned_band_points, few_residuals, start, _ROUGH_EVALUATIONS, _ROUGH_TOLERANCE_DB)
            descend()
        return space, batch

    def best_merit_at(frequency: float) -> float:
        _, batch = explore(frequency)
        return float(batch.merit.min())

    if unit_frequency is None:
        unit_frequency = _minimize_over_grid(best_merit_at, unit_frequencies(points, _LINE_LENGTHS))
    space, batch = explore(unit_frequency)
    finalists = batch.rows(batch.merit.argsort(kind="stable")[:_FINALISTS])
    all_residuals = objective.residuals(np.arange(len(points)))

    def refine_finalists() -> Floats:
        descend = space.descent(points, all_residuals, finalists, _FINE_EVALUATIONS, _FINE_TOLERANCE_DB)
        descend()
        return finalists.merit.copy()

    first_merits = refine_finalists()
    final_merits = refine_finalists()
    best = final_merits.argmin()
    if not np.isfinite(final_merits[best]):
        raise PrecisionError(
            f"Doubles cannot hold a two-port of degree {degree} on so narrow a band; lower the degree."
        )
    return BestH(space, finalists.x[best], bool(first_merits[best] - final_merits[best] < _SETTLED_DB))


def _minimize_over_grid(function: Callable[[float], float], grid: list[float]) -> float:
    """Find where a function with several minima is least.

    That is the best point of a falling geometric grid, refined between its neighbours.
    """
    from scipy.optimize import minimize_scalar  # slow to load

    values = [function(x) for x in grid]
    best = grid[int(np.argmin(values))]
    step = grid[0] / grid[1]
    refined = minimize_scalar(lambda ratio: function(best * ratio), bounds=(1 / step, step), options={"xatol": 1e-3})
    return float(best * refined.x) if refined.fun < min(values) else best
