"""Newcomb's extension of a positive-real impedance matrix Z to a lossless one, X.

A tilde is the transpose at -p. Equation numbers are from R. W. Newcomb, "A Bayard-type nonreciprocal n-port synthesis".

1. Factor (Z + Z~)/2 = N L⁻¹ (N L⁻¹)~, with polynomials in N and Hurwitz polynomials on the diagonal of L: his (6).
2. Split each entry of L into its even and odd parts. In case 1, V = N / odd and W = even / odd. In case 2, even and odd
   change places: his (7) to (10).
3. With U = Z - V (W + 1)⁻¹ V~, his (11), form his (1b):

       X = [[U, V], [-V~, W]].

X gives Z when its last ports end in unit resistors: as many as (Z + Z~)/2 has rank, which is the least possible by his
(5). X is found here as a sum of partial fractions. Its poles are those of W, and those that Z has on the axis.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from srft.theory._gauss import RankOneTerm
from srft.theory._lossless import Lossless, Pole
from srft.theory._rational import (
    NEGLIGIBLE,
    Matrix,
    WideMatrix,
    WideNumber,
    WidePolynomial,
    common_denominator,
    distinct_roots,
    entries_of,
    hurwitz_part,
    matrix_at,
    mp,
    numerator_over,
    roots,
    split_squares,
    star,
    value_at,
    widened,
)

_PROBE = mp.e / 2  # any point off the axis that is no pole


class _ResistorPort(NamedTuple):
    """What one resistor adds to X: a column of V and an entry of the diagonal W, over one denominator."""

    v_numerators: list[WidePolynomial]
    w_numerator: WidePolynomial
    denominator: WidePolynomial


def lossless_extension(Z: Matrix, terms: Sequence[RankOneTerm], case: int, surplus: WidePolynomial) -> Lossless:
    """Find X, given the rank-one terms of (Z + Z~)/2. N and L are both multiplied by the Hurwitz `surplus`."""
    is_symmetric = all(Z[i][j] == Z[j][i] for i in range(len(Z)) for j in range(i))
    resistor_ports = [_resistor_port(term, case, surplus, is_symmetric) for term in terms]
    size = len(Z) + len(resistor_ports)

    poles = list(_axis_poles_of_Z(Z, size))
    for index, port in enumerate(resistor_ports, len(Z)):
        poles += _poles_of_resistor_port(port, index, size)

    # What the poles leave of X is constant, so one point gives it.
    pole_terms = sum((pole.at(_PROBE) for pole in poles), mp.zeros(size))
    constant = _extension_at(Z, resistor_ports, _PROBE) - pole_terms
    return Lossless(constant.apply(mp.re), poles)


def _resistor_port(term: RankOneTerm, case: int, surplus: WidePolynomial, is_symmetric: bool) -> _ResistorPort:
    """Turn one term of (Z + Z~)/2 into its column of V and its entry of W."""
    N, L = term.factors()  # one column of N, and one entry of L
    if is_symmetric:
        # X can be symmetric too if N is even or odd. With the scalar's numerator a b², a further factor in both N and L
        # makes N the term's column times a b.
        a, b = split_squares(term.scalar.numer)
        N = [widened(entry * b * a) * term.gain for entry in term.column]
        L = np.convolve(L, hurwitz_part(a))
        pivot_entry = b * term.column[term.pivot]
        if star(pivot_entry) != pivot_entry:  # N is odd, so the cases change places
            case = 2 if case == 1 else 1

    N = [np.convolve(entry, surplus) for entry in N]
    L = np.convolve(L, surplus)
    if len(L) == 1 and case == 1:  # the odd part of a constant is zero, and cannot be a denominator
        if is_symmetric:  # the all-pass (1 - p²) / (1 + p)² keeps N even
            N = [np.convolve(entry, [mp.one, mp.zero, -mp.one]) for entry in N]
            L = L * [1, 2, 1]
        else:  # (1 + p) / (1 + p)
            N = [np.convolve(entry, [mp.one, mp.one]) for entry in N]
            L = L * [1, 1]

    is_odd_power = np.arange(len(L)) % 2 == 1
    even = np.trim_zeros(L * ~is_odd_power, "b")
    odd = np.trim_zeros(L * is_odd_power, "b")
    if case == 1:
        return _ResistorPort(N, w_numerator=even, denominator=odd)
    return _ResistorPort(N, w_numerator=odd, denominator=even)


def _poles_of_resistor_port(port: _ResistorPort, index: int, size: int) -> Iterator[Pole]:
    """Yield the poles that come from the entry of W at X[index, index], where X has `size` ports.

    By Newcomb's (18) each residue has rank one. It is that of W, behind the turns V / W at Z's ports and 1 at this.
    """
    v_numerators, w_numerator, denominator = port

    def pole(omega: WideNumber, w_residue: WideNumber, v_over_w: list[WideNumber]) -> Pole:
        turns = _padded_column(v_over_w, size)
        turns[index] = 1
        return Pole(omega, turns * mp.sqrt(mp.re(w_residue)))

    if len(w_numerator) > len(denominator):
        degree = len(w_numerator) - 1
        v_over_w = [_coefficient(numerator, degree) / w_numerator[-1] for numerator in v_numerators]
        yield pole(mp.inf, w_numerator[-1] / denominator[-1], v_over_w)

    slope = _derivative(denominator)
    for omega in _axis_zeros(denominator):
        p = 1j * omega
        w_value = value_at(w_numerator, p)
        v_over_w = [value_at(numerator, p) / w_value for numerator in v_numerators]
        yield pole(omega, w_value / value_at(slope, p), v_over_w)


def _axis_zeros(part: WidePolynomial) -> list[WideNumber]:
    """Find each ω ≥ 0 at which the even or the odd part of a Hurwitz polynomial vanishes. All its zeros are p = ±jω."""
    is_odd = part[0] == 0
    in_p_squared = part[1::2] if is_odd else part[::2]
    omegas = [mp.sqrt(-mp.re(p_squared)) for p_squared in roots(in_p_squared)]
    return [mp.zero, *omegas] if is_odd else omegas


def _axis_poles_of_Z(Z: Matrix, size: int) -> Iterator[Pole]:
    """Yield Z's poles at infinity and on the imaginary axis, which pass into U unchanged. X has `size` ports."""
    exact_denominator = common_denominator(entries_of(Z))
    denominator = widened(exact_denominator)  # monic
    numerators = [[widened(numerator_over(entry, exact_denominator)) for entry in row] for row in Z]

    at_infinity = mp.matrix([[_coefficient(numerator, len(denominator)) for numerator in row] for row in numerators])
    residues = [(mp.inf, at_infinity)]
    for root, _ in distinct_roots(exact_denominator):
        is_on_upper_axis = abs(mp.re(root)) < NEGLIGIBLE and mp.im(root) > -NEGLIGIBLE
        if is_on_upper_axis:
            slope = value_at(_derivative(denominator), root)
            residue = mp.matrix([[value_at(numerator, root) / slope for numerator in row] for row in numerators])
            residues.append((mp.chop(mp.im(root), NEGLIGIBLE), residue))

    for omega, residue in residues:
        for turns in _cholesky_columns(residue):
            yield Pole(omega, _padded_column(list(turns), size))


