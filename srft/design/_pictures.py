"""From a design to the curves that `srft.plot` draws. Importing this loads matplotlib."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from srft._arrays import Complexes, Floats
from srft._errors import InputError
from srft.circuit._chain import mismatch, return_loss_db
from srft.design._describe import headline
from srft.design._setting import Setting
from srft.plot._canvas import Panel, panel_figure
from srft.plot._curves import Curve, Shading, draw_limit, draw_over_frequency, draw_part_counts, draw_smith
from srft.plot._schematic import draw_schematic, schematic_size

if TYPE_CHECKING:
    from srft.design._design import Design


def design_figure(design: "Design", view: str, on_screen: bool) -> Figure:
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
    return panel_figure(panels, view, layout, headline(design), on_screen)


def _gain(axes: Axes, design: "Design") -> None:
    frequency = design._setting.surroundings
    before, after = design.unmatched, design
    curves = [
        Curve(f"before: {before.worst_gain_db:.2f} dB", before.gain_db(frequency), is_reference=True),
        Curve(f"after: {after.worst_gain_db:.2f} dB", after.gain_db(frequency)),
    ]
    floor = min(1.3 * before.worst_gain_db, 3 * after.worst_gain_db, -0.5, *(-1.4 * r for r in after.rejections_db))
    draw_over_frequency(
        axes, frequency, curves, shading(design._setting), "transducer gain (dB)", (floor, -0.04 * floor)
    )
    for stop in design.stop_bands:
        draw_limit(axes, frequency, stop.low, stop.high, -stop.rejection_db)


def _return_loss(axes: Axes, design: "Design") -> None:
    frequency = design._setting.surroundings
    curves = [
        Curve(
            f"{name}: {shown.worst_return_loss_db:.1f} dB",
            return_loss_db(_seen(shown, frequency)),
            name == "before",
        )
        for name, shown in (("before", design.unmatched), ("after", design))
    ]
    deepest = min(max(curve.values.max() for curve in curves) + 1, 2 * design.worst_return_loss_db + 15, 60)
    draw_over_frequency(axes, frequency, curves, shading(design._setting), "return loss (dB)", (deepest, 0))


def _smith(axes: Axes, design: "Design") -> None:
    points = design._setting.points.passing
    gaps = np.flatnonzero(np.diff(points.band)) + 1
    curves = [
        Curve(name, np.insert(shown._reflections, gaps, np.nan), name == "before")
        for name, shown in (("before", design.unmatched), ("after", design))
    ]
    draw_smith(axes, curves)


def _part_counts(axes: Axes, design: "Design") -> None:
    draw_part_counts(axes, {count: best.worst_gain_db for count, best in design.by_part_count.items()})


def _seen(design: "Design", frequency: Floats) -> Complexes:
    return mismatch(design._setting.ends_at(frequency)[0], design._input_reflection(frequency))


def shading(setting: Setting) -> Shading:
    return Shading([(b.low, b.high) for b in setting.bands], [(b.low, b.high) for b in setting.stop_bands])
