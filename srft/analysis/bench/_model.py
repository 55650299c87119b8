"""The unknowns of a board, what is expected of each before any measurement, and what the analyser sees with them.

The unknowns form a vector x. Each entry counts standard deviations of its prior, from the value that was assumed: so
x = 0 is the board as it was designed, and |x|² is the cost of the priors. The load is not among the unknowns. It is
free at each frequency, and is solved for whenever the others have been given.
"""

import math
from collections.abc import Sequence
from dataclasses import astuple, fields, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.analysis.bench._reflections import ErrorTerms, best_load
from srft.circuit._ladder import Ladder, both_halves, with_each_part
from srft.circuit._launch import Launch
from srft.circuit._termination import Termination
from srft.circuit.elements._element import Element, Part, chain_entries, parts_in
from srft.circuit.elements._junction import with_junctions
from srft.circuit.parts._board import Board, on_board
from srft.circuit.parts._parasitics import ParasiticFactors
from srft.request._measurements import Measurement
from srft.request._points import within_data
from srft.scattering._frequency import angular, two_by_two

DELAY, CAPACITANCE = 0, 1  # the entries of x for the launch
BOARD = slice(2, 6)  # those for the fields of `Board`
PARASITICS = slice(6, 10)  # those for the fields of `ParasiticFactors`
FIRST_VALUE = 10  # from here on, one for each part that was soldered
NAMES = [field.name for kind in (Launch, Board, ParasiticFactors) for field in fields(kind)]

# The standard deviations of the priors. docs/bench.md gives their reasons.
_DELAY_DEVIATION = 0.5e-9
_DELAY_PERIODS = 0.3  # of the highest frequency; on HF that is more, as a cable is longer there
_CAPACITANCE_DEVIATION = 1.2e-12
_BOARD_DEVIATION = 0.7  # as a share of a typical board's figure
_PARASITIC_DEVIATION = 0.5  # of the factor's logarithm
_VALUE_DEVIATION = 0.03  # of the logarithm of a part's value


class Assumptions(NamedTuple):
    """What is known of a board before it is measured."""

    board: Board  # as it was designed
    typical: Board  # for parts of this size; it scales the priors, also where the design has no board
    top_frequency: float  # of the bands
    is_differential: bool = False
    may_have_launch: bool = True  # a balanced source has none


class Sweep(NamedTuple):
    """The measurements on common points. The points of each state of the load follow those of the one before."""

    frequency: Floats  # [point]
    measured: Complexes  # [measurement, point]
    weights: Floats  # [measurement, point]; 0 where a measurement does not reach

    @classmethod
    def of(cls, measurements: Sequence[Measurement], grids: Sequence[Floats]) -> "Sweep":
        """Interpolate the measurements on a grid for each state."""
        measured, weights = [], []
        for measurement in measurements:
            pairs = list(zip(measurement.reflections, grids, strict=True))
            measured.append(np.concatenate([_reflection_at(data, grid) for data, grid in pairs]))
            weights.append(np.concatenate([within_data(data.frequency, grid) for data, grid in pairs]))
        return cls(np.concatenate(grids), np.array(measured), np.array(weights, np.float64))


class SolderedPart(NamedTuple):
    """One physical part. It stays the same part for as long as its place keeps the same marked value."""

    place: int
    part: Part
    rounds: list[int]  # the measurements in which it was on the board


