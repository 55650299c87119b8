"""Whether a rational matrix is passive, decided exactly; and the impedances behind a scattering matrix.

A passive impedance matrix is called positive-real, and a passive scattering matrix bounded-real. A tilde is the
transpose at -p. See R. W. Newcomb, "A Bayard-type nonreciprocal n-port synthesis", sections II and V.
"""

from typing import Any, NamedTuple, TypeAlias

from srft._errors import InputError
from srft.theory._gauss import NotSemidefinite, RankOneTerm, rank_one_terms
from srft.theory._rational import (
    FIELD,
    NEGLIGIBLE,
    Matrix,
    SympyMatrix,
    common_denominator,
    distinct_roots,
    entries_of,
    fractions,
    mp,
    para_conjugate,
    sympy,
)
from srft.theory._stability import is_hurwitz

_DomainMatrix: TypeAlias = Any  # sympy's class for exact algebra on matrices, here of rational functions
_DOMAIN = FIELD.to_domain()


class ImpedanceForm(NamedTuple):
    """An n-port as an impedance matrix behind ideal transformers. This form exists even if some ports are open."""

    Z: Matrix  # in ohms, for the combinations of port currents that can flow; empty if none can
    port_turns: SympyMatrix  # [port of the n-port, port of Z]
    open_directions: list[SympyMatrix]  # the combinations of port currents that cannot flow, as columns


def dissipation_terms(Z: Matrix, fault: str) -> list[RankOneTerm]:
    """Split (Z + Z~)/2, Newcomb's (4a), into rank-one terms, and check on the way that Z is positive-real.

    It is so if that part is semidefinite on the axis, and (Z + 1)⁻¹ is bounded in the right half plane. Otherwise this
    raises an `InputError` whose message opens with `fault` and gives the reason.
    """
    for pole, _ in distinct_roots(common_denominator(entries_of(Z))):
        if mp.re(pole) > NEGLIGIBLE:
            raise InputError(f"{fault}: it has a pole in the right half plane, at p = {complex(pole):.4g}.")

    half = _DOMAIN(sympy.QQ(1, 2))
    para_hermitian_part = (_domain_matrix(Z) + _domain_matrix(para_conjugate(Z))) * half
    try:
        terms = rank_one_terms(para_hermitian_part.to_list())
    except NotSemidefinite as where:
        raise InputError(
            f"{fault}: it gives out power {where}, where its Hermitian part is not semidefinite."
        ) from None

    loaded_admittance = _inverse(_domain_matrix(Z) + _identity(len(Z)))
    if loaded_admittance is None or not _is_bounded(loaded_admittance):
        raise InputError(f"{fault}: a pole on the axis or at infinity is multiple, or its residue is not semidefinite.")
    return terms


def impedance_form(S: Matrix, z0: float) -> ImpedanceForm:
    """Convert a scattering matrix to impedances: Z = z0 (1 + S) (1 - S)⁻¹, for the port currents that can flow.

    A bounded-real S has no impedance matrix if 1 - S is singular. But then the null space of 1 - S is constant, so it
    can be read at p = 1, and transformers can split it off.
    """
    size = len(S)
    scattering = _domain_matrix(S)
    if not _is_bounded(scattering):
        raise InputError("S is not bounded-real: it has a pole on the axis, in the right half plane or at infinity.")
    voltages = _identity(size) + scattering  # normalized, for unit incident waves
    currents = _identity(size) - scattering

    currents_at_one = currents.to_Matrix().subs(sympy.Symbol("p"), 1)
    conducting_directions = currents_at_one.T.columnspace()
    open_directions = currents_at_one.nullspace()
    if not conducting_directions:
        return ImpedanceForm([], sympy.zeros(size, 0), open_directions)

    basis = sympy.Matrix.hstack(*conducting_directions) if open_directions else sympy.eye(size)
    pseudo_inverse = basis.pinv()
    to_ports = _from_constants(basis)
    from_ports = _from_constants(pseudo_inverse)
    reduced_currents = from_ports * currents * to_ports
    inverse = _inverse(reduced_currents)
    lost_by_reduction = (to_ports * reduced_currents * from_ports - currents).to_Matrix()
    if inverse is None or lost_by_reduction.is_zero_matrix is False:
        raise InputError("S is not bounded-real: it is singular in a way that no passive network is.")

    normalized = (to_ports.transpose() * voltages * to_ports * inverse).to_list()
    exact_z0 = sympy.Rational(repr(z0))
    Z = [[entry * exact_z0 for entry in row] for row in normalized]
    return ImpedanceForm(Z, pseudo_inverse.T, open_directions)


def _domain_matrix(matrix: Matrix) -> _DomainMatrix:
    return sympy.polys.matrices.DomainMatrix(matrix, (len(matrix), len(matrix[0])), _DOMAIN)


def _from_constants(matrix: SympyMatrix) -> _DomainMatrix:
    return _domain_matrix([[FIELD.from_expr(entry) for entry in row] for row in matrix.tolist()])


def _identity(size: int) -> _DomainMatrix:
    return _from_constants(sympy.eye(size))


def _inverse(matrix: _DomainMatrix) -> _DomainMatrix | None:
    """Invert a matrix, or return None if it is singular."""
    try:
        return matrix.inv()
    except sympy.polys.matrices.exceptions.DMNonInvertibleMatrixError:
        return None


def _is_bounded(matrix: _DomainMatrix) -> bool:
    """Tell whether a matrix has no pole at infinity, on the imaginary axis or in the right half plane."""
    entries = entries_of(matrix.to_list())
    if any(entry.numer.degree() > entry.denom.degree() for entry in entries):
        return False
    return is_hurwitz(fractions(common_denominator(entries)))
