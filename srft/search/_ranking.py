"""A table of the best values that a search has found for each topology."""

import math

from srft.circuit.elements._arm import Shape, part_count, shape_of
from srft.search.polish._polisher import RatedDraft


class Ranking(dict[Shape, RatedDraft]):
    """The best draft (a ladder in normalized values) of each shape (its kinds of element). A lower merit is better."""

    def best(self, parts: int | None = None) -> list[RatedDraft]:
        """List the entries with so many parts, or all of them, the best first."""
        if parts is None:
            return sorted(self.values())
        return sorted(entry for entry in self.values() if part_count(entry.draft) == parts)

    def enter(self, entry: RatedDraft) -> None:
        """Keep an entry if it beats the best of its shape so far."""
        shape = shape_of(entry.draft)
        merit_to_beat = self[shape].merit if shape in self else math.inf
        if entry.merit < merit_to_beat:
            self[shape] = entry
