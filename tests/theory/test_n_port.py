"""Tests of srft/theory/_n_port.py."""

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

from srft import theory
from tests.support.rational_matrices import ANYWHERE, NEWCOMB, p, values

OMEGA = np.array([0.13, 0.7, 1.1, 2.9, 17.0])


def count(circuit, kind):
    return sum(component.kind == kind for component in circuit.components)


def random_positive_real(seed):
    """D + B'(p - A)⁻¹B with A + A' and D + D' semidefinite, in tenths. A third are symmetric; D may be singular."""
    rng = np.random.default_rng(seed)
    ports, degree = 2 + seed % 2, 1 + seed // 2 % 4

    def draw(*shape):
        return sympy.Matrix(rng.integers(-15, 16, shape).tolist()) / 10

    loss, spin, B, root, turn = (
        draw(degree, degree),
        draw(degree, degree),
        draw(degree, ports),
        draw(ports, 1 + seed % ports),
        draw(ports, ports),
    )
    A, D = -loss * loss.T - sympy.eye(degree) / 10, root * root.T
    if seed % 3:
        A, D = A + spin - spin.T, D + turn - turn.T
    resolvent = p * sympy.eye(degree) - A
    return D + B.T * resolvent.adjugate(method="berkowitz").expand() * B / resolvent.det(method="berkowitz").expand()


PAPERS = {
    1: p * sympy.Matrix([[2, 2, -1], [2, 2, -1], [-1, -1, 0.5]])
    + sympy.Matrix([[2, -2, 1], [-2, 2, -1], [1, -1, 0.5]]) / p
    + sympy.Matrix([[0, 0, 0], [0, 0, -2], [0, 2, 0]]),
    2: sympy.Matrix([[8 * p, -8, 4], [8, 8 * p, -4 * p], [-4, -4 * p, 2 * p]]) / (p**2 + 1)
    + sympy.Matrix([[0, 4, -2], [-4, 0, -2], [2, 2, 0]]),
}


@pytest.mark.parametrize("case", [1, 2])
def test_newcombs_example_gives_his_matrices(case):
    circuit = theory.synthesize_n_port(Z=NEWCOMB, case=case, surplus=[1, 1])
    ours, his = values(circuit.X, ANYWHERE), values(PAPERS[case], ANYWHERE)
    level = np.diag([1, 1, np.sign((ours / his)[0, 0, 2].real)])  # the sign of N is free
    assert_allclose(level @ ours @ level, his, atol=1e-12)
    assert (count(circuit, "R"), count(circuit, "gyrator")) == (1, case)


def test_without_the_surplus_factor_one_reactance_is_enough():
    circuit = theory.synthesize_n_port(Z=NEWCOMB)
    assert (count(circuit, "R"), count(circuit, "L") + count(circuit, "C")) == (1, 1)


@pytest.mark.parametrize("seed", range(24))
def test_random_matrices_come_back_from_their_circuits(seed):
    Z, case = random_positive_real(seed), 1 + seed // 8 % 2
    circuit, wanted = theory.synthesize_n_port(Z=Z, case=case, z0=1), values(Z, 1j * OMEGA)
    assert_allclose(circuit.network(OMEGA * 1e9).z, wanted, atol=1e-8)
    assert count(circuit, "R") == np.linalg.matrix_rank(wanted[1] + wanted[1].conj().T, tol=1e-9)
    assert all(component.value > 0 for component in circuit.components)
    if seed % 3 == 0 and case == 1:
        assert count(circuit, "gyrator") == 0


def test_coefficients_rounded_to_doubles_are_taken_too():
    Z = random_positive_real(5) + sympy.eye(3)
    below = sympy.lcm([sympy.denom(sympy.together(entry)) for entry in Z])
    arrays = [
        [np.array(sympy.Poly(sympy.cancel(x * below), p).all_coeffs()[::-1], float) / 7 for x in row]
        for row in Z.tolist()
    ]
    circuit = theory.synthesize_n_port(Z=(arrays, np.array(sympy.Poly(below, p).all_coeffs()[::-1], float) / 7), z0=1)
    assert_allclose(circuit.network(OMEGA * 1e9).z, values(Z, 1j * OMEGA), atol=1e-8)


@pytest.mark.parametrize("case", [1, 2])
@pytest.mark.parametrize(
    "Z",
    [
        [[3]],
        [[p / (p + 1)]],
        [[(p**2 + p / 2 + 1) / (p**2 + 2 * p + 4)]],
        [[2 * p + 1 / p, p + 3], [p - 3, p]],
        [[1 + p / (p**2 + 2), 1 / (p**2 + 2)], [-1 / (p**2 + 2), p / (p**2 + 2) + 1 / (p + 1)]],
        [[1, 1], [1, 1]],
        [[0, 0], [0, 1 / (p + 1) + 1 / (p + 1) ** 2 / 2]],
    ],
)
def test_constants_axis_poles_axis_zeros_and_singular_matrices(Z, case):
    circuit, Z = theory.synthesize_n_port(Z=Z, case=case, z0=1), values(sympy.Matrix(Z), 1j * OMEGA)
    one = np.eye(Z.shape[1])
    assert_allclose(circuit.network(OMEGA * 1e9).s, np.linalg.solve(Z + one, Z - one), atol=1e-10)


@pytest.mark.parametrize(
    "S",
    [
        [[0, 0], [(1 - p) / (1 + p), 0]],  # an isolator
        [[0, 0, 1], [1, 0, 0], [0, 1, 0]],  # a circulator, which has no Z
        [[p / (p + 2), 2 / (p + 2)], [2 / (p + 2), p / (p + 2)]],  # a series inductor, which has none either
        [[1]],
        [[0.2, 0.5 / (p + 1)], [0.5 / (p + 1), -0.1]],
    ],
)
def test_scattering_matrices(S):
    network = theory.synthesize_n_port(S=S, z0=75, unit_frequency=2e6).network(OMEGA * 2e6)
    assert_allclose(network.s, values(sympy.Matrix(S), 1j * OMEGA), atol=1e-10)
    assert (network.z0 == 75).all()
