"""What the tolerances of the parts do to the gain.

A variant of a circuit is a row of factors: one on the value of each part, and two more if the board has a tolerance,
for its etching and its permittivity. A trial is a variant drawn at random. At a corner every factor is at a limit.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft._encoding import printable
from srft._errors import warn
from srft.analysis._corners import corner_signs, likely_worst_corners
from srft.analysis._response import PowerFlow
from srft.circuit._netlist import Netlist
from srft.request._points import Points
from srft.request.options._tolerance import Tolerance, board_tolerances, shares_with_board

USUAL_BOARD = "etch=25um,er=2%"

_MOST_CORNER_POINTS = 2**22  # corners times points, up to which every corner is tried
_ALWAYS_TRIED_CORNERS = 1024  # so many are all tried, however many points there are
_SAMPLED_CORNERS = 512  # where there are too many: so many likely ones, and as many at random
_ENVELOPE_CORNERS = 1024
_ENVELOPE_TRIALS = 500
_NORMAL_DEVIATION = 1 / 3  # the limits lie at three standard deviations
_BOARD_STEPS = 3  # to either side of the nominal board
_CHUNK = 2**14  # rows times points that stay in the processor's cache
_BATCH = 2**22  # trials times parts that are drawn at once
_LONG_RUN = 4e9  # trials times parts times points, beyond which the user is warned


class Varied(Protocol):
    """What `Spread` needs of a circuit. A row of factors has one for each of the netlist's parts."""

    @property
    def netlist(self) -> Netlist: ...

    @property
    def points(self) -> Points: ...

    def response(self, points: Points, factors: Floats) -> PowerFlow: ...

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_] | None:
        """Tell whether each row meets the goals other than gain and stop bands. Return None if there are none."""


class _Extremes(NamedTuple):
    """The extremes over frequency, with a value for each variant."""

    lowest_gain_db: Floats  # in the bands
    highest_gain_db: Floats
    stop_margin_db: Floats  # the least rejection beyond what is asked for; infinite without stop bands


