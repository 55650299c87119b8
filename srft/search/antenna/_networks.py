"""What is worth trying at an antenna's port: for a feed, for a tuner, and with some of the parts switched."""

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
from srft.search.networks._candidates import PROPOSALS, FreeNetwork, MatchingProblems, Network

_CHOICES = 2  # of the parts to switch, for each ladder proposed
_SHAKES = 3


class FeedNetwork(FreeNetwork):
    guesses = PROPOSALS


class TunerNetwork(FreeNetwork):
    """Its far end is open, so it starts with an arm to ground. Without parts, it leaves the port open."""

    guesses = 2 * PROPOSALS
    shorted: Draft = ()

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        return [(), self.shorted, *super().proposals(current, lambda *_: ())]

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        return iter(()) if draft == self.shorted else map(self.tidied, super().neighbours(draft))

    def removals(self, draft: Draft) -> Iterator[Draft]:
        return iter(
            [*map(self.tidied, super().removals(draft)), self.shorted] if draft and draft != self.shorted else []
        )

    def tidied(self, draft: Draft) -> Draft:
        draft = super().tidied(draft)
        while draft and draft[0].kind.connection == "series":
            draft = draft[1:]
        return draft


class NoNetwork:
    """At a port that is terminated."""

    part_counts = range(0)

    def limit_parts(self, count: int) -> None:
        pass

    def first(self) -> list[Draft]:
        return [()]

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        return []

    def neighbours(self, draft: Draft) -> list[Draft]:
        return []

    removals = neighbours

    def tidied(self, draft: Draft) -> Draft:
        return draft

    def allows(self, draft: Draft) -> bool:
        return True

    def ladder(self, elements: Ladder) -> Ladder:
        return elements


def unswitched(draft: Draft) -> Draft:
    return tuple(arm.kind.unswitched(arm) if isinstance(arm.kind, SwitchedKind) else arm for arm in draft)


def switched_places(draft: Draft) -> list[int]:
    return [k for k, arm in enumerate(draft) if isinstance(arm.kind, SwitchedKind)]


