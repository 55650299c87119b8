"""Bayard's successive substitution for g(p) g(-p) = G(p²), and Tuttle's acceleration of it.

Equation k is solved for its square, and a sweep applies this to each coefficient in turn:

    g[k] = sqrt((-1)^k G[k] + 2 g[k-1] g[k+1] - 2 g[k-2] g[k+2] + ...).

A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects", equations (5) to (7).

The arguments and the results, which all the methods share, are described in `__init__.py`.
"""

import math

import numpy as np

from srft._arrays import Floats
from srft.polynomial.methods._system import binomial_start, is_strictly_hurwitz, newton

_MOST_SWEEPS = 20_000
_CONVERGED = 1e-15  # the relative change in one sweep
_SWEEPS_BEFORE_NEWTON = 3
_MOST_NEWTON_STEPS = 400


def substitution(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """Sweep until g no longer changes, or is no longer positive and finite. Return g and the number of sweeps."""
    coefficients = G.tolist()
    g = binomial_start(G).tolist()
    for count in range(1, _MOST_SWEEPS + 1):
        previous = g
        g = _sweep(coefficients, g)
        is_positive_and_finite = min(g) > 0 and sum(g) < math.inf
        has_converged = all(abs(new - old) < _CONVERGED * new for new, old in zip(g, previous, strict=True))
        if has_converged or not is_positive_and_finite:
            return np.array(g), count
    return np.array(g), _MOST_SWEEPS


def with_tuttle(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """Sweep a few times, and go on with Tuttle's linearized equations, which are Newton's. Return g and the steps."""
    g = binomial_start(G)
    sweep_count = 0
    while sweep_count < _SWEEPS_BEFORE_NEWTON:
        swept = np.array(_sweep(G.tolist(), g.tolist()))
        if not is_strictly_hurwitz(swept):
            break  # Newton's steps lead to the Hurwitz factor only from a Hurwitz polynomial
        g = swept
        sweep_count += 1
    g, step_count = newton(G, g, _MOST_NEWTON_STEPS)
    return g, sweep_count + step_count


def _sweep(G: list[float], g: list[float]) -> list[float]:
    """Compute the inner coefficients of g anew. Each new one is used at once, which hastens convergence."""
    g = g.copy()
    n = len(g) - 1
    for k in range(1, n):
        square = -G[k] if k % 2 else G[k]
        for j in range(1, min(k, n - k) + 1):
            weight = 2 if j % 2 else -2
            square += weight * g[k - j] * g[k + j]
        # Far from the factor the square can be negative; shrinking keeps the iteration real and positive.
        g[k] = math.sqrt(square) if square > 0 else g[k] / 2
    return g
