"""A short ladder that leads away from the signal line.

It is either a *feed*, which brings DC bias to the line, or a *damper*, which is a resistor with a capacitor or an
inductor from it to ground.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from srft._arrays import Floats, one_of
from srft._encoding import printable
from srft._errors import InputError
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import Arm, ArmKind, Bounds, Draft, Ranges, Restricted, Scale, Shape, shape_of
from srft.circuit.elements._codes import ON_THE_SIDE, STARTS_LADDER, SUPPLIED
from srft.circuit.elements._composite import (
    Composite,
    CompositeKind,
    cascade_entries,
    ladder_branches,
    listed_members,
    paired_with_factors,
)
from srft.circuit.elements._element import SUPPLY, Branch, Element, Entries, Entry, Factors, Nodes, Part, Record, Symbol
from srft.circuit.elements._lumped import SERIES_R, SHUNT_C, SHUNT_L

# What the search first tries for the damping of a feed, normalized.
_STARTING_RESISTANCES = (0.1, 1.0)
_STARTING_DECOUPLING_CAPACITANCES = (2.0, 20.0)


@dataclass(frozen=True)
class SideLadder(Composite):
    """A bias feed or a damper, as one shunt element. Its `members` run from the line outwards.

    Those of a feed are a choke, a line or a resistor; then perhaps a decoupling capacitor and a damping resistor; and
    last the bypass capacitor, where the supply connects.
    """

    kind: Literal["feed", "damper"]
    is_shorted: bool = False  # whether the supply is a short at RF, or else an open
    connection = "shunt"

    def __post_init__(self) -> None:
        one_of(self.kind, "A side ladder's kind", ("feed", "damper"))
        if len(self.members) < 2 or self.members[0].connection == "shunt" or self.members[-1].connection != "shunt":
            raise InputError(f"A {self.kind} starts with a part in series or a line, and ends with one to ground.")

    @property
    def part_count(self) -> int:  # type: ignore[override]
        """A feed counts as one of a design's elements, and a damper as none."""
        return 1 if self.kind == "feed" else 0

    @property
    def value(self) -> float:
        """The value of the member at the line."""
        return float(self.members[0].value)  # type: ignore[attr-defined]

    def __str__(self) -> str:
        return printable(f"{self.kind} ({self.label})")

    @property
    def roles(self) -> list[str]:
        if self.kind == "damper":
            return ["damping"] * len(self.members)
        inner_roles = ["damping" if member.kind == "R" else "decoupling" for member in self.members[1:-1]]
        return ["bias feed", *inner_roles, "bypass"]


def part_voltages(ladder: SideLadder, frequency: Floats, factors: Factors) -> list[Entry]:
    """Compute the voltage across each of a side ladder's parts, for one volt on the line."""
    # Work from the far end towards the line at any level, and scale the voltages afterwards.
    voltage: Entry = 0.0 if ladder.is_shorted else 1.0
    current: Entry = 1.0 if ladder.is_shorted else 0.0
    voltages: list[Entry] = []
    for member, member_factors in reversed(paired_with_factors(ladder.members, factors)):
        a, b, c, d = generic.chain_entries(member, frequency, member_factors)
        far_voltage = voltage
        voltage, current = a * voltage + b * current, c * voltage + d * current
        across_member = voltage - far_voltage if member.connection == "series" else voltage
        if isinstance(member, Part) and generic.via_under(member):
            impedance = generic.impedance_of(member, frequency, member_factors[0])
            across_member = voltage * impedance / generic.over_via(member, impedance, frequency)
        voltages = [across_member] * len(member_factors) + voltages
    return [across_part / voltage for across_part in voltages]


@generic.chain_entries.register
def _entries(ladder: SideLadder, frequency: Floats, factors: Factors) -> Entries:
    a, b, c, d = cascade_entries(paired_with_factors(ladder.members, factors), frequency)
    input_admittance = d / b if ladder.is_shorted else c / a
    return 1, 0, np.asarray(input_admittance), 1


@generic.in_each_mode.register
def _modes(ladder: SideLadder) -> tuple[Element, ...]:
    """Give a feed with its supply open, and then with it shorted."""
    if ladder.kind == "feed":
        return ladder, replace(ladder, is_shorted=True)
    return (ladder,)


@generic.branches_of.register
def _branches(ladder: SideLadder, name: str, nodes: Nodes) -> list[Branch]:
    members = listed_members(name, ladder)
    far_end = SUPPLY if ladder.kind == "feed" else f"{members[0].name}_m"
    return ladder_branches(members, (nodes[0], far_end))


