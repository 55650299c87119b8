"""From a ladder back to its polynomials, by multiplying its chain matrices as polynomials in p and λ."""

import math

import numpy as np

from srft._arrays import Floats
from srft.circuit._arms import SERIES_L, SHUNT_C, Scale
from srft.circuit._elements import Element, Part, Transformer
from srft.circuit._ladder import Ladder
from srft.circuit._lines import Line
from srft.circuit._resonator import Resonator
from srft.polynomial._two_variable import product
from srft.scattering._belevitch import Belevitch
from srft.scattering._mixed import MixedBelevitch

_ONE, _NOTHING, _P, _LAMBDA = np.ones((1, 1)), np.zeros((1, 1)), np.array([[0.0], [1]]), np.array([[0.0, 1]])


def belevitch_of(ladder: Ladder, scale: Scale) -> Belevitch | MixedBelevitch | None:
    """The form of the ladder's values without their losses and pads; None if its lines differ in length."""
    lines = [element for element in ladder if isinstance(element, Line)]
    if any(not math.isclose(line.delay, lines[0].delay) for line in lines) or any(e.kind == "R" for e in ladder):
        return None
    above, below, f = _ONE, _ONE, _ONE
    for element in reversed(ladder):
        a, b, c, d, divisor = _chain_polynomials(element, scale)
        above, below = _sum(product(a, above), product(b, below)), _sum(product(c, above), product(d, below))
        f = product(divisor, f)
    h, g = _sum(above, -below) / 2, _sum(above, below) / 2
    # A loop of capacitors, say, makes fewer zeros than it has parts.
    kept = tuple(slice(index.min(), index.max() + 1) for index in np.nonzero(g))
    h, f, g = h[kept], f[kept], g[kept]
    cascaded = sum(line.kind == "line" for line in lines)
    if not lines:
        return Belevitch(h[:, 0], f[:, 0], g[:, 0], unit_frequency=scale.frequency, z0=scale.resistance)
    if len(g) == 1:
        return Belevitch(
            h[0], f[0], g[0], unit_frequency=1 / (8 * lines[0].delay), z0=scale.resistance, unit_elements=cascaded
        )
    return MixedBelevitch(
        h, f, g, unit_elements=cascaded, unit_frequency=scale.frequency, delay=lines[0].delay, z0=scale.resistance
    )


def _chain_polynomials(element: Element, scale: Scale) -> tuple[Floats, ...]:
    """A, B, C and D, and their common divisor."""
    match element:
        case Transformer():
            return element.value * _ONE, _NOTHING, _NOTHING, _ONE / element.value, _ONE
        case Line(kind="line"):
            z = element.value / scale.resistance
            return _ONE, z * _LAMBDA, _LAMBDA / z, _ONE, _ONE
        case Line():
            size, variable, rises = scale.resistance / element.value, _LAMBDA, element.kind == "open stub"
        case Part():
            size, variable, rises = (
                _normalized(element, scale),
                _P,
                (element.kind == "L") == (element.connection == "series"),
            )
            size = size if rises else 1 / size
        case Resonator():
            coil, capacitor = (_normalized(part, scale) for part in element._parts)
            residue = 1 / capacitor if element.connection == "series" else 1 / coil
            return _arm(element.connection, residue * _P, np.array([[1 / (coil * capacitor)], [0], [1]]))
        case _:
            raise NotImplementedError(element)
    return _arm(element.connection, size * variable, _ONE) if rises else _arm(element.connection, size * _ONE, variable)


def _normalized(part: Part, scale: Scale) -> float:
    return scale.x(SERIES_L if part.kind == "L" else SHUNT_C, part.value)


def _arm(connection: str, above: Floats, below: Floats) -> tuple[Floats, ...]:
    """Of the immittance above / below."""
    return (below, above, _NOTHING, below, below) if connection == "series" else (below, _NOTHING, above, below, below)


def _sum(a: Floats, b: Floats) -> Floats:
    total = np.zeros(np.maximum(a.shape, b.shape))
    for term in (a, b):
        total[: term.shape[0], : term.shape[1]] += term
    return total
