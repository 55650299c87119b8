"""What is worth trying for a network in which some parts take another value in each state.

The ladders are drafts: tuples of normalized elements, or arms. A switched arm has a position for each state, which is a
part, a bypass or a break. It is built with a switch that has a throw for each, or as a tunable capacitor.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

import numpy as np

from srft.circuit._ladder import Ladder
from srft.circuit.elements._arm import Arm, ArmKind, Draft, Restricted
from srft.circuit.elements._lumped import PartKind
from srft.circuit.elements._switched import BYPASSED, CUT_OFF, SwitchedKind, switched_kind
from srft.request._switches import Switching
from srft.request.options._rules import Rules
from srft.request.options._shapes import suits_dc
from srft.search._moves import replacing
from srft.search.networks._candidates import MatchingProblems, Network

_WAYS_TO_SWITCH = 2  # that are tried for each ladder
_SHAKES_PER_STATE = 3
_MEAN_LOG_SIZE = -0.3  # of a random position
_SPREAD_OF_LOG_SIZE = 1.3


def unswitched(draft: Draft) -> Draft:
    """Replace each switched arm by a plain part of a middling value."""
    return tuple(arm.kind.unswitched(arm) if isinstance(arm.kind, SwitchedKind) else arm for arm in draft)


def switched_places(draft: Draft) -> list[int]:
    return [place for place, arm in enumerate(draft) if isinstance(arm.kind, SwitchedKind)]


class SwitchedNetwork:
    """A `Network` that takes the ladders of a plain one, and switches some of their parts."""

    def __init__(
        self, plain: Network, rules: Rules, switching: Switching, state_count: int, *, is_tuner: bool, any_marked: bool
    ) -> None:
        """`any_marked` tells whether the topologies say which places are switched; then no other place may be."""
        self._plain = plain
        self._rules = rules
        self._switching = switching
        self._state_count = state_count
        self._marked_places: list[int] | None = None
        if any_marked:
            self._marked_places = [k for k, place in enumerate(rules.places) if place.is_switched]
        # The positions that have no part. Only a tuner may be cut off, as no signal has to pass it.
        self._empty_positions = [BYPASSED, CUT_OFF] if is_tuner else [BYPASSED]
        self._tunable_kinds: dict[ArmKind, ArmKind] = {}  # one object for each, so that equal topologies compare equal
        self._rng = np.random.default_rng(0)

    @property
    def part_counts(self) -> range:
        return self._plain.part_counts

    def limit_parts(self, count: int) -> None:
        self._plain.limit_parts(count)

    def first(self) -> list[Draft]:
        return self._plain.first()

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        """List the current draft with new values in each state, and the plain network's proposals with switches."""
        drafts = []
        if switched_places(current):
            drafts += [self._shaken(current, state) for state in range(self._state_count)]
        for proposal in self._plain.proposals(unswitched(current), problems):
            drafts += self.with_switches(proposal, _WAYS_TO_SWITCH)
        return drafts

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        """Yield the draft with another part, with more switches, with a switch moved, and with a state changed."""
        places = switched_places(draft)
        plain = unswitched(draft)
        for neighbour in self._plain.neighbours(plain):
            originals = {plain[place]: draft[place] for place in places}
            yield from self.with_switches(_restored(neighbour, originals), _WAYS_TO_SWITCH)
        yield from self.with_switches(draft, len(draft))
        for place in places:
            yield from self.with_switches(replacing(draft, place, plain[place]), len(draft))
        if places:
            for state in range(self._state_count):
                yield from self.changes_in(draft, state)

    def removals(self, draft: Draft) -> Iterator[Draft]:
        """Yield the draft without one of its parts, without one switch, and without the part of one position."""
        plain = unswitched(draft)
        for shorter in self._plain.removals(plain):
            yield _restored(shorter, dict(zip(plain, draft, strict=True)))
        for place in switched_places(draft):
            yield replacing(draft, place, plain[place])
            for state in range(self._state_count):
                for arm in self._with_other_positions(draft[place], state):
                    if arm.kind.damping_parts < draft[place].kind.damping_parts:  # that counts the positions' parts
                        yield replacing(draft, place, arm)

    def tidied(self, draft: Draft) -> Draft:
        return self._plain.tidied(draft)

    def allows(self, draft: Draft) -> bool:
        if not self._plain.allows(unswitched(draft)):
            return False
        return not switched_places(draft) or suits_dc(self._rules, (arm.kind.at_dc for arm in draft))

    def ladder(self, elements: Ladder) -> Ladder:
        return self._plain.ladder(elements)

    def with_switches(self, draft: Draft, most: int) -> list[Draft]:
        """List up to `most` random ways to switch as many more of a draft's parts as may be switched."""
        switchable = [place for place in range(len(draft)) if self._can_switch(draft, place)]
        spare_switches = max(self._switching.count - len(switched_places(draft)), 0)
        ways = list(combinations(switchable, min(len(switchable), spare_switches)))
        drafts = []
        for choice in self._rng.permutation(len(ways))[:most]:
            arms = list(draft)
            for place in ways[choice]:
                arms[place] = self._switched(arms[place])
            drafts.append(tuple(arms))
        return drafts

    def changes_in(self, draft: Draft, state: int) -> Iterator[Draft]:
        """Yield drafts that differ from this in one state: by random values, or by what is in one position."""
        for _ in range(_SHAKES_PER_STATE):
            yield self._shaken(draft, state)
        for place in switched_places(draft):
            for arm in self._with_other_positions(draft[place], state):
                yield replacing(draft, place, arm)

    def _shaken(self, draft: Draft, state: int) -> Draft:
        """Give every switched arm a part of a random value in one state."""
        arms = list(draft)
        for place, arm in enumerate(draft):
            if isinstance(arm.kind, SwitchedKind):
                position = arm.kind.split(arm)[state]
                kind = position.kind if position.kind.part_count else arm.kind.plain
                size = float(np.exp(self._rng.normal(_MEAN_LOG_SIZE, _SPREAD_OF_LOG_SIZE)))
                arms[place] = _with_position(arm, state, Arm(kind, size))
        return tuple(arms)

    def _can_switch(self, draft: Draft, place: int) -> bool:
        kind = draft[place].kind
        part_kind = kind.unrestricted
        if not isinstance(part_kind, PartKind) or kind.exact is not None:
            return False
        if self._switching.switch is None and part_kind.letter != "C":  # there are only tunable capacitors
            return False
        return self._marked_places is None or place in self._marked_places

    def _switched(self, arm: Arm) -> Arm:
        """Make a part a switched one, with its present value in every state.

        A capacitor becomes a tunable one if there is such; or, if there is a switch too, it does so at random.
        """
        switch = self._switching.switch
        capacitor = self._switching.capacitor
        part_kind = arm.kind.unrestricted
        is_capacitor = isinstance(part_kind, PartKind) and part_kind.letter == "C"
        if capacitor and is_capacitor and (switch is None or self._rng.random() < 0.5):
            if part_kind not in self._tunable_kinds:
                self._tunable_kinds[part_kind] = Restricted(part_kind, capacitance=capacitor.capacitance)
            kind = switched_kind(arm.kind, (self._tunable_kinds[part_kind],) * self._state_count, capacitor)
        else:
            kind = switched_kind(arm.kind, (arm.kind,) * self._state_count, switch)
        return kind.of(tuple(Arm(member, arm.size) for member in kind.members))

    def _with_other_positions(self, arm: Arm, state: int) -> Iterable[Arm]:
        """List a switched arm with whatever else its position in a state can be: a part, a bypass or a break."""
        kind = arm.kind
        assert isinstance(kind, SwitchedKind)
        if kind.hardware != self._switching.switch:  # a tunable capacitor is always a capacitor
            return []
        positions = [kind.unswitched(arm)]
        positions += [Arm(by_connection[kind.connection], 1.0) for by_connection in self._empty_positions]
        present_kind = kind.members[state]
        return [_with_position(arm, state, position) for position in positions if position.kind is not present_kind]


def _restored(plain_draft: Draft, originals: dict[Arm, Arm]) -> Draft:
    """Put back the switched arms for which plain ones stood in. Each is used once, and taken out of `originals`."""
    return tuple(originals.pop(arm, arm) for arm in plain_draft)


def _with_position(arm: Arm, state: int, position: Arm) -> Arm:
    assert isinstance(arm.kind, SwitchedKind)
    return arm.kind.made_of(replacing(arm.kind.split(arm), state, position))
