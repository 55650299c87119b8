"""The n + 1 quadratic equations g(p) g(-p) = G(p²), which several methods iterate on."""

import math

import numpy as np

from srft._arrays import Floats
from srft.polynomial._criteria import routh
from srft.polynomial._exact import real_coefficients
from srft.polynomial._sturm import as_integers


def half_jacobian(g: Floats) -> Floats:
    """The matrix with (-1)^i g[2k - i] in row k and column i. Times g it is g(p) g(-p)."""
    n = len(g) - 1
    padded, index = np.zeros(3 * n + 1), np.arange(n + 1)
    padded[n : 2 * n + 1] = g
    matrix: Floats = padded[n + 2 * index[:, None] - index]
    matrix[:, 1::2] *= -1
    return matrix


def backward_error(g: Floats, G: Floats) -> float:
    """The worst miss of an equation, over the sum of the sizes of its terms."""
    matrix = half_jacobian(g)
    return float((np.abs(matrix @ g - G) / np.maximum(np.abs(matrix) @ np.abs(g), 1e-300)).max())


def binomial(G: Floats) -> Floats:
    """The (a + b p)^n that has the first and last coefficients of g."""
    n, first, last = len(G) - 1, math.sqrt(G[0]), math.sqrt(abs(G[-1]))
    return np.array([math.comb(n, k) * first ** (1 - k / n) * last ** (k / n) for k in range(n + 1)])


def newton(G: Floats, g: Floats, most_steps: int) -> tuple[Floats, int]:
    """Newton's method with a general linear solver, which takes any start and may end at any solution."""
    change = math.inf
    for count in range(1, most_steps + 1):
        matrix = half_jacobian(g)
        try:
            step = np.linalg.solve(matrix, (G - matrix @ g) / 2)
        except np.linalg.LinAlgError:
            return g, count
        g = g + step
        change_before, change = change, float(np.abs(step).max() / np.abs(g).max())
        if has_settled(change, change_before) or not math.isfinite(change):
            return g, count
    return g, most_steps


def has_settled(change: float, change_before: float) -> bool:
    """Whether a quadratic iteration is down to rounding, which is where its steps stop shrinking."""
    return change < 1e-14 or change_before <= change < 1e-5


def is_strictly_hurwitz(g: Floats) -> bool:
    return bool(np.isfinite(g).all() and (g > 0).all()) and routh(as_integers(real_coefficients(g, "g")))
