"""Which of the ladders found are worth showing."""

from collections.abc import Iterable

from srft.circuit._arms import Draft
from srft.design.search._ladders import WORTH_A_PART_DB, Ranking
from srft.design.search._moves import Shape, part_count, shape_of
from srft.design.search._polish import Scored

_RUNNERS_UP = 5


def winners(rankings: Iterable[Ranking]) -> list[Scored | None]:
    """The choice at each part count: the best once every part is charged for, and never worse than before."""
    chosen: list[Scored | None] = []
    holder = None
    for ranking in rankings:
        able = [entry for entry in ranking.values() if holder is None or entry.merit <= holder.merit]
        holder = min(able, key=_charged, default=holder)
        chosen.append(holder)
    return chosen


def runners_up(ranking: Ranking, winner: Draft) -> list[Draft]:
    """The next best topologies, without those that are only a shorter one plus an idle part."""
    rivals = [entry for entry in ranking.best() if entry.draft and shape_of(entry.draft) != shape_of(winner)]
    earnest = (entry.draft for entry in rivals if not any(_pads(entry, other) for other in ranking.values()))
    return [draft for draft, _ in zip(earnest, range(_RUNNERS_UP), strict=False)]


def _charged(entry: Scored) -> float:
    return entry.merit + WORTH_A_PART_DB * part_count(entry.draft)


def _pads(longer: Scored, shorter: Scored) -> bool:
    return _charged(shorter) < _charged(longer) and _contains(shape_of(longer.draft), shape_of(shorter.draft))


def _contains(longer: Shape, shorter: Shape) -> bool:
    rest = iter(longer)
    return all(code in rest for code in shorter)
