"""The best chain that can be made from given choices for each place, found exactly but without trying them all.

A chain is a cascade of elements, and a *place* is a position in it. A chain's merit is its worst aim plus a penalty for
its worst broken limit; lower is better. Each aim or limit is a *row*: one demand at one frequency. A *corner* puts each
part at an end of its tolerance, with a sign of 1 or -1, or at its nominal value, with 0.

One row at one corner is quickly computed for every combination, and bounds its merit from below. The combination with
the best bound is then rated in full. Its worst rows tighten the bounds of the others, and so on until none is left that
could beat the best so far, the *incumbent*.

A combination is known by its flat index, as `np.unravel_index` reads it over the numbers of choices.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.analysis._sections import Section, section_of
from srft.circuit._chain import load_column, source_row
from srft.circuit._device import EmbeddedDevice
from srft.circuit.elements._element import Element, parts_in
from srft.request._points import Points
from srft.scattering._frequency import two_by_two
from srft.search.kernels._minimax import PENALTY
from srft.search.kernels._quantities import LOSS
from srft.search.objective._rating import Links, RatedChain, Rating, WorstRow, merit_from

Choices = Sequence[Sequence[Element]]  # for each place, the elements that may stand there; all have as many parts
_Signs = tuple[float, ...]  # a corner of one element: a sign for each of its parts

_MOST_RATINGS = 200  # in one call of `best`
_MOST_TRIES = 3000  # with those that `allows` turns down
_LEAST_IMPROVEMENT = 1e-9
_COST_OF_A_MEAN = 20
_COST_OF_AN_ANTENNA = 8
_LARGEST_LOSS_DB = 2000  # keeps a power of ten finite
_AIM, _BREACH = range(2)  # the rows of the bounds


class BranchAndBound:
    """Finds the best combination for one rating, and remembers what it has computed for the next call.

    `allows` says whether a chain keeps the rules on DC.
    """

    def __init__(self, rating: Rating, allows: Callable[[Links], bool]) -> None:
        self._rating = rating
        self._allows = allows
        self._points = rating.points
        self._objective = rating.objective
        self._source_rows = source_row(self._points.source).T  # [point, 2]
        self._load_columns = load_column(self._points.load).T
        self._known_worst_rows: dict[Links, list[WorstRow]] = {}
        self._known_matrices: dict[tuple[Element, _Signs], Complexes] = {}  # [point, 2, 2]
        self._longest_place: Sequence[Element] = ()
        self._longest_place_matrices: dict[_Signs, Complexes] = {}  # [point, choice, 2, 2]

    @property
    def cost(self) -> int:
        """The time that a bound on one combination takes, in units of that for a single loss of a cascade."""
        cost = 1
        if self._objective.means:
            cost *= _COST_OF_A_MEAN
        if not self._rating.is_cascade:
            cost *= _COST_OF_AN_ANTENNA
        return cost

    def rate(self, chain: Links) -> RatedChain:
        """Rate a chain in full. One that is not allowed has an infinite merit."""
        merit = merit_from(self._worst_rows(chain)) if self._allows(chain) else math.inf
        return RatedChain(merit, chain)

    def best(self, choices: Choices, incumbent: RatedChain) -> RatedChain:
        """Return the best combination if it beats the incumbent, or else the very incumbent that was given."""
        new_rows = self._first_rows(choices, incumbent.chain)
        alive = self._first_cull(choices, new_rows[0], incumbent.merit)
        bounds = np.zeros((2, len(alive)))  # [_AIM or _BREACH, combination that is alive]
        bounds[_AIM] = -np.inf
        rating_count = 0
        for _ in range(_MOST_TRIES):
            for worst in new_rows:
                bound = bounds[_AIM if worst.row < self._objective.aims else _BREACH]
                np.maximum(bound, self._row_values(choices, worst, alive), out=bound)
                kept = np.flatnonzero(_least_merits(bounds) < incumbent.merit - _LEAST_IMPROVEMENT)
                alive = alive[kept]
                bounds = bounds.take(kept, axis=1)
            if not len(alive) or rating_count == _MOST_RATINGS:
                break

            most_promising = int(np.argmin(_least_merits(bounds)))
            chain = _combination(choices, alive[most_promising])
            bounds[_AIM, most_promising] = np.inf  # so that it is not tried again
            new_rows = []
            if self._allows(chain):
                rated = self.rate(chain)
                rating_count += 1
                if rated.merit < incumbent.merit:
                    incumbent = rated
                new_rows = _binding(self._worst_rows(chain))
            elif np.isinf(bounds[_AIM]).all():
                break
        return incumbent

    def _worst_rows(self, chain: Links) -> list[WorstRow]:
        if chain not in self._known_worst_rows:
            self._known_worst_rows[chain] = self._rating.worst_rows(chain)
        return self._known_worst_rows[chain]

    def _first_rows(self, choices: Choices, incumbent: Links) -> list[WorstRow]:
        """Return the rows to start with: those that set the incumbent's merit.

        Their corners carry over only if the incumbent has as many parts as a combination. Otherwise they are nominal.
        """
        part_count = sum(_part_count(place) for place in choices)
        rows = []
        for worst in _binding(self._worst_rows(incumbent)):
            rows.append(worst if len(worst.signs) == part_count else worst._replace(signs=np.zeros(part_count)))
        return rows

    def _first_cull(self, choices: Choices, aim: WorstRow, merit: float) -> Integers:
        """Return the combinations for which one aim, a loss, is better than this merit.

        They are so many that logarithms would be slow, so the merit is turned into a size of the source's wave.
        """
        if self._objective.means or not self._rating.is_cascade:  # one point says too little of a mean
            return np.arange(math.prod(_sizes(choices)))
        left, right = self._halves(choices, aim.signs, self._objective.point[aim.row])
        wave_sizes = np.abs(left @ right.T).ravel()
        scale = self._objective.scale[aim.row]
        loss_db = merit / scale + self._objective.offset[aim.row]
        threshold = 10 ** (np.clip(loss_db, -_LARGEST_LOSS_DB, _LARGEST_LOSS_DB) / 20)
        return np.flatnonzero(wave_sizes < threshold if scale > 0 else wave_sizes > threshold)

    def _row_values(self, choices: Choices, worst: WorstRow, alive: Integers) -> Floats:
        """Compute one row at one corner, for each of the combinations that are alive."""
        objective, row, corner = self._objective, worst.row, worst.signs
        point = objective.point[row]
        band = self._averaged_band(row)
        if band:
            values = self._blended_losses_db(choices, corner, point, band, alive)
        elif objective.quantity[row] == LOSS:
            values = 10 * np.log10(self._losses(choices, corner, point, alive))
        else:
            response = self._response(choices, corner, point, alive)
            values = self._rating.quantity(response, int(objective.quantity[row]), self._points[np.array([point])])
        return np.asarray(objective.scale[row] * (values - objective.offset[row]))

    def _averaged_band(self, row: int) -> range | None:
        """Return the points of the band whose mean gain enters a row, if it is such a row."""
        if row < self._objective.aims:
            for first, end in self._objective.averaging.spans:
                if first <= self._objective.point[row] < end:
                    return range(first, end)
        return None

    def _blended_losses_db(self, choices: Choices, corner: Floats, point: int, band: range, alive: Integers) -> Floats:
        """Blend each combination's loss at a point with the loss of its mean gain over the band."""
        averaging = self._objective.averaging
        mean_gain = sum(averaging.shares[i] / self._losses(choices, corner, i, alive) for i in band)
        blended: Floats = (1 - averaging.weight) * 10 * np.log10(self._losses(choices, corner, point, alive))
        blended -= averaging.weight * (10 * np.log10(mean_gain) + averaging.feed_loss_db[point])
        return blended

    def _losses(self, choices: Choices, corner: Floats, point: int, alive: Integers) -> Floats:
        """Compute each combination's loss at one corner and one point, as a power ratio."""
        if not self._rating.is_cascade:
            return np.asarray(10 ** (self._response(choices, corner, point, alive).loss_db / 10))
        left, right = self._halves(choices, corner, point)
        left_index, right_index = np.divmod(alive, len(right))
        wave = left[:, 0][left_index] * right[:, 0][right_index] + left[:, 1][left_index] * right[:, 1][right_index]
        return np.asarray(wave.real**2 + wave.imag**2)

    def _halves(self, choices: Choices, corner: Floats, point: int) -> tuple[Complexes, Complexes]:
        """Cut the chain in two, and carry its ends to the cut through every combination of each half.

        Return the source's rows of weights and the load's columns of voltage and current, both as [combination, 2].
        The product of a row and a column is the wave that the source must send for unit power in the load.
        """
        sizes = _sizes(choices)
        cut = min(range(len(sizes) + 1), key=lambda k: math.prod(sizes[:k]) + math.prod(sizes[k:]))
        tables = self._tables(choices, corner, point)
        left = self._source_rows[point][None]
        for table in tables[:cut]:
            side_by_side = table.transpose(1, 0, 2).reshape(2, -1)
            left = (left @ side_by_side).reshape(-1, 2)
        right = self._load_columns[point][None]
        for table in reversed(tables[cut:]):
            right = (right @ table.transpose(0, 2, 1)).reshape(-1, 2)
        return left, right

    def _response(self, choices: Choices, corner: Floats, point: int, alive: Integers) -> Any:
        """Return the rating's response at one corner and one point, whose figures have an entry per combination."""
        at_point = self._points[np.array([point])]
        chosen_by_place = np.unravel_index(alive, _sizes(choices))
        sections = []
        for place, signs, chosen in zip(choices, _signs_by_place(choices, corner), chosen_by_place, strict=True):
            if len(place) == 1:  # one entry will broadcast against the other places'
                chosen = chosen[:1]
            entries = tuple(self._table(place, signs, point).reshape(-1, 4).T.take(chosen, axis=1))
            if isinstance(place[0], EmbeddedDevice):
                sections.append(Section(entries, self._device_noise(place, signs, at_point, chosen), list))
            else:
                sections.append(Section(entries, None, partial(self._part_terms, place, signs, at_point, chosen)))
        first_choices = tuple(place[0] for place in choices)
        return self._rating.response(first_choices, sections, at_point)

    def _device_noise(
        self, place: Sequence[Element], signs: _Signs, at_point: Points, chosen: Integers
    ) -> tuple[Floats, Complexes, Floats]:
        """Return `Section.noise`, the 11, 12 and 22 of the noise correlation, of each chosen device at one point."""
        by_choice = np.array([self._section(device, signs, at_point).noise for device in place])
        c11, c12, c22 = by_choice[chosen, :, 0].T
        return c11.real, c12, c22.real

    def _part_terms(self, place: Sequence[Element], signs: _Signs, at_point: Points, chosen: Integers) -> list[Any]:
        """Return `Section.parts`, the three terms that give each part's stress, of each chosen element at one point."""
        by_choice = []
        for element in place:
            parts = self._section(element, signs, at_point).parts()
            by_choice.append([np.hstack(terms) for terms in parts])
        table = np.array(by_choice, np.complex128).reshape(len(place), -1, 3)  # [choice, part, term]
        return list(table[chosen].transpose(1, 2, 0))

    def _section(self, element: Element, signs: _Signs, points: Points) -> Section:
        """Evaluate an element with its parts at one corner of their tolerances."""
        factors = list(1 + self._rating.shares([element]) * signs) if any(signs) else [1.0] * len(signs)
        return section_of(element, points, factors)

    def _tables(self, choices: Choices, corner: Floats, point: int) -> list[Complexes]:
        signs_by_place = _signs_by_place(choices, corner)
        return [self._table(place, signs, point) for place, signs in zip(choices, signs_by_place, strict=True)]

    def _table(self, place: Sequence[Element], signs: _Signs, point: int) -> Complexes:
        """Return the chain matrices [choice, 2, 2] of a place at one corner and one point.

        For the longest list of choices so far, which is all the stock, they are kept stacked for every point.
        """
        if len(place) > len(self._longest_place):
            self._longest_place = place
            self._longest_place_matrices = {}
        if place is not self._longest_place:
            return np.array([self._matrices(element, signs)[point] for element in place])
        if signs not in self._longest_place_matrices:
            by_choice = [self._matrices(element, signs) for element in place]
            self._longest_place_matrices[signs] = np.stack(by_choice, axis=1)
        return np.asarray(self._longest_place_matrices[signs][point])

    def _matrices(self, element: Element, signs: _Signs) -> Complexes:
        """Return an element's chain matrices [point, 2, 2] at one corner."""
        matrices = self._known_matrices.get((element, signs))
        if matrices is None:
            matrices = two_by_two(*self._section(element, signs, self._points).entries)
            self._known_matrices[element, signs] = matrices
        return matrices


def _least_merits(bounds: Floats) -> Floats:
    return np.asarray(bounds[_AIM] + PENALTY * bounds[_BREACH])


def _binding(worst_rows: list[WorstRow]) -> list[WorstRow]:
    """Return the rows that set a chain's merit: the worst aim, and the worst limit if it is broken."""
    aim, *limits = worst_rows
    return [aim, *(limit for limit in limits if limit.value > 0)]


def _sizes(choices: Choices) -> list[int]:
    return [len(place) for place in choices]


def _combination(choices: Choices, flat_index: int) -> Links:
    chosen = np.unravel_index(flat_index, _sizes(choices))
    return tuple(place[int(k)] for place, k in zip(choices, chosen, strict=True))


def _part_count(place: Sequence[Element]) -> int:
    return len(parts_in(place[0]))


def _signs_by_place(choices: Choices, corner: Floats) -> list[_Signs]:
    """Split the signs of all a chain's parts into those of each place."""
    signs = iter(corner.tolist())
    return [tuple(islice(signs, _part_count(place))) for place in choices]
