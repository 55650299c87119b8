"""The values that are best at the worst corner of their tolerances.

A point at a corner is one more point to the optimizer. Few of them matter: where a row is near its worst, the corner
that the signs of its slopes point to. Those are taken in until no new one turns up.
"""

from collections.abc import Iterable
from typing import NamedTuple, Protocol, Self

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit.elements._arm import Draft, codes_of, variables_of
from srft.circuit.elements._codes import CODE_MASK
from srft.circuit.elements._resonator import NotchKind
from srft.request._points import Points
from srft.search._workers import Workers
from srft.search.kernels._links import share_of
from srft.search.kernels._minimax import values_at
from srft.search.objective._rows import Objective, merit_of, rows_of
from srft.search.polish._polisher import BoundsOf, Model, Polisher, RatedDraft

_MOST_ROUNDS = 12
_MOST_NEW = 40  # cases in one round
_AGREED_DB = 3e-4


class TolerantModel(Model, Protocol):
    """One that can stand at a corner at each point."""

    @property
    def tolerances(self) -> Floats: ...

    def with_signs(self, signs: Floats) -> Self: ...


class _Evaluation(NamedTuple):
    """A case is a row of integers: a sign for each variable, and then a point."""

    cases: Integers
    objective: Objective  # whose points count the cases
    merit: float
    excess: Floats  # of each row, over the worst aim or over its limit
    slopes: Floats  # [variable, row]


def made_robust(
    draft: Draft, points: Points, model: TolerantModel, objective: Objective, bounds: BoundsOf, workers: Workers
) -> RatedDraft:
    search, best = _Cases(points, model, objective), RatedDraft(np.inf, draft)
    every = _nominal(np.arange(len(points)), draft)
    working, estimate = search.distinct([every[points.thinned(12)]]), -np.inf
    for _ in range(_MOST_ROUNDS):
        known = search.evaluate(draft, search.distinct([every, working]))
        worst = search.evaluate(draft, search.distinct([known.cases, *search.threats(draft, known)]))
        best = min(best, RatedDraft(worst.merit, draft))
        if worst.merit < estimate + _AGREED_DB:
            break
        working = search.distinct([working, search.peaks(worst, points.thinned(12))])
        own, rows = search.problem(working)
        polisher = Polisher(None, len(working), own, rows, bounds, workers)
        ((estimate, draft),) = polisher.polish([draft], 150, 1e-6)
    return best


class _Cases:
    def __init__(self, points: Points, model: TolerantModel, objective: Objective) -> None:
        self._points, self._model, self._objective = points, model, objective

    def distinct(self, groups: Iterable[Integers]) -> Integers:
        """In order of corner and point. A mean needs all of its band."""
        cases = _without_repeats(np.concatenate(list(groups)))
        if self._objective.means is None:
            return cases
        runs = self._points.runs
        bands = _without_repeats(np.column_stack([cases[:, :-1], runs[cases[:, -1]]]))
        whole = ([*signs, point] for *signs, run in bands if run >= 0 for point in np.flatnonzero(runs == run))
        return _without_repeats(np.vstack([cases, *whole]))

    def problem(self, cases: Integers) -> tuple[TolerantModel, Objective]:
        signs, point = cases[:, :-1], cases[:, -1]
        corner = np.cumsum(np.diff(signs, axis=0, prepend=signs[:1]).any(axis=1), dtype=np.int64)
        model = self._model.on(point).with_signs(signs.T.astype(np.float64, order="C"))
        return model, self._objective.repeated(point, np.asarray(signs.any(axis=1)), corner)

    def evaluate(self, draft: Draft, cases: Integers) -> _Evaluation:
        layout, x = np.array(codes_of(draft), np.int64), np.array(variables_of(draft), np.float64)
        model, objective = self.problem(cases)
        residuals = objective.residuals(np.arange(len(cases)))
        model = model.for_values(residuals.pick).with_workspace(len(x))
        values, slopes = values_at(model, model.value_count, layout, x, residuals.averaging)
        rows = rows_of(residuals, values)
        excess = rows - rows[: residuals.aims].max() * (np.arange(len(rows)) < residuals.aims)
        return _Evaluation(
            cases, objective, float(merit_of(residuals, rows)), excess, slopes[:, residuals.pick] * residuals.scale
        )

    def threats(self, draft: Draft, known: _Evaluation) -> list[Integers]:
        """The corners of the rows that could come near the worst, allowing for curvature."""
        pairs = zip(codes_of(draft), variables_of(draft), strict=True)
        reach = np.array([x and x * share_of(self._model.tolerances, code & CODE_MASK, x) for code, x in pairs])[
            :, None
        ]
        standing, signs = known.cases[known.objective.point].T, np.sign(known.slopes) * (reach > 0)
        gained = ((signs - standing[:-1]) * known.slopes * reach).sum(axis=0)
        near = known.objective.at_corners & (gained > 0) & (known.excess + 2 * gained > 0)
        # Along a given notch's x its frequency stays put, so the slope does not tell which way it had better not move.
        flip = np.array([[-1 if isinstance(arm.kind, NotchKind) else 1] for arm in draft for _ in arm.kind.codes])
        return [np.vstack([own, standing[-1]]).T[near].astype(np.int64) for own in (signs, signs * flip.reshape(-1, 1))]

    def peaks(self, worst: _Evaluation, index: Integers) -> Integers:
        """For each quantity, in each stretch between the points of `index`, the case that is worst if that matters."""
        order = np.argsort(-worst.excess, kind="stable")[: np.count_nonzero(worst.excess > -0.02)]
        cases = worst.cases[worst.objective.point[order]]
        stretches = worst.objective.quantity[order] * (len(index) + 1) + index.searchsorted(cases[:, -1])
        return np.asarray(cases[np.sort(np.unique(stretches, return_index=True)[1])[:_MOST_NEW]])


def _nominal(point: Integers, draft: Draft) -> Integers:
    return np.column_stack([np.zeros((len(point), len(codes_of(draft))), np.int64), point])


def _without_repeats(cases: Integers) -> Integers:
    """As `np.unique` along the rows, which is ten times slower."""
    cases = cases[np.lexsort(cases.T[::-1])]
    return np.asarray(cases[np.diff(cases, axis=0, prepend=cases[:1] - 1).any(axis=1)])
