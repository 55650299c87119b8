"""What every kind of circuit has in common: a match, an amplifier, and an antenna with several ports.

A trial is one variant of a circuit, given by a row of `factors` that scale the values of the netlist's parts.
A mode is one state of the circuit itself: its supplies open or shorted, or its switches in one position.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.analysis._allowance import is_level_under, is_stress_over
from srft.analysis._peaks import rejections_db
from srft.analysis._power import Stress, stresses
from srft.analysis._response import PowerFlow
from srft.analysis._spread import Spread, in_chunks, with_usual_board
from srft.circuit._chain import vswr
from srft.circuit._ladder import Ladder, mode_count, with_each_part
from srft.circuit._layout import Layout, layout_of
from srft.circuit._netlist import Chain, Netlist
from srft.circuit.elements._element import Part, parts_in
from srft.circuit.parts._packages import Package
from srft.request._bands import Band, StopBand
from srft.request._points import Points, averaging_shares
from srft.request._request import Request
from srft.request._setting import Drive
from srft.request.options._tolerance import Tolerance


class Ends(Protocol):
    """What a circuit works between, and what is asked of it there."""

    @property
    def bands(self) -> tuple[Band, ...]: ...

    @property
    def stop_bands(self) -> tuple[StopBand, ...]: ...

    @property
    def drive(self) -> Drive | None:
        """The available power, with the limits on the parts' voltage and current."""

    @property
    def drive_per_half(self) -> Drive | None:
        """The drive that each half of a differential network gets. Any other network gets the whole."""

    @property
    def files(self) -> tuple[Path, ...]:
        """The files that the data came from."""

    @property
    def has_efficiency(self) -> bool:
        """Whether the gain includes an antenna's radiation efficiency."""


class HighestStress(NamedTuple):
    """The part that gets the most voltage, or the most current, with the limit on that."""

    name: str
    reached: float
    limit: float
    unit: str


