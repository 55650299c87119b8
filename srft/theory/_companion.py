"""Moving the roots of a polynomial without finding them.

The roots of g are the eigenvalues of its companion matrix C, and the eigenvalues of F(C) are F of those of C.

Ö. Egecioglu and B. S. Yarman, "Stable factorization of strictly Hurwitz polynomials", section 4.2.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srft._arrays import Floats
from srft._errors import InputError, PrecisionError
from srft.polynomial._basics import check_degree
from srft.polynomial._exact import Coefficients, real_coefficients

_ExactMatrix = NDArray[Any]  # of Python's fractions and integers, for which NumPy has no type
_ADVICE = "Write it with matrix operations, such as C @ C, numpy.linalg.inv or scipy.linalg.expm."
_COMMUTING = 1e-8  # the largest commutator, relative to its terms, that counts as rounding


def transform_roots(g: Coefficients, function: Coefficients | Callable[[Floats], ArrayLike]) -> Floats:
    """Find the monic polynomial whose roots are `function` of those of g, without finding any roots.

    It is det(xI - function(C)), where C is the companion matrix of g.

    Parameters
    ----------
    g : array_like
        The ascending coefficients of a real polynomial of degree 1 or more.
    function : array_like or callable
        The ascending coefficients of a polynomial, and then the result is exact until it is rounded to doubles.
        Or a real function of a matrix, such as `scipy.linalg.expm`.

    Returns
    -------
    ndarray
        The ascending coefficients.

    Raises
    ------
    InputError
        If `function` fails on C, or acts on each of its entries rather than on the matrix.
    PrecisionError
        If a coefficient is too large for a double.

    Examples
    --------
    >>> transform_roots([2, 3, 1], [0, 0, 1])  # -1 and -2 become 1 and 4
    array([ 4., -5.,  1.])
    """
    a = real_coefficients(g, "g")
    degree = len(a) - 1
    if degree < 1:
        raise InputError("g is a constant, so it has no roots to transform. Give a degree of 1 or more.")
    check_degree(degree, "g")
    companion = np.eye(degree, k=1, dtype=object)
    companion[-1] = [-c / a[-1] for c in a[:-1]]

    if isinstance(function, np.polynomial.Polynomial):  # calling it would act on each entry
        function = function.convert().coef
    try:
        if callable(function):
            matrix = _function_of_companion(function, companion.astype(np.float64))
        else:
            matrix = _polynomial_of_companion(real_coefficients(function, "function"), companion)
        return np.array(_characteristic_polynomial(matrix), np.float64)
    except OverflowError:
        raise PrecisionError("A coefficient is too large for a double. Scale the roots down first.") from None


def _polynomial_of_companion(coefficients: list[Fraction], companion: _ExactMatrix) -> _ExactMatrix:
    """Evaluate a polynomial at a companion matrix, exactly, by Horner's rule."""
    identity = np.eye(len(companion), dtype=object)
    matrix = 0 * identity
    for c in reversed(coefficients):
        times_companion = np.vstack([matrix[1:], companion[-1] @ matrix])  # C only shifts the other rows up
        matrix = times_companion + c * identity
    return matrix


def _function_of_companion(function: Callable[[Floats], ArrayLike], companion: Floats) -> _ExactMatrix:
    """Call a user's function on the companion matrix, check what it returns, and convert that to fractions."""
    try:
        matrix = np.real_if_close(np.asarray(function(companion.copy())))
    except np.linalg.LinAlgError as error:
        raise InputError(f"function failed on the companion matrix ({error}). Is it finite at every root?") from None
    if matrix.shape != companion.shape or matrix.dtype.kind not in "fiu" or not np.isfinite(matrix).all():
        raise InputError(f"function must turn a square matrix into a real, finite one of the same size. {_ADVICE}")

    # The functions of a companion matrix are just the matrices that commute with it.
    commutator = matrix @ companion - companion @ matrix
    term_sizes = np.abs(matrix) @ np.abs(companion) + np.abs(companion) @ np.abs(matrix)
    if np.abs(commutator).max() > _COMMUTING * term_sizes.max():
        raise InputError(f"function seems to act on each entry of the companion matrix, not on the matrix. {_ADVICE}")
    return np.array([[Fraction(entry) for entry in row] for row in matrix.tolist()], dtype=object)


def _characteristic_polynomial(matrix: _ExactMatrix) -> list[Fraction]:
    """Compute det(xI - A), ascending, by Faddeev and LeVerrier's recursion.

    From M = I, each coefficient from the top down is c = -trace(A M) / k, and the next M is A M + c I. That is unstable
    in doubles and exact in integers, so A is first multiplied by the common denominator of its entries.
    """
    denominator = math.lcm(*(entry.denominator for entry in matrix.flat))
    integer_matrix = np.array([[int(entry * denominator) for entry in row] for row in matrix], dtype=object)
    identity = np.eye(len(matrix), dtype=object)

    adjugate_term = identity
    descending = [Fraction(1)]
    for k in range(1, len(matrix) + 1):
        product = integer_matrix @ adjugate_term
        coefficient = -product.trace() // k
        adjugate_term = product + coefficient * identity
        descending.append(Fraction(coefficient, denominator**k))
    return descending[::-1]
