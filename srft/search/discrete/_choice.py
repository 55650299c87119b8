"""Which of the ladders that were found are worth showing.

A ladder comes as a `RatedChain`: its elements, and its merit, which is in dB and better when lower. Ladders with
different numbers of parts are compared by their *charged* merit, to which `charge_db` is added for every part.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

from srft.search.objective._rating import Links, RatedChain

RUNNERS_UP = 5

Topology = tuple[tuple[str, str], ...]  # the connection and the kind of each element


def parts_needed(chain: Links) -> int:
    return sum(element.part_count for element in chain)


def topology_of(chain: Links) -> Topology:
    """Return the connections and kinds of a chain's elements.

    Neighbours with the same connection are sorted, so that their order does not make another topology.
    """
    topology: list[tuple[str, str]] = []
    for connection, neighbours in groupby(chain, lambda element: element.connection):
        topology += sorted((connection, element.kind) for element in neighbours)
    return tuple(topology)


def winners(fields: Iterable[Sequence[RatedChain]], charge_db: float) -> list[RatedChain | None]:
    """Choose a ladder from each field of candidates. The fields are for rising numbers of parts.

    The winner has the best charged merit among those whose merit is no worse than the last winner's. If there is none,
    the last winner stays; before the first, that is None.
    """
    chosen: list[RatedChain | None] = []
    winner = None
    for field in fields:
        eligible = [rated for rated in field if winner is None or rated.merit <= winner.merit]
        if eligible:
            winner = min(eligible, key=lambda rated: _charged_merit(rated, charge_db))
        chosen.append(winner)
    return chosen


def runners_up(field: Sequence[RatedChain], winner: RatedChain, charge_db: float) -> list[RatedChain]:
    """Return the best ladders whose topologies differ from the winner's and from each other's, the best first.

    They are ordered by their plain merit. The empty ladder is left out, and so is any with an idle part: one that
    contains a shorter ladder of the field whose charged merit is better.
    """
    worst_first = sorted(field, key=lambda rated: -rated.merit)
    best_by_topology = {topology_of(rated.chain): rated for rated in worst_first}

    def has_idle_part(topology: Topology) -> bool:
        charged = _charged_merit(best_by_topology[topology], charge_db)
        return any(
            _contains(topology, shorter) and _charged_merit(rated, charge_db) < charged
            for shorter, rated in best_by_topology.items()
        )

    winning_topology = topology_of(winner.chain)
    chosen = []
    for topology, rated in sorted(best_by_topology.items(), key=lambda item: item[1].merit):
        if topology and topology != winning_topology and not has_idle_part(topology):
            chosen.append(rated)
        if len(chosen) == RUNNERS_UP:
            break
    return chosen


def _charged_merit(rated: RatedChain, charge_db: float) -> float:
    return rated.merit + charge_db * parts_needed(rated.chain)


def _contains(longer: Topology, shorter: Topology) -> bool:
    """Tell whether all the elements of `shorter` occur in `longer` in the same order, perhaps with others between."""
    remaining = iter(longer)
    return all(element in remaining for element in shorter)  # each `in` goes on from where the last one stopped
