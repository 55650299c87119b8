"""The tuner's optimizer: the best positions for some of a finished circuit's sliders, near where they stand.

A slider is one value that can be adjusted, and a position is an index into its rising list of values.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache, partial
from itertools import islice, product

import numpy as np

from srft._arrays import Floats
from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._build_limits import ValueLimit, value_limits
from srft.analysis._circuit import Circuit
from srft.circuit._drawable import margins
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._layout import Layout
from srft.circuit.elements._element import Element, Part, parts_in, with_parts
from srft.circuit.elements._junction import with_junctions, without_junctions
from srft.circuit.elements._vendor import VendorPart, extended
from srft.request._changes import Changer
from srft.request._request import Request
from srft.request._sliders import Slider, changes_at
from srft.request.options._stock import steps_in_combination
from srft.search._circuit_rating import rating_of
from srft.search.discrete._local_search import Near
from srft.search.discrete._selection import best_choices
from srft.search.objective._rating import Links
from srft.search.polish._differences import FINE, LOG_SCALE, descend_on_differences

Positions = Mapping[str, int]  # by the name of the slider

_DESCENT_POINTS = 40  # about how many frequencies the continuous descent looks at
_MOST_MOVING_IN_AN_ELEMENT = 5
_MOST_REPAIR_STEPS = 40
_SHARE_OF_SLACK_ON_STEPS = 0.4  # of each limit's slack, once the values are on the sliders' steps
_EXCESS_WEIGHT = 30.0  # so that a limit exceeded by 1 % weighs as one on the gain that is missed by 0.3 dB
_MM_PER_METRE = 1e3


class Adjustment:
    """A search over slider positions, for the objective that designed the circuit.

    It keeps within the limits that the request sets on values and on the size of the copper. A robust design is judged
    at the corners of its tolerance.
    """

    def __init__(
        self,
        circuit: Circuit,
        request: Request,
        changer: Changer,
        sliders: Sequence[Slider],
        layout_of: Callable[[Ladder], Layout | None],
    ) -> None:
        self._circuit = circuit
        self._request = request
        self._changer = changer
        self._sliders = sliders
        self._layout_of = layout_of
        self._rating = rating_of(circuit, request.rules)
        self._top_frequency = float(circuit.points.passing.frequency.max())
        limits = value_limits(changer.changed({}), request)
        self._allowed = {slider.name: _allowed_positions(slider, limits) for slider in sliders}

    def candidates(self, positions: Positions, locked: Collection[str]) -> list[dict[str, int]]:
        """Find good positions near these, the best first. The given positions are among them.

        Values move continuously first, and then to the best of the steps nearby. Sliders named in `locked` stay.
        """
        unlocked = [slider for slider in self._sliders if slider.name not in locked and len(slider.values) > 1]
        clipped = dict(positions)
        for slider in unlocked:
            allowed = self._allowed[slider.name]
            clipped[slider.name] = min(max(positions[slider.name], allowed[0]), allowed[-1])

        free = [slider for slider in unlocked if len(self._allowed[slider.name]) > 1]
        continuous = [slider for slider in free if not isinstance(slider.part, VendorPart)]
        descended = self._descended(clipped, continuous)
        starts = [self._repaired(clipped, free), self._repaired(descended, free)]
        stepped = [self._stepped(start, free) for start in starts]
        return sorted([dict(positions), *starts, *stepped], key=self._merit_at)

    def _merit_at(self, positions: Positions) -> float:
        return self._rating.merit(self._chain(self._ladder_at(positions)))

    def _ladder_at(self, positions: Positions) -> Ladder:
        return self._changer.changed(changes_at(self._sliders, positions))

    def _chain(self, ladder: Ladder) -> Links:
        """Return a ladder as it is rated: with the junctions of its strips, and with parts known at every point."""
        chain = []
        for element in with_junctions(ladder):
            parts = [self._known_everywhere(part) for part in parts_in(element)]
            chain.append(with_parts(element, parts))
        return tuple(chain)

    def _known_everywhere(self, part: Part) -> Part:
        """Extend the data of an amplifier's part to wherever its devices are known, since stability is judged there."""
        if not isinstance(self._circuit, AmplifierCircuit):
            return part
        reach = self._circuit.stages.reach
        return extended(part, reach.low, reach.high)

    def _excesses(self, ladder: Ladder, share_of_slack: float) -> Floats:
        """Measure by what share each limit on a value, and on the copper's size, is exceeded; negative if it is kept.

        A limit may use that share of its slack. The rest is left for rounding to the sliders' steps.
        """
        excesses = []
        for limit in value_limits(ladder, self._request):
            excesses += [excess - share_of_slack * limit.slack for excess in limit.excesses]
        max_size = self._request.rules.max_size
        layout = self._layout_of(ladder) if max_size else None
        if max_size and layout:
            excesses += [size / most - 1 for size, most in zip(layout.size, max_size, strict=False)]
        return np.array(excesses)

    def _total_excess(self, ladder: Ladder) -> float:
        return float(self._excesses(ladder, _SHARE_OF_SLACK_ON_STEPS).clip(min=0).sum())

    def _repaired(self, positions: Positions, free: Sequence[Slider]) -> dict[str, int]:
        """Take single steps for as long as they bring the circuit nearer to its limits, as rounding may leave them."""
        best = dict(positions)
        least_excess = self._total_excess(self._ladder_at(best))
        for _ in range(_MOST_REPAIR_STEPS):
            if least_excess == 0:
                break
            neighbours = self._one_step_from(best, free)
            excesses = [self._total_excess(self._ladder_at(neighbour)) for neighbour in neighbours]
            if min(excesses, default=math.inf) >= least_excess:
                break
            least_excess = min(excesses)
            best = neighbours[excesses.index(least_excess)]
        return best

    def _one_step_from(self, positions: Positions, free: Sequence[Slider]) -> list[dict[str, int]]:
        """List the allowed positions that differ from these by one step of one slider."""
        neighbours = []
        for slider in free:
            for step in (-1, 1):
                position = positions[slider.name] + step
                if position in self._allowed[slider.name]:
                    neighbours.append({**positions, slider.name: position})
        return neighbours

    def _descended(self, positions: Positions, free: Sequence[Slider]) -> dict[str, int]:
        """Let the free values move continuously to their best, and round each to its slider's nearest step.

        The variables x are the scaled logarithms of the values.
        """
        if not free:
            return dict(positions)
        held_values = changes_at(self._sliders, positions)
        rating = self._rating.on(self._rating.points.thinned(_DESCENT_POINTS))
        nominal_corner = np.zeros((1, 0))

        def variable_at(slider: Slider, position: int) -> float:
            return LOG_SCALE * math.log(slider.values[position])

        def values_at(x: Floats) -> dict[str, float]:
            return {slider.name: math.exp(variable / LOG_SCALE) for slider, variable in zip(free, x, strict=True)}

        def aims_and_limits(x: Floats) -> tuple[Floats, Floats]:
            ladder = self._changer.changed(held_values | values_at(x))
            rows = rating.rows_at(self._chain(ladder), nominal_corner)[0]
            aims, limits = np.split(rows, [rating.objective.aims])
            undrawable_mm = [-_MM_PER_METRE * margin.metres for margin in margins(ladder, self._top_frequency)]
            excesses = _EXCESS_WEIGHT * self._excesses(ladder, 0.0)
            return aims, np.concatenate([limits, undrawable_mm, excesses])

        start = np.array([variable_at(slider, positions[slider.name]) for slider in free])
        bounds = []
        for slider in free:
            allowed = self._allowed[slider.name]
            bounds.append((variable_at(slider, allowed[0]), variable_at(slider, allowed[-1])))
        _, x = descend_on_differences(aims_and_limits, start, bounds, FINE)
        values = values_at(x)
        rounded = {slider.name: slider.nearest(values[slider.name]) for slider in free}
        return {**positions, **rounded}

    def _stepped(self, positions: Positions, free: Collection[Slider]) -> dict[str, int]:
        """Choose the best of the steps near each free part's position, all together."""
        if not any(slider.part for slider in free):
            return dict(positions)
        ladder = self._ladder_at(positions)
        chain = self._chain(ladder)
        start_excess = self._total_excess(ladder)

        def keeps_the_limits(candidate: Links) -> bool:
            return self._total_excess(Ladder(without_junctions(candidate))) <= start_excess + 1e-9

        free_names = {slider.name for slider in free}
        part_sliders = [slider for slider in self._sliders if slider.part]  # in the order of the chain's parts
        remaining_sliders = iter(part_sliders)
        choices = []
        for element in chain:
            its_sliders = list(islice(remaining_sliders, len(parts_in(element))))
            choices.append(self._substitutes_on(its_sliders, free_names))

        best_parts = parts_of(best_choices(self._rating, chain, choices, keeps_the_limits).chain)
        pairs = zip(part_sliders, best_parts, strict=True)
        chosen = {slider.name: slider.nearest(part.value) for slider, part in pairs}
        return {**positions, **chosen}

    def _substitutes_on(self, sliders: Sequence[Slider], free_names: Collection[str]) -> Near:
        """Make the function that lists what may stand in for an element whose parts have these sliders."""
        moving = [slider.name for slider in sliders if slider.name in free_names][:_MOST_MOVING_IN_AN_ELEMENT]
        part_at = {slider.name: cache(partial(self._part_at, slider)) for slider in sliders}

        def substitutes(element: Element, steps: int) -> list[Element]:
            if not moving:
                return [element]
            if len(moving) > 1:
                steps = steps_in_combination(steps, len(moving))
            choices_by_part = []
            for slider, part in zip(sliders, parts_in(element), strict=True):
                choices = [part]
                if slider.name in moving:
                    nearby = self._positions_around(slider, slider.nearest(part.value), steps)
                    choices += [part_at[slider.name](position) for position in nearby]
                choices_by_part.append(choices)
            return [with_parts(element, parts) for parts in product(*choices_by_part)]

        return substitutes

    def _positions_around(self, slider: Slider, centre: int, steps: int) -> list[int]:
        """List the allowed positions up to so many steps to either side of one, the nearest first."""
        positions = []
        for distance in range(1, steps + 1):
            positions += [centre - distance, centre + distance]
        return [position for position in positions if position in self._allowed[slider.name]]

    def _part_at(self, slider: Slider, position: int) -> Part:
        assert slider.part
        part = self._changer.with_value(slider.part, slider.name, slider.values[position], slider.whole)
        assert isinstance(part, Part)
        return self._known_everywhere(part)


def _allowed_positions(slider: Slider, limits: Sequence[ValueLimit]) -> range:
    """Find the positions that the limits on a slider's own value leave; only its start, if they leave none."""
    its_limits = [limit for limit in limits if limit.name == slider.name and limit.option != "commensurate"]
    positions = []
    for position, value in enumerate(slider.values):
        if not any(limit._replace(value=value).is_broken for limit in its_limits):
            positions.append(position)
    if not positions:
        return range(slider.start, slider.start + 1)
    return range(positions[0], positions[-1] + 1)