def _cholesky_columns(matrix: WideMatrix) -> Iterator[WideMatrix]:
    """Split a positive semidefinite matrix into terms t t^H, largest pivot first, and yield each column t."""
    negligible = NEGLIGIBLE * mp.mnorm(matrix, 1)
    rest = matrix
    while True:
        diagonal = [mp.re(rest[k, k]) for k in range(rest.rows)]
        pivot = max(diagonal)
        if pivot <= negligible:
            return
        column = rest[:, diagonal.index(pivot)] / mp.sqrt(pivot)
        yield column
        rest = rest - column * column.H


def _extension_at(Z: Matrix, resistor_ports: Sequence[_ResistorPort], p: WideNumber) -> WideMatrix:
    """Evaluate X = [[U, V], [-V~, W]] at one complex frequency."""
    n = len(Z)
    X = mp.zeros(n + len(resistor_ports))
    X[:n, :n] = matrix_at(Z, p)
    for k, port in enumerate(resistor_ports, n):
        V = _column_of_V_at(port, p)
        V_tilde = _column_of_V_at(port, -p).T
        W = value_at(port.w_numerator, p) / value_at(port.denominator, p)
        X[:n, k] = V
        X[k, :n] = -V_tilde
        X[k, k] = W
        X[:n, :n] -= V * V_tilde / (W + 1)
    return X


def _column_of_V_at(port: _ResistorPort, p: WideNumber) -> WideMatrix:
    denominator = value_at(port.denominator, p)
    return mp.matrix([value_at(numerator, p) / denominator for numerator in port.v_numerators])


def _padded_column(entries: list[WideNumber], size: int) -> WideMatrix:
    return mp.matrix(entries + [0] * (size - len(entries)))


def _coefficient(polynomial: WidePolynomial, power: int) -> WideNumber:
    return polynomial[power] if power < len(polynomial) else 0


def _derivative(polynomial: WidePolynomial) -> WidePolynomial:
    return polynomial[1:] * np.arange(1, len(polynomial))
