"""The n + 1 quadratic equations of g(p) g(-p) = G(p²), on which several methods iterate:

    G[k] = the sum of (-1)^i g[i] g[2k - i] over i.

Egecioglu and Yarman, "Stable factorization of strictly Hurwitz polynomials", equation (7) and section 3.1.
"""

import math

import numpy as np

from srft._arrays import Floats
from srft.polynomial._criteria import routh
from srft.polynomial._exact import real_coefficients
from srft.polynomial._sturm import as_integers

# Relative sizes of a step
_CONVERGED = 1e-14
_NEARLY_CONVERGED = 1e-5


def half_jacobian(g: Floats) -> Floats:
    """Build the matrix with (-1)^i g[2k - i] in row k and column i. Its product with g is g(p) g(-p)."""
    n = len(g) - 1
    padded_g = np.zeros(3 * n + 1)  # with n zeros on each side
    padded_g[n : 2 * n + 1] = g
    i = np.arange(n + 1)
    k = i[:, None]
    matrix: Floats = padded_g[n + 2 * k - i]
    matrix[:, 1::2] *= -1
    return matrix


def backward_error(g: Floats, G: Floats) -> float:
    """Find the worst miss of an equation, relative to the sum of the sizes of its terms."""
    matrix = half_jacobian(g)
    term_sizes = np.maximum(np.abs(matrix) @ np.abs(g), 1e-300)
    return float((np.abs(matrix @ g - G) / term_sizes).max())


def binomial_start(G: Floats) -> Floats:
    """Expand the Hurwitz polynomial (a + b p)^n that has the same first and last coefficients as G's factor."""
    n = len(G) - 1
    first = math.sqrt(G[0])
    last = math.sqrt(abs(G[-1]))
    return np.array([math.comb(n, k) * first ** (1 - k / n) * last ** (k / n) for k in range(n + 1)])


def newton(G: Floats, g: Floats, most_steps: int) -> tuple[Floats, int]:
    """Run Newton's method from g, and return the last iterate and the number of steps.

    It uses a general linear solver, and so takes any start and may end at any solution.
    """
    change = math.inf
    for count in range(1, most_steps + 1):
        matrix = half_jacobian(g)
        try:
            step = np.linalg.solve(matrix, (G - matrix @ g) / 2)
        except np.linalg.LinAlgError:
            return g, count
        g = g + step
        previous_change = change
        change = float(np.abs(step).max() / np.abs(g).max())
        if has_settled(change, previous_change) or not math.isfinite(change):
            return g, count
    return g, most_steps


def has_settled(change: float, previous_change: float) -> bool:
    """Tell whether a quadratic iteration is down to rounding, which is where its relative steps stop shrinking."""
    return change < _CONVERGED or previous_change <= change < _NEARLY_CONVERGED


def is_strictly_hurwitz(g: Floats) -> bool:
    """Tell exactly whether g has positive coefficients, and all its zeros in the open left half plane."""
    if not (np.isfinite(g).all() and (g > 0).all()):
        return False
    return routh(as_integers(real_coefficients(g, "g")))
