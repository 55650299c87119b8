"""Ways to get from one ladder to another whose values are worth optimizing.

The ladders are drafts: tuples of arms from source to load. An arm is one element in normalized form, with a kind (such
as series L) and a size. The size of a part is its reactance in series, or its susceptance in shunt, at the frequency
of normalization; so a small part of any kind has little effect. A draft's shape is the tuple of its kinds.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from srft.circuit.elements._arm import ABSENT, Arm, ArmKind, Draft, Scale, Shape, shape_of
from srft.circuit.elements._lumped import PARTS, SERIES_C, SERIES_L, SHUNT_C, SHUNT_L
from srft.circuit.elements._resonator import TANK, TRAP
from srft.circuit.elements._transformer import TRANSFORMER
from srft.request._points import Points
from srft.request.options._rules import Rules
from srft.search.real_frequency._zero_choices import notches_in_stop_bands

# Two parts side by side in one connection commute. In a tidy draft, each key comes before its value.
_COMES_BEFORE: dict[ArmKind, ArmKind] = {SERIES_L: SERIES_C, SHUNT_C: SHUNT_L}
_SWAPPED_IN_SIZE = 0.3  # the most with which an element starts in the place of another
_MEAN_LOG_SIZE = -0.7  # of a random element


@dataclass(frozen=True)
class Moves:
    """The changes of topology that the rules of one problem allow."""

    kinds: Shape  # the parts and lines that may be used
    twins: frozenset[ArmKind]  # parts of which two side by side can do what one cannot
    notches: tuple[float, ...] = ()  # normalized frequencies at which a resonator is worth trying
    is_commensurate: bool = False  # whether all lines have one length

    def tidied(self, draft: Iterable[Arm]) -> Draft:
        """Put neighbours that commute in a fixed order, and merge like parts that are side by side."""
        arms: list[Arm] = []
        for arm in draft:
            kind = arm.kind
            place = len(arms)
            while place and arms[place - 1].kind is _COMES_BEFORE.get(kind):
                place -= 1
            follows_its_like = place > 0 and arms[place - 1].kind is kind
            if follows_its_like and kind in PARTS and kind not in self.twins:
                arms[place - 1] = Arm(kind, arms[place - 1].size + arm.size)
            else:
                arms.insert(place, arm)
        return tuple(arms)

    def without_absent(self, draft: Draft) -> Draft:
        """Take out the parts and lines that the optimizer has shrunk to nothing."""
        are_present = [min(size, second, *rest) > 2 * ABSENT for _, size, second, rest in draft]
        if all(are_present):
            return draft
        arms: list[Arm] = []
        for arm, is_present in zip(draft, are_present, strict=True):
            if is_present:
                arms.append(arm)
            else:
                arms += arm.kind.remains(arm)
        return self.tidied(arms)

    def insertions(self, draft: Draft, size: float) -> Iterator[Draft]:
        """Yield the draft with one more part or line of that size, in every place where it makes a new ladder."""
        for place, kind in _distinct_insertions(self, shape_of(draft)):
            for arm in self.new_arms(kind, size, draft):
                yield self.tidied(inserting(draft, place, arm))

    def notchings(self, draft: Draft) -> Iterator[Draft]:
        """Yield the draft with one part made into a resonator that is much the same in the band."""
        for place, arm in _changeable_arms(draft):
            if arm.kind not in PARTS:
                continue
            resonator = TRAP if arm.kind.connection == "shunt" else TANK
            for notch in self.notches:
                # Below its notch a resonator is like x p, and above it like x / p.
                factor = notch**-2 - 1 if arm.kind.blocks_dc else 1 - notch**-2
                size = arm.size * factor
                if size > 0:
                    yield replacing(draft, place, resonator.tuned(size, notch))

    def pairs(self, draft: Draft, size: float) -> Iterator[Draft]:
        """Yield the draft with two more parts: a part cut in halves around a new one, or a small resonator."""
        for place, arm in _changeable_arms(draft):
            if arm.kind not in PARTS:
                continue
            half = Arm(arm.kind, arm.size / 2)
            for kind in self.kinds:
                if not _commute(kind, arm.kind):
                    middle = self.new_arms(kind, size, draft)[0]
                    yield self.tidied(replacing(draft, place, half, middle, half))
        for place, notch, resonator in product(_insertion_places(draft), self.notches, (TANK, TRAP)):
            yield inserting(draft, place, resonator.tuned(size, notch))

    def removals(self, draft: Draft) -> Iterator[Draft]:
        """Yield the draft with one part fewer, in every way."""
        for place, arm in _changeable_arms(draft):
            for remainder in arm.kind.reductions(arm):
                yield self.tidied(replacing(draft, place, *remainder))

    def swaps(self, draft: Draft) -> Iterator[Draft]:
        """Yield the draft with one element exchanged for another kind, or for its neighbour."""
        for place, arm in _changeable_arms(draft):
            for substitute in self._substitutes(arm, draft):
                yield self.tidied(replacing(draft, place, substitute))
            if place + 1 == len(draft):
                continue
            following = draft[place + 1]
            if following.kind is not TRANSFORMER and not _commute(arm.kind, following.kind):
                yield self.tidied((*draft[:place], following, arm, *draft[place + 2 :]))

    def at_random(self, count: int, rng: np.random.Generator) -> Draft:
        """Draw a ladder of up to so many elements, with log-normal sizes."""
        draft: Draft = ()
        for choice in rng.choice(len(self.kinds), count).tolist():
            size = math.exp(rng.normal(_MEAN_LOG_SIZE, 1))
            arms = self.new_arms(self.kinds[choice], size, draft)
            draft += (arms[rng.integers(len(arms))],)
        return self.tidied(draft)

    def new_arms(self, kind: ArmKind, size: float, draft: Draft) -> list[Arm]:
        """List the ways to start an element in a draft. A commensurate line takes the length of those in it."""
        if self.is_commensurate:
            for arm in draft:
                if arm.kind.is_line:
                    return kind.starts(size, arm.second)
        return kind.starts(size)

    def _substitutes(self, arm: Arm, draft: Draft) -> list[Arm]:
        """List the arms that may take the place of one. A bias feed has none."""
        counterpart = arm.kind.counterpart(arm)
        if counterpart:
            return [counterpart]
        if arm.kind.at_dc == "feeds":
            return []
        size = min(arm.size, _SWAPPED_IN_SIZE) if arm.kind in PARTS else _SWAPPED_IN_SIZE
        substitutes = []
        for kind in self.kinds:
            if kind is not arm.kind or kind.is_line:  # a line may start anew at another length
                substitutes += self.new_arms(kind, size, draft)
        return substitutes


def moves_for(points: Points, rules: Rules, scale: Scale) -> Moves:
    """Set up the moves for a problem."""
    notches = set()
    if rules.notch.are_free:
        for count in (1, 2):
            notches |= {frequency / scale.frequency for frequency in notches_in_stop_bands(points, count)}
    twins = rules.twins
    if rules.board.via:  # each has a via, and so a series resonance, of its own
        twins |= {SHUNT_C}
    if rules.max_current:  # two side by side share the current
        twins |= {SHUNT_L, SHUNT_C}
    if rules.max_voltage:  # and two in a row the voltage
        twins |= {SERIES_L, SERIES_C}
    return Moves(rules.kinds, twins, tuple(sorted(notches)), rules.is_commensurate)


def inserting(draft: Draft, place: int, arm: Arm) -> Draft:
    """Return the draft with an arm put in before the one at that index."""
    return (*draft[:place], arm, *draft[place:])


def replacing(draft: Draft, place: int, *arms: Arm) -> Draft:
    """Return the draft with any number of arms in place of the one at that index."""
    return (*draft[:place], *arms, *draft[place + 1 :])


def _commute(first: ArmKind, second: ArmKind) -> bool:
    """Tell whether the order of two neighbours of these kinds makes no new topology."""
    if first is second:
        return True
    return first in PARTS and second in PARTS and first.connection == second.connection


def _insertion_places(draft: Draft) -> range:
    """Return where an element may go: anywhere but after the transformer, which is always last."""
    has_transformer = TRANSFORMER in shape_of(draft)
    return range(len(draft) if has_transformer else len(draft) + 1)


def _changeable_arms(draft: Draft) -> list[tuple[int, Arm]]:
    """List all the arms but the transformer, with their places."""
    return [(place, arm) for place, arm in enumerate(draft) if arm.kind is not TRANSFORMER]


@lru_cache(maxsize=4096)
def _distinct_insertions(moves: Moves, shape: Shape) -> list[tuple[int, ArmKind]]:
    """List one place and kind for each longer ladder that a new element can make of a shape."""
    draft = tuple(Arm(kind, 1.0) for kind in shape)
    insertions: dict[tuple[Draft, int | None], tuple[int, ArmKind]] = {}
    for place in _insertion_places(draft):
        for kind in moves.kinds:
            longer = moves.tidied(inserting(draft, place, Arm(kind, 1.0)))
            if len(longer) > len(draft):
                line_place = place if kind.is_line else None  # two lines in a row do not commute
                insertions[longer, line_place] = place, kind
    return list(insertions.values())
