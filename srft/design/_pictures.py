"""From a design to the curves that `srft.plot` draws. Importing this loads matplotlib."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from srft._arrays import Floats
from srft._errors import ConstraintError, InputError
from srft.circuit._chain import mismatch, return_loss_db
from srft.design._describe import headline
from srft.design._setting import Points, Setting
from srft.design._tolerance import Spread
from srft.plot._canvas import Panel, panel_figure
from srft.plot._curves import (
    Curve,
    Shading,
    draw_envelope,
    draw_limit,
    draw_over_frequency,
    draw_part_counts,
    draw_smith,
)
from srft.plot._schematic import draw_schematic, schematic_size

if TYPE_CHECKING:
    from srft.design._design import Design

_MOST_CURVES = 5


def design_figure(design: "Design", view: str, on_screen: bool, titled: bool) -> Figure:
    if view == "part_counts" and not design.by_part_count:
        raise InputError("This design did not come from a search over part counts, so there are none to plot.")
    panels = {
        "schematic": Panel(lambda axes: draw_schematic(axes, design.ladder), schematic_size(design.ladder)),
        "gain": Panel(lambda axes: _gain(axes, design)),
        "return_loss": Panel(lambda axes: _return_loss(axes, design)),
        "smith": Panel(lambda axes: _smith(axes, design), (5, 5)),
        "part_counts": Panel(lambda axes: _part_counts(axes, design)),
    }
    layout = [["schematic"] * 3, ["gain", "return_loss", "smith"]]
    return panel_figure(panels, view, layout, headline(design) if titled else "", on_screen)


def _gain(axes: Axes, design: "Design") -> None:
    frequency, before = design._surroundings, design.unmatched
    curves = [Curve(f"before: {before.worst_gain_db:.2f} dB", before.gain_db(frequency), is_reference=True)]
    curves += [Curve(f"{name}: {one.worst_gain_db:.2f} dB", one.gain_db(frequency)) for name, one in _after(design)]
    lowest = design.spread.corner_gain_db if design.spread else design.worst_gain_db
    floor = min(1.3 * before.worst_gain_db, 2 * lowest, -0.5, *(-1.4 * r for r in design.rejections_db))
    if design.spread:
        draw_spread(axes, design.spread, [state.at(frequency) for state in design._setting.states])
    draw_over_frequency(
        axes, frequency, curves, shading(design._setting), "transducer gain (dB)", (floor, -0.04 * floor)
    )
    for stop in design.stop_bands:
        draw_limit(axes, frequency, stop.low, stop.high, -stop.rejection_db)


def draw_spread(axes: Axes, spread: Spread, states: list[Points]) -> None:
    lowest, highest = np.array([spread._envelope(points) for points in states]).swapaxes(0, 1)
    draw_envelope(axes, states[0].frequency, lowest.min(axis=0), highest.max(axis=0), f"± {spread.tolerance.limits}")


def _return_loss(axes: Axes, design: "Design") -> None:
    frequency = design._surroundings
    curves = [
        Curve(f"{name}: {one.worst_return_loss_db:.1f} dB", _return_loss_db(one, frequency), name == "before")
        for name, one in (("before", design.unmatched), *_after(design))
    ]
    deepest = min(max(curve.values.max() for curve in curves) + 1, 2 * design.worst_return_loss_db + 15, 60)
    draw_over_frequency(axes, frequency, curves, shading(design._setting), "return loss (dB)", (deepest, 0))


def _smith(axes: Axes, design: "Design") -> None:
    curves = []
    for name, one in (("before", design.unmatched), *_after(design)):
        points = one._setting.points.passing
        gaps = np.flatnonzero(np.diff(points.band) | np.diff(points.state)) + 1
        curves.append(Curve(name, np.insert(one._reflections, gaps, np.nan), name == "before"))
    draw_smith(axes, curves)


def _after(design: "Design") -> list[tuple[str, "Design"]]:
    """A curve for each state, if they are few enough to tell apart."""
    if not 1 < len(design.states) <= _MOST_CURVES:
        return [("after", design)]
    return [(f"state {number}", state) for number, state in enumerate(design.states, 1)]


def _part_counts(axes: Axes, design: "Design") -> None:
    try:
        limit_db = design.limit.limit_db
    except ConstraintError:
        limit_db = None
    draw_part_counts(axes, {count: best.worst_gain_db for count, best in design.by_part_count.items()}, limit_db)


def _return_loss_db(design: "Design", frequency: Floats) -> Floats:
    source = design._setting.at(frequency).source
    return return_loss_db(
        np.max([abs(mismatch(source, one._input_reflection(frequency))) for one in design.states], axis=0)
    )


def shading(setting: Setting) -> Shading:
    return Shading([(b.low, b.high) for b in setting.bands], [(b.low, b.high) for b in setting.stop_bands])
