"""Schematics, with schemdraw."""

from collections.abc import Sequence

import schemdraw
from matplotlib.axes import Axes
from schemdraw import elements as symbols

from srft.circuit._elements import Element, Lumped, Transformer
from srft.circuit._ladder import designators

_SYMBOLS = {"L": symbols.Inductor2, "C": symbols.Capacitor, "R": symbols.Resistor}
_PITCH, _DROP, _ENDS, _HEIGHT = 2.6, 2.4, 4.6, 4.8  # in schemdraw's units
_INCHES_PER_UNIT = 0.45


def schematic_size(chain: Sequence[Element]) -> tuple[float, float]:
    """The figure's size in inches at which symbols and lettering are in proportion."""
    return (_PITCH * len(chain) + _ENDS) * _INCHES_PER_UNIT, _HEIGHT * _INCHES_PER_UNIT


def draw_schematic(axes: Axes, chain: Sequence[Element]) -> None:
    drawing = schemdraw.Drawing(canvas=axes, show=False)
    shrink = min(1.0, axes.figure.bbox.width / axes.figure.dpi / schematic_size(chain)[0])
    drawing.config(fontsize=10 * shrink, lw=1.3)
    x = 0.0
    for name, element in zip(designators(chain), chain, strict=True):
        _draw_element(drawing, element, f"{name}\n{element.label}", x)
        x += _PITCH
    for end, outer, word, side in ((0.0, -0.5, "source", "left"), (x, x + 0.5, "load", "right")):
        _wire(drawing, (end, 0), (outer, 0))
        drawing.add(symbols.Dot(open=True).at((outer, 0)).theta(0).label(word, loc=side))
    drawing.draw(show=False)
    axes.set(xlim=(-_ENDS / 2, x + _ENDS / 2), ylim=(1.6 - _HEIGHT, 1.6), aspect="equal")
    axes.axis("off")


def _draw_element(drawing: schemdraw.Drawing, element: Element, label: str, x: float) -> None:
    left, right = (x, 0.0), (x + _PITCH, 0.0)
    match element:
        case Lumped(connection="series"):
            drawing.add(_SYMBOLS[element.kind]().endpoints(left, right))
            _caption(drawing, label, (x + _PITCH / 2, 0.95), "center")
        case Lumped():
            tap = x + 0.4
            _wire(drawing, left, right)
            drawing.add(symbols.Dot().at((tap, 0)))
            drawing.add(_SYMBOLS[element.kind]().endpoints((tap, 0), (tap, -_DROP)))
            _caption(drawing, label, (tap + 0.45, -_DROP / 2))
            _ground(drawing, tap)
        case Transformer():
            for outer, coil, mirrored in ((left, x + 0.85, False), (right, x + 1.75, True)):
                _wire(drawing, outer, (coil, 0))
                winding = symbols.Inductor2().endpoints((coil, 0), (coil, -_DROP))
                drawing.add(winding.flip() if mirrored else winding)
                _ground(drawing, coil)
            _caption(drawing, label, (x + _PITCH / 2, 0.95), "center")


def _wire(drawing: schemdraw.Drawing, start: tuple[float, float], end: tuple[float, float]) -> None:
    drawing.add(symbols.Line().endpoints(start, end))


def _ground(drawing: schemdraw.Drawing, x: float) -> None:
    drawing.add(symbols.Ground(lead=False).at((x, -_DROP)).theta(0))


def _caption(drawing: schemdraw.Drawing, text: str, at: tuple[float, float], align: str = "left") -> None:
    drawing.add(symbols.Label().at(at).theta(0).label(text, loc="center", halign=align, ofst=(0, 0)))
