"""Rational functions in exact arithmetic, and their scalar factors in 160 digits.

Rank and cancellation cannot be decided in floating point, so sympy decides them. Only square roots and Hurwitz
factors, which are irrational, are numbers; those keep so many digits that no later cancellation matters.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import numpy as np

from srft._errors import InputError, PrecisionError, SrftError
from srft.polynomial._mpmath_roots import mpmath_roots
from srft.polynomial._routh import fill_routh_table, solve_symmetric
from srft.polynomial._sturm import as_integers, first_positive_root

try:
    import mpmath
    import sympy as sympy  # the other matrix modules take it from here, and so get the message below
except ImportError:
    raise SrftError("The matrix methods need sympy. Install srft with its extra: pip install '.[theory]'.") from None

Exact: TypeAlias = Any  # an element of FIELD, or a polynomial of its ring
Matrix: TypeAlias = list[list[Exact]]
Wide: TypeAlias = Any  # an array of mpmath numbers; as a polynomial, ascending

FIELD, P = sympy.field("p", sympy.QQ)
mp = mpmath.mp.clone()
mp.dps = 160
NEGLIGIBLE = mp.mpf(10) ** -40
MOST_PORTS, MOST_DEGREE = 8, 24
_FORMS = "a sympy matrix in one symbol, or a pair: numerators[i][j] and a common denominator, ascending"


def exact_matrix(given: object, name: str) -> tuple[Matrix, Any]:
    """A user's square matrix, and its symbol. A float counts as the decimal that it prints as."""
    try:
        if isinstance(given, tuple):
            numerators, denominator = given
            given = [[_expression(entry) / _expression(denominator) for entry in row] for row in numerators]
        rows = given.tolist() if hasattr(given, "tolist") else given if isinstance(given, list) else [[given]]
        matrix = sympy.Matrix([[sympy.sympify(entry, strict=True) for entry in row] for row in rows])
        (symbol,) = matrix.free_symbols or {sympy.Symbol("p")}
        decimals = {number: sympy.Rational(repr(float(number))) for number in matrix.atoms(sympy.Float)}
        entries = matrix.xreplace(decimals | {symbol: sympy.Symbol("p")}).tolist()
        exact = [[FIELD.from_expr(entry) for entry in row] for row in entries]
    except (ArithmeticError, TypeError, ValueError, sympy.polys.polyerrors.BasePolynomialError):
        raise InputError(
            f"{name} must be real and rational, with rational or decimal coefficients: {_FORMS}."
        ) from None
    if not (matrix.is_square and 1 <= matrix.rows <= MOST_PORTS):
        raise InputError(f"{name} must be square, with 1 to {MOST_PORTS} rows, and is {matrix.rows} by {matrix.cols}.")
    if max(max(x.numer.degree(), x.denom.degree()) for row in exact for x in row) > MOST_DEGREE:
        raise InputError(f"{name} has an entry of a degree over {MOST_DEGREE}, which is the limit.")
    return exact, symbol


def star(x: Exact) -> Exact:
    """x(-p), of a polynomial or a rational function."""
    if hasattr(x, "denom"):
        return FIELD.new(star(x.numer), star(x.denom))
    return x.ring.from_dict({power: -c if power[0] % 2 else c for power, c in x.items()})


def para_conjugate(matrix: Matrix) -> Matrix:
    """The transpose at -p."""
    return [[star(x) for x in column] for column in zip(*matrix, strict=True)]


def common_denominator(entries: Sequence[Exact]) -> Exact:
    return reduce(lambda a, b: a.lcm(b), (x.denom for x in entries)).monic()


def numerator_over(x: Exact, denominator: Exact) -> Exact:
    return x.numer * denominator.quo(x.denom) if x else x.numer


def fractions(polynomial: Exact) -> list[Fraction]:
    """Its coefficients, ascending."""
    return [Fraction(int(c.numerator), int(c.denominator)) for c in reversed(polynomial.to_dense())] or [Fraction(0)]


def widened(polynomial: Exact) -> Wide:
    return np.array([mp.mpf(c.numerator) / c.denominator for c in fractions(polynomial)], object)


