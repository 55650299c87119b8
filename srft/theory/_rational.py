"""Rational functions of p in exact arithmetic, and their scalar factors in wide numbers, which have 160 digits.

Rank and cancellation cannot be decided in floating point, so sympy decides them. Only square roots and Hurwitz
factors, which are irrational, are mpmath's numbers. Those keep so many digits that no later cancellation matters.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from srft._errors import InputError, PrecisionError, SrftError
from srft.polynomial._exact import mirrored
from srft.polynomial._mpmath_roots import mpmath_roots
from srft.polynomial._routh import fill_routh_table, solve_symmetric
from srft.polynomial._sturm import as_integers, first_positive_root

try:
    import mpmath
    import sympy as sympy  # the other matrix modules take it from here, and so get the message below
except ImportError:
    raise SrftError("The matrix methods need sympy. Install srft with its extra: pip install '.[theory]'.") from None

# sympy and mpmath have no type annotations, so these names only tell the reader what is meant.
RationalFunction: TypeAlias = Any  # an element of FIELD, with a `numer` and a `denom`
ExactPolynomial: TypeAlias = Any  # such a numerator or denominator
Matrix: TypeAlias = list[list[RationalFunction]]
Symbol: TypeAlias = Any
SympyExpression: TypeAlias = Any
SympyMatrix: TypeAlias = Any
WideNumber: TypeAlias = Any  # a real or complex number of `mp`
WidePolynomial: TypeAlias = Any  # a NumPy array of them, ascending
WideMatrix: TypeAlias = Any  # an `mp.matrix`

FIELD, P = sympy.field("p", sympy.QQ)
mp = mpmath.mp.clone()
mp.dps = 160
NEGLIGIBLE = mp.mpf(10) ** -40  # a wide number that is relatively smaller than this stands for zero
MOST_PORTS = 8
MOST_DEGREE = 24

_FORMS = "a sympy matrix in one symbol, or a pair: numerators[i][j] and a common denominator, ascending"
_PRINTED_DIGITS = 17
_MOST_NEWTON_STEPS = 2000
_CONVERGED = NEGLIGIBLE**1.6  # far from all the digits, since zeros on the axis are only approached linearly


def exact_matrix(given: object, name: str) -> tuple[Matrix, Symbol]:
    """Read a user's square matrix, and return it with its symbol. A float counts as the decimal that it prints as."""
    p = sympy.Symbol("p")
    try:
        matrix = sympy.Matrix([[sympy.sympify(entry, strict=True) for entry in row] for row in _rows_of(given)])
        (symbol,) = matrix.free_symbols or {p}  # a second symbol is a ValueError
        replacements = {number: sympy.Rational(repr(float(number))) for number in matrix.atoms(sympy.Float)}
        replacements[symbol] = p
        exact = [[FIELD.from_expr(entry) for entry in row] for row in matrix.xreplace(replacements).tolist()]
    except (ArithmeticError, TypeError, ValueError, sympy.polys.polyerrors.BasePolynomialError):
        raise InputError(
            f"{name} must be real and rational, with rational or decimal coefficients: {_FORMS}."
        ) from None

    if not (matrix.is_square and 1 <= matrix.rows <= MOST_PORTS):
        raise InputError(f"{name} must be square, with 1 to {MOST_PORTS} rows, and is {matrix.rows} by {matrix.cols}.")
    if any(max(entry.numer.degree(), entry.denom.degree()) > MOST_DEGREE for entry in entries_of(exact)):
        raise InputError(f"{name} has an entry of a degree over {MOST_DEGREE}, which is the limit.")
    return exact, symbol


def _rows_of(given: object) -> Any:
    """Return the rows of a pair of numerators and a denominator, of a matrix, of a list, or of a single entry."""
    if isinstance(given, tuple):
        numerators, denominator = given
        return [[_as_expression(entry) / _as_expression(denominator) for entry in row] for row in numerators]
    if hasattr(given, "tolist"):
        return given.tolist()
    if isinstance(given, list):
        return given
    return [[given]]


