"""What can be adjusted in a circuit, and the values through which each slider steps."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from srft.circuit._ladder import Ladder
from srft.circuit._microstrip import widest_strip
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._line import Line
from srft.circuit.elements._printed import Printed
from srft.circuit.elements._switched import TunableCapacitor
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._preferred import preferred_values
from srft.circuit.parts._series import series_prefix
from srft.request._changes import DIMENSION_UNITS, dimensions_of, is_tunable_capacitor, pieces_of
from srft.request._points import Points
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock

_PART_REACH = 5.0  # the factor by which a part's slider reaches to either side of its value
_LINE_REACH = 2.0  # the same for a dimension of a line
_LINE_STEPS = 281
_SAME_STEP = 1e-3  # a step that is relatively nearer to the present value gives way to it


class Slider(NamedTuple):
    """One value that can be adjusted. A position is an index into its `values`, which rise."""

    name: str  # like L1 or TL1.width, as the argument `changed` of `analyze` takes it
    unit: str
    values: tuple[float, ...]
    start: int  # the position of the design's own value
    part: Part | None  # None for a line's dimension
    whole: Element  # the element of the ladder that it belongs to

    @property
    def labels(self) -> list[str]:
        """The text for each position."""
        if self.unit == "m":
            return [f"{1e3 * value:.3f} mm" for value in self.values]
        return [engineering(value, self.unit) for value in self.values]

    def nearest(self, value: float) -> int:
        """Return the position whose value is nearest in ratio."""
        return int(abs(np.log(np.array(self.values) / value)).argmin())


def sliders_of(ladder: Ladder, rules: Rules, points: Points, capacitor: TunableCapacitor | None) -> list[Slider]:
    """Make a slider for each part, and two for each line.

    A part steps through the stock, which is the values that the rules allow to be bought. If the rules name no stock,
    it steps through the E96 series. `capacitor` is the tunable capacitor that the design uses, if any.
    """
    stock = Stock(rules, points, passive=False) if rules.is_discrete else None
    sliders = []
    for element_name, whole in zip(ladder.names, ladder, strict=True):
        for name, piece in pieces_of(element_name, whole):
            if isinstance(piece, Line):
                sliders += _line_sliders(name, piece, whole, rules, points)
            elif isinstance(piece, Part):
                if is_tunable_capacitor(whole):
                    steps = _capacitor_steps(capacitor) if capacitor else _e96_steps(piece, rules)
                elif stock and not isinstance(piece, Printed):
                    steps = _stock_steps(piece, rules, stock)
                else:
                    steps = _e96_steps(piece, rules)
                sliders.append(_slider(name, UNITS[piece.kind], piece.value, steps, piece, whole))
    return sliders


def with_step_at(slider: Slider, value: float) -> Slider:
    """Return a slider that also stops at that value."""
    values = sorted({*slider.values, value})
    return slider._replace(values=tuple(values), start=values.index(slider.values[slider.start]))


def changes_at(sliders: Sequence[Slider], positions: Mapping[str, int]) -> dict[str, float]:
    """Return the value of each slider that has moved. A position that was sent for another circuit is passed over."""
    changes = {}
    for slider in sliders:
        position = positions.get(slider.name, slider.start)
        if position != slider.start and 0 <= position < len(slider.values):
            changes[slider.name] = slider.values[position]
    return changes


def _capacitor_steps(capacitor: TunableCapacitor) -> list[float]:
    """List a tunable capacitor's own steps, or fine ones across its range if it is continuous."""
    return capacitor.values or preferred_values("E192", "C", *capacitor.capacitance)


def _span_around(part: Part) -> tuple[float, float]:
    return part.value / _PART_REACH, part.value * _PART_REACH


def _stock_steps(part: Part, rules: Rules, stock: Stock) -> list[float]:
    """List the values in stock around a part's. A vendor's part keeps to its own series."""
    sold = stock.between(part.kind, part.connection, _span_around(part))
    if not isinstance(part, VendorPart):
        return [other.value for other in sold]
    series = series_prefix(part, rules.parts.parts if rules.parts else ())
    return [other.value for other in sold if isinstance(other, VendorPart) and other.name.startswith(series)]


def _e96_steps(part: Part, rules: Rules) -> list[float]:
    """List the values of the E96 series around a part's, within the range that the rules allow."""
    low, high = _span_around(part)
    least, most = (low, high) if part.kind == "R" else rules.range_of(part.kind)
    if high <= least or most <= low:
        return []
    return preferred_values("E96", part.kind, max(low, least), min(high, most))


def _line_sliders(name: str, line: Line, whole: Element, rules: Rules, points: Points) -> list[Slider]:
    """Make a slider for each of a line's two dimensions, with steps that are rounded to four digits."""
    sliders = []
    for dimension, value in dimensions_of(line).items():
        steps = [float(f"{step:.4g}") for step in np.geomspace(value / _LINE_REACH, value * _LINE_REACH, _LINE_STEPS)]
        if dimension == "width" and line.substrate:
            widest = widest_strip(line.substrate, points.passing.frequency.max())
            steps = [width for width in steps if rules.narrowest <= width <= widest]
        sliders.append(_slider(f"{name}.{dimension}", DIMENSION_UNITS[dimension], value, steps, None, whole))
    return sliders


def _slider(name: str, unit: str, value: float, steps: list[float], part: Part | None, whole: Element) -> Slider:
    """Make a slider that has the present value among its steps, in place of any that is nearly the same."""
    values = sorted({value, *(step for step in steps if abs(step / value - 1) > _SAME_STEP)})
    return Slider(name, unit, tuple(values), values.index(value), part, whole)
