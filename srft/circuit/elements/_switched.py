"""A part that takes another value in each state of a tuner: behind a switch, or as a tunable capacitor."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, one_of
from srft._errors import InputError
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import ABSENT, VANISHED, Arm, ArmKind, Bounds, Draft, Ranges, Scale, Shape, shape_of
from srft.circuit.elements._codes import SERIES_C_CODE, SERIES_L_CODE, SHUNT_C_CODE, SHUNT_L_CODE, SWITCHED, TUNABLE
from srft.circuit.elements._composite import CompositeKind
from srft.circuit.elements._element import (
    Branch,
    Connection,
    Element,
    Entries,
    Factors,
    Nodes,
    Part,
    Record,
    Stroke,
    Symbol,
    not_negative,
)
from srft.circuit.elements._lumped import Lumped, PartKind
from srft.circuit.elements._spice_deck import BLEED, LOOP_BREAKER, SpiceDeck
from srft.scattering._frequency import angular

Position = Part | Literal["open", "short"]  # what a switched part is in one state

_MOST_STATES_IN_A_CAPTION = 4
_LEAKAGE = 1e-15  # siemens, so that an open position has a finite impedance
_USUAL_SIZE = 0.3  # of a normalized part, where nothing suggests another


class Switch(NamedTuple):
    """The parasitics of each throw of a switch, in ohms and farads. The defaults are those of an ideal switch."""

    on_resistance: float = 0.0
    off_capacitance: float = 0.0


class TunableCapacitor(NamedTuple):
    """A capacitor whose value is set electrically."""

    capacitance: Bounds
    steps: int | None = None  # how many values it has, evenly spaced; None if it is continuous
    q: float | None = None

    @property
    def values(self) -> list[float]:
        """The capacitance of each step, without the noise of rounding. A continuous capacitor gives none."""
        least, most = self.capacitance
        return [float(f"{value:.9g}") for value in np.linspace(least, most, self.steps or 0)]

    @property
    def text(self) -> str:
        """The capacitor as the option `tunable_capacitor` describes it."""
        least, most = self.capacitance
        text = f"{least}F-{most}F"
        if self.steps:
            text += f",steps={self.steps}"
        if self.q:
            text += f",q={self.q}"
        return text


@dataclass(frozen=True)
class Switched(Element):
    """An inductor or a capacitor that has another value in each state.

    `positions` has a part, "open" or "short" for each state. `state` is the one that it is in, counted from 0.

    Each position that is not open lies behind a separate throw of the switch. The throw in use puts the on-resistance
    in series with its position, and the others put the off-capacitance there. A tunable capacitor has no `switch`.
    In shunt, all the positions share one `via`.
    """

    kind: Literal["L", "C"]
    connection: Connection
    positions: tuple[Position, ...]
    _: KW_ONLY
    switch: Switch | None = None
    pad: float = 0.0
    via: float = 0.0
    designator: str | None = None
    state: int = 0
    within: Bounds | None = field(default=None, compare=False)  # the range of its values, if not the design's usual

    def __post_init__(self) -> None:
        one_of(self.kind, "A switched part's kind", ("L", "C"))
        one_of(self.connection, "A switched part's connection", ("series", "shunt"))
        generic.check_designator(self.designator)
        self._check_number("pad", not_negative)
        self._check_number("via", not_negative)
        for position in self.positions:
            is_valid = position.kind == self.kind if isinstance(position, Part) else position in ("open", "short")
            if not is_valid:
                raise InputError("Each state of a switched part is a part of its kind, 'open' or 'short'.")

    @property
    def value(self) -> list[float | str]:
        """For each state, the part's value or else "open" or "short"."""
        return [position.value if isinstance(position, Part) else position for position in self.positions]

    @property
    def labels(self) -> list[str]:
        """For each state, the part's value in engineering units or else "open" or "short"."""
        return [position.label if isinstance(position, Part) else position for position in self.positions]

    @property
    def label(self) -> str:
        return " / ".join(self.labels)

    def with_position(self, state: int, position: Position) -> "Switched":
        """Return a copy that has another position in one state."""
        return replace(self, positions=(*self.positions[:state], position, *self.positions[state + 1 :]))


def _carries_current(arm: Switched, state: int) -> bool:
    """Tell whether the position of a state carries current: as the one in use, or through the off-capacitance."""
    if arm.positions[state] == "open":
        return False
    return state == arm.state or bool(arm.switch and arm.switch.off_capacitance)


