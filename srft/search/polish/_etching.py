"""The last stage on a substrate: widths and lengths, with loss, dispersion and every discontinuity.

Those models are not compiled, and a design needs only a few descents through them. So these are on differences.
They also hold the strips to shapes that can be drawn, which are limits like any other.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from srft._arrays import Floats, Integers
from srft.circuit._drawable import margins
from srft.circuit._ladder import designators
from srft.circuit._layout import drawn
from srft.circuit._microstrip import Artwork, dimensions, impedance_and_delay, widest_strip
from srft.circuit.elements._arm import ArmKind, Bounds, Shape
from srft.circuit.elements._composite import Composite, CompositeKind
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import is_between_networks, with_each_line
from srft.circuit.elements._line import Line, resized
from srft.circuit.elements._lumped import Lumped
from srft.request.options._rules import Rules
from srft.search.kernels._minimax import PENALTY
from srft.search.objective._rating import Links, RatedChain, Rating
from srft.search.polish._differences import FINE, LOG_SCALE, ROUGH, Effort, descend_on_differences

_EXCHANGES = 4
_MOST_CORNERS = 5
_SAFETY = 2e-6  # metres, for rounding to micrometres

Builder = Callable[[Floats], Element]


class Etching:
    """`artworks` are those of the networks in turn; None leaves the strips as they are."""

    def __init__(self, rating: Rating, rules: Rules, frequency: float, artworks: Sequence[Artwork] | None) -> None:
        self._rating, self._rules, self._frequency, self._artworks = rating, rules, frequency, artworks
        self._top = float(rating.points.frequency[rating.points.weight > 0].max())

    def with_artwork(self, chain: Links) -> Links:
        if self._artworks is None:
            return chain
        network, changed = 0, []
        for element in chain:
            own = self._artworks[min(network, len(self._artworks) - 1)]
            is_kept = is_between_networks(element)
            changed.append(element if is_kept else with_each_line(element, partial(replace, artwork=own)))
            network += element.kind in ("device", "port")
        return tuple(changed)

    def polished(self, chain: Links, shape: Shape, *, with_parts: bool = True, quickly: bool = False) -> RatedChain:
        """The kinds tell what is fixed. Without `with_parts`, only the strips change."""
        variables = _Variables(self.with_artwork(chain), shape, self._rules, self._frequency, self._top, with_parts)
        x, rating = variables.start, self._rating
        index, corners, found, estimate = rating.points.thinned(12), np.zeros((1, 0)), [], -math.inf
        for turn in range(_EXCHANGES + 1):
            rows, signs = rating.rows_at_corners(chain := variables.chain(x, finished=turn > 0 or not len(x)))
            highest, aims = rows.max(axis=0), rating.objective.aims
            breach = max(highest[aims:].max(initial=0.0), self._misfits(chain, variables).max(initial=0.0))
            found.append(RatedChain(highest[:aims].max() + PENALTY * breach, chain))
            if turn == _EXCHANGES or not len(x) or (turn and (quickly or found[-1].merit < estimate + 2e-3)):
                break
            index = np.union1d(index, rating.objective.peaks_over(highest, highest[:aims].max() - 0.01, -0.05, index))
            corners = _worst_corners(rows, signs, aims, corners)
            estimate, x = self._descend(variables, x, index, corners, ROUGH if quickly else FINE)
        return min(found[1:] or found, key=lambda rated: rated.merit)

    def _misfits(self, chain: Links, variables: "_Variables") -> Floats:
        """In millimetres."""
        free = [element for element, is_free in zip(chain, variables.is_free, strict=True) if is_free]
        metres = [_SAFETY - own.metres for own in margins(free, self._top, self._rules.min_gap or 0.0)]
        if self._rules.max_size and (layout := drawn([list(zip(designators(chain), chain, strict=True))])):
            metres += [own - most + 5 * _SAFETY for own, most in zip(layout.size, self._rules.max_size, strict=False)]
        return np.asarray(1e3 * np.array(metres))

    def _descend(
        self, variables: "_Variables", start: Floats, index: Integers, corners: Floats, effort: Effort
    ) -> tuple[float, Floats]:
        rating = self._rating.on(index)
        is_aim, counts = np.arange(len(rating.objective.point)) < rating.objective.aims, rating.objective.at_corners
        counts = np.vstack([np.ones_like(counts), *[counts] * (len(corners) - 1)])

        def aims_and_limits(x: Floats) -> tuple[Floats, Floats]:
            rows = rating.rows_at(chain := variables.chain(x), corners)
            return rows[counts & is_aim], np.append(
                rows[counts & ~is_aim], self._misfits(chain, variables) + 1e3 * _SAFETY
            )

        return descend_on_differences(aims_and_limits, start, variables.bounds, effort)


def _worst_corners(rows: Floats, signs: Floats, aims: int, known: Floats) -> Floats:
    """The nominal values come first."""
    excess = rows - rows[:, :aims].max() * (np.arange(rows.shape[1]) < aims)
    worst = signs[np.argsort(-excess.max(axis=1))[:2]]
    kept = known if known.shape[1] == signs.shape[1] else signs[:1]
    return (
        np.array(list(dict.fromkeys(map(tuple, np.vstack([kept, worst]))))[:_MOST_CORNERS]).reshape(-1, signs.shape[1])
        if signs.size
        else signs
    )


class _Variables:
    """The logarithms of what may change, times `LOG_SCALE`."""

    def __init__(
        self, chain: Links, shape: Shape, rules: Rules, frequency: float, top: float, with_parts: bool
    ) -> None:
        self._rules, self._frequency, self._top, self._with_parts = rules, frequency, top, with_parts
        self._starts, self.bounds = list[float](), list[Bounds]()
        self._common_delay: int | None = None
        self._builders, self.is_free = [], []
        for element, kind in zip(chain, shape, strict=True):
            self._builders.append(self._builder(element, kind, on_the_line=True))
            self.is_free.append(kind.exact is None)
        self.start = np.array(self._starts)

    def chain(self, x: Floats, *, finished: bool = False) -> Links:
        """Until it is `finished`, a strip's impedance and delay, which only describe it, are out of date."""
        chain = tuple(build(np.exp(x / LOG_SCALE)) for build in self._builders)
        if not finished:
            return chain

        def in_micrometres(line: Line) -> Line:
            digits = 15 if self._rules.is_commensurate else 6
            return resized(line, round(line.width or 0, digits), round(line.length or 0, digits), self._frequency)

        return tuple(
            with_each_line(own, in_micrometres) if is_free else own
            for own, is_free in zip(chain, self.is_free, strict=True)
        )

    def _new(self, value: float, low: float, high: float) -> int:
        low, high = (LOG_SCALE * math.log(end) for end in (low, max(low, high)))
        self._starts.append(min(max(LOG_SCALE * math.log(value), low), high))
        self.bounds.append((low, high))
        return len(self._starts) - 1

    def _builder(self, element: Element, kind: ArmKind, *, on_the_line: bool) -> Builder:
        if isinstance(element, Composite) and isinstance(kind, CompositeKind):
            members = [
                self._builder(*own, on_the_line=False) for own in zip(element.members, kind.members, strict=False)
            ]
            return lambda values: replace(element, members=tuple(build(values) for build in members))
        if isinstance(element, Line) and not kind.exact:
            return self._strip_builder(element, kind, on_the_line)
        low, high = kind.own_range or (self._rules.range_of(element.kind) if element.kind != "R" else (0, math.inf))
        if not (isinstance(element, Lumped) and self._with_parts and low < high) or kind.exact:
            return lambda _: element
        place = self._new(element.value, max(low, element.value / 10), min(high, element.value * 10))
        return lambda values: self._rules.losses.on_part(
            replace(element, value=min(max(float(values[place]), low), high))
        )

    def _strip_builder(self, line: Line, kind: ArmKind, on_the_line: bool) -> Builder:
        substrate, frequency = line.substrate, self._frequency
        assert substrate
        assert line.width
        assert line.length
        ohms = self._rules.line_range(frequency, kind.own_range)
        widest, narrowest = (dimensions(substrate, own, 0.0, frequency)[0] for own in ohms)
        narrowest, widest = (
            max(narrowest, self._rules.narrowest) + _SAFETY,
            min(widest, widest_strip(substrate, self._top)) - _SAFETY,
        )
        width = self._new(
            line.width,
            min(narrowest, max(widest, self._rules.narrowest)) if ohms[0] < ohms[1] else line.width,
            widest if ohms[0] < ohms[1] else line.width,
        )
        if kind.own_ranges.get("delay") or (on_the_line and self._rules.is_commensurate):
            is_shared = not kind.own_ranges.get("delay")
            low, high = kind.own_ranges.get("delay") or (0, 1 / frequency)
            delay = (
                self._common_delay
                if is_shared and self._common_delay is not None
                else self._new(line.delay, max(low, 1e-14), high)
            )
            self._common_delay = delay if is_shared else self._common_delay

            def with_delay(values: Floats) -> Line:
                length = values[delay] / impedance_and_delay(substrate, float(values[width]), 1.0, frequency)[1]
                return replace(line, width=float(values[width]), length=float(length))

            return with_delay
        least = substrate.height * (2 if line.artwork else 0.01)
        length = self._new(line.length, least, max(line.length / line.delay / frequency * 0.6, 2 * least))
        return lambda values: replace(line, width=float(values[width]), length=float(values[length]))
