"""Schematics, with schemdraw."""

import math
from collections.abc import Sequence
from itertools import count, pairwise
from string import ascii_uppercase
from typing import Any, NamedTuple

import schemdraw
from matplotlib.axes import Axes
from schemdraw import elements as symbols

from srft.circuit._elements import Element, Part, Transformer, VendorPart
from srft.circuit._ladder import designators
from srft.circuit._lines import Line
from srft.circuit._resonator import Resonator
from srft.circuit._two_port import Measured

_SYMBOLS = {"L": symbols.Inductor2, "C": symbols.Capacitor, "R": symbols.Resistor}
_PITCH, _DROP, _ENDS, _HEIGHT = 2.9, 2.4, 4.6, 5.0  # in schemdraw's units
_INCHES_PER_UNIT = 0.45
_MOST_IN_A_ROW = 8
_Point = tuple[float, float]


Chain = Sequence[Element | Measured]


def schematic_size(chain: Chain) -> tuple[float, float]:
    """The figure's size in inches at which symbols and lettering are in proportion."""
    rows = _rows(chain)
    return (_PITCH * len(rows[0]) + _ENDS) * _INCHES_PER_UNIT, len(rows) * _HEIGHT * _INCHES_PER_UNIT


def draw_schematic(axes: Axes, chain: Chain) -> None:
    """A long chain is drawn in rows, joined by lettered terminals."""
    drawing, rows = schemdraw.Drawing(canvas=axes, show=False), _rows(chain)
    shrink = min(1.0, axes.figure.bbox.width / axes.figure.dpi / schematic_size(chain)[0])
    drawing.config(fontsize=10 * shrink, lw=1.3)
    names = iter(designators(link for link in chain if isinstance(link, Element)))
    devices = (f"Q{number}" for number in count(1))
    terminals = ["source", *ascii_uppercase[: len(rows) - 1], "load"]
    for number, row in enumerate(rows):
        pen = _Pen(drawing, 0.0, -number * _HEIGHT)
        pen.terminal(-0.5, terminals[number], "left")
        for link in row:
            if isinstance(link, Measured):
                _draw_device(pen, f"{next(devices)}\n{_short(link.name)}")
            else:
                _draw_element(pen, link, _caption(next(names), link))
            pen = pen._replace(x=pen.x + _PITCH)
        pen.terminal(0.5, terminals[number + 1], "right")
    drawing.draw(show=False)
    axes.set(
        xlim=(-_ENDS / 2, _PITCH * len(rows[0]) + _ENDS / 2), ylim=(1.9 - len(rows) * _HEIGHT, 1.9), aspect="equal"
    )
    axes.axis("off")


class _Pen(NamedTuple):
    """Draws relative to the left end of one link."""

    drawing: schemdraw.Drawing
    x: float
    y: float

    def span(self, symbol: Any, start: _Point, end: _Point) -> None:
        self.drawing.add(symbol.endpoints(self._at(start), self._at(end)))

    def wire(self, *corners: _Point) -> None:
        for start, end in pairwise(corners):
            self.span(symbols.Line(), start, end)

    def place(self, symbol: Any, at: _Point) -> None:
        self.drawing.add(symbol.at(self._at(at)).theta(0))

    def ground(self, x: float) -> None:
        self.place(symbols.Ground(lead=False), (x, -_DROP))

    def caption(self, text: str, at: _Point = (_PITCH / 2, 1.0), align: str = "center") -> None:
        self.place(symbols.Label().label(text, loc="center", halign=align, ofst=(0, 0)), at)

    def terminal(self, x: float, word: str, side: str) -> None:
        self.wire((0, 0), (x, 0))
        self.place(symbols.Dot(open=True).label(word, loc=side), (x, 0))

    def _at(self, point: _Point) -> _Point:
        return self.x + point[0], self.y + point[1]


def _draw_element(pen: _Pen, element: Element, label: str) -> None:
    left, right, tap = (0.0, 0.0), (_PITCH, 0.0), 0.4
    if element.connection == "shunt":
        pen.wire(left, right)
        pen.place(symbols.Dot(), (tap, 0))
        pen.caption(label, (tap + 0.45, -_DROP / 2), "left")
        if element.kind != "open stub":
            pen.ground(tap)
        left, right = (tap, 0), (tap, -_DROP)
    else:
        pen.caption(label, (_PITCH / 2, 0.75 + 0.22 * label.count("\n")))
    match element:
        case Line():
            pen.span(symbols.RBox(), left, right)
        case Resonator(connection="series"):
            for y, symbol in ((0.0, symbols.Inductor2()), (-1.0, symbols.Capacitor())):
                pen.span(symbol, (0.5, y), (_PITCH - 0.5, y))
            for outer, x in ((left, 0.5), (right, _PITCH - 0.5)):
                pen.wire(outer, (x, 0), (x, -1))
                pen.place(symbols.Dot(), (x, 0))
        case Resonator():
            pen.span(symbols.Inductor2(), left, (tap, -0.62 * _DROP))
            pen.span(symbols.Capacitor(), (tap, -0.62 * _DROP), right)
        case Part():
            pen.span(_SYMBOLS[element.kind](), left, right)
        case Transformer():
            for outer, x, winding in ((left, 1.0, symbols.Inductor2()), (right, 1.9, symbols.Inductor2().flip())):
                pen.wire(outer, (x, 0))
                pen.span(winding, (x, 0), (x, -_DROP))
                pen.ground(x)


def _draw_device(pen: _Pen, label: str) -> None:
    pen.wire((0, 0), (1, 0), (1, 0.5), (2, 0), (1, -0.5), (1, 0))
    pen.wire((2, 0), (_PITCH, 0))
    pen.caption(label, (_PITCH / 2, 1.1))


def _rows(chain: Chain) -> list[Chain]:
    width = math.ceil(len(chain) / math.ceil(len(chain) / _MOST_IN_A_ROW)) if chain else 1
    return [chain[first : first + width] for first in range(0, max(len(chain), 1), width)]


def _caption(name: str, element: Element) -> str:
    lines = [name, *element.label.split(", ")]
    if isinstance(element, Line) and element.width and element.length:
        lines[1:] = f"w {1e3 * element.width:.2f} mm", f"l {1e3 * element.length:.2f} mm"
    return "\n".join([*lines, _short(element.name)] if isinstance(element, VendorPart) else lines)


def _short(name: str) -> str:
    return (name if len(name) <= 14 else name[:12] + "…").replace("$", r"\$")
