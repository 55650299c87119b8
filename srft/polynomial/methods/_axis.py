"""Splitting off the zeros of G(p²) on the imaginary axis, which stall or stop every iteration for its factor g.

They have even order, so they are zeros of the greatest common divisor of G and its derivative:
A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects", after equation (4).

The private functions take polynomials that ascend in w = ω² = -p², in which these zeros are real and positive.
"""

from fractions import Fraction

import numpy as np

from srft._arrays import Floats
from srft.polynomial._exact import mirrored, product
from srft.polynomial._sturm import as_integers, common_divisor, derivative, positive_roots, value_at

_ROUNDING = Fraction(1, 2**46)
_KEPT_BITS = 200
_CLUSTER_STEPS = 7  # at which a polynomial is sampled between two zeros


def split_axis_zeros(G: Floats) -> tuple[Floats, Floats]:
    """Split G into d(p)² and the rest, where d is the product of the factors p² + ω² that g has.

    Return d, ascending in p, and G / d², ascending in p².
    """
    rest = mirrored([Fraction(c) for c in G.tolist()])
    axis_factor = [Fraction(1)]
    for find_double_zeros in (_exact_double_zeros, _rounded_double_zeros):
        for w in find_double_zeros(as_integers(rest)):
            rest = _deflated(_deflated(rest, w), w)
            axis_factor = product(axis_factor, [w, Fraction(0), Fraction(1)])
    return np.array(axis_factor, np.float64), np.array(mirrored(rest), np.float64)


def _exact_double_zeros(a: list[int]) -> list[Fraction]:
    """List the multiple zeros above 0, each once for every two of its order."""
    zeros = []
    while len(a) > 2:
        a = common_divisor(a, derivative(a))  # lowers the order of every zero by one
        zeros += positive_roots(a)
        a = common_divisor(a, derivative(a))
    return zeros


def _rounded_double_zeros(a: list[int]) -> list[Fraction]:
    """List the multiple zeros that rounding has broken into clusters, each once for every two of its order.

    These leave no exact common divisor. But a zero of order m is a simple zero of derivative m - 1, where rounding
    hardly moves it, and the lower derivatives nearly vanish there.
    """
    derivatives = [a]
    while len(derivatives[-1]) > 1:
        derivatives.append(derivative(derivatives[-1]))

    candidates: list[tuple[int, Fraction]] = []
    for order in range(2, len(a), 2):
        lower_derivatives = derivatives[: order - 1]
        roots = positive_roots(derivatives[order - 1])
        of_this_order = [w for w in roots if all(_nearly_vanishes(lower, w) for lower in lower_derivatives)]
        if not of_this_order:
            break
        candidates += [(order, w) for w in of_this_order]

    def precedence(candidate: tuple[int, Fraction]) -> tuple[int, Fraction, Fraction]:
        """Let the candidate of the highest order stand for its cluster, and then the one where a is lowest."""
        order, w = candidate
        return -order, value_at(a, w), w

    zeros: list[Fraction] = []
    for order, w in sorted(candidates, key=precedence):
        if not any(_are_in_one_cluster(a, w, zero) for zero in zeros):
            zeros += [w] * (order // 2)
    return zeros[: (len(a) - 1) // 2]


def _are_in_one_cluster(a: list[int], first: Fraction, second: Fraction) -> bool:
    """Tell whether a polynomial stays within rounding of zero all the way between two points."""
    between = (first + (second - first) * k / _CLUSTER_STEPS for k in range(1, _CLUSTER_STEPS))
    return all(_nearly_vanishes(a, w) for w in between)


def _nearly_vanishes(a: list[int], w: Fraction) -> bool:
    """Tell whether a(w) is no more than the rounding of its terms."""
    return abs(value_at(a, w)) <= _ROUNDING * value_at([abs(c) for c in a], w)


def _deflated(a: list[Fraction], w: Fraction) -> list[Fraction]:
    """Divide a(x) by x - w from both ends, so that the remainder falls on the largest term, where it matters least."""
    largest_term = max(range(len(a)), key=lambda k: abs(a[k]) * w**k)
    quotient = [Fraction(0)] * len(a)  # the spare zero at its end serves as the term beyond either end
    for k in range(largest_term):
        quotient[k] = _shortened((quotient[k - 1] - a[k]) / w)
    for k in range(len(a) - 1, largest_term, -1):
        quotient[k - 1] = _shortened(a[k] + w * quotient[k])
    return quotient[:-1]


def _shortened(c: Fraction) -> Fraction:
    """Round a fraction to `_KEPT_BITS` significant bits. Otherwise it would grow with every division."""
    scale = Fraction(2) ** (_KEPT_BITS - c.numerator.bit_length() + c.denominator.bit_length())
    return round(c * scale) / scale
