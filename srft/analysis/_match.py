"""A ladder between its source and its load, and every figure that follows from its parts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Complexes, Floats
from srft.analysis._allowance import is_level_under, is_outside_region, is_vswr_over
from srft.analysis._circuit import Circuit
from srft.analysis._limit import Limit, limit_of
from srft.analysis._peaks import rejections_db
from srft.analysis._power import few_points, power_budget
from srft.analysis._response import Response, Section, in_series
from srft.analysis._spread import in_chunks
from srft.circuit._chain import (
    as_impedance_ratio,
    input_reflection,
    mismatch,
    ohms_of,
    output_reflection,
    return_loss_db,
    vswr,
)
from srft.circuit._ladder import Ladder, both_halves, known_frequencies, parts_of, with_each_part, with_pads_times
from srft.circuit._netlist import Netlist, match_netlist
from srft.circuit._polynomials import belevitch_of
from srft.circuit._termination import covers
from srft.circuit._two_port import Measured
from srft.circuit.elements._arm import Scale
from srft.circuit.elements._element import Part
from srft.circuit.elements._lattice import Lattice, terminal_voltages
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._resonator import Resonator
from srft.circuit.elements._vendor import without_negative_loss
from srft.circuit.parts._losses import ORDINARY_PARTS
from srft.request._bands import Band, StopBand
from srft.request._harmonics import HarmonicTarget
from srft.request._points import Points, averaging_shares, both_grids, sweep_over
from srft.request._setting import Setting
from srft.request._terminations import check_coverage
from srft.scattering._belevitch import Belevitch
from srft.scattering._frequency import Z0
from srft.scattering._mixed import MixedBelevitch


class Coupling(NamedTuple):
    share: float  # the most of the load's power that leaves by its other ports
    worst_gain_db: float  # without that


class Harmonic(NamedTuple):
    """What a transistor is presented with over one harmonic of one band, at the worst."""

    side: str
    order: int
    low: float
    high: float
    phase_error_degrees: float
    reflection: float


@dataclass(frozen=True)
class MatchedLoad(Circuit):
    ladder: Ladder
    setting: Setting

    def with_ladder(self, ladder: Ladder) -> "MatchedLoad":
        """Those of a package are always compared at their corners."""
        return replace(self, ladder=ladder, tolerance=self.tolerance if self.package else None)

    def with_pads_times(self, factor: float) -> "MatchedLoad":
        return self.with_ladder(with_pads_times(self.ladder, factor))

    def with_each_part(self, change: Callable[[Part], Part]) -> "MatchedLoad":
        return replace(self, ladder=with_each_part(self.ladder, change))

    @property
    def ends(self) -> Setting:
        return self.setting

    def lowered(self, *, etched: bool) -> Netlist:
        feed = self.setting.feed
        if isinstance(feed, Ladder) and "load" in self.balanced_ends:
            feed = Measured.of(feed.network(np.unique(self.points.frequency)), "feed", "feed")
        return match_netlist(
            self.ladder, feed, self.setting.loads, in_halves=self.setting.is_differential, etched=etched
        )

    @property
    def chain(self) -> Ladder:
        return both_halves(self.ladder) if self.setting.is_differential else self.ladder

    @property
    def balanced_ends(self) -> tuple[str, ...]:
        baluns = tuple(element.balanced_side for element in self.ladder if isinstance(element, Lattice))
        return ("source", "load") if self.setting.is_differential else baluns

    def response(self, points: Points, factors: Floats | None = None) -> Response:
        if factors is None or not self.setting.is_differential:
            return Response.of(self.chain, points, factors)
        halves = (Response.of(self.ladder, points, own).entries for own in self._by_half(factors))
        return Response([Section(in_series(*halves))], points.source, points.load)

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_] | None:
        """Each half of a symmetric network is tried as if the other were like it."""
        each = [self.within_limits(partial(Response.of, self.chain), own) for own in self._by_half(factors)]
        if region := self.setting.harmonic_region:
            for _, points, target in self._harmonic_points:
                passed = []
                for rows in in_chunks(factors, len(points)):
                    degrees, size = _off_target(self.response(points, rows), points, target.end)
                    passed.append(np.broadcast_to((degrees <= region[0]) & (size >= region[1]), len(rows)))
                each.append(np.concatenate(passed))
        tried = [own for own in each if own is not None]
        return np.all(np.array(tried), axis=0) if tried else None

    def _by_half(self, factors: Floats) -> list[Floats]:
        """Each with the columns for the board, if there are any."""
        parts, board = np.hsplit(factors, [len(self.netlist.parts)])
        return [np.hstack([own, board]) for own in np.hsplit(parts, 1 + self.setting.is_differential)]

    @property
    def balance(self) -> tuple[float, float] | None:
        """Of a balun: the most by which its terminals differ in dB, and by which they miss 180 degrees."""
        points = self.points.passing
        for lattice in (element for element in self.ladder if isinstance(element, Lattice)):
            end = points.source if lattice.balanced_side == "source" else points.load
            ratio = -np.divide(*terminal_voltages(lattice, points.frequency, ohms_of(end)))
            return float(abs(20 * np.log10(abs(ratio))).max()), float(abs(np.angle(ratio, deg=True)).max())
        return None

    @cached_property
    def points(self) -> Points:
        return self.setting.points.in_modes(self.modes)

    @cached_property
    def states(self) -> tuple["MatchedLoad", ...]:
        return tuple(MatchedLoad(self.ladder, setting) for setting in self.setting.states)

    @cached_property
    def unmatched(self) -> "MatchedLoad":
        return MatchedLoad(Ladder(), self.setting)

    @property
    def worst_gain_db(self) -> float:
        return min(self.band_gains_db)

    @cached_property
    def band_gains_db(self) -> tuple[float, ...]:
        points, lowest = self.points.passing, []
        gains, notches = self._gain_at(points), np.array([e.value for e in self.ladder if isinstance(e, Resonator)])
        for k, band in enumerate(self.setting.bands):
            inside = notches[(notches >= band.low) & (notches <= band.high)]
            lowest.append(float(np.append(gains[points.band == k], self.gain_db(inside) if len(inside) else []).min()))
        return tuple(lowest)

    @cached_property
    def rejections_db(self) -> tuple[float, ...]:
        return rejections_db(self.points, lambda f: self._state_gains_db(f).max(axis=0))

    @property
    def unmet_stop_bands(self) -> list[tuple[StopBand, float]]:
        """Each with the rejection that it gets."""
        pairs = zip(self.setting.stop_bands, self.rejections_db, strict=True)
        return [(stop, reached) for stop, reached in pairs if is_level_under(reached, stop.rejection_db)]

    @property
    def band_vswrs(self) -> list[float]:
        ratios, band = vswr(self.reflections), self.points.passing.band
        return [float(ratios[band == k].max()) for k in range(len(self.setting.bands))]

    @property
    def unmet_vswrs(self) -> list[tuple[Band, float]]:
        return [(band, reached) for band, reached, most in self._limited_vswrs if is_vswr_over(reached, most)]

    @property
    def _limited_vswrs(self) -> list[tuple[Band, float, float]]:
        """Each band that has a ceiling, with its VSWR and the ceiling."""
        return [(band, self.band_vswrs[k], band.max_vswr) for k, band in enumerate(self.setting.bands) if band.max_vswr]

    @cached_property
    def harmonics(self) -> tuple[Harmonic, ...]:
        """Those of a pull table, where the other data reach them. Of several states, the worst."""
        found: dict[tuple[str, int, float, float], list[tuple[Floats, Floats]]] = {}
        for side, points, (end, order, frequency, _) in self._harmonic_points:
            key = side, order, float(frequency[0]), float(frequency[-1])
            found.setdefault(key, []).append(_off_target(self.response(points), points, end))
        return tuple(Harmonic(*key, float(np.max(own, 0)[0]), float(np.min(own, 0)[1])) for key, own in found.items())

    @property
    def unmet_harmonics(self) -> list[Harmonic]:
        region = self.setting.harmonic_region
        if not region:
            return []
        return [
            harmonic
            for harmonic in self.harmonics
            if is_outside_region(harmonic.phase_error_degrees, harmonic.reflection, *region)
        ]

    @cached_property
    def _harmonic_points(self) -> list[tuple[str, Points, HarmonicTarget]]:
        found = []
        for state in self.setting.states:
            for target in state.harmonic_targets:
                side = ("source", "load")[target.end]
                is_hidden = (target.end and state.feed is not None) or self.balanced_ends == (side,)
                known = [*filter(len, state.without_end(target.end).grids), *known_frequencies(self.ladder)]
                if not is_hidden and all(covers(own, target.frequency[0], target.frequency[-1]) for own in known):
                    found.append((side, state.points_of(target).in_modes(self.modes), target))
        return found

    def against_the_table(self, end: int) -> list[tuple[int, Complexes, Complexes]]:
        """For each band and harmonic: its order, and the reflections to 50 ohm that a transistor wants and gets."""
        state, found = self.setting.states[0], []
        passing = state.points.passing
        for own in (passing[np.flatnonzero(passing.band == band)] for band in np.unique(passing.band)):
            found.append((1, (own.source, own.load)[end].conj(), self._presented(own, end)))
        harmonics = (one for _, _, one in MatchedLoad(self.ladder, state)._harmonic_points if one.end == end)
        return found + [(one.order, one.reflection, self._presented(state.points_of(one), end)) for one in harmonics]

    def _presented(self, points: Points, end: int) -> Complexes:
        abcd = self.chain.abcd(points.frequency)
        return output_reflection(abcd, points.source) if end else input_reflection(abcd, points.load)

    @property
    def has_limits(self) -> bool:
        setting = self.setting
        return any(
            [
                setting.harmonic_region,
                *setting.stop_bands,
                *(band.max_vswr for band in setting.bands),
                *(setting.drive or ())[1:],
            ]
        )

    @property
    def meets_limits(self) -> bool:
        """Whether it meets them with no allowance, which is what the search chooses by."""
        stops = zip(self.setting.stop_bands, self.rejections_db, strict=True)
        verdicts = [reached >= stop.rejection_db for stop, reached in stops]
        verdicts += [reached <= most + 1e-12 for _, reached, most in self._limited_vswrs]
        verdicts += [reached <= most for _, reached, most, _ in self.highest_stresses]
        if self.setting.harmonic_region:
            most_degrees, least_reflection = self.setting.harmonic_region
            for harmonic in self.harmonics:
                verdicts += [harmonic.phase_error_degrees <= most_degrees, harmonic.reflection >= least_reflection]
        return all(verdicts)

    @cached_property
    def power_budget(self) -> dict[str, tuple[float, float]]:
        """For the worst state: each share of the available power where the gain is worst, and on average."""
        worst = min(self.states, key=lambda state: state.worst_gain_db)
        every, few = worst.setting.points.passing, few_points(worst.setting.points)
        shares = np.concatenate([averaging_shares(few.frequency[few.band == k]) for k in np.unique(few.band)])
        lowest = every[np.array([worst._gain_at(every).argmin()])]
        budget = power_budget(worst.lowered(etched=True), lowest + few, worst.setting.load)
        return {name: (float(own[0]), float(shares @ own[1:] / shares.sum())) for name, own in budget.items()}

    @cached_property
    def reflections(self) -> Complexes:
        """Against the source, at the points in the bands."""
        points = self.points.passing
        return as_impedance_ratio(self.response(points).input_reflection, points.source)

    @property
    def worst_return_loss_db(self) -> float:
        return float(return_loss_db(self.reflections).min())

    @property
    def worst_vswr(self) -> float:
        return float(vswr(self.reflections).max())

    def gain_db(self, frequency: Floats) -> Floats:
        for known in filter(len, (load.efficiency_grid for load in self.setting.loads)):
            check_coverage(known, "the radiation efficiency", frequency.min(), frequency.max(), "frequency range")
        return np.asarray(self._state_gains_db(frequency).min(axis=0))

    def input_reflection(self, frequency: Floats) -> Complexes:
        """What the source sees, referred to 50 ohm. A measured reflection a hair over 1 stays as it is."""
        self.setting.check_covers(frequency)
        load = self.setting.at(frequency).load if self.setting.feed else self.setting.load.at(frequency)
        return input_reflection(self.chain.abcd(frequency), load)

    def mismatch(self, frequency: Floats) -> Complexes:
        return mismatch(self.setting.at(frequency).source, self.input_reflection(frequency))

    @property
    def sweep(self) -> Floats:
        return self.setting.states[0].sweep(known_frequencies(self.ladder))

    @property
    def export_sweep(self) -> Floats:
        """For the network alone. A pull table's few rows would not do: it then reaches past the third harmonic."""
        setting = self.setting.states[0]
        first = next((end for end in (setting.load, setting.source) if not end.is_constant), None)
        if first is None or not first.is_device:
            return self.sweep
        top = max(first.frequency[-1], 3 * max(band.high for band in (*setting.bands, *setting.stop_bands)))
        step = 10 ** np.floor(np.log10(top / 300))
        step *= max(one for one in (1, 2, 5) if step * one <= top / 300)
        grid = step * np.arange(1, np.ceil(top / step) + 1)
        return sweep_over([both_grids(first.frequency, grid), *known_frequencies(self.ladder)], setting.bands)

    @property
    def surroundings(self) -> Floats:
        return self.setting.surroundings(known_frequencies(self.ladder))

    @cached_property
    def belevitch(self) -> Belevitch | MixedBelevitch | None:
        return belevitch_of(self.chain, Scale(max(band.high for band in self.setting.bands), Z0))

    @cached_property
    def limit(self) -> Limit:
        return limit_of(self.setting)

    @cached_property
    def with_ordinary_parts(self) -> "MatchedLoad | None":
        parts = parts_of(self.ladder)
        if parts and all(isinstance(part, Lumped) and not (part.q or part.resistance) for part in parts):
            return self.with_ladder(replace(ORDINARY_PARTS, pad=max(part.pad for part in parts)).on_ladder(self.ladder))
        return None

    @property
    def gain_from_negative_loss_db(self) -> float:
        """What the worst gain owes to measurement noise in a vendor's data."""
        passive = with_each_part(self.ladder, without_negative_loss)
        return 0.0 if passive == self.ladder else self.worst_gain_db - self.with_ladder(passive).worst_gain_db

    @cached_property
    def coupling(self) -> Coupling | None:
        """None unless the load is one port of several."""
        if not any(len(load.coupled) for load in self.setting.loads):
            return None
        points = self.points.passing
        shares = np.zeros(len(points))
        for state, load in enumerate(self.setting.loads):
            if len(load.coupled):
                own = points.state == state
                shares[own] = np.interp(points.frequency[own], load.frequency, load.coupled)
        kept_db = self._gain_at(points) + 10 * np.log10(np.maximum(1 - shares, 1e-10))
        return Coupling(float(shares.max()), float(kept_db.min()))

    def _state_gains_db(self, frequency: Floats) -> Floats:
        """A row for each state in each mode."""
        each = [self._gain_at(state.at(frequency).in_modes(self.modes)) for state in self.setting.states]
        return np.reshape(each, (-1, len(frequency)))

    def _gain_at(self, points: Points) -> Floats:
        return -self.response(points).loss_db - points.feed_loss_db


def _off_target(response: Response, points: Points, end: int) -> tuple[Floats, Floats]:
    """The most degrees by which the phase is off, and the least reflection."""
    size = abs(response.output_reflection if end else response.input_reflection)
    return np.degrees(response.phase_error(end, points.targets)).max(axis=-1), size.min(axis=-1)
