"""What is worth trying at an antenna's port: one that a source feeds, one that only tunes, and one that is terminated.

Each class is a `Network`, whose methods are described in networks/_candidates.py. They deal in drafts, which are
ladders in normalized values, from the far end to the antenna. `guess_count` is how many random ladders are proposed.
"""

from collections.abc import Iterator

from srft.circuit._ladder import Ladder
from srft.circuit.elements._arm import Draft, Scale
from srft.search._moves import Moves
from srft.search._workers import Workers
from srft.search.ladders._bias import Bias
from srft.search.networks._candidates import PROPOSALS, FreeNetwork, MatchingProblems, no_matching_problems


class FeedNetwork(FreeNetwork):
    """The ladder between a source and a port of the antenna."""

    guess_count = PROPOSALS


class TunerNetwork(FreeNetwork):
    """A reactive load on a port that is not fed.

    Its far end is open, so it starts with an arm to ground. Without parts, it leaves the port open.
    """

    guess_count = 2 * PROPOSALS

    def __init__(self, bias: Bias, moves: Moves, scale: Scale, workers: Workers, shorted: Draft) -> None:
        """`shorted` is the draft that grounds the port."""
        super().__init__(bias, moves, scale, workers)
        self._shorted = shorted

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        """List the open, the short and random ladders. SRFT has nothing to match here."""
        return [(), self._shorted, *super().proposals(current, no_matching_problems)]

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        if draft != self._shorted:
            yield from map(self.tidied, super().neighbours(draft))

    def removals(self, draft: Draft) -> Iterator[Draft]:
        if draft and draft != self._shorted:
            yield from map(self.tidied, super().removals(draft))
            yield self._shorted

    def tidied(self, draft: Draft) -> Draft:
        """Also take out the series parts at the open end, which carry no current."""
        draft = super().tidied(draft)
        while draft and draft[0].kind.connection == "series":
            draft = draft[1:]
        return draft


class NoNetwork:
    """The empty network at a port that has a given termination."""

    part_counts = range(0)

    def limit_parts(self, count: int) -> None:
        pass

    def first(self) -> list[Draft]:
        return [()]

    def proposals(self, current: Draft, problems: MatchingProblems) -> list[Draft]:
        return []

    def neighbours(self, draft: Draft) -> list[Draft]:
        return []

    def removals(self, draft: Draft) -> list[Draft]:
        return []

    def tidied(self, draft: Draft) -> Draft:
        return draft

    def allows(self, draft: Draft) -> bool:
        return True

    def ladder(self, elements: Ladder) -> Ladder:
        return elements
