"""From chains of any values to chains of parts in stock, with all the parts chosen together.

A chain is a cascade of elements, and a *place* is a position in it. Each step here sets up a *box*, which is a list of
choices for each place, and has `BranchAndBound` find the best combination in it. The best chain so far is the
*incumbent*. A box's size is its number of combinations.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from srft.circuit.elements._element import Element, Part
from srft.request.options._stock import Stock
from srft.search.discrete._branch_and_bound import BranchAndBound, Choices
from srft.search.objective._rating import Links, RatedChain

# Sizes of a box.
QUICK = 20_000
THOROUGH = 400_000
EXHAUSTIVE = 2_000_000

_MOST_PARTS_AT_ONCE = 8  # with more, a box of any size is too narrow
_PARTS_IN_A_WINDOW = 6  # where there are more than that
_MOST_STEPS = 40  # to either side of a part's value

# Given an element and a number of steps through the stock, this lists what may stand in its place, the nearest first.
Near = Callable[[Any, int], Sequence[Element]]


class DiscreteSearch:
    """The ways to improve a chain with the parts of one stock."""

    def __init__(self, stock: Stock, solver: BranchAndBound) -> None:
        self._stock = stock
        self._solver = solver
        self._all_parts = stock.everything()

    def rounded(self, chain: Links, size: int, near: Sequence[Near] | None = None) -> RatedChain:
        """Do as the function `rounded`. Unless `near` is given, each element may become its neighbours in the stock."""
        return rounded(self._solver, chain, size, near or [self._stock.near] * len(chain))

    def exchanged(self, incumbent: RatedChain) -> RatedChain:
        """Exchange neighbouring pairs of parts for anything in stock, for as long as that improves the chain.

        If the stock is too large to try all pairs, single parts are exchanged.
        """
        if not self._all_parts:
            return incumbent
        width = 2 if len(self._all_parts) ** 2 * self._solver.cost <= THOROUGH else 1
        while True:
            before = incumbent
            for place in range(len(incumbent.chain) - width + 1):
                if all(isinstance(element, Part) for element in incumbent.chain[place : place + width]):
                    box = _box_of_only(incumbent.chain)
                    box[place : place + width] = [self._all_parts] * width
                    incumbent = self._solver.best(box, incumbent)
            if incumbent is before:
                return incumbent
            incumbent = self.rounded(incumbent.chain, QUICK)

    def extended(self, chain: Links, end: int) -> Iterator[RatedChain]:
        """Yield, for each place up to and including `end`, the best chain with one more part inserted there."""
        if not self._all_parts:
            return
        for place in range(end + 1):
            box = _box_of_only(chain)
            box.insert(place, self._all_parts)
            longer = self._solver.best(box, RatedChain(math.inf, chain))
            if longer.merit < math.inf:
                yield longer

    def best_of_all(self, count: int, incumbent: RatedChain) -> RatedChain | None:
        """Return the best of the incumbent and every ladder of so many parts; or None if those are too many to try."""
        if len(self._all_parts) ** count * self._solver.cost > EXHAUSTIVE:
            return None
        return self._solver.best([self._all_parts] * count, incumbent)


def rounded(solver: BranchAndBound, chain: Links, size: int, near: Sequence[Near]) -> RatedChain:
    """Round a chain to what `near` offers for each place, and improve it within boxes of about this size.

    The boxes are set up again around each better chain, until none holds a better one.
    """
    nearest = tuple(choices_near(element, 0)[0] for choices_near, element in zip(near, chain, strict=True))
    incumbent = solver.rate(nearest)
    windows = _windows(chain, near)
    while True:
        before = incumbent
        for window in windows:
            box = _box_around(incumbent.chain, window, size // solver.cost, near)
            incumbent = solver.best(box, incumbent)
        if incumbent is before:
            return incumbent


def _box_of_only(chain: Links) -> list[Sequence[Element]]:
    """Return the box whose one combination is this chain."""
    return [[element] for element in chain]


def _box_around(chain: Links, window: list[int], size: int, near: Sequence[Near]) -> Choices:
    """Return a box of about this size around a chain, in which only the places of the window have a choice."""
    part_count = sum(_varied_part_count(chain[place], near[place]) for place in window)
    values_per_part = size ** (1 / part_count)
    steps = min(max(int((values_per_part - 1) / 2), 1), _MOST_STEPS)
    box = _box_of_only(chain)
    for place in window:
        box[place] = near[place](chain[place], steps)
    return box


def _varied_part_count(element: Element, near: Near) -> int:
    """Count the parts of an element that have a choice. Within one step, each has up to three values."""
    return math.ceil(math.log(len(near(element, 1)), 3) - 1e-9)


def _windows(chain: Links, near: Sequence[Near]) -> list[list[int]]:
    """List the sets of places to vary together.

    That is all the places with a choice if their parts are few, or else runs of them that overlap by half.
    """
    place_of_part = []
    for place, element in enumerate(chain):
        place_of_part += [place] * _varied_part_count(element, near[place])
    if not place_of_part:
        return []
    width = len(place_of_part) if len(place_of_part) <= _MOST_PARTS_AT_ONCE else _PARTS_IN_A_WINDOW
    last_start = len(place_of_part) - width
    starts = [*range(0, last_start, _PARTS_IN_A_WINDOW // 2), last_start]
    return [sorted(set(place_of_part[start : start + width])) for start in starts]