def _as_expression(coefficients: ArrayLike) -> SympyExpression:
    """Write ascending coefficients as a polynomial in the symbol p."""
    p = sympy.Symbol("p")
    return sum(sympy.sympify(c, strict=True) * p**k for k, c in enumerate(np.ravel(coefficients).tolist()))


# Exact algebra


def entries_of(matrix: Matrix) -> list[RationalFunction]:
    return [entry for row in matrix for entry in row]


def star(x: ExactPolynomial | RationalFunction) -> ExactPolynomial | RationalFunction:
    """Return x(-p)."""
    if hasattr(x, "denom"):
        return FIELD.new(star(x.numer), star(x.denom))
    return x.ring.from_dict({(power,): -c if power % 2 else c for (power,), c in x.items()})


def para_conjugate(matrix: Matrix) -> Matrix:
    """Return the transpose at -p."""
    return [[star(entry) for entry in column] for column in zip(*matrix, strict=True)]


def common_denominator(entries: Sequence[RationalFunction]) -> ExactPolynomial:
    """Find the monic least common multiple of the denominators."""
    multiple = entries[0].denom
    for entry in entries[1:]:
        multiple = multiple.lcm(entry.denom)
    return multiple.monic()


def numerator_over(x: RationalFunction, denominator: ExactPolynomial) -> ExactPolynomial:
    """Return the numerator that x has when it is written over a multiple of its own denominator."""
    return x.numer * denominator.quo(x.denom) if x else x.numer


def fractions(polynomial: ExactPolynomial) -> list[Fraction]:
    """List a polynomial's coefficients, ascending. The zero polynomial has one."""
    coefficients = [Fraction(int(c.numerator), int(c.denominator)) for c in reversed(polynomial.to_dense())]
    return coefficients or [Fraction(0)]


