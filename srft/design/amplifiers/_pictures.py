"""From an amplifier to the curves that `srft.plot` draws. Importing this loads matplotlib."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from srft._arrays import Floats
from srft._errors import InputError
from srft.circuit._chain import vswr
from srft.circuit._two_port import mu
from srft.design._pictures import draw_spread, shading
from srft.design._setting import around
from srft.design.amplifiers._describe import headline
from srft.plot._canvas import Panel, panel_figure
from srft.plot._curves import Curve, draw_limit, draw_over_frequency
from srft.plot._schematic import draw_schematic, schematic_size

if TYPE_CHECKING:
    from srft.design.amplifiers._amplifier import Amplifier


def amplifier_figure(amplifier: "Amplifier", view: str, on_screen: bool, titled: bool) -> Figure:
    chain = amplifier._chain()
    panels = {
        "schematic": Panel(lambda axes: draw_schematic(axes, chain), schematic_size(chain)),
        "gain": Panel(lambda axes: _gain(axes, amplifier)),
        "noise_figure": Panel(lambda axes: _noise_figure(axes, amplifier)),
        "vswr": Panel(lambda axes: _vswr(axes, amplifier)),
        "stability": Panel(lambda axes: _stability(axes, amplifier)),
    }
    if amplifier.worst_nf_db is not None:
        layout = [["schematic"] * 2, ["gain", "noise_figure"], ["vswr", "stability"]]
    elif view == "noise_figure":
        raise InputError("Not every device has noise data across the bands, so there is no noise figure to plot.")
    else:
        layout = [["schematic"] * 3, ["gain", "vswr", "stability"]]
    return panel_figure(panels, view, layout, headline(amplifier) if titled else "", on_screen)


def _near_bands(amplifier: "Amplifier") -> Floats:
    return around([amplifier._stages.everywhere], amplifier._stages.points_in_bands.frequency, 401)


def _gain(axes: Axes, amplifier: "Amplifier") -> None:
    frequency, target = _near_bands(amplifier), amplifier._wishes.target
    low, high = amplifier.worst_gain_db, amplifier.highest_gain_db
    curves = [Curve(f"{low:.2f} to {high:.2f} dB", amplifier.gain_db(frequency))]
    if target is not None:
        wanted = np.full(len(frequency), np.nan)
        wanted[frequency.searchsorted(amplifier._stages.points.passing.frequency)] = target
        inside = np.any([(frequency >= b.low) & (frequency <= b.high) for b in amplifier.bands], axis=0)
        known = ~np.isnan(wanted)
        curves.append(
            Curve("target", np.where(inside, np.interp(frequency, frequency[known], wanted[known]), np.nan), True)
        )
        low, high = min(low, target.min()), max(high, target.max())
    if amplifier.spread:
        draw_spread(axes, amplifier.spread, [amplifier._stages.ends.at(frequency)])
    floor = min([low - 3, *(-stop.rejection_db - 5 for stop in amplifier.stop_bands)])
    draw_over_frequency(
        axes, frequency, curves, shading(amplifier._stages.ends), "transducer gain (dB)", (floor, high + 1.5)
    )


def _noise_figure(axes: Axes, amplifier: "Amplifier") -> None:
    stages, worst = amplifier._stages, amplifier.worst_nf_db or 0.0
    frequency = around(
        [stages.everywhere, *(d.noise_frequency for d in stages.devices)], stages.points.passing.frequency, 401
    )
    figure = amplifier._response(frequency).whole.noise_figure_db(stages.ends.at(frequency).source)
    curves = [Curve(f"at most {worst:.2f} dB", figure)]
    draw_over_frequency(axes, frequency, curves, shading(stages.ends), "noise figure (dB)", (0, 1.5 * worst + 0.2))
    _ceiling(axes, amplifier, frequency, amplifier._wishes.max_nf_db)


def _vswr(axes: Axes, amplifier: "Amplifier") -> None:
    frequency = _near_bands(amplifier)
    response = amplifier._response(frequency)
    curves = [Curve("input", vswr(response.input_reflection)), Curve("output", vswr(response.output_reflection))]
    top = min(1.3 * max(amplifier.worst_input_vswr, amplifier.worst_output_vswr) + 0.5, 100)
    draw_over_frequency(axes, frequency, curves, shading(amplifier._stages.ends), "VSWR", (1, top))
    for ceiling in (amplifier._wishes.max_input_vswr, amplifier._wishes.max_output_vswr):
        _ceiling(axes, amplifier, frequency, ceiling)


def _stability(axes: Axes, amplifier: "Amplifier") -> None:
    stages = amplifier._stages
    frequency = stages.everywhere
    curves = [
        Curve(
            f"Q{k + 1}", np.maximum(*(stages.port_reflection(amplifier.ladders, k, port, frequency) for port in (0, 1)))
        )
        for k in range(len(stages.devices))
    ]
    curves.append(Curve("mu of the whole", mu(amplifier._response(frequency).whole.scattering()), True))
    draw_over_frequency(axes, frequency, curves, shading(stages.ends), "larger port reflection; mu", (0, 2))
    draw_limit(axes, frequency, frequency[0], frequency[-1], 1)


def _ceiling(axes: Axes, amplifier: "Amplifier", frequency: Floats, level: float | None) -> None:
    if level is not None:
        for band in amplifier.bands:
            draw_limit(axes, frequency, band.low, band.high, level)
