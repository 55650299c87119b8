"""Parts as a vendor measures them, and libraries of those measurements."""

import numpy as np
import skrf

import srft

SWEEP = np.linspace(5e7, 8.5e9, 170)


def impedance_of(kind, value, frequency):
    p = 2j * np.pi * frequency
    if kind == "C":
        return 1 / (p * value) + p * 0.4e-9 + 0.1 + 0.1 * np.sqrt(frequency / 1e9)
    return 1 / (1 / (p * value + 1e8 * value * np.sqrt(frequency / 1e9)) + p * 5e-14)


def measured(kind, connection, value, frequency=SWEEP, pad=0.0, delay=0.0, noise=0.0, seed=0):
    """A part in a fixture, by scikit-rf. The pad and the delay are those of each side."""
    medium = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(frequency, unit="Hz"), gamma=2j * np.pi * frequency)
    part = medium.resistor(impedance_of(kind, value, frequency))
    if connection == "shunt":
        part = medium.shunt(part ** medium.short())
    if pad:
        part = medium.shunt_capacitor(pad) ** part ** medium.shunt_capacitor(pad)
    part.s = part.s * np.exp(-4j * np.pi * frequency * delay)[:, None, None]
    part.s = part.s + noise * np.random.default_rng(seed).normal(size=(*part.s.shape, 2)) @ [1, 1j]
    return part


def library_of(folder, **networks):
    for name, network in networks.items():
        network.write_touchstone(folder / f"{name}.s2p")
    return srft.read_parts(folder)
