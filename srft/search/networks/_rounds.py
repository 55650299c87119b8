"""The search for several networks that act on each other, such as those of an amplifier or of coupled antennas.

With the others fixed, one network is a matching problem of its own. So SRFT proposes networks for one position after
another, and every proposal is optimized ("polished") together with all the other networks, under all the goals.
Further passes propose again between the terminations found, and swap single parts.

A draft is the whole circuit as one row of normalized elements, and its shape is its topology. Its merit is about the
worst loss in dB, with a penalty for broken limits.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from srft.circuit.elements._arm import Draft, Shape, part_count, shape_of
from srft.request._points import Points
from srft.request.options._rules import WORTH_A_PART_DB
from srft.search._problem import SearchProblem
from srft.search._ranking import Ranking
from srft.search.networks._candidates import PROPOSALS, Network
from srft.search.polish._polisher import Polisher, RatedDraft

Sections = tuple[Draft, ...]
"""A draft in pieces: a network, what follows it (a device, or the mark of a port), the next network, and so on."""

FINALISTS = 4
_FEW_FINALISTS = 2  # in the first pass, and while parts are taken out
_MOST_PASSES = 5
_LEADERS = 3  # the best drafts so far, on which changes are tried
_EVALUATIONS = 80  # for each draft that is tried
_WORTH_FINISHING_AGAIN_DB = 0.02
_WORTH_EXPLORING_AGAIN_DB = 0.1
_SETTLED_DB = 0.5  # how much worse the best may be at all the points than on the few, once the search has settled


class Rounds(ABC):
    """The passes over the networks. A subclass says how they are joined, and what each of them sees.

    The `polisher` screens drafts on a few of the points. The `problem` finishes the best at all the points and at the
    corners of the tolerance, and has the last word.
    """

    def __init__(self, problem: SearchProblem, polisher: Polisher, networks: Sequence[Network]) -> None:
        self.problem = problem
        self.polisher = polisher
        self.networks = networks
        # The screened merits with which each shape was last finished, and was last changed at each position.
        self._finished_merits: dict[Shape, float] = {}
        self._explored_merits: dict[tuple[int, Shape], float] = {}

    @abstractmethod
    def split(self, draft: Draft) -> Sections:
        """Cut a draft into its networks and what lies between them."""

    @abstractmethod
    def matching_problems(
        self, sections: Sections, position: int, at_source: Draft, at_load: Draft
    ) -> Iterator[Points]:
        """Yield the terminations that the network at a position is to match, if those arms stay at its two ends."""

    @abstractmethod
    def charge(self, draft: Draft) -> float:
        """Return what a draft's uncounted parts, such as damping resistors, have to earn, in dB."""

    def other_changes(self, sections: Sections, position: int) -> Iterable[Draft]:
        """Give further drafts to try for a leader, beside the single changes within its network at that position."""
        return ()

    def reductions(self, sections: Sections) -> Iterable[Draft]:
        """Give the allowed drafts that have one part fewer."""
        for position, network in enumerate(self.networks):
            for shorter in network.removals(network_at(sections, position)):
                if network.allows(shorter):
                    yield self.with_network(sections, position, shorter)

    def with_network(self, sections: Sections, position: int, draft: Draft) -> Draft:
        """Return the whole draft with another network at a position."""
        return joined([*sections[: 2 * position], draft, *sections[2 * position + 1 :]])

    def run(self, starts: Sequence[Draft], focus: int, progress: tuple[float, float]) -> list[RatedDraft]:
        """Improve some drafts until a pass gains nothing, and return the finalists, the best first.

        About `focus` points screen the drafts. `progress` is the stretch of the progress bar that this call fills.
        """
        self._finished_merits = {}
        self._explored_merits = {}
        self.polisher.focus(focus)
        screened = self._screened(starts)
        finished = Ranking()
        last_merit = math.inf
        idle_passes = 0
        for turn in range(_MOST_PASSES):
            self._make_pass(turn, screened, progress)
            self._finish(screened.best()[: FINALISTS if turn else _FEW_FINALISTS], finished)
            best = finished.best()[0]

            # From now on, screen also at the points where the best is worst.
            self.polisher.learn_from(best.draft)
            self.polisher.focus(focus)
            leaders = finished.best()[:FINALISTS] + screened.best()[: 2 * FINALISTS]
            screened = self._screened([entry.draft for entry in leaders])

            is_idle = best.merit > last_merit - self.charge(best.draft) / 4 - WORTH_A_PART_DB
            idle_passes = idle_passes + 1 if is_idle else 0
            last_merit = best.merit
            is_settled = best.merit < screened.best()[0].merit + _SETTLED_DB
            if idle_passes >= (1 if is_settled else 2):
                break
        return finished.best()[:FINALISTS]

    def pruned(self, best: RatedDraft) -> RatedDraft:
        """Take out, one by one, the parts that do not earn their place."""
        while True:
            self._finished_merits = {}
            screened = self._screened(list(self.reductions(self.split(best.draft))))
            finished = Ranking()
            self._finish(screened.best()[:_FEW_FINALISTS], finished)
            if not finished:
                return best
            shorter = finished.best()[0]
            if self.cost(shorter) > self.cost(best):
                return best
            best = shorter

    def cost(self, entry: RatedDraft) -> float:
        """Return the merit plus what the counted parts have to earn. The last choice is made by this."""
        return entry.merit + self.problem.rules.worth_a_part_db * part_count(entry.draft)

    def enter(self, polished: Iterable[RatedDraft], ranking: Ranking) -> None:
        """Tidy each draft, and enter those that are allowed in a ranking, with their charges added to their merits."""
        for merit, draft in polished:
            sections = list(self.split(draft))
            ladders = [network.tidied(ladder) for network, ladder in zip(self.networks, sections[::2], strict=True)]
            is_allowed = all(network.allows(ladder) for network, ladder in zip(self.networks, ladders, strict=True))
            if is_allowed and self.problem.is_sound(draft):
                sections[::2] = ladders
                tidy_draft = joined(sections)
                ranking.enter(RatedDraft(merit + self.charge(tidy_draft), tidy_draft))

    def _screened(self, drafts: Sequence[Draft]) -> Ranking:
        """Polish drafts on the few points, and rank them."""
        ranking = Ranking()
        self.enter(self.polisher.polish(drafts), ranking)
        return ranking

    def _make_pass(self, turn: int, screened: Ranking, progress: tuple[float, float]) -> None:
        """Improve each network once."""
        progress_start, progress_end = progress
        for position in range(len(self.networks)):
            self._improve(position, screened, is_first_pass=turn == 0)
            share = (turn + (position + 1) / len(self.networks)) / _MOST_PASSES
            self.problem.workers.report(progress_start + share * (progress_end - progress_start), f"pass {turn + 1}")

    def _finish(self, leaders: list[RatedDraft], finished: Ranking) -> None:
        """Polish screened drafts at all the points and corners, unless that has been done or cannot give a finalist."""
        ranked = finished.best()
        merit_to_beat = ranked[FINALISTS - 1].merit if len(ranked) >= FINALISTS else math.inf
        promising = []
        for entry in leaders:
            merit_before = self._finished_merits.get(shape_of(entry.draft), math.inf)
            if entry.merit < min(merit_to_beat, merit_before - _WORTH_FINISHING_AGAIN_DB):
                promising.append(entry)
        self._finished_merits |= {shape_of(entry.draft): entry.merit for entry in promising}
        self.enter(self.problem.each_exactly([entry.draft for entry in promising]), finished)

    def _improve(self, position: int, screened: Ranking, is_first_pass: bool) -> None:
        """Try single changes and whole new ladders for the leaders' network at a position, and rank the results."""
        leaders = screened.best()[:_LEADERS]
        merit_to_reach = leaders[-1].merit
        changes = self._untried_changes(leaders, position)
        changed = self.polisher.start_race(changes, merit_to_reach, _EVALUATIONS)  # goes on while SRFT proposes

        best, *others = (self.split(entry.draft) for entry in leaders)
        problems = partial(self.matching_problems, best, position)
        proposals = self.networks[position].proposals(network_at(best, position), problems)
        drafts = [self.with_network(best, position, proposal) for proposal in proposals]
        if is_first_pass:
            for sections in others:
                drafts += [self.with_network(sections, position, proposal) for proposal in proposals[: PROPOSALS // 2]]
        proposed = self.polisher.start_race(drafts, merit_to_reach, _EVALUATIONS)
        self.enter([*proposed, *changed], screened)

    def _untried_changes(self, leaders: list[RatedDraft], position: int) -> list[Draft]:
        """List the single changes at a position, for the leaders that are new there or have clearly improved."""
        network = self.networks[position]
        drafts = []
        for merit, draft in leaders:
            key = position, shape_of(draft)
            if merit < self._explored_merits.get(key, math.inf) - _WORTH_EXPLORING_AGAIN_DB:
                self._explored_merits[key] = merit
                sections = self.split(draft)
                for neighbour in network.neighbours(network_at(sections, position)):
                    if network.allows(neighbour):
                        drafts.append(self.with_network(sections, position, neighbour))
                drafts += self.other_changes(sections, position)
        return drafts


def network_at(sections: Sections, position: int) -> Draft:
    return sections[2 * position]


def joined(sections: Iterable[Draft]) -> Draft:
    return sum(sections, ())
