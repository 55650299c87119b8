"""Which of the ladders found are worth showing."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import groupby, islice

from srft.search.objective._rating import Links, RatedChain

RUNNERS_UP = 5

Topology = tuple[tuple[str, str], ...]


def parts_needed(chain: Links) -> int:
    return sum(link.part_count for link in chain)


def topology_of(chain: Links) -> Topology:
    """The kinds and connections, whatever the order within an arm."""
    kinds = [(link.connection, link.kind) for link in chain]
    return tuple(kind for _, arm in groupby(kinds, lambda kind: kind[0]) for kind in sorted(arm))


def winners(fields: Iterable[Sequence[RatedChain]], charge_db: float) -> list[RatedChain | None]:
    """The choice at each part count: the best once every part is charged for, and never worse than before."""
    chosen: list[RatedChain | None] = []
    incumbent = None
    for field in fields:
        able = [entry for entry in field if incumbent is None or entry.merit <= incumbent.merit]
        incumbent = min(able, key=partial(_charged, charge_db), default=incumbent)
        chosen.append(incumbent)
    return chosen


def runners_up(field: Sequence[RatedChain], winner: RatedChain, charge_db: float) -> list[RatedChain]:
    """The next best topologies, without those that are only a shorter one plus an idle part."""
    known = {topology_of(entry.chain): entry for entry in sorted(field, key=lambda entry: -entry.merit)}
    earnest = (
        entry
        for topology, entry in sorted(known.items(), key=lambda item: item[1].merit)
        if topology not in ((), topology_of(winner.chain))
        and not any(
            _contains(topology, other) and _charged(charge_db, known[other]) < _charged(charge_db, entry)
            for other in known
        )
    )
    return list(islice(earnest, RUNNERS_UP))


def _charged(charge_db: float, entry: RatedChain) -> float:
    return entry.merit + charge_db * parts_needed(entry.chain)


def _contains(longer: Topology, shorter: Topology) -> bool:
    rest = iter(longer)
    return all(kind in rest for kind in shorter)
