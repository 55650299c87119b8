"""What is worth trying for one of several networks: any ladder, or parts for given places.

The ladders are drafts: tuples of normalized elements, or arms, from source to load. A damper is a resistor, alone or
with a reactance, that is there for an amplifier's stability and does not count among a network's parts.

A feed is the shunt arm that brings a device its bias, and the block is the series capacitor that stops that DC. A notch
is a resonator that stops one frequency. A core is a ladder before it is given its feeds, block and dampers. A place is
the pads for one part on a board that exists, or else just an index into a draft.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Protocol

import numpy as np

from srft.circuit._ladder import Ladder
from srft.circuit.elements._arm import Arm, ArmKind, Draft, Restricted, Scale, damping_parts, part_count, shape_of
from srft.circuit.elements._lumped import SERIES_R, SHUNT_C, SHUNT_L, SHUNT_R
from srft.circuit.elements._side_ladder import DamperKind
from srft.request._points import Points
from srft.request.options._shapes import allows_shape
from srft.search._moves import Moves, inserting, replacing
from srft.search._workers import Workers
from srft.search.ladders._bias import Bias
from srft.search.ladders._places import Places
from srft.search.ladders._search import bare_notches
from srft.search.real_frequency._seeds import srft_seeds
from srft.search.real_frequency._transformers import dropping_transformer, norton_equivalents

PROPOSALS = 16  # about how many new ladders are tried for a network at a time
_DRAWS_PER_GUESS = 8  # since the rules forbid many random ladders
_NEW_PART_SIZE = 0.1  # normalized
_MOST_DAMPING_PARTS = 3  # for each device terminal
_DAMPER_PLACES = 2  # at each device terminal
_MOST_SERIES_OHMS = 300.0
_DAMPER_OHMS = (2.0, 1e5)  # with less, a damper's reactance would be a matching part that is not counted

MatchingProblems = Callable[[Draft, Draft], Iterable[Points]]
"""Gives the terminations that a network is to match, if these arms stay at its source end and at its load end."""


def no_matching_problems(at_source: Draft, at_load: Draft) -> Iterable[Points]:
    """Give SRFT nothing to match, so that a network proposes only random ladders."""
    return ()


class Network(Protocol):
    """The choices for one of the networks of a circuit."""

    @property
    def part_counts(self) -> range:
        """The limits that may be set on its number of parts; none if its places are given."""

    def limit_parts(self, count: int) -> None:
        """Propose and allow no more than so many parts from now on, nor more than the rules do."""

    def first(self) -> list[Draft]:
        """List the simplest drafts, with which a search begins."""

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        """List whole new drafts to try in place of the current one."""

    def neighbours(self, draft: Draft) -> Iterable[Draft]:
        """Give the drafts that differ from this by one change."""

    def removals(self, draft: Draft) -> Iterable[Draft]:
        """Give the drafts that have one part fewer."""

    def tidied(self, draft: Draft) -> Draft:
        """Take out whatever has no effect."""

    def allows(self, draft: Draft) -> bool:
        """Tell whether a draft keeps the rules and the limit on its parts."""

    def ladder(self, elements: Ladder) -> Ladder:
        """Give the finished elements the names of their places, if they have any."""


def damper_kinds(most_series_ohms: float) -> list[ArmKind]:
    """List the kinds of damper: a resistor in series, a resistor to ground, and an RC and an RL arm to ground."""
    resistor = Restricted(SERIES_R, resistance=_DAMPER_OHMS)
    return [
        Restricted(SERIES_R, damps=True, resistance=(0.0, min(most_series_ohms, _MOST_SERIES_OHMS))),
        Restricted(SHUNT_R, damps=True),
        DamperKind(resistor, SHUNT_C),
        DamperKind(resistor, SHUNT_L),
    ]


class FreeNetwork:
    """A `Network` whose topology is to be chosen."""

    # How many random ladders are proposed. A limit or another network may call for one that matches badly.
    guess_count = PROPOSALS // 2

    def __init__(
        self,
        bias: Bias,
        moves: Moves,
        scale: Scale,
        workers: Workers,
        *,
        device_ends: tuple[bool, bool] = (False, False),
        dampers: Sequence[ArmKind] = (),
    ) -> None:
        """`device_ends` tells whether its source and its load are devices, beside which the `dampers` may go."""
        self._rules = bias.rules
        self._bias = bias
        self._moves = moves
        self._scale = scale
        self._workers = workers
        self._source_is_device, self._load_is_device = device_ends
        self._dampers = dampers
        self._most_damping_parts = _MOST_DAMPING_PARTS * sum(device_ends)
        self._most_parts = self._rules.elements
        self._rng = np.random.default_rng(0)

    @property
    def part_counts(self) -> range:
        fewest = max(part_count(self.first()[0]), 1)
        return range(min(fewest, self._rules.elements), self._rules.elements + 1)

    def limit_parts(self, count: int) -> None:
        self._most_parts = min(count, self._rules.elements)

    def first(self) -> list[Draft]:
        """List the drafts that have only what the rules demand: the notches, the bias, and a part for the DC path."""
        rules = self._rules
        needed_for_dc: Draft = ()
        if rules.needed is not None and not rules.bias:
            needed_for_dc = (rules.needed.starts(_NEW_PART_SIZE)[0],)
        return [self._bias.completed(notches + needed_for_dc) for notches in bare_notches(rules)]

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        """List SRFT's ladders for each matching problem, and some random ones. Feeds and dampers stay as they are."""
        at_source, at_load = self._arms_at_devices(current)

        def completed(core: Draft) -> Draft:
            return self.tidied(self._bias.completed((*at_source, *self._moves.tidied(core), *at_load)))

        def first_allowed(cores: Iterable[Draft], most: int) -> Iterator[Draft]:
            return islice(filter(self.allows, map(completed, cores)), most)

        drafts: list[Draft] = []
        for points in problems(at_source, at_load):
            for cores, most in self._cores_by_srft(points):
                drafts += first_allowed(cores, most)
        draws = range(_DRAWS_PER_GUESS * self.guess_count)
        guesses = (self._moves.at_random(self._most_parts, self._rng) for _ in draws)
        drafts += first_allowed(guesses, self.guess_count)
        return drafts

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        yield from self._moves.swaps(draft)
        if part_count(draft) < self._most_parts:
            yield from self._moves.insertions(draft, _NEW_PART_SIZE)
            yield from self._moves.notchings(draft)
        yield from self._bias.other_feeds(draft)

        damping_count = damping_parts(draft)
        less_damped = [shorter for shorter in self.removals(draft) if damping_parts(shorter) < damping_count]
        yield from less_damped
        for place, arm in enumerate(draft):
            for variant in arm.kind.variants(arm):
                yield replacing(draft, place, variant)

        # A damper is added if there is room for it, and otherwise takes the room of another.
        room = self._most_damping_parts - damping_count
        for damper in self._dampers:
            if damper.damping_parts <= room:
                yield from self._with_damper(draft, damper)
        for shorter in less_damped:
            for damper in self._dampers:
                if damper.damping_parts > room:
                    yield from self._with_damper(shorter, damper)

    def removals(self, draft: Draft) -> Iterator[Draft]:
        return self._moves.removals(draft)

    def tidied(self, draft: Draft) -> Draft:
        return self._moves.without_absent(draft)

    def allows(self, draft: Draft) -> bool:
        if part_count(draft) > self._most_parts or damping_parts(draft) > self._most_damping_parts:
            return False
        return allows_shape(self._rules, shape_of(draft))

    def ladder(self, elements: Ladder) -> Ladder:
        return elements

    def _cores_by_srft(self, points: Points) -> Iterator[tuple[Iterable[Draft], int]]:
        """Yield groups of ladders that match these terminations, best first, each with how many of it to try.

        SRFT's ladders end in a transformer. That is dropped, or a ladder of one part fewer absorbs it or gets a notch.
        With bias, shorter ladders leave room for the feeds and the block.
        """
        rules = self._rules
        fewest_parts = max(self._most_parts - 1 - sum(rules.fed_ends), 1)
        for parts in range(self._most_parts, fewest_parts - 1, -1):
            seeds = [seed.draft for seed in srft_seeds(points, rules, parts, PROPOSALS, self._workers, self._scale)]
            if rules.bias:
                yield map(dropping_transformer, seeds), PROPOSALS // 3
            elif parts == self._most_parts:
                yield map(dropping_transformer, seeds), PROPOSALS
            if parts == self._most_parts - 1 and parts > 1 and rules.technology != "lines":
                equivalents = (draft for seed in seeds for draft in norton_equivalents(seed))
                yield equivalents, PROPOSALS // 2
                notched = (draft for seed in seeds for draft in self._moves.notchings(dropping_transformer(seed)))
                yield notched, PROPOSALS // 2

    def _arms_at_devices(self, draft: Draft) -> tuple[Draft, Draft]:
        """Pick out the feeds and dampers that belong to the device at the source, and those of the one at the load."""
        if self._source_is_device and self._load_is_device:  # the DC block parts them
            border = next((k for k, arm in enumerate(draft) if arm.kind.at_dc == "blocks"), len(draft) // 2)
        elif self._source_is_device:
            border = len(draft)
        else:
            border = 0

        def stays(arm: Arm) -> bool:
            would_short_the_bias = self._rules.bias and arm.kind.at_dc == "shorts"
            return arm.kind.at_dc == "feeds" or (arm.kind.damping_parts > 0 and not would_short_the_bias)

        return tuple(filter(stays, draft[:border])), tuple(filter(stays, draft[border:]))

    def _with_damper(self, draft: Draft, damper: ArmKind) -> Iterator[Draft]:
        """Yield the draft with a damper in each of the places that are nearest to a device."""
        # Among arms of its own connection, its place makes no difference.
        distinct_places = [0] + [k + 1 for k, arm in enumerate(draft) if arm.kind.connection != damper.connection]
        places = set()
        if self._source_is_device:
            places.update(distinct_places[:_DAMPER_PLACES])
        if self._load_is_device:
            places.update(distinct_places[-_DAMPER_PLACES:])
        for place in sorted(places):
            for arm in damper.starts(_NEW_PART_SIZE):
                yield inserting(draft, place, arm)


class GivenNetwork:
    """A `Network` on a board that exists, where only what goes on each of its places is to be chosen."""

    part_counts = range(0)

    def __init__(self, places: Places) -> None:
        self._places = places
        self._assignments = places.assignments()
        self._rng = np.random.default_rng(0)

    def limit_parts(self, count: int) -> None:
        pass

    def first(self) -> list[Draft]:
        return self._places.starts(self._assignments[:1], 0)[:1]

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        """List random parts and values for the places, and the current ones with their values shaken."""
        starts = self._places.starts(self._assignments, 2 * PROPOSALS)
        drawn = [starts[k] for k in self._rng.permutation(len(starts))[: 3 * PROPOSALS]]
        return drawn + self._places.shaken([current] * PROPOSALS)

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        return self._places.neighbours(draft)

    def removals(self, draft: Draft) -> Iterator[Draft]:
        return (neighbour for neighbour in self.neighbours(draft) if part_count(neighbour) < part_count(draft))

    def tidied(self, draft: Draft) -> Draft:
        return draft

    def allows(self, draft: Draft) -> bool:
        return self._places.allows(shape_of(draft))

    def ladder(self, elements: Ladder) -> Ladder:
        return self._places.designated(elements)
