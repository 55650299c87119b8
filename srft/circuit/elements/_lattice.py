"""The LC lattice balun, and the common-mode load that its balanced port sees."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from srft._arrays import Complexes, Floats, one_of, positive_number
from srft.circuit._units import engineering
from srft.circuit.elements import _element as generic
from srft.circuit.elements._element import GROUND, Branch, Element, Entries, Factors, Nodes, Part, Record

_PART_FIELDS = ("series_inductor", "shunt_capacitor", "series_capacitor", "shunt_inductor")


@dataclass(frozen=True)
class Lattice(Element):
    """A balun of two inductors and two capacitors.

    From the single-ended node, a low-pass arm leads to one balanced terminal and a high-pass arm to the other. As a
    two-port it ends in the differential mode of those terminals. `common_mode` is the resistance from both terminals
    together to ground, which belongs to the source or the load.
    """

    series_inductor: Part
    shunt_capacitor: Part
    series_capacitor: Part
    shunt_inductor: Part
    balanced_side: Literal["source", "load"]
    common_mode: float
    kind = "balun"
    connection = "cascade"
    part_count = 4

    def __post_init__(self) -> None:
        one_of(self.balanced_side, "A balun's balanced side", ("source", "load"))
        positive_number(self.common_mode, "A balun's common-mode resistance")

    @property
    def value(self) -> float:
        """The impedance of its arms, which is the geometric mean of the two impedances that it matches."""
        return math.sqrt(self.series_inductor.value / self.series_capacitor.value)

    @property
    def label(self) -> str:
        return ", ".join(part.label for part in _parts(self))


def second_terminal(node: str) -> str:
    """Name the other terminal of the balanced port whose first terminal is `node`."""
    return f"{node}_n"


def terminal_voltages(lattice: Lattice, frequency: Floats, balanced_ohms: Complexes) -> Complexes:
    """Compute the voltages of the two balanced terminals against ground, as [terminal, frequency].

    The balun is driven from its single-ended node, to 1 V across the differential load `balanced_ohms`.
    """
    low_pass, high_pass = _arm_entries(lattice, frequency, generic.nominal_factors(lattice))
    per_volt, per_ampere = _common_voltage(lattice, low_pass, high_pass)
    return np.asarray(per_volt + per_ampere / balanced_ohms + np.array([[0.5], [-0.5]]))


def _arm_entries(lattice: Lattice, frequency: Floats, factors: Factors) -> tuple[Entries, Entries]:
    """Compute the chain matrices of the low-pass and the high-pass arm, from the single-ended node to a terminal."""
    series_l, shunt_c, series_c, shunt_l = (
        generic.chain_entries(part, frequency, [factor]) for part, factor in zip(_parts(lattice), factors, strict=True)
    )
    return _followed_by_shunt(series_l, shunt_c), _followed_by_shunt(series_c, shunt_l)


def _followed_by_shunt(entries: Entries, shunt: Entries) -> Entries:
    a, b, c, d = entries
    _, _, y, _ = shunt
    return a + b * y, b, c + d * y, d


def _common_voltage(lattice: Lattice, low_pass: Entries, high_pass: Entries) -> tuple[Complexes, Complexes]:
    """Compute the terminals' mean voltage for each volt between them, and for each ampere from one to the other.

    It follows from both arms having the same voltage at the single-ended node.
    """
    a1, b1, _, _ = low_pass
    a2, b2, _, _ = high_pass
    difference = a2 - a1 + (b2 - b1) / (2 * lattice.common_mode)
    return (a1 + a2) / (2 * difference), (b1 + b2) / difference


@generic.parts_in.register
def _parts(lattice: Lattice) -> tuple[Part, ...]:
    return tuple(getattr(lattice, name) for name in _PART_FIELDS)


@generic.with_parts.register
def _with_parts(lattice: Lattice, parts: Sequence[Part]) -> Element:
    return Lattice(parts[0], parts[1], parts[2], parts[3], lattice.balanced_side, lattice.common_mode)


@generic.chain_entries.register
def _entries(lattice: Lattice, frequency: Floats, factors: Factors) -> Entries:
    """Add what the differential mode needs at the single-ended node to what the common mode that it causes needs."""
    low_pass, high_pass = _arm_entries(lattice, frequency, factors)
    a1, b1, c1, d1 = low_pass
    _, _, c2, d2 = high_pass
    common_per_volt, common_per_ampere = _common_voltage(lattice, low_pass, high_pass)
    # These are at the single-ended node, for one volt of common mode.
    input_voltage = a1 + b1 / (2 * lattice.common_mode)
    input_current = c1 + c2 + (d1 + d2) / (2 * lattice.common_mode)
    a = input_voltage * common_per_volt + a1 / 2
    b = input_voltage * common_per_ampere + b1
    c = input_current * common_per_volt + (c1 - c2) / 2
    d = input_current * common_per_ampere + d1 - d2
    if lattice.balanced_side == "load":
        return a, b, c, d
    return d, b, c, a


@generic.branches_of.register
def _branches(lattice: Lattice, name: str, nodes: Nodes) -> list[Branch]:
    if lattice.balanced_side == "load":
        single_ended, first = nodes
    else:
        first, single_ended = nodes
    second = second_terminal(first)
    return [
        *generic.branches_of(lattice.series_inductor, f"{name}.L1", (single_ended, first)),
        *generic.branches_of(lattice.shunt_capacitor, f"{name}.C1", (first, GROUND)),
        *generic.branches_of(lattice.series_capacitor, f"{name}.C2", (single_ended, second)),
        *generic.branches_of(lattice.shunt_inductor, f"{name}.L2", (second, GROUND)),
    ]


@generic.record_of.register
def _record(lattice: Lattice) -> Record:
    parts = {name: generic.record_of(getattr(lattice, name)) for name in _PART_FIELDS}
    return generic.record_of_fields(lattice) | {"value": lattice.value} | parts


def _from_record(record: Record, vendor: Mapping[str, object]) -> Element:
    parts = {name: generic.element_from(record[name], vendor) for name in _PART_FIELDS}
    return generic.from_fields(Lattice, record | parts)


generic.RECORD_READERS["balun"] = _from_record


@dataclass(frozen=True)
class CommonMode(Element):
    """A resistance from two terminals together to ground. It takes nothing from the differential mode.

    In a netlist it is a two-port from one terminal to the other.
    """

    value: float
    kind = "common mode"
    connection = "cascade"
    part_count = 0

    @property
    def label(self) -> str:
        return engineering(self.value, "Ω")


@generic.chain_entries.register
def _common_mode_entries(load: CommonMode, frequency: Floats, factors: Factors) -> Entries:
    """Let each terminal take the current (V₁ + V₂) / 4R."""
    return -1, np.full(len(frequency), -4.0 * load.value, np.complex128), 0, -1


generic.RECORD_READERS["common mode"] = lambda record, vendor: generic.from_fields(CommonMode, record)
