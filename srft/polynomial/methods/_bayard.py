"""Bayard's successive substitution, and Tuttle's acceleration of it.

Equation k of g(p) g(-p) = G(p²) is solved for its square:

    g[k] = sqrt((-1)^k G[k] + 2 g[k-1] g[k+1] - 2 g[k-2] g[k+2] + ...).

A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects", equations (5) to (7).
"""

import math

import numpy as np

from srft._arrays import Floats
from srft.polynomial.methods._system import binomial, is_strictly_hurwitz, newton

_MOST_SWEEPS = 20_000
_FIRST_SWEEPS = 3
_MOST_STEPS = 400


def substitution(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    g, given = binomial(G).tolist(), G.tolist()
    for count in range(1, _MOST_SWEEPS + 1):
        before, g = g, _sweep(given, g)
        if not 0 < min(g) <= sum(g) < math.inf or all(abs(x - y) < 1e-15 * x for x, y in zip(g, before, strict=True)):
            return np.array(g), count
    return np.array(g), _MOST_SWEEPS


def with_tuttle(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """A few sweeps, and then increments from the linearized equations."""
    g, sweeps = binomial(G), 0
    # The increments lead from a Hurwitz polynomial to the Hurwitz factor, so the sweeps stop while g is one.
    while sweeps < _FIRST_SWEEPS and is_strictly_hurwitz(swept := np.array(_sweep(G.tolist(), g.tolist()))):
        g, sweeps = swept, sweeps + 1
    g, steps = newton(G, g, _MOST_STEPS)
    return g, sweeps + steps


def _sweep(G: list[float], g: list[float]) -> list[float]:
    """Each new coefficient is used at once, which hastens convergence."""
    g = g.copy()
    for k in range(1, len(g) - 1):
        square = -G[k] if k % 2 else G[k]
        for j in range(1, min(k, len(g) - 1 - k) + 1):
            square += (2 if j % 2 else -2) * g[k - j] * g[k + j]
        # Far from the factor the square can be negative; shrinking keeps the iteration real and positive.
        g[k] = math.sqrt(square) if square > 0 else g[k] / 2
    return g
