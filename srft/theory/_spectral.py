"""Matrix spectral factorization: Φ(s) = G(-s)' G(s), with G and a right inverse analytic in the right half plane.

The problem is (1) to (3) of A. C. Riddle and B. D. Anderson, "Spectral factorization - computational aspects". The
poles are removed by a scalar factorization, and Gauss's factorization gives a stable factor of the polynomial matrix
that is left. That may still lose rank in the right half plane; an all-pass factor mirrors each such zero to the left.
"""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from srft.theory._gauss import RankOneTerm, checked_terms
from srft.theory._rational import (
    FIELD,
    NEGLIGIBLE,
    SympyMatrix,
    WideMatrix,
    WideNumber,
    WidePolynomial,
    as_sympy,
    common_denominator,
    distinct_roots,
    entries_of,
    exact_matrix,
    hurwitz_part,
    mp,
    sympy,
    value_at,
    where_negative,
)

_PolynomialMatrix = list[list[WidePolynomial]]  # by rows; all its entries have the same number of coefficients


def spectral_factor(Phi: object) -> SympyMatrix:
    """Find the G with Φ(s) = G(-s)' G(s) that has neither poles nor a loss of rank in the right half plane.

    Parameters
    ----------
    Phi : sympy.Matrix or tuple
        A matrix in one symbol, or a pair of `numerators[i][j]` and a common denominator, as ascending coefficients.
        It must equal its own transpose at -s, and be positive semidefinite on the imaginary axis. It may be singular.

    Returns
    -------
    sympy.Matrix
        G, with as many rows as Φ has rank. It is unique up to a constant orthogonal factor, which is chosen to make
        G(1) triangular.

    Raises
    ------
    InputError
        If Φ is zero, is not para-Hermitian, or is not positive semidefinite.

    Examples
    --------
    >>> spectral_factor(([[[4, 0, -1]]], [1, 0, -1]))[0, 0].n(3)  # (4 - p²) / (1 - p²)
    (1.0*p + 2.0)/(1.0*p + 1.0)
    """
    matrix, symbol = exact_matrix(Phi, "Phi")
    checked_terms(matrix, "Phi")  # so that an error speaks of Φ as it was given

    # Multiply the poles away, with the sign that keeps the matrix semidefinite. Gauss's factorization has the factor
    # at -s on the right, so it gets the transpose.
    denominator = common_denominator(entries_of(matrix))
    multiplier = FIELD(denominator)
    if where_negative(multiplier) is not None:
        multiplier = -multiplier
    transposed = [[multiplier * entry for entry in column] for column in zip(*matrix, strict=True)]

    numerators = _polynomial_factor(checked_terms(transposed, "Phi"))
    numerator_matrix = sympy.Matrix([[as_sympy(entry, symbol) for entry in row] for row in numerators])
    return numerator_matrix / as_sympy(hurwitz_part(denominator), symbol)


def _polynomial_factor(terms: Sequence[RankOneTerm]) -> _PolynomialMatrix:
    """Find the spectral factor of a polynomial matrix from its rank-one terms."""
    rows, denominator = _gauss_factor_over_one_denominator(terms)
    for term in terms:  # the factor is triangular, so it can lose rank only where a pivot is zero
        for zero, multiplicity in distinct_roots(term.column[term.pivot]):
            if mp.re(zero) > NEGLIGIBLE:
                for _ in range(multiplicity):
                    rows = _with_zero_mirrored(rows, zero)

    # With no zeros left on the right, the factor of a polynomial is a polynomial.
    rows = [[_exact_quotient(entry, denominator) for entry in row] for row in rows]
    return _without_rounding(_made_real(rows))


