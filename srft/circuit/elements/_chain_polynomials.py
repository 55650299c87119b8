"""Chain matrices whose entries are polynomials in the complex frequency p and Richards' variable λ.

A polynomial is an array whose entry [i, j] is the coefficient of p^i λ^j.
"""

import math
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats

ONE = np.ones((1, 1))
ZERO = np.zeros((1, 1))
P = np.array([[0.0], [1.0]])
LAMBDA = np.array([[0.0, 1.0]])


class ChainPolynomials(NamedTuple):
    """The chain matrix [[a, b], [c, d]] / divisor."""

    a: Floats
    b: Floats
    c: Floats
    d: Floats
    divisor: Floats


def arm_polynomials(connection: str, numerator: Floats, denominator: Floats) -> ChainPolynomials:
    """Write the chain matrix of the series impedance or the shunt admittance `numerator / denominator`."""
    if connection == "series":
        return ChainPolynomials(denominator, numerator, ZERO, denominator, denominator)
    return ChainPolynomials(denominator, ZERO, numerator, denominator, denominator)


def unit_value(kind: str, frequency: float, resistance: float) -> float:
    """Return the inductance ("L") or the capacitance ("C") whose reactance at a frequency equals `resistance`."""
    level = resistance if kind == "L" else 1 / resistance
    return level / (2 * math.pi * frequency)


def normalized(kind: str, value: float, frequency: float, resistance: float) -> float:
    """Normalize an inductance ("L") or a capacitance ("C") to a frequency and a resistance."""
    return value / unit_value(kind, frequency, resistance)
