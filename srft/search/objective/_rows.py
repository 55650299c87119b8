"""From what is asked at each frequency to the optimizer's rows.

A row is `scale * (quantity - offset)` at one point, where a point is a frequency in one state of the circuit, and a
quantity is something that a model computes there, such as the loss in dB. The first rows are aims, whose largest is
minimized. The others are limits, which are to stay at or under zero. The merit, of which less is better, is

    max(aims) + PENALTY * max(0, limits)
"""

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

# The search aims a little beyond each limit, so that the result meets it and not just nearly.
LIMIT_MARGIN_DB = 2e-3
REJECTION_MARGIN_DB = 5 * LIMIT_MARGIN_DB
SHARE_OF_ALLOWED_REFLECTION = 0.998  # in power
_SHARE_OF_ALLOWED_PHASE = 0.995
_HARMONIC_REFLECTION_MARGIN = 1e-3  # in power

_HARMONIC_REFLECTION_WEIGHT = 2.0
_LIMITS_FIRST_WEIGHT = 50.0  # with it, using up LIMIT_MARGIN_DB costs as much as 3 dB of gain
_RUNS_PER_CORNER = 10**8  # more than any number in `Points.runs`


class Term(NamedTuple):
    """The rows `scale * (quantity - offset)` of one quantity, at some of the points."""

    quantity: int  # one of the numbers in kernels/_quantities.py
    point: Integers
    scale: ArrayLike
    offset: ArrayLike
    at_corners: bool = False  # whether it must hold at every corner of the tolerance, and not only nominally


class BandMeans(NamedTuple):
    """How much each band's mean gain counts beside its worst; and at each point, what is needed to take that mean."""

    weight: float
    run: Integers  # the same number at all the points of one mean, and -1 at those that are in none
    frequency: Floats
    feed_loss_db: Floats

    def on(self, index: Integers, shift: Integers | int = 0) -> "BandMeans":
        """Keep the points of an index. Those with different shifts are averaged apart."""
        run = np.where(self.run[index] < 0, -1, self.run[index] + shift)
        return BandMeans(self.weight, run, self.frequency[index], self.feed_loss_db[index])

    def averaging(self) -> Averaging:
        """Work out where each mean starts and ends, and each point's share in it, as the optimizer takes them."""
        edges = np.flatnonzero(np.diff(self.run, prepend=-2, append=-2))  # no run has the number -2
        spans = np.array([(first, end) for first, end in pairwise(edges) if self.run[first] >= 0])
        shares = np.zeros(len(self.run))
        for first, end in spans:
            shares[first:end] = averaging_shares(self.frequency[first:end])
        feed_gain = 10 ** (-self.feed_loss_db / 10)
        return Averaging(self.weight, spans, shares * feed_gain, self.feed_loss_db)


def blended(averaging: Averaging, loss_db: Floats) -> Floats:
    """Blend each loss [..., point] with the loss of its band's mean gain, as the compiled optimizer does."""
    if not len(averaging.spans):
        return loss_db
    loss_db = loss_db.copy()
    for first, end in averaging.spans:
        band = slice(first, end)
        mean_gain = 10 ** (-loss_db[..., band] / 10) @ averaging.shares[band, None]
        mean_loss_db = -10 * np.log10(mean_gain) - averaging.feed_loss_db[band]
        loss_db[..., band] += averaging.weight * (mean_loss_db - loss_db[..., band])
    return loss_db


