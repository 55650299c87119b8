"""Polishing the values of many ladders at once: first on a few frequencies, then on all."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit._arms import PARTS, Draft
from srft.design._rules import Rules
from srft.design._setting import Points
from srft.design.search._crew import Crew
from srft.design.search._goals import least_loss, merit_of, rows_of, thinned_goal
from srft.design.search._ladder_model import LadderModel
from srft.design.search._minimax import Batch, descent, values_at
from srft.design.search._moves import ABSENT, shape_of

_LARGEST = 1e5
_LEAST_NEEDED = 1e-3  # x of a part that is there for DC alone
_MOST_ROWS = 48  # in one task
_MOST_EXCHANGES = 12
_AGREED_DB = 2e-4


class Scored(NamedTuple):
    merit: float
    draft: Draft


class Polisher:
    def __init__(self, points: Points, rules: Rules, crew: Crew) -> None:
        self.points, self.scale, self._crew = points, points.scale, crew
        self._model = LadderModel.at(points, self.scale, rules.losses)
        self._goal = least_loss(points)
        self._bounds = np.array([*(self._range(code, rules) for code in PARTS), (1e-3, 1e3)])
        self.index = points.thinned(16)
        self._peaks = np.empty(0, np.int64)

    def focus(self, count: int) -> None:
        """Work on about `count` frequencies from now on, and on those where earlier ladders peaked."""
        self.index = np.union1d(self.points.thinned(count), self._peaks)

    def polish(self, drafts: Sequence[Draft]) -> list[Scored]:
        """The nearest optimum of each draft. Its merit is a hopeful one: only some frequencies count."""
        return self._descend(drafts, self.index, 60, 1e-4)

    def _descend(self, drafts: Sequence[Draft], index: Integers, evaluations: int, tolerance: float) -> list[Scored]:
        if not drafts:
            return []
        batch = self._batch(drafts)
        tasks = max(min(2 * self._crew.size, len(drafts) // 4), math.ceil(len(drafts) / _MOST_ROWS))
        edges = np.linspace(0, len(drafts), tasks + 1).astype(int).tolist()
        model, goal = self._model.on(index), thinned_goal(self._goal, index)

        self._crew.run(
            descent(
                model.with_room(batch.x.shape[1]),
                len(index),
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

    def refine(self, drafts: Sequence[Draft]) -> list[Scored]:
        """Polish until all the frequencies agree, taking in those where a ladder turns out worse."""
        index, pending = self.index, dict(enumerate(drafts))
        best = [Scored(math.inf, draft) for draft in drafts]
        for _ in range(_MOST_EXCHANGES):
            polished = self._descend(list(pending.values()), index, 400, 1e-7)
            missed = [index]
            for k, (hoped, draft) in zip(list(pending), polished, strict=True):
                rows = self._rows(draft)
                merit = merit_of(self._goal, rows)
                best[k] = min(best[k], Scored(merit, draft))
                if merit > hoped + _AGREED_DB:
                    pending[k] = draft
                    missed.append(self._peaks_over(rows, index))
                else:
                    del pending[k]
            if not pending:
                break
            index = np.unique(np.concatenate(missed))
        return best

    def learn_from(self, draft: Draft) -> None:
        """Keep the frequencies at which a good ladder is worst, as its successors will be too."""
        self._peaks = self._peaks_over(self._rows(draft), None)

    def _rows(self, draft: Draft) -> Floats:
        layout, x = np.array(shape_of(draft), np.int64), np.array([x for _, x in draft], np.float64)
        return rows_of(self._goal, values_at(self._model.with_room(len(x)), len(self.points), layout, x)[0])

    def _peaks_over(self, rows: Floats, index: Integers | None) -> Integers:
        """The worst frequency in each stretch between those of `index` where the rows rise above theirs."""
        aims = self._goal.aims
        level = rows[:aims].max() - 0.002 if index is None else rows[index[index < aims]].max()
        excess = rows - np.where(np.arange(len(rows)) < aims, level, 0.0)
        over = np.flatnonzero(excess > 0)
        over = over[np.argsort(-excess[over], kind="stable")]
        stretch = np.searchsorted(self.index if index is None else index, over)
        return np.asarray(over[np.unique(stretch, return_index=True)[1]], np.int64)

    def _batch(self, drafts: Sequence[Draft]) -> Batch:
        sizes = [len(draft) for draft in drafts]
        width = max(*sizes, 1)
        filler = ((0, 1.0),) * width
        links = np.array([number for draft in drafts for link in (draft + filler)[:width] for number in link])
        layout = links[0::2].astype(np.int64).reshape(-1, width)
        lower, upper = self._bounds[layout, 0], self._bounds[layout, 1]
        x = links[1::2].reshape(-1, width).clip(lower, upper)
        return Batch(layout, x, lower, upper, 0.3 * (x + 0.2), np.array(sizes), np.zeros(len(drafts)))

    def _range(self, code: int, rules: Rules) -> tuple[float, float]:
        low, high = sorted(self.scale.x(code, value) for value in rules.range_of(code))
        least = _LEAST_NEEDED if code == rules.needed else ABSENT
        return max(low, min(least, high)), min(high, max(_LARGEST, low))
