"""From what is asked at each frequency to the optimizer's rows."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from srft._arrays import Floats, Integers
from srft.design._setting import Points
from srft.design.search._minimax import PENALTY, Goal

LOSS = 0  # every model's first quantity, in dB
LIMIT_MARGIN_DB = 2e-3  # aimed for beyond each limit, so that the result meets it and not just nearly


class Demand(NamedTuple):
    """`scale * (quantity - offset)` at some of the points."""

    quantity: int
    point: Integers
    scale: ArrayLike
    offset: ArrayLike


@dataclass(frozen=True, eq=False)
class Demands:
    """The rows of a `Goal`, before it is known on which of the points the model will be run.

    A model gives its values quantity by quantity, each at all its points.
    """

    quantity: Integers
    point: Integers
    scale: Floats
    offset: Floats
    aims: int

    @classmethod
    def of(cls, aims: Iterable[Demand], limits: Iterable[Demand] = ()) -> "Demands":
        aims = list(aims)
        blocks = [np.broadcast_arrays(*demand) for demand in (*aims, *limits)]
        quantity, point, scale, offset = (np.concatenate(column) for column in zip(*blocks, strict=True))
        return cls(quantity, point, scale.astype(float), offset.astype(float), sum(len(aim.point) for aim in aims))

    def on(self, index: Integers) -> "Demands":
        """The rows at the points of a rising index, with those points counted anew."""
        place = index.searchsorted(self.point).clip(max=len(index) - 1)
        kept = index[place] == self.point
        aims = int(np.count_nonzero(kept[: self.aims]))
        return Demands(self.quantity[kept], place[kept], self.scale[kept], self.offset[kept], aims)

    def repeated(self, copies: int, points: int) -> "Demands":
        """The same of each of several copies of the points."""
        shift = points * np.arange(copies)
        scale, offset = self.scale.repeat(copies), self.offset.repeat(copies)
        return Demands(
            self.quantity.repeat(copies), (self.point[:, None] + shift).ravel(), scale, offset, self.aims * copies
        )

    def goal(self, index: Integers) -> Goal:
        """For a model on the points of a rising index."""
        own = self.on(index)
        return Goal(own.quantity * len(index) + own.point, own.scale, own.offset, own.aims)


def gain_aims(points: Points, target_db: Floats | None = None) -> list[Demand]:
    """The least worst weighted loss in the passbands; or the gain kept near a target from both sides."""
    where = np.flatnonzero(points.weight > 0)
    weight, offset = points.weight[where], (points.offset_db - points.feed_loss_db)[where]
    if target_db is None:
        return [Demand(LOSS, where, weight, offset)]
    return [Demand(LOSS, where, sign * weight, offset - target_db) for sign in (1, -1)]


def stop_limits(points: Points) -> list[Demand]:
    where = np.flatnonzero(points.weight < 0)
    return [Demand(LOSS, where, -1.0, (points.offset_db - points.feed_loss_db)[where] + 5 * LIMIT_MARGIN_DB)]


def matching(points: Points, target_db: Floats | None = None) -> Demands:
    return Demands.of(gain_aims(points, target_db), stop_limits(points))


def rows_of(goal: Goal, values: Floats) -> Floats:
    """The last axis of `values` is the model's."""
    return np.asarray(goal.scale * (values[..., goal.pick] - goal.offset))


def merit_of(goal: Goal, rows: Floats) -> Floats:
    return np.asarray(rows[..., : goal.aims].max(-1) + PENALTY * rows[..., goal.aims :].max(-1, initial=0.0))
