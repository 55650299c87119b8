"""From what is asked at each frequency to the optimizer's rows."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srft._arrays import Floats, Integers
from srft.request._points import Points, averaging_shares
from srft.request._setting import Drive
from srft.search.kernels._minimax import DB_PER_LOG, NO_AVERAGING, PENALTY, Averaging, Residuals
from srft.search.kernels._quantities import INPUT_PHASE, INPUT_REFLECTION, LOSS, OUTPUT_PHASE, OUTPUT_REFLECTION
from srft.search.kernels._stress_model import CURRENTS, VOLTAGES

LIMIT_MARGIN_DB = 2e-3  # aimed for beyond each limit, so that the result meets it and not just nearly
_LIMITS_FIRST = 50.0  # then using up that margin costs as much as 3 dB of gain


class Term(NamedTuple):
    """`scale * (quantity - offset)` at some of the points."""

    quantity: int
    point: Integers
    scale: ArrayLike
    offset: ArrayLike
    at_corners: bool = False  # whether it must hold at every corner of the tolerance


class BandMeans(NamedTuple):
    """How much each band's mean gain counts; and at each point, what that mean needs."""

    weight: float
    run: Integers  # see `Points.runs`
    frequency: Floats
    feed_loss_db: Floats

    def on(self, index: Integers, shift: Integers | int = 0) -> "BandMeans":
        run = np.where(self.run[index] < 0, -1, self.run[index] + shift)
        return BandMeans(self.weight, run, self.frequency[index], self.feed_loss_db[index])

    def averaging(self) -> Averaging:
        edges, shares = np.flatnonzero(np.diff(self.run, prepend=-2, append=-2)), np.zeros(len(self.run))
        spans = np.array([span for span in pairwise(edges) if self.run[span[0]] >= 0])
        for first, end in spans:
            shares[first:end] = averaging_shares(self.frequency[first:end])
        return Averaging(self.weight, spans, shares * 10 ** (-self.feed_loss_db / 10), self.feed_loss_db)


def blended(averaging: Averaging, loss_db: Floats) -> Floats:
    """What the optimizer makes of losses, whose last axis is the points."""
    loss_db = loss_db.copy() if len(averaging.spans) else loss_db
    for span in (slice(*own) for own in averaging.spans):
        mean = 10 ** (-loss_db[..., span] / 10) @ averaging.shares[span, None]
        loss_db[..., span] += averaging.weight * (
            -10 * np.log10(mean) - averaging.feed_loss_db[span] - loss_db[..., span]
        )
    return loss_db


@dataclass(frozen=True, eq=False)
class Objective:
    """The rows of a `Residuals`, before it is known on which of the points the model will be run.

    A model gives its values quantity by quantity, each at all its points.
    """

    quantity: Integers
    point: Integers
    scale: Floats
    offset: Floats
    at_corners: NDArray[np.bool_]
    aims: int
    means: BandMeans | None = None

    @classmethod
    def of(cls, aims: Iterable[Term], limits: Iterable[Term] = ()) -> "Objective":
        aims = list(aims)
        blocks = [np.broadcast_arrays(*term) for term in (*aims, *limits)]
        quantity, point, scale, offset, at_corners = (np.concatenate(column) for column in zip(*blocks, strict=True))
        count = sum(len(aim.point) for aim in aims)
        return cls(quantity, point, scale.astype(float), offset.astype(float), at_corners, count)

    @cached_property
    def averaging(self) -> Averaging:
        return self.means.averaging() if self.means else NO_AVERAGING

    def aims_at_corners(self) -> "Objective":
        return replace(self, at_corners=np.arange(len(self.point)) < self.aims)

    def all_at_corners(self) -> "Objective":
        return replace(self, at_corners=np.ones_like(self.at_corners))

    def with_limits_first(self) -> "Objective":
        """Weigh the limits so heavily that no gain makes up for breaking one by a hair."""
        is_limit = np.arange(len(self.scale)) >= self.aims
        return replace(self, scale=np.where(is_limit, _LIMITS_FIRST * self.scale, self.scale))

    def on(self, index: Integers) -> "Objective":
        """The rows at the points of a rising index, with those points counted anew."""
        place = index.searchsorted(self.point).clip(max=len(index) - 1)
        kept = np.flatnonzero(index[place] == self.point)
        return self._rows(kept, place[kept], self.means and self.means.on(index))

    def repeated(self, point: Integers, is_corner: NDArray[np.bool_], corner: Integers) -> "Objective":
        """For any list of points, each at the nominal values or at a corner. `corner` tells the corners apart."""
        order = np.argsort(self.point, kind="stable")
        first, end = (self.point[order].searchsorted(point, side) for side in ("left", "right"))
        place = np.repeat(np.arange(len(point)), end - first)
        row = order[np.arange(len(place)) - np.repeat(np.cumsum(end - first) - end, end - first)]
        kept = np.flatnonzero(self.at_corners[row] | ~is_corner[place])
        kept = kept[np.argsort(row[kept], kind="stable")]
        return self._rows(row[kept], place[kept], self.means and self.means.on(point, corner * 10**8))

    def with_rows(self, row: Integers, aims: int) -> "Objective":
        return replace(self._rows(row, self.point[row], self.means), aims=aims)

    def _rows(self, row: Integers, point: Integers, means: BandMeans | None) -> "Objective":
        aims = int(np.count_nonzero(row < self.aims))
        return Objective(
            self.quantity[row], point, self.scale[row], self.offset[row], self.at_corners[row], aims, means
        )

    def peaks_over(self, rows: Floats, aim_level: float, limit_level: float, index: Integers) -> Integers:
        """In each stretch between the points of `index`, the one whose rows rise highest over their level."""
        excess = rows - np.where(np.arange(len(rows)) < self.aims, aim_level, limit_level)
        over = np.flatnonzero(excess > 0)
        point = self.point[over[np.argsort(-excess[over], kind="stable")]]
        return np.asarray(point[np.unique(index.searchsorted(point), return_index=True)[1]], np.int64)

    def residuals(self, index: Integers) -> Residuals:
        """For a model on the points of a rising index."""
        own = self.on(index)
        return Residuals(own.quantity * len(index) + own.point, own.scale, own.offset, own.aims, own.averaging)


