"""From chains of any values to chains of parts in stock, with all the parts chosen together."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from srft.circuit.elements._element import Element, Part
from srft.request.options._stock import Stock
from srft.search.discrete._branch_and_bound import BranchAndBound
from srft.search.objective._rating import Links, RatedChain

QUICK, THOROUGH = 20_000, 400_000  # combinations in one box
EXHAUSTIVE = 2_000_000
_MOST_AT_ONCE = 8  # parts; with more, a box of any size is too narrow


Near = Callable[[Any, int], Sequence[Element]]


class DiscreteSearch:
    def __init__(self, stock: Stock, solver: BranchAndBound) -> None:
        self._stock, self._solver = stock, solver
        self._everything = stock.everything()

    def rounded(self, chain: Links, size: int, near: Sequence[Near] | None = None) -> RatedChain:
        return rounded(self._solver, chain, size, near or [self._stock.near] * len(chain))

    def exchanged(self, incumbent: RatedChain) -> RatedChain:
        """The best with any two neighbours, or else any one part, exchanged for anything in stock."""
        width = 2 if len(self._everything) ** 2 * self._solver.cost <= THOROUGH else 1
        while True:
            before = incumbent
            for place in range(len(incumbent.chain) - width + 1):
                if self._everything and all(isinstance(link, Part) for link in incumbent.chain[place : place + width]):
                    fixed = [[link] for link in incumbent.chain]
                    incumbent = self._solver.best(
                        [*fixed[:place], *[self._everything] * width, *fixed[place + width :]], incumbent
                    )
            if incumbent is before:
                return incumbent
            incumbent = self.rounded(incumbent.chain, QUICK)

    def extended(self, chain: Links, end: int) -> Iterator[RatedChain]:
        """For each place up to `end`, the best with one more part there."""
        for place in range(end + 1 if self._everything else 0):
            fixed = [[link] for link in chain]
            found = self._solver.best([*fixed[:place], self._everything, *fixed[place:]], RatedChain(math.inf, chain))
            if found.merit < math.inf:
                yield found

    def best_of_all(self, count: int, incumbent: RatedChain) -> RatedChain | None:
        """The best of every ladder of so many parts, if there are few enough of them and it beats the incumbent."""
        if len(self._everything) ** count * self._solver.cost > EXHAUSTIVE:
            return None
        return self._solver.best([self._everything] * count, incumbent)


def rounded(solver: BranchAndBound, chain: Links, size: int, near: Sequence[Near]) -> RatedChain:
    """The best among the choices near each place's, looked for again around each better chain."""
    incumbent = solver.rate(tuple(own(link, 0)[0] for own, link in zip(near, chain, strict=True)))
    while True:
        before = incumbent
        for window in _windows([len(own(link, 1)) for own, link in zip(near, chain, strict=True)]):
            incumbent = solver.best(_box(incumbent.chain, window, size // solver.cost, near), incumbent)
        if incumbent is before:
            return incumbent


def _box(chain: Links, window: list[int], size: int, near: Sequence[Near]) -> list[Sequence[Element]]:
    parts = sum(_varied_parts(len(near[k](chain[k], 1))) for k in window)
    steps = min(max(int((size ** (1 / parts) - 1) / 2), 1), 40)
    return [near[k](link, steps) if k in window else [link] for k, link in enumerate(chain)]


def _varied_parts(choices: int) -> int:
    """In a place that has so many choices within one step."""
    return math.ceil(math.log(choices, 3) - 1e-9)


def _windows(choices: list[int]) -> list[list[int]]:
    """All the places that have a choice at once if their parts are few, or else overlapping runs of them."""
    places = [k for k, own in enumerate(choices) for _ in range(_varied_parts(own))]
    width = len(places) if len(places) <= _MOST_AT_ONCE else _MOST_AT_ONCE - 2
    firsts = (*range(0, len(places) - width, max(width // 2, 1)), len(places) - width) if places else ()
    return [sorted(set(places[first : first + width])) for first in firsts]
