"""Vostry's O(n²) solver for the symmetric polynomial equation

    g(p) x(-p) + g(-p) x(p) = 2 b(p²).

Its matrix is the Hurwitz matrix of g, and the column operations that make it triangular are the
steps of Routh's test. So whoever solves the equation has proved on the way that g is Hurwitz.

Z. Vostry, "New algorithm for polynomial spectral factorization with quadratic convergence II",
equations (7) to (13).
"""

from srft._arrays import Floats
from srft._compiled import inner


@inner
def fill_routh_table(g: Floats, table: Floats) -> bool:
    """Write Routh's rows of g, from the constant term up, and say whether g is strictly Hurwitz.

    `table` has a row and a column for each coefficient. A row ends in the ratio that eliminated it.
    """
    n = len(g) - 1
    for k in range(n + 1):
        if not g[k] > 0:
            return False
        table[k % 2, k // 2] = g[k]
    for row in range(n - 1):
        ratio = table[row, 0] / table[row + 1, 0]
        table[row, n] = ratio
        for i in range(1, (n - row) // 2 + 1):
            below = table[row + 1, i] if row + 1 + 2 * i <= n else 0.0
            table[row + 2, i - 1] = table[row, i] - ratio * below
        if not table[row + 2, 0] > 0:
            return False
    return True


@inner
def solve_symmetric(table: Floats, b: Floats) -> None:
    """Overwrite b (ascending in p²) with x (ascending in p), given the Routh table of g."""
    n = len(b) - 1
    for row in range(n + 1):
        b[row] /= table[row, 0]
        for i in range(1, (n - row) // 2 + 1):
            b[row + i] -= b[row] * table[row, i]
    for row in range(n - 2, -1, -1):
        for k in range(row + 2, n + 1, 2):
            b[k - 1] -= table[row, n] * b[k]
    for k in range(1, n + 1, 2):
        b[k] = -b[k]
