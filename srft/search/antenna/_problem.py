"""An antenna's problem: its objective, and the compiled model and the rating that know its ports.

An objective is a list of rows, `scale * (quantity - offset)` at one point each. The aims are the rows whose largest is
minimized, and the limits are those that are to stay under zero.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.analysis._ports_response import PortsResponse
from srft.analysis._response import PowerFlow
from srft.analysis._sections import Section
from srft.circuit.elements._switched import Switch
from srft.request._antenna import AntennaSetting
from srft.request._points import AntennaPoints, Points
from srft.request._switches import Switching
from srft.search._problem import SearchProblem
from srft.search.kernels._ports_model import PortsModel
from srft.search.kernels._quantities import FIRST_COUPLING
from srft.search.objective._rating import Links, Rating
from srft.search.objective._rows import REJECTION_MARGIN_DB, Objective, Term, match_objective


class PortsRating(Rating):
    """The rating of a chain that holds one ladder for each port of an antenna."""

    is_cascade = False

    def response(self, chain: Links, sections: Sequence[Section], points: Points) -> PortsResponse:
        assert isinstance(points, AntennaPoints)
        return PortsResponse(chain, sections, points)

    def quantity(self, response: PowerFlow, quantity: int, points: Points) -> Floats:
        """Compute the quantity of that number. From FIRST_COUPLING on, it is the coupling to a port, in dB."""
        if quantity < FIRST_COUPLING:
            return super().quantity(response, quantity, points)
        assert isinstance(response, PortsResponse)
        wave = response.leaving[..., quantity - FIRST_COUPLING]
        return np.asarray(10 * np.log10(abs(wave) ** 2 + 1e-30))


@dataclass(frozen=True)
class AntennaProblem(SearchProblem):
    """A search problem whose drafts hold one ladder for each port, some of whose parts may be switched."""

    points: AntennaPoints
    switching: Switching = field(default_factory=Switching)

    @cached_property
    def model(self) -> PortsModel:
        switch = self.switching.switch or Switch()
        capacitor = self.switching.capacitor
        capacitor_q = capacitor.q if capacitor else None
        model = PortsModel.at(self.points, self.scale, self.losses, self.fixed, switch, capacitor_q)
        return model._replace(ladders=self.configured(model.ladders), has_stress=self.objective.limits_stress)

    @cached_property
    def rating(self) -> Rating:
        return PortsRating(self.points, self.objective, self.tolerance, self.least_mu)


def antenna_objective(points: AntennaPoints, setting: AntennaSetting, average_weight: float) -> Objective:
    """Ask what is asked of a match at every feed, and the isolation of each feed in the bands of the others."""
    isolation_limits = []
    if setting.min_isolation_db is not None:
        most_coupling_db = -setting.min_isolation_db - REJECTION_MARGIN_DB
        for port in setting.feeds:
            of_other_feeds = np.flatnonzero((points.weight > 0) & (points.feed != port))
            isolation_limits.append(Term(FIRST_COUPLING + port, of_other_feeds, 1.0, most_coupling_db))
    return match_objective(points, setting.drive, average_weight, isolation_limits)


def aiming_only_at(objective: Objective, stays_an_aim: NDArray[np.bool_], levels: Floats) -> Objective:
    """Keep some of the aims, and turn the others into limits at their levels. Both arrays have an entry for each."""
    kept = np.flatnonzero(stays_an_aim)
    limited = np.flatnonzero(~stays_an_aim)
    offset = objective.offset.copy()
    offset[limited] += levels[limited] / objective.scale[limited]
    old_limits = np.arange(objective.aims, len(offset))
    order = np.concatenate([kept, limited, old_limits])
    return replace(objective, offset=offset).with_rows(order, len(kept))
