"""What may change in a chain of elements on a substrate, as a vector of variables with bounds."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from srft._arrays import Floats
from srft.circuit._microstrip import dimensions, impedance_and_delay, widest_strip
from srft.circuit.elements._arm import ArmKind, Bounds, Shape
from srft.circuit.elements._composite import Composite, CompositeKind
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import with_each_line
from srft.circuit.elements._line import Line, resized
from srft.circuit.elements._lumped import Lumped
from srft.request.options._rules import Rules
from srft.search.objective._rating import Links
from srft.search.polish._differences import LOG_SCALE

ROUNDING_ALLOWANCE = 2e-6  # metres that are kept from a limit, since dimensions are rounded to micrometres
_LARGEST_PART_CHANGE = 10  # a factor on its value
_SHORTEST_DELAY = 1e-14  # seconds
_LONGEST_STRIP = 0.6  # wavelengths

_Builder = Callable[[Floats], Element]  # makes one element from the values of all the variables, in SI units


class StripVariables:
    """The strips' widths and lengths and the parts' values. A variable x is `LOG_SCALE` times the logarithm of one.

    `shape` has the kind of each element, which may fix it or give it a range of its own. Strips are described at
    `frequency`, and must be free of higher modes up to `top_frequency`. Without `with_parts`, the parts are fixed.
    """

    def __init__(
        self, chain: Links, shape: Shape, rules: Rules, frequency: float, top_frequency: float, with_parts: bool
    ) -> None:
        self._rules = rules
        self._frequency = frequency
        self._top_frequency = top_frequency
        self._with_parts = with_parts
        self._starts: list[float] = []
        self._common_delay_index: int | None = None
        self.bounds: list[Bounds] = []  # of each variable
        self._builders = [  # making them adds the variables
            self._builder(element, kind, is_on_the_line=True) for element, kind in zip(chain, shape, strict=True)
        ]
        self.start = np.array(self._starts)  # the x of the chain that was given, within the bounds
        self.is_free = [kind.exact is None for kind in shape]  # of each element

    def chain(self, x: Floats, *, finished: bool = False) -> Links:
        """Build the chain that x stands for.

        In a `finished` chain the dimensions are rounded. In any other, a strip's impedance and delay, which only
        describe it, are out of date.
        """
        values = np.exp(x / LOG_SCALE)
        elements = []
        for build, is_free in zip(self._builders, self.is_free, strict=True):
            element = build(values)
            if finished and is_free:
                element = with_each_line(element, self._finished_strip)
            elements.append(element)
        return tuple(elements)

    def _finished_strip(self, line: Line) -> Line:
        """Round a strip to micrometres, unless it must keep the same delay as the others, and describe it anew."""
        digits = 15 if self._rules.is_commensurate else 6
        return resized(line, round(line.width or 0, digits), round(line.length or 0, digits), self._frequency)

    def _add_variable(self, value: float, low: float, high: float) -> int:
        """Add a variable that starts at this value and stays in this range. Return its index."""
        lower = LOG_SCALE * math.log(low)
        upper = LOG_SCALE * math.log(max(low, high))
        self._starts.append(min(max(LOG_SCALE * math.log(value), lower), upper))
        self.bounds.append((lower, upper))
        return len(self._starts) - 1

    def _builder(self, element: Element, kind: ArmKind, *, is_on_the_line: bool) -> _Builder:
        """Add an element's variables, and return its builder. The members of a composite are not on the line."""
        if isinstance(element, Composite) and isinstance(kind, CompositeKind):
            builders = [
                self._builder(member, member_kind, is_on_the_line=False)
                for member, member_kind in zip(element.members, kind.members, strict=False)
            ]
            return lambda values: replace(element, members=tuple(build(values) for build in builders))
        if isinstance(element, Line) and not kind.exact:
            return self._strip_builder(element, kind, is_on_the_line)
        if isinstance(element, Lumped) and self._with_parts and not kind.exact:
            return self._part_builder(element, kind)
        return lambda _: element

    def _part_builder(self, part: Lumped, kind: ArmKind) -> _Builder:
        if kind.own_range:
            low, high = kind.own_range
        elif part.kind == "R":
            low, high = 0, math.inf
        else:
            low, high = self._rules.range_of(part.kind)
        if low >= high:
            return lambda _: part
        index = self._add_variable(
            part.value, max(low, part.value / _LARGEST_PART_CHANGE), min(high, part.value * _LARGEST_PART_CHANGE)
        )

        def build(values: Floats) -> Element:
            value = min(max(float(values[index]), low), high)  # not outside the range by rounding
            return self._rules.losses.on_part(replace(part, value=value))

        return build

    def _strip_builder(self, line: Line, kind: ArmKind, is_on_the_line: bool) -> _Builder:
        """Add a strip's width, and its length; or its delay in place of that, where the delay is what is restricted."""
        substrate = line.substrate
        assert substrate
        assert line.width
        assert line.length
        width_index = self._add_variable(line.width, *self._width_range(line, kind))
        delay_index = self._delay_variable(line, kind, is_on_the_line)

        if delay_index is not None:

            def build_from_delay(values: Floats) -> Line:
                width = float(values[width_index])
                _, delay_per_metre = impedance_and_delay(substrate, width, 1.0, self._frequency)
                return replace(line, width=width, length=float(values[delay_index] / delay_per_metre))

            return build_from_delay

        shortest = substrate.height * (2 if line.artwork else 0.01)
        wavelength = line.length / line.delay / self._frequency
        length_index = self._add_variable(line.length, shortest, max(wavelength * _LONGEST_STRIP, 2 * shortest))
        return lambda values: replace(line, width=float(values[width_index]), length=float(values[length_index]))

    def _width_range(self, line: Line, kind: ArmKind) -> Bounds:
        """Return the widths that give an allowed impedance, can be etched, and carry no higher mode."""
        substrate, rules = line.substrate, self._rules
        assert substrate
        assert line.width
        least_ohms, most_ohms = rules.line_range(self._frequency, kind.own_range)
        if least_ohms >= most_ohms:
            return line.width, line.width
        widest, _ = dimensions(substrate, least_ohms, 0.0, self._frequency)
        narrowest, _ = dimensions(substrate, most_ohms, 0.0, self._frequency)
        widest = min(widest, widest_strip(substrate, self._top_frequency)) - ROUNDING_ALLOWANCE
        narrowest = max(narrowest, rules.narrowest) + ROUNDING_ALLOWANCE
        # Where those two cross, the impedance gives way, but the narrowest strip that can be etched does not.
        return min(narrowest, max(widest, rules.narrowest)), widest

    def _delay_variable(self, line: Line, kind: ArmKind, is_on_the_line: bool) -> int | None:
        """Return the index of a strip's delay if it has a range of its own or is shared by commensurate lines."""
        delay_range = kind.own_ranges.get("delay")
        if delay_range:
            shortest, longest = delay_range
            return self._add_variable(line.delay, max(shortest, _SHORTEST_DELAY), longest)
        if is_on_the_line and self._rules.is_commensurate:
            if self._common_delay_index is None:
                self._common_delay_index = self._add_variable(line.delay, _SHORTEST_DELAY, 1 / self._frequency)
            return self._common_delay_index
        return None
