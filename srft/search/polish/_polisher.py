"""Polishing the values of many ladders at once: first on a few frequencies, then on all.

A *draft* is a ladder in normalized form. To polish it is to move its values to the nearest optimum with the compiled
optimizer. It is judged by *rows*, each a demand at one point (a frequency with its terminations): first the aims, and
then the limits. Its merit is the worst aim plus a penalty for the worst broken limit, so lower is better.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol, Self

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit.elements._arm import ArmKind, Bounds, Draft, codes_of, variables_of, with_variables
from srft.search._workers import Task, Workers
from srft.search.kernels._minimax import Batch, Residuals, descent, values_at
from srft.search.objective._rows import Objective, merit_of, rows_of

_FIRST_POINTS = 16
_USUAL_EVALUATIONS, _USUAL_TOLERANCE = 60, 1e-4
_REFINING_EVALUATIONS, _REFINING_TOLERANCE = 400, 1e-7
_MOST_EXCHANGES = 12  # times that `refine` takes in more points
_AGREED_DB = 2e-4
_NEAR_PEAK_DB = 2e-3
_MOST_WORK = 400_000  # multiplications in one step of a task's descents
_LEAST_DRAFTS_PER_THREAD = 6

BoundsOf = Callable[[ArmKind], Sequence[Bounds]]  # gives the bounds of each variable of a kind of element


class RatedDraft(NamedTuple):
    merit: float
    draft: Draft


class Model(Protocol):
    """The data from which a kernel computes a draft's values at some points, such as a `LadderModel`."""

    @property
    def value_count(self) -> int: ...

    def on(self, index: Integers) -> Self:
        """Return the model at some of its points."""

    def for_values(self, needed: Integers) -> Self:
        """Return a model that may skip all but the values with these indices."""

    def with_workspace(self, variables: int) -> Self:
        """Return a copy with new scratch arrays, for one thread and up to so many variables."""


class _Subset(NamedTuple):
    """The problem on some of its points."""

    points: Integers  # their indices
    model: Model
    residuals: Residuals


