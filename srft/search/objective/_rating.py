"""The merit of a chain of real elements, by all the objective, with those that ask for it at the worst corner."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np

from srft._arrays import Floats, Integers
from srft.analysis._corners import likely_worst_corners
from srft.analysis._response import Response, Section, sections_of
from srft.circuit._ladder import parts_of
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import with_junctions
from srft.request._points import Points
from srft.request.options._tolerance import Tolerance, board_shares, shares_of
from srft.search.kernels._minimax import PENALTY
from srft.search.kernels._quantities import (
    EACH_DEVICE,
    INPUT_PHASE,
    INPUT_REFLECTION,
    LEAST_FEEDBACK,
    LOSS,
    NOISE_FIGURE,
    OF_DEVICES,
    OUTPUT_PHASE,
    STAGE_MARGIN,
    WHOLE_MARGIN,
)
from srft.search.kernels._stress_model import CURRENTS
from srft.search.objective._rows import Objective, blended

Links = tuple[Element, ...]

_CORNER_POINTS = 2**14  # corners times points for one chain
_LEAST_CORNERS = 16


class RatedChain(NamedTuple):
    merit: float
    chain: Links


class WorstRow(NamedTuple):
    row: int
    value: float
    signs: Floats  # the corner at which it has that value; zeros for the nominal values


class Rating:
    is_cascade = True

    def __init__(self, points: Points, objective: Objective, tolerance: Tolerance | None, least_mu: float) -> None:
        self.points, self.objective, self._tolerance, self._least_mu = points, objective, tolerance, least_mu
        self._rows_of = {int(q): np.flatnonzero(objective.quantity == q) for q in np.unique(objective.quantity)}

    def response(self, chain: Links, sections: Sequence[Section], points: Any) -> Any:
        return Response(sections, points.source, points.load)

    def on(self, index: Integers) -> Self:
        return type(self)(self.points[index], self.objective.on(index), self._tolerance, self._least_mu)

    def merit(self, chain: Links) -> float:
        return merit_from(self.worst_rows(chain))

    def worst_rows(self, chain: Links) -> list[WorstRow]:
        """The worst aim, and the worst limit if there are limits."""
        rows, signs = self.rows_at_corners(chain)
        highest, aims = rows.max(axis=0), self.objective.aims
        worst = [highest[:aims].argmax(), *([aims + highest[aims:].argmax()] if len(highest) > aims else [])]
        return [WorstRow(int(row), float(highest[row]), signs[rows[:, row].argmax()]) for row in worst]

    def rows_at_corners(self, chain: Links) -> tuple[Floats, Floats]:
        """[corner, row], and the corners. The first is the nominal values."""
        shares, at_corners, rows_at = self._all_shares(chain), self.objective.at_corners, partial(self.rows_at, chain)
        signs = np.zeros((1, len(shares)))
        if shares.any():
            most = max(_CORNER_POINTS // len(self.points), _LEAST_CORNERS)
            signs = np.vstack([signs, likely_worst_corners(lambda s: rows_at(s)[:, at_corners], len(shares), most)])
        rows = rows_at(signs)
        rows[1:, ~at_corners] = -np.inf
        return rows, signs

    def rows_at(self, chain: Links, signs: Floats) -> Floats:
        """[corner, row]"""
        chain, factors = tuple(with_junctions(chain)), 1 + self._all_shares(chain) * signs if signs.any() else None
        return self._rows(self.response(chain, sections_of(chain, self.points, factors), self.points), len(signs))

    def _all_shares(self, chain: Links) -> Floats:
        return np.append(self.shares(chain), board_shares(self._tolerance.limits) if self._tolerance else [])

    def shares(self, links: Sequence[Element]) -> Floats:
        """The share of its value by which each part may stray."""
        parts = parts_of(links)
        return shares_of(self._tolerance, parts) if self._tolerance else np.zeros(len(parts))

    def quantity(self, response: Any, quantity: int, points: Points) -> Any:
        """What the kernels compute under that number."""
        device, own = divmod(quantity - OF_DEVICES, EACH_DEVICE)
        if quantity == LOSS:
            return response.loss_db
        if quantity < 0:
            return response.stress_db[int(quantity in CURRENTS)]
        if quantity == NOISE_FIGURE:
            return response.noise_figure_db
        if quantity in (INPUT_PHASE, OUTPUT_PHASE):
            return response.phase_error(int(quantity == OUTPUT_PHASE), points.targets)
        if quantity == WHOLE_MARGIN or (device >= 0 and own == STAGE_MARGIN):
            above, below, feedback = response.terms_of_mu(None if device < 0 else device)
            least = self._least_mu if device < 0 else 1.0
            return np.arcsinh((above - least * (below + feedback)) / (feedback + LEAST_FEEDBACK * below))
        if device >= 0:
            reflection = response.device_reflection(device, own)
        else:
            reflection = response.input_reflection if quantity == INPUT_REFLECTION else response.output_reflection
        return reflection.real**2 + reflection.imag**2

    def _rows(self, response: Response, count: int) -> Floats:
        values = np.empty((count, len(self.objective.point)))
        for quantity, rows in self._rows_of.items():
            own = self.quantity(response, quantity, self.points)
            own = blended(self.objective.averaging, own) if quantity == LOSS else own
            values[:, rows] = own[..., self.objective.point[rows]]
        return np.asarray(self.objective.scale * (values - self.objective.offset))


def merit_from(worst: Sequence[WorstRow]) -> float:
    aim, *limits = worst
    return aim.value + PENALTY * sum(max(limit.value, 0.0) for limit in limits)
