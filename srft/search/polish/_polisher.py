"""Polishing the values of many ladders at once: first on a few frequencies, then on all."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, Protocol, Self

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit.elements._arm import ArmKind, Bounds, Draft, codes_of, variables_of, with_variables
from srft.search._workers import Task, Workers
from srft.search.kernels._minimax import Batch, Residuals, descent, values_at
from srft.search.objective._rows import Objective, merit_of, rows_of

_MOST_WORK = 400_000  # in one step of a task's descents
_MOST_EXCHANGES = 12
_AGREED_DB = 2e-4
_NEAR_PEAK_DB = 2e-3


BoundsOf = Callable[[ArmKind], Sequence[Bounds]]


class RatedDraft(NamedTuple):
    merit: float
    draft: Draft


class Model(Protocol):
    """A kernel's data, at every point."""

    @property
    def value_count(self) -> int: ...

    def on(self, index: Integers) -> Self: ...

    def for_values(self, needed: Integers) -> Self: ...

    def with_workspace(self, variables: int) -> Self: ...


class _Subset(NamedTuple):
    point: Integers
    model: Model
    residuals: Residuals


class Polisher:
    """`thinned` picks about so many of the `count` points, if not all. `bounds` are those of a kind's variables."""

    def __init__(
        self,
        thinned: Callable[[int], Integers] | None,
        count: int,
        model: Model,
        objective: Objective,
        bounds: BoundsOf,
        workers: Workers,
    ) -> None:
        self._thinned, self._objective, self._bounds, self._workers = thinned, objective, bounds, workers
        self._residuals = objective.residuals(np.arange(count))
        self._model = model.for_values(self._residuals.pick)
        self._count, self._peaks = count, np.empty(0, np.int64)
        self.focus(16)

    def focus(self, count: int) -> None:
        """Work on about `count` frequencies from now on, and on those where an earlier ladder peaked."""
        self._few = self._subset(
            np.union1d(self._thinned(count), self._peaks) if self._thinned else np.arange(self._count)
        )

    def learn_from(self, draft: Draft) -> None:
        """Keep the frequencies at which a good ladder is worst, as its successors will be too."""
        rows = self._rows(draft)
        self._peaks = self._objective.peaks_over(
            rows, rows[: self._residuals.aims].max() - _NEAR_PEAK_DB, -_NEAR_PEAK_DB, self._few.point
        )

    def polish(self, drafts: Sequence[Draft], evaluations: int = 60, tolerance: float = 1e-4) -> list[RatedDraft]:
        """The nearest optimum of each draft. Its merit is a lower bound: only some frequencies count."""
        return self._descend(drafts, self._few, evaluations, tolerance)

    def start_race(self, drafts: Sequence[Draft], rival: float, evaluations: int = 60) -> Iterator[RatedDraft]:
        """As `polish`, but in the background, giving up on those that cannot reach the `rival`. The best come first."""
        batch, finish = self._start(drafts, self._few, evaluations, 1e-4, rival)

        def in_order() -> Iterator[RatedDraft]:
            finish()
            merits, x = batch.merit.tolist(), batch.x.tolist()
            for k in batch.merit.argsort(kind="stable").tolist():
                yield RatedDraft(merits[k], with_variables(drafts[k], x[k]))

        return in_order()

    def refine(self, drafts: Sequence[Draft], tidy: Callable[[Draft], Draft] = tuple) -> list[RatedDraft]:
        """Polish until all the frequencies agree, taking in those where a ladder turns out worse.

        `tidy` takes out the parts that have vanished, which may have left a pad or an ESR behind.
        """
        subset, pending, aims = self._few, dict(enumerate(drafts)), self._residuals.aims
        best = [RatedDraft(math.inf, draft) for draft in drafts]
        for _ in range(_MOST_EXCHANGES):
            polished = self._descend(list(pending.values()), subset, 400, 1e-7)
            missed = [subset.point]
            for k, (estimate, untidy) in zip(list(pending), polished, strict=True):
                draft = tidy(untidy)
                rows = self._rows(draft)
                merit = float(merit_of(self._residuals, rows))
                best[k] = min(best[k], RatedDraft(merit, draft))
                if merit > estimate + _AGREED_DB:
                    seen = np.bincount(subset.point, minlength=self._count)[self._objective.point] > 0
                    levels = rows[:aims][seen[:aims]].max(), rows[aims:][seen[aims:]].max(initial=0.0)
                    missed.append(self._objective.peaks_over(rows, *levels, subset.point))
                    pending[k] = draft
                else:
                    del pending[k]
            if not pending:
                break
            subset = self._subset(np.unique(np.concatenate(missed)))
        return best

    def _subset(self, index: Integers) -> _Subset:
        residuals = self._objective.residuals(index)
        return _Subset(index, self._model.on(index).for_values(residuals.pick), residuals)

    def _descend(
        self, drafts: Sequence[Draft], subset: _Subset, evaluations: int, tolerance: float
    ) -> list[RatedDraft]:
        batch, finish = self._start(drafts, subset, evaluations, tolerance, math.inf)
        finish()
        return [
            RatedDraft(merit, with_variables(draft, x))
            for merit, draft, x in zip(batch.merit.tolist(), drafts, batch.x.tolist(), strict=True)
        ]

    def _start(
        self, drafts: Sequence[Draft], subset: _Subset, evaluations: int, tolerance: float, rival: float
    ) -> tuple[Batch, Task]:
        batch, (_, model, residuals) = self._batch(drafts), subset
        work = batch.x.size * batch.x.shape[1] * len(residuals.pick)
        tasks = max(min(self._workers.size, len(drafts) // 6), min(math.ceil(work / _MOST_WORK), len(drafts)))
        shares = (batch.rows(slice(k * len(drafts) // tasks, (k + 1) * len(drafts) // tasks)) for k in range(tasks))
        with_room = partial(model.with_workspace, batch.x.shape[1])
        descents = (
            descent(with_room(), model.value_count, residuals, own, evaluations, tolerance, rival) for own in shares
        )
        return batch, self._workers.start(descents, batch.x.size * model.value_count)

    def _rows(self, draft: Draft) -> Floats:
        layout, x = np.array(codes_of(draft), np.int64), np.array(variables_of(draft), np.float64)
        return rows_of(
            self._residuals,
            values_at(
                self._model.with_workspace(len(x)), self._model.value_count, layout, x, self._residuals.averaging
            )[0],
        )

    def _batch(self, drafts: Sequence[Draft]) -> Batch:
        codes = [codes_of(draft) for draft in drafts]
        sizes = [len(own) for own in codes]
        is_used = np.arange(max([*sizes, 1])) < np.array(sizes)[:, None]
        layout, x = np.zeros(is_used.shape, np.int64), np.ones(is_used.shape)
        layout[is_used] = [code for own in codes for code in own]
        arms, lower, upper = tuple([arm for draft in drafts for arm in draft]), x.copy(), x.copy()
        x[is_used] = variables_of(arms)
        ends = [end for arm in arms for bounds in self._bounds(arm.kind) for end in bounds]
        lower[is_used], upper[is_used] = ends[0::2], ends[1::2]
        x = x.clip(lower, upper)
        stride = np.minimum(0.3 * (x + 0.2), upper - lower)
        return Batch(layout, x, lower, upper, stride, np.array(sizes, np.int64), np.zeros(len(drafts)))
