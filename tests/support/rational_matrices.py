"""Newcomb's example, random spectra, and the values of a rational matrix."""

import numpy as np
import sympy

p = sympy.Symbol("p")
NEWCOMB = sympy.Matrix([[4, 8 * (p - 1) / (p + 1)], [0, 4]])
ANYWHERE = np.array([0.3 + 0.4j, 1.7, 2.2j, 0.9 - 3j])


def values(matrix, points):
    function = sympy.lambdify(p, matrix.tolist())
    return np.array([function(point) for point in points], complex)


def random_spectrum(seed):
    """M~ M for an M with poles and zeros anywhere; it has fewer rows than columns for half the seeds."""
    rng = np.random.default_rng(seed)
    columns = 2 + seed % 2
    M = sympy.Matrix(
        columns - seed // 2 % 2, columns, lambda *_: int(rng.integers(-4, 5)) + int(rng.integers(1, 4)) * p
    )
    M /= [p - 2, p**2 + p + 3, 1][seed % 3]
    return M.subs(p, -p).T * M, M.rows
