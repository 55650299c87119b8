"""From the best continuous values to what is handed out: made robust, and made of parts in stock, if so asked."""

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
from srft.search.discrete._choice import parts_needed, topology_of
from srft.search.discrete._local_search import QUICK, THOROUGH, DiscreteSearch, Near, rounded
from srft.search.kernels._minimax import PENALTY
from srft.search.objective._rating import Links, RatedChain, Rating
from srft.search.polish._polisher import RatedDraft

_MOST_POINTS = 2000  # beyond that, a table for each part in stock would not fit
_MOST_POINTS_IN_A_MEAN = 64
_LEADERS = 3
_TRIED_ON_COPPER = 8
_FEW_POINTS = 20
_MOST_EXCHANGES = 5
_NEAR_LIMIT = 0.3


class PartSelection:
    """`allows` says whether a chain keeps the rules on DC."""

    def __init__(self, problem: SearchProblem, stock: Stock | None, allows: Callable[[Links], bool]) -> None:
        self._problem, self._stock, self._allows = problem, stock, allows
        self._done: dict[Draft, RatedChain] = {}
        self._bought: dict[object, RatedChain] = {}

    def continuous(self, entry: RatedDraft) -> RatedChain:
        if entry.draft not in self._done:
            merit, draft = self._problem.robust(entry)
            chain = self._problem.chain(draft)
            etching = self._problem.etching
            self._done[entry.draft] = etching.polished(chain, shape_of(draft)) if etching else RatedChain(merit, chain)
        return self._done[entry.draft]

    def best_values(self, entry: RatedDraft) -> RatedChain:
        """With its topology kept as it is. Parts are chosen at a few points, and again with those that were missed."""
        rated, rating = self.continuous(entry), self._problem.rating
        if self._stock is None:
            return rated
        chain, shape = tuple(with_junctions(rated.chain)), shape_of(entry.draft)
        best = best_choices(rating, chain, self.choices_for(shape, chain), self._allows)
        if etching := self._problem.etching:  # the strips make up for the rounding
            return etching.polished(tuple(without_junctions(best.chain)), shape, with_parts=False)
        return best

    def choices_for(self, shape: Shape, chain: Links = ()) -> list[Near]:
        """For each link of a chain that has its junctions; or else for each kind."""
        stock, kinds = self._stock, iter(shape)
        assert stock

        def near(kind: ArmKind) -> Near:
            is_kept = kind.exact or isinstance(kind, SwitchedKind)
            return (lambda link, _: [link]) if is_kept else partial(stock.near, within=kind.own_range)

        def around(junction: Junction) -> Near:
            each = [near(next(kinds)) for _ in junction.members]
            return lambda link, steps: [
                replace(link, members=members)
                for members in product(
                    *(own(member, min(steps, 3)) for own, member in zip(each, link.members, strict=True))
                )
            ]

        return [around(link) if isinstance(link, Junction) else near(next(kinds)) for link in chain or shape]

    def with_parts_up_to(self, count: int, entries: Iterable[RatedDraft]) -> list[RatedChain]:
        """All that is worth choosing from. Call it with rising counts: each builds on the ones before."""
        if self._problem.etching:
            return self._etched_up_to(count, entries)
        known = set(self._done)
        rated = [(entry.draft, self.continuous(entry)) for entry in entries]
        if self._stock is None:
            return [one for _, one in rated]
        discrete = self.discrete
        self._keep(discrete.rounded(one.chain, QUICK) for draft, one in rated if draft not in known)
        if self._stock.is_dense:  # then no part of another kind or size can do what the continuous search missed
            self._keep(discrete.rounded(one.chain, THOROUGH) for one in self._leaders(count)[:1])
            return list(self._bought.values())
        for shorter in self._leaders(count - 1)[:1]:
            longer = sorted(discrete.extended(shorter.chain, sum(map(_is_counted, shorter.chain))), key=_merit)
            self._keep(discrete.rounded(one.chain, QUICK) for one in longer[:_LEADERS])
        leaders = self._leaders(count)[:_LEADERS]
        exact = (
            None if not self._has_parts_only else discrete.best_of_all(count, [*leaders, RatedChain(math.inf, ())][0])
        )
        if exact is None:
            self._keep(discrete.exchanged(discrete.rounded(one.chain, THOROUGH)) for one in leaders)
        self._keep([exact] if exact else [])
        return list(self._bought.values())

    def _etched_up_to(self, count: int, entries: Iterable[RatedDraft]) -> list[RatedChain]:
        """Copper costs some topologies much and others little, so several are tried quickly, and the best in full."""
        etching, is_last = self._problem.etching, count == self._problem.rules.elements
        assert etching
        new = [
            entry for entry in entries if shape_of(entry.draft) not in self._bought and part_count(entry.draft) <= count
        ]
        tried = [
            (etching.polished(self._problem.chain(draft), shape_of(draft), quickly=True), draft)
            for _, draft in new[: _TRIED_ON_COPPER if is_last else 2]
        ]
        for rank, (quick, draft) in enumerate(sorted(tried, key=lambda pair: pair[0].merit)):
            self._done[draft] = etching.polished(quick.chain, shape_of(draft)) if rank < 1 + is_last else quick
            if self._stock is None or rank < 1 + is_last:
                self._bought[shape_of(draft)] = self.best_values(RatedDraft(quick.merit, draft))
        return list(self._bought.values())

    @property
    def _has_parts_only(self) -> bool:
        rules = self._problem.rules
        return rules.technology == "lumped" and not (rules.transformer or rules.notches or rules.bias)

    def _leaders(self, count: int) -> list[RatedChain]:
        return sorted((one for one in self._bought.values() if parts_needed(one.chain) == count), key=_merit)

    def _keep(self, found: Iterable[RatedChain]) -> None:
        for one in found:
            if one.merit < self._bought.get(key := topology_of(one.chain), RatedChain(math.inf, ())).merit:
                self._bought[key] = one

    @cached_property
    def discrete(self) -> DiscreteSearch:
        assert self._stock is not None
        return DiscreteSearch(self._stock, self.solver)

    @cached_property
    def solver(self) -> BranchAndBound:
        return BranchAndBound(self.rating, self._allows)

    @cached_property
    def rating(self) -> Rating:
        points = self._problem.points
        most = _MOST_POINTS_IN_A_MEAN if self._problem.objective.means and self._stock else _MOST_POINTS
        index = points.thinned(most) if len(points) > most else np.arange(len(points))
        return self._problem.rating.on(index)


def _merit(rated: RatedChain) -> float:
    return rated.merit


def _is_counted(link: Element) -> bool:
    return link.part_count > 0


def best_choices(rating: Rating, chain: Links, choices: Sequence[Near], allows: Callable[[Links], bool]) -> RatedChain:
    """Among each link's. It works on few points, and adds those at which the result is worse than it seemed."""
    index, aims = rating.points.thinned(_FEW_POINTS), rating.objective.aims
    rows, found = rating.rows_at_corners(chain)[0].max(axis=0), []
    for _ in range(_MOST_EXCHANGES):
        index = np.union1d(index, rating.objective.peaks_over(rows, rows[:aims].max() - 1e-3, -_NEAR_LIMIT, index))
        estimate, chain = rounded(BranchAndBound(rating.on(index), allows), chain, QUICK, choices)
        rows = rating.rows_at_corners(chain)[0].max(axis=0)
        found.append(RatedChain(rows[:aims].max() + PENALTY * rows[aims:].max(initial=0.0), chain))
        if found[-1].merit < estimate + 1e-3:
            break
    return min(found, key=_merit)
