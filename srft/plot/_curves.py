"""Drawing curves with matplotlib: over frequency, on the Smith chart, and over the number of parts."""

from collections.abc import Sequence
from typing import NamedTuple, TypedDict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Wedge

from srft._arrays import Complexes, Floats
from srft.plot._charts import Contour, Curve, FrequencyChart, PartCountChart, SmithChart

_BLUE = "#1f63b4"
_ORANGE = "#d9730d"
_GREEN = "#2a9d5c"
_RED = "#c0392b"
_GREY = "#777777"
_GRID_COLOUR = "#dddddd"
_SMITH_GRID_COLOUR = "#cccccc"
_CURVE_COLOURS = (_BLUE, _ORANGE, _GREEN, "#8e4fb0", "#b8860b", "#17a2b8", "#c2558f", "#5b6b2f")

_ARC_POINTS = 201
_SHADING_POINTS = 301  # along each axis
_SHORTEST_ARC_WITH_ARROW = 0.08  # the Smith chart's radius is 1
_INCHES_FOR_THREE_COLUMNS = 4.5  # of a legend


class _ContourStyle(NamedTuple):
    colour: str | tuple[str, float]  # with an opacity, or without
    width: float
    label_index: int = 0  # at which of the arc's points its label stands


_CONTOUR_STYLES = {
    "stability": _ContourStyle(_RED, 1.8),
    "stability, at other frequencies": _ContourStyle((_RED, 0.35), 0.7),
    "available gain": _ContourStyle(_GREEN, 1.0, label_index=100),
    "power gain": _ContourStyle(_GREEN, 1.0, label_index=100),
    "noise figure": _ContourStyle(_ORANGE, 1.0, label_index=40),
    "VSWR goal": _ContourStyle(_RED, 1.0, label_index=150),
    "least noise": _ContourStyle(_ORANGE, 3.0),
}


class _LineStyle(TypedDict):
    """Keywords for `Axes.plot`."""

    label: str
    color: str
    ls: str
    lw: float


def draw_over_frequency(axes: Axes, chart: FrequencyChart) -> None:
    """Draw curves and their limits over frequency, on top of the shaded bands and the tolerance's envelope."""
    unit, unit_hz = _frequency_unit(chart.frequency)
    frequency = chart.frequency / unit_hz
    if chart.envelope:
        label, lowest, highest = chart.envelope
        axes.fill_between(frequency, lowest, highest, color=(_GREY, 0.3), lw=0, label=label)
    for spans, colour in ((chart.bands, _BLUE), (chart.stop_bands, _RED)):
        for low, high in spans:
            axes.axvspan(low / unit_hz, high / unit_hz, facecolor=(colour, 0.1), edgecolor=(colour, 0.3), lw=0.6)
    for curve, style in zip(chart.curves, _line_styles(chart.curves), strict=True):
        axes.plot(frequency, curve.values, **style)
    for low, high, level in chart.limits:
        axes.plot([low / unit_hz, high / unit_hz], [level, level], color=_RED, lw=1.5)

    axes.margins(x=0)
    axes.set_xlim(frequency[0], frequency[-1])
    axes.set(xlabel=f"frequency ({unit})", ylabel=chart.quantity, ylim=chart.extent)
    axes.ticklabel_format(useOffset=False)
    _add_grid_and_legend(axes)


def draw_part_counts(axes: Axes, chart: PartCountChart) -> None:
    """Draw the worst gain over the number of parts, and write the gain beside each point of the lower curve."""
    gains_db = chart.gains_db
    corners_db = chart.corner_gains_db
    axes.plot(list(gains_db), list(gains_db.values()), "o-", color=_BLUE, label="best design")
    if corners_db:
        axes.plot(list(corners_db), list(corners_db.values()), "s-", color=_ORANGE, label="at its worst corner")
    if chart.knee is not None:
        axes.plot(chart.knee, corners_db[chart.knee], "o", ms=15, mfc="none", color=_GREY, label="knee")
    if chart.limit_db is not None:
        label = f"{chart.limit_name} for any network: {chart.limit_db:.2f} dB"
        axes.axhline(chart.limit_db, color=_RED, lw=1.5, label=label)
    for count, gain_db in (corners_db or gains_db).items():
        axes.annotate(f"{gain_db:.2f}", (count, gain_db), (7, -15), textcoords="offset points", size="small")

    axes.set(xlabel="parts, at most", ylabel="worst gain (dB)", xticks=list(gains_db))
    axes.margins(0.1)
    _add_grid_and_legend(axes)


def draw_smith(axes: Axes, chart: SmithChart) -> None:
    """Draw a Smith chart with its sectors, circles and curves, and a legend under it."""
    _draw_smith_grid(axes)
    for first_degrees, last_degrees, least_reflection in chart.sectors:
        wedge = Wedge((0, 0), 1, first_degrees, last_degrees, width=1 - least_reflection, color=(_ORANGE, 0.2), lw=0)
        axes.add_patch(wedge)
    _draw_contours(axes, chart.contours)
    if chart.outcome is not None:
        axes.plot(chart.outcome.real, chart.outcome.imag, color=(_GREY, 0.4), lw=3, label="the result, over the band")
    for curve, style in zip(chart.curves, _line_styles(chart.curves), strict=True):
        reflections = np.asarray(curve.values)
        dots = [len(reflections) - 1] if chart.is_a_path else _starts_of_pieces(reflections)
        axes.plot(reflections.real, reflections.imag, marker="o", markersize=4, markevery=dots, **style)
        if chart.is_a_path and not curve.is_reference:
            _draw_arrow(axes, reflections, style["color"])

    axes.set(xlim=(-1.03, 1.03), ylim=(-1.03, 1.03), aspect="equal")
    axes.set_title(chart.title, fontsize="medium")
    axes.axis("off")
    columns = 2 if chart.contours or chart.is_a_path else 3
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=columns, frameon=False, fontsize="small")


