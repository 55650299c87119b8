"""Inductors and capacitors that are known by their vendor's data."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from srft._arrays import Complexes, Floats, has_equal_arrays
from srft._encoding import printable
from srft._errors import InputError
from srft.circuit._termination import covers
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm_fit import ArmModel, fit_arm
from srft.circuit.elements._element import Element, Nodes, Part, Record, Stroke, Symbol
from srft.circuit.elements._spice_deck import SpiceDeck
from srft.scattering._frequency import angular


@dataclass(frozen=True, eq=False)
class PartData:
    """A vendor's model: an inductor's impedance or a capacitor's admittance, which are the smooth ones."""

    name: str
    frequency: Floats = field(repr=False)
    immittance: Complexes = field(repr=False)
    _: KW_ONLY
    has_fixture: bool = field(default=False, repr=False)  # whether the vendor's file holds one
    is_deembedded: bool = field(default=False, repr=False)  # whether it was taken off; not so in older design files
    fixture_pad: float = field(default=0.0, repr=False)  # what was taken off at each end of a series part
    apparent_value: float | None = field(default=None, repr=False)  # what `immittance` shows at low frequency
    beyond: ArmModel | None = field(default=None, repr=False)  # what stands in outside the data, if anything may

    def at(self, frequency: Floats) -> Complexes:
        """The loss and the effective value are interpolated linearly, as SPICE can do too."""
        outside = (frequency < self.frequency[0] * (1 - 1e-9)) | (frequency > self.frequency[-1] * (1 + 1e-9))
        if outside.any() and not self.beyond:
            reach = " to ".join(engineering(end, "Hz") for end in self.frequency[[0, -1]])
            raise InputError(f"The data of the part {self.name} reach from {reach} only. Stay inside them.")
        loss, value = (
            np.interp(frequency, self.frequency, column) for column in (self.immittance.real, self.effective)
        )
        immittance = np.asarray(loss + 1j * angular(frequency) * value, np.complex128)
        if self.beyond:
            immittance[outside] = self.beyond.impedance(frequency[outside]) ** (1 if self.beyond.kind == "L" else -1)
        return immittance

    @property
    def effective(self) -> Floats:
        """Henry or farad at each of its frequencies."""
        return np.asarray(self.immittance.imag / angular(self.frequency))

    @property
    def includes_fixture(self) -> bool:
        """Whether a fixture is still part of `immittance`."""
        return self.has_fixture and not self.is_deembedded

    def __eq__(self, other: object) -> bool:
        return self is other or has_equal_arrays(self, other)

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
        return self.data.name

    def __str__(self) -> str:
        return printable(f"{super().__str__()} ({self.name})")


def without_negative_loss(part: Part) -> Part:
    """Noise leaves that in measured data."""
    if not isinstance(part, VendorPart):
        return part
    given = part.data.immittance
    return replace(part, data=replace(part.data, immittance=np.maximum(given.real, 0) + 1j * given.imag))


def extended(part: Part, low: float, high: float) -> Part:
    """A vendor's part whose data do not cover those frequencies, with its fitted model outside them."""
    if not isinstance(part, VendorPart) or part.kind == "R" or covers(part.data.frequency, low, high):
        return part
    model = fit_arm(part.kind, part.data.frequency, part.impedance(part.data.frequency))
    return replace(part, data=replace(part.data, beyond=model or ArmModel.ideal(part.kind, part.value)))


def within_its_data(part: Part) -> Part:
    return replace(part, data=replace(part.data, beyond=None)) if isinstance(part, VendorPart) else part


def fixture_warning(part: Element) -> str:
    if not (isinstance(part, VendorPart) and part.data.has_fixture):
        return ""
    warning = "data include a test fixture" if part.data.includes_fixture else "data had a test fixture taken off"
    if generic.apparent_value(part) == part.value:
        return warning
    return f"{warning} and show {engineering(generic.apparent_value(part), UNITS[part.kind])}"


@generic.apparent_value.register
def _apparent_value(part: VendorPart) -> float:
    return part.data.apparent_value or part.value


@generic.impedance_of.register
def _impedance(part: VendorPart, frequency: Floats, factor: float | Floats) -> Complexes:
    if part.data.includes_fixture and part.value < _apparent_value(part):  # a tolerance is not the fixture's
        factor = 1 + (factor - 1) * part.value / _apparent_value(part)
    immittance = part.data.at(frequency) * factor
    return immittance if part.kind == "L" else 1 / immittance


@generic.details_of.register
def _details(part: VendorPart) -> list[str]:
    return [*filter(None, (part.name, fixture_warning(part)))]


@generic.symbol_of.register
def _symbol(part: VendorPart) -> Symbol:
    return Symbol([Stroke(part.kind)], [part.label, part.name], part.connection)


@generic.record_of.register
def _record(part: VendorPart) -> Record:
    """The data go by their name."""
    record = generic.own_fields(part)
    record["part"] = record.pop("data").name
    return record


def _from_record(record: Record, vendor: Mapping[str, PartData]) -> Element:
    own = dict(record)
    return generic.from_fields(VendorPart, {"data": vendor[own.pop("part")]} | own)


generic.RECORD_READERS["vendor"] = _from_record


@generic.spice_lines.register
def _spice(part: VendorPart, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    """The vendor's table itself: loss and effective value as functions of `hertz`.

    A helper of the nominal value, driven by the part's own current or voltage, supplies the factor jω. The noise of
    one ohm, times the root of the loss, is the part's.
    """
    data, (start, end) = part.data, nodes
    loss, ratio = (deck.table(data.frequency, column) for column in (data.immittance.real, data.effective / part.value))
    noise = f"v({name}_n)*sqrt({deck.table(data.frequency, np.maximum(data.immittance.real, 0))})"
    if part.kind == "L":
        return [
            f"Rn{name} {name}_n 0 1",
            f"V{name} {start} {name}_1 DC 0",
            f"F{name} 0 {name}_2 V{name} 1",
            f"{name} {name}_2 0 {part.value!r}",
            f"B{name} {name}_1 {end} V=i(V{name})*{loss}+v({name}_2)*{ratio}+{noise}",
        ]
    return [
        f"Rn{name} {name}_n 0 1",
        f"E{name} {name}_1 0 {start} {end} 1",
        f"{name} {name}_1 {name}_2 {part.value!r}",
        f"V{name} {name}_2 0 DC 0",
        f"B{name} {start} {end} I=v({start},{end})*{loss}+i(V{name})*{ratio}+{noise}",
    ]
