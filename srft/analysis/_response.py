"""The gain, noise and reflections of a cascade of two-ports, for any number of variants of it at once.

A plane lies between two sections of the cascade: plane k is the input of section k, and the last plane is the load.
Two sweeps give every figure. One starts at the load, and carries the column (voltage, current) to each plane. The other
starts at the source, and carries the row of weights that voltage and current have in the source's wave. The ratio of
those weights is the impedance looking back.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from srft._arrays import Complexes, Floats
from srft.analysis._sections import Entry, Section, sections_of
from srft.circuit._chain import load_column, source_row
from srft.circuit._netlist import Chain
from srft.circuit.elements._element import Entries
from srft.circuit.elements._junction import with_junctions
from srft.request._points import Points
from srft.scattering._frequency import Z0

Pair = tuple[Entry, Entry]  # a voltage and a current, or their weights

NEARLY_ZERO = 1e-200  # stands in for the terms of mu that vanish in a unilateral device
_LARGEST_MU = 1e15  # beyond this, the denominator of mu is rounding error
_MU_DECIMALS = 11  # so that mu is exactly 1 at a lossless notch
_LEAST_STRESS = 1e-15  # volts or amperes; keeps the level finite where there are no parts


class PowerFlow(Protocol):
    """The figures that the response of every kind of circuit has. `Response` describes them."""

    @property
    def loss_db(self) -> Floats: ...

    @property
    def input_reflection(self) -> Complexes: ...

    @property
    def stress_db(self) -> tuple[Floats, Floats]: ...


class MuTerms(NamedTuple):
    """The terms of the stability factor mu = numerator / (output + feedback), all times one positive factor."""

    numerator: Floats  # 1 - |S11|²
    output: Floats  # |S22 - S11* det S|
    feedback: Floats  # |S12 S21|


class Response:
    """The figures of a cascade between a source and a load, which are given as reflections to 50 ohm.

    The sections' entries and the two reflections broadcast against each other, and so each figure is [point] or
    [trial, point]. Devices count from 0 at the source. A device's port is 0 for its input and 1 for its output.
    """

    def __init__(self, sections: Sequence[Section], source: Complexes, load: Complexes) -> None:
        self._sections = sections
        self._source_row: Pair = tuple(source_row(source))
        self._load_column: Pair = tuple(load_column(load))
        self._device_indices = [k for k, section in enumerate(sections) if section.noise is not None]

    @classmethod
    def of(cls, chain: Chain, points: Points, factors: Floats | None = None) -> "Response":
        """Evaluate elements, with the junctions between their strips. `factors[trial, part]` scale their values."""
        return cls(sections_of(with_junctions(chain), points, factors), points.source, points.load)

    @property
    def entries(self) -> Entries:
        """A, B, C and D of the whole cascade."""
        return entries_of(self._sections)

    @property
    def loss_db(self) -> Floats:
        """The transducer gain, negated."""
        source_wave = _dot(self._source_row, self._columns[0])  # which puts 1 W into the load
        return np.asarray(10 * np.log10(source_wave.real**2 + source_wave.imag**2))

    @property
    def input_reflection(self) -> Complexes:
        """The reflection of power waves at the input, against the source."""
        return _reflection(self._columns[0], self._source_row)

    @property
    def output_reflection(self) -> Complexes:
        """The reflection of power waves at the output, against the load."""
        return -_reflection(self._rows[-1], self._load_column)

    def phase_error(self, end: int, targets: Complexes) -> Floats:
        """Compute by how many radians the reflection that the source (end 0) or the load sees is off its target.

        `targets[point, end]` are reflections, of which only the phase counts.
        """
        reflection = self.output_reflection if end else self.input_reflection
        return np.abs(np.angle(reflection * targets[..., end].conj()))

    def device_reflection(self, device: int, port: int) -> Complexes:
        """Compute the reflection to 50 ohm that looks into a device's port, with everything else in place."""
        plane = self._device_indices[device] + port
        return self._towards_load(plane) if port == 0 else self._towards_source(plane)

    def presented_to_device(self, device: int, port: int) -> Complexes:
        """Compute the reflection to 50 ohm that a device's port sees."""
        plane = self._device_indices[device] + port
        return self._towards_load(plane) if port == 1 else self._towards_source(plane)

    def mu(self, device: int | None = None) -> Floats:
        """Compute Edwards and Sinsky's stability factor, which is over 1 where stability is unconditional.

        It is that of the whole cascade, or that of one device with the networks on both sides of it.
        """
        numerator, output, feedback = self.terms_of_mu(device)
        mu = np.clip(numerator / np.maximum(output + feedback, NEARLY_ZERO), -_LARGEST_MU, _LARGEST_MU)
        return np.asarray(np.round(mu, _MU_DECIMALS))

    def terms_of_mu(self, device: int | None) -> MuTerms:
        """Compute the terms of `mu` from the chain matrix."""
        sections = self._sections if device is None else self._stage(device)
        a, b, c, d = entries_of(sections)

        # |S12 / S21| is the size of the determinant, which is 1 for all but the devices. That of the product would be
        # lost in cancellation.
        reverse_ratio = 1.0
        for section in sections:
            if section.noise is not None:
                device_a, device_b, device_c, device_d = section.entries
                reverse_ratio = reverse_ratio * abs(device_a * device_d - device_b * device_c)

        voltage = a + b / Z0  # at the input, normalized, with 50 ohm at the output
        current = c * Z0 + d
        return MuTerms(
            numerator=2 * (voltage * np.conj(current)).real,
            output=abs(np.conj(voltage) * (d - c * Z0) + np.conj(current) * (b / Z0 - a)),
            feedback=2 * np.asarray(reverse_ratio),
        )

    @property
    def noise_figure_db(self) -> Floats:
        """The noise figure, with all that is passive at 290 K.

        Passive parts make the thermal noise of the resistance that they add (Twiss's theorem). So the noise factor
        follows from the resistance looking back from the load, plus what the devices' noise exceeds the thermal by.
        """
        voltage_weight, current_weight = self._rows[-1]
        total = (voltage_weight.conj() * current_weight).real
        for index in self._device_indices:
            voltage_weight, current_weight = self._rows[index]
            excess = self._sections[index].noise
            assert excess is not None
            voltage_noise, correlation, current_noise = excess
            cross_term = 2 * (voltage_weight * correlation * current_weight.conj()).real
            total = total + voltage_noise * abs(voltage_weight) ** 2 + cross_term
            total = total + current_noise * abs(current_weight) ** 2
        return np.asarray(10 * np.log10(4 * total))

    @cached_property
    def stress_db(self) -> tuple[Floats, Floats]:
        """The highest voltage on any part and the highest current, over 1 V and 1 A rms, for 1 W available."""
        loss_db = self.loss_db
        voltage_db, current_db = highest_stress_db(self._sections, self._columns, loss_db.shape)
        return voltage_db - loss_db, current_db - loss_db

    def _stage(self, device: int) -> Sequence[Section]:
        """Return the sections of one device and of the networks on both sides of it."""
        boundaries = [-1, *self._device_indices, len(self._sections)]
        previous_device = boundaries[device]
        next_device = boundaries[device + 2]
        return self._sections[previous_device + 1 : next_device]

    def _towards_load(self, plane: int) -> Complexes:
        return _reflection(self._columns[plane], (1.0, Z0))

    def _towards_source(self, plane: int) -> Complexes:
        return -_reflection(self._rows[plane], (Z0, 1.0))

    @cached_property
    def _columns(self) -> list[Pair]:
        """The voltage and the current at each plane, for 1 W in the load."""
        return carried_to_source(self._sections, self._load_column)

    @cached_property
    def _rows(self) -> list[Pair]:
        """The weights that the voltage and the current at each plane have in the source's wave."""
        rows = [self._source_row]
        for section in self._sections:
            a, b, c, d = section.entries
            rows.append((_dot((a, c), rows[-1]), _dot((b, d), rows[-1])))
        return rows


