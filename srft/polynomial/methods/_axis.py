"""Splitting off the zeros of G on the imaginary axis, which stall or stop every iteration.

They have even order, so they are zeros of the greatest common divisor of G and its derivative:
A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects".

Polynomials here ascend in w = ω² = -p².
"""

from fractions import Fraction

import numpy as np

from srft._arrays import Floats
from srft.polynomial._exact import mirrored, product
from srft.polynomial._sturm import as_integers, common_divisor, derivative, positive_roots, value_at

_ROUNDING = Fraction(1, 2**46)


def split_axis_zeros(G: Floats) -> tuple[Floats, Floats]:
    """The product d(p) of the factors p² + ω² that g has, and G / d², ascending in p²."""
    rest, axis = mirrored([Fraction(c) for c in G.tolist()]), [Fraction(1)]
    for find in (_exact_double_zeros, _rounded_double_zeros):
        for w in find(as_integers(rest)):
            rest = _deflated(_deflated(rest, w), w)
            axis = product(axis, [w, Fraction(0), Fraction(1)])
    return np.array(axis, np.float64), np.array(mirrored(rest), np.float64)


def _exact_double_zeros(a: list[int]) -> list[Fraction]:
    """Each zero above 0, once for every two of its order."""
    zeros = []
    while len(a) > 2:
        a = common_divisor(a, derivative(a))
        zeros += positive_roots(a)
        a = common_divisor(a, derivative(a))
    return zeros


def _rounded_double_zeros(a: list[int]) -> list[Fraction]:
    """The same for zeros that rounding has broken into clusters, leaving no exact common divisor.

    A zero of order m is a simple zero of derivative m - 1, where rounding hardly moves it.
    """
    derivatives = [a]
    while len(derivatives[-1]) > 1:
        derivatives.append(derivative(derivatives[-1]))
    zeros: list[Fraction] = []
    candidates = []
    for order in range(2, len(a), 2):
        found = [
            w for w in positive_roots(derivatives[order - 1]) if all(_vanishes(d, w) for d in derivatives[: order - 1])
        ]
        if not found:
            break
        candidates += [(-order, value_at(a, w), w) for w in found]
    for negated_order, _, w in sorted(candidates):  # a cluster is named by its highest order, then its lowest point
        if not any(all(_vanishes(a, w + (other - w) * k / 7) for k in range(1, 7)) for other in zeros):
            zeros += [w] * (-negated_order // 2)
    return zeros[: (len(a) - 1) // 2]


def _vanishes(a: list[int], w: Fraction) -> bool:
    return abs(value_at(a, w)) <= _ROUNDING * value_at([abs(c) for c in a], w)


def _deflated(a: list[Fraction], w: Fraction) -> list[Fraction]:
    """a / (x - w), divided from both ends so that the remainder falls on the largest term, where it matters least."""
    largest = max(range(len(a)), key=lambda k: abs(a[k]) * w**k)
    quotient = [Fraction(0)] * len(a)  # the spare zero serves as the term beyond either end
    for k in range(largest):
        quotient[k] = _shortened((quotient[k - 1] - a[k]) / w)
    for k in range(len(a) - 1, largest, -1):
        quotient[k - 1] = _shortened(a[k] + w * quotient[k])
    return quotient[:-1]


def _shortened(c: Fraction) -> Fraction:
    """To 200 bits, or the fractions would grow with every division."""
    scale = Fraction(2) ** (200 - c.numerator.bit_length() + c.denominator.bit_length())
    return round(c * scale) / scale
