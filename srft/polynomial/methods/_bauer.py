"""Bauer's method: on the unit circle, the rows of the Cholesky factor of a Toeplitz matrix tend to the factor.

A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects", equations (8) to
(11). One pass through (11) is one row of that Cholesky factor, so LAPACK runs the iteration.
"""

from fractions import Fraction

import numpy as np
from scipy.linalg import cholesky_banded

from srft._arrays import Floats
from srft.polynomial._exact import bilinear

_MOST_ROWS = 2**17


def bauer(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    n = len(G) - 1
    in_p = [Fraction(0)] * (2 * n + 1)
    in_p[::2] = map(Fraction, G.tolist())
    bands = (-1) ** n * np.array(bilinear(in_p)[: n + 1], np.float64)  # the main diagonal comes last
    rows = 1 << (2 * n + 1).bit_length()
    while True:
        try:
            factor = cholesky_banded(np.tile(bands[:, None], rows))
        except np.linalg.LinAlgError:  # rounding has made the polynomial negative somewhere on the circle
            return np.full(n + 1, np.nan), rows
        u, halfway = factor[:, -1], factor[:, rows // 2]
        # Convergence is geometric, so the last row has twice the digits of the one halfway.
        if np.abs(u - halfway).max() < 1e-9 * np.abs(u).max() or rows >= _MOST_ROWS:
            return np.array(bilinear([Fraction(c) for c in u.tolist()]), np.float64) / 2.0**n, rows
        rows *= 2