class Spread:
    """The gain of a design whose parts stray within a `Tolerance`.

    A design that has a tolerance holds one as its `spread`. Each figure is computed when it is first read.

    Attributes
    ----------
    tolerance : Tolerance
        How far the parts stray, and how that is sampled and judged.

    Examples
    --------
    >>> import srft
    >>> ladder = [srft.Lumped("L", "series", 13.78e-9), srft.Lumped("C", "shunt", 1.378e-12)]
    >>> spread = srft.analyze(ladder, 200, "1GHz", tolerance="5%").spread
    >>> spread.corner_gain_db < spread.median_gain_db < 0
    True
    >>> list(spread.sensitivities_db)
    ['L1', 'C1']
    """

    def __init__(self, tolerance: Tolerance, circuit: Varied) -> None:
        self.tolerance = tolerance
        self._circuit = circuit
        self._points = circuit.points
        parts = circuit.netlist.parts
        self._part_count = len(parts)
        self._shares = shares_with_board(tolerance, parts.values())  # by which each factor may differ from 1
        self._factor_names = list(parts)
        if board_tolerances(tolerance.limits):
            self._factor_names += ["etching", "permittivity"]

    @property
    def trial_gains_db(self) -> Floats:
        """The worst in-band gain of each Monte Carlo trial."""
        return self._trial_extremes.lowest_gain_db

    @cached_property
    def corner_gain_db(self) -> float:
        """The worst in-band gain with every part at one limit or the other.

        Of very many corners, those are tried that the parts' single effects point to, and some at random.

        A notch may cross a band on its way from one limit to the other, so with a resonator the trials count too.
        """
        worst_db = self._extremes(self._corners()).lowest_gain_db.min()
        if _has_resonator(self._circuit.netlist):
            worst_db = min(worst_db, self.trial_gains_db.min())
        return float(worst_db)

    @property
    def median_gain_db(self) -> float:
        """The worst gain that half of the trials reach."""
        return float(np.median(self.trial_gains_db))

    @cached_property
    def yield_fraction(self) -> float | None:
        """The share of the trials that pass, or None if there is nothing to pass."""
        min_gain_db = self.tolerance.min_gain_db
        max_gain_db = self.tolerance.max_gain_db
        has_stop_bands = (self._points.weight < 0).any()
        nominal = np.ones((1, len(self._shares)))
        has_other_goals = self._circuit.passing_trials(nominal) is not None
        if min_gain_db is None and max_gain_db is None and not has_stop_bands and not has_other_goals:
            return None

        trials = self._trial_extremes
        passed = trials.stop_margin_db >= 0
        passed &= trials.lowest_gain_db >= (-np.inf if min_gain_db is None else min_gain_db)
        passed &= trials.highest_gain_db <= (np.inf if max_gain_db is None else max_gain_db)
        if has_other_goals:
            passed &= np.concatenate([np.asarray(self._circuit.passing_trials(batch)) for batch in self._batches()])
        return float(np.mean(passed))

    @cached_property
    def sensitivities_db(self) -> dict[str, float]:
        """For each part, how far the worst gain falls when that part alone is at its worse limit."""
        single_changes = np.diag(self._shares)
        no_change = np.zeros((1, len(self._shares)))
        gains_db = self._extremes(1 + np.vstack([no_change, single_changes, -single_changes])).lowest_gain_db
        nominal_db = gains_db[0]
        at_worse_limit_db = gains_db[1:].reshape(2, -1).min(axis=0)
        return dict(zip(self._factor_names, (nominal_db - at_worse_limit_db).tolist(), strict=True))

    def __repr__(self) -> str:
        return printable(f"<Spread: {self.tolerance.limits}; worst corner {self.corner_gain_db:.3f} dB>")

    @cached_property
    def _trial_extremes(self) -> _Extremes:
        trial_count = self.tolerance.trials
        if trial_count * self._part_count * len(self._points) > _LONG_RUN:
            warn(
                f"{trial_count} trials of {self._part_count} parts at {len(self._points)} frequencies will take "
                "minutes or more. To be quicker, give a tolerance with fewer trials (--tolerance and --trials)."
            )
        return _joined([self._extremes(batch) for batch in self._batches()])

    def _batches(self) -> Iterator[Floats]:
        """Draw the factors of all the trials, in batches that fit into memory. Each call draws the same."""
        rng = np.random.default_rng(self.tolerance.seed)
        batch_size = _BATCH // max(len(self._shares), 1)
        for first in range(0, self.tolerance.trials, batch_size):
            yield self._draw_factors(rng, min(batch_size, self.tolerance.trials - first))

    def _draw_factors(self, rng: np.random.Generator, trial_count: int) -> Floats:
        """Draw a row of factors for each trial."""
        shape = trial_count, len(self._shares)
        if self.tolerance.distribution == "uniform":
            deviations = rng.uniform(-1, 1, shape)
        else:
            deviations = rng.normal(0, _NORMAL_DEVIATION, shape)
        while (is_beyond_limit := np.abs(deviations) > 1).any():
            deviations[is_beyond_limit] = rng.normal(0, _NORMAL_DEVIATION, is_beyond_limit.sum())

        # Each distinct board has to be computed anew. So boards come in a few steps, and equal ones stand together.
        board = deviations[:, self._part_count :]
        if board.size:
            board[:] = np.round(board * (_BOARD_STEPS + 0.499)) / _BOARD_STEPS
            deviations = deviations[np.lexsort(board.T)]
        return 1 + self._shares * deviations

    def _corners(self) -> Floats:
        """Return the factors of every corner; or if there are too many, of the likely worst and of some at random."""
        factor_count = len(self._shares)
        most_corners = max(_MOST_CORNER_POINTS // len(self._points), _ALWAYS_TRIED_CORNERS)
        if 2**factor_count <= most_corners:
            return 1 + self._shares * corner_signs(factor_count, most_corners)

        def harm_db(signs: Floats) -> Floats:
            """Compute the loss in the bands and the gain in the stop bands."""
            gains_db = np.concatenate(list(self._gains_in_chunks_db(1 + self._shares * signs, self._points)))
            return np.asarray(-np.sign(self._points.weight) * gains_db)

        likely = likely_worst_corners(harm_db, factor_count, _SAMPLED_CORNERS)
        at_random = corner_signs(factor_count, _SAMPLED_CORNERS, self.tolerance.seed)
        return 1 + self._shares * np.vstack([likely, at_random])

    def _extremes(self, factors: Floats) -> _Extremes:
        is_in_band = self._points.weight > 0
        is_in_stop_band = self._points.weight < 0
        wanted_rejection_db = self._points.offset_db[is_in_stop_band]
        chunks = []
        for gains_db in self._gains_in_chunks_db(factors, self._points):
            in_band_db = gains_db[:, is_in_band]
            margins_db = -gains_db[:, is_in_stop_band] - wanted_rejection_db
            least_margin_db = margins_db.min(axis=1, initial=np.inf)
            chunks.append(_Extremes(in_band_db.min(axis=1), in_band_db.max(axis=1), least_margin_db))
        return _joined(chunks)

    def _gains_in_chunks_db(self, factors: Floats, points: Points) -> Iterator[Floats]:
        """Yield the gains [variant, point], a few variants at a time."""
        for chunk in in_chunks(factors, len(points)):
            gains_db = -self._circuit.response(points, chunk).loss_db - points.feed_loss_db
            yield np.broadcast_to(gains_db, (len(chunk), len(points)))


def with_usual_board(tolerance: Tolerance) -> Tolerance:
    """Add those limits of a usual board that a tolerance does not state."""
    stated = board_tolerances(tolerance.limits)
    # Of two limits for one thing the later holds, so a usual one in front changes only what is not stated.
    missing = [limit for limit in USUAL_BOARD.split(",") if board_tolerances(f"{limit},{tolerance.limits}") != stated]
    return replace(tolerance, limits=",".join([tolerance.limits, *missing]))


def holds_at_corners(spread: Spread) -> bool:
    """Tell whether the stop bands and the other limits are met at every corner."""
    corners = spread._corners()
    meets_other_goals = spread._circuit.passing_trials(corners)
    if meets_other_goals is not None and not meets_other_goals.all():
        return False
    return bool((spread._extremes(corners).stop_margin_db >= 0).all())


def envelope(spread: Spread, points: Points) -> tuple[Floats, Floats]:
    """Find the lowest and the highest gain in dB at each point, over the corners and some trials."""
    corners = spread._corners()[:_ENVELOPE_CORNERS]
    trials = next(spread._batches())[:_ENVELOPE_TRIALS]
    gains_db = np.concatenate(list(spread._gains_in_chunks_db(np.vstack([corners, trials]), points)))
    return gains_db.min(axis=0), gains_db.max(axis=0)


def in_chunks(factors: Floats, point_count: int) -> list[Floats]:
    """Split rows of factors into chunks so small that their figures at so many points stay in the cache."""
    chunk_count = min(len(factors), len(factors) * point_count // _CHUNK)
    return np.array_split(factors, max(1, chunk_count))


def _joined(chunks: list[_Extremes]) -> _Extremes:
    return _Extremes(*np.concatenate(chunks, axis=1))


def _has_resonator(netlist: Netlist) -> bool:
    return any(element.kind == "LC" for network in netlist.networks for _, element in network.elements)
