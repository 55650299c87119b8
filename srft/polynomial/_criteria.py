"""The classical criteria for a real polynomial a of degree n to have all its zeros in the open left half plane.

Each takes ascending integer coefficients with a positive leading one, and so decides exactly.

The Hurwitz determinants are in Egecioglu and Yarman, "Stable factorization of strictly Hurwitz polynomials", section
2.2. Anderson, Jury and Chaparro relate them to the shorter criteria in remarks 6 and 7 on their theorem 1.
"""

import math
from collections.abc import Iterator


def routh(a: list[int]) -> bool:
    """Test whether the first column of Routh's table is positive.

    The first two rows hold alternate coefficients, from the highest down. Each further row combines the two above it
    so that their first entries cancel.
    """
    upper = a[::-2]
    lower = a[-2::-2]
    while lower:
        if lower[0] <= 0:
            return False
        row = [lower[0] * upper[k] - upper[0] * _coefficient(lower, k) for k in range(1, len(upper))]
        common_factor = math.gcd(*row) or 1
        upper = lower
        lower = [entry // common_factor for entry in row]
    return True


def hurwitz(a: list[int]) -> bool:
    """Test whether all n Hurwitz determinants, the leading minors of the Hurwitz matrix, are positive."""
    degree = len(a) - 1
    return all(minor > 0 for minor in _leading_minors(_hurwitz_matrix(a, degree)))


def lienard_chipart(a: list[int]) -> bool:
    """Test whether the coefficients are positive, and the Hurwitz determinants of order n - 1, n - 3, ... are too."""
    if min(a) <= 0:
        return False
    degree = len(a) - 1
    for order, minor in enumerate(_leading_minors(_hurwitz_matrix(a, degree - 1)), 1):
        if minor == 0:  # it ends the elimination, and no Hurwitz polynomial has one of any order
            return False
        is_in_criterion = (degree - order) % 2 == 1
        if is_in_criterion and minor < 0:
            return False
    return True


def reduced_hermite(a: list[int]) -> bool:
    """Test whether the coefficients are positive, and the reduced Hermite matrix is positive definite.

    That has the odd rows and columns of Hermite's matrix, whose entry (i, j) is the sum of
    (-1)^(k + 1) a[k] a[i + j + 1 - k] over k up to the lesser of i and j.
    """
    if min(a) <= 0:
        return False

    def entry(i: int, j: int) -> int:
        total = 0
        for k in range(min(i, j) + 1):
            sign = 1 if k % 2 else -1
            total += sign * a[k] * _coefficient(a, i + j + 1 - k)
        return total

    odd_indices = range(1, len(a) - 1, 2)
    matrix = [[entry(i, j) for j in odd_indices] for i in odd_indices]
    return all(minor > 0 for minor in _leading_minors(matrix))


def _hurwitz_matrix(a: list[int], size: int) -> list[list[int]]:
    """Build the upper left corner of the Hurwitz matrix, whose entry (i, j) is a[n - 1 + i - 2 j]."""
    degree = len(a) - 1
    return [[_coefficient(a, degree - 1 + i - 2 * j) for j in range(size)] for i in range(size)]


def _coefficient(a: list[int], k: int) -> int:
    """Return a[k], or zero beyond either end."""
    return a[k] if 0 <= k < len(a) else 0


def _leading_minors(matrix: list[list[int]]) -> Iterator[int]:
    """Yield the leading principal minors by rising order, up to the first that is zero.

    They are the pivots of Bareiss's elimination, whose divisions are exact.
    """
    previous_pivot = 1
    while matrix and previous_pivot:
        pivot_row, *other_rows = matrix
        pivot = pivot_row[0]
        yield pivot
        columns = range(1, len(pivot_row))
        matrix = [[(pivot * row[j] - row[0] * pivot_row[j]) // previous_pivot for j in columns] for row in other_rows]
        previous_pivot = pivot
