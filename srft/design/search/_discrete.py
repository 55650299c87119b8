"""The best chain that can be made from given choices for each place, found exactly but without trying them all.

The loss at one frequency of every combination is one matrix product: the source's rows through all the left
halves, times the load's columns through all the right halves. That bounds each combination's merit from below.
The best bound is then judged at every frequency, its worst one prunes the others, and so on until none is left.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.circuit._chain import load_column, source_row
from srft.circuit._elements import Element
from srft.circuit._two_port import Measured
from srft.design._setting import Points
from srft.design.search._goals import LOSS, Demands
from srft.design.search._minimax import PENALTY

Link = Element | Measured
Links = tuple[Link, ...]

_MOST_HEARINGS = 40  # before a further judge, in one box
_MOST_TRIES = 3000


class Rated(NamedTuple):
    merit: float
    chain: Links


class Sieve:
    """`judge` gives a chain's full merit where loss is not all that counts; it must be at least that of the loss."""

    def __init__(
        self, points: Points, demands: Demands, allows: Callable[[Links], bool], judge: Callable[[Links], float] | None
    ) -> None:
        self._frequency, self._allows, self._judge = points.frequency, allows, judge
        self._source, self._load = source_row(points.source).T, load_column(points.load).T
        on_loss = np.flatnonzero(demands.quantity == LOSS)
        self._point, self._scale, self._offset = (
            column[on_loss] for column in (demands.point, demands.scale, demands.offset)
        )
        self._aims = demands.aims
        self._longest: tuple[Sequence[Link], Complexes] = (), np.empty(0, np.complex128)
        self._matrices: dict[Link, Complexes] = {}

    def rate(self, chain: Links) -> Rated:
        if not self._allows(chain):
            return Rated(math.inf, chain)
        merit = self._merit(self._rows(chain))
        return Rated(max(merit, self._judge(chain)) if self._judge else merit, chain)

    def best(self, choices: Sequence[Sequence[Link]], holder: Rated) -> Rated:
        """The best combination if it beats the holder, or else the holder."""
        sizes = [len(place) for place in choices]
        cut = min(range(len(sizes) + 1), key=lambda k: math.prod(sizes[:k]) + math.prod(sizes[k:]))
        width, rows = math.prod(sizes[cut:]), self._rows(holder.chain)
        alive, bounds = None, np.array([[-np.inf], [0.0]])  # of the aims, and of the breach
        tables = [self._table(place) for place in choices]
        telling, hearings = self._telling(rows, 1), 0
        for _ in range(_MOST_TRIES):
            for row in telling:
                left, right = self._halves(tables, cut, self._point[row])
                if alive is None:
                    alive = self._first_cull(left, right, row, holder.merit)
                    bounds = bounds.repeat(len(alive), axis=1)
                ahead, behind = left.take(alive // width, 0), right.take(alive % width, 0)
                wave = ahead[:, 0] * behind[:, 0] + ahead[:, 1] * behind[:, 1]
                value = self._scale[row] * (10 * np.log10(wave.real**2 + wave.imag**2) - self._offset[row])
                np.maximum(bounds[int(row >= self._aims)], value, out=bounds[int(row >= self._aims)])
                keep = np.flatnonzero(bounds[0] + PENALTY * bounds[1] < holder.merit - 1e-9)
                alive, bounds = alive[keep], bounds.take(keep, 1)
            assert alive is not None
            if not len(alive) or hearings == _MOST_HEARINGS:
                break
            first = int(np.argmin(bounds[0] + PENALTY * bounds[1]))
            chain = tuple(place[k] for place, k in zip(choices, np.unravel_index(alive[first], sizes), strict=True))
            rows, hoped = self._rows(chain), bounds[0, first] + PENALTY * bounds[1, first]
            if self._merit(rows) < hoped + 1e-9:  # its bound is tight, so no other has less loss
                holder, hearings = (
                    min(holder, self.rate(chain), key=lambda rated: rated.merit),
                    hearings + self._allows(chain),
                )
                alive, bounds, telling = np.delete(alive, first), np.delete(bounds, first, 1), []
                if holder.merit < hoped + 1e-9:
                    break
            else:
                telling = self._telling(rows, 0)
        return holder

    def _first_cull(self, left: Complexes, right: Complexes, row: int, merit: float) -> Integers:
        """The combinations that an aim leaves in the running. They are so many that logarithms would be slow."""
        size = np.abs(left[:, :1] * right[:, 0] + left[:, 1:] * right[:, 1]).ravel()
        edge = 10 ** (np.clip(merit / self._scale[row] + self._offset[row], -2000, 2000) / 20)
        return np.flatnonzero(size < edge if self._scale[row] > 0 else size > edge)

    def _telling(self, rows: Floats, spare: int) -> list[int]:
        """The worst aim, and the worst limit if it is broken or nearly so."""
        limits = rows[self._aims :]
        broken = [self._aims + int(limits.argmax())] if limits.max(initial=-np.inf) > -spare else []
        return [int(rows[: self._aims].argmax()), *broken]

    def _merit(self, rows: Floats) -> float:
        return float(rows[: self._aims].max() + PENALTY * rows[self._aims :].max(initial=0.0))

    def _matrix(self, link: Link) -> Complexes:
        if link not in self._matrices:
            self._matrices[link] = link.abcd(self._frequency)
        return self._matrices[link]

    def _rows(self, chain: Links) -> Floats:
        row = self._source
        for link in chain:
            matrix = self._matrix(link)
            row = row[:, :1] * matrix[:, 0] + row[:, 1:] * matrix[:, 1]
        loss = 20 * np.log10(np.abs((row * self._load).sum(axis=1)))
        return np.asarray(self._scale * (loss[self._point] - self._offset))

    def _table(self, place: Sequence[Link]) -> Complexes:
        """[point, choice]: the chain matrices. That of the longest list, which is all the stock, is kept."""
        if place is not self._longest[0]:
            table = np.stack([self._matrix(link) for link in place], axis=1)
            if len(place) <= len(self._longest[0]):
                return table
            self._longest = place, table
        return self._longest[1]

    def _halves(self, tables: Sequence[Complexes], cut: int, point: int) -> tuple[Complexes, Complexes]:
        left, right = self._source[point][None], self._load[point][None]
        for table in tables[:cut]:
            left = (left @ table[point].transpose(1, 0, 2).reshape(2, -1)).reshape(-1, 2)
        for table in reversed(tables[cut:]):
            right = (right @ table[point].transpose(0, 2, 1)).reshape(-1, 2)
        return left, right