@dataclass(frozen=True, kw_only=True)
class Circuit(ABC):
    """Parts between their terminations, with the figures that follow from them."""

    tolerance: Tolerance | None = None
    package: Package | None = None  # whose typical parts it is made of
    request: Request | None = field(default=None, compare=False, repr=False)  # of a result; it describes the board

    @property
    @abstractmethod
    def ends(self) -> Ends: ...

    @property
    @abstractmethod
    def chain(self) -> Chain:
        """The elements as a cascade from source to load, for which the chain formulas are the fast way."""

    @property
    @abstractmethod
    def points(self) -> Points:
        """The frequencies at which the circuit is judged, in the bands and the stop bands."""

    @property
    @abstractmethod
    def worst_gain_db(self) -> float: ...

    @abstractmethod
    def build_netlist(self, *, etched: bool) -> Netlist:
        """Build the netlist. `etched` adds the junctions of strips, which a simulation needs but no schematic."""

    @abstractmethod
    def response(self, points: Any, factors: Floats | None = None) -> PowerFlow:
        """Evaluate the circuit at points of the same class as its own: as it is, or for each trial."""

    @abstractmethod
    def gain_db(self, frequency: Floats) -> Floats:
        """Compute the gain at frequencies in Hz."""

    @abstractmethod
    def with_changed_elements(self, change: Callable[[Ladder], Ladder]) -> Self:
        """Return a copy whose elements, those of all its networks in one row, are replaced by `change` of that row."""

    def with_each_part(self, change: Callable[[Part], Part]) -> Self:
        """Return a copy in which every part is replaced by `change(part)`."""
        return self.with_changed_elements(lambda elements: with_each_part(elements, change))

    @cached_property
    def netlist(self) -> Netlist:
        return self.build_netlist(etched=False)

    @property
    def whole_netlist(self) -> Netlist:
        """The netlist with any launch. `netlist` starts at the first pad, and `points` see the source from there."""
        return self.netlist

    @cached_property
    def layout(self) -> Layout | None:
        return layout_of(self.netlist)

    @property
    def modes(self) -> int:
        """The number of modes."""
        return mode_count(self.chain)

    @property
    def states(self) -> Sequence["Circuit"]:
        """The same parts on each state of the load alone."""
        return (self,)

    @property
    def netlists_by_state(self) -> list[tuple[Netlist, Points]]:
        """The netlist to simulate and its points, for each state of the load in each mode."""
        cases = []
        for state in self.states:
            for mode in range(self.modes):
                netlist = state.build_netlist(etched=True).in_mode(mode)
                cases.append((netlist, state.points[np.flatnonzero(state.points.mode == mode)]))
        return cases

    @cached_property
    def band_average_gains_db(self) -> tuple[float, ...]:
        """The mean of the gain as a power ratio over each band. Of several states or modes, the lowest."""
        points = self.points.passing
        gains = 10 ** (-(self.response(points).loss_db + points.feed_loss_db) / 10)
        runs = points.runs  # a run is one band in one state and one mode
        lowest_db = np.full(len(self.ends.bands), np.inf)
        for run in np.unique(runs):
            is_in_run = runs == run
            band = points.band[is_in_run][0]
            mean_gain = averaging_shares(points.frequency[is_in_run]) @ gains[is_in_run]
            lowest_db[band] = min(lowest_db[band], 10 * np.log10(mean_gain))
        return tuple(lowest_db.tolist())

    @property
    def average_gain_db(self) -> float:
        """The lowest of the bands' average gains."""
        return min(self.band_average_gains_db)

    @cached_property
    def rejections_db(self) -> tuple[float, ...]:
        """The least rejection in each stop band."""
        return rejections_db(self.points, self.gain_db)

    @property
    def unmet_stop_bands(self) -> list[tuple[StopBand, float]]:
        """Each stop band whose rejection is too low, with that rejection in dB."""
        rejections = zip(self.ends.stop_bands, self.rejections_db, strict=True)
        return [(band, reached_db) for band, reached_db in rejections if is_level_under(reached_db, band.rejection_db)]

    @property
    def meets_stop_bands(self) -> bool:
        """Whether every stop band has its rejection, with no allowance for a tiny miss."""
        rejections = zip(self.ends.stop_bands, self.rejections_db, strict=True)
        return all(reached_db >= band.rejection_db for band, reached_db in rejections)

    @cached_property
    def stress(self) -> dict[str, Stress] | None:
        """The most that each part gets in the bands, by name; None if no power was given."""
        return stresses(self.netlists_by_state, self.ends.drive.power) if self.ends.drive else None

    @property
    def dc_dissipations(self) -> dict[str, float]:
        """The watts that a bias current leaves in the parts that it passes, by name."""
        return {}

    @property
    def highest_stresses(self) -> list[HighestStress]:
        """The part that gets the most, for each limit that is set on voltage or current."""
        drive = self.ends.drive
        part_names = [branch.name for branch in self.netlist.branches if parts_in(branch.element)]
        if not (drive and (drive.max_voltage or drive.max_current) and part_names and self.stress):
            return []

        highest = []
        if drive.max_voltage:
            volts, name = max((self.stress[name].peak_voltage, name) for name in part_names)
            highest.append(HighestStress(name, volts, drive.max_voltage, "V"))
        if drive.max_current:
            amperes, name = max((self.stress[name].rms_current, name) for name in part_names)
            highest.append(HighestStress(name, amperes, drive.max_current, "A"))
        return highest

    @property
    def overstressed(self) -> list[HighestStress]:
        """Those of `highest_stresses` that break their limit."""
        return [stress for stress in self.highest_stresses if is_stress_over(stress.reached, stress.limit)]

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_] | None:
        """Tell whether each trial meets the goals other than gain and stop bands. Return None if there are none."""
        return self.trials_within_vswr_and_stress(self.response, factors)

    def trials_within_vswr_and_stress(
        self, response_of: Callable[[Points, Floats], PowerFlow], factors: Floats
    ) -> NDArray[np.bool_] | None:
        """Tell whether each trial keeps the limits on VSWR, voltage and current. Return None if there are none."""
        drive = self.ends.drive_per_half or Drive(power=1.0)
        points = self.points.passing
        if not (drive.max_voltage or drive.max_current or np.isfinite(points.max_vswr).any()):
            return None

        passed = []
        for chunk in in_chunks(factors, len(points)):
            response = response_of(points, chunk)
            voltage_db, current_db = response.stress_db
            peak_voltage_squared = 2 * drive.power * 10 ** (voltage_db / 10)
            rms_current_squared = drive.power * 10 ** (current_db / 10)

            keeps_vswr = (vswr(response.input_reflection) <= points.max_vswr) | np.isinf(points.max_vswr)
            keeps_voltage = peak_voltage_squared <= (drive.max_voltage or np.inf) ** 2
            keeps_current = rms_current_squared <= (drive.max_current or np.inf) ** 2
            keeps_all = np.broadcast_to(keeps_vswr & keeps_voltage & keeps_current, (len(chunk), len(points)))
            passed.append(keeps_all.all(axis=1))
        return np.concatenate(passed)

    @cached_property
    def spread(self) -> Spread | None:
        """What the parts' tolerance does to the gain; None if there is no tolerance."""
        return Spread(self.tolerance, self) if self.tolerance else None

    @cached_property
    def spread_on_usual_board(self) -> Spread | None:
        """The spread with the usual limits on etching and permittivity added to the tolerance.

        It is None unless the circuit has strips, and a tolerance that lacks such limits.
        """
        if self.tolerance is None or self.layout is None:
            return None
        tolerance = with_usual_board(self.tolerance)
        return None if tolerance == self.tolerance else replace(self, tolerance=tolerance).spread
