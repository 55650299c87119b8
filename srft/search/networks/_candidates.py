"""What is worth trying for one of several networks: any ladder, or parts for given places."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Protocol

import numpy as np

from srft.circuit._ladder import Ladder
from srft.circuit.elements._arm import Arm, ArmKind, Draft, Restricted, Scale, damping_parts, part_count, shape_of
from srft.circuit.elements._lumped import SERIES_R, SHUNT_C, SHUNT_L, SHUNT_R
from srft.circuit.elements._side_ladder import DamperKind
from srft.request._points import Points
from srft.request.options._shapes import allows_shape
from srft.search._moves import Moves
from srft.search._workers import Workers
from srft.search.ladders._bias import Bias
from srft.search.ladders._places import Places
from srft.search.ladders._search import bare_notches
from srft.search.real_frequency._seeds import srft_seeds
from srft.search.real_frequency._transformers import dropping_transformer, norton_equivalents

PROPOSALS = 16
_NEW_PART = 0.1
_MOST_DAMPING = 3  # parts for each device terminal
_MOST_OHMS = 300.0  # in series with the line

MatchingProblems = Callable[[Draft, Draft], Iterable[Points]]
"""What lies to be matched, if the devices have these arms after and before them."""


class Network(Protocol):
    @property
    def part_counts(self) -> range:
        """The limits that may be set on its number of parts; none if its places are given."""

    def limit_parts(self, count: int) -> None:
        """Propose and allow no more than so many parts from now on, nor more than the rules do."""

    def first(self) -> list[Draft]: ...

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]: ...

    def neighbours(self, draft: Draft) -> Iterable[Draft]: ...

    def removals(self, draft: Draft) -> Iterable[Draft]: ...

    def tidied(self, draft: Draft) -> Draft: ...

    def allows(self, draft: Draft) -> bool: ...

    def ladder(self, elements: Ladder) -> Ladder: ...


def damper_kinds(most_series_ohms: float) -> list[ArmKind]:
    resistor = Restricted(SERIES_R, resistance=(2.0, 1e5))  # with less, the arm would be a matching part not counted
    plain = Restricted(SERIES_R, damps=True, resistance=(0.0, min(most_series_ohms, _MOST_OHMS)))
    return [plain, Restricted(SHUNT_R, damps=True), DamperKind(resistor, SHUNT_C), DamperKind(resistor, SHUNT_L)]


class FreeNetwork:
    """`faces` tells whether its source and its load are devices."""

    guesses = PROPOSALS // 2  # since a limit or a neighbour may call for a network that matches badly

    def __init__(
        self, bias: Bias, faces: tuple[bool, bool], dampers: list[ArmKind], moves: Moves, scale: Scale, workers: Workers
    ) -> None:
        self._rules, self._bias, self._faces, self._dampers = bias.rules, bias, faces, dampers
        self._moves, self._scale, self._workers, self._rng = moves, scale, workers, np.random.default_rng(0)
        self._most_parts = self._rules.elements

    @property
    def part_counts(self) -> range:
        fewest = max(part_count(self.first()[0]), 1)
        return range(min(fewest, self._rules.elements), self._rules.elements + 1)

    def limit_parts(self, count: int) -> None:
        self._most_parts = min(count, self._rules.elements)

    def first(self) -> list[Draft]:
        rules = self._rules
        least: Draft = () if rules.needed is None or rules.bias else (rules.needed.starts(_NEW_PART)[0],)
        return [self._bias.completed(notches + least) for notches in bare_notches(rules)]

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        """Feeds and dampers stay, as part of the devices."""
        after, before = self._at_the_devices(current)

        def fitted(cores: Iterable[Draft], most: int) -> Iterator[Draft]:
            drafts = (self.tidied(self._bias.completed((*after, *self._moves.tidied(core), *before))) for core in cores)
            return islice(filter(self.allows, drafts), most)

        rules, found = self._rules, list[Draft]()
        for points in problems(after, before):
            fewest = max(self._most_parts - 1 - sum(rules.fed_ends), 1)
            for parts in range(self._most_parts, fewest - 1, -1):
                seeds = [seed.draft for seed in srft_seeds(points, rules, parts, PROPOSALS, self._workers, self._scale)]
                if parts == self._most_parts or rules.bias:
                    found += fitted(map(dropping_transformer, seeds), PROPOSALS // (3 if rules.bias else 1))
                if parts == self._most_parts - 1 > 1 and rules.technology != "lines":
                    found += fitted((own for seed in seeds for own in norton_equivalents(seed)), PROPOSALS // 2)
                    notched = (own for seed in seeds for own in self._moves.notchings(dropping_transformer(seed)))
                    found += fitted(notched, PROPOSALS // 2)
        guesses = (self._moves.at_random(self._most_parts, self._rng) for _ in range(8 * self.guesses))
        return [*found, *fitted(guesses, self.guesses)]

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        yield from self._moves.swaps(draft)
        if part_count(draft) < self._most_parts:
            yield from self._moves.insertions(draft, _NEW_PART)
            yield from self._moves.notchings(draft)
        yield from self._bias.other_feeds(draft)
        yield from (own for own in self.removals(draft) if damping_parts(own) < damping_parts(draft))
        for k, arm in enumerate(draft):
            yield from ((*draft[:k], other, *draft[k + 1 :]) for other in arm.kind.variants(arm))
        bases = [draft, *(own for own in self.removals(draft) if damping_parts(own) < damping_parts(draft))]
        for base, kind in ((base, kind) for base in bases for kind in self._dampers):
            is_full = damping_parts(draft) + kind.damping_parts > _MOST_DAMPING * sum(self._faces)
            for place in self._damper_places(base, kind) if is_full == (base is not draft) else ():
                yield from ((*base[:place], arm, *base[place:]) for arm in kind.starts(_NEW_PART))

    def removals(self, draft: Draft) -> Iterator[Draft]:
        return self._moves.removals(draft)

    def tidied(self, draft: Draft) -> Draft:
        return self._moves.without_absent(draft)

    def allows(self, draft: Draft) -> bool:
        are_few = part_count(draft) <= self._most_parts and damping_parts(draft) <= _MOST_DAMPING * sum(self._faces)
        return are_few and allows_shape(self._rules, shape_of(draft))

    def ladder(self, elements: Ladder) -> Ladder:
        return elements

    def _at_the_devices(self, draft: Draft) -> tuple[Draft, Draft]:
        block = next((k for k, arm in enumerate(draft) if arm.kind.at_dc == "blocks"), len(draft) // 2)
        middle = block if all(self._faces) else len(draft) * self._faces[0]

        def stays(arm: Arm) -> bool:
            would_short = self._rules.bias and arm.kind.at_dc == "shorts"
            return arm.kind.at_dc == "feeds" or (arm.kind.damping_parts > 0 and not would_short)

        return tuple(filter(stays, draft[:middle])), tuple(filter(stays, draft[middle:]))

    def _damper_places(self, draft: Draft, kind: ArmKind) -> list[int]:
        """Among arms of its own connection, its place makes no difference."""
        places = [k for k in range(len(draft) + 1) if not k or draft[k - 1].kind.connection != kind.connection]
        return sorted({*places[: 2 * self._faces[0]], *places[::-1][: 2 * self._faces[1]]})


class GivenNetwork:
    part_counts = range(0)

    def __init__(self, places: Places) -> None:
        self._places, self._assignments, self._rng = places, places.assignments(), np.random.default_rng(0)

    def limit_parts(self, count: int) -> None:
        pass

    def first(self) -> list[Draft]:
        return self._places.starts(self._assignments[:1], 0)[:1]

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        starts = self._places.starts(self._assignments, 2 * PROPOSALS)
        drawn = self._rng.permutation(len(starts))[: 3 * PROPOSALS]
        return [*(starts[k] for k in drawn), *self._places.shaken([current] * PROPOSALS, 0.2, 1.5)]

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        return self._places.neighbours(draft)

    def removals(self, draft: Draft) -> Iterator[Draft]:
        return (own for own in self.neighbours(draft) if part_count(own) < part_count(draft))

    def tidied(self, draft: Draft) -> Draft:
        return draft

    def allows(self, draft: Draft) -> bool:
        return self._places.allows(shape_of(draft))

    def ladder(self, elements: Ladder) -> Ladder:
        return self._places.designated(elements)
