"""Rating a chain of real elements by an objective, without the compiled kernels.

An objective is a list of rows: aims, whose largest is to be least, and limits, which are to stay under zero. A row that
asks for it counts at its worst corner of the tolerance. A corner is given by signs: +1 or -1 for each value that
strays up or down, and all zeros for the nominal values.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.analysis._corners import likely_worst_corners
from srft.analysis._response import NEARLY_ZERO, PowerFlow, Response
from srft.analysis._sections import Section, sections_of
from srft.circuit._ladder import parts_of
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import with_junctions
from srft.request._points import Points
from srft.request.options._tolerance import Tolerance, board_tolerances, shares_of
from srft.search.kernels._minimax import PENALTY
from srft.search.kernels._quantities import (
    FIRST_DEVICE_QUANTITY,
    INPUT_PHASE,
    INPUT_REFLECTION,
    LARGEST_MARGIN_RATIO,
    LEAST_FEEDBACK,
    LOSS,
    NOISE_FIGURE,
    OUTPUT_PHASE,
    OUTPUT_REFLECTION,
    QUANTITIES_PER_DEVICE,
    STAGE_MARGIN,
    WHOLE_MARGIN,
)
from srft.search.kernels._stress_model import CURRENTS
from srft.search.objective._rows import Objective, blended

Links = tuple[Element, ...]  # a chain: its elements, or links, from source to load

_MOST_CORNERS_TIMES_POINTS = 2**14  # for one chain
_LEAST_CORNERS = 16


class RatedChain(NamedTuple):
    merit: float  # lower is better
    chain: Links


class WorstRow(NamedTuple):
    row: int
    value: float
    signs: Floats  # the corner at which it has that value


class Rating:
    """The judge of chains by one objective. `least_mu` is the mu from which an amplifier's margin is counted."""

    is_cascade = True  # whether a chain is one two-port, so that the chain matrices of its links multiply

    def __init__(self, points: Points, objective: Objective, tolerance: Tolerance | None, least_mu: float) -> None:
        self.points = points
        self.objective = objective
        self._tolerance = tolerance
        self._least_mu = least_mu
        self._rows_by_quantity = {
            int(quantity): np.flatnonzero(objective.quantity == quantity) for quantity in np.unique(objective.quantity)
        }

    def on(self, index: Integers) -> Self:
        """Return the rating that looks only at the points of a rising index."""
        return type(self)(self.points[index], self.objective.on(index), self._tolerance, self._least_mu)

    def merit(self, chain: Links) -> float:
        """Return the worst aim plus the penalty for the most broken limit."""
        return merit_from(self.worst_rows(chain))

    def worst_rows(self, chain: Links) -> list[WorstRow]:
        """Find the worst aim, and the worst limit if there are limits."""
        rows, signs = self.rows_at_corners(chain)
        highest = rows.max(axis=0)
        aim_count = self.objective.aims
        worst = [highest[:aim_count].argmax()]
        if len(highest) > aim_count:
            worst.append(aim_count + highest[aim_count:].argmax())
        return [WorstRow(int(row), float(highest[row]), signs[rows[:, row].argmax()]) for row in worst]

    def highest_rows(self, chain: Links) -> Floats:
        """Return the value of each row at its worst corner."""
        rows, _ = self.rows_at_corners(chain)
        return np.asarray(rows.max(axis=0))

    def rows_at_corners(self, chain: Links) -> tuple[Floats, Floats]:
        """Return the rows [corner, row] at the corners that are likely to be worst, and those corners' signs.

        The first corner is the nominal values. A row that counts only there is minus infinity at the others.
        """
        shares = self._shares_with_board(chain)
        counts_at_corners = self.objective.at_corners

        def rows_that_count(signs: Floats) -> Floats:
            return self.rows_at(chain, signs)[:, counts_at_corners]

        signs = np.zeros((1, len(shares)))
        if shares.any():
            most_corners = max(_MOST_CORNERS_TIMES_POINTS // len(self.points), _LEAST_CORNERS)
            signs = np.vstack([signs, likely_worst_corners(rows_that_count, len(shares), most_corners)])
        rows = self.rows_at(chain, signs)
        rows[1:, ~counts_at_corners] = -np.inf
        return rows, signs

    def rows_at(self, chain: Links, signs: Floats) -> Floats:
        """Return the rows [corner, row] at the corners that `signs` [corner, value] gives."""
        factors = 1 + self._shares_with_board(chain) * signs if signs.any() else None
        joined = tuple(with_junctions(chain))
        response = self.response(joined, sections_of(joined, self.points, factors), self.points)
        values = np.empty((len(signs), len(self.objective.point)))
        for quantity, rows in self._rows_by_quantity.items():
            at_points = self.quantity(response, quantity, self.points)
            if quantity == LOSS:
                at_points = blended(self.objective.averaging, at_points)
            values[:, rows] = at_points[..., self.objective.point[rows]]
        return np.asarray(self.objective.scale * (values - self.objective.offset))

    def shares(self, links: Sequence[Element]) -> Floats:
        """Return the share of its value by which each part may stray."""
        parts = parts_of(links)
        return shares_of(self._tolerance, parts) if self._tolerance else np.zeros(len(parts))

    def response(self, chain: Links, sections: Sequence[Section], points: Points) -> PowerFlow:
        """Solve the circuit, given the chain matrix of each link as a section."""
        return Response(sections, points.source, points.load)

    def quantity(self, response: PowerFlow, quantity: int, points: Points) -> Floats:
        """Compute [..., point] what the kernels give under that number; see kernels/_quantities.py."""
        if quantity == LOSS:
            return response.loss_db
        if quantity < 0:
            voltage_db, current_db = response.stress_db
            return current_db if quantity in CURRENTS else voltage_db
        if quantity == INPUT_REFLECTION:
            return _squared_magnitude(response.input_reflection)

        assert isinstance(response, Response)  # only a cascade has the other quantities
        if quantity == OUTPUT_REFLECTION:
            return _squared_magnitude(response.output_reflection)
        if quantity == INPUT_PHASE:
            return response.phase_error(0, points.targets)
        if quantity == OUTPUT_PHASE:
            return response.phase_error(1, points.targets)
        if quantity == NOISE_FIGURE:
            return response.noise_figure_db
        if quantity == WHOLE_MARGIN:
            return _stability_margin(response, None, self._least_mu)

        device, device_quantity = divmod(quantity - FIRST_DEVICE_QUANTITY, QUANTITIES_PER_DEVICE)
        if device_quantity == STAGE_MARGIN:
            return _stability_margin(response, device, 1.0)
        return _squared_magnitude(response.device_reflection(device, device_quantity))

    def _shares_with_board(self, chain: Links) -> Floats:
        """Return the shares by which the parts may stray, followed by those of the board's own figures."""
        of_board = board_tolerances(self._tolerance.limits) if self._tolerance else []
        return np.append(self.shares(chain), of_board)


def merit_from(worst: Sequence[WorstRow]) -> float:
    """Compute the merit from the worst aim and, if there is one, the worst limit."""
    aim, *limits = worst
    return aim.value + PENALTY * sum(max(limit.value, 0.0) for limit in limits)


def _squared_magnitude(reflection: Complexes) -> Floats:
    return reflection.real**2 + reflection.imag**2


def _stability_margin(response: Response, device: int | None, least_mu: float) -> Floats:
    """Measure how far the whole amplifier, or one device's stage, is above a least mu. It is about Rollett's K - 1.

    With mu = N / (P + Q), where Q is |S12 S21|, that is asinh((N - least_mu (P + Q)) / Q).
    """
    n, p, q = response.terms_of_mu(device)
    least_divisor = abs(n) / LARGEST_MARGIN_RATIO + NEARLY_ZERO
    divisor = np.maximum(q + LEAST_FEEDBACK * p, least_divisor)
    return np.asarray(np.arcsinh((n - least_mu * (p + q)) / divisor))
