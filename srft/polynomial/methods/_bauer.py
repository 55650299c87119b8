"""Bauer's method for g(p) g(-p) = G(p²), by the Cholesky factor of a Toeplitz matrix.

The map p = (z + 1) / (z - 1) turns G into a polynomial h(z) with symmetric coefficients. These are the diagonals of a
banded Toeplitz matrix, and the rows of its Cholesky factor tend to u(z), the factor of h that has its zeros inside the
unit circle. The same map turns u into g.

A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects", equations (8) to (11). One pass
through (11) is one row of that Cholesky factor, so LAPACK runs the iteration.

The arguments and the results, which all the methods share, are described in `__init__.py`.
"""

from fractions import Fraction

import numpy as np
from scipy.linalg import cholesky_banded

from srft._arrays import Floats
from srft.polynomial._exact import bilinear

_MOST_ROWS = 2**17
_CONVERGED_HALFWAY = 1e-9  # convergence is geometric, so the last row has twice the digits of the one halfway


def bauer(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """Factor ever larger matrices until their rows have converged. Return g, and the rows of the last matrix."""
    n = len(G) - 1
    G_in_p = [Fraction(0)] * (2 * n + 1)
    G_in_p[::2] = map(Fraction, G.tolist())
    diagonals = (-1) ** n * np.array(bilinear(G_in_p)[: n + 1], np.float64)  # the main one comes last

    row_count = 2 ** (2 * n + 1).bit_length()
    while True:
        try:
            cholesky = cholesky_banded(np.tile(diagonals[:, None], row_count))
        except np.linalg.LinAlgError:  # rounding has made h negative somewhere on the circle
            return np.full(n + 1, np.nan), row_count
        u = cholesky[:, -1]
        u_halfway = cholesky[:, row_count // 2]
        if np.abs(u - u_halfway).max() < _CONVERGED_HALFWAY * np.abs(u).max() or row_count >= _MOST_ROWS:
            break
        row_count *= 2

    scaled_g = bilinear([Fraction(c) for c in u.tolist()])
    return np.array(scaled_g, np.float64) / 2.0**n, row_count
