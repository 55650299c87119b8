"""Strokes and lettering for schematics, drawn with schemdraw. Lengths are in schemdraw's units."""

from collections.abc import Sequence
from typing import NamedTuple

import schemdraw
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from schemdraw import elements as symbols

SERIES_LENGTH = 2.9  # of a part in the signal line
SHUNT_LENGTH = 2.4  # from the signal line down to the ground
INCHES_PER_UNIT = 0.45
FONT_POINTS = 10
_POINTS_PER_INCH = 72
_MOST_CHARACTERS = 26  # in a line of a caption

_SHAPES_BETWEEN_POINTS = {
    "L": symbols.Inductor2,
    "flipped L": lambda: symbols.Inductor2().flip(),
    "C": symbols.Capacitor,
    "R": symbols.Resistor,
    "line": symbols.RBox,
    "wire": symbols.Line,
    "arrow": symbols.Arrow,
}
_SHAPES_AT_A_POINT = {
    "dot": symbols.Dot,
    "pad": lambda: symbols.Dot(open=True),
    "transistor": lambda: symbols.Bjt(circle=True),
    "ground": lambda: symbols.Ground(lead=False),
}

Point = tuple[float, float]


class Pen(NamedTuple):
    """A place in a drawing, from which points are measured. It is the left end of a symbol, on the signal line."""

    drawing: schemdraw.Drawing
    x: float
    y: float
    up: int = 1  # -1 on the lower line of a balanced circuit, which is drawn upside down

    def stroke(self, shape: str, start: Point, end: Point = (0, 0)) -> None:
        """Draw a shape from `start` to `end`. One that has no length, like a dot or a ground, stands at `start`."""
        if shape in _SHAPES_BETWEEN_POINTS:
            element = _SHAPES_BETWEEN_POINTS[shape]()
            self.drawing.add(element.endpoints(self._in_drawing(start), self._in_drawing(end)))
        else:
            self._place(_SHAPES_AT_A_POINT[shape](), start)

    def caption(self, lines: Sequence[str], at: Point, align: str) -> None:
        """Write lines of text, centred in height on a point. `align` is "left", "center" or "right"."""
        text = "\n".join(_shortened(line) for line in lines)
        text = text.replace("$", r"\$")  # or matplotlib would read it as mathematics
        self._place(symbols.Label().label(text, loc="center", halign=align, ofst=(0, 0)), at)

    def terminals(self, x: float, label: str, is_balanced: bool) -> None:
        """Draw a wire out to a labelled terminal at `x`. A balanced port gets one on each of its two lines."""
        if is_balanced:
            self.terminals(x, f"{label} +", is_balanced=False)
            self.mirrored().terminals(x, f"{label} −", is_balanced=False)
            return
        self.stroke("wire", (0, 0), (x, 0))
        self._place(symbols.Dot(open=True).label(label, loc="left" if x < 0 else "right"), (x, 0))

    def join_lines(self) -> None:
        """Connect the upper line to the lower one, as at the single-ended side of a balun."""
        self.stroke("wire", (0, 0), (0, -2 * SHUNT_LENGTH))
        self.stroke("dot", (0, 0))

    def moved(self, x: float, y: float) -> "Pen":
        return self._replace(x=self.x + x, y=self.y + self.up * y)

    def mirrored(self) -> "Pen":
        """Return the pen for the lower line of a balanced circuit. The ground lies halfway between the two lines."""
        return self._replace(y=self.y - 2 * SHUNT_LENGTH, up=-1)

    def _place(self, element: symbols.Element, at: Point) -> None:
        self.drawing.add(element.at(self._in_drawing(at)).theta(0))

    def _in_drawing(self, point: Point) -> Point:
        x, y = point
        return self.x + x, self.y + self.up * y


def caption_width(lines: Sequence[str]) -> float:
    """Measure the widest line of a caption.

    It adds 15 %, since the figure's layout may shrink the drawing a little and not the lettering.
    """
    font = FontProperties(size=FONT_POINTS)
    sizes = [text_to_path.get_text_width_height_descent(_shortened(line), font, ismath=False) for line in lines]
    width_points = max(width for width, _height, _descent in sizes)
    return float(1.15 * width_points / _POINTS_PER_INCH / INCHES_PER_UNIT)


def _shortened(line: str) -> str:
    if len(line) <= _MOST_CHARACTERS:
        return line
    return line[: _MOST_CHARACTERS - 1] + "…"
