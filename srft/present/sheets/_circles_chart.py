"""An amplifier's circles of gain, noise and stability, with what each device is presented with."""

import math

import numpy as np

from srft._arrays import Complexes, Floats
from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._circles import available_gain_db, best_noise_source, gain_circle, noise_circle
from srft.circuit._device import EmbeddedDevice
from srft.circuit._netlist import devices_and_networks
from srft.circuit._units import engineering
from srft.plot._charts import Contour, Curve, Panels, SmithChart

_STABILITY_CIRCLES = 16


def circles_chart(amplifier: AmplifierCircuit) -> Panels:
    """At the middle of the first band, for each device with its degeneration and its feedback."""
    return Panels([[_plane(amplifier, k, port) for port in (0, 1)] for k in range(len(amplifier.devices))])


def _plane(amplifier: AmplifierCircuit, number: int, port: int) -> SmithChart:
    points = amplifier.stages.points.passing
    device = devices_and_networks(amplifier.stability_analysis.chain)[0][number]
    presented = np.broadcast_to(amplifier.response(points).presented_to_device(number, port), len(points))
    middle, everywhere = np.count_nonzero(points.band == 0) // 2, amplifier.stages.everywhere
    frequency = np.append(points.frequency[middle], everywhere[:: len(everywhere) // _STABILITY_CIRCLES + 1])
    s, *elsewhere = device.block(frequency).scattering()[:, :: 1 - 2 * port, :: 1 - 2 * port]
    if port:  # flipping the ports has also swapped the forward gain for the reverse one
        s = s.T
    contours = [*_stability(s, elsewhere), *_gain(s, presented[middle], ("available gain", "power gain")[port])]
    if not port and device.data.knows_noise(frequency[0], frequency[0]):
        contours += _noise(device, frequency[:1])
    curve = Curve("presented in band", np.insert(presented, np.flatnonzero(np.diff(points.band)) + 1, np.nan))
    title = f"Q{number + 1}: {('source', 'load')[port]} plane at {engineering(frequency[0], 'Hz')}"
    return SmithChart([curve], title, contours)


def _stability(s: Complexes, elsewhere: list[Complexes]) -> list[Contour]:
    circles = filter(None, (gain_circle(own, math.inf) for own in elsewhere))
    found = [Contour("stability, at other frequencies", "", *own) for own in circles]
    if circle := gain_circle(s, math.inf):
        holds_the_centre = abs(circle.centre) < circle.radius
        found.append(
            Contour("stability", "", *circle, "outside" if holds_the_centre == (abs(s[1, 1]) < 1) else "inside")
        )
    return [own for own in found if abs(abs(own.centre) - own.radius) < 1]


def _gain(s: Complexes, presented: complex, group: str) -> list[Contour]:
    reached = available_gain_db(s, presented)
    levels = round(20 * math.log10(abs(s[1, 0]) + 1e-9) if math.isnan(reached) else reached) + np.arange(-2.0, 3)
    circles = ((level, gain_circle(s, level)) for level in levels)
    return [
        Contour(group, f"{level:z.0f} dB", *own)
        for level, own in circles
        if own and abs(abs(own.centre) - own.radius) < 1
    ]


def _noise(device: EmbeddedDevice, frequency: Floats) -> list[Contour]:
    block = device.block(frequency)
    assert block.noise is not None
    least = block.least_noise_figure_db().item()
    circles = (
        (level, noise_circle(block.noise[0], least, level))
        for level in math.ceil(10 * least) / 10 + np.array([0, 0.2, 0.5])
    )
    best = Contour("least noise", "", best_noise_source(block.noise).item(), 0.008)
    return [*(Contour("noise figure", f"{level:.1f} dB", *own) for level, own in circles if own), best]
