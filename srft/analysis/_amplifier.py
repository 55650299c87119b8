"""An amplifier's devices between their networks, and every figure that follows from the parts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import skrf
from numpy.typing import NDArray

from srft._arrays import Floats
from srft._errors import InputError, warn
from srft.analysis._allowance import is_level_over, is_level_under, is_mu_under, is_vswr_over
from srft.analysis._circuit import Circuit
from srft.analysis._dc import DcPath, dc_path
from srft.analysis._response import Response
from srft.analysis._spread import in_chunks
from srft.analysis._stability import Stability, StabilityAnalysis
from srft.circuit._chain import vswr
from srft.circuit._device import EmbeddedDevice, block_of
from srft.circuit._ladder import Ladder, known_frequencies, with_each_part
from srft.circuit._netlist import Netlist, amplifier_chain, amplifier_netlist, devices_and_networks
from srft.circuit._two_port import Block, noisy_network
from srft.circuit._units import span_text
from srft.circuit.elements._vendor import extended
from srft.request._points import Points, sweep_over
from srft.request._setting import Setting
from srft.request._specification import Specification
from srft.request._stages import Stages
from srft.request._terminations import check_coverage
from srft.request.options._tolerance import TYPICAL_TOLERANCE

_SAME_FREQUENCY = 1e-9  # the share by which two frequencies may differ through rounding


@dataclass(frozen=True)
class Goal:
    """One thing that was asked of an amplifier, and what the amplifier reaches.

    Attributes
    ----------
    name : str
        The keyword that asked for it, which also tells the unit.
    limit : float
        What was asked for.
    reached : float
        The worst case.
    shortfall : float
        How far beyond the limit the worst case lies. It is 0 if the goal is met, as a level is within 0.005 dB.

    Examples
    --------
    >>> Goal("max_nf_db", limit=1.5, reached=1.75, shortfall=0.25).met
    False
    """

    name: str
    limit: float
    reached: float
    shortfall: float

    @property
    def met(self) -> bool:
        """Whether the amplifier meets this goal."""
        return self.shortfall == 0


class Supply(NamedTuple):
    """A DC supply, and the way from it to the device that it biases."""

    node: str
    terminal: str  # like "the output of Q1"
    resistance: float  # of the resistors between the two
    current: float | None  # if one was given


@dataclass(frozen=True)
class AmplifierCircuit(Circuit):
    """An amplifier. With bias feeds it has two modes, its supplies open and shorted, and each figure is the worse."""

    elements: Ladder  # from source to load, with the devices among them
    stages: Stages
    specification: Specification

    @property
    def ends(self) -> Setting:
        return self.stages.ends

    @property
    def chain(self) -> Ladder:
        return self.elements

    @property
    def ladders(self) -> tuple[Ladder, ...]:
        """The input network, the interstage networks and the output network."""
        return devices_and_networks(self.elements)[1]

    @property
    def devices(self) -> tuple[EmbeddedDevice, ...]:
        return devices_and_networks(self.elements)[0]

    @cached_property
    def points(self) -> Points:
        return self.stages.points_in_bands.in_modes(self.modes)

    def build_netlist(self, *, etched: bool) -> Netlist:
        return amplifier_netlist(self.elements, etched)

    def response(self, points: Points, factors: Floats | None = None) -> Response:
        return Response.of(self.elements, points, factors)

    def with_changed_elements(self, change: Callable[[Ladder], Ladder]) -> "AmplifierCircuit":
        return replace(self, elements=change(self.elements))

    def with_devices(self, devices: Sequence[EmbeddedDevice]) -> "AmplifierCircuit":
        """Put other devices between the same networks."""
        return replace(self, elements=amplifier_chain(devices, self.ladders))

    # Gain, noise and match

    @cached_property
    def in_band(self) -> Response:
        """The response at the points in the passbands."""
        return self.response(self.points.passing)

    @property
    def worst_gain_db(self) -> float:
        return float(-self.in_band.loss_db.max())

    @property
    def band_gains_db(self) -> tuple[float, ...]:
        """The worst gain in each band."""
        loss_db = self.in_band.loss_db
        band_of_point = self.points.passing.band
        return tuple(float(-loss_db[band_of_point == band].max()) for band in range(len(self.ends.bands)))

    @property
    def highest_gain_db(self) -> float:
        return float(-self.in_band.loss_db.min())

    @property
    def worst_nf_db(self) -> float | None:
        """The highest noise figure in the bands; None unless every device has noise data there."""
        return float(self.in_band.noise_figure_db.max()) if self.stages.knows_noise else None

    @property
    def worst_vswrs(self) -> dict[str, float]:
        return {
            "input": float(vswr(self.in_band.input_reflection).max()),
            "output": float(vswr(self.in_band.output_reflection).max()),
        }

    def gain_db(self, frequency: Floats) -> Floats:
        return -self.worst_at(frequency, lambda response: response.loss_db)

    def nf_db(self, frequency: Floats) -> Floats:
        """Compute the noise figure at frequencies in Hz, which every device's noise data must cover."""
        for device in self.stages.devices:
            if not len(device.noise_frequency):
                raise InputError(f"The device {device.name} has no noise data. Use a file with noise parameters.")
            data_name = f"the noise of {device.name}"
            check_coverage(device.noise_frequency, data_name, frequency.min(), frequency.max(), "frequency range")
        return self.worst_at(frequency, lambda response: response.noise_figure_db)

    def worst_at(self, frequency: Floats, figure: Callable[[Response], Floats]) -> Floats:
        """Compute a figure at frequencies in Hz, and take its highest value among the modes at each."""
        self._check_devices_cover(frequency)
        points = self.ends.at(frequency).in_modes(self.modes)
        values = figure(self.response(points))
        return np.asarray(values.reshape(self.modes, -1).max(axis=0))

    def _check_devices_cover(self, frequency: Floats) -> None:
        for device in self.stages.devices:
            data_name = f"the device {device.name}"
            check_coverage(device.frequency, data_name, frequency.min(), frequency.max(), "frequency range")

    # Goals

    @cached_property
    def goals(self) -> tuple[Goal, ...]:
        """Everything that was asked for, judged: the ceilings in the bands, then mu, then the stop bands."""
        goals = []
        for name, reached in self._figures_with_ceilings(self.in_band).items():
            is_over = is_vswr_over if name.endswith("vswr") else is_level_over
            goals.append(_judge_goal(name, getattr(self.specification, name), float(reached), is_over))

        min_mu = self.specification.min_mu
        if min_mu is not None:
            goals.append(_judge_goal("min_mu", min_mu, self.stability.mu, is_mu_under))
            if len(self.stages.devices) > 1:
                goals.append(_judge_goal("stage_mu", min(min_mu, 1.0), min(self.stage_mus), is_mu_under))

        for stop_band, rejection_db in zip(self.ends.stop_bands, self.rejections_db, strict=True):
            goals.append(_judge_goal(f"stop_band {stop_band}", stop_band.rejection_db, rejection_db, is_level_under))
        return tuple(goals)

    @property
    def meets_goals(self) -> bool:
        """Whether it meets every goal, is stable, and overstresses no part."""
        return self.is_stable and not self.overstressed and all(goal.met for goal in self.goals)

    @property
    def reaches_its_mu(self) -> bool:
        return all(goal.met for goal in self.goals if goal.name.endswith("_mu"))

    def passing_trials(self, factors: Floats) -> NDArray[np.bool_]:
        """Tell for each row of factors whether the amplifier is stable, and keeps its ceilings and limits on stress."""
        # Stability is judged only where it is at risk, which is taken to be an eighth of its frequencies.
        point_count = self.modes * len(self.stages.everywhere) // 8
        passed_by_chunk = []
        for chunk in in_chunks(factors, point_count):
            passed = self.stability_analysis.stable_trials(chunk, self.specification.min_mu)
            for name, reached in self._figures_with_ceilings(self.response(self.points.passing, chunk)).items():
                passed = passed & (reached <= getattr(self.specification, name))
            passed_by_chunk.append(passed)

        meets_goals = np.concatenate(passed_by_chunk)
        is_unstressed = super().passing_trials(factors)
        return meets_goals if is_unstressed is None else meets_goals & is_unstressed

    def _figures_with_ceilings(self, in_band: Response) -> dict[str, Floats]:
        """Find the worst value in the bands of each figure that has a ceiling, by its name in the specification."""
        specification = self.specification
        curves = {}
        target_gain_db = specification.target(self.modes)
        if target_gain_db is not None:
            curves["ripple_db"] = np.abs(in_band.loss_db + target_gain_db)
        if specification.max_nf_db is not None:
            curves["max_nf_db"] = in_band.noise_figure_db
        if specification.max_input_vswr is not None:
            curves["max_input_vswr"] = vswr(in_band.input_reflection)
        if specification.max_output_vswr is not None:
            curves["max_output_vswr"] = vswr(in_band.output_reflection)
        return {name: curve.max(axis=-1) for name, curve in curves.items()}

    # Stability; `StabilityAnalysis` describes each figure

    @cached_property
    def stability_analysis(self) -> StabilityAnalysis:
        """The analysis of stability, for which vendors' parts are extended over all the devices' frequencies."""
        reach = self.stages.reach
        chain = with_each_part(self.elements, partial(extended, low=reach.low, high=reach.high))
        return StabilityAnalysis(chain, self.stages, self.tolerance or TYPICAL_TOLERANCE)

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

    # Bias

    @property
    def supplies(self) -> list[Supply]:
        return [supply for supply, _ in self._supplies_with_paths]

    @property
    def dc_drops(self) -> tuple[float, ...] | None:
        """The volts that are lost on the way from each supply whose current is known; None if none is."""
        return tuple(supply.resistance * supply.current for supply in self.supplies if supply.current) or None

    @property
    def dc_dissipations(self) -> dict[str, float]:
        watts = {}
        for supply, path in self._supplies_with_paths:
            if supply.current:
                for name in path.resistors:
                    watts[name] = supply.current**2 * self.netlist.parts[name].value
        return watts

    @cached_property
    def _supplies_with_paths(self) -> list[tuple[Supply, DcPath]]:
        """Each supply that reaches a device's input or output, with its path. Only an output draws current."""
        bias_currents = self.specification.bias_currents
        supplies = []
        for index, (input_network, output_network) in enumerate(pairwise(self.netlist.networks)):
            input_path = dc_path(input_network.branches, input_network.pins[1], input_network.pins[0])
            output_path = dc_path(output_network.branches, output_network.pins[0], output_network.pins[1])
            output_current = bias_currents[index] if bias_currents else None
            for port, path, current in ("input", input_path, None), ("output", output_path, output_current):
                if path.supply:
                    resistance = sum(self.netlist.parts[name].value for name in path.resistors)
                    supply = Supply(path.supply, f"the {port} of Q{index + 1}", resistance, current or None)
                    supplies.append((supply, path))
        return supplies

    # The amplifier as a two-port

    @cached_property
    def sweep(self) -> Floats:
        """The frequencies for plots and files: those of the devices' S-parameters, and those of their noise data."""
        sweep = sweep_over([self.stages.sweep, *known_frequencies(self.elements)], self.ends.bands)
        for_noise_alone = [f for f in self._noise_data_frequencies(sweep) if abs(sweep - f).min() > _SAME_FREQUENCY * f]
        return np.union1d(sweep, for_noise_alone)

    def whole(self, frequency: Floats) -> Block:
        """Cascade all the elements into one two-port with its noise, at frequencies in Hz."""
        self._check_devices_cover(frequency)
        return block_of(self.elements, frequency)

    def network_on(self, frequency: Floats) -> skrf.Network:
        """Build the amplifier as a scikit-rf network at frequencies in Hz.

        Its noise is given at the same frequencies; or, if the noise data all lie between them, at the devices' own.
        """
        whole = self.whole(frequency)
        noise_frequency = self._where_noise_is_known(frequency)
        if not len(noise_frequency):
            noise_frequency = self._noise_data_frequencies(frequency)
        if len(noise_frequency):
            return noisy_network(frequency, whole, noise_frequency, self.whole(noise_frequency).noise, "amplifier")

        known = self._noise_data_frequencies(self.sweep)
        if len(known):
            warn(
                f"No noise data are written: they cover {span_text(known[0], known[-1])}, and the frequencies asked "
                f"for are {span_text(frequency[0], frequency[-1])}. Widen these to have them."
            )
        return noisy_network(frequency, whole, noise_frequency, None, "amplifier")

    def _where_noise_is_known(self, frequency: Floats) -> Floats:
        """Keep the frequencies that every device's noise data cover.

        DC is left out, where a series capacitor or a shunt inductor leaves no noise figure.
        """

        def is_known(hertz: float) -> bool:
            return hertz > 0 and all(device.knows_noise(hertz, hertz) for device in self.stages.devices)

        return frequency[[is_known(hertz) for hertz in frequency.tolist()]]

    def _noise_data_frequencies(self, span: Floats) -> Floats:
        """Collect the frequencies of the devices' noise data that all of them cover, between the ends of `span`."""
        frequency = np.unique(np.concatenate([device.noise_frequency for device in self.stages.devices]))
        return self._where_noise_is_known(frequency[(frequency >= span[0]) & (frequency <= span[-1])])


def _judge_goal(name: str, limit: float, reached: float, is_missed: Callable[[float, float], bool]) -> Goal:
    shortfall = abs(reached - limit) if is_missed(reached, limit) else 0.0
    return Goal(name, limit, reached, shortfall)