class BoardModel:
    """Computes what the analyser sees on one sweep, for any x."""

    def __init__(self, ladders: Sequence[Ladder], assumed: Assumptions, sweep: Sweep) -> None:
        self.ladders, self.assumed, self.sweep = list(ladders), assumed, sweep
        self.parts = _soldered_parts(ladders)
        self.size = FIRST_VALUE + len(self.parts)

        self.deviations = np.full(self.size, _VALUE_DEVIATION)  # what one unit of each entry of x stands for
        self.deviations[DELAY] = max(_DELAY_DEVIATION, _DELAY_PERIODS / assumed.top_frequency)
        self.deviations[CAPACITANCE] = _CAPACITANCE_DEVIATION
        self.deviations[BOARD] = _BOARD_DEVIATION * np.maximum(astuple(assumed.typical), astuple(assumed.board))
        self.deviations[PARASITICS] = _PARASITIC_DEVIATION
        if not assumed.may_have_launch:
            self.deviations[[DELAY, CAPACITANCE]] = 0.0

        # A fit changes one entry of x at a time, and most entries leave most networks as they are.
        self._network = lru_cache(maxsize=8 * len(self.ladders))(self._compute_network)

    @property
    def lowest(self) -> Floats:
        """The least value of each entry of x: no delay, pad, via, link or track is negative."""
        lowest = np.full(self.size, -np.inf)
        lowest[DELAY] = 0.0
        lowest[BOARD] = -np.array(astuple(self.assumed.board)) / self.deviations[BOARD]
        return lowest

    def launch_at(self, x: Floats) -> Launch:
        delay, capacitance = (x * self.deviations)[[DELAY, CAPACITANCE]].tolist()
        return Launch(max(delay, 0.0), capacitance)

    def board_at(self, x: Floats) -> Board:
        figures = np.array(astuple(self.assumed.board)) + (x * self.deviations)[BOARD]
        return Board(*figures.clip(min=0.0).tolist())

    def parasitics_at(self, x: Floats) -> ParasiticFactors:
        return ParasiticFactors(*np.exp((x * self.deviations)[PARASITICS]).tolist())

    def value_factors_at(self, x: Floats) -> Floats:
        """Return the factor by which each of `parts` is off its marked value."""
        return np.asarray(np.exp((x * self.deviations)[FIRST_VALUE:]))

    def terms_at(self, x: Floats) -> ErrorTerms:
        """Compute the two-port from the analyser to the load for each measurement."""
        board, parasitics = self.board_at(x), self.parasitics_at(x)
        factors = [[1.0] * len(ladder) for ladder in self.ladders]
        for soldered, factor in zip(self.parts, self.value_factors_at(x).tolist(), strict=True):
            for index in soldered.rounds:
                factors[index][soldered.place] = factor
        networks = [self._network(index, board, parasitics, tuple(row)) for index, row in enumerate(factors)]
        return self._behind_launch(np.array(networks), x)

    def terms_of(self, ladder: Ladder, x: Floats) -> ErrorTerms:
        """Compute the same for a ladder that is yet to be soldered, with its marked values."""
        abcd = self._abcd(ladder, self.board_at(x), self.parasitics_at(x), [1.0] * len(ladder))
        return self._behind_launch(abcd, x)

    def load_at(self, x: Floats) -> Complexes:
        return best_load(self.terms_at(x), self.sweep.measured, self.sweep.weights)

    def errors_at(self, x: Floats) -> Complexes:
        """Compute by how much each measurement differs from the model, with the load at its best."""
        return self._errors(self.terms_at(x), self.sweep.measured)

    def errors_by_delay(self, x: Floats, delays: Floats) -> Complexes:
        """Compute the errors [delay, measurement, point] with each of those entries for the launch's delay in x.

        To add a delay to the model is to take it off the measurements, which leaves the size of the errors alone.
        """
        added_delays = (delays - x[DELAY]) * self.deviations[DELAY]
        turn_back = np.exp(2j * np.outer(added_delays, angular(self.sweep.frequency)))
        return self._errors(self.terms_at(x), self.sweep.measured * turn_back[:, None, :])

    def without(self, index: int) -> "BoardModel":
        """Return the model without one of its measurements."""
        kept = [other for other in range(len(self.ladders)) if other != index]
        sweep = Sweep(self.sweep.frequency, self.sweep.measured[kept], self.sweep.weights[kept])
        return BoardModel([self.ladders[other] for other in kept], self.assumed, sweep)

    def _errors(self, terms: ErrorTerms, measured: Complexes) -> Complexes:
        load = best_load(terms, measured, self.sweep.weights)
        return np.asarray((measured - terms.measured(load[..., None, :])) * self.sweep.weights)

    def _compute_network(
        self, index: int, board: Board, parasitics: ParasiticFactors, factors: tuple[float, ...]
    ) -> Complexes:
        return self._abcd(self.ladders[index], board, parasitics, factors)

    def _abcd(self, ladder: Ladder, board: Board, parasitics: ParasiticFactors, factors: Sequence[float]) -> Complexes:
        """Compute a ladder's chain matrices on a board, with the plain part in each place scaled by its factor."""
        built = built_ladder(ladder, board, parasitics, self.assumed.board)
        factor_of = {id(element): factor for element, factor in zip(built, factors, strict=True)}
        frequency = self.sweep.frequency
        a, b, c, d = 1.0 + 0 * frequency, 0.0, 0.0, 1.0
        for element in with_junctions(both_halves(built) if self.assumed.is_differential else built):
            part_factors = [factor_of.get(id(element), 1.0)] * len(parts_in(element))
            next_a, next_b, next_c, next_d = chain_entries(element, frequency, part_factors)
            a, b = a * next_a + b * next_c, a * next_b + b * next_d
            c, d = c * next_a + d * next_c, c * next_b + d * next_d
        return two_by_two(a + 0j, b, c, d)

    def _behind_launch(self, abcd: Complexes, x: Floats) -> ErrorTerms:
        """Put the launch ahead of networks. Its line has 50 ohm, so it only turns S11 and S21² by twice its delay."""
        launch = self.launch_at(x)
        discontinuity = replace(launch, delay=0.0).ladder.abcd(self.sweep.frequency)
        terms = ErrorTerms.of(discontinuity @ abcd)
        turn = np.exp(-2j * angular(self.sweep.frequency) * launch.delay)
        return ErrorTerms(terms.s11 * turn, terms.s21_squared * turn, terms.s22)


def built_ladder(ladder: Ladder, board: Board, parasitics: ParasiticFactors, assumed_board: Board) -> Ladder:
    """Give a ladder's parts other parasitics, and put it on another board than was assumed."""
    if parasitics != ParasiticFactors():
        ladder = with_each_part(ladder, parasitics.on_part)
    return ladder if board == assumed_board else on_board(ladder, board)


def _reflection_at(data: Termination, frequency: Floats) -> Complexes:
    return data.at(frequency.clip(data.frequency[0], data.frequency[-1]))


def _soldered_parts(ladders: Sequence[Ladder]) -> list[SolderedPart]:
    """List the physical parts of all the rounds."""
    parts: list[SolderedPart] = []
    on_place: dict[int, SolderedPart] = {}
    for index, ladder in enumerate(ladders):
        for place, element in enumerate(ladder):
            if not isinstance(element, Part):
                on_place.pop(place, None)
            elif place in on_place and _is_marked_alike(on_place[place].part, element):
                on_place[place].rounds.append(index)
            else:
                on_place[place] = SolderedPart(place, element, [index])
                parts.append(on_place[place])
    return parts


def _is_marked_alike(part: Part, other: Element) -> bool:
    return isinstance(other, Part) and part.kind == other.kind and math.isclose(part.value, other.value, rel_tol=1e-6)
