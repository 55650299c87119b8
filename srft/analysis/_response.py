"""The gain, noise and reflections of a chain of two-ports, for any number of variants of it at once."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.circuit._chain import load_column, source_row
from srft.circuit._device import EmbeddedDevice
from srft.circuit._ladder import parts_of
from srft.circuit._netlist import Chain
from srft.circuit.elements._composite import each_with_factors
from srft.circuit.elements._element import Element, Entries, chain_entries, impedance_of, in_each_mode, parts_in
from srft.circuit.elements._junction import Junction, on_another_board, with_junctions
from srft.circuit.elements._resonator import Resonator, arm_impedances
from srft.circuit.elements._side_ladder import SideLadder, part_voltages
from srft.circuit.elements._switched import Switched, switched_impedance
from srft.request._points import Points
from srft.scattering._frequency import Z0

_Pair = tuple[Any, Any]

NEARLY_ZERO = 1e-200  # stands in for the terms of mu that vanish in a unilateral device
_LARGEST_MU = 1e15  # beyond this, the denominator of mu is rounding error


class Section(NamedTuple):
    """One link's chain matrix. Only a device has `noise`: see `EmbeddedDevice.entries_and_noise`."""

    entries: Entries
    noise: tuple[Any, Any, Any] | None = None
    parts: Callable[[], Sequence[tuple[Any, Any, Any]]] = tuple
    """For each part: the weights of the input's and the output's voltage in its own, and its admittance."""


def section_of(element: Element, points: Points, factors: Sequence[Any]) -> Section:
    """With the element in the mode of each point."""
    frequency = points.frequency
    if isinstance(element, EmbeddedDevice):
        return Section(*element.entries_and_noise(frequency, factors))
    if len(modes := in_each_mode(element)) == 1:
        return Section(
            chain_entries(element, frequency, factors), None, partial(_part_voltages, element, frequency, factors)
        )

    def by_mode(each: Sequence[Sequence[Any]]) -> Any:
        is_in = [points.mode == mode for mode in range(len(modes))]
        return tuple(
            own[0] if all(one is own[0] for one in own) else np.select(is_in, own) for own in zip(*each, strict=True)
        )

    def parts() -> list[Any]:
        return list(map(by_mode, zip(*(_part_voltages(own, frequency, factors) for own in modes), strict=True)))

    return Section(by_mode([chain_entries(own, frequency, factors) for own in modes]), None, parts)


def _part_voltages(element: Element, frequency: Floats, factors: Sequence[Any]) -> list[tuple[Any, Any, Any]]:
    """The parts of a series arm stand side by side, and those of a shunt arm one after another."""
    if isinstance(element, Junction):  # it is short, so its members get the voltage at its input
        return [
            one
            for member, own in each_with_factors(element.members, factors)
            for one in _part_voltages(member, frequency, own)
        ]
    own = [impedance_of(part, frequency, factor) for part, factor in zip(parts_in(element), factors, strict=True)]
    if isinstance(element, Switched):  # as one part
        own = [switched_impedance(element, frequency, factors)]
    if element.connection == "cascade":
        return []
    if element.connection == "series":
        return [(1.0, -1.0, 1 / z) for z in own]
    if isinstance(element, SideLadder):
        shares = part_voltages(element, frequency, factors)
    else:
        divider = arm_impedances(element, frequency, factors) if isinstance(element, Resonator) else own
        shares = [share / sum(divider) for share in divider]
    return [(share, 0.0, 1 / z) for share, z in zip(shares, own, strict=True)]


def sections_of(chain: Chain, points: Points, factors: Floats | None) -> list[Section]:
    """A row of `factors` scales the value of each part, and gives a row of each figure.

    Two more columns are for the board: 1 plus the millimetres by which strips are wider, and a factor on its εr.
    """
    if factors is not None and factors.shape[1] > (parts := len(parts_of(chain))):
        boards, which = np.unique(factors[:, parts:], axis=0, return_inverse=True)
        rows = [np.flatnonzero(which.ravel() == k) for k in range(len(boards))]
        each = [
            sections_of(on_another_board(chain, (etching - 1) * 1e-3, factor), points, factors[own, :parts])
            for (etching, factor), own in zip(boards.tolist(), rows, strict=True)
        ]
        return [_gathered(own, rows, len(points)) for own in zip(*each, strict=True)]
    columns = iter(() if factors is None else factors.T[:, :, None])
    return [section_of(element, points, [next(columns, 1.0) for _ in parts_in(element)]) for element in chain]


