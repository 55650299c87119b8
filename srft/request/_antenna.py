"""What the networks of an antenna with several ports or states have to work between."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit._n_port import NPort
from srft.circuit._termination import Termination
from srft.request._bands import Band, StopBand
from srft.request._points import AntennaPoints, BandGoal, around, band_grid, steps_for, sweep_over
from srft.request._setting import Drive, passive
from srft.request._terminations import check_coverage

PortEnd = Literal["feed", "tune"] | Termination
"""What is at a port: a radio behind a ladder, a ladder alone that tunes the antenna, or a fixed termination."""

_PLOT_POINTS = 401


class Demand(NamedTuple):
    """A band or a stop band of one feed in one state. Ports and states count from 0."""

    port: int
    state: int
    band: Band | StopBand


@dataclass(frozen=True)
class AntennaSetting:
    """An antenna's data, what is at each of its ports, and the bands that each feed has to serve.

    A feed is a port that a radio drives. A state is one position of the switches, and has its own bands.
    """

    antennas: tuple[NPort, ...]  # one for all the states, or one for each
    ends: tuple[PortEnd, ...]  # one for each port
    demands: tuple[Demand, ...]  # those with passbands come first
    source: Termination  # the radio, which is the same at every feed
    efficiencies: tuple[tuple[Termination, ...], ...] = ()  # [state][port]; only their efficiency tables are used
    min_isolation_db: float | None = None
    drive: Drive | None = None
    files: tuple[Path, ...] = field(default=(), compare=False)  # the inputs, which no output may overwrite

    @property
    def feeds(self) -> list[int]:
        """The ports that are feeds, counted from 0."""
        return [port for port, end in enumerate(self.ends) if end == "feed"]

    @property
    def state_count(self) -> int:
        return 1 + max(demand.state for demand in self.demands)

    @property
    def bands(self) -> tuple[Band, ...]:
        return tuple(demand.band for demand in self.demands if isinstance(demand.band, Band))

    @property
    def stop_bands(self) -> tuple[StopBand, ...]:
        return tuple(demand.band for demand in self.demands if isinstance(demand.band, StopBand))

    @property
    def groups(self) -> list[tuple[int, int]]:
        """The pairs of port and state that have a passband, each once."""
        return list(dict.fromkeys((port, state) for port, state, band in self.demands if isinstance(band, Band)))

    @property
    def drive_per_half(self) -> Drive | None:
        """The whole drive. Only a symmetric network has halves, and an antenna's never is one."""
        return self.drive

    @property
    def has_efficiency(self) -> bool:
        """Whether a radiation efficiency was given for any feed."""
        return any(holder.efficiency.size for holders in self.efficiencies for holder in holders)

    def antenna(self, state: int) -> NPort:
        """Return the antenna's data in a state."""
        return self.antennas[state % len(self.antennas)]

    def efficiency(self, port: int, state: int) -> Termination:
        """Return the holder of a feed's radiation efficiency. One without a table stands for 100 %."""
        return self.efficiencies[state][port] if self.efficiencies else Termination.constant(1.0)

    def grids(self, state: int) -> list[Floats]:
        """List the frequencies of the antenna's data, of the source's and of each termination's; none if constant."""
        return [self.antenna(state).frequency, self.source.frequency, *self._termination_grids]

    @property
    def _termination_grids(self) -> list[Floats]:
        return [end.frequency for end in self.ends if isinstance(end, Termination)]

    @cached_property
    def points(self) -> AntennaPoints:
        """The points at which the networks are judged, demand after demand."""
        first, *others = (self._points_of_demand(index) for index in range(len(self.demands)))
        return sum(others, first)

    def _points_of_demand(self, index: int) -> AntennaPoints:
        port, state, band = self.demands[index]
        data = [*self.grids(state), self.efficiency(port, state).efficiency_grid]
        points = self.at(band_grid(band, data, steps_for(band)), port, state)
        goal = BandGoal.of(band)
        return replace(
            points,
            band=np.full(len(points), index),
            weight=np.full(len(points), goal.weight),
            offset_db=np.full(len(points), goal.offset_db),
            max_vswr=np.full(len(points), goal.max_vswr),
        )

    def at(self, frequency: Floats, port: int, state: int) -> AntennaPoints:
        """Make points for one feed in one state, at any frequencies within the data. Nothing is asked at them."""
        self._check_covers(frequency, state)
        count = len(frequency)
        s = self.antenna(state).at(frequency)
        source = passive(self.source.at(frequency))
        return AntennaPoints(
            frequency=frequency,
            source=source,
            load=passive(s[:, port, port]),
            band=np.zeros(count, np.int64),
            weight=np.zeros(count),
            offset_db=np.zeros(count),
            state=np.full(count, state, np.int64),
            feed_loss_db=-10 * np.log10(self.efficiency(port, state).efficiency_at(frequency)),
            max_vswr=np.full(count, np.inf),
            mode=np.full(count, state, np.int64),  # the switches follow the state
            targets=np.zeros((count, 2), np.complex128),
            feed=np.full(count, port, np.int64),
            scattering=s,
            ends=self._end_reflections(frequency, source),
            is_feed=np.tile([end == "feed" for end in self.ends], (count, 1)),
        )

    def _end_reflections(self, frequency: Floats, source: Complexes) -> Complexes:
        """Return the reflection behind the ladder at each port, indexed [point, port]."""
        reflections = np.empty((len(frequency), len(self.ends)), np.complex128)
        for port, end in enumerate(self.ends):
            if isinstance(end, Termination):
                reflections[:, port] = end.at(frequency)
            elif end == "feed":
                reflections[:, port] = source
            else:
                reflections[:, port] = 1  # a tuning ladder ends open
        return reflections

    def _check_covers(self, frequency: Floats, state: int) -> None:
        """Refuse frequencies outside any of the data."""
        antenna = self.antenna(state)
        named_grids = [(f"the antenna {antenna.name}", antenna.frequency), ("the source", self.source.frequency)]
        named_grids += [("a termination", grid) for grid in self._termination_grids]
        for name, grid in named_grids:
            if len(grid):
                check_coverage(grid, name, frequency.min(), frequency.max(), "frequency range")

    def sweep(self, state: int, more: Sequence[Floats]) -> Floats:
        """Choose the frequencies of a table of results: the antenna's, as far as the other data and `more` reach."""
        bands = [demand.band for demand in self.demands if demand.state == state]
        return sweep_over([*self.grids(state), *more], bands)

    def surroundings(self, more: Sequence[Floats]) -> Floats:
        """Choose the frequencies of a plot: the bands and some way around them, as far as the data and `more` reach."""
        data_grids = [grid for state in range(self.state_count) for grid in self.grids(state)]
        efficiency_grids = [holder.efficiency_grid for holders in self.efficiencies for holder in holders]
        return around([*data_grids, *efficiency_grids, *more], self.points.frequency, _PLOT_POINTS)