@generic.symbol_of.register
def _symbol(ladder: SideLadder) -> Symbol:
    return Symbol([], [], ladder.kind, side=[generic.symbol_of(member) for member in ladder.members])


@generic.record_of.register
def _record(ladder: SideLadder) -> Record:
    members = [generic.record_of(member) for member in ladder.members]
    return {"kind": ladder.kind, "connection": "shunt", "value": ladder.value, "members": members}


def _from_record(record: Record, vendor: Mapping[str, object]) -> Element:
    members = tuple(generic.element_from(member, vendor) for member in record["members"])
    return SideLadder(members, record["kind"])


generic.RECORD_READERS.update(feed=_from_record, damper=_from_record)


def side_flags(members: Sequence[ArmKind], extra_flags: int = 0) -> list[int]:
    """List the flags by which the kernels know each member as part of a side ladder, and the first as its start."""
    flags = [ON_THE_SIDE | extra_flags] * len(members)
    if flags:
        flags[0] |= STARTS_LADDER
    return flags


class FeedKind(CompositeKind):
    """A bias feed as the search sees it. `resistor` is the kind that may damp it, or None if nothing may.

    Make it with `feed_kind`, which gives the same object for the same members.
    """

    at_dc = "feeds"

    def __init__(self, members: Shape, resistor: ArmKind | None) -> None:
        super().__init__(members, side_flags(members, SUPPLIED), "shunt")
        self.resistor = resistor
        self.damping_parts = len(members) - 2  # all between the choke and the bypass capacitor

    def element(self, arm: Arm, scale: Scale) -> SideLadder:
        return SideLadder(self.elements(arm, scale), "feed", within=self.within)

    def without(self, place: int) -> "FeedKind | None":
        """Allow the first damping part to go, and the choke where only a resistor follows it."""
        is_first_damping_part = place == 1 and self.damping_parts > 0
        is_choke_before_resistor = place == 0 and self.damping_parts == 1
        if not (is_first_damping_part or is_choke_before_resistor):
            return None
        return feed_kind(self.members[:place] + self.members[place + 1 :], self.resistor)

    def variants(self, arm: Arm) -> list[Arm]:
        """Damp the feed in the ways that it does not have yet: a resistor, or a decoupling capacitor and a resistor."""
        if self.resistor is None or self.members[0] is self.resistor:
            return []
        choke, *_, bypass = self.split(arm)
        dampings: list[Draft] = []
        for size in _STARTING_RESISTANCES:
            dampings.append((Arm(self.resistor, size),))
        for size in _STARTING_DECOUPLING_CAPACITANCES:
            dampings.append((Arm(_decoupling_kind(bypass.kind), size), Arm(self.resistor, 1.0)))
        new_dampings = [damping for damping in dampings if len(damping) != self.damping_parts]
        return [self.made_of((choke, *damping, bypass)) for damping in new_dampings]

    def made_of(self, members: Draft) -> Arm:
        """Build a feed from the arms of its members, which may be of other kinds than this feed's."""
        return feed_kind(shape_of(members), self.resistor).of(members)


feed_kind = lru_cache(maxsize=256)(FeedKind)


class _DecouplingKind(Restricted):
    """A shunt capacitor of at most half the feed's bypass capacitor."""

    def __init__(self, bypass: ArmKind) -> None:
        super().__init__(SHUNT_C)
        self._bypass = bypass

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        low, high = super().bounds(ranges, scale)[0]
        bypass_size, _ = self._bypass.bounds(ranges, scale)[0]
        high = min(high, bypass_size / 2)
        return [(low, max(low, high))]


_decoupling_kind = lru_cache(maxsize=64)(_DecouplingKind)


class DamperKind(CompositeKind):
    """A damper as the search sees it: a resistor, and as its `partner` a shunt capacitor or inductor.

    The two come and go together.
    """

    part_count = 0
    damping_parts = 2

    def __init__(self, resistor: ArmKind, partner: ArmKind) -> None:
        assert resistor.unrestricted is SERIES_R
        members = (resistor, partner)
        super().__init__(members, side_flags(members), "shunt")
        self.at_dc = "shorts" if partner is SHUNT_L else "passes"

    def element(self, arm: Arm, scale: Scale) -> SideLadder:
        return SideLadder(self.elements(arm, scale), "damper", within=self.within)

    def without(self, place: int) -> None:
        return None

    def starts(self, size: float, common_length: float | None = None) -> list[Arm]:
        """Keep the admittance near `size` in either way: by a small partner, or by a large resistor."""
        return [Arm(self, 1.0, size), Arm(self, 1 / size, 3.0)]

    def remains(self, arm: Arm) -> Draft:
        return ()

    def reductions(self, arm: Arm) -> list[Draft]:
        return [()]
