"""Vostry's O(n²) solver for the symmetric polynomial equation

    g(p) x(-p) + g(-p) x(p) = 2 b(p²).

Its matrix is the Hurwitz matrix of g, and the column operations that make it triangular are the steps of Routh's test.
So whoever solves the equation has proved on the way that g is Hurwitz: that all its zeros have negative real parts.

Z. Vostry, "New algorithm for polynomial spectral factorization with quadratic convergence II", equations (6) to (13).
"""

from srft._arrays import Floats
from srft._compiled import inner


@inner
def fill_routh_table(g: Floats, table: Floats) -> bool:
    """Write Routh's table of g, from the constant term up, and tell whether g is strictly Hurwitz.

    `table` has a row and a column for each coefficient. Rows 0 and 1 get the even and the odd coefficients. Row r + 2
    is row r less the multiple of row r + 1 that cancels its first entry, and that ratio is kept in column n of row r.
    """
    n = len(g) - 1
    for k in range(n + 1):
        if not g[k] > 0:  # written so that NaN fails too
            return False
        table[k % 2, k // 2] = g[k]
    for row in range(n - 1):
        ratio = table[row, 0] / table[row + 1, 0]
        table[row, n] = ratio
        for i in range(1, (n - row) // 2 + 1):
            is_in_next_row = row + 1 + 2 * i <= n
            entry_below = table[row + 1, i] if is_in_next_row else 0.0
            table[row + 2, i - 1] = table[row, i] - ratio * entry_below
        if not table[row + 2, 0] > 0:
            return False
    return True


@inner
def solve_symmetric(table: Floats, b: Floats) -> None:
    """Overwrite b, which ascends in p², with the solution x, which ascends in p. `table` is Routh's table of g."""
    n = len(b) - 1
    # Substitute forward. The columns of the triangular matrix are the rows of the table.
    for row in range(n + 1):
        b[row] /= table[row, 0]
        for i in range(1, (n - row) // 2 + 1):
            b[row + i] -= b[row] * table[row, i]
    # Undo the column operations, the last one first.
    for row in range(n - 2, -1, -1):
        for k in range(row + 2, n + 1, 2):
            b[k - 1] -= table[row, n] * b[k]
    # The unknowns were the coefficients of x(-p).
    for k in range(1, n + 1, 2):
        b[k] = -b[k]
