"""The search for the best ladder of any topology, one part count after another.

It works on drafts, which are ladders in normalized values; a draft's shape is its topology. At each count the starts
come from SRFT of that degree with the transformer dropped, from SRFT of one degree less with the transformer absorbed,
and from the best shorter ladders (the parents) with a part put in. The best of them (the leaders) then have single
parts swapped or moved, for as long as that finds new leaders.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product

import numpy as np

from srft.circuit.elements._arm import Arm, Draft, Shape, part_count, shape_of
from srft.circuit.elements._resonator import NOTCHES
from srft.circuit.elements._transformer import TRANSFORMER
from srft.request.options._rules import WORTH_A_PART_DB, Rules
from srft.request.options._shapes import allows_shape
from srft.search._moves import moves_for
from srft.search._problem import SearchProblem
from srft.search._ranking import Ranking
from srft.search.ladders._bias import Bias
from srft.search.polish._polisher import RatedDraft
from srft.search.real_frequency._seeds import srft_seeds, start_seeds
from srft.search.real_frequency._transformers import dropping_transformer, norton_equivalents

# How wide the search is. These were set on random loads, other than those that the benchmark draws.
_SEEDS_PER_PART = 4
_NORTON_EQUIVALENTS_PER_PART = 3
_PARENTS = 6
_BOLD_PARENTS = 2  # which also take a large new part
_CHALLENGED_LEADERS = 2
_CHALLENGE_ROUNDS = 3
_FINALISTS = 5

# The normalized sizes with which new parts start.
_SMALL_SIZE = 0.05
_LARGE_SIZE = 1.0
_NOTCH_SIZE = 0.2

_WORTH_REFINING_AGAIN_DB = 0.01


def search_ladders(problem: SearchProblem) -> Iterator[list[RatedDraft]]:
    """Yield the best draft of every shape that is known, the best first, after each part count from 1 up.

    The work at a count does not depend on how many parts are allowed in the end.
    """
    search = _LadderSearch(problem)
    most_parts = problem.rules.elements
    for count in range(1, most_parts + 1):
        if count > search.least_parts and not search.is_perfect:
            search.grow(count)
        yield search.ranking.best()
        problem.workers.report((count / most_parts) ** 3, f"{count} of {most_parts} parts")


def bare_notches(rules: Rules) -> list[Draft]:
    """List the drafts that have the notches asked for and nothing else, in every choice of tank and trap."""
    choices_by_notch = []
    for tank_and_trap in NOTCHES[: len(rules.notches)]:
        choices_by_notch.append([Arm(kind, _NOTCH_SIZE) for kind in tank_and_trap])
    return list(product(*choices_by_notch))


class _LadderSearch:
    """What is carried from one part count to the next. `ranking` has the drafts that were refined at all the points."""

    def __init__(self, problem: SearchProblem) -> None:
        self._problem = problem
        self._points = problem.points
        self._rules = problem.rules
        self._may_have_resonators = not problem.rules.is_plain
        self._polisher = problem.polisher()
        self._moves = moves_for(problem.points, problem.rules, problem.scale)
        self._bias = Bias.of(problem.rules, problem.points, problem.scale)

        self._parents = self._shortest_drafts()
        self._grandparent: Draft = ()  # the best parent of the count before
        self._shorter_seeds: list[RatedDraft] = []  # those of the count before
        self._finish_next_seeds: Callable[[], list[RatedDraft]] | None = None
        self.least_parts = part_count(self._parents[0])
        self.ranking = Ranking()
        self._enter(self._polisher.refine(self._parents), self.ranking)

    @property
    def is_perfect(self) -> bool:
        """Whether so little is left to gain that no further part can be worth it."""
        if self._rules.robust or self._rules.is_discrete:  # the merits so far are then not the final ones
            return False
        passing = self._points.passing
        merit_without_loss = (passing.weight * (passing.feed_loss_db - passing.offset_db)).max()
        return any(entry.merit < merit_without_loss + WORTH_A_PART_DB / 2 for entry in self.ranking.values())

    def grow(self, count: int) -> None:
        """Find the best ladders of so many parts, which is one more than in the call before."""
        # Whatever is started runs on the other threads while this one prepares the next.
        finish_seeds = self._finish_next_seeds or self._start_seeds(count)
        self._polisher.focus(3 * count + 8)
        from_parents = self._start_polishing(self._drafts_from_parents())
        seeds = finish_seeds()
        seeded_drafts = [*self._biased_drafts_from_seeds(seeds, count), *self._drafts_for_ceilings(count)]
        from_seeds = self._start_polishing(seeded_drafts)
        self._finish_next_seeds = self._start_seeds(count + 1) if count < self._rules.elements else None

        screened = Ranking()  # by their merits on a few of the points
        self._enter(from_parents, screened, count)
        self._enter(from_seeds, screened, count)
        self._challenge_leaders(screened, count)

        leaders = screened.best(count)
        shorter = [entry for entry in screened.best()[:_FINALISTS] if self._is_shorter_and_new(entry, count)]
        finalists = [entry.draft for entry in leaders[:_FINALISTS] + shorter]
        self._enter(self._polisher.refine(finalists, self._moves.without_absent), self.ranking)
        self._choose_parents(leaders)
        self._shorter_seeds = seeds

    def _shortest_drafts(self) -> list[Draft]:
        """List the drafts that have only what must be there: the notches, the bias and the transformer."""
        drafts = [self._bias.completed(notches) for notches in bare_notches(self._rules)]
        if self._rules.transformer:
            drafts = [(*draft, Arm(TRANSFORMER, 1.0)) for draft in drafts]
        with_other_feeds = [variant for draft in drafts for variant in self._bias.other_feeds(draft)]
        return drafts + with_other_feeds

    def _choose_parents(self, leaders: list[RatedDraft]) -> None:
        """Make the best ladder of all, and the leaders of this count, the parents of the next."""
        parents = [entry.draft for entry in leaders[:_PARENTS]]
        if self.ranking:
            champion = self.ranking.best()[0].draft
            self._polisher.learn_from(champion)
            others = [draft for draft in parents if shape_of(draft) != shape_of(champion)]
            parents = [champion, *others]
        self._grandparent = self._parents[0]
        if parents:
            self._parents = parents

    def _start_seeds(self, count: int) -> Callable[[], list[RatedDraft]]:
        """Start SRFT for so many parts, and return the function that waits for its ladders, the seeds."""
        enough = 2 * _SEEDS_PER_PART * count
        return start_seeds(self._points, self._rules, count, enough, self._problem.workers, self._problem.scale)

    def _biased_drafts_from_seeds(self, seeds: list[RatedDraft], count: int) -> list[Draft]:
        """Make starts of the seeds, with their bias if any is asked for.

        The feeds and the DC block may be among a seed's parts, or be added to a shorter seed.
        """
        drafts = list(self._drafts_from_seeds(seeds, count))
        if not self._rules.bias:
            return drafts
        bias_parts = sum(self._rules.fed_ends) + 1
        for parts in range(max(count - bias_parts, 1), count):
            finish_seeds = self._start_seeds(parts)
            drafts += self._drafts_from_seeds(finish_seeds(), parts)
        completed = [self._bias.completed(draft) for draft in drafts]
        return [draft for draft in completed if part_count(draft) <= count]

    def _drafts_from_seeds(self, seeds: list[RatedDraft], count: int) -> Iterator[Draft]:
        """Yield starts of so many parts from these seeds and the shorter ones, with no transformer unless allowed."""
        moves = self._moves
        most = _SEEDS_PER_PART * count
        if self._rules.transformer:
            for seed in seeds[:most]:
                yield moves.tidied(seed.draft)
            return

        for seed in _by_promise_without_transformer(seeds)[:most]:
            yield moves.tidied(dropping_transformer(seed.draft))

        equivalents = (draft for seed in self._shorter_seeds for draft in norton_equivalents(seed.draft))
        for draft in islice(equivalents, _NORTON_EQUIVALENTS_PER_PART * count):
            yield moves.tidied(draft)

        needed_for_dc = self._rules.needed
        if needed_for_dc is not None and not self._rules.bias:
            for seed in self._shorter_seeds[: most // 2]:
                last_arm = moves.new_arms(needed_for_dc, _SMALL_SIZE, seed.draft)[0]
                yield moves.tidied((*dropping_transformer(seed.draft), last_arm))

    def _drafts_for_ceilings(self, count: int) -> list[Draft]:
        """Make starts for only the bands that have a ceiling on the VSWR, if just some have.

        A tight ceiling may be met only by a ladder that was made for those bands alone.
        """
        capped = self._points[np.flatnonzero(np.isfinite(self._points.max_vswr))]
        if not 0 < len(capped) < len(self._points.passing):
            return []
        enough = _SEEDS_PER_PART * count
        seeds = srft_seeds(capped, self._rules, count, enough, self._problem.workers, self._problem.scale)
        return self._biased_drafts_from_seeds(seeds, count)

    def _drafts_from_parents(self) -> Iterator[Draft]:
        """Yield the parents with one more part, and the grandparent with two."""
        yield from self._moves.insertions(self._parents[0], 0.0)  # these start as good as the best parent
        for rank, parent in enumerate(self._parents):
            yield from self._moves.insertions(parent, _SMALL_SIZE)
            if rank < _BOLD_PARENTS:
                yield from self._moves.insertions(parent, _LARGE_SIZE)
            yield from self._moves.notchings(parent)
            yield from self._bias.other_feeds(parent)
        yield from self._moves.pairs(self._grandparent, _SMALL_SIZE)

    def _challenge_leaders(self, screened: Ranking, count: int) -> None:
        """Swap single parts of the leaders, and move the part that they miss least. The results go into `screened`."""
        tried: set[Shape] = set(map(shape_of, self._parents))
        for _ in range(_CHALLENGE_ROUNDS):
            best = screened.best(count)[:_CHALLENGED_LEADERS]
            leaders = [entry.draft for entry in best if shape_of(entry.draft) not in tried]
            if not leaders:
                return
            tried.update(map(shape_of, leaders))
            swaps = [draft for leader in leaders for draft in self._moves.swaps(leader)]
            swapped = self._start_polishing(swaps)

            removals = [draft for leader in leaders for draft in self._moves.removals(leader)]
            shorter = list(self._start_polishing(removals, must_keep_up=False))
            self._enter(shorter, screened)
            untried = [entry.draft for entry in shorter if shape_of(entry.draft) not in tried]
            if untried:
                tried.add(shape_of(untried[0]))
                regrown = self._start_polishing(self._moves.insertions(untried[0], _SMALL_SIZE))
                self._enter(regrown, screened, count)
            self._enter(swapped, screened, count)

    def _start_polishing(self, drafts: Iterable[Draft], *, must_keep_up: bool = True) -> Iterator[RatedDraft]:
        """Start to optimize drafts in the background. Reading the result waits for them, and gives the best first.

        With `must_keep_up`, those that cannot reach the best ladder so far are given up early.
        """
        if self._rules.needed is not None:
            drafts = [draft for draft in drafts if allows_shape(self._rules, shape_of(draft))]
        merit_to_reach = math.inf
        if must_keep_up:
            merit_to_reach = min((entry.merit for entry in self.ranking.values()), default=math.inf)
        return self._polisher.start_race(list(drafts), merit_to_reach)

    def _enter(self, polished: Iterable[RatedDraft], ranking: Ranking, count: int | None = None) -> None:
        """Enter the drafts that the rules allow in a ranking, without the parts that have vanished.

        With a `count` they must come best first, and are only read until enough shapes of so many parts are in.
        """
        leading_shapes = set()
        for merit, untidy in polished:
            draft = self._moves.without_absent(untidy)
            shape = shape_of(draft)
            if not allows_shape(self._rules, shape):
                continue
            if self._may_have_resonators and not self._problem.is_sound(draft):
                continue
            ranking.enter(RatedDraft(merit, draft))
            if part_count(draft) == count:
                leading_shapes.add(shape)
            if len(leading_shapes) == _PARENTS:
                return

    def _is_shorter_and_new(self, entry: RatedDraft, count: int) -> bool:
        """Tell whether a draft has fewer parts than `count`, and is clearly better than any known of its shape."""
        if part_count(entry.draft) >= count:
            return False
        known = self.ranking.get(shape_of(entry.draft))
        return known is None or entry.merit < known.merit - _WORTH_REFINING_AGAIN_DB


def _by_promise_without_transformer(seeds: list[RatedDraft]) -> list[RatedDraft]:
    """Sort seeds, which come best first, so that a good merit and a turns ratio near 1 both count."""
    if not seeds:
        return []
    baseline = min(2 * seeds[0].merit, 0)  # so that no merit over it is negative

    def handicapped_merit(seed: RatedDraft) -> float:
        turns_ratio = seed.draft[-1].size
        return (seed.merit - baseline) * (1 + abs(math.log(turns_ratio)))

    return sorted(seeds, key=handicapped_merit)