class SwitchedNetwork:
    """Another network, some of whose parts take a value for each state."""

    def __init__(
        self, plain: Network, rules: Rules, switching: Switching, states: int, *, is_tuner: bool, any_marked: bool
    ) -> None:
        """`any_marked` tells whether the topologies say which places are switched."""
        self._plain, self._rules, self._switching, self._states = plain, rules, switching, states
        self._marked = [k for k, place in enumerate(rules.places) if place.is_switched] if any_marked else None
        self._extremes, self._rng = (BYPASSED, CUT_OFF)[: 1 + is_tuner], np.random.default_rng(0)
        self._tunable: dict[ArmKind, ArmKind] = {}

    @property
    def part_counts(self) -> range:
        return self._plain.part_counts

    def limit_parts(self, count: int) -> None:
        self._plain.limit_parts(count)

    def first(self) -> list[Draft]:
        return self._plain.first()

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        drafts = [self.shaken(current, state) for state in range(self._states) if switched_places(current)]
        return drafts + [
            own
            for draft in self._plain.proposals(unswitched(current), problems)
            for own in self.with_switches(draft, _CHOICES)
        ]

    def with_switches(self, draft: Draft, most: int) -> list[Draft]:
        """Some of the ways to switch as many more of its parts as may be."""
        free = [k for k in range(len(draft)) if self._can_switch(draft, k)]
        choices = list(combinations(free, min(len(free), max(self._switching.count - len(switched_places(draft)), 0))))
        return [
            tuple(self._switched(arm) if k in choices[choice] else arm for k, arm in enumerate(draft))
            for choice in self._rng.permutation(len(choices))[:most]
        ]

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        places, plain = switched_places(draft), unswitched(draft)
        known = {plain[k]: draft[k] for k in places}
        for other in self._plain.neighbours(plain):
            yield from self.with_switches(tuple(known.pop(arm) if arm in known else arm for arm in other), _CHOICES)
            known = {plain[k]: draft[k] for k in places}
        yield from self.with_switches(draft, len(draft))
        for k in places:
            yield from self.with_switches((*draft[:k], plain[k], *draft[k + 1 :]), len(draft))
        for state in range(self._states if places else 0):
            yield from self.changes_in(draft, state)

    def changes_in(self, draft: Draft, state: int) -> Iterator[Draft]:
        yield from (self.shaken(draft, state) for _ in range(_SHAKES))
        for k in switched_places(draft):
            yield from ((*draft[:k], arm, *draft[k + 1 :]) for arm in self._other_positions(draft[k], state))

    def shaken(self, draft: Draft, state: int) -> Draft:
        def other(arm: Arm) -> Arm:
            if not isinstance(kind := arm.kind, SwitchedKind):
                return arm
            own = kind.split(arm)[state]
            return _with_position(
                arm,
                state,
                Arm(own.kind if own.kind.part_count else kind.plain, float(np.exp(self._rng.normal(-0.3, 1.3)))),
            )

        return tuple(map(other, draft))

    def removals(self, draft: Draft) -> Iterator[Draft]:
        plain = unswitched(draft)
        for other in self._plain.removals(plain):
            known = dict(zip(plain, draft, strict=True))
            yield tuple(known.pop(arm, arm) for arm in other)
        for k in switched_places(draft):
            yield (*draft[:k], plain[k], *draft[k + 1 :])
            for state in range(self._states):
                fewer = (
                    arm
                    for arm in self._other_positions(draft[k], state)
                    if arm.kind.damping_parts < draft[k].kind.damping_parts
                )
                yield from ((*draft[:k], arm, *draft[k + 1 :]) for arm in fewer)

    def tidied(self, draft: Draft) -> Draft:
        return self._plain.tidied(draft)

    def allows(self, draft: Draft) -> bool:
        return self._plain.allows(unswitched(draft)) and (
            not switched_places(draft) or suits_dc(self._rules, (arm.kind.at_dc for arm in draft))
        )

    def ladder(self, elements: Ladder) -> Ladder:
        return self._plain.ladder(elements)

    def _can_switch(self, draft: Draft, place: int) -> bool:
        kind = draft[place].kind
        is_suited = isinstance(own := kind.unrestricted, PartKind) and (
            self._switching.switch is not None or own.letter == "C"
        )
        return is_suited and kind.exact is None and (self._marked is None or place in self._marked)

    def _switched(self, arm: Arm) -> Arm:
        """A capacitor is a tunable one if there is such, or at random if there is a switch too."""
        (_, switch, capacitor), plain = self._switching, arm.kind.unrestricted
        if (
            capacitor
            and isinstance(plain, PartKind)
            and plain.letter == "C"
            and (switch is None or self._rng.random() < 0.5)
        ):
            member = self._tunable.setdefault(plain, Restricted(plain, capacitance=capacitor.capacitance))
            kind = switched_kind(arm.kind, (member,) * self._states, capacitor)
        else:
            kind = switched_kind(arm.kind, (arm.kind,) * self._states, switch)
        return kind.of(tuple(Arm(member, arm.size) for member in kind.members))

    def _other_positions(self, arm: Arm, state: int) -> Iterable[Arm]:
        kind = arm.kind
        assert isinstance(kind, SwitchedKind)
        if kind.hardware != self._switching.switch:
            return []
        others = [kind.unswitched(arm), *(Arm(own[kind.connection], 1.0) for own in self._extremes)]
        return [_with_position(arm, state, own) for own in others if own.kind is not kind.members[state]]


def _with_position(arm: Arm, state: int, position: Arm) -> Arm:
    assert isinstance(arm.kind, SwitchedKind)
    members = arm.kind.split(arm)
    return arm.kind.made_of((*members[:state], position, *members[state + 1 :]))
