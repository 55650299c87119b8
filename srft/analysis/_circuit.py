"""What the figures of every kind of circuit have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.analysis._allowance import is_stress_over
from srft.analysis._peaks import rejections_db
from srft.analysis._power import Stress, stresses
from srft.analysis._response import PowerFlow
from srft.analysis._spread import Spread, in_chunks, with_usual_board
from srft.circuit._chain import vswr
from srft.circuit._ladder import mode_count
from srft.circuit._layout import Layout, layout_of
from srft.circuit._netlist import Chain, Netlist
from srft.circuit.elements._element import Part, parts_in
from srft.request._bands import Band, StopBand
from srft.request._points import Points, averaging_shares
from srft.request._setting import Drive
from srft.request.options._tolerance import Tolerance


class Ends(Protocol):
    """What a circuit works between."""

    @property
    def bands(self) -> tuple[Band, ...]: ...

    @property
    def stop_bands(self) -> tuple[StopBand, ...]: ...

    @property
    def drive(self) -> Drive | None: ...

    @property
    def drive_per_half(self) -> Drive | None: ...

    @property
    def files(self) -> tuple[Path, ...]: ...

    @property
    def has_efficiency(self) -> bool: ...


@dataclass(frozen=True, kw_only=True)
class Circuit(ABC):
    tolerance: Tolerance | None = None
    package: str | None = None  # whose typical parts it is made of

    @property
    @abstractmethod
    def ends(self) -> Ends: ...

    @abstractmethod
    def lowered(self, *, etched: bool) -> Netlist:
        """`etched` adds the junctions between its strips, which a simulation needs and a schematic does not."""

    @cached_property
    def netlist(self) -> Netlist:
        return self.lowered(etched=False)

    @cached_property
    def layout(self) -> Layout | None:
        return layout_of(self.netlist)

    @property
    @abstractmethod
    def chain(self) -> Chain:
        """The netlist as a cascade from source to load, for which the chain formulas are the fast way."""

    @property
    @abstractmethod
    def points(self) -> Points:
        """In the bands and the stop bands."""

    @property
    @abstractmethod
    def worst_gain_db(self) -> float: ...

    @abstractmethod
    def gain_db(self, frequency: Floats) -> Floats: ...

    @abstractmethod
    def with_each_part(self, change: Callable[[Part], Part]) -> "Circuit": ...

    @abstractmethod
    def with_pads_times(self, factor: float) -> Self: ...

    @property
    def modes(self) -> int:
        return mode_count(self.chain)

    @abstractmethod
    def response(self, points: Any, factors: Floats | None = None) -> PowerFlow: ...

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_] | None:
        """Whether each trial meets the goals other than the gain and the stop bands; None if there are none."""
        return self.within_limits(self.response, factors)

    def within_limits(
        self, respond: Callable[[Points, Floats], PowerFlow], factors: Floats
    ) -> NDArray[np.bool_] | None:
        drive, points = self.ends.drive_per_half or Drive(1.0), self.points.passing
        if not (drive.max_voltage or drive.max_current or np.isfinite(points.max_vswr).any()):
            return None
        passed = []
        for rows in in_chunks(factors, len(points)):
            response = respond(points, rows)
            holds = np.broadcast_to(
                (vswr(response.input_reflection) <= points.max_vswr) | np.isinf(points.max_vswr),
                (len(rows), len(points)),
            )
            for most, crest, level_db in zip(drive[1:], (2, 1), response.stress_db, strict=True):
                holds = holds & (crest * drive.power * 10 ** (level_db / 10) <= (most or np.inf) ** 2)
            passed.append(holds.all(axis=1))
        return np.concatenate(passed)

    @cached_property
    def band_average_gains_db(self) -> tuple[float, ...]:
        """The mean of the gain as a power ratio over each band. Of several states, the lowest."""
        points, lowest = self.points.passing, np.full(len(self.ends.bands), np.inf)
        gains, runs = 10 ** (-(self.response(points).loss_db + points.feed_loss_db) / 10), points.runs
        for own in (runs == run for run in np.unique(runs)):
            band = points.band[own][0]
            lowest[band] = min(lowest[band], 10 * np.log10(averaging_shares(points.frequency[own]) @ gains[own]))
        return tuple(lowest.tolist())

    @property
    def average_gain_db(self) -> float:
        return min(self.band_average_gains_db)

    @property
    def states(self) -> Sequence["Circuit"]:
        """The same parts on each state of the load alone."""
        return (self,)

    @property
    def each_state(self) -> list[tuple[Netlist, Points]]:
        each = product(self.states, range(self.modes))
        return [
            (own.lowered(etched=True).in_mode(mode), own.points[np.flatnonzero(own.points.mode == mode)])
            for own, mode in each
        ]

    @cached_property
    def stress(self) -> dict[str, Stress] | None:
        return stresses(self.each_state, self.ends.drive.power) if self.ends.drive else None

    @property
    def dc_dissipations(self) -> dict[str, float]:
        """The watts that a bias current leaves in the parts that it passes, by name."""
        return {}

    @property
    def highest_stresses(self) -> list[tuple[str, float, float, str]]:
        """For each limit on stress: the part that gets the most, what it gets, the limit, and the unit."""
        drive, highest = self.ends.drive, []
        fitted = [branch.name for branch in self.netlist.branches if parts_in(branch.element)]
        for k, (most, unit) in enumerate(zip(drive[1:] if drive else (), "VA", strict=False)):
            if most and fitted and self.stress:
                reached, name = max((self.stress[name][k], name) for name in fitted)
                highest.append((name, reached, most, unit))
        return highest

    @property
    def overstressed(self) -> list[tuple[str, float, float, str]]:
        """Those of `highest_stresses` that break their limit."""
        return [
            (name, reached, most, unit)
            for name, reached, most, unit in self.highest_stresses
            if is_stress_over(reached, most)
        ]

    @cached_property
    def rejections_db(self) -> tuple[float, ...]:
        return rejections_db(self.points, self.gain_db)

    @cached_property
    def spread(self) -> Spread | None:
        return Spread(self.tolerance, self) if self.tolerance else None

    @cached_property
    def spread_on_usual_board(self) -> Spread | None:
        """With a usual board's limits added. None unless it has strips, and a tolerance that lacks such limits."""
        if self.tolerance is None or self.layout is None:
            return None
        tolerance = with_usual_board(self.tolerance)
        return None if tolerance == self.tolerance else replace(self, tolerance=tolerance).spread