@dataclass(frozen=True, eq=False)
class Objective:
    """All the rows of a problem, before it is known on which of the points a model will be run.

    Each array has an entry for each row, with the meaning that it has in a `Term`.
    """

    quantity: Integers
    point: Integers
    scale: Floats
    offset: Floats
    at_corners: NDArray[np.bool_]
    aims: int  # how many of the rows are aims; they come first
    means: BandMeans | None = None

    @classmethod
    def of(cls, aims: Iterable[Term], limits: Iterable[Term] = ()) -> "Objective":
        """Gather the rows of some terms."""
        aims = list(aims)
        blocks = [np.broadcast_arrays(*term) for term in (*aims, *limits)]
        quantity, point, scale, offset, at_corners = (np.concatenate(column) for column in zip(*blocks, strict=True))
        aim_count = sum(len(aim.point) for aim in aims)
        return cls(quantity, point, scale.astype(float), offset.astype(float), at_corners, aim_count)

    @cached_property
    def averaging(self) -> Averaging:
        return self.means.averaging() if self.means else NO_AVERAGING

    @property
    def limits_stress(self) -> bool:
        """Whether any row is for the voltage or the current of parts. Those quantities have negative numbers."""
        return bool(self.quantity.min() < 0)

    def with_strictness(
        self, *, is_robust: bool, limits_at_corners: bool = True, limits_first: bool = False
    ) -> "Objective":
        """Return the objective as one attempt at a design judges it.

        In a robust design the aims count at the corners of the tolerance, and with `limits_at_corners` the limits too.
        For `limits_first`, see `with_limits_first`.
        """
        objective = self
        if is_robust:
            at_corners = np.ones_like(self.at_corners) if limits_at_corners else self._is_aim
            objective = replace(objective, at_corners=at_corners)
        if limits_first:
            objective = objective.with_limits_first()
        return objective

    def with_limits_first(self) -> "Objective":
        """Weigh the limits so heavily that no gain makes up for breaking one by a hair."""
        return replace(self, scale=np.where(self._is_aim, self.scale, _LIMITS_FIRST_WEIGHT * self.scale))

    def on(self, index: Integers) -> "Objective":
        """Keep the rows at the points of a rising index, and number those points anew from 0."""
        new_point = index.searchsorted(self.point).clip(max=len(index) - 1)
        kept = np.flatnonzero(index[new_point] == self.point)
        means = self.means.on(index) if self.means else None
        return self._taken(kept, new_point[kept], means)

    def repeated(self, point: Integers, is_corner: NDArray[np.bool_], corner: Integers) -> "Objective":
        """Return the rows for a list of cases, each of which is a point at the nominal values or at a corner.

        The arguments have an entry for each case, and `corner` tells the corners apart. A point may occur many times.
        The cases are the points of the result, and those at a corner have only the rows that must hold there.
        """
        rows_by_point = np.argsort(self.point, kind="stable")
        sorted_points = self.point[rows_by_point]
        first = sorted_points.searchsorted(point, "left")
        row_counts = sorted_points.searchsorted(point, "right") - first

        # Pair each case with each of the rows at its point.
        case = np.repeat(np.arange(len(point)), row_counts)
        pairs_before = np.cumsum(row_counts) - row_counts
        rank_in_case = np.arange(len(case)) - pairs_before[case]
        row = rows_by_point[first[case] + rank_in_case]

        kept = np.flatnonzero(self.at_corners[row] | ~is_corner[case])
        kept = kept[np.argsort(row[kept], kind="stable")]  # which puts the aims first again
        means = self.means.on(point, corner * _RUNS_PER_CORNER) if self.means else None
        return self._taken(row[kept], case[kept], means)

    def with_rows(self, row: Integers, aims: int) -> "Objective":
        """Keep these rows in this order, and make the first so many of them the aims."""
        return replace(self._taken(row, self.point[row], self.means), aims=aims)

    def peaks_over(self, rows: Floats, aim_level: float, limit_level: float, index: Integers) -> Integers:
        """Find the points at which the values of the rows rise highest over the level for aims or for limits.

        There is at most one in each stretch between two points of the rising `index`.
        """
        excess = rows - np.where(np.arange(len(rows)) < self.aims, aim_level, limit_level)
        over = np.flatnonzero(excess > 0)
        highest_first = self.point[over[np.argsort(-excess[over], kind="stable")]]
        _, first_in_stretch = np.unique(index.searchsorted(highest_first), return_index=True)
        return np.asarray(highest_first[first_in_stretch], np.int64)

    def residuals(self, index: Integers) -> Residuals:
        """Return the rows as the compiled optimizer takes them, for a model on the points of a rising index.

        A model gives its values quantity by quantity, each at all its points.
        """
        subset = self.on(index)
        value_index = subset.quantity * len(index) + subset.point
        return Residuals(value_index, subset.scale, subset.offset, subset.aims, subset.averaging)

    @property
    def _is_aim(self) -> NDArray[np.bool_]:
        return np.arange(len(self.point)) < self.aims

    def _taken(self, row: Integers, point: Integers, means: BandMeans | None) -> "Objective":
        """Return some of the rows, with new numbers for their points."""
        aim_count = int(np.count_nonzero(row < self.aims))
        return Objective(
            self.quantity[row], point, self.scale[row], self.offset[row], self.at_corners[row], aim_count, means
        )


