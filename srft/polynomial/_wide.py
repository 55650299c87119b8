"""The Hurwitz factor in wide numbers, decimals of 90 digits, for work that cancels digits as it goes."""

from decimal import Context, Decimal, localcontext

import numpy as np

from srft._arrays import Floats
from srft.polynomial._factor import factor_of_squares
from srft.polynomial._routh import fill_routh_table, solve_symmetric

WIDE = Context(prec=90, traps=[])


def wide(a: Floats) -> list[Decimal]:
    """Convert doubles to decimals, exactly."""
    return [Decimal(c) for c in a.tolist()]


def wide_factor(h: list[Decimal], f: list[Decimal], refinements: int) -> list[Decimal]:
    """Solve gg* = hh* + ff* for the Hurwitz g, where a star replaces p by -p. Coefficients ascend.

    The factor in doubles and its tail give some 25 digits. Each refinement adds about 10: it is a Newton step whose
    residual is formed in wide numbers, and which is solved in doubles.
    """
    rounded_g, tail = factor_of_squares(np.array(h, np.float64), np.array(f, np.float64))
    with localcontext(WIDE):
        g = _plus(wide(rounded_g), tail)
        if not refinements:
            return g

        table = np.empty((len(g), len(g)))
        fill_routh_table(rounded_g, table)
        step = np.empty(len(g))
        for _ in range(refinements):
            for k in range(len(g)):
                step[k] = (_square_term(h, k) + _square_term(f, k) - _square_term(g, k)) / 2
            solve_symmetric(table, step)
            g = _plus(g, step)
    return g


def _plus(a: list[Decimal], correction: Floats) -> list[Decimal]:
    return [x + y for x, y in zip(a, wide(correction), strict=True)]


def _square_term(a: list[Decimal], k: int) -> Decimal:
    """Compute the coefficient of p^2k in a(p) a(-p)."""
    total = Decimal(0)
    for i in range(len(a)):
        j = 2 * k - i
        if 0 <= j < len(a):
            total += (-1) ** i * a[i] * a[j]
    return total
