"""Smith charts of an amplifier's circles of gain, noise and stability, with what each device is presented with.

The formulas for the circles hold in the plane of a two-port's source. For the plane of its load they are given the
S-matrix with its ports exchanged.
"""

import math

import numpy as np

from srft._arrays import Complexes, Floats
from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._circles import Circle, available_gain_db, best_noise_source, gain_circle, noise_circle
from srft.circuit._device import EmbeddedDevice
from srft.circuit._netlist import devices_and_networks
from srft.circuit._units import engineering
from srft.plot._charts import Contour, Curve, Panels, SmithChart
from srft.present.sheets._common_charts import with_gaps

_INPUT = 0
_OUTPUT = 1
_MOST_STABILITY_CIRCLES = 16  # at frequencies other than the chart's
_GAIN_STEPS_DB = (-2.0, -1.0, 0.0, 1.0, 2.0)  # around the gain that is reached
_NOISE_STEPS_DB = (0.0, 0.2, 0.5)  # above the least noise figure
_DOT_RADIUS = 0.008


def circles_chart(amplifier: AmplifierCircuit) -> Panels:
    """Chart the source plane and the load plane of each device, taken with its degeneration and its feedback.

    The circles are those in the middle of the first band.
    """
    rows = []
    for index in range(len(amplifier.devices)):
        rows.append([_plane_chart(amplifier, index, _INPUT), _plane_chart(amplifier, index, _OUTPUT)])
    return Panels(rows)


def _plane_chart(amplifier: AmplifierCircuit, device_index: int, port: int) -> SmithChart:
    """Chart the plane of the reflection that one port of one device is presented with."""
    points = amplifier.stages.points.passing
    devices, _ = devices_and_networks(amplifier.stability_analysis.chain)  # its parts are known outside the bands too
    device = devices[device_index]
    presented = np.broadcast_to(amplifier.response(points).presented_to_device(device_index, port), len(points))

    middle = np.count_nonzero(points.band == 0) // 2
    middle_frequency = points.frequency[middle]
    all_frequencies = amplifier.stages.everywhere
    other_frequencies = all_frequencies[:: len(all_frequencies) // _MOST_STABILITY_CIRCLES + 1]
    matrices = device.block(np.append(middle_frequency, other_frequencies)).scattering()
    if port == _INPUT:
        plane_name = "source"
        gain_name = "available gain"
        s = matrices[0]
    else:
        plane_name = "load"
        gain_name = "power gain"
        matrices = matrices[:, ::-1, ::-1]
        s = matrices[0].T  # exchanging the ports has also swapped the forward gain for the reverse one

    contours = _stability_contours(s, matrices[1:])
    contours += _gain_contours(s, presented[middle], gain_name)
    if port == _INPUT and device.data.knows_noise(middle_frequency, middle_frequency):
        contours += _noise_contours(device, np.array([middle_frequency]))
    curve = Curve("presented in band", with_gaps(presented, points.band))
    title = f"Q{device_index + 1}: {plane_name} plane at {engineering(middle_frequency, 'Hz')}"
    return SmithChart([curve], title, contours)


def _stability_contours(s: Complexes, s_at_other_frequencies: Complexes) -> list[Contour]:
    """Make the stability circles, on which the gain is infinite. That of `s` has its unstable side shaded."""
    contours = []
    for other_s in s_at_other_frequencies:
        circle = gain_circle(other_s, math.inf)
        if circle and _is_on_chart(circle):
            contours.append(Contour("stability, at other frequencies", "", circle.centre, circle.radius))

    circle = gain_circle(s, math.inf)
    if circle and _is_on_chart(circle):
        encloses_origin = abs(circle.centre) < circle.radius
        origin_is_stable = abs(s[1, 1]) < 1  # with 50 ohm at this port, the other port reflects S22
        unstable_side = "outside" if encloses_origin == origin_is_stable else "inside"
        contours.append(Contour("stability", "", circle.centre, circle.radius, unstable_side))
    return contours


def _gain_contours(s: Complexes, presented: complex, gain_name: str) -> list[Contour]:
    """Make circles at whole decibels around the gain that the presented reflection gives."""
    reached_db = available_gain_db(s, presented)
    if math.isnan(reached_db):  # the other port is active, so the gain between 50 ohm ports stands in
        reached_db = 20 * math.log10(abs(s[1, 0]) + 1e-9)
    contours = []
    for level_db in round(reached_db) + np.array(_GAIN_STEPS_DB):
        circle = gain_circle(s, level_db)
        if circle and _is_on_chart(circle):
            contours.append(Contour(gain_name, f"{level_db:z.0f} dB", circle.centre, circle.radius))
    return contours


def _noise_contours(device: EmbeddedDevice, frequency: Floats) -> list[Contour]:
    """Make circles of noise figure at one frequency, and a dot at the source that gives the least."""
    block = device.block(frequency)
    assert block.noise is not None
    least_db = block.least_noise_figure_db().item()
    next_tenth_db = math.ceil(10 * least_db) / 10
    contours = []
    for level_db in next_tenth_db + np.array(_NOISE_STEPS_DB):
        circle = noise_circle(block.noise[0], least_db, level_db)
        if circle:
            contours.append(Contour("noise figure", f"{level_db:.1f} dB", circle.centre, circle.radius))
    contours.append(Contour("least noise", "", best_noise_source(block.noise).item(), _DOT_RADIUS))
    return contours


def _is_on_chart(circle: Circle) -> bool:
    """Tell whether any of a circle's line lies inside the unit circle."""
    return abs(abs(circle.centre) - circle.radius) < 1
