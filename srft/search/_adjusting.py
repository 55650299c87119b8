"""The best positions for some of a finished circuit's sliders, near where they stand."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import islice, product
from typing import Any

import numpy as np

from srft._arrays import Floats
from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._antenna import MatchedAntenna
from srft.analysis._build_limits import ValueLimit, value_limits
from srft.analysis._circuit import Circuit
from srft.analysis._match import MatchedLoad
from srft.circuit._drawable import margins
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._layout import Layout
from srft.circuit.elements._element import Element, Part, parts_in, with_parts
from srft.circuit.elements._junction import with_junctions, without_junctions
from srft.circuit.elements._vendor import VendorPart, extended
from srft.request._changes import Changer
from srft.request._request import Request
from srft.request._sliders import Slider, changes_at
from srft.search.amplifier._goals import amplifier_objective
from srft.search.antenna._problem import PortsRating, antenna_objective
from srft.search.discrete._local_search import Near
from srft.search.discrete._selection import best_choices
from srft.search.match._balanced import one_half
from srft.search.objective._rating import Links, Rating
from srft.search.objective._rows import harmonic_limits, match_objective
from srft.search.polish._differences import FINE, LOG_SCALE, descend_on_differences

Positions = Mapping[str, int]

_POINTS = 40
_MOST_IN_A_LINK = 5
_MOST_REPAIRS = 40
_SLACK_ON_STEPS = 0.4
_EXCESS_WEIGHT = 30.0  # so that a limit exceeded by 1 % weighs as one on the gain that is missed by 0.3 dB


class Adjustment:
    """Moves sliders for the objective that designed the circuit, and within the limits that its request sets on values.

    A robust design is judged at its corners.
    """

    def __init__(
        self,
        circuit: Circuit,
        request: Request,
        changer: Changer,
        sliders: Sequence[Slider],
        layout_of: Callable[[Ladder], Layout | None],
    ) -> None:
        self._circuit, self._request, self._changer, self._sliders = circuit, request, changer, sliders
        self._layout_of = layout_of
        is_robust = bool(request.rules.robust and circuit.tolerance)
        self._rating = _rating_of(circuit, request.rules.average_weight, is_robust)
        self._top = float(circuit.points.passing.frequency.max())
        limits = value_limits(changer.changed({}), request)
        self._allowed = {slider.name: _allowed_positions(slider, limits) for slider in sliders}

    def candidates(self, positions: Positions, locked: Collection[str]) -> list[dict[str, int]]:
        """Find good positions near these, the best first. The given positions are among them.

        Values move freely first, and then to the best of the steps nearby.
        """
        free = [slider for slider in self._sliders if slider.name not in locked and len(slider.values) > 1]
        allowed = dict(positions)
        for slider in free:
            span = self._allowed[slider.name]
            allowed[slider.name] = min(max(positions[slider.name], span[0]), span[-1])
        free = [slider for slider in free if len(self._allowed[slider.name]) > 1]

        continuous = [slider for slider in free if not isinstance(slider.part, VendorPart)]
        starts = [self._repaired(start, free) for start in (allowed, self._descended(allowed, continuous))]
        tried = [dict(positions), *starts, *(self._stepped(start, free) for start in starts)]
        return sorted(tried, key=lambda candidate: self._rating.merit(self._chain(self._ladder_at(candidate))))

    def _ladder_at(self, positions: Positions) -> Ladder:
        return self._changer.changed(changes_at(self._sliders, positions))

    def _chain(self, ladder: Ladder) -> Links:
        return tuple(with_parts(link, list(map(self._everywhere, parts_in(link)))) for link in with_junctions(ladder))

    def _excesses(self, ladder: Ladder, share_of_slack: float) -> Floats:
        """Measure by what share each limit on a value, and on the copper's size, is exceeded; negative if it is kept.

        A limit may use that share of its slack. The rest is left for rounding to the sliders' steps.
        """
        limits = value_limits(ladder, self._request)
        excesses = [excess - share_of_slack * limit.slack for limit in limits for excess in limit.excesses]
        max_size = self._request.rules.max_size
        layout = self._layout_of(ladder) if max_size else None
        if max_size and layout:
            excesses += [size / most - 1 for size, most in zip(layout.size, max_size, strict=False)]
        return np.array(excesses)

    def _total_excess(self, ladder: Ladder) -> float:
        return float(self._excesses(ladder, _SLACK_ON_STEPS).clip(min=0).sum())

    def _repaired(self, positions: Positions, free: Sequence[Slider]) -> dict[str, int]:
        """Take single steps for as long as they bring the circuit nearer to its limits, as rounding may leave them."""
        best = dict(positions)
        least_excess = self._total_excess(self._ladder_at(best))
        for _ in range(_MOST_REPAIRS):
            if least_excess == 0:
                break
            moves = ((slider.name, best[slider.name] + step) for slider in free for step in (-1, 1))
            neighbours = [best | {name: position} for name, position in moves if position in self._allowed[name]]
            excesses = [self._total_excess(self._ladder_at(neighbour)) for neighbour in neighbours]
            if min(excesses, default=math.inf) >= least_excess:
                break
            least_excess = min(excesses)
            best = neighbours[excesses.index(least_excess)]
        return best

    def _everywhere(self, part: Any) -> Part:
        """An amplifier's parts must be known wherever its devices are."""
        if not isinstance(self._circuit, AmplifierCircuit):
            return part  # type: ignore[no-any-return]
        return extended(part, self._circuit.stages.reach.low, self._circuit.stages.reach.high)

    def _descended(self, positions: Positions, free: Sequence[Slider]) -> dict[str, int]:
        """Let the free values move continuously to their best, and round each to its slider's nearest step."""
        if not free:
            return dict(positions)
        held = changes_at(self._sliders, positions)
        rating = self._rating.on(self._rating.points.thinned(_POINTS))

        def values_at(x: Floats) -> dict[str, float]:
            return {slider.name: math.exp(entry / LOG_SCALE) for slider, entry in zip(free, x, strict=True)}

        def aims_and_limits(x: Floats) -> tuple[Floats, Floats]:
            ladder = self._changer.changed(held | values_at(x))
            aims, limits = np.split(rating.rows_at(self._chain(ladder), np.zeros((1, 0)))[0], [rating.objective.aims])
            undrawable_mm = [-1e3 * margin.metres for margin in margins(ladder, self._top)]
            excesses = _EXCESS_WEIGHT * self._excesses(ladder, 0.0)
            return aims, np.concatenate([limits, undrawable_mm, excesses])

        def variable(slider: Slider, position: int) -> float:
            return LOG_SCALE * math.log(slider.values[position])

        start = np.array([variable(slider, positions[slider.name]) for slider in free])
        spans = [(slider, self._allowed[slider.name]) for slider in free]
        bounds = [(variable(slider, span[0]), variable(slider, span[-1])) for slider, span in spans]
        _, x = descend_on_differences(aims_and_limits, start, bounds, FINE)
        values = values_at(x)
        return {**positions, **{slider.name: slider.nearest(values[slider.name]) for slider in free}}

    def _stepped(self, positions: Positions, free: Collection[Slider]) -> dict[str, int]:
        """Choose the best of the steps near each free part's position, all together."""
        if not any(slider.part for slider in free):
            return dict(positions)
        ladder = self._ladder_at(positions)
        chain, start_excess = self._chain(ladder), self._total_excess(ladder)
        part_sliders = [slider for slider in self._sliders if slider.part]
        left, free_names = iter(part_sliders), {slider.name for slider in free}
        choices = [self._near(list(islice(left, len(parts_in(link)))), free_names) for link in chain]

        def keeps_the_limits(candidate: Links) -> bool:
            return self._total_excess(Ladder(without_junctions(candidate))) <= start_excess + 1e-9

        best = parts_of(best_choices(self._rating, chain, choices, keeps_the_limits).chain)
        chosen = {slider.name: slider.nearest(part.value) for slider, part in zip(part_sliders, best, strict=True)}
        return {**positions, **chosen}

    def _near(self, sliders: Sequence[Slider], free: Collection[str]) -> Near:
        """Make the function that lists what may stand in for a link whose parts have those sliders."""
        moving = [slider.name for slider in sliders if slider.name in free][:_MOST_IN_A_LINK]
        shelves = [cache(partial(self._part_at, slider)) for slider in sliders]

        def around(link: Element, steps: int) -> Iterator[list[Part]]:
            reach = steps if len(moving) < 2 else min(steps, 2 if len(moving) < 3 else 1)
            for slider, shelf, part in zip(sliders, shelves, parts_in(link), strict=True):
                here, most = slider.nearest(part.value), reach if slider.name in moving else 0
                others = (here + step for step in sorted(range(-most, most + 1), key=abs)[1:])
                yield [part, *(shelf(position) for position in others if position in self._allowed[slider.name])]

        def near(link: Element, steps: int) -> list[Element]:
            if not moving:
                return [link]
            return [with_parts(link, parts) for parts in product(*around(link, steps))]

        return near

    def _part_at(self, slider: Slider, position: int) -> Part:
        assert slider.part
        return self._everywhere(
            self._changer.with_value(slider.part, slider.name, slider.values[position], slider.whole)
        )


