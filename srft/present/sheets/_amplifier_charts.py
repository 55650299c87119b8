"""The charts of an amplifier, other than its circles. Frequencies are in Hz."""

from collections.abc import Iterable

import numpy as np

from srft._arrays import Floats
from srft._errors import InputError
from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._smith_path import finite_ohms, path_through
from srft.circuit._chain import as_impedance_ratio, vswr
from srft.circuit._ladder import known_frequencies
from srft.circuit._units import engineering
from srft.plot._charts import Chart, Curve, FrequencyChart, LimitLine, SmithChart
from srft.present.sheets._common_charts import (
    chart_over_bands,
    gain_chart_with_limits,
    side_by_side,
    smith_path,
    vswr_circles,
    with_gaps,
)
from srft.request._points import around

_CHART_POINTS = 401
_HIGHEST_VSWR_SHOWN = 100


def data_grids(amplifier: AmplifierCircuit) -> list[Floats]:
    """List the frequencies of the stability check, and of each part that is known only from data."""
    return [amplifier.stages.everywhere, *known_frequencies(amplifier.netlist.parts.values())]


def gain_chart(amplifier: AmplifierCircuit) -> FrequencyChart:
    """Chart the gain in and around the bands, with its target if one was given."""
    frequency = _around_the_bands(amplifier)
    lowest_db = amplifier.worst_gain_db
    highest_db = amplifier.highest_gain_db
    curves = [Curve(f"{lowest_db:.2f} to {highest_db:.2f} dB", amplifier.gain_db(frequency))]
    target_db = amplifier.specification.target()
    if target_db is not None:
        curves.append(_target_curve(amplifier, target_db, frequency))
        lowest_db = min(lowest_db, target_db.min())
        highest_db = max(highest_db, target_db.max())

    floors_db = [lowest_db - 3]
    floors_db += [-stop.rejection_db - 5 for stop in amplifier.ends.stop_bands]
    return gain_chart_with_limits(amplifier, amplifier.ends, frequency, curves, (min(floors_db), highest_db + 1.5))


def noise_figure_chart(amplifier: AmplifierCircuit) -> FrequencyChart:
    """Chart the noise figure in and around the bands, as far as the devices have noise data."""
    worst_db = amplifier.worst_nf_db
    if worst_db is None:
        raise InputError("Not every device has noise data across the bands, so there is no noise figure to plot.")
    stages = amplifier.stages
    grids = data_grids(amplifier) + [device.noise_frequency for device in stages.devices]
    frequency = around(grids, stages.points.passing.frequency, _CHART_POINTS)
    curves = [Curve(f"at most {worst_db:.2f} dB", amplifier.nf_db(frequency))]
    chart = chart_over_bands(stages.ends, "noise figure (dB)", frequency, curves, (0, 1.5 * worst_db + 0.2))
    return _with_ceilings(chart, [amplifier.specification.max_nf_db])


def vswr_chart(amplifier: AmplifierCircuit) -> FrequencyChart:
    """Chart the VSWR at the input and the output, in and around the bands."""
    frequency = _around_the_bands(amplifier)
    curves = [
        Curve("input", amplifier.worst_at(frequency, lambda response: vswr(response.input_reflection))),
        Curve("output", amplifier.worst_at(frequency, lambda response: vswr(response.output_reflection))),
    ]
    top = min(1.3 * max(amplifier.worst_vswrs.values()) + 0.5, _HIGHEST_VSWR_SHOWN)
    chart = chart_over_bands(amplifier.ends, "VSWR", frequency, curves, (1, top))
    asked = amplifier.specification
    return _with_ceilings(chart, [asked.max_input_vswr, asked.max_output_vswr])


def stability_chart(amplifier: AmplifierCircuit) -> FrequencyChart:
    """Chart each device's larger port reflection and the whole amplifier's mu, wherever stability was checked."""
    frequency = amplifier.stages.everywhere
    reflections, mu = amplifier.stability_analysis.curves()
    curves = [Curve(f"|Γ| at Q{number}", magnitudes) for number, magnitudes in enumerate(reflections, 1)]
    curves.append(Curve("mu of the whole", mu, is_reference=True))
    chart = chart_over_bands(amplifier.ends, "larger port reflection; mu", frequency, curves, (0, 2))
    return chart._replace(limits=[LimitLine(frequency[0], frequency[-1], 1)])


def smith_chart(amplifier: AmplifierCircuit) -> SmithChart:
    """Chart the input's reflection against the source and the output's against the load, in the bands."""
    points = amplifier.points.passing
    at_input = as_impedance_ratio(amplifier.in_band.input_reflection, points.source)
    at_output = as_impedance_ratio(amplifier.in_band.output_reflection, points.load)
    curves = [
        Curve("input", with_gaps(at_input, points.stretch)),
        Curve("output", with_gaps(at_output, points.stretch)),
    ]
    asked = amplifier.specification
    return SmithChart(curves, contours=vswr_circles([asked.max_input_vswr, asked.max_output_vswr]))


def path_charts(amplifier: AmplifierCircuit) -> Chart:
    """Chart how the input and the output network move the impedance, part by part, in the middle of the first band."""
    return side_by_side([_outward_path(amplifier, "input"), _outward_path(amplifier, "output")])


def _outward_path(amplifier: AmplifierCircuit, side: str) -> SmithChart:
    """Chart the path from the first device's "input" to the source, or from the last one's "output" to the load."""
    band = amplifier.ends.bands[0]
    middle = (band.low + band.high) / 2
    point = amplifier.ends.at(np.array([middle]))
    if side == "input":
        device_index = 0
        device_port = 0
        network_index = 0
        end_reflection = point.source[0]
        max_vswr = amplifier.specification.max_input_vswr
    else:
        device_index = len(amplifier.devices) - 1
        device_port = 1
        network_index = -1
        end_reflection = point.load[0]
        max_vswr = amplifier.specification.max_output_vswr

    device_ohms = finite_ohms(amplifier.response(point).device_reflection(device_index, device_port)[0])
    names = [name for name, _ in amplifier.netlist.networks[network_index].elements]
    arcs = path_through(names, amplifier.ladders[network_index], middle, device_ohms, to_the_load=side == "output")
    title = f"{side} at {engineering(middle, 'Hz')}"
    return smith_path(title, f"Q{device_index + 1}", device_ohms, arcs, finite_ohms(end_reflection), max_vswr)


def _around_the_bands(amplifier: AmplifierCircuit) -> Floats:
    return around(data_grids(amplifier), amplifier.points.frequency, _CHART_POINTS)


def _target_curve(amplifier: AmplifierCircuit, target_db: Floats, frequency: Floats) -> Curve:
    """Interpolate the target gain, which is given at the points in the bands. The curve is NaN outside them."""
    target_frequency, indices = np.unique(amplifier.stages.points.passing.frequency, return_index=True)
    interpolated_db = np.interp(frequency, target_frequency, target_db[indices])
    is_in_a_band = np.zeros(len(frequency), bool)
    for band in amplifier.ends.bands:
        is_in_a_band |= (frequency >= band.low) & (frequency <= band.high)
    return Curve("target", np.where(is_in_a_band, interpolated_db, np.nan), is_reference=True)


def _with_ceilings(chart: FrequencyChart, ceilings: Iterable[float | None]) -> FrequencyChart:
    """Draw each ceiling that is set as a limit across every band."""
    limits = []
    for ceiling in ceilings:
        if ceiling is not None:
            limits += [LimitLine(low, high, ceiling) for low, high in chart.bands]
    return chart._replace(limits=limits)
