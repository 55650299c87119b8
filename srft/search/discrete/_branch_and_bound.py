"""The best chain that can be made from given choices for each place, found exactly but without trying them all.

One demand at one frequency and one corner is quickly computed for every combination, and bounds its merit from below.
The combination with the best bound is then rated in full, its worst objective prune the others, and so on until none is
left.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.analysis._response import Section, section_of
from srft.circuit._chain import load_column, source_row
from srft.circuit._device import EmbeddedDevice
from srft.circuit.elements._element import Element, parts_in
from srft.request._points import Points
from srft.scattering._frequency import two_by_two
from srft.search.kernels._minimax import PENALTY
from srft.search.kernels._quantities import LOSS
from srft.search.objective._rating import Links, RatedChain, Rating, WorstRow, merit_from

Choices = Sequence[Sequence[Element]]
_Signs = tuple[float, ...]

_MOST_RATINGS = 200  # in one box
_MOST_TRIES = 3000  # with those that `allows` turns down


class BranchAndBound:
    """`allows` says whether a chain keeps the rules on DC."""

    def __init__(self, rating: Rating, allows: Callable[[Links], bool]) -> None:
        self._rating, self._allows, self._points, self._objective = rating, allows, rating.points, rating.objective
        self._source, self._load = source_row(self._points.source).T, load_column(self._points.load).T
        self._worst: dict[Links, list[WorstRow]] = {}
        self._matrices: dict[tuple[Element, _Signs], Complexes] = {}
        self._longest: Sequence[Element] = ()
        self._longest_tables: dict[_Signs, Complexes] = {}

    @property
    def cost(self) -> int:
        """Of a bound on one combination, against that of a single loss."""
        return (20 if self._objective.means else 1) * (1 if self._rating.is_cascade else 8)

    def rate(self, chain: Links) -> RatedChain:
        return RatedChain(merit_from(self._worst_rows(chain)) if self._allows(chain) else math.inf, chain)

    def best(self, choices: Choices, incumbent: RatedChain) -> RatedChain:
        """The best combination if it beats the incumbent, or else the incumbent."""
        sizes, aims = [len(place) for place in choices], self._objective.aims
        pending, ratings = self._first_rows(choices, incumbent.chain), 0
        alive = self._first_cull(choices, pending[0], incumbent.merit)
        bounds = np.array([[-np.inf], [0.0]]).repeat(len(alive), axis=1)  # of the aims, and of the breach
        for _ in range(_MOST_TRIES):
            for worst in pending:
                own = bounds[int(worst.row >= aims)]
                np.maximum(own, self._values(choices, worst, alive), out=own)
                keep = np.flatnonzero(bounds[0] + PENALTY * bounds[1] < incumbent.merit - 1e-9)
                alive, bounds = alive[keep], bounds.take(keep, 1)
            if not len(alive) or ratings == _MOST_RATINGS:
                break
            first = int(np.argmin(bounds[0] + PENALTY * bounds[1]))
            chain = tuple(place[k] for place, k in zip(choices, np.unravel_index(alive[first], sizes), strict=True))
            bounds[0, first], pending = np.inf, []
            if self._allows(chain):
                incumbent = min(incumbent, self.rate(chain), key=lambda rated: rated.merit)
                pending, ratings = _binding(self._worst_rows(chain)), ratings + 1
            elif np.isinf(bounds[0]).all():
                break
        return incumbent

    def _worst_rows(self, chain: Links) -> list[WorstRow]:
        if chain not in self._worst:
            self._worst[chain] = self._rating.worst_rows(chain)
        return self._worst[chain]

    def _first_rows(self, choices: Choices, incumbent: Links) -> list[WorstRow]:
        """The incumbent's, at the nominal values unless its parts are as many as a combination's."""
        parts, rows = sum(_part_count(place[0]) for place in choices), _binding(self._worst_rows(incumbent))
        return [one if len(one.signs) == parts else one._replace(signs=np.zeros(parts)) for one in rows]

    def _first_cull(self, choices: Choices, aim: WorstRow, merit: float) -> Integers:
        """The combinations that an aim leaves in the running. They are so many that logarithms would be slow."""
        if self._objective.means or not self._rating.is_cascade:  # one point says too little of a mean
            return np.arange(math.prod(map(len, choices)))
        left, right = self._halves(choices, aim.signs, self._objective.point[aim.row])
        size = np.abs(left @ right.T).ravel()
        scale, offset = self._objective.scale[aim.row], self._objective.offset[aim.row]
        edge = 10 ** (np.clip(merit / scale + offset, -2000, 2000) / 20)
        return np.flatnonzero(size < edge if scale > 0 else size > edge)

    def _values(self, choices: Choices, worst: WorstRow, alive: Integers) -> Floats:
        """One row at one corner, for each of the combinations."""
        objective, row = self._objective, worst.row
        point, averaging = objective.point[row], objective.averaging
        if span := next(
            (range(*span) for span in averaging.spans if span[0] <= point < span[1] and row < objective.aims), None
        ):
            mean = sum(averaging.shares[i] / self._losses(choices, worst.signs, i, alive) for i in span)
            quantity = (1 - averaging.weight) * 10 * np.log10(self._losses(choices, worst.signs, point, alive))
            quantity -= averaging.weight * (10 * np.log10(mean) + averaging.feed_loss_db[point])
        elif objective.quantity[row] == LOSS:
            quantity = 10 * np.log10(self._losses(choices, worst.signs, point, alive))
        else:
            here = self._points[np.array([point])]
            quantity = self._rating.quantity(
                self._response(choices, worst.signs, point, alive), int(objective.quantity[row]), here
            )
        return np.asarray(objective.scale[row] * (quantity - objective.offset[row]))

    def _losses(self, choices: Choices, signs: Floats, point: int, alive: Integers) -> Floats:
        """As power ratios."""
        if not self._rating.is_cascade:
            return np.asarray(10 ** (self._response(choices, signs, point, alive).loss_db / 10))
        left, right = self._halves(choices, signs, point)
        first, second = np.divmod(alive, len(right))
        wave = left[:, 0][first] * right[:, 0][second] + left[:, 1][first] * right[:, 1][second]
        return np.asarray(wave.real**2 + wave.imag**2)

    def _halves(self, choices: Choices, signs: Floats, point: int) -> tuple[Complexes, Complexes]:
        """The source's rows through all the left halves, and the load's columns through all the right halves."""
        sizes = [len(place) for place in choices]
        cut = min(range(len(sizes) + 1), key=lambda k: math.prod(sizes[:k]) + math.prod(sizes[k:]))
        left, right, tables = self._source[point][None], self._load[point][None], self._tables(choices, signs, point)
        for table in tables[:cut]:
            left = (left @ table.transpose(1, 0, 2).reshape(2, -1)).reshape(-1, 2)
        for table in reversed(tables[cut:]):
            right = (right @ table.transpose(0, 2, 1)).reshape(-1, 2)
        return left, right

    def _response(self, choices: Choices, all_signs: Floats, index: int, alive: Integers) -> Any:
        point, sections = self._points[np.array([index])], []
        chosen, signs = np.unravel_index(alive, [len(place) for place in choices]), iter(all_signs.tolist())
        for place, table, own in zip(choices, self._tables(choices, all_signs, index), chosen, strict=True):
            own, corner = own if len(place) > 1 else own[:1], tuple(islice(signs, _part_count(place[0])))
            parts, noise = partial(self._part_table, place, corner, point, own), None
            if isinstance(place[0], EmbeddedDevice):
                each = np.array([section_of(link, point, self._factors(link, corner)).noise for link in place])[
                    own, :, 0
                ]
                parts, noise = partial(list), (each[:, 0].real, each[:, 1], each[:, 2].real)
            sections.append(Section(tuple(table.reshape(-1, 4).T.take(own, 1)), noise, parts))
        return self._rating.response(tuple(place[0] for place in choices), sections, point)

    def _part_table(self, place: Sequence[Element], signs: _Signs, point: Points, chosen: Integers) -> list[Any]:
        """`Section.parts` of each chosen link."""
        each = [section_of(link, point, self._factors(link, signs)).parts() for link in place]
        table = np.array([[np.hstack(part) for part in own] for own in each], np.complex128).reshape(len(place), -1, 3)
        return list(table[chosen].transpose(1, 2, 0))

    def _factors(self, link: Element, signs: _Signs) -> list[float]:
        return list(1 + self._rating.shares([link]) * signs) if any(signs) else [1.0] * len(signs)

    def _tables(self, choices: Choices, corner: Floats, point: int) -> list[Complexes]:
        """For each place, the chain matrix of each choice at one corner and one point."""
        signs = iter(corner.tolist())
        return [self._table(place, tuple(islice(signs, _part_count(place[0]))), point) for place in choices]

    def _table(self, place: Sequence[Element], signs: _Signs, point: int) -> Complexes:
        """Those of the longest list, which is all the stock, are kept for every point."""
        if len(place) > len(self._longest):
            self._longest, self._longest_tables = place, {}
        if place is not self._longest:
            return np.array([self._matrix(link, signs)[point] for link in place])
        if signs not in self._longest_tables:
            self._longest_tables[signs] = np.stack([self._matrix(link, signs) for link in place], axis=1)
        return np.asarray(self._longest_tables[signs][point])

    def _matrix(self, link: Element, signs: _Signs) -> Complexes:
        if (matrix := self._matrices.get((link, signs))) is None:
            entries = section_of(link, self._points, self._factors(link, signs)).entries
            matrix = self._matrices[link, signs] = two_by_two(*entries)
        return matrix


def _binding(worst: list[WorstRow]) -> list[WorstRow]:
    """The worst aim, and the worst limit if it is broken."""
    return [worst[0], *(limit for limit in worst[1:] if limit.value > 0)]


def _part_count(link: Element) -> int:
    return len(parts_in(link))
