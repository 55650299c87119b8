"""Answers from outside srft, for the tests to compare with."""

from pathlib import Path

import mpmath
import numpy as np
import skrf
from numpy.polynomial import Chebyshev, Polynomial

import srft
from srft.circuit._microstrip import grounding_inductance, open_end_extension
from srft.circuit.elements._junction import with_junctions


def one_port(frequency, impedance, z0=50):
    impedance = np.broadcast_to(impedance, np.shape(frequency))
    return skrf.Network(f=frequency, f_unit="Hz", s=(impedance - z0) / (impedance + z0), z0=z0)


def skrf_cascade(ladder, frequency, z0=50):
    """The ladder built from scikit-rf's own elements."""
    medium = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(frequency, unit="Hz"), z0=z0)
    network = medium.thru()
    for element in with_junctions(ladder):
        network = network ** _skrf_element(element, medium)
    return network


def _skrf_element(element, medium):
    if element.kind == "transformer":
        square = element.value**2
        s = np.array([[square - 1, 2 * element.value], [2 * element.value, 1 - square]]) / (square + 1)
        return skrf.Network(frequency=medium.frequency, s=np.tile(s, (medium.npoints, 1, 1)), z0=medium.z0[0])
    if element.kind == "junction":  # its own S is held against a field solver; here, what hangs on it
        network = skrf.Network(frequency=medium.frequency, s=element.crossing.at(medium.frequency.f), z0=50)
        for member in element.members:
            arm = _skrf_element(member, medium).a[:, 1, 0]
            network = skrf.network.connect(network, 2, one_port(medium.frequency.f, 1 / arm), 0)
        return network
    if isinstance(element, srft.Line):
        return _skrf_line(element, medium)
    if isinstance(element, srft.Resonator):
        coil, capacitor = (_skrf_series_part(part, medium) for part in (element.inductor, element.capacitor))
        part = (
            coil ** medium.shunt_capacitor(element.junction_pad) ** capacitor
            if element.connection == "shunt"
            else medium.resistor(1 / (1 / coil.a[:, 0, 1] + 1 / capacitor.a[:, 0, 1]))
        )
    elif element.label == "not fitted":
        return medium.shunt_capacitor(element.pad)
    else:
        part = _skrf_series_part(element, medium) if element.value else medium.thru()
    if element.connection == "shunt" and getattr(element, "via", 0):
        part = part ** medium.inductor(element.via)
    pad = medium.shunt_capacitor(element.pad) if element.pad else medium.thru()
    return pad**part**pad if element.connection == "series" else pad ** medium.shunt(part ** medium.short())


def _skrf_line(line, medium):
    air = skrf.media.DefinedGammaZ0(medium.frequency, z0_port=medium.z0, z0=line.value, gamma=1j * medium.frequency.w)
    cascaded = air.line(line.delay, "m")  # at one metre a second
    if board := line.substrate:
        sizes = {
            "w": line.width,
            "h": board.height,
            "t": board.thickness,
            "ep_r": board.permittivity,
            "tand": board.loss_tangent,
        }
        more = open_end_extension(board, line.width) if line.artwork and line.kind == "open stub" else 0
        cascaded = skrf.media.MLine(medium.frequency, z0_port=medium.z0, rough=0, **sizes).line(line.length + more, "m")
    if line.kind == "line":
        return cascaded
    vias = medium.inductor(grounding_inductance(board, line.width)) if line.artwork else medium.thru()
    return medium.shunt(cascaded ** (medium.open() if line.kind == "open stub" else vias ** medium.short()))


def _skrf_series_part(part, medium):
    ideal = {"L": medium.inductor, "C": medium.capacitor, "R": medium.resistor}[part.kind](part.value)
    reactance = (medium.frequency.w * part.value) ** (1 if part.kind == "L" else -1)
    return ideal ** medium.resistor(part.resistance + (reactance / part.q if part.q else 0))


def transducer_gain_db(network, z_load, z_source=50):
    """The textbook formula, from S-parameters to 50 ohm."""
    source, load = ((z - 50) / (z + 50) for z in (z_source, z_load))
    (s11, s12), (s21, s22) = network.s.transpose(1, 2, 0)
    loop = (1 - s11 * source) * (1 - s22 * load) - s12 * s21 * source * load
    return 10 * np.log10(abs(s21 / loop) ** 2 * (1 - abs(source) ** 2) * (1 - abs(load) ** 2))


def gain_in_band_db(ladder, load, low, high, z_source=50):
    """The gain at a load's own points between two frequencies, by scikit-rf."""
    load = load if isinstance(load, skrf.Network) else srft.read_network(load)
    inside = (load.f >= low) & (load.f <= high)
    return transducer_gain_db(skrf_cascade(ladder, load.f[inside]), load.z[inside, 0, 0], z_source)


def square(g):
    """g(p) g(-p), ascending in p²."""
    g = np.asarray(g, float)
    return np.convolve(g, g * (-1.0) ** np.arange(len(g)))[::2]


def chebyshev_h(degree, ripple=0.3, width=None):
    """h and f for which |h/f| is `ripple` times a Chebyshev polynomial: low-pass, or band-pass around ω = 1."""
    order = degree if width is None else degree // 2
    t = Chebyshev.basis(order).convert(kind=Polynomial).coef
    low_pass = ripple * np.abs(t)
    if width is None:
        return low_pass, [1.0]
    p = Polynomial([0, 1])
    h = sum(c * ((p**2 + 1) / width) ** k * p ** (order - k) for k, c in enumerate(low_pass))
    return h.coef, (p**order).coef


def exact_unitarity_error(two_port, omega):
    """The largest error of |S11|² + |S21|² - 1 that the stored doubles have, in 60-digit arithmetic."""
    with mpmath.workdps(60):

        def power(a, w):
            return abs(sum(mpmath.mpf(c) * mpmath.mpc(0, w) ** k for k, c in enumerate(a))) ** 2

        return float(max(abs((power(two_port.h, w) + power(two_port.f, w)) / power(two_port.g, w) - 1) for w in omega))


def write_library(folder, nanohenries, picofarads, frequency):
    """Models as vendors make them: coils in series, capacitors in shunt. Returns each one's impedance by name."""
    medium, p = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(frequency, unit="Hz")), 2j * np.pi * frequency
    coils = {f"L{n:g}": 1 / (1 / (p * n * 1e-9 + 0.05 * n * np.sqrt(frequency / 1e9)) + p * 6e-14) for n in nanohenries}
    capacitors = {f"C{n:g}": 1 / (p * n * 1e-12) + p * 3e-10 + 0.2 for n in picofarads}
    for name, impedance in (coils | capacitors).items():
        network = (
            medium.resistor(impedance) if name in coils else medium.shunt(medium.resistor(impedance) ** medium.short())
        )
        (Path(folder) / name[0]).mkdir(exist_ok=True, parents=True)
        network.write_touchstone(Path(folder) / name[0] / f"{name}.s2p")
    return coils | capacitors
