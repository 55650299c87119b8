"""The classical criteria for a real polynomial to have all its zeros in the open left half plane.

Each takes ascending integers with a positive leading one, and so decides exactly.
"""

import math
from collections.abc import Iterator


def routh(a: list[int]) -> bool:
    """The first column of Routh's table is positive."""
    upper, lower = a[::-2], a[-2::-2]
    while lower:
        if lower[0] <= 0:
            return False
        row = [lower[0] * x - upper[0] * y for x, y in zip(upper[1:], [*lower[1:], 0], strict=False)]
        divisor = math.gcd(*row) or 1
        upper, lower = lower, [c // divisor for c in row]
    return True


def hurwitz(a: list[int]) -> bool:
    """All n Hurwitz determinants are positive."""
    return all(minor > 0 for minor in _leading_minors(_hurwitz_matrix(a, len(a) - 1)))


def lienard_chipart(a: list[int]) -> bool:
    """The coefficients are positive, and so are the Hurwitz determinants of order n - 1, n - 3, ..."""
    n = len(a) - 1
    minors = enumerate(_leading_minors(_hurwitz_matrix(a, n - 1)), 1)
    # A zero among the others ends the elimination, and no Hurwitz polynomial has one.
    return min(a) > 0 and all(minor > 0 if (n - order) % 2 else minor != 0 for order, minor in minors)


def reduced_hermite(a: list[int]) -> bool:
    """The coefficients are positive, and the odd rows and columns of Hermite's matrix are positive definite."""

    def entry(i: int, j: int) -> int:
        return sum((a[k] if k % 2 else -a[k]) * _term(a, i + j + 1 - k) for k in range(min(i, j) + 1))

    odd = range(1, len(a) - 1, 2)
    return min(a) > 0 and all(minor > 0 for minor in _leading_minors([[entry(i, j) for j in odd] for i in odd]))


def _hurwitz_matrix(a: list[int], size: int) -> list[list[int]]:
    return [[_term(a, len(a) - 2 - 2 * column + row) for column in range(size)] for row in range(size)]


def _term(a: list[int], k: int) -> int:
    return a[k] if 0 <= k < len(a) else 0


def _leading_minors(matrix: list[list[int]]) -> Iterator[int]:
    """They are the pivots of Bareiss's elimination, whose divisions are exact. Ends with the first zero."""
    previous = 1
    while matrix and previous:
        (pivot, *top), *rows = matrix
        yield pivot
        matrix = [[(pivot * x - row[0] * y) // previous for x, y in zip(row[1:], top, strict=True)] for row in rows]
        previous = pivot
