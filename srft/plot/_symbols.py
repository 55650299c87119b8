"""How each kind of symbol is drawn on the signal line, and the room that it takes.

Points are measured from the symbol's left end on the line, in schemdraw's units. A symbol's `connection` chooses how it
is drawn. Three kinds consist of several parts, their *members*: a bias "feed", a "damper" to ground, and a "device"
with its degeneration (`side`) and its feedback (`across`).
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from srft.circuit.elements._element import Stroke, Symbol
from srft.plot._pen import SERIES_LENGTH, SHUNT_LENGTH, Pen, Point, caption_width

_ROOM_ABOVE = 1.9  # the least that any symbol takes
_ROOM_BELOW = 3.1

_TAP_X = 0.4  # where a shunt part leaves the line
_SHUNT_CAPTION_X = 0.9
_MEMBER_LENGTH = 1.9
_SHORT_MEMBER_LENGTH = 1.7  # in a damper, and of a feed's capacitors to ground
_FEED_STEP = _MEMBER_LENGTH + 0.3  # the height of each series member of a feed
_FEED_MARGIN = 0.8  # on the left of a feed's upright wire, in addition to the captions there
_SUPPLY_LEAD = 0.8

_TRANSISTOR_X = 0.9  # of its input terminal
_COLLECTOR_X = 0.752  # from the input terminal of schemdraw's transistor to its output terminal
_COLLECTOR_Y = 0.697  # the common terminal lies as far down
_DEGENERATION_Y = -0.9
_OUTPUT_RISE = 1.1  # the line leaves a transistor so much higher than it came
_FEEDBACK_Y = 2.3
_FEEDBACK_INSET = 0.4  # from each end of the symbol

_TRIANGLE_OUTLINE = [(0, 0), (0.345, 0), (0.345, 0.21), (0.69, 0), (0.345, -0.21), (0.345, 0)]
_TRIANGLE = [*(Stroke("wire", *ends) for ends in pairwise(_TRIANGLE_OUTLINE)), Stroke("wire", (0.69, 0))]


class Room(NamedTuple):
    """The space that a symbol takes with its captions: along the line, above it and below it."""

    width: float
    above: float = _ROOM_ABOVE
    below: float = _ROOM_BELOW
    rise: float = 0.0  # by how much the line is higher where it leaves the symbol


def as_a_block(device: Symbol) -> Symbol:
    """Turn a device into the triangle of a gain block, for where nothing says that it is a transistor."""
    return device._replace(strokes=_TRIANGLE, connection="block")


def room_of(symbol: Symbol) -> Room:
    """Measure the space that a symbol needs."""
    if symbol.connection == "feed":
        return _room_of_feed(symbol)
    if symbol.connection == "device":
        return _room_of_transistor(symbol)
    if symbol.connection == "damper":
        return Room(max(SERIES_LENGTH, _widest_caption(symbol.side) + _SHUNT_CAPTION_X + 0.1), below=4.1)
    if _is_shunt(symbol):
        return Room(max(SERIES_LENGTH, caption_width(symbol.caption) + (_SHUNT_CAPTION_X + 0.1)))
    width = max(SERIES_LENGTH, caption_width(symbol.caption) + 0.3)
    return Room(width, above=max(_ROOM_ABOVE, 0.6 + 0.44 * len(symbol.caption)))


def draw_symbol(pen: Pen, symbol: Symbol, width: float, is_balanced: bool) -> None:
    """Draw a symbol with its captions, and the line through its whole `width`."""
    if symbol.connection == "feed":
        _draw_feed(pen, symbol, width)
    elif symbol.connection == "damper":
        _draw_damper(pen, symbol, width)
    elif symbol.connection == "device":
        _draw_transistor(pen, symbol, width)
    elif _is_shunt(symbol):
        _draw_shunt(pen, symbol, width, is_balanced)
    else:
        _draw_in_line(pen, symbol, width)


def _is_shunt(symbol: Symbol) -> bool:
    """Tell whether a symbol branches off the line, whether it ends at the ground or open."""
    return symbol.connection in ("shunt", "open")


def _room_of_feed(feed: Symbol) -> Room:
    series_members = [member for member in feed.side if not _is_shunt(member)]
    shunt_members = [member for member in feed.side if _is_shunt(member)]
    left = _widest_caption(series_members) + _FEED_MARGIN
    right = max(_widest_caption(shunt_members), _MEMBER_LENGTH)
    return Room(left + right + 0.3, above=len(series_members) * _FEED_STEP + 1.6)


def _room_of_transistor(device: Symbol) -> Room:
    width_for_captions = _widest_caption([device, *device.side]) + 2.7
    feedback_step = max(_MEMBER_LENGTH, _widest_caption(device.across) + 0.2)
    width_for_feedback = feedback_step * len(device.across) + 2 * _FEEDBACK_INSET
    return Room(
        width=max(width_for_captions, width_for_feedback),
        above=_FEEDBACK_Y + 1.7 if device.across else _ROOM_ABOVE,
        below=max(_MEMBER_LENGTH * len(device.side) + 1.7, _ROOM_BELOW),
        rise=_OUTPUT_RISE,
    )


def _draw_in_line(pen: Pen, symbol: Symbol, width: float) -> None:
    """Draw a series part or a two-port in the middle of its width, under its caption.

    Its strokes run from x = 0 to 1 along the line, and have the ground at y = -1.
    """
    caption_y = _above_a_part(0, symbol.caption)
    if symbol.connection == "block":
        caption_y += 0.15  # the triangle is taller than a part
    pen.caption(symbol.caption, (width / 2, caption_y), "center")

    lead = (width - SERIES_LENGTH) / 2
    if lead:
        pen.stroke("wire", (0, 0), (lead, 0))
        pen.stroke("wire", (width - lead, 0), (width, 0))
    for shape, *ends in symbol.strokes:
        if shape == "arrow":
            _draw_tuning_arrow(pen, (width / 2, 0), reach=0.7)
        else:
            start, end = [(lead + x * SERIES_LENGTH, y * SHUNT_LENGTH) for x, y in ends]
            pen.stroke(shape, start, end)


def _draw_shunt(pen: Pen, symbol: Symbol, width: float, is_balanced: bool) -> None:
    """Draw a part that hangs from the line, with its caption on the right. Its strokes run down from x = 0 to 1."""
    pen.stroke("wire", (0, 0), (width, 0))
    pen.stroke("dot", (_TAP_X, 0))
    pen.caption(symbol.caption, (_SHUNT_CAPTION_X, -SHUNT_LENGTH / 2), "left")

    if symbol.connection == "shunt":
        foot = (_TAP_X, -SHUNT_LENGTH)
        ground = foot
        if is_balanced:  # the parts of the two lines meet at the foot, so their ground stands aside
            ground = (_TAP_X + 0.9, -SHUNT_LENGTH)
            pen.stroke("dot", foot)
            pen.stroke("wire", foot, ground)
        pen.stroke("ground", ground)
    for shape, *ends in symbol.strokes:
        if shape == "arrow":
            _draw_tuning_arrow(pen, (_TAP_X, -SHUNT_LENGTH / 2), reach=0.45)
        else:
            start, end = [(_TAP_X, -x * SHUNT_LENGTH) for x, _ in ends]
            pen.stroke(shape, start, end)


def _draw_tuning_arrow(pen: Pen, middle: Point, reach: float) -> None:
    """Draw the slanted arrow of a variable part through its middle. The tip lies `reach` to the right of that."""
    x, y = middle
    pen.stroke("arrow", (x - 0.6, y - 0.55), (x + reach, y + 0.55))


def _draw_feed(pen: Pen, feed: Symbol, width: float) -> None:
    """Draw a bias feed upwards from the line to its supply, with its capacitors to ground on the right."""
    series_members = [member for member in feed.side if not _is_shunt(member)]
    x = _widest_caption(series_members) + _FEED_MARGIN
    pen.stroke("wire", (0, 0), (width, 0))
    pen.stroke("dot", (x, 0))

    y = 0.0
    for member in feed.side:
        if _is_shunt(member):
            ground_x = x + _SHORT_MEMBER_LENGTH
            _draw_member(pen, member, (x, y), (ground_x, y))
            pen.stroke("dot", (x, y))
            pen.stroke("wire", (ground_x, y), (ground_x, y - 0.3))
            pen.stroke("ground", (ground_x, y - 0.3))
            pen.caption(member.caption, (x + 0.55, y + 0.55 + 0.2 * len(member.caption)), "left")
        else:
            _draw_member(pen, member, (x, y), (x, y + _FEED_STEP))
            pen.caption(member.caption, (x - 0.62, y + _MEMBER_LENGTH / 2 + 0.15), "right")
            y += _FEED_STEP

    supply_y = y + _SUPPLY_LEAD
    pen.stroke("wire", (x, y), (x, supply_y))
    pen.stroke("pad", (x, supply_y))
    pen.caption(feed.caption, (x - 0.3, supply_y), "right")


def _draw_damper(pen: Pen, damper: Symbol, width: float) -> None:
    pen.stroke("wire", (0, 0), (width, 0))
    pen.stroke("dot", (_TAP_X, 0))
    _draw_to_ground(pen, damper.side, (_TAP_X, 0), _SHORT_MEMBER_LENGTH)


def _draw_transistor(pen: Pen, device: Symbol, width: float) -> None:
    """Draw a transistor with its degeneration and feedback. It has no arrow, since the data do not tell its kind."""
    pen.stroke("wire", (0, 0), (_TRANSISTOR_X, 0))
    pen.stroke("transistor", (_TRANSISTOR_X, 0))

    x = _TRANSISTOR_X + _COLLECTOR_X
    pen.stroke("wire", (x, _COLLECTOR_Y), (x, _OUTPUT_RISE))
    pen.stroke("wire", (x, _OUTPUT_RISE), (width, _OUTPUT_RISE))
    pen.caption(device.caption, (x + 0.6, 0), "left")

    pen.stroke("wire", (x, -_COLLECTOR_Y), (x, _DEGENERATION_Y))
    _draw_to_ground(pen, device.side, (x, _DEGENERATION_Y), _MEMBER_LENGTH)
    if device.across:
        _draw_feedback(pen, device.across, width)


def _draw_feedback(pen: Pen, members: Sequence[Symbol], width: float) -> None:
    """Draw parts in series on a bridge over a transistor, from its input to its output."""
    for x, y in ((_FEEDBACK_INSET, 0.0), (width - _FEEDBACK_INSET, _OUTPUT_RISE)):
        pen.stroke("wire", (x, y), (x, _FEEDBACK_Y))
        pen.stroke("dot", (x, y))
    step = (width - 2 * _FEEDBACK_INSET) / len(members)
    for k, member in enumerate(members):
        left = _FEEDBACK_INSET + k * step
        middle = _FEEDBACK_INSET + (k + 0.5) * step
        right = _FEEDBACK_INSET + (k + 1) * step
        _draw_member(pen, member, (left, _FEEDBACK_Y), (right, _FEEDBACK_Y))
        pen.caption(member.caption, (middle, _above_a_part(_FEEDBACK_Y, member.caption)), "center")


def _draw_to_ground(pen: Pen, members: Sequence[Symbol], top: Point, member_length: float) -> None:
    """Draw parts in series downwards from a point, and the ground under the last."""
    x, y = top
    for member in members:
        _draw_member(pen, member, (x, y), (x, y - member_length))
        pen.caption(member.caption, (x + _SHUNT_CAPTION_X - _TAP_X, y - member_length / 2), "left")
        y -= member_length
    pen.stroke("ground", (x, y))


def _draw_member(pen: Pen, member: Symbol, start: Point, end: Point) -> None:
    pen.stroke(member.strokes[0].shape, start, end)


def _above_a_part(part_y: float, caption: Sequence[str]) -> float:
    """Return the height on which to centre a caption, so that it clears a horizontal part at `part_y`."""
    return part_y + 0.53 + 0.22 * len(caption)


def _widest_caption(symbols: Sequence[Symbol]) -> float:
    return max((caption_width(symbol.caption) for symbol in symbols), default=0.0)
