"""Gauss's factorization of a para-Hermitian matrix that is positive semidefinite on the axis: A = N L⁻¹ (N L⁻¹)~.

A tilde is the transpose at -p, and A is para-Hermitian if A = A~. Elimination writes A as a sum of rank-one terms
n s n~, each with a polynomial column n and an even scalar s. Then only the scalars need a stable factorization.

R. W. Newcomb, "A Bayard-type nonreciprocal n-port synthesis", appendix II, equations (21) to (24). Common factors are
cancelled here as they arise, so N and L are of lower degree than his.
"""

from typing import NamedTuple

import numpy as np

from srft._errors import InputError
from srft.theory._rational import (
    FIELD,
    ExactPolynomial,
    Matrix,
    RationalFunction,
    SympyMatrix,
    WideNumber,
    WidePolynomial,
    as_sympy,
    common_denominator,
    exact_matrix,
    hurwitz_part,
    mp,
    numerator_over,
    para_conjugate,
    star,
    sympy,
    where_negative,
    widened,
)


class NotSemidefinite(Exception):
    """A matrix is not positive semidefinite on the imaginary axis. The text says where, to go into a sentence."""

    def __init__(self, omega: float | None) -> None:
        super().__init__("on the imaginary axis" if omega is None else f"just above ω = {omega:.4g}")


class RankOneTerm(NamedTuple):
    """One term n s n~ of the sum."""

    pivot: int  # the row and column that it eliminates
    column: list[ExactPolynomial]  # n; its entries have no common zero, and it is zero at the earlier pivots
    scalar: RationalFunction  # s

    def factors(self) -> tuple[list[WidePolynomial], WidePolynomial]:
        """Factor the scalar, and return this term's column of N with its entry on the diagonal of L."""
        numerator_factor = np.convolve([self.gain], hurwitz_part(self.scalar.numer))
        column_of_N = [np.convolve(widened(entry), numerator_factor) for entry in self.column]
        return column_of_N, hurwitz_part(self.scalar.denom)

    @property
    def gain(self) -> WideNumber:
        """The constant that is left when the scalar's factor is written with monic polynomials."""
        return mp.sqrt(abs(widened(self.scalar.numer)[-1] / widened(self.scalar.denom)[-1]))


def gauss_factor(A: object) -> tuple[SympyMatrix, SympyMatrix]:
    """Factor a rational matrix as A(p) = N(p) L(p)⁻¹ L(-p)⁻¹ N(-p)', by Gauss's elimination.

    Parameters
    ----------
    A : sympy.Matrix or tuple
        A matrix in one symbol, or a pair of `numerators[i][j]` and a common denominator, as ascending coefficients.
        It must equal its own transpose at -p, and be positive semidefinite on the imaginary axis.

    Returns
    -------
    N : sympy.Matrix
        Polynomials, in as many columns as A has rank.
    L : sympy.Matrix
        A diagonal matrix of Hurwitz polynomials.

    Raises
    ------
    InputError
        If A is zero, is not para-Hermitian, or is not positive semidefinite.

    Examples
    --------
    >>> N, L = gauss_factor(([[[4]]], [1, 0, -1]))  # 4 / (1 - p²)
    >>> N[0, 0].n(3), L[0, 0].n(3)
    (2.00, 1.0*p + 1.0)
    """
    matrix, symbol = exact_matrix(A, "A")
    columns_of_N = []
    diagonal_of_L = []
    for term in checked_terms(matrix, "A"):
        column, denominator = term.factors()
        columns_of_N.append([as_sympy(entry, symbol) for entry in column])
        diagonal_of_L.append(as_sympy(denominator, symbol))
    return sympy.Matrix(columns_of_N).T, sympy.diag(*diagonal_of_L)


def checked_terms(matrix: Matrix, name: str) -> list[RankOneTerm]:
    """Split a user's matrix into rank-one terms, or raise an `InputError` that calls it `name` and says why not."""
    if matrix != para_conjugate(matrix):
        raise InputError(f"{name} is not para-Hermitian: it must equal its own transpose at -p.")
    try:
        terms = rank_one_terms(matrix)
    except NotSemidefinite as where:
        raise InputError(f"{name} is not positive semidefinite {where}, so it has no factor.") from None
    if not terms:
        raise InputError(f"{name} is zero, so its factor has no rows.")
    return terms


def rank_one_terms(matrix: Matrix) -> list[RankOneTerm]:
    """Split a para-Hermitian matrix into as many terms as its rank. Raise `NotSemidefinite` if a pivot shows that."""
    terms = []
    rest = matrix
    for k in range(len(matrix)):
        pivot_row = rest[k]
        pivot_column = [row[k] for row in rest]
        pivot = pivot_row[k]
        if not pivot:
            if any(pivot_column):  # a semidefinite matrix is zero beside a zero on its diagonal
                raise NotSemidefinite(None)
            continue
        omega = where_negative(pivot)
        if omega is not None:
            raise NotSemidefinite(omega)

        multipliers = [entry / pivot for entry in pivot_column]
        denominator = common_denominator(multipliers)
        column = [numerator_over(multiplier, denominator) for multiplier in multipliers]
        terms.append(RankOneTerm(k, column, scalar=pivot / FIELD(denominator * star(denominator))))
        rest = [
            [entry - multiplier * pivot_entry for entry, pivot_entry in zip(row, pivot_row, strict=True)]
            for row, multiplier in zip(rest, multipliers, strict=True)
        ]
    return terms
