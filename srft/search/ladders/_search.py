"""The search for the best ladder, one part count after another.

At each count the starts come from SRFT of that degree with the transformer dropped, from SRFT of one
degree less with the transformer absorbed, and from the best shorter ladders with a part put in. The
leaders then have single parts swapped or moved, for as long as that finds new leaders.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice, product

import numpy as np

from srft.circuit.elements._arm import Arm, Draft, Shape, part_count, shape_of
from srft.circuit.elements._resonator import NOTCHES
from srft.circuit.elements._transformer import TRANSFORMER
from srft.request.options._rules import WORTH_A_PART_DB, Rules
from srft.request.options._shapes import allows_shape
from srft.search._problem import SearchProblem
from srft.search.ladders._bias import Bias
from srft.search.polish._polisher import RatedDraft
from srft.search.real_frequency._seeds import moves_for, srft_seeds, start_seeds
from srft.search.real_frequency._transformers import dropping_transformer, norton_equivalents

# How wide the search is. These were set on random loads, other than those that the benchmark draws.
_SEEDS_PER_PART = 4
_NORTON_PER_PART = 3
_PARENTS = 6
_BOLD_PARENTS = 2  # which also take a large new part
_CHALLENGED = 2
_ROUNDS = 3
_FINALISTS = 5
_SMALL, _LARGE = 0.05, 1.0  # the size of a new part


class Ranking(dict[Shape, RatedDraft]):
    """The best values known for each topology."""

    def best(self, parts: int | None = None) -> list[RatedDraft]:
        return sorted(entry for entry in self.values() if parts in (None, part_count(entry.draft)))

    def enter(self, entry: RatedDraft) -> None:
        shape = shape_of(entry.draft)
        if entry.merit < (self[shape].merit if shape in self else math.inf):
            self[shape] = entry


def search_ladders(problem: SearchProblem) -> Iterator[list[RatedDraft]]:
    """All that is known after each part count from 1 up. A count's work does not depend on the last count."""
    search = _Search(problem)
    for count in range(1, problem.rules.elements + 1):
        if count > search.least_parts and not search.is_perfect:
            search.grow(count)
        yield search.found.best()
        problem.workers.report((count / problem.rules.elements) ** 3, f"{count} of {problem.rules.elements} parts")


def bare_notches(rules: Rules) -> list[Draft]:
    """The notches asked for and nothing else, in every choice of tank and trap."""
    return list(product(*[[Arm(kind, 0.2) for kind in kinds] for kinds in NOTCHES[: len(rules.notches)]]))