def split_squares(polynomial: ExactPolynomial) -> tuple[ExactPolynomial, ExactPolynomial]:
    """Write a polynomial as a constant times a b², and return the monic a, which has no repeated roots, and b."""
    a = b = polynomial.ring.one
    for factor, multiplicity in _square_free_factors(polynomial):
        a = a * factor ** (multiplicity % 2)
        b = b * factor ** (multiplicity // 2)
    return a.monic(), b.monic()


def where_negative(x: RationalFunction) -> float | None:
    """Find an ω at or just above which an even rational function is negative on the axis p = jω, or return None."""
    same_sign = x.numer * star(x.denom)  # x times |denominator|²
    lowest_term = next(c for c in _in_omega_squared(same_sign) if c)
    if lowest_term < 0:
        return 0.0
    sign_changing, _ = split_squares(same_sign)
    crossing = first_positive_root(as_integers(_in_omega_squared(sign_changing)))
    return None if crossing is None else float(crossing**0.5)


def _in_omega_squared(even: ExactPolynomial) -> list[Fraction]:
    """List the coefficients that an even polynomial has on the axis, ascending in ω² = -p²."""
    return mirrored(fractions(even)[::2])


def _square_free_factors(polynomial: ExactPolynomial) -> list[tuple[ExactPolynomial, int]]:
    """Split a polynomial into factors without repeated or common roots, each with the multiplicity of its roots."""
    _constant, factors = polynomial.sqf_list()
    return list(factors)


# Wide numbers


def widened(polynomial: ExactPolynomial) -> WidePolynomial:
    return np.array([mp.mpf(c.numerator) / c.denominator for c in fractions(polynomial)], object)


def value_at(polynomial: WidePolynomial, p: WideNumber) -> WideNumber:
    value = mp.mpf(0)
    for c in polynomial[::-1]:
        value = value * p + c
    return value


def matrix_at(matrix: Matrix, p: WideNumber) -> WideMatrix:
    """Evaluate a rational matrix at one complex frequency."""

    def entry_at(entry: RationalFunction) -> WideNumber:
        return value_at(widened(entry.numer), p) / value_at(widened(entry.denom), p)

    return mp.matrix([[entry_at(entry) for entry in row] for row in matrix])


def roots(polynomial: WidePolynomial) -> list[WideNumber]:
    """Find the roots of a polynomial that has no repeated ones."""
    if len(polynomial) < 2:
        return []
    # The roots in doubles are the start. Each is nudged differently, so that none are equal and none are real.
    rough_roots = np.roots(polynomial[::-1].astype(float))
    guesses = [mp.mpc(root) * (1 + mp.mpc(1, 2) * k / 10**9) for k, root in enumerate(rough_roots, 1)]
    try:
        return mpmath_roots(mp, polynomial, maxsteps=400, extraprec=400, roots_init=guesses)
    except mpmath.libmp.NoConvergence:
        raise PrecisionError("Some poles lie too close together to be told apart. Use exact coefficients.") from None


def distinct_roots(polynomial: ExactPolynomial) -> list[tuple[WideNumber, int]]:
    """Find each distinct root, with its multiplicity."""
    with_multiplicities = []
    for factor, multiplicity in _square_free_factors(polynomial):
        with_multiplicities += [(root, multiplicity) for root in roots(widened(factor))]
    return with_multiplicities


def hurwitz_part(even: ExactPolynomial) -> WidePolynomial:
    """Find the monic polynomial that has an even polynomial's left half-plane zeros, and half of those on the axis."""
    result = np.array([mp.mpf(1)], object)
    for factor, multiplicity in _square_free_factors(even):
        has_zero_at_origin = not factor.coeff(1)  # that is its constant term
        if has_zero_at_origin:
            result = np.append([mp.mpf(0)] * (multiplicity // 2), result)  # multiplies by that power of p
            factor = factor.quo(P.numer)

        if multiplicity % 2:
            left_half = _hurwitz_factor(factor)
            repeats = multiplicity
        else:  # it may have simple zeros on the axis, so only its square has a Hurwitz factor
            left_half = _hurwitz_factor(factor * factor)
            repeats = multiplicity // 2
        for _ in range(repeats):
            result = np.convolve(result, left_half)
    return result


def _hurwitz_factor(even: ExactPolynomial) -> WidePolynomial:
    """Find the monic Hurwitz g for which g(p) g(-p) is a constant times an even polynomial.

    This is Newton's iteration (1) of Z. Vostry, "New algorithm for polynomial spectral factorization with quadratic
    convergence II", run on wide numbers. It starts from the (p + c)^n that has the right constant term.
    """
    coefficients = widened(even)
    n = even.degree() // 2
    G = coefficients[::2] / coefficients[-1] * (-1) ** n  # ascending in p²
    g = np.array([mp.binomial(n, k) * G[0] ** (mp.mpf(n - k) / max(2 * n, 1)) for k in range(n + 1)], object)

    table = np.empty((n + 1, n + 1), object)
    alternating_signs = (-1) ** np.arange(n + 1)
    for _ in range(_MOST_NEWTON_STEPS):
        if not fill_routh_table(g, table):
            break
        step = (G - np.convolve(g, g * alternating_signs)[::2]) / 2
        solve_symmetric(table, step)
        g = g + step
        if sum(map(abs, step)) < _CONVERGED * sum(g):
            return g
    raise PrecisionError("A scalar factorization did not converge. Scale the frequency so that the poles are near 1.")


def as_sympy(coefficients: WidePolynomial, symbol: Symbol) -> SympyExpression:
    """Write a real polynomial for the user, in 17 digits and without the terms that are only rounding."""
    largest = max(map(abs, coefficients))
    polynomial = sympy.S.Zero
    for k, c in enumerate(coefficients):
        if abs(c) > NEGLIGIBLE * largest:
            polynomial += sympy.Float(str(mp.re(c)), _PRINTED_DIGITS) * symbol**k
    return polynomial