def _gathered(sections: Sequence[Section], rows: Sequence[Integers], points: int) -> Section:
    """One of several, each of which is for some of the rows."""

    def gathered(each: Sequence[Sequence[Any]]) -> Any:
        whole = np.empty((len(each[0]), sum(map(len, rows)), points), np.complex128)
        for own, row in zip(each, rows, strict=True):
            for k, entry in enumerate(own):
                whole[k, row] = entry
        return tuple(whole)

    noise = None if sections[0].noise is None else gathered([own.noise or () for own in sections])
    return Section(
        gathered([own.entries for own in sections]),
        noise and (noise[0].real, noise[1], noise[2].real),
        lambda: list(map(gathered, zip(*(own.parts() for own in sections), strict=True))),
    )


class PowerFlow(Protocol):
    """The figures that every kind of circuit has."""

    @property
    def loss_db(self) -> Floats: ...

    @property
    def input_reflection(self) -> Complexes: ...

    @property
    def stress_db(self) -> tuple[Floats, Floats]: ...


class Response:
    """The sections' entries and the reflections of the two ends broadcast against each other, and so does each figure.

    From the load, a sweep carries voltage and current. From the source it carries their weights in the source's wave,
    whose ratio is the impedance looking back.
    """

    def __init__(self, sections: Sequence[Section], source: Complexes, load: Complexes) -> None:
        self._sections, self._source, self._load = sections, source_row(source), load_column(load)
        self._devices = [k for k, section in enumerate(sections) if section.noise is not None]

    @classmethod
    def of(cls, chain: Chain, points: Points, factors: Floats | None = None) -> "Response":
        return cls(sections_of(with_junctions(chain), points, factors), points.source, points.load)

    @property
    def entries(self) -> Entries:
        """Of the whole chain."""
        return entries_of(self._sections)

    @property
    def loss_db(self) -> Floats:
        """The transducer gain, negated."""
        wave = _weighted(self._source, self._from_load[0])
        return np.asarray(10 * np.log10(wave.real**2 + wave.imag**2))

    @property
    def input_reflection(self) -> Complexes:
        """Of power waves, against the source."""
        return _reflection(self._from_load[0], self._source)

    @property
    def output_reflection(self) -> Complexes:
        return -_reflection(self._from_source[-1], self._load)

    def phase_error(self, end: int, targets: Complexes) -> Floats:
        """By how many radians the reflection that the source (end 0) or the load sees is off its target."""
        return np.abs(np.angle((self.output_reflection if end else self.input_reflection) * targets[..., end].conj()))

    def device_reflection(self, device: int, port: int) -> Complexes:
        """To 50 ohm, at a device's input (port 0) or its output, with everything else in place."""
        return self._looking(self._devices[device] + port, to_load=port == 0)

    def presented_to_device(self, device: int, port: int) -> Complexes:
        return self._looking(self._devices[device] + port, to_load=port == 1)

    def _looking(self, plane: int, *, to_load: bool) -> Complexes:
        return (
            _reflection(self._from_load[plane], (1.0, Z0))
            if to_load
            else -_reflection(self._from_source[plane], (Z0, 1.0))
        )

    def mu(self, device: int | None = None) -> Floats:
        """Of the whole; or of one stage, which is a device with the networks on both sides of it."""
        above, below, feedback = self.terms_of_mu(device)
        mu = np.clip(above / np.maximum(below + feedback, NEARLY_ZERO), -_LARGEST_MU, _LARGEST_MU)
        return np.asarray(np.round(mu, 11))  # at a lossless notch it is exactly 1

    def terms_of_mu(self, device: int | None) -> tuple[Floats, Floats, Floats]:
        """1 - |S11|², |S22 - S11* det S| and |S12 S21|, all times one factor."""
        edges = [-1, *self._devices, len(self._sections)]
        sections = self._sections if device is None else self._sections[edges[device] + 1 : edges[device + 2]]
        (a, b, c, d), backward = entries_of(sections), 1.0
        for (e, f, g, h), *_ in (section for section in sections if section.noise is not None):
            backward = backward * abs(e * h - f * g)  # that of the product would be lost in cancellation
        voltage, current = a + b / Z0, c * Z0 + d
        below = abs(np.conj(voltage) * (d - c * Z0) + np.conj(current) * (b / Z0 - a))
        return 2 * (voltage * np.conj(current)).real, below, 2 * np.asarray(backward)

    @property
    def noise_figure_db(self) -> Floats:
        """All that is passive makes the thermal noise of the resistance that it adds (Twiss's theorem).

        So the noise factor is the resistance looking back from the load, plus what the devices exceed that by.
        """
        weights = self._from_source
        total = (weights[-1][0].conj() * weights[-1][1]).real
        for place in self._devices:
            (first, second), noise = weights[place], self._sections[place].noise
            assert noise is not None
            cross = 2 * (first * noise[1] * second.conj()).real
            total = total + noise[0] * abs(first) ** 2 + cross + noise[2] * abs(second) ** 2
        return np.asarray(10 * np.log10(4 * total))

    @cached_property
    def stress_db(self) -> tuple[Floats, Floats]:
        """The highest voltage on any part and the highest current, over 1 V and 1 A rms for 1 W available."""
        loss_db = self.loss_db
        voltage_db, current_db = highest_stress_db(self._sections, self._from_load, loss_db.shape)
        return voltage_db - loss_db, current_db - loss_db

    @cached_property
    def _from_load(self) -> list[_Pair]:
        """At each section's input, and last at the load."""
        return carried_to_source(self._sections, (self._load[0], self._load[1]))

    @cached_property
    def _from_source(self) -> list[_Pair]:
        pairs = [(self._source[0], self._source[1])]
        for (a, b, c, d), *_ in self._sections:
            pairs.append((_weighted((a, c), pairs[-1]), _weighted((b, d), pairs[-1])))
        return pairs


