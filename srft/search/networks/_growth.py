"""The search for several networks, one part count after another, so that more parts are never worse.

The work at a count does not depend on how many parts are allowed in the end. So a search with n parts passes through
the very design that a search with fewer hands out, and it gives that up only for a better one. Designs are compared as
they are built, with parts in stock and on copper, since that can cost one topology far more than another.

A draft is the whole circuit in normalized values, and a chain is the same in real elements. The merit of either is
about its worst loss in dB, with a penalty for broken limits. The finalists are the few best drafts at one part count.
Each part has to earn its place by lowering the loss, so a circuit's cost is its merit plus a charge in dB per part.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from srft._arrays import Floats
from srft.analysis._circuit import Circuit
from srft.circuit.elements._arm import Draft, shape_of
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock, with_range
from srft.search._problem import SearchProblem
from srft.search.networks._candidates import Network
from srft.search.networks._rounds import FINALISTS, Rounds
from srft.search.objective._rating import Links, RatedChain
from srft.search.objective._rows import LIMIT_MARGIN_DB
from srft.search.polish._polisher import Polisher, RatedDraft

_Circuit = TypeVar("_Circuit", bound=Circuit)

_SAME_LOSS_DB = 1e-3
_LEAD_DB = 0.01  # by which a finalist must beat one before it; the first has had the most care


@dataclass(frozen=True, eq=False)
class Candidate(Generic[_Circuit]):
    """A finalist as it would be built."""

    circuit: _Circuit
    draft: Draft  # with its values before they were rounded
    verdicts: tuple[bool, ...]  # whether it does each thing that is asked, the most important first
    merit: float
    charge_db: float  # what its parts have to earn
    losses_db: Floats  # as `GrowingSearch.worst_losses` gives them

    @property
    def cost(self) -> float:
        return self.merit + self.charge_db

    def rank(self, handicap_db: float = 0.0) -> tuple[list[bool], float]:
        """Return a key that sorts the best first."""
        return [not verdict for verdict in self.verdicts], self.cost + handicap_db

    def improves_on(self, incumbent: "Candidate[_Circuit]") -> bool:
        """Tell whether this is to replace the winner of the smaller part counts.

        Where both do all that is asked, its worst loss must be no higher, and some loss must fall by more than its
        further parts have to earn.
        """
        if self.verdicts != incumbent.verdicts:
            return self.verdicts > incumbent.verdicts
        if not all(self.verdicts):
            return self.cost < incumbent.cost
        if self.losses_db.max() > incumbent.losses_db.max() + _SAME_LOSS_DB:
            return False
        earned_db = (incumbent.losses_db - self.losses_db).max()
        return bool(earned_db > self.charge_db - incumbent.charge_db)


class GrowingSearch(Rounds, Generic[_Circuit]):
    """The loop over the part counts. A subclass searches at one count, and builds and judges its kind of circuit."""

    def __init__(self, problem: SearchProblem, polisher: Polisher, networks: Sequence[Network]) -> None:
        super().__init__(problem, polisher, networks)
        self._candidates: dict[Draft, Candidate[_Circuit]] = {}

    @abstractmethod
    def finalists(
        self, part_count: int, shorter: Sequence[Draft], progress: tuple[float, float]
    ) -> tuple[SearchProblem, list[RatedDraft]]:
        """Search on from the drafts of the last count's finalists, `shorter`, which is empty at the first count.

        Return the problem that rated the new finalists, and those. The first is the favourite, though another may have
        a lower merit. `progress` is the stretch of the progress bar that this call fills.
        """

    @abstractmethod
    def built(self, problem: SearchProblem, entry: RatedDraft) -> RatedChain:
        """Choose the parts in stock and the copper for a finalist."""

    @abstractmethod
    def circuit(self, chain: Links) -> _Circuit:
        """Put a chain between its terminations."""

    @abstractmethod
    def verdicts(self, circuit: _Circuit) -> tuple[bool, ...]:
        """Tell whether a circuit does each thing that is asked, the most important first."""

    def worst_losses(self, aims: Floats) -> Floats:
        """Reduce the objective's aims (its weighted losses) to those by which a gain from more parts is judged.

        Here that is the worst of all. The search for an antenna returns the worst of each fed port in each state.
        """
        return np.array([aims.max()])

    def grow(self) -> tuple[list[_Circuit], _Circuit]:
        """Return the winner followed by its rivals of other topologies; and the best circuit before any rounding."""
        counts = self._part_counts()
        winner: Candidate[_Circuit] | None = None
        finalists: list[RatedDraft] = []
        best_by_count: list[tuple[RatedDraft, SearchProblem]] = []
        for step, count in enumerate(counts):
            for network in self.networks:
                network.limit_parts(count)
            progress = step / len(counts), (step + 1) / len(counts)
            problem, finalists = self.finalists(count, [entry.draft for entry in finalists], progress)
            best_by_count.append((min(finalists), problem))
            winner = self._winner(problem, finalists, winner)
        assert winner
        rivals = self._rivals(problem, finalists, winner)
        unrounded, its_problem = min(best_by_count, key=lambda pair: pair[0].merit)
        return [winner.circuit, *rivals], self._with_any_values(its_problem, unrounded)

    def _part_counts(self) -> range:
        """Return the counts to search at, from the fewest parts that every network can do with."""
        ranges = [network.part_counts for network in self.networks if network.part_counts]
        if not ranges:  # all the places are given, so one step will do
            return range(1, 2)
        fewest = max(counts[0] for counts in ranges)
        most = max(counts[-1] for counts in ranges)
        return range(fewest, most + 1)

    def _with_any_values(self, problem: SearchProblem, entry: RatedDraft) -> _Circuit:
        """Make a finalist's circuit without rounding its values, to show what the rounding costs.

        With preferred values on a board, it is laid out in copper as the winner is, so that only the values differ.
        """
        chain = problem.chain(entry.draft)
        if problem.etching and problem.rules.values:
            chain = problem.etching.polished(chain, shape_of(entry.draft)).chain
        return self.circuit(chain)

    def _winner(
        self, problem: SearchProblem, finalists: list[RatedDraft], incumbent: Candidate[_Circuit] | None
    ) -> Candidate[_Circuit]:
        """Return the best of the finalists that improve on the incumbent, or else the incumbent."""
        winner = incumbent
        for rank, entry in enumerate(finalists):
            if rank > 0 and winner and self._cannot_beat(entry, winner):
                continue
            challenger = self._candidate(problem, entry)
            if incumbent and not challenger.improves_on(incumbent):
                continue
            if winner is None or winner is incumbent or challenger.rank(handicap_db=_LEAD_DB) < winner.rank():
                winner = challenger
        assert winner
        return winner

    def _cannot_beat(self, entry: RatedDraft, winner: Candidate[_Circuit]) -> bool:
        """Tell whether a finalist is not worth building, which can only add to its cost."""
        least_cost = entry.merit + self._charge_db(entry.draft)
        return all(winner.verdicts) and least_cost > winner.cost - _LEAD_DB

    def _rivals(
        self, problem: SearchProblem, finalists: list[RatedDraft], winner: Candidate[_Circuit]
    ) -> list[_Circuit]:
        """Return the last finalists that have other topologies than the winner, best first."""
        candidates = [self._candidate(problem, entry) for entry in finalists]
        by_topology = {shape_of(winner.draft): winner}
        for candidate in sorted(candidates, key=Candidate.rank):
            by_topology.setdefault(shape_of(candidate.draft), candidate)
        return [candidate.circuit for candidate in by_topology.values()][1:FINALISTS]

    def _charge_db(self, draft: Draft) -> float:
        """Return what all of a draft's parts have to earn, also those outside the part count, such as dampers."""
        return self.cost(RatedDraft(self.charge(draft), draft))

    def _candidate(self, problem: SearchProblem, entry: RatedDraft) -> Candidate[_Circuit]:
        """Build a finalist, or look it up if it has been built."""
        if entry.draft not in self._candidates:
            self._candidates[entry.draft] = self._built_within_limits(problem, entry)
        return self._candidates[entry.draft]

    def _built_within_limits(self, problem: SearchProblem, entry: RatedDraft) -> Candidate[_Circuit]:
        """Build a finalist. If that breaks a limit which it kept, build it again with the limits first."""
        candidate = self._judged(problem, entry, self.built(problem, entry))
        if all(candidate.verdicts) or not problem.rules.is_discrete:
            return candidate
        _, *worst_limits = problem.rating.worst_rows(problem.chain(entry.draft))
        if any(limit.value > LIMIT_MARGIN_DB for limit in worst_limits):  # it was broken before the rounding
            return candidate
        strict_problem = replace(problem, objective=problem.objective.with_limits_first())
        chain = self.built(strict_problem, strict_problem.rated(entry.draft)).chain
        careful = self._judged(problem, entry, RatedChain(problem.rating.merit(chain), chain))
        return careful if careful.verdicts > candidate.verdicts else candidate

    def _judged(self, problem: SearchProblem, entry: RatedDraft, built: RatedChain) -> Candidate[_Circuit]:
        """Gather all by which a finalist that has been built is compared."""
        circuit = self.circuit(built.chain)
        verdicts = (*self.verdicts(circuit), fits_its_room(circuit, problem.rules))
        aims = problem.rating.highest_rows(built.chain)[: problem.objective.aims]
        charge_db = self._charge_db(entry.draft)
        return Candidate(circuit, entry.draft, verdicts, built.merit, charge_db, self.worst_losses(aims))


def fits_its_room(circuit: Circuit, rules: Rules) -> bool:
    """Tell whether the copper is within `max_size`."""
    if not rules.max_size or not circuit.layout:
        return True
    return all(size <= most for size, most in zip(circuit.layout.size, rules.max_size, strict=False))


def continuous_rules(rules: Rules, stock: Stock | None) -> Rules:
    """Return the rules for a search over all values, kept above the smallest parts in stock.

    At microwaves the best values can lie far under those, and then nothing in stock comes near them.
    """
    if stock is None:
        return rules
    narrowed = stock.continuous(rules)
    for kind in ("L", "C"):
        if narrowed.range_of(kind) == rules.range_of(kind):  # otherwise it is that of the stock already
            smallest = stock.between(kind, "series", ANY_VALUE)[0]
            _, most = rules.range_of(kind)
            narrowed = with_range(narrowed, kind, (smallest.value, most))
    return narrowed