def gain_aims(points: Points, target_db: Floats | None = None) -> list[Term]:
    """The least worst weighted loss in the passbands; or the gain kept near a target from both sides."""
    where = np.flatnonzero(points.weight > 0)
    weight, offset = points.weight[where], (points.offset_db - points.feed_loss_db)[where]
    if target_db is None:
        return [Term(LOSS, where, weight, offset)]
    return [Term(LOSS, where, sign * weight, offset - target_db) for sign in (1, -1)]


def stop_limits(points: Points) -> list[Term]:
    where = np.flatnonzero(points.weight < 0)
    return [Term(LOSS, where, -1.0, (points.offset_db - points.feed_loss_db)[where] + 5 * LIMIT_MARGIN_DB)]


def vswr_limit(quantity: int, where: Integers, ceiling: Floats | float) -> Term:
    """Scaled so that a row is about in dB of return loss."""
    square = ((ceiling - 1) / (ceiling + 1)) ** 2
    return Term(quantity, where, DB_PER_LOG / square, 0.998 * square)


def stress_limits(points: Points, drive: Drive | None) -> list[Term]:
    if drive is None:
        return []
    most = {VOLTAGES: drive.max_voltage and drive.max_voltage / math.sqrt(2), CURRENTS: drive.max_current}
    return [
        Term(quantity, np.flatnonzero(points.weight > 0), 1.0, 10 * math.log10(rms**2 / drive.power) - LIMIT_MARGIN_DB)
        for quantities, rms in most.items()
        if rms
        for quantity in quantities
    ]


def harmonic_limits(points: Points, region: tuple[float, float] | None) -> list[Term]:
    terms = []
    for end, (size, phase) in enumerate(((INPUT_REFLECTION, INPUT_PHASE), (OUTPUT_REFLECTION, OUTPUT_PHASE))):
        if region and len(where := np.flatnonzero(points.targets[:, end])):
            terms += [
                Term(phase, where, 1.0, 0.995 * math.radians(region[0])),
                Term(size, where, -2.0, region[1] ** 2 + 1e-3),
            ]
    return terms


def match_objective(
    points: Points, drive: Drive | None, average_weight: float, more_limits: Iterable[Term] = ()
) -> Objective:
    capped = np.flatnonzero(np.isfinite(points.max_vswr))
    limits = [*stop_limits(points), vswr_limit(INPUT_REFLECTION, capped, points.max_vswr[capped])]
    limits += [*stress_limits(points, drive), *more_limits]
    means = BandMeans(average_weight, points.runs, points.frequency, points.feed_loss_db) if average_weight else None
    return replace(Objective.of(gain_aims(points), limits), means=means)


def matching(points: Points, target_db: Floats | None = None) -> Objective:
    return Objective.of(gain_aims(points, target_db), stop_limits(points))


def rows_of(residuals: Residuals, values: Floats) -> Floats:
    """The last axis of `values` is the model's."""
    return np.asarray(residuals.scale * (values[..., residuals.pick] - residuals.offset))


def merit_of(residuals: Residuals, rows: Floats) -> Floats:
    return np.asarray(rows[..., : residuals.aims].max(-1) + PENALTY * rows[..., residuals.aims :].max(-1, initial=0.0))
