"""Curves over frequency, on the Smith chart, and over the number of parts."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from srft._arrays import Floats

_COLOURS = ("#1f63b4", "#d9730d", "#2a9d5c", "#8e4fb0", "#b8860b", "#17a2b8")
_GREY, _RED, _GRID = "#777777", "#c0392b", "#dddddd"


class Curve(NamedTuple):
    label: str
    values: NDArray[Any]
    is_reference: bool = False


class Shading(NamedTuple):
    bands: Sequence[tuple[float, float]]
    stop_bands: Sequence[tuple[float, float]] = ()


def draw_over_frequency(
    axes: Axes,
    frequency: Floats,
    curves: Sequence[Curve],
    shading: Shading,
    quantity: str,
    limits: tuple[float, float] | None = None,
) -> None:
    unit, per_unit = _frequency_unit(frequency)
    for spans, colour in ((shading.bands, _COLOURS[0]), (shading.stop_bands, _RED)):
        for low, high in spans:
            axes.axvspan(low / per_unit, high / per_unit, facecolor=(colour, 0.1), edgecolor=(colour, 0.3), lw=0.6)
    for curve, style in zip(curves, _styles(curves), strict=True):
        axes.plot(frequency / per_unit, curve.values, **style)
    axes.set(xlabel=f"frequency ({unit})", ylabel=quantity)
    axes.margins(x=0)
    axes.ticklabel_format(useOffset=False)
    if limits is not None:
        axes.set_ylim(*limits)
    _finish(axes)


def draw_envelope(axes: Axes, frequency: Floats, lowest: Floats, highest: Floats, label: str) -> None:
    axes.fill_between(frequency / _frequency_unit(frequency)[1], lowest, highest, color=(_GREY, 0.3), lw=0, label=label)


def draw_limit(axes: Axes, frequency: Floats, low: float, high: float, level: float) -> None:
    """Mark what was asked between two frequencies, on axes that `draw_over_frequency` has drawn."""
    axes.plot(np.array([low, high]) / _frequency_unit(frequency)[1], [level, level], color=_RED, lw=1.5)


def draw_smith(axes: Axes, curves: Sequence[Curve]) -> None:
    from skrf.plotting import smith

    smith(ax=axes, draw_labels=False)
    for patch in axes.patches:
        patch.set(edgecolor="#cccccc", linewidth=0.7)
    for line in axes.lines:
        line.set(color="#cccccc")
    for curve, style in zip(curves, _styles(curves), strict=True):
        starts = np.flatnonzero(np.isnan(np.append(np.nan, curve.values[:-1]))).tolist()
        axes.plot(curve.values.real, curve.values.imag, marker="o", markersize=4, markevery=starts, **style)
    axes.set(xlim=(-1.03, 1.03), ylim=(-1.03, 1.03), aspect="equal")
    axes.set_title("in band; a dot is a lower edge", fontsize="medium")
    axes.axis("off")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False, fontsize="small")


def draw_part_counts(axes: Axes, gains_db: Mapping[int, float], limit_db: float | None) -> None:
    axes.plot(list(gains_db), list(gains_db.values()), "o-", color=_COLOURS[0], label="best design")
    if limit_db is not None:
        axes.axhline(limit_db, color=_RED, lw=1.5, label=f"limit for any network: {limit_db:.2f} dB")
    for count, gain in gains_db.items():
        axes.annotate(f"{gain:.2f}", (count, gain), (4, -13), textcoords="offset points", size="small")
    axes.set(xlabel="parts, at most", ylabel="worst gain (dB)", xticks=list(gains_db))
    axes.margins(0.1)
    _finish(axes)


def _styles(curves: Sequence[Curve]) -> list[dict[str, Any]]:
    styles, plain = [], 0
    for curve in curves:
        colour = _GREY if curve.is_reference else _COLOURS[plain % len(_COLOURS)]
        plain += not curve.is_reference
        dashes, width = ("--", 1.2) if curve.is_reference else ("-", 1.8)
        styles.append({"label": curve.label.replace("$", r"\$"), "color": colour, "ls": dashes, "lw": width})
    return styles


def _finish(axes: Axes) -> None:
    axes.grid(color=_GRID, lw=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=2 + int(axes.bbox.width > 4.5 * axes.figure.dpi),
        frameon=False,
        fontsize="small",
    )


def _frequency_unit(frequency: Floats) -> tuple[str, float]:
    thousands = int(np.searchsorted([1e3, 1e6, 1.2e9], frequency[-1]))
    return ("Hz", "kHz", "MHz", "GHz")[thousands], 1000.0**thousands
