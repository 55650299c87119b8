"""The last stage on a substrate: widths and lengths, with loss, dispersion and every discontinuity.

Those models are not compiled, and a design needs only a few descents through them. So the descents take their slopes
from finite differences. They also hold the strips to shapes that can be drawn, which are limits like any other.

A chain of elements is judged by *rows*, each a demand at one frequency: first the aims, whose worst is minimized, and
then the limits, which must not be positive. A *corner* puts each tolerance at one of its ends, with a sign of 1 or -1.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit._drawable import margins
from srft.circuit._ladder import designators
from srft.circuit._layout import drawn
from srft.circuit._microstrip import Artwork
from srft.circuit.elements._arm import Shape
from srft.circuit.elements._junction import is_between_networks, with_each_line
from srft.request.options._rules import Rules
from srft.search.kernels._minimax import PENALTY
from srft.search.objective._rating import Links, RatedChain, Rating
from srft.search.polish._differences import FINE, ROUGH, Effort, descend_on_differences
from srft.search.polish._strip_variables import ROUNDING_ALLOWANCE, StripVariables

_FIRST_POINTS = 12
_MOST_DESCENTS = 4
_NEW_CORNERS = 2  # before each descent
_MOST_CORNERS = 5
_NEAR_PEAK_DB = 0.01
_NEAR_LIMIT = 0.05
_AGREED_DB = 2e-3
_MM_PER_METRE = 1e3


class Etching:
    """Polishes the dimensions of the strips in one problem's chains.

    `frequency` is that at which a strip's impedance and delay are stated. `artworks` say how the strips of each network
    in turn are drawn; None leaves that as it is.
    """

    def __init__(self, rating: Rating, rules: Rules, frequency: float, artworks: Sequence[Artwork] | None) -> None:
        self._rating = rating
        self._rules = rules
        self._frequency = frequency
        self._artworks = artworks
        in_passband = rating.points.weight > 0
        self._top_frequency = float(rating.points.frequency[in_passband].max())

    def with_artwork(self, chain: Links) -> Links:
        """Give each strip the artwork of its network. A device or a port ends a network."""
        if self._artworks is None:
            return chain
        network = 0
        elements = []
        for element in chain:
            if is_between_networks(element):
                elements.append(element)
            else:
                artwork = self._artworks[min(network, len(self._artworks) - 1)]
                elements.append(with_each_line(element, partial(replace, artwork=artwork)))
            if element.kind in ("device", "port"):
                network += 1
        return tuple(elements)

    def polished(self, chain: Links, shape: Shape, *, with_parts: bool = True, quickly: bool = False) -> RatedChain:
        """Return the chain with the best dimensions near its own, and the best values of its parts.

        `shape` has the kind of each element, which says whether it is fixed and within what range it may move. Without
        `with_parts`, only the strips change. `quickly` makes just one rough descent.

        A descent works on a few frequencies and corners. If its result is worse at others, those are taken in and it
        is repeated.
        """
        rating, objective = self._rating, self._rating.objective
        variables = StripVariables(
            self.with_artwork(chain), shape, self._rules, self._frequency, self._top_frequency, with_parts
        )
        x = variables.start
        if not len(x):
            return self._rate(variables.chain(x, finished=True), variables)[0]

        _, rows, all_corners = self._rate(variables.chain(x), variables)
        index = rating.points.thinned(_FIRST_POINTS)
        corners = all_corners[:1]  # the nominal values
        results = []
        for _ in range(_MOST_DESCENTS):
            highest = rows.max(axis=0)
            peaks = objective.peaks_over(highest, highest[: objective.aims].max() - _NEAR_PEAK_DB, -_NEAR_LIMIT, index)
            index = np.union1d(index, peaks)
            corners = _with_worst_corners(corners, all_corners, rows, objective.aims)
            estimate, x = self._descend(variables, x, index, corners, ROUGH if quickly else FINE)
            rated, rows, all_corners = self._rate(variables.chain(x, finished=True), variables)
            results.append(rated)
            if quickly or rated.merit < estimate + _AGREED_DB:
                break
        return min(results, key=lambda rated: rated.merit)

    def _rate(self, chain: Links, variables: StripVariables) -> tuple[RatedChain, Floats, Floats]:
        """Rate a chain at all frequencies. Also return its rows [corner, row], and those corners [corner, sign]."""
        rows, corners = self._rating.rows_at_corners(chain)
        highest = rows.max(axis=0)
        aim_count = self._rating.objective.aims
        breach = max(highest[aim_count:].max(initial=0.0), self._misfits_mm(chain, variables).max(initial=0.0))
        return RatedChain(highest[:aim_count].max() + PENALTY * breach, chain), rows, corners

    def _misfits_mm(self, chain: Links, variables: StripVariables) -> Floats:
        """Return by how much the chain breaks each rule on its strips' shapes and its size; negative if it keeps it."""
        rules = self._rules
        free_elements = [element for element, is_free in zip(chain, variables.is_free, strict=True) if is_free]
        strip_margins = margins(free_elements, self._top_frequency, rules.min_gap or 0.0)
        metres = [ROUNDING_ALLOWANCE - margin.metres for margin in strip_margins]
        if rules.max_size:
            layout = drawn([list(zip(designators(chain), chain, strict=True))])
            if layout:
                for size, largest in zip(layout.size, rules.max_size, strict=False):
                    metres.append(size - largest + 5 * ROUNDING_ALLOWANCE)  # several strips' rounding adds up
        return np.asarray(_MM_PER_METRE * np.array(metres))

    def _descend(
        self, variables: StripVariables, start: Floats, index: Integers, corners: Floats, effort: Effort
    ) -> tuple[float, Floats]:
        """Descend on the frequencies of `index` and at these corners. Return the merit there, and the variables."""
        rating = self._rating.on(index)
        objective = rating.objective
        is_aim = np.arange(len(objective.point)) < objective.aims
        is_counted = np.tile(objective.at_corners, (len(corners), 1))  # [corner, row]
        is_counted[0] = True  # every row counts at the nominal values

        def aims_and_limits(x: Floats) -> tuple[Floats, Floats]:
            chain = variables.chain(x)
            rows = rating.rows_at(chain, corners)
            misfits_mm = self._misfits_mm(chain, variables) + _MM_PER_METRE * ROUNDING_ALLOWANCE
            return rows[is_counted & is_aim], np.append(rows[is_counted & ~is_aim], misfits_mm)

        return descend_on_differences(aims_and_limits, start, variables.bounds, effort)


def _with_worst_corners(known: Floats, corners: Floats, rows: Floats, aim_count: int) -> Floats:
    """Add to the `known` corners those of the `corners` at which the rows [corner, row] are worst."""
    if not corners.size:  # nothing has a tolerance
        return corners
    is_aim = np.arange(rows.shape[1]) < aim_count
    excess = rows - np.where(is_aim, rows[:, :aim_count].max(), 0.0)  # over the worst aim, or over the limit
    worst = corners[np.argsort(-excess.max(axis=1))[:_NEW_CORNERS]]
    distinct = list(dict.fromkeys(tuple(corner) for corner in np.vstack([known, worst])))
    return np.array(distinct[:_MOST_CORNERS])
