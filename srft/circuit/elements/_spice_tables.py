"""Any passive n-port whose S-parameters are smooth, in SPICE, as tables over frequency.

Each port is a source of twice its outgoing wave behind 50 ohms. That source is a sum of *signals*, each times a complex
factor: the incoming waves times S, and the noise of 50 ohm resistors, mixed as the ports share the noise of what is
lost. A table in SPICE is real, so each signal also drives a helper inductor, whose voltage is the signal times j.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes
from srft.circuit.elements._spice_deck import SpiceDeck
from srft.scattering._frequency import Z0

_LEAST_NOISE = 1e-3  # a source of noise that reaches no port with a larger factor is left out
_LEAST_FACTOR = 1e-9  # a table that is nowhere larger is left out


class _Signal(NamedTuple):
    node: str  # where the port's source or the noisy resistor is; the helper inductor is at this name with a j added
    voltage: str  # the signal, as an expression of SPICE


def tabulated_ports(s: Complexes, name: str, nodes: Sequence[str], deck: SpiceDeck) -> list[str]:
    """Write an n-port that has a port from each node to ground. `s` is against 50 ohms, on the deck's grid."""
    noise_mixing = _noise_mixing(s)
    noise_columns = [j for j in range(len(nodes)) if abs(noise_mixing[:, :, j]).max() > _LEAST_NOISE]
    waves = [_Signal(f"{name}_{j}", f"(2*v({node})-v({name}_{j}))") for j, node in enumerate(nodes, 1)]
    noises = [_Signal(f"{name}_n{j}", f"v({name}_n{j})") for j in noise_columns]
    signals = waves + noises

    lines = []
    for i, node in enumerate(nodes):
        factors = [*s[:, i].T, *noise_mixing[:, i, noise_columns].T]
        terms = []
        for signal, factor in zip(signals, factors, strict=True):
            terms += _product_terms(signal, factor, deck)
        total = "\n+ +".join(terms) if terms else "0"
        source = waves[i].node
        lines.append(f"G{source} {node} {source} {node} {source} {1 / Z0:g}")  # 50 ohms without noise
        lines.append(f"B{source} {source} 0 V={total}")
    for noise in noises:
        lines.append(f"R{noise.node} {noise.node} 0 {Z0:g}")
    for signal in signals:
        lines += _helper_inductor(signal, deck)
    return lines


def _helper_inductor(signal: _Signal, deck: SpiceDeck) -> list[str]:
    """Write an inductor whose voltage is the signal times j f / f_top, where f_top ends the deck's grid."""
    node = f"{signal.node}j"
    inductance = 1 / (2 * math.pi * deck.grid[-1])
    return [f"B{node} 0 {node} I={signal.voltage}", f"L{node} {node} 0 {inductance:.9g}"]


def _product_terms(signal: _Signal, factor: Complexes, deck: SpiceDeck) -> list[str]:
    """Write a signal times a complex factor as two terms: one for the real part, and one for the imaginary part."""
    helper_voltage = f"v({signal.node}j)"
    helper_factor = factor.imag * deck.grid[-1] / deck.grid
    terms = []
    for voltage, values in ((signal.voltage, factor.real), (helper_voltage, helper_factor)):
        if abs(values).max() > _LEAST_FACTOR:
            terms.append(f"{voltage}*{deck.short_table(values)}")
    return terms


def _noise_mixing(s: Complexes) -> Complexes:
    """Compute the Hermitian root of 1 - S Sᴴ, which is Bosma's correlation matrix of the outgoing noise waves."""
    correlation = np.eye(s.shape[1]) - s @ s.conj().swapaxes(1, 2)
    powers, vectors = np.linalg.eigh(correlation)
    root = (vectors * np.sqrt(powers.clip(0))[:, None]) @ vectors.conj().swapaxes(1, 2)
    return np.asarray(root)
