"""Exact polynomials with given zeros."""

from fractions import Fraction

import numpy as np

TINY = Fraction(1, 10**30)


def from_zeros(zeros, lead=1):
    """Each (x, y) is a real zero, or with y a conjugate pair."""
    a = np.array([Fraction(lead)], dtype=object)
    for x, y in zeros:
        a = np.convolve(a, np.array([x * x + y * y, -2 * x, 1] if y else [-x, 1], dtype=object))
    return list(a)