def switched_impedance(arm: Switched, frequency: Floats, factors: Factors) -> Complexes:
    """Compute the impedance in the present state: all the throws in parallel, each in series with its position."""
    switch = arm.switch or Switch()
    remaining_factors = iter(factors)
    admittance = np.full(len(frequency), _LEAKAGE + 0j)
    for state, position in enumerate(arm.positions):
        factor = next(remaining_factors) if isinstance(position, Part) else 1.0
        if not _carries_current(arm, state):
            continue
        z_position = generic.impedance_of(position, frequency, factor) if isinstance(position, Part) else LOOP_BREAKER
        z_throw = switch.on_resistance if state == arm.state else -1j / (angular(frequency) * switch.off_capacitance)
        admittance = admittance + 1 / (z_position + z_throw)
    return np.asarray(1 / admittance)


@generic.chain_entries.register
def _entries(arm: Switched, frequency: Floats, factors: Factors) -> Entries:
    impedance = generic.over_via(arm, switched_impedance(arm, frequency, factors), frequency)
    return generic.arm_entries(arm.connection, impedance, arm.pad, frequency)


@generic.in_each_mode.register
def _modes(arm: Switched) -> tuple[Element, ...]:
    return tuple(replace(arm, state=state) for state in range(len(arm.positions)))


@generic.parts_in.register
def _parts(arm: Switched) -> tuple[Part, ...]:
    return tuple(position for position in arm.positions if isinstance(position, Part))


@generic.part_names.register
def _names(arm: Switched, name: str) -> list[str]:
    """Name each part after its state, counted from 1, as in C1.2."""
    return [f"{name}.{number}" for number, position in enumerate(arm.positions, 1) if isinstance(position, Part)]


@generic.with_parts.register
def _with_parts(arm: Switched, parts: Sequence[Part]) -> Element:
    """Replace the parts. The pads that they come with pass to the whole element, unless it has larger ones."""
    new_parts = (replace(part, pad=0.0, via=0.0, track=0.0) for part in parts)
    positions = tuple(next(new_parts) if isinstance(position, Part) else position for position in arm.positions)
    pads = [arm.pad, *(part.pad for part in parts)]
    return replace(arm, positions=positions, pad=max(pads))


@generic.branches_of.register
def _branches(arm: Switched, name: str, nodes: Nodes) -> list[Branch]:
    return [Branch(name, replace(arm, pad=0.0), nodes, generic.pads_at(nodes, arm.pad))]


def _hardware_word(arm: Switched) -> str:
    return "tunable" if arm.switch is None else "switched"


@generic.details_of.register
def _details(arm: Switched) -> list[str]:
    """Say how the value changes, and then what all the parts have in common."""
    details = [_hardware_word(arm)]
    details_by_part = [generic.details_of(part) for part in _parts(arm)]
    if details_by_part:
        for detail in details_by_part[0]:
            if all(detail in part_details for part_details in details_by_part):
                details.append(detail)
    return details


@generic.symbol_of.register
def _symbol(arm: Switched) -> Symbol:
    if len(arm.positions) <= _MOST_STATES_IN_A_CAPTION:
        caption = [f"{number}: {label}" for number, label in enumerate(arm.labels, 1)]
    else:
        caption = [_hardware_word(arm)]
    return Symbol([Stroke(arm.kind), Stroke("arrow")], caption, arm.connection)


