"""The search for what to put on the places of a board that exists.

An assignment has one candidate for each place: a kind of part, nothing, or what is there already. The values of each
assignment are optimized from random starts, and the best are then shaken, and changed in one place at a time. They are
compared by their cost: the merit (about the worst loss in dB) plus a charge for each part and each change.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from srft.circuit._ladder import Ladder
from srft.circuit.elements._arm import ArmKind, Shape, shape_of
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._vacancy import Vacancy
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock
from srft.search._problem import SearchProblem
from srft.search._ranking import Ranking
from srft.search._tracks import with_track
from srft.search.discrete._local_search import EXHAUSTIVE, THOROUGH
from srft.search.discrete._selection import PartSelection
from srft.search.ladders._bias import Bias
from srft.search.ladders._places import Places, unit_arm
from srft.search.objective._rating import RatedChain
from srft.search.polish._polisher import RatedDraft

_STARTS_PER_PLACE = 40
_ROUNDS = 4
_LEADERS = 6
_FINALISTS = 10
_FINALISTS_ON_COPPER = 5
_WORTH_A_CHANGE_DB = 0.01


def search_footprint(
    problem: SearchProblem, rules: Rules, stock: Stock | None, most_changes: int | None
) -> tuple[list[Ladder], Ladder]:
    """Return the best ladder of each good assignment, the best first; and the best ladder with any values.

    `rules` are the user's own, where the problem's stand in for the stock.
    """
    return _FootprintSearch(problem, rules, stock, most_changes).run()


class _FootprintSearch:
    def __init__(self, problem: SearchProblem, rules: Rules, stock: Stock | None, most_changes: int | None) -> None:
        self._rules = rules
        self._stock = stock
        bias = Bias.of(problem.rules, problem.points, problem.scale)
        fixed: list[Element] = []  # which the places fill
        self._places = Places(rules, stock, problem.scale, bias, fixed, most_changes)
        self._problem = replace(problem, fixed=tuple(fixed), track=rules.board.track)
        self._polisher = self._problem.polisher()
        self._selection = PartSelection(self._problem, stock, lambda _: True)

    def run(self) -> tuple[list[Ladder], Ladder]:
        assignments = self._places.assignments()
        finalists = self._polisher.refine([entry.draft for entry in self._screen(assignments)])
        if self._problem.etching:
            return self._finish_on_copper(finalists)

        chains = {}
        for entry in finalists:
            draft = self._problem.robust(entry).draft
            chains[shape_of(draft)] = self._problem.chain(draft)
        unrounded = {assignment: self._selection.solver.rate(chain) for assignment, chain in chains.items()}
        ladders = self._ranked(unrounded)
        if not self._stock:
            return ladders, ladders[0]

        bought = {}
        for assignment, chain in chains.items():
            choices = self._selection.choices_for(assignment)
            bought[assignment] = self._selection.discrete.rounded(chain, THOROUGH, choices)
        bought |= self._better_by_enumeration(assignments, bought)
        return self._ranked(bought), ladders[0]

    def _finish_on_copper(self, finalists: list[RatedDraft]) -> tuple[list[Ladder], Ladder]:
        """Do the rest of `run` on a substrate, where each finalist takes far longer."""
        entries = sorted(finalists, key=self._cost)[:_FINALISTS_ON_COPPER]
        unrounded = {shape_of(entry.draft): self._selection.continuous(entry) for entry in entries}
        bought = {shape_of(entry.draft): self._selection.best_values(entry) for entry in entries}
        return self._ranked(bought), self._ranked(unrounded)[0]

    def _screen(self, assignments: list[Shape]) -> list[RatedDraft]:
        """Optimize many starts on a few frequencies, and return the best values of the best assignments."""
        place_count = len(assignments[0])
        start_count = _STARTS_PER_PLACE * place_count
        self._polisher.focus(4 * place_count + 12)
        ranking = Ranking()
        drafts = self._places.starts(assignments, start_count)
        for turn in range(_ROUNDS):
            polished = self._polisher.polish(drafts)
            for entry in polished:
                ranking.enter(entry)
            leaders = [entry.draft for entry in self._distinct_leaders([*ranking.values(), *polished])]
            drafts = self._places.shaken(leaders * (start_count // len(leaders)))
            for leader in leaders:
                drafts += self._places.neighbours(leader)
            self._problem.workers.report((turn + 1) / (_ROUNDS + 1), "values")
        return sorted(ranking.values(), key=self._cost)[:_FINALISTS]

    def _distinct_leaders(self, entries: list[RatedDraft]) -> list[RatedDraft]:
        """Return the best few entries. Of those with the same merit, which are one optimum, the cheapest counts."""
        by_merit = {}
        for entry in sorted(entries, key=self._cost, reverse=True):
            by_merit[round(entry.merit, 3)] = entry
        return sorted(by_merit.values(), key=self._cost)[:_LEADERS]

    def _better_by_enumeration(
        self, assignments: list[Shape], known: dict[Shape, RatedChain]
    ) -> dict[Shape, RatedChain]:
        """Try every combination of parts in stock, if they are few enough, and return whatever beats the best known."""
        solver = self._selection.solver
        parts_in_stock = cache(self._parts_in_stock)
        choices = {assignment: list(map(parts_in_stock, assignment)) for assignment in assignments}
        combination_counts = [math.prod(map(len, by_place)) for by_place in choices.values()]
        if not all(combination_counts) or sum(combination_counts) * solver.cost > EXHAUSTIVE:
            return {}
        least_cost = min(rated.merit + self._charge_db(assignment) for assignment, rated in known.items())
        better = {}
        for assignment, by_place in choices.items():
            any_chain = tuple(parts[0] for parts in by_place)
            to_beat = RatedChain(least_cost - self._charge_db(assignment), any_chain)
            best = solver.best(by_place, to_beat)
            if best is not to_beat:
                better[assignment] = best
                least_cost = best.merit + self._charge_db(assignment)
        return better

    def _parts_in_stock(self, candidate: ArmKind) -> Sequence[Element]:
        """List all the elements that a candidate can be; none if they cannot be listed, as for a line."""
        assert self._stock
        (sample,) = self._problem.chain((unit_arm(candidate),))
        if candidate.exact or isinstance(sample, Vacancy):
            return [sample]
        if not isinstance(sample, Part):
            return []
        parts = self._stock.between(sample.kind, sample.connection, candidate.own_range or ANY_VALUE)
        return [with_track(part, sample.track) for part in parts]

    def _ranked(self, rated: dict[Shape, RatedChain]) -> list[Ladder]:
        """List the different ladders by rising cost, with the names of their places."""
        order = sorted(rated, key=lambda assignment: rated[assignment].merit + self._charge_db(assignment))
        ladders = [self._places.designated(rated[assignment].chain) for assignment in order]
        return list(dict.fromkeys(ladders))

    def _charge_db(self, assignment: Shape) -> float:
        """Return what an assignment's parts and changes have to earn. To unsolder a part saves nothing."""
        soldered_counts = [place.fitted.part_count if place.fitted else 0 for place in self._rules.places]
        charges_db = []
        for candidate, soldered_count in zip(assignment, [*soldered_counts, 0], strict=False):  # 0 for a transformer
            charge_db = self._rules.worth_a_part_db * max(candidate.part_count, soldered_count)
            if self._places.is_change(candidate):
                charge_db += _WORTH_A_CHANGE_DB
            charges_db.append(charge_db)
        return sum(charges_db)

    def _cost(self, entry: RatedDraft) -> float:
        return entry.merit + self._charge_db(shape_of(entry.draft))
