"""Inductors and capacitors that are known by their vendor's data."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from srft._arrays import Complexes, Floats, has_equal_fields
from srft._encoding import printable
from srft._errors import InputError
from srft.circuit._termination import EDGE_SLACK, covers
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm_fit import ArmModel, fit_arm
from srft.circuit.elements._element import Element, Nodes, Part, Record, Stroke, Symbol
from srft.circuit.elements._spice_deck import SpiceDeck
from srft.scattering._frequency import angular


@dataclass(frozen=True, eq=False)
class PartData:
    """A vendor's model of one part, as a table over rising frequencies.

    `immittance` is an inductor's impedance or a capacitor's admittance, since those are the smooth ones. A *fixture* is
    the test board on which the vendor measured the part.
    """

    name: str
    frequency: Floats = field(repr=False)
    immittance: Complexes = field(repr=False)
    _: KW_ONLY
    has_fixture: bool = field(default=False, repr=False)  # whether the vendor's file holds one
    is_deembedded: bool = field(default=False, repr=False)  # whether it was taken off; not so in older design files
    fixture_pad: float = field(default=0.0, repr=False)  # the capacitance taken off each end of a series part
    apparent_value: float | None = field(default=None, repr=False)  # the L or C of `immittance` at low frequency
    beyond: ArmModel | None = field(default=None, repr=False)  # what stands in outside the data, if anything may

    def at(self, frequency: Floats) -> Complexes:
        """Interpolate the immittance. The loss and the effective value are taken as linear, as SPICE can do too."""
        is_below = frequency < self.frequency[0] * (1 - EDGE_SLACK)
        is_above = frequency > self.frequency[-1] * (1 + EDGE_SLACK)
        is_outside = is_below | is_above
        if is_outside.any() and not self.beyond:
            reach = " to ".join(engineering(end, "Hz") for end in self.frequency[[0, -1]])
            raise InputError(f"The data of the part {self.name} reach from {reach} only. Stay inside them.")
        loss = np.interp(frequency, self.frequency, self.immittance.real)
        value = np.interp(frequency, self.frequency, self.effective)
        immittance = np.asarray(loss + 1j * angular(frequency) * value, np.complex128)
        if self.beyond:
            impedance = self.beyond.impedance(frequency[is_outside])
            immittance[is_outside] = impedance if self.beyond.kind == "L" else impedance**-1
        return immittance

    @property
    def effective(self) -> Floats:
        """The effective inductance or capacitance at each of the table's frequencies, in henries or farads."""
        return np.asarray(self.immittance.imag / angular(self.frequency))

    @property
    def includes_fixture(self) -> bool:
        """Whether a fixture is still part of `immittance`."""
        return self.has_fixture and not self.is_deembedded

    def __eq__(self, other: object) -> bool:
        return self is other or has_equal_fields(self, other)

    def __hash__(self) -> int:
        return hash(self.name)


@dataclass(frozen=True)
class VendorPart(Part):
    """An inductor or capacitor that behaves as its vendor's file says.

    `value` is the marked one where that is known and agrees with the data, and the fitted one otherwise.
    """

    _: KW_ONLY
    data: PartData

    @property
    def name(self) -> str:
        """The vendor's name for it, which is usually its part number."""
        return self.data.name

    def __str__(self) -> str:
        return printable(f"{super().__str__()} ({self.name})")


def without_negative_loss(part: Part) -> Part:
    """Raise a vendor's loss to zero wherever the noise of the measurement has made it negative."""
    if not isinstance(part, VendorPart):
        return part
    measured = part.data.immittance
    passive = np.maximum(measured.real, 0) + 1j * measured.imag
    return replace(part, data=replace(part.data, immittance=passive))


