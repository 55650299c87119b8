"""An antenna with a ladder at each port, and every figure that follows from the parts.

A feed is a port that a radio drives. A state is one position of the switches, which may have antenna data of its own.
The gain is the total efficiency: the share of a feed's available power that is radiated. Ports and states count from 0
in arguments, and from 1 in the figures that users see.
"""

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
from srft.analysis._sections import sections_of
from srft.analysis._spread import in_chunks
from srft.circuit._chain import vswr
from srft.circuit._ladder import Ladder, known_frequencies
from srft.circuit._netlist import Netlist, antenna_netlist, port_chain, port_ladders
from srft.circuit._termination import Termination
from srft.circuit.elements._junction import with_junctions
from srft.circuit.elements._vendor import without_negative_loss
from srft.request._antenna import AntennaSetting
from srft.request._bands import Band, StopBand
from srft.request._points import AntennaPoints, Points
from srft.request._terminations import check_coverage
from srft.scattering._frequency import Z0

_LEAST_COUPLING = 1e-15  # keeps the isolation finite


class BandFigures(NamedTuple):
    """The figures of one band of one feed in one state. The port and the state count from 1."""

    port: int
    state: int
    low: float
    high: float
    worst_gain_db: float
    average_gain_db: float
    worst_vswr: float


@dataclass(frozen=True)
class MatchedAntenna(Circuit):
    """An antenna with its ladders."""

    elements: Ladder  # the ports' ladders in a row, each followed by a `PortMark`
    setting: AntennaSetting

    @property
    def ends(self) -> AntennaSetting:
        return self.setting

    @property
    def chain(self) -> Ladder:
        return self.elements

    @property
    def points(self) -> AntennaPoints:
        return self.setting.points

    @property
    def ladders(self) -> dict[int, Ladder]:
        """The ladder of each feed and each tuner port, by the port's number from 1."""
        ladders = {}
        for port, (ladder, end) in enumerate(zip(port_ladders(self.elements), self.setting.ends, strict=True)):
            if isinstance(end, str):  # "feed" or "tune"; any other port has a fixed termination
                ladders[port + 1] = ladder
        return ladders

    def build_netlist(self, *, etched: bool) -> Netlist:
        return self.netlist_in(0, etched=etched)

    def netlist_in(self, state: int, *, etched: bool = True) -> Netlist:
        """Build the netlist with the switches and the antenna data of one state."""
        setting = self.setting
        file_count = len(setting.antennas)
        file = state % file_count  # one file may serve all the states
        netlist = antenna_netlist(self.elements, setting.antenna(state), setting.ends, file, file_count, etched)
        return netlist.in_mode(state)

    @property
    def netlists_by_state(self) -> list[tuple[Netlist, Points]]:
        return [
            (self.netlist_in(state), self.points[np.flatnonzero(self.points.state == state)])
            for state in range(self.setting.state_count)
        ]

    def with_changed_elements(self, change: Callable[[Ladder], Ladder]) -> "MatchedAntenna":
        return replace(self, elements=change(self.elements))

    @cached_property
    def unmatched(self) -> "MatchedAntenna":
        """The antenna without any ladders, and so with its tuner ports open."""
        empty_ladders = [() for _ in self.setting.ends]
        return MatchedAntenna(port_chain(empty_ladders), self.setting)

    def response(self, points: AntennaPoints, factors: Floats | None = None) -> PortsResponse:
        chain = with_junctions(self.elements)
        return PortsResponse(chain, sections_of(chain, points, factors), points)

    @cached_property
    def in_band(self) -> PortsResponse:
        """The response at the points in the passbands."""
        return self.response(self.points.passing)

    @cached_property
    def band_figures(self) -> tuple[BandFigures, ...]:
        points = self.points.passing
        gains_db = -self.in_band.loss_db - points.feed_loss_db
        vswrs = vswr(self.in_band.input_reflection)
        figures = []
        for index, average_gain_db in enumerate(self.band_average_gains_db):
            port, state, band = self.setting.demands[index]  # the passbands come first among the demands
            is_in_band = points.band == index
            worst_gain_db = float(gains_db[is_in_band].min())
            worst_vswr = float(vswrs[is_in_band].max())
            figures.append(
                BandFigures(port + 1, state + 1, band.low, band.high, worst_gain_db, average_gain_db, worst_vswr)
            )
        return tuple(figures)

    @property
    def worst_gain_db(self) -> float:
        return min(figures.worst_gain_db for figures in self.band_figures)

    @property
    def worst_vswr(self) -> float:
        return max(figures.worst_vswr for figures in self.band_figures)

    @cached_property
    def isolation_db(self) -> dict[tuple[int, int], float]:
        """The least isolation between each pair of feeds, over the bands of both, by their numbers from 1."""
        coupling = abs(self.in_band.leaving)  # [point, port], from the feed that is driven at that point
        driven_feed = self.points.passing.feed
        isolations_db = {}
        for first, second in combinations(self.setting.feeds, 2):
            both_ways = np.append(coupling[driven_feed == first, second], coupling[driven_feed == second, first])
            isolations_db[first + 1, second + 1] = float(-20 * np.log10(max(both_ways.max(), _LEAST_COUPLING)))
        return isolations_db

    def efficiency_db(self, frequency: Floats, port: int, state: int) -> Floats:
        """Compute the total efficiency of one feed in one state, at frequencies in Hz."""
        table_frequency = self.setting.efficiency(port, state).efficiency_grid
        if len(table_frequency):
            low, high = frequency.min(), frequency.max()
            check_coverage(table_frequency, "the radiation efficiency", low, high, "frequency range")
        points = self.setting.at(frequency, port, state)
        return -self.response(points).loss_db - points.feed_loss_db

    def gain_db(self, frequency: Floats) -> Floats:
        """Compute the lowest efficiency among the feeds and states that have a band at each frequency.

        Outside all the bands, it is the highest of all.
        """
        curves_db = {(port, state): self.efficiency_db(frequency, port, state) for port, state in self.setting.groups}
        lowest_db = np.full(len(frequency), np.inf)
        for port, state, band in self.setting.demands:
            if isinstance(band, Band):
                is_in_band = (band.low <= frequency) & (frequency <= band.high)
                lowest_db = np.where(is_in_band, np.minimum(lowest_db, curves_db[port, state]), lowest_db)
        highest_db = np.max(list(curves_db.values()), axis=0)
        return np.where(np.isinf(lowest_db), highest_db, lowest_db)

    def scattering(self, frequency: Floats, state: int) -> Complexes:
        """Compute the scattering matrix [frequency, feed, feed] between the feeds, referred to 50 ohm."""
        setting = replace(self.setting, source=Termination.constant(Z0), efficiencies=())
        columns = []
        for driven_feed in setting.feeds:
            response = self.response(setting.at(frequency, driven_feed, state))
            columns.append(response.leaving[:, setting.feeds])
        return np.stack(columns, axis=-1)

    @cached_property
    def rejections_db(self) -> tuple[float, ...]:
        """The least rejection in each stop band, for the feed and the state that it belongs to."""
        rejections = []
        for index, (port, state, band) in enumerate(self.setting.demands):
            if isinstance(band, StopBand):
                frequency = self.points.frequency[self.points.band == index]
                rejections.append(-highest(partial(self.efficiency_db, port=port, state=state), frequency))
        return tuple(rejections)

    @property
    def unmet_vswrs(self) -> list[tuple[Band, BandFigures]]:
        """Each band whose VSWR is over its ceiling, with its figures."""
        return [
            (band, figures)
            for band, figures in zip(self.setting.bands, self.band_figures, strict=True)
            if band.max_vswr and is_vswr_over(figures.worst_vswr, band.max_vswr)
        ]

    @property
    def unmet_isolations(self) -> dict[tuple[int, int], float]:
        """Those of `isolation_db` that are less than was asked for."""
        least_db = self.setting.min_isolation_db or 0
        return {ports: reached for ports, reached in self.isolation_db.items() if is_level_under(reached, least_db)}

    @property
    def meets_limits(self) -> bool:
        """Whether it meets every limit with no allowance for a tiny miss, which is what the search chooses by."""
        nominal = np.ones((1, len(self.netlist.parts)))
        meets_other_limits = self.passing_trials(nominal)
        if meets_other_limits is not None and not meets_other_limits.all():
            return False
        return self.meets_stop_bands

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_] | None:
        """Tell for each row of factors whether VSWR, stress and isolation keep their limits. None if there are none."""
        keeps_other_limits = super().passing_trials(factors)
        min_isolation_db = self.setting.min_isolation_db
        if min_isolation_db is None:
            return keeps_other_limits
        is_isolated: NDArray[np.bool_] = self._highest_couplings(factors) <= 10 ** (-min_isolation_db / 20)
        return is_isolated if keeps_other_limits is None else is_isolated & keeps_other_limits

    def _highest_couplings(self, factors: Floats) -> Floats:
        """Find the largest |S| from one feed to another in the bands, for each row of factors."""
        points = self.points.passing
        is_driven = points.feed[:, None] == np.arange(len(self.setting.ends))
        is_other_feed = points.is_feed & ~is_driven
        highest_by_chunk = []
        for chunk in in_chunks(factors, len(points)):
            couplings = abs(self.response(points, chunk).leaving) * is_other_feed
            highest_by_chunk.append(np.broadcast_to(couplings.max(axis=(-2, -1)), len(chunk)))
        return np.concatenate(highest_by_chunk)

    @property
    def gain_from_negative_loss_db(self) -> float:
        """What the worst gain owes to measurement noise that makes a vendor's part look active."""
        passive = self.with_each_part(without_negative_loss)
        return 0.0 if passive.elements == self.elements else self.worst_gain_db - passive.worst_gain_db

    def sweep(self, state: int) -> Floats:
        """Return the frequencies of one state's antenna data, as far as all the other data reach."""
        return self.setting.sweep(state, known_frequencies(self.elements))

    @property
    def surroundings(self) -> Floats:
        """Frequencies across the bands and somewhat beyond them, for plots."""
        return self.setting.surroundings(known_frequencies(self.elements))
