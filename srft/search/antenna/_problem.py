"""An antenna's problem: its rows, and the model and the rating that know its ports."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from srft.analysis._ports_response import PortsResponse
from srft.analysis._response import Section
from srft.circuit.elements._switched import Switch
from srft.request._antenna import AntennaSetting
from srft.request._points import AntennaPoints, Points
from srft.request._switches import Switching
from srft.search._problem import SearchProblem
from srft.search.kernels._ports_model import PortsModel
from srft.search.kernels._quantities import TO_PORTS
from srft.search.objective._rating import Links, Rating
from srft.search.objective._rows import LIMIT_MARGIN_DB, Objective, Term, match_objective


class PortsRating(Rating):
    is_cascade = False

    def response(self, chain: Links, sections: Sequence[Section], points: Any) -> PortsResponse:
        return PortsResponse(chain, sections, points)

    def quantity(self, response: Any, quantity: int, points: Points) -> Any:
        if quantity >= TO_PORTS:
            return 10 * np.log10(abs(response.leaving[..., quantity - TO_PORTS]) ** 2 + 1e-30)
        return super().quantity(response, quantity, points)


@dataclass(frozen=True)
class AntennaProblem(SearchProblem):
    points: AntennaPoints
    switching: Switching = field(default_factory=Switching)

    @cached_property
    def model(self) -> PortsModel:
        _, switch, capacitor = self.switching
        model = PortsModel.at(
            self.points, self.scale, self.rules.losses, self.fixed, switch or Switch(), capacitor and capacitor.q
        )
        return model._replace(ladders=self.set_up(model.ladders), has_stress=bool(self.objective.quantity.min() < 0))

    @cached_property
    def rating(self) -> Rating:
        return PortsRating(self.points, self.objective, self.tolerance, self.least_mu)


def antenna_objective(points: AntennaPoints, setting: AntennaSetting, average_weight: float) -> Objective:
    isolation = [
        Term(
            TO_PORTS + port,
            np.flatnonzero((points.weight > 0) & (points.feed != port)),
            1.0,
            -least_db - 5 * LIMIT_MARGIN_DB,
        )
        for port in setting.feeds
        if (least_db := setting.min_isolation_db) is not None
    ]
    return match_objective(points, setting.drive, average_weight, isolation)


def for_one_group(objective: Objective, is_own: Any, levels: Any) -> Objective:
    """Of the aims, only some are still aimed at. The others become limits at their levels."""
    own, others = np.flatnonzero(is_own), np.flatnonzero(~is_own)
    offset = objective.offset.copy()
    offset[others] += levels[others] / objective.scale[others]
    order = np.concatenate([own, others, np.arange(objective.aims, len(offset))])
    return replace(objective, offset=offset).with_rows(order, len(own))
