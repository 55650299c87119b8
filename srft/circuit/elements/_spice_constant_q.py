"""The loss of a constant Q in SPICE: a resistance that rises or falls with frequency, and has its thermal noise.

ngspice's variable `hertz` will not do, since it stands still in a noise analysis. A chain of resistors, each across an
inductor or a capacitor, has the wanted real part and its noise, but also a reactance. A second chain whose resistors
are negative for small signals has the impedance -Z(-s), so the difference Z(s) + Z(-s) is real. At DC and in a
transient the chains are alike, and the loss vanishes.
"""

import math

import numpy as np

from srft._arrays import Floats

REFERENCE_FREQUENCY = 1e9  # at which the subcircuit's resistance is its parameter `ohms`

_REACH = 1000  # the factor in frequency, beyond each end of the sweep, up to which the resistance holds
_SPARE_OCTAVES = 4


def loss_subcircuit(name: str, kind: str, sweep: tuple[float, float]) -> list[str]:
    """Write the subcircuit for the loss of an inductor ("L") or a capacitor ("C") around a sweep in Hz.

    Its resistance is its parameter `ohms` times the frequency in GHz for an inductor, and over it for a capacitor.
    """
    lowest, highest = sweep
    if lowest == 0:
        lowest = highest / _REACH
    corners, weights = _corners_and_weights(lowest / _REACH, highest * _REACH)
    power = 1 if kind == "L" else -1
    resistances = weights * (corners / REFERENCE_FREQUENCY) ** power / 2  # each of the two chains gives half
    omega = 2 * math.pi * corners
    reactive_values = resistances / omega if kind == "L" else 1 / (resistances * omega)
    return [
        f"* The loss of a constant Q, with its noise: ohms {'times' if kind == 'L' else 'over'} the frequency in GHz.",
        f".subckt {name} a b params: ohms=1",
        "Vsense a c DC 0",
        "Eloss c b p0 m0 {sqrt(ohms)}",
        *_chain_lines(kind, resistances, reactive_values, is_mirrored=False),
        *_chain_lines(kind, resistances, reactive_values, is_mirrored=True),
        f".ends {name}",
    ]


def _chain_lines(kind: str, resistances: Floats, reactive_values: Floats, *, is_mirrored: bool) -> list[str]:
    """Write one chain, driven by a copy of the part's current. The mirrored one has negative resistors for AC."""
    prefix = "m" if is_mirrored else "p"
    nodes = [f"{prefix}{k}" for k in range(len(resistances))] + ["0"]
    lines = [f"F{prefix} 0 {nodes[0]} Vsense {{sqrt(ohms)}}"]
    for k, (resistance, value) in enumerate(zip(resistances.tolist(), reactive_values.tolist(), strict=True)):
        name_and_nodes = f"{prefix}{k} {nodes[k]} {nodes[k + 1]}"
        ac_value = f" ac={-resistance!r}" if is_mirrored else ""
        lines.append(f"R{name_and_nodes} {resistance!r}{ac_value}")
        lines.append(f"{kind}{name_and_nodes} {value!r}")
    return lines


def _corners_and_weights(low: float, high: float) -> tuple[Floats, Floats]:
    """Choose corner frequencies c and weights w for which the sum of w f c / (f² + c²) is 1 from `low` to `high`.

    This is the trapezoidal rule in ln c, by octaves, and holds to 3e-6. One section at each end stands for all those
    beyond it, and has the first two terms of their series.
    """
    corners = 2.0 ** np.arange(math.log2(low) - _SPARE_OCTAVES, math.log2(high) + _SPARE_OCTAVES + 1)
    weights = np.full(len(corners), 2 * math.log(2) / math.pi)
    shift = math.sqrt(4 / 7)
    corners[0] *= shift
    corners[-1] *= 1 / shift
    weights[[0, -1]] *= 2 / shift
    return corners, weights