@generic.spice_lines.register
def _spice(arm: Switched, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    """Write the element in its present state: for each position that carries current, its throw and then itself."""
    start, end = nodes
    switch = arm.switch or Switch()
    lines = []
    for state, position in enumerate(arm.positions):
        if not _carries_current(arm, state):
            continue
        position_name = f"{name}_{state + 1}"
        throw_node = f"{name}_throw{state + 1}"
        if state == arm.state:
            lines.append(f"Ron_{position_name} {start} {throw_node} {switch.on_resistance or LOOP_BREAKER!r}")
        else:
            lines.append(f"Coff_{position_name} {start} {throw_node} {switch.off_capacitance!r}")
        if isinstance(position, Part):
            lines += generic.spice_lines(position, position_name, (throw_node, end), deck)
        else:
            lines.append(f"R{position_name} {throw_node} {end} {LOOP_BREAKER:g}")
        lines.append(f"Rbleed_{position_name} {throw_node} 0 {BLEED:g}")
    return lines


@generic.record_of.register
def _record(arm: Switched) -> Record:
    states = [generic.record_of(position) if isinstance(position, Part) else position for position in arm.positions]
    record: Record = {
        "kind": arm.kind,
        "connection": arm.connection,
        "value": arm.value,
        "states": states,
        "switch": None if arm.switch is None else arm.switch._asdict(),
    }
    if arm.pad:
        record["pad"] = arm.pad
    if arm.via:
        record["via"] = arm.via
    if arm.designator:
        record["designator"] = arm.designator
    return record


def _from_record(record: Record, vendor: Mapping[str, object]) -> Element:
    positions: list[Any] = []  # `Switched` checks what they are
    for state in record["states"]:
        positions.append(state if isinstance(state, str) else generic.element_from(state, vendor))
    switch = record["switch"]
    if switch:
        switch = Switch(**{name: not_negative(value, name) for name, value in switch.items()})
    optional_fields = {name: record[name] for name in ("pad", "via", "designator") if name in record}
    return Switched(record["kind"], record["connection"], tuple(positions), switch=switch, **optional_fields)


generic.RECORD_READERS["switched"] = _from_record


class _OpenOrShortKind(ArmKind):
    """A position without a part. To the kernels, it is a part that is held as small or as large as can be."""

    part_count = 0

    def __init__(self, code: int, size: float, position: Literal["open", "short"]) -> None:
        super().__init__((code,), "")
        self.size = size
        self.position = position

    def element(self, arm: Arm, scale: Scale) -> Element:
        raise NotImplementedError

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        return [(self.size, self.size)]


_NEGLIGIBLE = 3 * ABSENT  # just above `VANISHED`, so that the search does not try to remove it

# By connection: the position that lets the signal pass untouched, and the one that stops it.
BYPASSED = {
    "series": _OpenOrShortKind(SERIES_L_CODE, _NEGLIGIBLE, "short"),
    "shunt": _OpenOrShortKind(SHUNT_C_CODE, _NEGLIGIBLE, "open"),
}
CUT_OFF = {
    "series": _OpenOrShortKind(SERIES_C_CODE, 1 / ABSENT, "open"),
    "shunt": _OpenOrShortKind(SHUNT_L_CODE, 1 / ABSENT, "short"),
}


class SwitchedKind(CompositeKind):
    """A switched part as the search sees it: one arm with a member, and so a variable, for each state.

    `plain` is the kind that it would be without switching. Make it with `switched_kind`, which gives the same object
    for the same arguments.
    """

    connection: Connection

    def __init__(self, plain: ArmKind, members: Shape, hardware: Switch | TunableCapacitor) -> None:
        flag = SWITCHED | TUNABLE if isinstance(hardware, TunableCapacitor) else SWITCHED
        super().__init__(members, [flag] * len(members), plain.connection)
        self.plain = plain
        self.hardware = hardware
        self.damping_parts = sum(member.part_count for member in members)  # the whole counts as one element
        has_a_part_in_every_state = self.damping_parts == len(members)
        self.at_dc = plain.at_dc if has_a_part_in_every_state else "passes"

    def element(self, arm: Arm, scale: Scale) -> Switched:
        if isinstance(self.hardware, TunableCapacitor):
            values = [self._part(member, scale).value for member in self.split(arm)]
            capacitors = tuple(Lumped("C", self.connection, value, q=self.hardware.q) for value in values)
            return Switched("C", self.connection, capacitors)

        positions: list[Position] = []
        for member in self.split(arm):
            if isinstance(member.kind, _OpenOrShortKind):
                positions.append(member.kind.position)
            else:
                positions.append(self._part(member, scale))
        plain = self.plain.unrestricted
        assert isinstance(plain, PartKind)
        within = self.plain.own_range
        return Switched(plain.letter, self.connection, tuple(positions), switch=self.hardware, within=within)

    @staticmethod
    def _part(member: Arm, scale: Scale) -> Part:
        part = member.kind.element(member, scale)
        assert isinstance(part, Part)
        return part

    def without(self, place: int) -> None:
        return None

    def remains(self, arm: Arm) -> Draft:
        """Bypass the element in each state whose part has vanished."""
        bypassed = Arm(BYPASSED[self.connection], 1.0)
        members = tuple(bypassed if member.size <= VANISHED else member for member in self.split(arm))
        return (self.made_of(members),)

    def made_of(self, members: Draft) -> Arm:
        """Build an arm on the same hardware from an arm for each state. An open or a short gets its fixed size."""
        sized_members = []
        for member in members:
            if isinstance(member.kind, _OpenOrShortKind):
                member = member._replace(size=member.kind.size)
            sized_members.append(member)
        return switched_kind(self.plain, shape_of(members), self.hardware).of(tuple(sized_members))

    def unswitched(self, arm: Arm) -> Arm:
        """Replace the arm by one plain part, of the median size of its states' parts."""
        sizes = [member.size for member in self.split(arm) if member.kind.part_count]
        return Arm(self.plain, float(np.median(sizes)) if sizes else _USUAL_SIZE)


switched_kind = lru_cache(maxsize=1024)(SwitchedKind)
