"""Newton's method on g(p) g(-p) = G(p²), in the form whose every iterate is Hurwitz: has only left half-plane zeros.

Each step solves g d* + g* d = G - g g* for d, where a star replaces p by -p, and adds d to g. That is equation (1) of
Z. Vostry, "New algorithm for polynomial spectral factorization with quadratic convergence II", written for the change.
His theorem 2 shows that a Hurwitz start stays Hurwitz, and converges quadratically to the factor.

The right side is formed in double-double arithmetic, and the step is solved in doubles. G comes as doubles, ascending
in p², and the `remainder` that each could not hold. It has G[0] > 0 and (-1)^n G[n] > 0. A `table` is Routh's table of
g, with a row and a column for each coefficient.
"""

import math

import numpy as np

from srft._arrays import Floats
from srft._compiled import inner, kernel
from srft.polynomial._double_double import add_square, alternating_sign, sum_squares
from srft.polynomial._routh import fill_routh_table, solve_symmetric

# Far from the factor a step only halves the error, so widely spread roots take a long run-up.
_MOST_STEPS = 400
_LAST_BIT = 2.0**-52
_NEARLY_CONVERGED = 1e-9  # a relative step under this that no longer shrinks is rounding


@inner
def _start_cold(G: Floats, g: Floats) -> None:
    """Write Vostry's start (1 + p)^n into g, scaled so that its first and last coefficients are the factor's.

    Up to degree 2 this writes the factor itself, in closed form.
    """
    n = len(g) - 1
    g[0] = math.sqrt(G[0])
    if n == 0:
        return
    last = math.sqrt(abs(G[n]))
    scale = math.exp((math.log(last) - math.log(g[0])) / n)
    for k in range(1, n):
        g[k] = g[k - 1] * scale * (n - k + 1) / k
    g[n] = last
    if n == 2 and 2 * g[0] * g[2] > G[1]:
        g[1] = math.sqrt(2 * g[0] * g[2] - G[1])


@inner
def _iterate(
    G: Floats, remainder: Floats, g: Floats, table: Floats, step: Floats, tolerance: float
) -> tuple[int, float]:
    """Improve g in place. Return the number of steps, and g's error: the relative size of the step still due.

    That step is left in `step`, and Routh's table of g in `table`. If rounding carries an iterate over the imaginary
    axis, g goes back to the one before. If the start is not Hurwitz, the error is infinite.
    """
    error = math.inf
    for count in range(_MOST_STEPS):
        if not fill_routh_table(g, table):
            if count > 0:
                for k in range(len(g)):
                    g[k] -= step[k]
            return count, error

        for k in range(len(g)):
            high, low = add_square(G[k], remainder[k], -1.0, g, k)
            step[k] = (high + low) / 2
        solve_symmetric(table, step)

        previous_error = error
        error = 0.0
        for k in range(len(g)):
            if not abs(step[k]) <= error * g[k]:  # written so that NaN is taken too
                error = abs(step[k]) / g[k]
        if error <= tolerance or previous_error <= error < _NEARLY_CONVERGED:
            return count, error

        for k in range(len(g)):
            g[k] += step[k]
    return _MOST_STEPS, error


@inner
def converge(
    G: Floats, remainder: Floats, g: Floats, table: Floats, step: Floats, tolerance: float
) -> tuple[int, float]:
    """Iterate from g, and again from the cold start if that fails or g is not Hurwitz. Return as `_iterate` does."""
    warm_steps, error = _iterate(G, remainder, g, table, step, tolerance)
    if error < _NEARLY_CONVERGED:
        return warm_steps, error
    _start_cold(G, g)
    cold_steps, error = _iterate(G, remainder, g, table, step, tolerance)
    return warm_steps + cold_steps, error


@inner
def _condition(G: Floats, g: Floats, table: Floats, scratch: Floats) -> float:
    """Estimate the relative change of g per relative change of G's coefficients. It is huge near a zero on the axis."""
    for k in range(len(g)):
        scratch[k] = abs(G[k]) * alternating_sign(k)  # the change whose terms all add up on the axis
    solve_symmetric(table, scratch)
    condition = 0.0
    for k in range(len(g)):
        condition += abs(scratch[k]) / g[k]
    return condition


@kernel
def factor(G: Floats, remainder: Floats, g: Floats, tail: Floats) -> tuple[int, float, float]:
    """Turn g into the Hurwitz factor, from a cold start unless it comes in Hurwitz.

    `tail` receives the digits of the factor that g cannot hold. Return the number of steps, the relative size of the
    tail, and the factor's condition number.
    """
    table = np.empty((len(g) + 1, len(g)))
    spare_row = table[-1]
    steps, error = converge(G, remainder, g, table, tail, _LAST_BIT)
    return steps, error, _condition(G, g, table, spare_row)


@kernel
def fill_sum_of_squares(h: Floats, f: Floats, G: Floats, remainder: Floats) -> None:
    """Write hh* + ff* into G and its remainder. This is the compiled form of `sum_squares` for Python to call."""
    sum_squares(h, f, G, remainder)


@inner
def solve_for_change(h: Floats, change_of_h: Floats, table: Floats, change: Floats) -> None:
    """Write into `change` the first-order change dg of the factor of hh* + ff*, when h changes by dh.

    It solves g dg* + g* dg = h dh* + h* dh.
    """
    for k in range(len(change)):
        change[k] = 0.0
    for i in range(len(h)):
        for j in range(i % 2, len(change_of_h), 2):  # the terms with odd i + j cancel
            change[(i + j) // 2] += alternating_sign(i) * h[i] * change_of_h[j]
    solve_symmetric(table, change)


@kernel
def fill_factor_slopes(h: Floats, g: Floats, slopes: Floats) -> None:
    """Write into row j of `slopes` the derivative of g by h[j], where g is the factor of hh* + ff*."""
    table = np.empty((len(g) + 1, len(g)))
    fill_routh_table(g, table)
    unit_change = table[-1]  # a spare row
    for j in range(len(slopes)):
        for k in range(len(g)):
            unit_change[k] = 1.0 if k == j else 0.0
        solve_for_change(h, unit_change, table, slopes[j])
