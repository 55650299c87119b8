"""Devices between their networks, and every figure that follows from the parts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import skrf
from numpy.typing import NDArray

from srft._arrays import Floats
from srft._errors import InputError, warn
from srft.analysis._allowance import is_level_over, is_level_under, is_mu_under, is_vswr_over
from srft.analysis._circuit import Circuit
from srft.analysis._dc import dc_path
from srft.analysis._response import Response
from srft.analysis._spread import in_chunks
from srft.analysis._stability import Stability, StabilityAnalysis
from srft.circuit._chain import vswr
from srft.circuit._device import EmbeddedDevice, block_of
from srft.circuit._ladder import Ladder, known_frequencies, with_each_part, with_pads_times
from srft.circuit._netlist import Netlist, amplifier_netlist, devices_and_networks
from srft.circuit._two_port import Block, noisy_network
from srft.circuit._units import span_text
from srft.circuit.elements._element import Part
from srft.circuit.elements._vendor import extended
from srft.request._points import Points, sweep_over
from srft.request._setting import Setting
from srft.request._specification import Specification
from srft.request._stages import Stages
from srft.request._terminations import check_coverage
from srft.request.options._tolerance import TYPICAL_TOLERANCE


@dataclass(frozen=True)
class Goal:
    """One thing asked of an amplifier. `name` is the keyword that asked for it, and tells the unit."""

    name: str
    limit: float
    reached: float
    shortfall: float
    """How far beyond the limit the worst case lies; 0 if the goal is met, as it is within 0.005 dB."""

    @property
    def met(self) -> bool:
        return self.shortfall == 0


def _judged(name: str, limit: float, reached: float, is_missed: Callable[[float, float], bool]) -> Goal:
    return Goal(name, limit, reached, abs(reached - limit) if is_missed(reached, limit) else 0.0)


class Supply(NamedTuple):
    node: str
    terminal: str  # like "the output of Q1"
    resistance: float  # of the resistors between the two
    current: float | None


@dataclass(frozen=True)
class AmplifierCircuit(Circuit):
    """With feeds, each figure is the worse of two: with the supplies open, and with them shorted."""

    elements: Ladder  # its devices among them
    stages: Stages
    specification: Specification

    @property
    def ends(self) -> Setting:
        return self.stages.ends

    def lowered(self, *, etched: bool) -> Netlist:
        return amplifier_netlist(self.elements, etched)

    @property
    def chain(self) -> Ladder:
        return self.elements

    @property
    def ladders(self) -> tuple[Ladder, ...]:
        return devices_and_networks(self.elements)[1]

    @property
    def devices(self) -> tuple[EmbeddedDevice, ...]:
        return devices_and_networks(self.elements)[0]

    @cached_property
    def points(self) -> Points:
        return self.stages.points_in_bands.in_modes(self.modes)

    def response(self, points: Points, factors: Floats | None = None) -> Response:
        return Response.of(self.elements, points, factors)

    def with_each_part(self, change: Callable[[Part], Part]) -> "AmplifierCircuit":
        return replace(self, elements=with_each_part(self.elements, change))

    def with_pads_times(self, factor: float) -> "AmplifierCircuit":
        return replace(self, elements=with_pads_times(self.elements, factor))

    @cached_property
    def stability_analysis(self) -> StabilityAnalysis:
        """With the vendors' parts extended over all the devices' frequencies."""
        chain = with_each_part(self.elements, partial(extended, low=self.stages.reach.low, high=self.stages.reach.high))
        return StabilityAnalysis(chain, self.stages, self.tolerance or TYPICAL_TOLERANCE)

    @cached_property
    def in_band(self) -> Response:
        return self.response(self.points.passing)

    @property
    def worst_gain_db(self) -> float:
        return float(-self.in_band.loss_db.max())

    @property
    def band_gains_db(self) -> tuple[float, ...]:
        band = self.points.passing.band
        return tuple(float(-self.in_band.loss_db[band == k].max()) for k in range(len(self.ends.bands)))

    @property
    def highest_gain_db(self) -> float:
        return float(-self.in_band.loss_db.min())

    @property
    def worst_nf_db(self) -> float | None:
        return float(self.in_band.noise_figure_db.max()) if self.stages.knows_noise else None

    @property
    def worst_vswrs(self) -> dict[str, float]:
        reflections = {"input": self.in_band.input_reflection, "output": self.in_band.output_reflection}
        return {side: float(vswr(reflection).max()) for side, reflection in reflections.items()}

    def gain_db(self, frequency: Floats) -> Floats:
        return -self.worst_at(frequency, lambda response: response.loss_db)

    def nf_db(self, frequency: Floats) -> Floats:
        for device in self.stages.devices:
            if not len(device.noise_frequency):
                raise InputError(f"The device {device.name} has no noise data. Use a file with noise parameters.")
            check_coverage(
                device.noise_frequency,
                f"the noise of {device.name}",
                frequency.min(),
                frequency.max(),
                "frequency range",
            )
        return self.worst_at(frequency, lambda response: response.noise_figure_db)

    def worst_at(self, frequency: Floats, figure: Callable[[Response], Floats]) -> Floats:
        self._check_covers(frequency)
        values = figure(self.response(self.ends.at(frequency).in_modes(self.modes)))
        return np.asarray(values.reshape(self.modes, -1).max(axis=0))

    def whole(self, frequency: Floats) -> Block:
        self._check_covers(frequency)
        return block_of(self.elements, frequency)

    @cached_property
    def goals(self) -> tuple[Goal, ...]:
        goals = []
        for name, reached in self._reached(self.in_band).items():
            is_over = is_vswr_over if name.endswith("vswr") else is_level_over
            goals.append(_judged(name, getattr(self.specification, name), float(reached), is_over))
        if (least := self.specification.min_mu) is not None:
            mus = {"min_mu": (least, self.stability.mu)}
            if len(self.stages.devices) > 1:
                mus["stage_mu"] = min(least, 1.0), min(self.stage_mus)
            goals += [_judged(name, limit, reached, is_mu_under) for name, (limit, reached) in mus.items()]
        for stop, rejection in zip(self.ends.stop_bands, self.rejections_db, strict=True):
            goals.append(_judged(f"stop_band {stop}", stop.rejection_db, rejection, is_level_under))
        return tuple(goals)

    @property
    def meets_goals(self) -> bool:
        return self.is_stable and not self.overstressed and all(goal.met for goal in self.goals)

    @property
    def reaches_its_mu(self) -> bool:
        return all(goal.met for goal in self.goals if goal.name.endswith("_mu"))

    @property
    def device_stability(self) -> tuple[Stability, ...]:
        return self.stability_analysis.of_devices

    @property
    def stability(self) -> Stability:
        return self.stability_analysis.of_whole

    @property
    def stage_mus(self) -> tuple[float, ...]:
        return self.stability_analysis.stage_mus

    @property
    def is_stable(self) -> bool:
        return self.stability_analysis.is_stable

    @property
    def corner_reflections(self) -> tuple[float, ...]:
        return self.stability_analysis.corner_reflections

    @property
    def corner_mu(self) -> float:
        return self.stability_analysis.corner_mu

    @property
    def is_stable_at_corners(self) -> bool:
        return self.stability_analysis.is_stable_at_corners

    @property
    def supplies(self) -> list[Supply]:
        return [supply for supply, _ in self._supplies_with_resistors]

    @property
    def dc_dissipations(self) -> dict[str, float]:
        return {
            name: supply.current**2 * self.netlist.parts[name].value
            for supply, resistors in self._supplies_with_resistors
            if supply.current
            for name in resistors
        }

    @cached_property
    def _supplies_with_resistors(self) -> list[tuple[Supply, tuple[str, ...]]]:
        found, currents = [], self.specification.bias_currents
        for k, (before, after) in enumerate(pairwise(self.netlist.networks)):
            ends = ("input", before, before.pins[::-1], None), ("output", after, after.pins, currents and currents[k])
            for port, network, pins, current in ends:
                if (path := dc_path(network.branches, *pins)).supply:
                    ohms = sum(self.netlist.parts[name].value for name in path.resistors)
                    supply = Supply(path.supply, f"the {port} of Q{k + 1}", ohms, current or None)
                    found.append((supply, tuple(path.resistors)))
        return found

    @property
    def dc_drops(self) -> tuple[float, ...] | None:
        return tuple(own.resistance * own.current for own in self.supplies if own.current) or None

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_]:
        passed = []
        for rows in in_chunks(factors, self.modes * len(self.stages.everywhere) // 8):
            reached = self._reached(self.response(self.points.passing, rows))
            are_met = (value <= getattr(self.specification, name) for name, value in reached.items())
            passed.append(
                reduce(np.logical_and, are_met, self.stability_analysis.holds(rows, self.specification.min_mu))
            )
        unstressed = super().passing_trials(factors)
        return np.asarray(np.concatenate(passed) & (True if unstressed is None else unstressed))

    def network_on(self, frequency: Floats) -> skrf.Network:
        """The noise is on the same frequencies; or, if it lies between them, on the devices' own."""
        whole, noisy = self.whole(frequency), self._where_noise_is_known(frequency)
        if not len(noisy):
            noisy = self._noise_frequencies(frequency)
        if not len(noisy) and len(known := self._noise_frequencies(self.sweep)):
            warn(
                f"No noise data are written: they cover {span_text(known[0], known[-1])}, and the frequencies asked "
                f"for are {span_text(frequency[0], frequency[-1])}. Widen these to have them."
            )
        noise = self.whole(noisy).noise if len(noisy) else None
        return noisy_network(frequency, whole, noisy, noise, "amplifier")

    def _where_noise_is_known(self, frequency: Floats) -> Floats:
        """DC is left out, where a series capacitor or a shunt inductor leaves no noise figure."""
        return frequency[[f > 0 and all(d.knows_noise(f, f) for d in self.stages.devices) for f in frequency.tolist()]]

    def _noise_frequencies(self, within: Floats) -> Floats:
        """The devices' own, as far as all have noise data and these frequencies reach."""
        own = np.unique(np.concatenate([device.noise_frequency for device in self.stages.devices]))
        return self._where_noise_is_known(own[(own >= within[0]) & (own <= within[-1])])

    @cached_property
    def sweep(self) -> Floats:
        sweep = sweep_over([self.stages.sweep, *known_frequencies(self.elements)], self.ends.bands)
        more = [f for f in self._noise_frequencies(sweep) if abs(sweep - f).min() > 1e-9 * f]
        return np.union1d(sweep, more)

    def _reached(self, in_band: Response) -> dict[str, Floats]:
        """The worst value in the bands of each figure that has a ceiling, by the ceiling's name."""
        asked, curves = self.specification, {}
        if (target := asked.target(self.modes)) is not None:
            curves["ripple_db"] = np.abs(in_band.loss_db + target)
        if asked.max_nf_db is not None:
            curves["max_nf_db"] = in_band.noise_figure_db
        if asked.max_input_vswr is not None:
            curves["max_input_vswr"] = vswr(in_band.input_reflection)
        if asked.max_output_vswr is not None:
            curves["max_output_vswr"] = vswr(in_band.output_reflection)
        return {name: curve.max(axis=-1) for name, curve in curves.items()}

    def _check_covers(self, frequency: Floats) -> None:
        for device in self.stages.devices:
            check_coverage(
                device.frequency, f"the device {device.name}", frequency.min(), frequency.max(), "frequency range"
            )
