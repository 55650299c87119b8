"""From a ladder back to its polynomials h, f and g, by multiplying its elements' chain matrices.

A polynomial is an array whose entry [i, j] is the coefficient of p^i λ^j, where λ is Richards' variable of the lines.
"""

import math

import numpy as np

from srft._arrays import Floats
from srft.circuit._ladder import Ladder
from srft.circuit.elements._arm import Scale
from srft.circuit.elements._chain_polynomials import ONE
from srft.circuit.elements._composite import Composite
from srft.circuit.elements._element import Element, chain_polynomials
from srft.circuit.elements._line import Line
from srft.polynomial._two_variable import product
from srft.scattering._belevitch import Belevitch
from srft.scattering._mixed import MixedBelevitch


def belevitch_of(ladder: Ladder, scale: Scale) -> Belevitch | MixedBelevitch | None:
    """Find the Belevitch form of a ladder's values, without their losses and pads.

    Return None if it has none: if its lines differ in length, or it holds a resistor, a balun or a composite element.
    """
    lines = [element for element in ladder if isinstance(element, Line)]
    are_commensurate = all(math.isclose(line.delay, lines[0].delay) for line in lines)
    if not are_commensurate or not all(map(_has_polynomials, ladder)):
        return None

    h, f, g = _polynomials_of(ladder, scale)
    z0 = scale.resistance
    if not lines:
        return Belevitch(h[:, 0], f[:, 0], g[:, 0], unit_frequency=scale.frequency, z0=z0)
    delay = lines[0].delay
    unit_elements = sum(line.kind == "line" for line in lines)
    has_only_lines = len(g) == 1
    if has_only_lines:
        eighth_wave_frequency = 1 / (8 * delay)
        return Belevitch(h[0], f[0], g[0], unit_frequency=eighth_wave_frequency, z0=z0, unit_elements=unit_elements)
    return MixedBelevitch(h, f, g, unit_elements=unit_elements, unit_frequency=scale.frequency, delay=delay, z0=z0)


def _has_polynomials(element: Element) -> bool:
    if isinstance(element, Composite):
        return False
    return element.part_count == 0 or element.kind not in ("R", "balun")  # a link of 0 Ω counts as no part


def _polynomials_of(ladder: Ladder, scale: Scale) -> tuple[Floats, Floats, Floats]:
    """Compute h, f and g from the input's voltage (g + h) / f and current (g - h) / f, with 1 V across a load of 1."""
    voltage = current = f = ONE
    for element in reversed(ladder):
        a, b, c, d, divisor = chain_polynomials(element, scale.frequency, scale.resistance)
        input_voltage = _add(product(a, voltage), product(b, current))
        input_current = _add(product(c, voltage), product(d, current))
        voltage, current = input_voltage, input_current
        f = product(divisor, f)
    h = _add(voltage, -current) / 2
    g = _add(voltage, current) / 2
    # Keep only the powers that g has. A loop of capacitors, say, makes fewer zeros than it has parts.
    p_powers, lambda_powers = np.nonzero(g)
    kept = np.s_[p_powers.min() : p_powers.max() + 1, lambda_powers.min() : lambda_powers.max() + 1]
    return h[kept], f[kept], g[kept]


def _add(a: Floats, b: Floats) -> Floats:
    """Add two polynomials whose degrees may differ."""
    total = np.zeros(np.maximum(a.shape, b.shape))
    for term in (a, b):
        total[: term.shape[0], : term.shape[1]] += term
    return total