def _draw_smith_grid(axes: Axes) -> None:
    """Draw scikit-rf's circles of resistance and reactance, in a pale grey."""
    from skrf.plotting import smith

    smith(ax=axes, draw_labels=False)
    for patch in axes.patches:
        patch.set(edgecolor=_SMITH_GRID_COLOUR, linewidth=0.7)
    for line in axes.lines:
        line.set(color=_SMITH_GRID_COLOUR)


def _starts_of_pieces(reflections: Complexes) -> list[int]:
    """Find the indices at which a curve starts, or starts again after a NaN. They are the bands' lower edges."""
    previous = np.append(np.nan, reflections[:-1])
    return [int(index) for index in np.flatnonzero(np.isnan(previous))]


def _draw_arrow(axes: Axes, arc: Complexes, colour: str) -> None:
    """Draw an arrowhead halfway along an arc, unless the arc is too short for one."""
    distances = np.cumsum(abs(np.diff(arc)))
    length = distances[-1]
    if length > _SHORTEST_ARC_WITH_ARROW:
        middle = int(distances.searchsorted(length / 2))
        tail, head = arc[middle : middle + 2]
        style = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 16}
        axes.annotate("", (head.real, head.imag), (tail.real, tail.imag), arrowprops=style)


def _draw_contours(axes: Axes, contours: Sequence[Contour]) -> None:
    """Draw the part of each circle that lies on the chart. Each group of circles gets one entry in the legend."""
    groups_in_legend = set()
    for contour in contours:
        style = _CONTOUR_STYLES[contour.group]
        arc = _arc_on_chart(contour.centre, contour.radius)
        legend_label = "" if contour.group in groups_in_legend else contour.group
        axes.plot(arc.real, arc.imag, color=style.colour, lw=style.width, label=legend_label)
        groups_in_legend.add(contour.group)
        if contour.unstable_side:
            _shade_unstable_side(axes, contour)
        if contour.label:
            anchor = arc[style.label_index]
            axes.text(
                anchor.real,
                anchor.imag,
                contour.label,
                color=style.colour,
                size="x-small",
                ha="center",
                va="center",
                bbox={"facecolor": "white", "lw": 0, "pad": 0.5},
            )


def _arc_on_chart(centre: complex, radius: float) -> Complexes:
    """Return points on the arc of a circle that lies inside the unit circle.

    The arc is symmetric about the direction from the centre to the origin. By the law of cosines, its half angle has
    the cosine (|centre|² + radius² - 1) / (2 |centre| radius).
    """
    cosine = (abs(centre) ** 2 + radius**2 - 1) / (2 * abs(centre) * radius + 1e-30)
    half_angle = np.arccos(np.clip(cosine, -1, 1))
    angles = np.angle(-centre) + half_angle * np.linspace(-1, 1, _ARC_POINTS)
    return np.asarray(centre + radius * np.exp(1j * angles))


def _shade_unstable_side(axes: Axes, contour: Contour) -> None:
    """Shade the points that lie both on the chart and on the unstable side of a stability circle."""
    steps = np.linspace(-1, 1, _SHADING_POINTS)
    x, y = np.meshgrid(steps, steps)
    depth_in_circle = contour.radius - abs(x + 1j * y - contour.centre)
    depth_in_unstable_side = depth_in_circle if contour.unstable_side == "inside" else -depth_in_circle
    depth_in_chart = 1 - np.hypot(x, y)
    depth_in_both = np.minimum(depth_in_unstable_side, depth_in_chart)
    axes.contourf(x, y, depth_in_both, levels=[0, np.inf], colors=[_RED], alpha=0.08)


def _line_styles(curves: Sequence[Curve]) -> list[_LineStyle]:
    """Choose a style for each curve. All but the references take the next colour in turn."""
    styles = []
    colours_used = 0
    for curve in curves:
        label = curve.label.replace("$", r"\$")  # or matplotlib would read it as mathematics
        if curve.is_reference:
            style = _LineStyle(label=label, color=_GREY, ls="--", lw=1.2)
        else:
            style = _LineStyle(label=label, color=_CURVE_COLOURS[colours_used % len(_CURVE_COLOURS)], ls="-", lw=1.8)
            colours_used += 1
        if curve.is_bound:
            style["color"] = _RED
            style["ls"] = ":"
        styles.append(style)
    return styles


def _add_grid_and_legend(axes: Axes) -> None:
    axes.grid(color=_GRID_COLOUR, lw=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    columns = 3 if axes.bbox.width > _INCHES_FOR_THREE_COLUMNS * axes.figure.dpi else 2
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, frameon=False, fontsize="small")


def _frequency_unit(frequency: Floats) -> tuple[str, float]:
    """Choose the unit of a frequency axis, and return its name and its size in Hz. MHz serve up to 1.2 GHz."""
    thousands = int(np.searchsorted([1e3, 1e6, 1.2e9], frequency[-1]))
    return ("Hz", "kHz", "MHz", "GHz")[thousands], 1000.0**thousands