class _Search:
    def __init__(self, problem: SearchProblem) -> None:
        self._points, self._workers, self._rules = problem.points, problem.workers, (rules := problem.rules)
        self._problem, self._polisher, self._moves = (
            problem,
            problem.polisher(),
            moves_for(problem.points, rules, problem.scale),
        )
        self._bias = Bias.of(rules, problem.points, problem.scale)
        bare = (self._bias.completed(notches) for notches in bare_notches(rules))
        self._parents = [(*draft, *[Arm(TRANSFORMER, 1.0)] * rules.transformer) for draft in bare]
        self._parents += [other for draft in self._parents for other in self._bias.other_feeds(draft)]
        self.least_parts = part_count(self._parents[0])
        self._grandparent: Draft = ()
        self._is_plain = rules.is_plain
        self._shorter_seeds: list[RatedDraft] = []
        self._next_seeds: Callable[[], list[RatedDraft]] | None = None
        self.found = Ranking()
        self._enter(self._polisher.refine(self._parents), self.found)

    @property
    def is_perfect(self) -> bool:
        """Whether so little is left to gain that no further part can be worth it."""
        passing = self._points.passing
        floor = (passing.weight * (passing.feed_loss_db - passing.offset_db)).max()
        is_final = not (self._rules.robust or self._rules.is_discrete)
        return is_final and any(entry.merit < floor + WORTH_A_PART_DB / 2 for entry in self.found.values())

    def grow(self, count: int) -> None:
        # Each start runs on the other threads while this one prepares the next.
        finish_seeds = self._next_seeds or self._start_seeds(count)
        self._polisher.focus(3 * count + 8)
        grown, seeds = self._start(self._from_parents()), finish_seeds()
        seeded = self._start([*self._biased(seeds, count), *self._for_ceilings(count)])
        self._next_seeds = self._start_seeds(count + 1) if count < self._rules.elements else None
        level = Ranking()
        for polished in (grown, seeded):
            self._enter(polished, level, count)
        self._challenge(level, count)

        leaders = level.best(count)
        shorter = [entry for entry in level.best()[:_FINALISTS] if self._is_new_and_short(entry, count)]
        finalists = [entry.draft for entry in leaders[:_FINALISTS] + shorter]
        self._enter(self._polisher.refine(finalists, self._moves.without_absent), self.found)
        champion = [entry.draft for entry in self.found.best()[:1]]
        for draft in champion:
            self._polisher.learn_from(draft)
        others = [entry.draft for entry in leaders[:_PARENTS] if shape_of(entry.draft) not in map(shape_of, champion)]
        self._grandparent, self._parents = self._parents[0], champion + others or self._parents
        self._shorter_seeds = seeds

    def _start_seeds(self, count: int) -> Callable[[], list[RatedDraft]]:
        enough = 2 * _SEEDS_PER_PART * count
        return start_seeds(self._points, self._rules, count, enough, self._workers, self._problem.scale)

    def _biased(self, seeds: list[RatedDraft], count: int) -> Iterable[Draft]:
        """Feeds and a block may be among a seed's parts, or be added to a shorter one."""
        drafts = self._from_seeds(seeds, count)
        if not self._rules.bias:
            return drafts
        for parts in range(max(count - sum(self._rules.fed_ends) - 1, 1), count):
            drafts = chain(drafts, self._from_seeds(self._start_seeds(parts)(), parts))
        return [draft for draft in map(self._bias.completed, drafts) if part_count(draft) <= count]

    def _from_seeds(self, seeds: list[RatedDraft], count: int) -> Iterator[Draft]:
        moves, most = self._moves, _SEEDS_PER_PART * count
        if self._rules.transformer:
            yield from (moves.tidied(seed.draft) for seed in seeds[:most])
            return
        least = seeds[0].merit if seeds else 0.0

        def promise(seed: RatedDraft) -> float:
            return (seed.merit - min(2 * least, 0)) * (1 + abs(math.log(seed.draft[-1].size)))

        yield from (moves.tidied(dropping_transformer(seed.draft)) for seed in sorted(seeds, key=promise)[:most])
        exact = (moves.tidied(draft) for seed in self._shorter_seeds for draft in norton_equivalents(seed.draft))
        yield from islice(exact, _NORTON_PER_PART * count)
        if self._rules.needed is not None and not self._rules.bias:
            for seed in self._shorter_seeds[: most // 2]:
                yield moves.tidied(
                    (*dropping_transformer(seed.draft), moves.new(self._rules.needed, _SMALL, seed.draft)[0])
                )

    def _for_ceilings(self, count: int) -> Iterator[Draft]:
        """A tight ceiling on some of the bands may be met only by a ladder that was made for those alone."""
        capped = self._points[np.flatnonzero(np.isfinite(self._points.max_vswr))]
        if 0 < len(capped) < len(self._points.passing):
            seeds = srft_seeds(capped, self._rules, count, _SEEDS_PER_PART * count, self._workers, self._problem.scale)
            yield from self._biased(seeds, count)

    def _from_parents(self) -> Iterator[Draft]:
        yield from self._moves.insertions(self._parents[0], 0.0)
        for rank, parent in enumerate(self._parents):
            for x in (_SMALL, _LARGE) if rank < _BOLD_PARENTS else (_SMALL,):
                yield from self._moves.insertions(parent, x)
            yield from self._moves.notchings(parent)
            yield from self._bias.other_feeds(parent)
        yield from self._moves.pairs(self._grandparent, _SMALL)

    def _challenge(self, level: Ranking, count: int) -> None:
        """Swap single parts of the leaders, and move the part that they miss least."""
        tried = set(map(shape_of, self._parents))
        for _ in range(_ROUNDS):
            leaders = [e.draft for e in level.best(count)[:_CHALLENGED] if shape_of(e.draft) not in tried]
            if not leaders:
                return
            tried.update(map(shape_of, leaders))
            swapped = self._start(draft for leader in leaders for draft in self._moves.swaps(leader))
            shorter = list(self._start((draft for leader in leaders for draft in self._moves.removals(leader)), False))
            self._enter(shorter, level)
            for entry in [entry for entry in shorter if shape_of(entry.draft) not in tried][:1]:
                tried.add(shape_of(entry.draft))
                self._enter(self._start(self._moves.insertions(entry.draft, _SMALL)), level, count)
            self._enter(swapped, level, count)

    def _start(self, drafts: Iterable[Draft], must_keep_up: bool = True) -> Iterator[RatedDraft]:
        if self._rules.needed is not None:
            drafts = (draft for draft in drafts if allows_shape(self._rules, shape_of(draft)))
        best = min((entry.merit for entry in self.found.values()), default=math.inf) if must_keep_up else math.inf
        return self._polisher.start_race(list(drafts), best)

    def _enter(self, polished: Iterable[RatedDraft], ranking: Ranking, count: int | None = None) -> None:
        """With a `count`, they come best first, and are only needed until there are enough leaders of so many parts."""
        leaders = set()
        for merit, draft in polished:
            shape = shape_of(present := self._moves.without_absent(draft))
            if allows_shape(self._rules, shape) and (self._is_plain or self._problem.is_sound(present)):
                ranking.enter(RatedDraft(merit, present))
                leaders |= {shape} if part_count(present) == count else set()
            if len(leaders) == _PARENTS:
                return

    def _is_new_and_short(self, entry: RatedDraft, count: int) -> bool:
        known = self.found.get(shape_of(entry.draft))
        return part_count(entry.draft) < count and (known is None or entry.merit < known.merit - 0.01)
