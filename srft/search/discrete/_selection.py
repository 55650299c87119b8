"""From the best continuous values to what is handed out: made robust, and made of parts in stock, if so asked.

The search over all values gives *drafts*, which are ladders in normalized form. A draft's *shape* is the kinds of its
elements, without their values. Here drafts become *chains* of real elements. Both are rated by a merit, in dB, which
is better when lower.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import product

import numpy as np

from srft.circuit.elements._arm import ArmKind, Draft, Shape, part_count, shape_of
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import Junction, with_junctions, without_junctions
from srft.circuit.elements._switched import SwitchedKind
from srft.request.options._stock import Stock
from srft.search._problem import SearchProblem
from srft.search.discrete._branch_and_bound import BranchAndBound
from srft.search.discrete._choice import Topology, parts_needed, topology_of
from srft.search.discrete._local_search import QUICK, THOROUGH, DiscreteSearch, Near, rounded
from srft.search.kernels._minimax import PENALTY
from srft.search.objective._rating import Links, RatedChain, Rating
from srft.search.polish._etching import Etching
from srft.search.polish._polisher import RatedDraft

_MOST_POINTS = 2000  # beyond that, a table for each part in stock would not fit
_MOST_POINTS_IN_A_MEAN = 64
_LEADERS = 3  # how many of the best chains are worked on further
_MOST_STEPS_IN_A_JUNCTION = 3  # through the stock, for each of its members

# On a substrate: how many drafts are tried quickly, and how many of those are then finished.
_TRIED_AT_LAST_COUNT, _FINISHED_AT_LAST_COUNT = 8, 2
_TRIED_AT_OTHER_COUNTS, _FINISHED_AT_OTHER_COUNTS = 2, 1

# For `best_choices`.
_FIRST_POINTS = 20
_MOST_EXCHANGES = 5
_AGREED_DB = 1e-3
_NEAR_LIMIT = 0.3

_NO_CHAIN = RatedChain(math.inf, ())


class PartSelection:
    """Turns one problem's drafts into chains, and remembers the best of each topology.

    Without a `stock`, parts may have any value. `allows` says whether a chain keeps the rules on DC.
    """

    def __init__(self, problem: SearchProblem, stock: Stock | None, allows: Callable[[Links], bool]) -> None:
        self._problem = problem
        self._stock = stock
        self._allows = allows
        self._continuous: dict[Draft, RatedChain] = {}
        self._best_by_topology: dict[Topology, RatedChain] = {}  # of parts in stock
        self._etched_by_shape: dict[Shape, RatedChain] = {}  # takes its place on a substrate

    def continuous(self, entry: RatedDraft) -> RatedChain:
        """Return a draft's chain with the best of all values, allowing for the tolerance and the substrate."""
        if entry.draft not in self._continuous:
            merit, draft = self._problem.robust(entry)
            chain = self._problem.chain(draft)
            etching = self._problem.etching
            rated = etching.polished(chain, shape_of(draft)) if etching else RatedChain(merit, chain)
            self._continuous[entry.draft] = rated
        return self._continuous[entry.draft]

    def best_values(self, entry: RatedDraft) -> RatedChain:
        """Return a draft's chain with the best values that are in stock, and with its topology kept as it is."""
        continuous = self.continuous(entry)
        if self._stock is None:
            return continuous
        chain = tuple(with_junctions(continuous.chain))
        shape = shape_of(entry.draft)
        best = best_choices(self._problem.rating, chain, self.choices_for(shape, chain), self._allows)
        etching = self._problem.etching
        if etching:  # the strips make up for the rounding
            return etching.polished(tuple(without_junctions(best.chain)), shape, with_parts=False)
        return best

    def choices_for(self, shape: Shape, chain: Links = ()) -> list[Near]:
        """Return, for each kind of a shape, the function that lists its choices in stock.

        Given the shape's `chain`, return one for each element of that. They differ on a substrate, where a `Junction`
        holds several kinds as its members.
        """
        by_kind = [self._choices_for_kind(kind) for kind in shape]
        if not chain:
            return by_kind
        remaining = iter(by_kind)
        by_element: list[Near] = []
        for element in chain:
            if isinstance(element, Junction):
                by_member = [next(remaining) for _ in element.members]
                by_element.append(partial(_junctions_near, by_member))
            else:
                by_element.append(next(remaining))
        return by_element

    def _choices_for_kind(self, kind: ArmKind) -> Near:
        assert self._stock
        if kind.exact or isinstance(kind, SwitchedKind):
            return _only_itself
        return partial(self._stock.near, within=kind.own_range)

    def with_parts_up_to(self, count: int, entries: Iterable[RatedDraft]) -> list[RatedChain]:
        """Return the chains that are worth choosing from, given the best drafts for this count of parts.

        Call it with rising counts: each builds on the ones before. With a stock, the topologies may change.
        """
        if self._problem.etching:
            return self._etched_up_to(count, entries, self._problem.etching)
        if self._stock is None:
            return [self.continuous(entry) for entry in entries]

        earlier_drafts = set(self._continuous)
        new_chains = [self.continuous(entry).chain for entry in entries if entry.draft not in earlier_drafts]
        for chain in new_chains:
            self._keep(self.discrete.rounded(chain, QUICK))
        if self._stock.is_dense:  # then no part of another kind or size can do what the continuous search missed
            for leader in self._ranked(count)[:1]:
                self._keep(self.discrete.rounded(leader.chain, THOROUGH))
        else:
            self._extend_best_shorter(count)
            self._try_other_parts(count)
        return list(self._best_by_topology.values())

    def _extend_best_shorter(self, count: int) -> None:
        """Try the best chain of one part fewer with any part in stock inserted anywhere."""
        shorter = self._ranked(count - 1)
        if not shorter:
            return
        chain = shorter[0].chain
        last_place = sum(element.part_count > 0 for element in chain)
        longer = sorted(self.discrete.extended(chain, last_place), key=_merit)
        for rated in longer[:_LEADERS]:
            self._keep(self.discrete.rounded(rated.chain, QUICK))

    def _try_other_parts(self, count: int) -> None:
        """Try every ladder of so many parts if they are few enough; or else exchange the parts of the best ones."""
        leaders = self._ranked(count)[:_LEADERS]
        if self._has_plain_parts_only:
            best = self.discrete.best_of_all(count, leaders[0] if leaders else _NO_CHAIN)
            if best is not None:
                self._keep(best)
                return
        for leader in leaders:
            self._keep(self.discrete.exchanged(self.discrete.rounded(leader.chain, THOROUGH)))

    def _etched_up_to(self, count: int, entries: Iterable[RatedDraft], etching: Etching) -> list[RatedChain]:
        """Do as `with_parts_up_to` on a substrate.

        Copper costs some topologies much and others little, so several are tried quickly, and the best in full.
        """
        if count == self._problem.rules.elements:
            tried_count, finished_count = _TRIED_AT_LAST_COUNT, _FINISHED_AT_LAST_COUNT
        else:
            tried_count, finished_count = _TRIED_AT_OTHER_COUNTS, _FINISHED_AT_OTHER_COUNTS
        new_drafts = [
            draft for _, draft in entries if shape_of(draft) not in self._etched_by_shape and part_count(draft) <= count
        ]
        trials = []
        for draft in new_drafts[:tried_count]:
            rough = etching.polished(self._problem.chain(draft), shape_of(draft), quickly=True)
            trials.append((rough, draft))
        trials.sort(key=lambda trial: trial[0].merit)

        for rank, (rough, draft) in enumerate(trials):
            is_finished = rank < finished_count
            self._continuous[draft] = etching.polished(rough.chain, shape_of(draft)) if is_finished else rough
            if is_finished or self._stock is None:
                self._etched_by_shape[shape_of(draft)] = self.best_values(RatedDraft(rough.merit, draft))
        return list(self._etched_by_shape.values())

    @property
    def _has_plain_parts_only(self) -> bool:
        rules = self._problem.rules
        return rules.technology == "lumped" and not (rules.transformer or rules.notches or rules.bias)

    def _ranked(self, count: int) -> list[RatedChain]:
        """Return the chains that have been kept with exactly so many parts, the best first."""
        chains = [rated for rated in self._best_by_topology.values() if parts_needed(rated.chain) == count]
        return sorted(chains, key=_merit)

    def _keep(self, rated: RatedChain) -> None:
        """Keep a chain if it is the best of its topology so far."""
        topology = topology_of(rated.chain)
        if rated.merit < self._best_by_topology.get(topology, _NO_CHAIN).merit:
            self._best_by_topology[topology] = rated

    @cached_property
    def discrete(self) -> DiscreteSearch:
        assert self._stock is not None
        return DiscreteSearch(self._stock, self.solver)

    @cached_property
    def solver(self) -> BranchAndBound:
        return BranchAndBound(self.rating, self._allows)

    @cached_property
    def rating(self) -> Rating:
        """The problem's rating, on no more points than the discrete search can afford."""
        points = self._problem.points
        most = _MOST_POINTS_IN_A_MEAN if self._problem.objective.means and self._stock else _MOST_POINTS
        index = points.thinned(most) if len(points) > most else np.arange(len(points))
        return self._problem.rating.on(index)


