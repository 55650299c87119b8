"""The search for what to put on the places of a board that exists.

The assignments of candidates to the places are polished from random values, and the best then shaken and changed in one
place at a time.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from srft.circuit._ladder import Ladder
from srft.circuit.elements._arm import (
    ArmKind,
    Shape,
    shape_of,
)
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._vacancy import Vacancy
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock
from srft.search._problem import SearchProblem
from srft.search.discrete._local_search import EXHAUSTIVE, THOROUGH
from srft.search.discrete._selection import PartSelection
from srft.search.ladders._bias import Bias
from srft.search.ladders._places import Places, any_arm
from srft.search.ladders._search import Ranking
from srft.search.objective._rating import RatedChain
from srft.search.polish._polisher import RatedDraft

_STARTS_PER_PLACE = 40
_ROUNDS = 3
_LEADERS = 6
_FINALISTS = 10
_WORTH_A_CHANGE_DB = 0.005


def search_footprint(
    problem: SearchProblem, rules: Rules, stock: Stock | None, most_changes: int | None
) -> tuple[list[Ladder], Ladder]:
    """The best ladder for each assignment, the best first; and the best with continuous values.

    `rules` are the user's own, where the problem's stand in for the stock.
    """
    return _Search(problem, rules, stock, most_changes).run()


class _Search:
    def __init__(self, problem: SearchProblem, rules: Rules, stock: Stock | None, most_changes: int | None) -> None:
        self._rules, self._stock, fixed = rules, stock, list[Element]()
        bias = Bias.of(problem.rules, problem.points, problem.scale)
        self._places = Places(rules, stock, problem.scale, bias, fixed, most_changes)
        self._problem = replace(problem, fixed=tuple(fixed))
        self._polisher, self._selection = self._problem.polisher(), PartSelection(self._problem, stock, lambda _: True)

    def run(self) -> tuple[list[Ladder], Ladder]:
        assignments = self._places.assignments()
        polished = self._polisher.refine([entry.draft for entry in self._leaders(assignments)])
        if self._problem.etching:
            return self._on_copper(polished)
        found = {shape_of(draft): self._problem.chain(draft) for _, draft in map(self._problem.robust, polished)}
        rated = {own: self._selection.solver.rate(chain) for own, chain in found.items()}
        continuous = self._ranked(rated)[0]
        if self._stock:
            rated = {
                own: self._selection.discrete.rounded(chain, THOROUGH, self._selection.choices_for(own))
                for own, chain in found.items()
            }
            rated |= self._enumerated(assignments, rated)
        return self._ranked(rated), continuous

    def _on_copper(self, polished: list[RatedDraft]) -> tuple[list[Ladder], Ladder]:
        entries = sorted(polished, key=self._charged)[: _FINALISTS // 2]
        continuous = self._ranked({shape_of(entry.draft): self._selection.continuous(entry) for entry in entries})[0]
        return self._ranked(
            {shape_of(entry.draft): self._selection.best_values(entry) for entry in entries}
        ), continuous

    def _leaders(self, assignments: list[Shape]) -> list[RatedDraft]:
        places, ranking = self._places, Ranking()
        budget = _STARTS_PER_PLACE * len(assignments[0])
        self._polisher.focus(4 * len(assignments[0]) + 12)
        drafts = places.starts(assignments, budget)
        for turn in range(_ROUNDS + 1):
            polished = self._polisher.polish(drafts)
            for entry in polished:
                ranking.enter(entry)
            ranked = sorted([*ranking.values(), *polished], key=self._charged, reverse=True)
            leaders = sorted({round(one.merit, 3): one for one in ranked}.values(), key=self._charged)[:_LEADERS]
            centres = [entry.draft for entry in leaders]
            drafts = places.shaken(centres * (budget // len(centres)), 0.2, 1.5)
            drafts += [other for draft in centres for other in places.neighbours(draft)]
            self._problem.workers.report((turn + 1) / (_ROUNDS + 2), "values")
        return sorted(ranking.values(), key=self._charged)[:_FINALISTS]

    def _enumerated(self, assignments: list[Shape], known: dict[Shape, RatedChain]) -> dict[Shape, RatedChain]:
        """Where the stock is small enough to try it all: whatever beats the best that is known."""
        solver, found = self._selection.solver, {}
        choices = {own: [self._all_choices(one) for one in own] for own in assignments}
        sizes = [math.prod(map(len, own)) for own in choices.values()]
        if not all(sizes) or sum(sizes) * solver.cost > EXHAUSTIVE:
            return {}
        least = min(rated.merit + self._charge(own) for own, rated in known.items())
        for own, places in choices.items():
            bar = RatedChain(least - self._charge(own), tuple(place[0] for place in places))
            if (best := solver.best(places, bar)) is not bar:
                found[own], least = best, best.merit + self._charge(own)
        return found

    def _all_choices(self, candidate: ArmKind) -> Sequence[Element]:
        """None for what is not bought."""
        assert self._stock
        (sample,) = self._problem.chain((any_arm(candidate),))
        if candidate.exact or isinstance(sample, Vacancy):
            return [sample]
        within = candidate.own_range or ANY_VALUE
        return self._stock.between(sample.kind, sample.connection, within) if isinstance(sample, Part) else []

    def _ranked(self, rated: dict[Shape, RatedChain]) -> list[Ladder]:
        chains = (rated[own].chain for own in sorted(rated, key=lambda own: rated[own].merit + self._charge(own)))
        return list(dict.fromkeys(map(self._places.designated, chains)))

    def _charge(self, assignment: Shape) -> float:
        return sum(
            self._rules.worth_a_part_db * own.part_count + _WORTH_A_CHANGE_DB * self._places.is_change(own)
            for own in assignment
        )

    def _charged(self, entry: RatedDraft) -> float:
        return entry.merit + self._charge(shape_of(entry.draft))
