"""Newton's method on g(p) g(-p) = G(p²) from any start, restarted until the solution that it finds is the Hurwitz one.

The solutions differ in the signs of their zeros, and the Hurwitz one has them all in the left half plane.

Ö. Egecioglu and B. S. Yarman, "Stable factorization of strictly Hurwitz polynomials", sections 3.1 and 4. Algorithm A1
is reconstructed from what their section 4 says of it.

The arguments and the results, which all the methods share, are described in `__init__.py`.
"""

import math

import numpy as np

from srft._arrays import Floats
from srft.polynomial._basics import conjugate
from srft.polynomial.methods._system import backward_error, binomial_start, is_strictly_hurwitz, newton

_MOST_STARTS = 200
_MOST_STEPS = 60
_SOLVED = 1e-13  # the backward error of a solution
_RADIUS_SPREAD = 0.7  # the standard deviation of the logarithm of the size of the zeros that are flipped


def a1(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """Run algorithm A1, in which every start is random. Return g and the number of Newton steps."""
    return _search(G, random, follows_solutions=False)


def a2(G: Floats, random: np.random.Generator) -> tuple[Floats, int]:
    """Run algorithm A2, which restarts from a wrong solution times an all-pass F. Return g and the Newton steps.

    Any two solutions differ by such a factor, with F(p) F(-p) = 1.
    """
    return _search(G, random, follows_solutions=True)


def _search(G: Floats, random: np.random.Generator, *, follows_solutions: bool) -> tuple[Floats, int]:
    largest_start = binomial_start(G)
    nearest_miss = None
    total_steps = 0
    for _ in range(_MOST_STARTS):
        start = random.uniform(0, largest_start) if nearest_miss is None else _times_all_pass(nearest_miss, random)
        g, steps = newton(G, start, _MOST_STEPS)
        total_steps += steps
        if not backward_error(g, G) < _SOLVED:
            continue
        if g[1] < 0:
            g = conjugate(g)  # a solution too, with every zero flipped
        if is_strictly_hurwitz(g):
            break
        # Each zero that moves to the left raises g[1], so the largest g[1] marks the nearest miss.
        if follows_solutions and (nearest_miss is None or g[1] > nearest_miss[1]):
            nearest_miss = g
    return g, total_steps


def _times_all_pass(g: Floats, random: np.random.Generator) -> Floats:
    """Multiply g by F = r(p) / r(-p), with a random Hurwitz quadratic r. That flips two zeros, if r(-p) is near them.

    The series of g / r(-p) is cut where it would end if r(-p) divided g, so that g F has the degree of g.
    """
    mean_radius = abs(g[0] / g[-1]) ** (1 / (len(g) - 1))  # the geometric mean of the sizes of g's zeros
    radius = mean_radius * math.exp(random.normal(0, _RADIUS_SPREAD))
    r = np.array([1, random.uniform(0, 2) / radius, radius**-2])
    series = [0.0, 0.0]  # two zeros start the recursion
    for c in g[:-2]:
        series.append(c + r[1] * series[-1] - r[2] * series[-2])
    return np.abs(np.convolve(series[2:], r))