def carried_to_source(sections: Sequence[Section], column: Pair) -> list[Pair]:
    """Carry the voltage and the current at a cascade's output back to each plane. The input's come first."""
    columns = [column]
    for section in reversed(sections):
        a, b, c, d = section.entries
        columns.append((_dot((a, b), columns[-1]), _dot((c, d), columns[-1])))
    return columns[::-1]


def entries_of(sections: Sequence[Section]) -> Entries:
    """Multiply the sections' chain matrices, and return A, B, C and D of the product."""
    left_column: Pair = (1.0, 0.0)
    right_column: Pair = (0.0, 1.0)
    for section in reversed(sections):
        a, b, c, d = section.entries
        left_column = _dot((a, b), left_column), _dot((c, d), left_column)
        right_column = _dot((a, b), right_column), _dot((c, d), right_column)
    return left_column[0], right_column[0], left_column[1], right_column[1]


def highest_stress_db(
    sections: Sequence[Section], columns: Sequence[Pair], shape: tuple[int, ...]
) -> tuple[Floats, Floats]:
    """Find the highest voltage on any part and the highest current, in dB over 1 V and 1 A, as arrays of `shape`.

    `columns` holds the voltage and the current at each plane.
    """
    highest_voltage = highest_current = np.full(shape, _LEAST_STRESS)
    plane_voltages = [voltage for voltage, _ in columns]
    for section, (input_voltage, output_voltage) in zip(sections, pairwise(plane_voltages), strict=True):
        for input_weight, output_weight, admittance in section.parts():
            part_voltage = abs(input_weight * input_voltage + output_weight * output_voltage)
            highest_voltage = np.maximum(highest_voltage, part_voltage)
            highest_current = np.maximum(highest_current, part_voltage * abs(admittance))
    return 20 * np.log10(highest_voltage), 20 * np.log10(highest_current)


def in_series(first: Entries, second: Entries) -> Entries:
    """Connect two two-ports in series at both ports, as the halves of a balanced network are.

    Their impedance matrices add. This is that sum in chain form, which also holds where C = 0.
    """
    a1, b1, c1, d1 = first
    a2, b2, c2, d2 = second
    has_no_shunt = c1 + c2 == 0
    c_sum = np.where(has_no_shunt, 1, c1 + c2)
    share = np.where(has_no_shunt, 0.5, c2 / c_sum)  # without shunt parts, the halves have the same A and D
    a = a2 + share * (a1 - a2)
    b = b1 + b2 + (a1 - a2) * (d2 - d1) / c_sum
    c = c1 * share
    d = d2 + share * (d1 - d2)
    return a, b, c, d


def _dot(weights: Pair, pair: Pair) -> Entry:
    """Return the weighted sum of a pair. Most weights are the integers 0 and 1, and skipping those halves the time."""
    terms = []
    for weight, value in zip(weights, pair, strict=True):
        if not isinstance(weight, int):
            terms.append(weight * value)
        elif weight != 0:
            terms.append(value)
    return terms[0] if len(terms) == 1 else terms[0] + terms[1]


def _reflection(pair: Pair, termination: Pair) -> Complexes:
    """Compute the reflection (w₀* V - w₁* I) / (w₀ V + w₁ I) of a pair (V, I) against a termination's weights w."""
    reflected_wave = np.conj(termination[0]) * pair[0] - np.conj(termination[1]) * pair[1]
    return np.asarray(reflected_wave / _dot(termination, pair))
