"""An antenna with a ladder at each port, and every figure that follows from the parts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Complexes, Floats
from srft.analysis._allowance import is_level_under, is_vswr_over
from srft.analysis._circuit import Circuit
from srft.analysis._peaks import highest
from srft.analysis._ports_response import PortsResponse
from srft.analysis._response import sections_of
from srft.analysis._spread import in_chunks
from srft.circuit._chain import vswr
from srft.circuit._ladder import Ladder, known_frequencies, with_each_part, with_pads_times
from srft.circuit._netlist import Netlist, antenna_netlist, port_chain, port_ladders
from srft.circuit._termination import Termination
from srft.circuit.elements._element import Part
from srft.circuit.elements._junction import with_junctions
from srft.circuit.elements._vendor import without_negative_loss
from srft.request._antenna import AntennaSetting
from srft.request._bands import Band, StopBand
from srft.request._points import AntennaPoints, Points
from srft.request._terminations import check_coverage
from srft.scattering._frequency import Z0


class BandFigures(NamedTuple):
    """Of one band of one feed in one state. Both count from 1."""

    port: int
    state: int
    low: float
    high: float
    worst_gain_db: float
    average_gain_db: float
    worst_vswr: float


@dataclass(frozen=True)
class MatchedAntenna(Circuit):
    elements: Ladder  # the ports' ladders in a row, each with its mark
    setting: AntennaSetting

    @property
    def ends(self) -> AntennaSetting:
        return self.setting

    @property
    def chain(self) -> Ladder:
        return self.elements

    @property
    def ladders(self) -> dict[int, Ladder]:
        each = enumerate(zip(port_ladders(self.elements), self.setting.ends, strict=True), 1)
        return {number: ladder for number, (ladder, end) in each if isinstance(end, str)}

    def lowered(self, *, etched: bool) -> Netlist:
        return self.netlist_in(0, etched=etched)

    def netlist_in(self, state: int, *, etched: bool = True) -> Netlist:
        files = len(self.setting.antennas)
        return antenna_netlist(
            self.elements, self.setting.antenna(state), self.setting.ends, state % files, files, etched
        ).in_mode(state)

    @property
    def points(self) -> AntennaPoints:
        return self.setting.points

    @property
    def each_state(self) -> list[tuple[Netlist, Points]]:
        return [
            (self.netlist_in(k), self.points[np.flatnonzero(self.points.state == k)])
            for k in range(self.setting.state_count)
        ]

    def with_each_part(self, change: Callable[[Part], Part]) -> "MatchedAntenna":
        return replace(self, elements=with_each_part(self.elements, change))

    def with_pads_times(self, factor: float) -> "MatchedAntenna":
        return replace(self, elements=with_pads_times(self.elements, factor))

    @cached_property
    def unmatched(self) -> "MatchedAntenna":
        """With the tuner ports open."""
        return MatchedAntenna(port_chain([()] * len(self.setting.ends)), self.setting)

    def response(self, points: AntennaPoints, factors: Floats | None = None) -> PortsResponse:
        chain = with_junctions(self.elements)
        return PortsResponse(chain, sections_of(chain, points, factors), points)

    @cached_property
    def in_band(self) -> PortsResponse:
        return self.response(self.points.passing)

    @cached_property
    def band_figures(self) -> tuple[BandFigures, ...]:
        points, found = self.points.passing, []
        gains, ratios = -self.in_band.loss_db - points.feed_loss_db, vswr(self.in_band.input_reflection)
        for k, ((port, state, band), average) in enumerate(
            zip(self.setting.demands, self.band_average_gains_db, strict=False)
        ):
            worst = float(gains[points.band == k].min()), average, float(ratios[points.band == k].max())
            found.append(BandFigures(port + 1, state + 1, band.low, band.high, *worst))
        return tuple(found)

    @property
    def worst_gain_db(self) -> float:
        return min(own.worst_gain_db for own in self.band_figures)

    @property
    def worst_vswr(self) -> float:
        return max(own.worst_vswr for own in self.band_figures)

    @cached_property
    def isolation_db(self) -> dict[tuple[int, int], float]:
        leaving, feed = abs(self.in_band.leaving), self.points.passing.feed
        pairs = (
            (p, q, np.append(leaving[feed == p, q], leaving[feed == q, p]))
            for p, q in combinations(self.setting.feeds, 2)
        )
        return {(p + 1, q + 1): float(-20 * np.log10(max(own.max(), 1e-15))) for p, q, own in pairs}

    def efficiency_db(self, frequency: Floats, port: int, state: int) -> Floats:
        if len(known := self.setting.efficiency(port, state).efficiency_grid):
            check_coverage(known, "the radiation efficiency", frequency.min(), frequency.max(), "frequency range")
        points = self.setting.at(frequency, port, state)
        return -self.response(points).loss_db - points.feed_loss_db

    def gain_db(self, frequency: Floats) -> Floats:
        """The lowest among the feeds and states that have a band there; elsewhere, the highest of all."""
        each = {group: self.efficiency_db(frequency, *group) for group in self.setting.groups}
        lowest = np.full(len(frequency), np.inf)
        for port, state, band in self.setting.demands[: len(self.setting.bands)]:
            lowest = np.where(
                (band.low <= frequency) & (frequency <= band.high), np.minimum(lowest, each[port, state]), lowest
            )
        return np.where(np.isinf(lowest), np.max(list(each.values()), axis=0), lowest)

    def scattering(self, frequency: Floats, state: int) -> Complexes:
        """Between the feeds, to 50 ohm."""
        setting = replace(self.setting, source=Termination.constant(Z0), efficiencies=())
        columns = [
            self.response(setting.at(frequency, port, state)).leaving[:, setting.feeds] for port in setting.feeds
        ]
        return np.stack(columns, axis=-1)

    @cached_property
    def rejections_db(self) -> tuple[float, ...]:
        each = ((self.points.frequency[self.points.band == k], own) for k, own in enumerate(self.setting.demands))
        return tuple(
            -highest(partial(self.efficiency_db, port=port, state=state), frequency)
            for frequency, (port, state, band) in each
            if not isinstance(band, Band)
        )

    @property
    def unmet_vswrs(self) -> list[tuple[Band, BandFigures]]:
        pairs = zip(self.setting.bands, self.band_figures, strict=True)
        return [
            (band, figures)
            for band, figures in pairs
            if band.max_vswr and is_vswr_over(figures.worst_vswr, band.max_vswr)
        ]

    @property
    def unmet_isolations(self) -> dict[tuple[int, int], float]:
        least_db = self.setting.min_isolation_db or 0
        return {ports: reached for ports, reached in self.isolation_db.items() if is_level_under(reached, least_db)}

    @property
    def unmet_stop_bands(self) -> list[tuple[StopBand, float]]:
        """Each with the rejection that it gets."""
        pairs = zip(self.setting.stop_bands, self.rejections_db, strict=True)
        return [(stop, reached) for stop, reached in pairs if is_level_under(reached, stop.rejection_db)]

    @property
    def meets_limits(self) -> bool:
        """Whether it meets them with no allowance, which is what the search chooses by."""
        stops = zip(self.setting.stop_bands, self.rejections_db, strict=True)
        others = self.passing_trials(np.ones((1, len(self.netlist.parts))))
        return all(reached >= stop.rejection_db for stop, reached in stops) and (others is None or bool(others.all()))

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_] | None:
        passed, points = super().passing_trials(factors), self.points.passing
        if (least_db := self.setting.min_isolation_db) is None:
            return passed
        is_other_feed = points.is_feed & (points.feed[:, None] != np.arange(len(self.setting.ends)))
        each = (
            np.broadcast_to((abs(self.response(points, rows).leaving) * is_other_feed).max(axis=(-2, -1)), len(rows))
            for rows in in_chunks(factors, len(points))
        )
        is_isolated = np.concatenate(list(each)) <= 10 ** (-least_db / 20)
        return np.asarray(is_isolated & (True if passed is None else passed))

    @property
    def gain_from_negative_loss_db(self) -> float:
        passive = self.with_each_part(without_negative_loss)
        return 0.0 if passive.elements == self.elements else self.worst_gain_db - passive.worst_gain_db

    def sweep(self, state: int) -> Floats:
        return self.setting.sweep(state, known_frequencies(self.elements))

    @property
    def surroundings(self) -> Floats:
        return self.setting.surroundings(known_frequencies(self.elements))