class Polisher:
    """Polishes drafts for one model and one objective, on the workers' threads.

    The model has `count` points. Given a number, `thinned` picks about so many of them; if it is None, all are used.
    """

    def __init__(
        self,
        thinned: Callable[[int], Integers] | None,
        count: int,
        model: Model,
        objective: Objective,
        bounds: BoundsOf,
        workers: Workers,
    ) -> None:
        self._thinned = thinned
        self._point_count = count
        self._objective = objective
        self._bounds = bounds
        self._workers = workers
        self._residuals = objective.residuals(np.arange(count))
        self._model = model.for_values(self._residuals.pick)
        self._learned_peaks = np.empty(0, np.int64)
        self.focus(_FIRST_POINTS)

    def focus(self, count: int) -> None:
        """Work on about `count` frequencies from now on, and on those where an earlier ladder peaked."""
        if self._thinned is None:
            self._focused = self._subset(np.arange(self._point_count))
        else:
            self._focused = self._subset(np.union1d(self._thinned(count), self._learned_peaks))

    def learn_from(self, draft: Draft) -> None:
        """Keep for the next `focus` the frequencies at which a good ladder is worst, as its successors will be too."""
        rows = self._rows_at_all_points(draft)
        aim_level = rows[: self._residuals.aims].max() - _NEAR_PEAK_DB
        self._learned_peaks = self._objective.peaks_over(rows, aim_level, -_NEAR_PEAK_DB, self._focused.points)

    def polish(
        self, drafts: Sequence[Draft], evaluations: int = _USUAL_EVALUATIONS, tolerance: float = _USUAL_TOLERANCE
    ) -> list[RatedDraft]:
        """Return the nearest optimum of each draft. Its merit is a lower bound: only the focused frequencies count."""
        return self._descend(drafts, self._focused, evaluations, tolerance)

    def start_race(
        self, drafts: Sequence[Draft], rival: float, evaluations: int = _USUAL_EVALUATIONS
    ) -> Iterator[RatedDraft]:
        """Start to polish in the background, giving up on the drafts that cannot reach the merit of the `rival`.

        The iterator waits for the results when it is first used, and yields the best first.
        """
        batch, finish = self._start(drafts, self._focused, evaluations, _USUAL_TOLERANCE, rival)

        def best_first() -> Iterator[RatedDraft]:
            finish()
            merits = batch.merit.tolist()
            x = batch.x.tolist()
            for k in batch.merit.argsort(kind="stable").tolist():
                yield RatedDraft(merits[k], with_variables(drafts[k], x[k]))

        return best_first()

    def refine(self, drafts: Sequence[Draft], tidy: Callable[[Draft], Draft] = tuple) -> list[RatedDraft]:
        """Polish each draft closely, and return it with its merit at all the frequencies.

        Where a ladder turns out worse than it seemed, those frequencies are taken in and it is polished again. `tidy`
        takes out the parts that have vanished, which may have left a pad or an ESR behind.
        """
        subset = self._focused
        best = [RatedDraft(math.inf, draft) for draft in drafts]
        pending = dict(enumerate(drafts))
        for _ in range(_MOST_EXCHANGES):
            polished = self._descend(list(pending.values()), subset, _REFINING_EVALUATIONS, _REFINING_TOLERANCE)
            next_points = [subset.points]
            for k, (estimate, untidy) in zip(list(pending), polished, strict=True):
                draft = tidy(untidy)
                rows = self._rows_at_all_points(draft)
                merit = float(merit_of(self._residuals, rows))
                best[k] = min(best[k], RatedDraft(merit, draft))
                if merit > estimate + _AGREED_DB:
                    next_points.append(self._missed_peaks(rows, subset.points))
                    pending[k] = draft
                else:
                    del pending[k]
            if not pending:
                break
            subset = self._subset(np.unique(np.concatenate(next_points)))
        return best

    def _missed_peaks(self, rows: Floats, index: Integers) -> Integers:
        """Return the points at which the rows peak higher than they do at any of the points of `index`."""
        aim_count = self._residuals.aims
        is_point_seen = np.bincount(index, minlength=self._point_count) > 0
        is_row_seen = is_point_seen[self._objective.point]
        aim_level = rows[:aim_count][is_row_seen[:aim_count]].max()
        limit_level = rows[aim_count:][is_row_seen[aim_count:]].max(initial=0.0)
        return self._objective.peaks_over(rows, aim_level, limit_level, index)

    def _subset(self, index: Integers) -> _Subset:
        residuals = self._objective.residuals(index)
        return _Subset(index, self._model.on(index).for_values(residuals.pick), residuals)

    def _descend(
        self, drafts: Sequence[Draft], subset: _Subset, evaluations: int, tolerance: float
    ) -> list[RatedDraft]:
        """Polish the drafts on a subset of the points, and wait for the results."""
        batch, finish = self._start(drafts, subset, evaluations, tolerance, rival=math.inf)
        finish()
        return [
            RatedDraft(merit, with_variables(draft, x))
            for merit, draft, x in zip(batch.merit.tolist(), drafts, batch.x.tolist(), strict=True)
        ]

    def _start(
        self, drafts: Sequence[Draft], subset: _Subset, evaluations: int, tolerance: float, rival: float
    ) -> tuple[Batch, Task]:
        """Share the descents out among the workers. Return their batch, and the call after which it has the results."""
        batch = self._batch(drafts)
        model, residuals = subset.model, subset.residuals
        draft_count, variable_count = batch.x.shape
        work = draft_count * variable_count**2 * len(residuals.pick)
        tasks_for_threads = min(self._workers.size, draft_count // _LEAST_DRAFTS_PER_THREAD)
        tasks_to_stay_short = min(math.ceil(work / _MOST_WORK), draft_count)  # so that Ctrl-C is heard between them
        task_count = max(tasks_for_threads, tasks_to_stay_short)

        def task(k: int) -> Task:
            share = batch.rows(slice(k * draft_count // task_count, (k + 1) * draft_count // task_count))
            workable = model.with_workspace(variable_count)
            return descent(workable, model.value_count, residuals, share, evaluations, tolerance, rival)

        return batch, self._workers.start(map(task, range(task_count)), batch.x.size * model.value_count)

    def _rows_at_all_points(self, draft: Draft) -> Floats:
        layout = np.array(codes_of(draft), np.int64)
        x = np.array(variables_of(draft), np.float64)
        model = self._model.with_workspace(len(x))
        values, _ = values_at(model, model.value_count, layout, x, self._residuals.averaging)
        return rows_of(self._residuals, values)

    def _batch(self, drafts: Sequence[Draft]) -> Batch:
        """Pack the drafts into arrays [draft, variable] for the optimizer, with each variable within its bounds."""
        codes_by_draft = [codes_of(draft) for draft in drafts]
        sizes = np.array([len(codes) for codes in codes_by_draft], np.int64)
        is_used = np.arange(sizes.max(initial=1)) < sizes[:, None]
        all_arms = tuple([arm for draft in drafts for arm in draft])
        lows_and_highs = [end for arm in all_arms for bounds in self._bounds(arm.kind) for end in bounds]

        layout = np.zeros(is_used.shape, np.int64)
        x, lower, upper = np.ones((3, *is_used.shape))
        layout[is_used] = [code for codes in codes_by_draft for code in codes]
        x[is_used] = variables_of(all_arms)
        lower[is_used] = lows_and_highs[0::2]
        upper[is_used] = lows_and_highs[1::2]
        x = x.clip(lower, upper)
        stride = np.minimum(0.3 * (x + 0.2), upper - lower)  # a share of x, but enough for a part that is nearly absent
        return Batch(layout, x, lower, upper, stride, sizes, np.zeros(len(drafts)))
