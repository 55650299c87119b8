"""A short ladder that leads away from the line: a bias feed, or a resistor with a capacitor or an inductor under it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from srft._arrays import Floats, one_of
from srft._encoding import printable
from srft._errors import InputError
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import Arm, ArmKind, Bounds, Draft, Ranges, Restricted, Scale, Shape
from srft.circuit.elements._codes import ON_THE_SIDE, STARTS_LADDER, SUPPLIED
from srft.circuit.elements._composite import (
    Composite,
    CompositeKind,
    cascade_entries,
    each_with_factors,
    ladder_branches,
    member_names,
)
from srft.circuit.elements._element import SUPPLY, Branch, Element, Entries, Factors, Nodes, Record, Symbol
from srft.circuit.elements._lumped import SERIES_R, SHUNT_C, SHUNT_L


@dataclass(frozen=True)
class SideLadder(Composite):
    """Its `members` run from the line outwards.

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
        return int(self.kind == "feed")

    @property
    def value(self) -> float:
        return float(self.members[0].value)  # type: ignore[attr-defined]

    def __str__(self) -> str:
        return printable(f"{self.kind} ({self.label})")

    @property
    def roles(self) -> list[str]:
        if self.kind == "damper":
            return ["damping"] * len(self.members)
        return ["bias feed", *("damping" if own.kind == "R" else "decoupling" for own in self.members[1:-1]), "bypass"]


def part_voltages(ladder: SideLadder, frequency: Floats, factors: Factors) -> list[Any]:
    """Across each part, for one volt on the line."""
    voltage, current = _far_end(ladder)
    across: list[Any] = []
    for member, own in reversed(each_with_factors(ladder.members, factors)):
        (a, b, c, d), behind = generic.chain_entries(member, frequency, own), voltage
        voltage, current = a * voltage + b * current, c * voltage + d * current
        across[:0] = [voltage - behind * (member.connection == "series")] * len(own)
    return [own / voltage for own in across]


def _far_end(ladder: SideLadder) -> tuple[Any, Any]:
    return (0.0, 1.0) if ladder.is_shorted else (1.0, 0.0)


@generic.chain_entries.register
def _entries(ladder: SideLadder, frequency: Floats, factors: Factors) -> Entries:
    a, b, c, d = cascade_entries(each_with_factors(ladder.members, factors), frequency)
    return 1, 0, np.asarray(d / b if ladder.is_shorted else c / a), 1


@generic.in_each_mode.register
def _modes(ladder: SideLadder) -> tuple[Element, ...]:
    return (ladder, replace(ladder, is_shorted=True)) if ladder.kind == "feed" else (ladder,)


@generic.branches_of.register
def _branches(ladder: SideLadder, name: str, nodes: Nodes) -> list[Branch]:
    names = member_names(name)
    far_end = SUPPLY if ladder.kind == "feed" else f"{names[0]}_m"
    return ladder_branches(list(zip(names, ladder.members, ladder.roles, strict=True)), (nodes[0], far_end))


@generic.symbol_of.register
def _symbol(ladder: SideLadder) -> Symbol:
    return Symbol([], [], ladder.kind, [generic.symbol_of(member) for member in ladder.members])


@generic.record_of.register
def _record(ladder: SideLadder) -> Record:
    members = [generic.record_of(member) for member in ladder.members]
    return {"kind": ladder.kind, "connection": "shunt", "value": ladder.value, "members": members}


def _from_record(record: Record, vendor: Any) -> Element:
    return SideLadder(tuple(generic.element_from(own, vendor) for own in record["members"]), record["kind"])


generic.RECORD_READERS.update(feed=_from_record, damper=_from_record)


def side_flags(members: Sequence[ArmKind], more: int = 0) -> list[int]:
    return [ON_THE_SIDE | more | (0 if k else STARTS_LADDER) for k in range(len(members))]


class FeedKind(CompositeKind):
    """`resistor` is the kind that may damp it; None if nothing may."""

    at_dc = "feeds"

    def __init__(self, members: Shape, resistor: ArmKind | None) -> None:
        super().__init__(members, side_flags(members, SUPPLIED), "shunt")
        self.resistor, self.damping_parts = resistor, len(members) - 2

    def element(self, arm: Arm, scale: Scale) -> SideLadder:
        return SideLadder(self.elements(arm, scale), "feed", within=self.within)

    def without(self, place: int) -> "FeedKind | None":
        """The choke can go where only a resistor follows; the resistor, once the decoupling capacitor has gone."""
        can_go = (place == 1 and self.damping_parts > 0) or (place == 0 and self.damping_parts == 1)
        return feed_kind(self.members[:place] + self.members[place + 1 :], self.resistor) if can_go else None

    def variants(self, arm: Arm) -> list[Arm]:
        if self.resistor is None or self.members[0] is self.resistor:
            return []
        first, *_, bypass = self.split(arm)
        dampings: list[Draft] = [(Arm(self.resistor, size),) for size in (0.1, 1.0)]
        decoupling = _decoupling_kind(bypass.kind)
        dampings += [(Arm(decoupling, size), Arm(self.resistor, 1.0)) for size in (2.0, 20.0)]
        return [self.made_of((first, *own, bypass)) for own in dampings if len(own) != self.damping_parts]

    def made_of(self, members: Draft) -> Arm:
        return feed_kind(tuple(own.kind for own in members), self.resistor).of(members)


feed_kind = lru_cache(maxsize=256)(FeedKind)


class _DecouplingKind(Restricted):
    """A capacitor that is well under the bypass."""

    def __init__(self, bypass: ArmKind) -> None:
        super().__init__(SHUNT_C)
        self._bypass = bypass

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        ((low, high),), ((most, _),) = super().bounds(ranges, scale), self._bypass.bounds(ranges, scale)
        return [(low, max(low, min(high, most / 2)))]


_decoupling_kind = lru_cache(maxsize=64)(_DecouplingKind)


class DamperKind(CompositeKind):
    part_count, damping_parts = 0, 2

    def __init__(self, resistor: ArmKind, partner: ArmKind) -> None:
        assert resistor.unrestricted is SERIES_R
        super().__init__((resistor, partner), side_flags((resistor, partner)), "shunt")
        self.at_dc = "shorts" if partner is SHUNT_L else "passes"

    def element(self, arm: Arm, scale: Scale) -> SideLadder:
        return SideLadder(self.elements(arm, scale), "damper", within=self.within)

    def without(self, place: int) -> None:
        return None

    def starts(self, size: float, common_length: float | None = None) -> list[Arm]:
        return [Arm(self, 1.0, size), Arm(self, 1 / size, 3.0)]

    def remains(self, arm: Arm) -> Draft:
        return ()

    def reductions(self, arm: Arm) -> list[Draft]:
        return [()]