def value_at(polynomial: Wide, p: Any) -> Any:
    return reduce(lambda total, c: total * p + c, polynomial[::-1], mp.mpf(0))


def roots(polynomial: Wide) -> list[Any]:
    """Of a polynomial without repeated roots."""
    if len(polynomial) < 2:
        return []
    guesses = [
        mp.mpc(root) * (1 + mp.mpc(1, 2) * (k + 1) / 10**9)
        for k, root in enumerate(np.roots(polynomial[::-1].astype(float)))
    ]
    try:
        return mpmath_roots(mp, polynomial, maxsteps=400, extraprec=400, roots_init=guesses)
    except mpmath.libmp.NoConvergence:
        raise PrecisionError("Some poles lie too close together to be told apart. Use exact coefficients.") from None


def distinct_roots(polynomial: Exact) -> list[tuple[Any, int]]:
    """Each with its multiplicity."""
    return [(root, power) for part, power in polynomial.sqf_list()[1] for root in roots(widened(part))]


def split_squares(polynomial: Exact) -> tuple[Exact, Exact]:
    """Monic a without repeated roots, and monic b, such that the polynomial is a constant times a b²."""
    once = twice = polynomial.ring.one
    for part, power in polynomial.sqf_list()[1]:
        once, twice = once * part ** (power % 2), twice * part ** (power // 2)
    return once.monic(), twice.monic()


def where_negative(x: Exact) -> float | None:
    """A frequency at or just above which an even rational function is negative on the axis, or None."""
    even = x.numer * star(x.denom)
    if next(c * (-1) ** k for k, c in enumerate(fractions(even)[::2]) if c) < 0:
        return 0.0
    changing = split_squares(even)[0]
    crossing = first_positive_root(as_integers(c * (-1) ** k for k, c in enumerate(fractions(changing)[::2])))
    return None if crossing is None else float(crossing**0.5)


def hurwitz_part(even: Exact) -> Wide:
    """The monic polynomial whose zeros are the left ones of an even polynomial, and half of those on the axis."""
    factor = np.array([mp.mpf(1)], object)
    for part, power in even.sqf_list()[1]:
        if not part.coeff(1):  # it has the zero at the origin
            factor, part = np.append([mp.mpf(0)] * (power // 2), factor), part.quo(P.numer)
        # A part of even power may have simple zeros on the axis, so only its square has a factor.
        own = _factored(part if power % 2 else part * part)
        for _ in range(power if power % 2 else power // 2):
            factor = np.convolve(factor, own)
    return factor


def as_sympy(coefficients: Wide, symbol: Any) -> Any:
    """A real polynomial in 17 digits, without the terms that are only rounding."""
    size = max(map(abs, coefficients))
    return sum(
        (sympy.Float(str(mp.re(c)), 17) * symbol**k for k, c in enumerate(coefficients) if abs(c) > NEGLIGIBLE * size),
        sympy.S.Zero,
    )


def _expression(coefficients: Any) -> Any:
    return sum(
        sympy.sympify(c, strict=True) * sympy.Symbol("p") ** k for k, c in enumerate(np.ravel(coefficients).tolist())
    )


def _factored(even: Exact) -> Wide:
    """Vostry's iteration with the project's Routh solver, run on wide numbers. It ends monic."""
    G = widened(even)[::2] / widened(even)[-1] * (-1) ** (even.degree() // 2)
    n = len(G) - 1
    g = np.array([mp.binomial(n, k) * G[0] ** (mp.mpf(n - k) / (2 * n or 1)) for k in range(n + 1)], object)
    table = np.empty((n + 1, n + 1), object)
    for _ in range(2000):
        if not fill_routh_table(g, table):
            break
        step = (G - np.convolve(g, g * (-1) ** np.arange(n + 1))[::2]) / 2
        solve_symmetric(table, step)
        g = g + step
        if sum(map(abs, step)) < NEGLIGIBLE**1.6 * sum(g):  # zeros on the axis are only approached linearly
            return g
    raise PrecisionError("A scalar factorization did not converge. Scale the frequency so that the poles are near 1.")