def best_choices(rating: Rating, chain: Links, choices: Sequence[Near], allows: Callable[[Links], bool]) -> RatedChain:
    """Return the best chain near this one, where `choices` lists what may stand in each element's place.

    Parts are chosen on a few frequencies, and again with those added at which the result is worse than it seemed. The
    rows are the rating's demands, each at its worst corner: first the aims, and then the limits.
    """
    aim_count = rating.objective.aims
    index = rating.points.thinned(_FIRST_POINTS)
    rows = rating.rows_at_corners(chain)[0].max(axis=0)
    results = []
    for _ in range(_MOST_EXCHANGES):
        peaks = rating.objective.peaks_over(rows, rows[:aim_count].max() - _AGREED_DB, -_NEAR_LIMIT, index)
        index = np.union1d(index, peaks)
        estimate, chain = rounded(BranchAndBound(rating.on(index), allows), chain, QUICK, choices)
        rows = rating.rows_at_corners(chain)[0].max(axis=0)
        merit = rows[:aim_count].max() + PENALTY * rows[aim_count:].max(initial=0.0)
        results.append(RatedChain(merit, chain))
        if merit < estimate + _AGREED_DB:
            break
    return min(results, key=_merit)


def _merit(rated: RatedChain) -> float:
    return rated.merit


def _only_itself(element: Element, steps: int) -> list[Element]:
    return [element]


def _junctions_near(by_member: Sequence[Near], junction: Junction, steps: int) -> list[Element]:
    """List a junction with every combination of its members' choices."""
    steps = min(steps, _MOST_STEPS_IN_A_JUNCTION)
    member_choices = [near(member, steps) for near, member in zip(by_member, junction.members, strict=True)]
    return [replace(junction, members=members) for members in product(*member_choices)]