def gain_aims(points: Points, target_db: Floats | None = None) -> list[Term]:
    """Aim for the least weighted loss in the passbands; or, given a target gain, to be near it from both sides."""
    in_passband = np.flatnonzero(points.weight > 0)
    weight = points.weight[in_passband]
    offset_db = (points.offset_db - points.feed_loss_db)[in_passband]
    if target_db is None:
        return [Term(LOSS, in_passband, weight, offset_db)]
    return [Term(LOSS, in_passband, sign * weight, offset_db - target_db) for sign in (1, -1)]


def stop_limits(points: Points) -> list[Term]:
    """Require the rejection that is asked for in the stop bands."""
    in_stop_band = np.flatnonzero(points.weight < 0)
    least_loss_db = (points.offset_db - points.feed_loss_db)[in_stop_band]
    return [Term(LOSS, in_stop_band, -1.0, least_loss_db + REJECTION_MARGIN_DB)]


def reflected_power_at(vswr: Floats | float) -> Floats | float:
    """Return the squared magnitude of the reflection that has this VSWR."""
    return ((vswr - 1) / (vswr + 1)) ** 2


def vswr_limit(points: Points) -> Term:
    """Keep the input's VSWR under its ceiling, where it has one. Each row is about in dB of return loss."""
    has_ceiling = np.flatnonzero(np.isfinite(points.max_vswr))
    most_reflected = reflected_power_at(points.max_vswr[has_ceiling])
    scale = DB_PER_LOG / most_reflected
    return Term(INPUT_REFLECTION, has_ceiling, scale, SHARE_OF_ALLOWED_REFLECTION * most_reflected)


def stress_limits(points: Points, drive: Drive | None) -> list[Term]:
    """Keep the voltage and the current of every part within their limits, in the passbands at the drive's power."""
    if drive is None:
        return []
    in_passband = np.flatnonzero(points.weight > 0)

    def limits_on(quantities: Iterable[int], most_rms: float) -> list[Term]:
        most_db = 10 * math.log10(most_rms**2 / drive.power)  # the models give the stress for 1 W
        return [Term(quantity, in_passband, 1.0, most_db - LIMIT_MARGIN_DB) for quantity in quantities]

    terms = []
    if drive.max_voltage:
        terms += limits_on(VOLTAGES, drive.max_voltage / math.sqrt(2))
    if drive.max_current:
        terms += limits_on(CURRENTS, drive.max_current)
    return terms


def harmonic_limits(points: Points, region: tuple[float, float] | None) -> list[Term]:
    """Keep the reflections that the source and the load see at harmonics near those that they want.

    `region` is the most by which the phase may be off, in degrees, and the least magnitude.
    """
    if not region:
        return []
    most_degrees, least_magnitude = region
    most_radians = _SHARE_OF_ALLOWED_PHASE * math.radians(most_degrees)
    least_reflected = least_magnitude**2 + _HARMONIC_REFLECTION_MARGIN
    terms = []
    for end, (reflection, phase) in enumerate([(INPUT_REFLECTION, INPUT_PHASE), (OUTPUT_REFLECTION, OUTPUT_PHASE)]):
        has_target = np.flatnonzero(points.targets[:, end])
        if len(has_target):
            terms.append(Term(phase, has_target, 1.0, most_radians))
            terms.append(Term(reflection, has_target, -_HARMONIC_REFLECTION_WEIGHT, least_reflected))
    return terms


def match_objective(
    points: Points, drive: Drive | None, average_weight: float, more_limits: Iterable[Term] = ()
) -> Objective:
    """Ask for the most gain within the limits on stop bands, VSWR and stress.

    `average_weight`, from 0 to 1, is how much each band's mean gain counts beside its worst.
    """
    limits = [*stop_limits(points), vswr_limit(points), *stress_limits(points, drive), *more_limits]
    objective = Objective.of(gain_aims(points), limits)
    if not average_weight:
        return objective
    return replace(objective, means=BandMeans(average_weight, points.runs, points.frequency, points.feed_loss_db))


def matching(points: Points, target_db: Floats | None = None) -> Objective:
    """Ask only for what depends on the loss: the gain or its target, and the stop bands."""
    return Objective.of(gain_aims(points, target_db), stop_limits(points))


def rows_of(residuals: Residuals, values: Floats) -> Floats:
    """Compute the rows [..., row] from a model's values [..., value]."""
    return np.asarray(residuals.scale * (values[..., residuals.pick] - residuals.offset))


def merit_of(residuals: Residuals, rows: Floats) -> Floats:
    """Compute the merit of the rows [..., row]."""
    worst_aim = rows[..., : residuals.aims].max(-1)
    breach = rows[..., residuals.aims :].max(-1, initial=0.0)
    return np.asarray(worst_aim + PENALTY * breach)
