"""The search for several networks that act on each other, such as those of an amplifier or of coupled antennas.

With the others fixed, one network is a matching problem of its own. So SRFT proposes networks for one position after
another, and every proposal is polished together with all the other networks, under all the goals. Further passes
propose again between the terminations found, and swap single parts.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from srft.circuit.elements._arm import Draft, Shape, part_count, shape_of
from srft.request._points import Points
from srft.request.options._rules import WORTH_A_PART_DB
from srft.search._problem import SearchProblem
from srft.search.ladders._search import Ranking
from srft.search.networks._candidates import PROPOSALS, Network
from srft.search.polish._polisher import Polisher, RatedDraft

Sections = tuple[Draft, ...]  # a network, what follows it, the next network, and so on

FINALISTS = 4
_MOST_PASSES = 5
_LEADERS = 3
_SAME_DB = 0.02


class Rounds(ABC):
    """The `polisher` screens drafts on a few of the points; the `problem` has the last word."""

    def __init__(self, problem: SearchProblem, polisher: Polisher, networks: Sequence[Network]) -> None:
        self.problem, self.polisher, self.networks = problem, polisher, networks
        self._finished: dict[Shape, float] = {}
        self._explored: dict[tuple[int, Shape], float] = {}

    @abstractmethod
    def split(self, draft: Draft) -> Sections: ...

    @abstractmethod
    def matching_problems(self, sections: Sections, position: int, after: Draft, before: Draft) -> Iterator[Points]:
        """What the network at a position sees, with those arms at its two ends."""

    @abstractmethod
    def charge(self, draft: Draft) -> float:
        """What its parts have to earn, in dB."""

    def other_changes(self, sections: Sections, position: int) -> Iterable[Draft]:
        """Of a leader, beside those within the network at that position."""
        return ()

    def reductions(self, sections: Sections) -> Iterable[Draft]:
        for position, network in enumerate(self.networks):
            for own in filter(network.allows, network.removals(sections[2 * position])):
                yield self.with_network(sections, position, own)

    def with_network(self, sections: Sections, position: int, draft: Draft) -> Draft:
        return joined([*sections[: 2 * position], draft, *sections[2 * position + 1 :]])

    def run(self, starts: Sequence[Draft], focus: int, progress: tuple[float, float]) -> list[RatedDraft]:
        """Return the finalists, once a pass has gained nothing. About `focus` points screen the drafts."""
        self.polisher.focus(focus)
        screened, found, record, idle = Ranking(), Ranking(), np.inf, 0
        self._finished, self._explored = {}, {}
        self.enter(self.polisher.polish(starts), screened)
        for turn in range(_MOST_PASSES):
            for position in range(len(self.networks)):
                self._improve(position, screened, is_first=turn == 0)
                share = (turn + (position + 1) / len(self.networks)) / _MOST_PASSES
                self.problem.workers.report(progress[0] + share * (progress[1] - progress[0]), f"pass {turn + 1}")
            self._finish(screened.best()[: FINALISTS if turn else 2], found)
            best = found.best()[0]
            self.polisher.learn_from(best.draft)
            self.polisher.focus(focus)
            leaders = [entry.draft for entry in (*found.best()[:FINALISTS], *screened.best()[: 2 * FINALISTS])]
            screened = Ranking()
            self.enter(self.polisher.polish(leaders), screened)
            is_idle = best.merit > record - self.charge(best.draft) / 4 - WORTH_A_PART_DB
            record, idle = best.merit, idle + 1 if is_idle else 0
            if idle >= (1 if best.merit < screened.best()[0].merit + 0.5 else 2):  # else it is far from settled
                break
        return found.best()[:FINALISTS]

    def pruned(self, best: RatedDraft) -> RatedDraft:
        """Without the parts that do not earn their place."""
        while True:
            screened, found, self._finished = Ranking(), Ranking(), {}
            self.enter(self.polisher.polish(list(self.reductions(self.split(best.draft)))), screened)
            self._finish(screened.best()[:2], found)
            if not found or self.cost(rival := found.best()[0]) > self.cost(best):
                return best
            best = rival

    def cost(self, entry: RatedDraft) -> float:
        """For the last choice."""
        return entry.merit + self.problem.rules.worth_a_part_db * part_count(entry.draft)

    def enter(self, polished: Iterable[RatedDraft], ranking: Ranking) -> None:
        for merit, draft in polished:
            sections = list(self.split(draft))
            sections[::2] = [network.tidied(own) for network, own in zip(self.networks, sections[::2], strict=True)]
            is_allowed = all(network.allows(own) for network, own in zip(self.networks, sections[::2], strict=True))
            if is_allowed and self.problem.is_sound(draft):
                ranking.enter(RatedDraft(merit + self.charge(tidied := joined(sections)), tidied))

    def _finish(self, leaders: list[RatedDraft], found: Ranking) -> None:
        """At all the points and corners, unless that has been done or cannot give a finalist."""
        bar = min((one.merit for one in found.best()[FINALISTS - 1 :]), default=np.inf)
        new = [
            one for one in leaders if one.merit < min(bar, self._finished.get(shape_of(one.draft), np.inf) - _SAME_DB)
        ]
        self._finished |= {shape_of(draft): merit for merit, draft in new}
        self.enter(self.problem.each_exactly([draft for _, draft in new]), found)

    def _improve(self, position: int, ranking: Ranking, is_first: bool) -> None:
        """What has been tried on a leader is not tried again."""
        network, leaders, drafts = self.networks[position], ranking.best()[:_LEADERS], []
        for merit, draft in leaders:
            if merit < self._explored.get(key := (position, shape_of(draft)), np.inf) - 5 * _SAME_DB:
                self._explored[key], sections = merit, self.split(draft)
                neighbours = filter(network.allows, network.neighbours(sections[2 * position]))
                drafts += [self.with_network(sections, position, own) for own in neighbours]
                drafts += self.other_changes(sections, position)
        changed = self.polisher.start_race(drafts, leaders[-1].merit, 80)  # on the other threads, while SRFT proposes
        best, *others = (self.split(entry.draft) for entry in leaders)
        proposals = network.proposals(best[2 * position], partial(self.matching_problems, best, position))
        drafts = [self.with_network(best, position, draft) for draft in proposals]
        for sections in others if is_first else ():
            drafts += [self.with_network(sections, position, draft) for draft in proposals[: PROPOSALS // 2]]
        self.enter([*self.polisher.start_race(drafts, leaders[-1].merit, 80), *changed], ranking)


def joined(sections: Iterable[Draft]) -> Draft:
    return sum(sections, ())
