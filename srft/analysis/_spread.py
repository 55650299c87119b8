"""What the tolerances of the parts do to the gain."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft._encoding import printable
from srft._errors import warn
from srft.analysis._corners import corner_signs, likely_worst_corners
from srft.analysis._response import PowerFlow
from srft.circuit._netlist import Netlist
from srft.request._points import Points
from srft.request.options._tolerance import Tolerance, board_shares, shares_with_board

USUAL_BOARD = "etch=25um,er=2%"
_MOST_CASES = 2**22  # corners times points
_BOARD_STEPS = 3  # to either side
_CHUNK = 2**14  # numbers
_BATCH = 2**22  # trials times parts
_LONG_RUN = 4e9  # trials times parts times points


class Varied(Protocol):
    """A circuit whose parts can be scaled. A row of factors has one for each of the netlist's parts."""

    @property
    def netlist(self) -> Netlist: ...

    @property
    def points(self) -> Points: ...

    def response(self, points: Points, factors: Floats) -> PowerFlow: ...

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_] | None: ...


class Spread:
    """The gain of a design whose parts stray within a `Tolerance`."""

    def __init__(self, tolerance: Tolerance, circuit: Varied) -> None:
        self.tolerance, self._circuit, self._points = tolerance, circuit, circuit.points
        self._names = [*circuit.netlist.parts, *["etching", "permittivity"] * bool(board_shares(tolerance.limits))]
        self._shares = shares_with_board(tolerance, circuit.netlist.parts.values())

    @property
    def trial_gains_db(self) -> Floats:
        """The worst in-band gain of each Monte Carlo trial."""
        return np.asarray(self._trials[0])

    @cached_property
    def corner_gain_db(self) -> float:
        """The worst in-band gain with every part at one limit or the other.

        Of very many corners, those are tried that the parts' single effects point to, and some at random.

        A notch may cross a band on its way from one limit to the other, so with a resonator the trials count too.
        """
        has_notch = any(one.kind == "LC" for own in self._circuit.netlist.networks for _, one in own.elements)
        return float(min(self._extremes(self._corners())[0].min(), self.trial_gains_db.min() if has_notch else np.inf))

    @property
    def median_gain_db(self) -> float:
        """The worst gain that half of the trials reach."""
        return float(np.median(self.trial_gains_db))

    @cached_property
    def yield_fraction(self) -> float | None:
        """The share of the trials that pass, or None if there is nothing to pass."""
        low, high = self.tolerance.min_gain_db, self.tolerance.max_gain_db
        has_other_goals = self._circuit.passing_trials(np.ones((1, len(self._shares)))) is not None
        if low is None and high is None and not (self._points.weight < 0).any() and not has_other_goals:
            return None
        worst, best, margin = self._trials
        passed = (worst >= (-np.inf if low is None else low)) & (best <= (np.inf if high is None else high))
        passed &= margin >= 0
        if has_other_goals:
            passed &= np.concatenate([np.asarray(self._circuit.passing_trials(batch)) for batch in self._batches()])
        return float(np.mean(passed))

    @cached_property
    def sensitivities_db(self) -> dict[str, float]:
        """For each part, how far the worst gain falls when that part alone is at its worse limit."""
        alone = np.diag(self._shares)
        worst = self._extremes(1 + np.vstack([np.zeros((1, len(alone))), alone, -alone]))[0]
        falls = worst[0] - worst[1:].reshape(2, -1).min(axis=0)
        return dict(zip(self._names, falls.tolist(), strict=True))

    def __repr__(self) -> str:
        return printable(f"<Spread: {self.tolerance.limits}; worst corner {self.corner_gain_db:.3f} dB>")

    @cached_property
    def _trials(self) -> Floats:
        trials, parts = self.tolerance.trials, len(self._circuit.netlist.parts)
        if trials * parts * len(self._points) > _LONG_RUN:
            warn(
                f"{trials} trials of {parts} parts at {len(self._points)} frequencies will take minutes or more. "
                "To be quicker, give a tolerance with fewer trials (--tolerance and --trials)."
            )
        return np.concatenate([self._extremes(batch) for batch in self._batches()], axis=1)

    def _batches(self) -> Iterator[Floats]:
        """Draw the factors of all the trials, in batches that fit into memory. Each call draws the same."""
        rng = np.random.default_rng(self.tolerance.seed)
        batch_size = _BATCH // max(len(self._shares), 1)
        for first in range(0, self.tolerance.trials, batch_size):
            yield self._draws(rng, min(batch_size, self.tolerance.trials - first))

    def _draws(self, rng: np.random.Generator, trials: int) -> Floats:
        shape = trials, len(self._shares)
        draws = rng.uniform(-1, 1, shape) if self.tolerance.distribution == "uniform" else rng.normal(0, 1 / 3, shape)
        while (outside := np.abs(draws) > 1).any():
            draws[outside] = rng.normal(0, 1 / 3, outside.sum())
        board = draws[:, len(self._circuit.netlist.parts) :]
        board[:] = np.round(board * (_BOARD_STEPS + 0.499)) / _BOARD_STEPS  # each board has to be computed anew
        return 1 + self._shares * (draws[np.lexsort(board.T)] if board.size else draws)

    def _corners(self) -> Floats:
        count, most = len(self._shares), max(_MOST_CASES // len(self._points), 1024)
        if 2**count <= most:
            return 1 + self._shares * corner_signs(count, most)

        def harm_db(signs: Floats) -> Floats:
            gains_db = np.concatenate(list(self._gains_db(1 + self._shares * signs, self._points)))
            return np.asarray(-np.sign(self._points.weight) * gains_db)

        return 1 + self._shares * np.vstack(
            [likely_worst_corners(harm_db, count, 512), corner_signs(count, 512, self.tolerance.seed)]
        )

    def _extremes(self, factors: Floats) -> Floats:
        """For each row of factors: the lowest and the highest in-band gain, and the margin in the stop bands."""
        passing, stopping = self._points.weight > 0, self._points.weight < 0
        wanted = self._points.offset_db[stopping]
        found = [
            (gains[:, passing].min(1), gains[:, passing].max(1), (-gains[:, stopping] - wanted).min(1, initial=np.inf))
            for gains in self._gains_db(factors, self._points)
        ]
        return np.concatenate(found, axis=1)

    def _gains_db(self, factors: Floats, points: Points) -> Iterator[Floats]:
        """A few rows of gains at a time."""
        for rows in in_chunks(factors, len(points)):
            gains = -self._circuit.response(points, rows).loss_db - points.feed_loss_db
            yield np.broadcast_to(gains, (len(rows), len(points)))


def with_usual_board(tolerance: Tolerance) -> Tolerance:
    """Add those limits of a usual board that a tolerance does not state."""
    stated = board_shares(tolerance.limits)
    # Of two limits for one thing the later holds, so a usual one in front changes only what is not stated.
    missing = [limit for limit in USUAL_BOARD.split(",") if board_shares(f"{limit},{tolerance.limits}") != stated]
    return replace(tolerance, limits=",".join([tolerance.limits, *missing]))


def holds_at_corners(spread: Spread) -> bool:
    """Whether the stop bands and the other limits are met at every corner."""
    others = spread._circuit.passing_trials(corners := spread._corners())
    return bool((spread._extremes(corners)[2] >= 0).all() and (others is None or others.all()))


def envelope(spread: Spread, points: Points) -> tuple[Floats, Floats]:
    """The lowest and the highest gain at each point, over the corners and some trials."""
    factors = np.vstack([spread._corners()[:1024], next(spread._batches())[:500]])
    gains = np.concatenate(list(spread._gains_db(factors, points)))
    return gains.min(axis=0), gains.max(axis=0)


def in_chunks(factors: Floats, points: int) -> list[Floats]:
    """So few rows at a time that their figures stay in the cache."""
    return np.array_split(factors, max(1, min(len(factors), len(factors) * points // _CHUNK)))
