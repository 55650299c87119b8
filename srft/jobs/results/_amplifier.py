"""The result of an amplifier design."""

from __future__ import annotations  # so that help() shows `ArrayLike`, and not the long union behind it

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import skrf
from numpy.typing import ArrayLike

from srft._arrays import Floats
from srft.analysis._amplifier import AmplifierCircuit, Goal
from srft.analysis._stability import Stability
from srft.circuit._ladder import Ladder
from srft.io._files import PathLike
from srft.io._touchstone_writer import TouchstoneStyle
from srft.jobs.results._choices import ShownAsTable
from srft.jobs.results._result import FromCircuit, Result
from srft.present._text import Table
from srft.present.sheets._amplifier_sheet import AmplifierSheet, amplifiers_table
from srft.request._request import AmplifierRequest
from srft.scattering._frequency import Z0, hertz


@dataclass(frozen=True, repr=False)
class Amplifier(Result[AmplifierRequest]):
    """Transistors with their matching networks, as `amplifier` returns them.

    It prints as text, and shows itself in a notebook. The views of `plot` are "schematic", "gain", "noise_figure",
    "vswr", "stability", "smith", "path" and "circles".

    Examples
    --------
    >>> import skrf, srft
    >>> device = skrf.Network(f=[1e9, 2e9], s=[[[0.6j, 0], [4, 0.5]]] * 2, f_unit="Hz")
    >>> design = srft.amplifier(device, "1.5GHz", elements=2)
    >>> input_network, output_network = design.ladders
    >>> round(design.worst_input_vswr, 1)
    1.0
    """

    _elements: Ladder  # the networks and the devices in one row, from input to output
    _request: AmplifierRequest
    _runners_up: tuple[Ladder, ...] = ()

    ladders = FromCircuit[tuple[Ladder, ...]]("The parts of each network, from input to output.")
    band_gains_db = FromCircuit[tuple[float, ...]]("The lowest gain in each band.")
    highest_gain_db = FromCircuit[float]("The highest transducer gain in the bands.")
    worst_nf_db = FromCircuit[float | None](
        "The highest noise figure in the bands, or None unless every device has noise data there."
    )
    goals = FromCircuit[tuple[Goal, ...]](
        "Each goal that was set, and whether it is met. That for `ripple_db` is on the distance from the target gain."
    )
    meets_goals = FromCircuit[bool]("Whether every one of the `goals` is met.")
    device_stability = FromCircuit[tuple[Stability, ...]](
        "Each device's K and mu over its own data, and its port reflections over the range that all the data share."
    )
    stability = FromCircuit[Stability]("The stability of the whole amplifier, over the range that all the data share.")
    is_stable = FromCircuit[bool](
        "Whether every device port reflects less than 1, with the actual source and load, wherever there are data."
    )
    corner_reflections = FromCircuit[tuple[float, ...]](
        "Each device's largest port reflection with every part at a limit of the tolerance (2 % if none was given)."
    )
    is_stable_at_corners = FromCircuit[bool](
        "Whether it is stable, and stays so with every part at one limit of the tolerance or the other."
    )
    corner_mu = FromCircuit[float]("The least mu of the whole amplifier with every part at a limit of the tolerance.")
    stage_mus = FromCircuit[tuple[float, ...]]("The least mu of each device with the networks on both sides of it.")
    dc_drops = FromCircuit[tuple[float, ...] | None](
        "The DC volts lost between the supply and each device, or None if no `bias_current` was given."
    )

    @property
    def degeneration(self) -> tuple[Ladder, ...]:
        """For each device, the elements between its common terminal and ground."""
        return tuple(Ladder(device.degeneration) for device in self._circuit.devices)

    @property
    def device_vias(self) -> tuple[float, ...]:
        """For each device, the henries of the vias under its common terminal; 0 if `degeneration` includes them."""
        return tuple(device.via for device in self._circuit.devices)

    @property
    def feedback(self) -> tuple[Ladder, ...]:
        """For each device, the elements between its output and its input."""
        return tuple(Ladder(device.feedback) for device in self._circuit.devices)

    @property
    def runners_up(self) -> AmplifierChoices:
        """The next best amplifiers, each of another topology, best first."""
        return AmplifierChoices(self._as_runners_up(self._runners_up))

    @property
    def worst_input_vswr(self) -> float:
        """The highest VSWR in the bands that the source sees."""
        return self._circuit.worst_vswrs["input"]

    @property
    def worst_output_vswr(self) -> float:
        """The highest VSWR in the bands that the load sees."""
        return self._circuit.worst_vswrs["output"]

    @property
    def networks(self) -> tuple[skrf.Network, ...]:
        """Each matching network on the same frequencies as `network`, from input to output."""
        return tuple(ladder.network(self._circuit.sweep) for ladder in self.ladders)

    def nf_db(self, frequency: skrf.Frequency | ArrayLike) -> Floats:
        """Compute the noise figure at frequencies in Hz, which must lie within the devices' noise data."""
        return self._circuit.nf_db(hertz(frequency))

    def write_touchstone(
        self,
        path: PathLike,
        *,
        network: int | None = None,
        frequency: skrf.Frequency | ArrayLike | None = None,
        form: Literal["RI", "MA", "DB"] = "RI",
        version: Literal[1, 2] | None = None,
        z0: float | tuple[float, float] = Z0,
    ) -> None:
        """Write the whole amplifier with its noise data, or one of its networks, as a Touchstone file.

        Parameters
        ----------
        path : path
            The file, as .s2p or .ts.
        network : int, optional
            The index in `networks` of the one to write. The default is the whole amplifier.
        frequency : array or skrf.Frequency, optional
            The frequencies in Hz. The default is those of the data.
        form : {"RI", "MA", "DB"}, default "RI"
            Whether to write real and imaginary parts, magnitude and angle, or dB and angle.
        version : {1, 2}, optional
            The version of the Touchstone format. The default is 1, or 2 for a name that ends in .ts.
        z0 : float or (float, float), default 50
            The reference impedance. Version 2 may have one for each port.
        """
        self._write_touchstone(path, network, frequency, TouchstoneStyle(form, version, z0))

    def __repr__(self) -> str:
        return f"<Amplifier: {len(self._request.stages.devices)} stages; worst gain {self.worst_gain_db:.3f} dB>"

    @property
    def _ladder(self) -> Ladder:
        return self._elements

    def _with_ladder(self, ladder: Ladder) -> Self:
        return replace(self, _elements=ladder, _runners_up=())

    @cached_property
    def _circuit(self) -> AmplifierCircuit:
        request = self._request
        return AmplifierCircuit(
            self._elements,
            request.stages,
            request.specification,
            tolerance=request.tolerance,
            package=request.package,
            request=request,
        )

    @property
    def _sheet(self) -> AmplifierSheet:
        return AmplifierSheet(*self._sheet_fields(), self._runners_up)


class AmplifierChoices(ShownAsTable, tuple[Amplifier, ...]):
    """A tuple of amplifiers that shows itself as a table."""

    def _table(self) -> Table:
        return amplifiers_table([amplifier._circuit for amplifier in self])


def amplifier_of(amplifier: Amplifier) -> AmplifierCircuit:
    """Return the circuit that computes an amplifier's figures. This is for the other jobs, and is not public."""
    return amplifier._circuit
