"""Drawing a microstrip layout to scale, with its dimensions. The layout is in metres, and the axes in millimetres."""

from matplotlib import patches
from matplotlib.axes import Axes

from srft.circuit._layout import Port, Rectangle
from srft.circuit._microstrip import VIA_DIAMETER
from srft.plot._charts import Copper

_COPPER_COLOUR = "#d98b3f"
_PAD_COLOUR = "#9aa3ad"
_FEED_COLOUR = "#f0d9c0"
_INK = "#222222"
_WIDTH_INCHES = 11.0
_LEAST_HEIGHT_INCHES = 2.6
_MOST_HEIGHT_INCHES = 5.5


def copper_size(chart: Copper) -> tuple[float, float]:
    """Return the figure's width and height in inches, in the layout's proportions as far as they are handy."""
    view = _view_mm(chart)
    height = _WIDTH_INCHES * (view.top - view.bottom) / (view.right - view.left)
    return _WIDTH_INCHES, min(max(height, _LEAST_HEIGHT_INCHES), _MOST_HEIGHT_INCHES)


def draw_copper(axes: Axes, chart: Copper) -> None:
    """Draw the strips, pads and vias, with a piece of feed line at each port."""
    layout = chart.layout
    view = _view_mm(chart)
    feed_length_mm = 0.05 * (view.right - view.left)
    for index, port in enumerate(layout.ports):
        _draw_feed_line(axes, port, feed_length_mm, is_on_the_left=index % 2 == 0)
    _draw_rectangles(axes, chart)
    for x, y in layout.vias:
        axes.add_patch(patches.Circle((1e3 * x, 1e3 * y), 1e3 * VIA_DIAMETER / 2, color=_INK, lw=0))

    axes.set(
        xlim=(view.left, view.right),
        ylim=(view.bottom, view.top),
        xlabel="mm; strips are width × length",
        aspect="equal",
        adjustable="box",
    )
    axes.spines[["top", "right"]].set_visible(False)
    length, width = layout.size
    axes.set_title(f"{1e3 * length:.2f} × {1e3 * width:.2f} mm", fontsize="medium")


def _draw_feed_line(axes: Axes, port: Port, length_mm: float, is_on_the_left: bool) -> None:
    """Draw a pale piece of the line that leads to a port, and write its width beside it."""
    x, y, width = 1e3 * port.x, 1e3 * port.y, 1e3 * port.width
    if is_on_the_left:
        left = x - length_mm
        label_x = x - 1.1 * length_mm
        alignment = "right"
    else:
        left = x
        label_x = x + 1.1 * length_mm
        alignment = "left"
    axes.add_patch(patches.Rectangle((left, y - width / 2), length_mm, width, color=_FEED_COLOUR, lw=0))
    axes.text(label_x, y, f"{width:.2f}", ha=alignment, va="center", size="small")


def _draw_rectangles(axes: Axes, chart: Copper) -> None:
    """Draw every rectangle of copper, and label the first one of each strip or part."""
    labelled: set[str] = set()
    for rectangle in chart.layout.rectangles:
        area = _in_mm(rectangle)
        colour = _PAD_COLOUR if rectangle.is_pad else _COPPER_COLOUR
        size = (area.right - area.left, area.top - area.bottom)
        axes.add_patch(patches.Rectangle((area.left, area.bottom), *size, fc=colour, ec="white", lw=0.3))
        if not rectangle.name or rectangle.name in labelled:
            continue

        text = rectangle.name
        is_strip = rectangle.name in chart.sizes
        if is_strip:
            width, length = chart.sizes[rectangle.name]
            text += f"\n{1e3 * width:.2f} × {1e3 * length:.2f}"
        is_on_the_main_line = any(rectangle.bottom < port.y < rectangle.top for port in chart.layout.ports)
        if is_on_the_main_line:
            side = "above" if len(labelled) % 2 == 0 else "below"  # in turn, so that neighbours do not collide
        else:
            side = "right" if is_strip else "left"
        _write_beside(axes, text, area, side)
        labelled.add(rectangle.name)


def _write_beside(axes: Axes, text: str, area: Rectangle, side: str) -> None:
    """Write a label "above", "below", to the "right" or to the "left" of an area in millimetres."""
    middle_x = (area.left + area.right) / 2
    middle_y = (area.bottom + area.top) / 2
    placements = {
        "above": ((middle_x, area.top), (0, 3), "center", "bottom"),
        "below": ((middle_x, area.bottom), (0, -3), "center", "top"),
        "right": ((area.right, middle_y), (4, 0), "left", "center"),
        "left": ((area.left, middle_y), (-3, 0), "right", "center"),
    }
    anchor, offset, horizontal, vertical = placements[side]
    axes.annotate(
        text, anchor, offset, textcoords="offset points", ha=horizontal, va=vertical, size="small", color=_INK
    )


def _view_mm(chart: Copper) -> Rectangle:
    """Return the area that the axes show: the copper with a margin, and the full width of the feed lines."""
    bounds = _in_mm(chart.layout.bounds)
    margin = 0.12 * max(bounds.right - bounds.left, bounds.top - bounds.bottom)
    half_port_width = 1e3 * max(port.width for port in chart.layout.ports) / 2
    return Rectangle(
        left=bounds.left - 1.3 * margin,
        bottom=min(bounds.bottom - margin / 2, -half_port_width),
        right=bounds.right + 1.3 * margin,
        top=max(bounds.top + margin / 2, half_port_width),
    )


def _in_mm(rectangle: Rectangle) -> Rectangle:
    return Rectangle(1e3 * rectangle.left, 1e3 * rectangle.bottom, 1e3 * rectangle.right, 1e3 * rectangle.top)
