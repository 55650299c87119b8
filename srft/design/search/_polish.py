"""Polishing the values of many ladders at once: first on a few frequencies, then on all."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol, Self

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit._arms import Draft
from srft.design.search._crew import Crew
from srft.design.search._goals import Demands, merit_of, rows_of
from srft.design.search._minimax import Batch, Goal, descent, values_at
from srft.design.search._moves import shape_of

_MOST_ROWS = 48  # in one task
_MOST_EXCHANGES = 12
_AGREED_DB = 2e-4
_NEAR_PEAK_DB = 2e-3


class Scored(NamedTuple):
    merit: float
    draft: Draft


class Model(Protocol):
    """A kernel's data, at every point."""

    @property
    def value_count(self) -> int: ...

    def on(self, index: Integers) -> Self: ...

    def with_room(self, variables: int) -> Self: ...


class _Subset(NamedTuple):
    point: Integers
    model: Model
    goal: Goal


class Polisher:
    """`thinned` picks about so many of the `count` points. `bounds` has the least and the largest x of each code."""

    def __init__(
        self, thinned: Callable[[int], Integers], count: int, model: Model, demands: Demands, bounds: Floats, crew: Crew
    ) -> None:
        self._thinned, self._model, self._demands, self._bounds, self._crew = thinned, model, demands, bounds, crew
        self._goal = demands.goal(np.arange(count))
        self._peaks = np.empty(0, np.int64)
        self.focus(16)

    def focus(self, count: int) -> None:
        """Work on about `count` frequencies from now on, and on those where an earlier ladder peaked."""
        self._few = self._subset(np.union1d(self._thinned(count), self._peaks))

    def learn_from(self, draft: Draft) -> None:
        """Keep the frequencies at which a good ladder is worst, as its successors will be too."""
        rows = self._rows(draft)
        self._peaks = self._peaks_over(
            rows, rows[: self._goal.aims].max() - _NEAR_PEAK_DB, -_NEAR_PEAK_DB, self._few.point
        )

    def polish(self, drafts: Sequence[Draft], evaluations: int = 60) -> list[Scored]:
        """The nearest optimum of each draft. Its merit is a hopeful one: only some frequencies count."""
        return self._descend(drafts, self._few, evaluations, 1e-4)

    def refine(self, drafts: Sequence[Draft], tidy: Callable[[Draft], Draft] = tuple) -> list[Scored]:
        """Polish until all the frequencies agree, taking in those where a ladder turns out worse.

        `tidy` takes out the parts that have vanished, which may have left a pad or an ESR behind.
        """
        subset, pending, aims = self._few, dict(enumerate(drafts)), self._goal.aims
        best = [Scored(math.inf, draft) for draft in drafts]
        for _ in range(_MOST_EXCHANGES):
            polished = self._descend(list(pending.values()), subset, 400, 1e-7)
            missed = [subset.point]
            for k, (hoped, untidy) in zip(list(pending), polished, strict=True):
                draft = tidy(untidy)
                rows = self._rows(draft)
                merit = float(merit_of(self._goal, rows))
                best[k] = min(best[k], Scored(merit, draft))
                if merit > hoped + _AGREED_DB:
                    seen = np.isin(self._demands.point, subset.point)
                    levels = rows[:aims][seen[:aims]].max(), rows[aims:][seen[aims:]].max(initial=0.0)
                    missed.append(self._peaks_over(rows, *levels, subset.point))
                    pending[k] = draft
                else:
                    del pending[k]
            if not pending:
                break
            subset = self._subset(np.unique(np.concatenate(missed)))
        return best

    def _subset(self, index: Integers) -> _Subset:
        return _Subset(index, self._model.on(index), self._demands.goal(index))

    def _descend(self, drafts: Sequence[Draft], subset: _Subset, evaluations: int, tolerance: float) -> list[Scored]:
        if not drafts:
            return []
        batch, (_, model, goal) = self._batch(drafts), subset
        tasks = max(min(2 * self._crew.size, len(drafts) // 4), math.ceil(len(drafts) / _MOST_ROWS))
        edges = np.linspace(0, len(drafts), tasks + 1).astype(int).tolist()
        self._crew.run(
            descent(
                model.with_room(batch.x.shape[1]),
                model.value_count,
                goal,
                batch.rows(slice(*rows)),
                evaluations,
                tolerance,
            )
            for rows in pairwise(edges)
        )
        return [
            Scored(merit, tuple(zip(shape_of(draft), x, strict=False)))
            for merit, draft, x in zip(batch.merit.tolist(), drafts, batch.x.tolist(), strict=True)
        ]

    def _rows(self, draft: Draft) -> Floats:
        layout, x = np.array(shape_of(draft), np.int64), np.array([x for _, x in draft], np.float64)
        return rows_of(self._goal, values_at(self._model.with_room(len(x)), self._model.value_count, layout, x)[0])

    def _peaks_over(self, rows: Floats, aim_level: float, limit_level: float, index: Integers) -> Integers:
        """In each stretch between the points of `index`, the one whose rows rise highest over their level."""
        excess = rows - np.where(np.arange(len(rows)) < self._goal.aims, aim_level, limit_level)
        over = np.flatnonzero(excess > 0)
        point = self._demands.point[over[np.argsort(-excess[over], kind="stable")]]
        return np.asarray(point[np.unique(index.searchsorted(point), return_index=True)[1]], np.int64)

    def _batch(self, drafts: Sequence[Draft]) -> Batch:
        sizes = [len(draft) for draft in drafts]
        width = max(*sizes, 1)
        filler = ((0, 1.0),) * width
        links = np.array([number for draft in drafts for link in (draft + filler)[:width] for number in link])
        layout = links[0::2].astype(np.int64).reshape(-1, width)
        lower, upper = self._bounds[layout, 0], self._bounds[layout, 1]
        x = links[1::2].reshape(-1, width).clip(lower, upper)
        stride = np.minimum(0.3 * (x + 0.2), upper - lower)
        return Batch(layout, x, lower, upper, stride, np.array(sizes), np.zeros(len(drafts)))
