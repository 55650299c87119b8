"""Giving a draft, which is a ladder in normalized values, its bias feeds and its DC block.

A feed is one shunt arm made of several members: a choke or a quarter-wave line, perhaps some damping, and the bypass
capacitor at the supply. The ends of a network are numbered 0 for the source and 1 for the load.
"""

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
from srft.search._moves import inserting, replacing

_BYPASS_OHMS = 0.5  # the most reactance that counts as a short

# These are over the impedance level. A size is a reactance in series, and a susceptance in shunt.
_LARGEST_CHOKE_SIZE = 20.0
_FEED_LINE_IMPEDANCE = 2.0
_GROUNDING_SIZE = 0.1
_BLOCK_SIZE = 0.05


def bypass_capacitance(points: Points, rules: Rules) -> float:
    """Return the first power of ten that is a short in all the bands, or else the largest capacitor that is sold."""
    least = 1 / (2 * math.pi * points.passing.frequency.min() * _BYPASS_OHMS)
    power_of_ten = float(f"1e{math.ceil(math.log10(least))}")
    if rules.package:
        return min(power_of_ten, rules.package.capacitors.most)
    return power_of_ten


@dataclass(frozen=True)
class Bias:
    """The kinds of part of which one network's feeds are made."""

    rules: Rules
    choke: ArmKind
    bypass: ArmKind
    resistors: Sequence[ArmKind | None]  # that may damp the feed at each end

    @classmethod
    def of(
        cls, rules: Rules, points: Points, scale: Scale, resistors: Sequence[ArmKind | None] = (None, None)
    ) -> "Bias":
        """Choose the range of the chokes and the value of the bypass capacitors for a problem."""
        least, most = rules.inductance
        largest_choke = max(least, min(most, SERIES_L.value(_LARGEST_CHOKE_SIZE, scale)))
        choke = Restricted(SERIES_L, inductance=(least, largest_choke))
        capacitance = bypass_capacitance(points, rules) if rules.bias else 1.0  # without bias it is never used
        bypass = Restricted(SHUNT_C, capacitance=(capacitance, capacitance))
        return cls(rules, choke, bypass, resistors)

    def feeds(self, end: int, inductance: Bounds | None = None) -> list[Arm]:
        """List feeds to start from, which have little effect in the bands. A given `inductance` calls for a choke."""
        choke_size = _LARGEST_CHOKE_SIZE / 2
        first_members = []
        if inductance:
            first_members.append(Arm(Restricted(SERIES_L, inductance=inductance), choke_size))
        else:
            if self.rules.technology != "lines":
                first_members.append(Arm(self.choke, choke_size))
            if self.rules.technology != "lumped":
                first_members.append(Arm(LINE, _FEED_LINE_IMPEDANCE, math.pi / 2))
        feeds = []
        for first in first_members:
            kind = feed_kind((first.kind, self.bypass), self.resistors[end])
            feeds.append(kind.of((first, Arm(self.bypass, 1.0))))
        return feeds

    def completed(self, draft: Draft) -> Draft:
        """Add the feeds, the block and the path to ground that a draft lacks, if the rules ask for bias."""
        if not self.rules.bias:
            return draft
        source_is_fed, load_is_fed = self.rules.fed_ends
        if source_is_fed:
            draft = self._with_feed(draft, 0)
        if load_is_fed:
            draft = self._with_feed(draft[::-1], 1)[::-1]
        if self.rules.dc == "ground" and not suits_dc(self.rules, (arm.kind.at_dc for arm in draft)):
            draft += (self.rules.grounding.starts(_GROUNDING_SIZE)[0],)
        return draft

    def other_feeds(self, draft: Draft) -> Iterator[Draft]:
        """Yield the draft with a line in place of one feed's choke, or the reverse."""
        for place, arm in enumerate(draft):
            if not isinstance(arm.kind, FeedKind):
                continue
            for feed in self.feeds(0):
                first = _members(feed)[0]
                if first.kind is not _members(arm)[0].kind:
                    yield replacing(draft, place, _with_first_member(arm, first))

    def _with_feed(self, draft: Draft, end: int) -> Draft:
        """Give a draft that starts at a transistor one feed, with a DC block after it.

        An inductor or a stub that would short the transistor becomes its feed.
        """
        block = next((k for k, arm in enumerate(draft) if arm.kind.at_dc == "blocks"), len(draft))
        feed_places = [k for k in range(block) if draft[k].kind.at_dc == "feeds"]
        short_places = [k for k in range(block) if draft[k].kind is self.rules.grounding]
        surplus_places = feed_places[1:] + short_places[1:]
        if block == len(draft) or surplus_places:
            place = min([*surplus_places, _last_place_for_a_part(draft)])
            return self._with_feed(inserting(draft, place, Arm(SERIES_C, _BLOCK_SIZE)), end)

        feed = draft[feed_places[0]] if feed_places else self.feeds(end)[0]
        if not short_places:
            return draft if feed_places else (feed, *draft)
        short_place = short_places[0]
        draft = replacing(draft, short_place, self._merged_into_feed(draft[short_place], feed))
        return tuple(arm for k, arm in enumerate(draft) if k not in feed_places)

    def _merged_into_feed(self, short: Arm, feed: Arm) -> Arm:
        """Make a feed that acts in the bands as a shorted stub does, or as a shunt inductor beside that feed does."""
        if short.kind.is_line:
            first = Arm(LINE, 1 / short.size, short.second)
        else:
            susceptance = short.size + 1 / _members(feed)[0].size
            first = Arm(self.choke, 1 / susceptance)
        return _with_first_member(feed, first)


def _last_place_for_a_part(draft: Draft) -> int:
    """Return the end of a draft, or the place before a last two-port that is no part, such as the transformer."""
    if draft and not draft[-1].kind.part_count and draft[-1].kind.connection == "cascade":
        return len(draft) - 1
    return len(draft)


def _members(feed: Arm) -> Draft:
    assert isinstance(feed.kind, FeedKind)
    return feed.kind.split(feed)


def _with_first_member(feed: Arm, first: Arm) -> Arm:
    assert isinstance(feed.kind, FeedKind)
    return feed.kind.made_of((first, *_members(feed)[1:]))