def carried_to_source(sections: Sequence[Section], column: _Pair) -> list[_Pair]:
    pairs = [column]
    for (a, b, c, d), *_ in reversed(sections):
        pairs.append((_weighted((a, b), pairs[-1]), _weighted((c, d), pairs[-1])))
    return pairs[::-1]


def highest_stress_db(
    sections: Sequence[Section], columns: Sequence[_Pair], shape: tuple[int, ...]
) -> tuple[Floats, Floats]:
    voltage = current = np.full(shape, 1e-15)
    for section, ((before, _), (after, _)) in zip(sections, pairwise(columns), strict=True):
        for by_input, by_output, admittance in section.parts():
            own = abs(by_input * before + by_output * after)
            voltage, current = np.maximum(voltage, own), np.maximum(current, own * abs(admittance))
    return 20 * np.log10(voltage), 20 * np.log10(current)


def in_series(first: Entries, second: Entries) -> Entries:
    """Two halves between floating ports, which carry opposite currents."""
    (a1, b1, c1, d1), (a2, b2, c2, d2) = first, second
    total = c1 + c2
    share = np.where(total == 0, 0.5, c2 / np.where(total == 0, 1, total))  # without shunt parts they are alike
    b = b1 + b2 + (a1 - a2) * (d2 - d1) / np.where(total == 0, 1, total)
    return a2 + share * (a1 - a2), b, c1 * share, d2 + share * (d1 - d2)


def _weighted(weights: Any, pair: _Pair) -> Any:
    """Most entries are the integers 0 and 1, and skipping those halves the time."""
    terms = [
        x if isinstance(weight, int) else weight * x
        for weight, x in zip(weights, pair, strict=True)
        if not (isinstance(weight, int) and weight == 0)
    ]
    return terms[0] if len(terms) == 1 else terms[0] + terms[1]


def _reflection(pair: _Pair, end: Any) -> Complexes:
    """Between a pair and a termination that weighs it with `end`."""
    return np.asarray((np.conj(end[0]) * pair[0] - np.conj(end[1]) * pair[1]) / _weighted(end, pair))


def entries_of(sections: Sequence[Section]) -> Entries:
    columns: list[_Pair] = [(1.0, 0.0), (0.0, 1.0)]
    for (a, b, c, d), *_ in reversed(sections):
        columns = [(_weighted((a, b), pair), _weighted((c, d), pair)) for pair in columns]
    return columns[0][0], columns[1][0], columns[0][1], columns[1][1]