def _gauss_factor_over_one_denominator(terms: Sequence[RankOneTerm]) -> tuple[_PolynomialMatrix, WidePolynomial]:
    """Write the transpose of Gauss's factor N L⁻¹ as rows of polynomials over the product of L's diagonal."""
    factors = [term.factors() for term in terms]
    diagonal_of_L = [denominator for _, denominator in factors]
    rows = []
    for k, (column_of_N, _) in enumerate(factors):
        other_denominators = diagonal_of_L[:k] + diagonal_of_L[k + 1 :]
        rows.append([reduce(np.convolve, other_denominators, entry) for entry in column_of_N])

    length = max(len(entry) for row in rows for entry in row)
    padded_rows = [[np.append(entry, [mp.zero] * (length - len(entry))) for entry in row] for row in rows]
    return padded_rows, reduce(np.convolve, diagonal_of_L)


def _with_zero_mirrored(rows: _PolynomialMatrix, zero: WideNumber) -> _PolynomialMatrix:
    """Move a loss of rank from `zero` to its mirror image in the imaginary axis. Without one, change nothing.

    A unitary matrix turns the rows so that the last vanishes there. That row then gets the all-pass factor
    (s + zero*) / (s - zero). Neither changes the product of the matrix with its conjugate transpose on the axis.
    """
    complex_value = _evaluated(rows, zero) * mp.mpc(1)
    left_vectors, singular_values, _ = mp.svd_c(complex_value, full_matrices=False)
    term_size = max(value_at(abs(entry), abs(zero)) for row in rows for entry in row)
    if singular_values[len(rows) - 1] > NEGLIGIBLE * term_size:
        return rows

    *other_rows, vanishing_row = _premultiplied(left_vectors.H, rows)
    right_factor = np.array([-zero, mp.one])
    left_factor = [mp.conj(zero), mp.one]
    mirrored_row = [np.convolve(_exact_quotient(entry, right_factor), left_factor) for entry in vanishing_row]
    return [*other_rows, mirrored_row]


def _made_real(rows: _PolynomialMatrix) -> _PolynomialMatrix:
    """Remove the constant unitary factor that mirroring leaves, by making the value at s = 1 real and triangular.

    That factor is the Q of the value's QR decomposition, which Gram and Schmidt's process finds.
    """
    value = _evaluated(rows, mp.one)
    basis: list[WideMatrix] = []
    for j in range(value.cols):
        column = value[:, j]
        projection = sum((unit * (unit.H * column)[0] for unit in basis), column * 0)
        rest = column - projection
        if mp.norm(rest) > NEGLIGIBLE * mp.mnorm(value, 1):
            basis.append(rest / mp.norm(rest))
    inverse_of_Q = mp.matrix([list(unit) for unit in basis]).conjugate()
    return _premultiplied(inverse_of_Q, rows)


def _without_rounding(rows: _PolynomialMatrix) -> _PolynomialMatrix:
    """Clear the coefficients that are negligible beside the largest of the whole matrix."""
    largest = max(abs(c) for row in rows for entry in row for c in entry)

    def cleared(entry: WidePolynomial) -> WidePolynomial:
        return np.array([c if abs(c) > NEGLIGIBLE * largest else mp.zero for c in entry])

    return [[cleared(entry) for entry in row] for row in rows]


def _evaluated(rows: _PolynomialMatrix, s: WideNumber) -> WideMatrix:
    return mp.matrix([[value_at(entry, s) for entry in row] for row in rows])


def _premultiplied(constant: WideMatrix, rows: _PolynomialMatrix) -> _PolynomialMatrix:
    """Multiply a polynomial matrix from the left by a square constant one."""

    def entry(i: int, j: int) -> WidePolynomial:
        return sum(rows[k][j] * constant[i, k] for k in range(len(rows)))

    return [[entry(i, j) for j in range(len(rows[0]))] for i in range(len(rows))]


def _exact_quotient(dividend: WidePolynomial, divisor: WidePolynomial) -> WidePolynomial:
    """Divide by a monic polynomial that leaves no remainder."""
    rest = dividend.copy()
    descending_quotient = []
    for shift in range(len(dividend) - len(divisor), -1, -1):
        term = rest[shift + len(divisor) - 1]
        descending_quotient.append(term)
        rest[shift : shift + len(divisor)] -= divisor * term
    return np.array(descending_quotient[::-1] or [mp.zero], object)
