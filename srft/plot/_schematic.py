"""Arranging a schematic's symbols in rows, and drawing them with schemdraw. Lengths are in schemdraw's units."""

import math
from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple

import schemdraw
from matplotlib.axes import Axes

from srft.circuit.elements._element import Symbol
from srft.plot._charts import Schematic, SchematicRow
from srft.plot._pen import FONT_POINTS, INCHES_PER_UNIT, SERIES_LENGTH, SHUNT_LENGTH, Pen
from srft.plot._symbols import Room, as_a_block, draw_symbol, room_of

_TERMINALS_WIDTH = 5.4  # for the terminals and their labels, at both ends of a row together
_TERMINAL_LEAD = 0.5
_LONGEST_ROW = 8 * SERIES_LENGTH


class _Row(NamedTuple):
    """One row of the drawing. `above` and `below` are the room that it needs, from the left end of its line."""

    indices: range  # of its symbols
    above: float
    below: float
    left_label: str
    right_label: str


class _Arrangement(NamedTuple):
    """The symbols as they are drawn, the room that each takes, and the rows that they stand in."""

    symbols: list[Symbol]
    rooms: list[Room]
    rows: list[_Row]

    @property
    def size_inches(self) -> tuple[float, float]:
        row_widths = [sum(self.rooms[k].width for k in row.indices) for row in self.rows]
        width = max(row_widths) + _TERMINALS_WIDTH
        height = sum(row.above + row.below for row in self.rows)
        return width * INCHES_PER_UNIT, height * INCHES_PER_UNIT


def schematic_size(schematic: Schematic) -> tuple[float, float]:
    """Return the figure's width and height in inches at which symbols and lettering are in proportion."""
    return _arrange(schematic).size_inches


def draw_schematic(axes: Axes, schematic: Schematic) -> None:
    """Draw a schematic. A long single line is wrapped into rows, which lettered terminals join."""
    drawing = schemdraw.Drawing(canvas=axes, show=False)
    arrangement = _arrange(schematic)
    width_inches, _ = arrangement.size_inches
    figure_inches = axes.figure.bbox.width / axes.figure.dpi
    drawing.config(fontsize=FONT_POINTS * min(1.0, figure_inches / width_inches), lw=1.3)

    y = 0.0
    for row in arrangement.rows:
        y -= row.above
        _draw_row(Pen(drawing, 0.0, y), row, arrangement, schematic)
        y -= row.below
    drawing.draw(show=False)

    margin = _TERMINALS_WIDTH / 2
    axes.set(xlim=(-margin, width_inches / INCHES_PER_UNIT - margin), ylim=(y, 0), aspect="equal")
    axes.axis("off")


def _draw_row(pen: Pen, row: _Row, arrangement: _Arrangement, schematic: Schematic) -> None:
    """Draw one row from left to right. The two lines are joined wherever it goes from one line to two, or back."""
    source_is_balanced, load_is_balanced = schematic.balanced_ends
    if row.left_label:
        pen.terminals(-_TERMINAL_LEAD, row.left_label, source_is_balanced)
    was_balanced = source_is_balanced
    for k in row.indices:
        room = arrangement.rooms[k]
        is_balanced = k in schematic.lower_symbols
        if is_balanced != was_balanced:
            pen.join_lines()
        draw_symbol(pen, arrangement.symbols[k], room.width, is_balanced)
        if is_balanced:
            draw_symbol(pen.mirrored(), schematic.lower_symbols[k], room.width, is_balanced)
        pen = pen.moved(room.width, room.rise)
        was_balanced = is_balanced
    if load_is_balanced != was_balanced:
        pen.join_lines()
    pen.terminals(_TERMINAL_LEAD, row.right_label, load_is_balanced)


def _arrange(schematic: Schematic) -> _Arrangement:
    symbols = _with_devices_as_known(schematic.symbols)
    rooms = []
    for k, symbol in enumerate(symbols):
        lower_symbol = schematic.lower_symbols.get(k, symbol)
        rooms.append(max(room_of(symbol), room_of(lower_symbol)))  # the wider of the two

    has_two_lines = any(schematic.balanced_ends)
    rows = []
    first = 0
    for symbol_count, left_label, right_label in schematic.rows or _wrapped_rows(rooms, has_two_lines):
        end = first + symbol_count
        above, below = _row_heights(rooms[first:end], has_two_lines)
        rows.append(_Row(range(first, end), above, below, left_label, right_label))
        first = end
    return _Arrangement(symbols, rooms, rows)


def _with_devices_as_known(symbols: Sequence[Symbol]) -> list[Symbol]:
    """Turn the devices into plain gain blocks, unless a bias feed, degeneration or feedback shows them transistors."""
    has_bias_feed = any(symbol.connection == "feed" for symbol in symbols)
    has_parts_at_a_device = any(symbol.side or symbol.across for symbol in symbols if symbol.connection == "device")
    if has_bias_feed or has_parts_at_a_device:
        return list(symbols)
    return [as_a_block(symbol) if symbol.connection == "device" else symbol for symbol in symbols]


def _wrapped_rows(rooms: Sequence[Room], has_two_lines: bool) -> list[SchematicRow]:
    """Share the symbols of one network evenly among as few rows as hold them. A balanced one stays in one row."""
    row_count = 1
    if not has_two_lines:
        longest = _LONGEST_ROW
        has_transistor = any(room.rise for room in rooms)
        if has_transistor:
            longest *= 1.5  # a stage is best seen whole
        length = sum(room.width for room in rooms)
        row_count = max(math.ceil(length / longest - 1e-9), 1)
    per_row = max(math.ceil(len(rooms) / row_count), 1)

    counts = [len(rooms[first : first + per_row]) for first in range(0, len(rooms), per_row)]
    if not counts:
        counts = [0]  # a bare wire still needs a row
    labels = ["source", *ascii_uppercase[: len(counts) - 1], "load"]
    return [SchematicRow(count, left, right) for count, left, right in zip(counts, labels, labels[1:], strict=False)]


def _row_heights(rooms: Sequence[Room], has_two_lines: bool) -> tuple[float, float]:
    """Find the room that a row needs above and below the left end of its line, which each transistor raises."""
    wire = Room(width=0.0)
    level = 0.0
    tops = []
    depths = []
    for room in rooms or [wire]:
        tops.append(level + room.above)
        depths.append(room.below - level)
        level += room.rise
    above = max(*tops, level + wire.above)
    if has_two_lines:
        return above, 2 * SHUNT_LENGTH + above
    return above, max(depths)