def _allowed_positions(slider: Slider, limits: Sequence[ValueLimit]) -> range:
    """Find the positions that the limits on a slider's own value leave; only its start, if they leave none."""
    its_limits = [limit for limit in limits if limit.name == slider.name and limit.option != "commensurate"]
    positions = [
        position
        for position, value in enumerate(slider.values)
        if not any(limit._replace(value=value).is_broken for limit in its_limits)
    ]
    if not positions:
        return range(slider.start, slider.start + 1)
    return range(positions[0], positions[-1] + 1)


def _rating_of(circuit: Circuit, average_weight: float, is_robust: bool) -> Rating:
    tolerance, kind, least_mu = circuit.tolerance if is_robust else None, Rating, 1.0
    if isinstance(circuit, AmplifierCircuit):
        points, asked = circuit.stages.points.in_modes(circuit.modes), circuit.specification
        objective = amplifier_objective(points, circuit.stages, asked, circuit.is_stable_at_corners)
        tolerance, least_mu = circuit.stability_analysis.tolerance, asked.min_mu or 1.0
    elif isinstance(circuit, MatchedAntenna):
        points, objective = circuit.points, antenna_objective(circuit.points, circuit.setting, average_weight)
        kind = PortsRating
    else:
        assert isinstance(circuit, MatchedLoad)
        setting = circuit.setting
        points = (one_half(setting.points) if setting.is_differential else setting.points).in_modes(circuit.modes)
        objective = match_objective(
            points, setting.drive_per_half, average_weight, harmonic_limits(points, setting.harmonic_region)
        )
    return kind(points, objective.all_at_corners() if is_robust else objective, tolerance, least_mu)
