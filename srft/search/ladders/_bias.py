"""Giving a draft its bias feeds and its DC block."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from srft.circuit.elements._arm import Arm, ArmKind, Bounds, Draft, Restricted, Scale
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SHUNT_C
from srft.circuit.elements._side_ladder import FeedKind, feed_kind
from srft.request._points import Points
from srft.request.options._rules import Rules
from srft.request.options._shapes import suits_dc

_LARGEST_CHOKE = 20.0  # in reactance, over the impedance level
_BYPASS_OHMS = 0.5
_SMALL = 0.1


def bypass_capacitance(points: Points, rules: Rules) -> float:
    """The first power of ten that is a short in all the bands, unless that is not sold."""
    farad = 1 / (2 * math.pi * points.passing.frequency.min() * _BYPASS_OHMS)
    return min(float(f"1e{math.ceil(math.log10(farad))}"), rules.package.capacitors.most if rules.package else math.inf)


@dataclass(frozen=True)
class Bias:
    """The feeds of one network. `resistors` may damp those at the source and at the load."""

    rules: Rules
    choke: ArmKind
    bypass: ArmKind
    resistors: Sequence[ArmKind | None]

    @classmethod
    def of(
        cls, rules: Rules, points: Points, scale: Scale, resistors: Sequence[ArmKind | None] = (None, None)
    ) -> "Bias":
        least, most = rules.inductance
        largest = max(least, min(most, SERIES_L.value(_LARGEST_CHOKE, scale)))
        farad = bypass_capacitance(points, rules) if rules.bias else 1.0
        return cls(
            rules,
            Restricted(SERIES_L, inductance=(least, largest)),
            Restricted(SHUNT_C, capacitance=(farad, farad)),
            resistors,
        )

    def feeds(self, end: int, inductance: Bounds | None = None) -> list[Arm]:
        """The ways to start one that has little effect in the bands."""
        choke = Restricted(SERIES_L, inductance=inductance) if inductance else self.choke
        firsts = [Arm(choke, _LARGEST_CHOKE / 2)] * (self.rules.technology != "lines" or bool(inductance))
        firsts += [Arm(LINE, 2.0, math.pi / 2)] * (self.rules.technology != "lumped" and not inductance)
        return [
            feed_kind((own.kind, self.bypass), self.resistors[end]).of((own, Arm(self.bypass, 1.0))) for own in firsts
        ]

    def completed(self, draft: Draft) -> Draft:
        """With what it lacks. An inductor or a stub that would short a transistor becomes its feed."""
        if not self.rules.bias:
            return draft
        if self.rules.fed_ends[0]:
            draft = self._fed(draft, 0)
        if self.rules.fed_ends[1]:
            draft = self._fed(draft[::-1], 1)[::-1]
        if self.rules.dc == "ground" and not suits_dc(self.rules, (arm.kind.at_dc for arm in draft)):
            draft += (self.rules.grounding.starts(_SMALL)[0],)
        return draft

    def other_feeds(self, draft: Draft) -> Iterator[Draft]:
        """With a line for a choke, or the reverse."""
        for k, arm in enumerate(draft):
            for feed in self.feeds(0) if isinstance(arm.kind, FeedKind) else ():
                if (first := _members(feed)[0]).kind is not _members(arm)[0].kind:
                    yield (*draft[:k], _starting_with(first, arm), *draft[k + 1 :])

    def _fed(self, draft: Draft, end: int) -> Draft:
        """The draft starts at the transistor."""
        block = next((k for k, arm in enumerate(draft) if arm.kind.at_dc == "blocks"), len(draft))
        feeds, shorts = ([k for k in range(block) if draft[k].kind.at_dc == role] for role in ("feeds", "shorts"))
        shorts = [k for k in shorts if draft[k].kind is self.rules.grounding]
        if block == len(draft) or feeds[1:] or shorts[1:]:
            last = len(draft) - (
                bool(draft) and not draft[-1].kind.part_count and draft[-1].kind.connection == "cascade"
            )
            place = min([*feeds[1:], *shorts[1:], last])
            return self._fed((*draft[:place], Arm(SERIES_C, _SMALL / 2), *draft[place:]), end)
        feed = draft[feeds[0]] if feeds else self.feeds(end)[0]
        if not shorts:
            return draft if feeds else (feed, *draft)
        short, (own, *_) = draft[shorts[0]], _members(feed)
        first = (
            Arm(LINE, 1 / short.size, short.second)
            if short.kind.is_line
            else Arm(self.choke, 1 / (short.size + 1 / own.size))
        )
        return tuple(
            _starting_with(first, feed) if k == shorts[0] else arm for k, arm in enumerate(draft) if k not in feeds
        )


def _members(feed: Arm) -> Draft:
    assert isinstance(feed.kind, FeedKind)
    return feed.kind.split(feed)


def _starting_with(first: Arm, feed: Arm) -> Arm:
    assert isinstance(feed.kind, FeedKind)
    return feed.kind.made_of((first, *_members(feed)[1:]))