def extended(part: Part, low: float, high: float) -> Part:
    """Make a vendor's part usable from `low` to `high` Hz, by a fitted lumped model where its data end."""
    if not isinstance(part, VendorPart) or part.kind == "R" or covers(part.data.frequency, low, high):
        return part
    model = fit_arm(part.kind, part.data.frequency, part.impedance(part.data.frequency))
    if model is None:
        model = ArmModel.ideal(part.kind, part.value)
    return replace(part, data=replace(part.data, beyond=model))


def within_its_data(part: Part) -> Part:
    """Undo `extended`, so that a vendor's part refuses frequencies outside its data again."""
    if not isinstance(part, VendorPart):
        return part
    return replace(part, data=replace(part.data, beyond=None))


def fixture_warning(part: Element) -> str:
    """Return a phrase on the test fixture in a vendor's file, or an empty string if there is none."""
    if not (isinstance(part, VendorPart) and part.data.has_fixture):
        return ""
    warning = "data include a test fixture" if part.data.includes_fixture else "data had a test fixture taken off"
    shown_value = generic.apparent_value(part)
    if shown_value == part.value:
        return warning
    return f"{warning} and show {engineering(shown_value, UNITS[part.kind])}"


@generic.apparent_value.register
def _apparent_value(part: VendorPart) -> float:
    return part.data.apparent_value or part.value


@generic.impedance_of.register
def _impedance(part: VendorPart, frequency: Floats, factor: float | Floats) -> Complexes:
    if part.data.includes_fixture and part.value < _apparent_value(part):
        # A tolerance moves only the part's share of the data, and not the fixture's.
        factor = 1 + (factor - 1) * part.value / _apparent_value(part)
    immittance = part.data.at(frequency) * factor
    return immittance if part.kind == "L" else 1 / immittance


@generic.details_of.register
def _details(part: VendorPart) -> list[str]:
    return [detail for detail in (part.name, fixture_warning(part)) if detail]


@generic.symbol_of.register
def _symbol(part: VendorPart) -> Symbol:
    return Symbol([Stroke(part.kind)], [part.label, part.name], part.connection)


@generic.record_of.register
def _record(part: VendorPart) -> Record:
    """Record the part with only the name of its data, which a design file keeps apart."""
    record = generic.record_of_fields(part)
    record["part"] = record.pop("data").name
    return record


def _from_record(record: Record, vendor: Mapping[str, PartData]) -> Element:
    fields = dict(record)
    data = vendor[fields.pop("part")]
    return generic.from_fields(VendorPart, {"data": data} | fields)


generic.RECORD_READERS["vendor"] = _from_record


@generic.spice_lines.register
def _spice(part: VendorPart, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    """Write the vendor's table itself: a behavioural source with the loss and the effective value over frequency.

    An ideal part of the nominal value, driven by a copy of the real part's current or voltage, supplies the factor jω.
    The noise of a one-ohm resistor, times the root of the loss, is the part's noise.
    """
    data = part.data
    start, end = nodes
    loss = deck.table(data.frequency, data.immittance.real)
    value_ratio = deck.table(data.frequency, data.effective / part.value)
    passive_loss = deck.table(data.frequency, np.maximum(data.immittance.real, 0))
    noise = f"v({name}_n)*sqrt({passive_loss})"
    if part.kind == "L":
        return [
            f"Rn{name} {name}_n 0 1",
            f"V{name} {start} {name}_1 DC 0",
            f"F{name} 0 {name}_2 V{name} 1",
            f"{name} {name}_2 0 {part.value!r}",
            f"B{name} {name}_1 {end} V=i(V{name})*{loss}+v({name}_2)*{value_ratio}+{noise}",
        ]
    return [
        f"Rn{name} {name}_n 0 1",
        f"E{name} {name}_1 0 {start} {end} 1",
        f"{name} {name}_1 {name}_2 {part.value!r}",
        f"V{name} {name}_2 0 DC 0",
        f"B{name} {start} {end} I=v({start},{end})*{loss}+i(V{name})*{value_ratio}+{noise}",
    ]
