import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

import srft
from srft import theory

p = sympy.Symbol("p")
NEWCOMB = sympy.Matrix([[4, 8 * (p - 1) / (p + 1)], [0, 4]])
OMEGA = np.array([0.13, 0.7, 1.1, 2.9, 17.0])
ANYWHERE = np.array([0.3 + 0.4j, 1.7, 2.2j, 0.9 - 3j])


def values(matrix, points):
    function = sympy.lambdify(p, matrix.tolist())
    return np.array([function(point) for point in points], complex)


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


@pytest.mark.parametrize("options", [{"case": 1, "surplus": [1, 1]}, {"case": 2, "surplus": [1, 1]}, {}])
def test_ngspice_gives_z_back(options, ngspice, tmp_path):
    theory.synthesize_n_port(Z=NEWCOMB, **options).write_spice(tmp_path / "n.lib")
    bench = "I1 0 a DC 0 AC 1\nX1 a b n\nI2 0 d DC 0 AC 1\nX2 c d n\n.ac lin 7 0.2e9 3.1e9\n.end\n"
    (tmp_path / "bench.cir").write_text(f"Z\n.include n.lib\n{bench}")
    result = ngspice(tmp_path / "bench.cir")
    Z = np.array([[result["v(a)"], result["v(c)"]], [result["v(b)"], result["v(d)"]]]).transpose(2, 0, 1)
    assert_allclose(Z, values(NEWCOMB, 1j * result["frequency"].real / 1e9), atol=1e-9)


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


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"Z": [[1, 3], [0, 1]]}, "not positive-real: it gives out power"),
        ({"Z": [[1 / (p + 1) ** 2]]}, "gives out power just above ω = 1"),
        ({"Z": [[1 / (1 - p)]]}, "pole in the right half plane, at p = 1"),
        ({"Z": [[1 - p]]}, "residue is not semidefinite"),
        ({"Z": [[p, 2 * p], [2 * p, p]]}, "residue is not semidefinite"),
        ({"Z": [[p**3]]}, "multiple"),
        ({"S": [[2]]}, "not bounded-real"),
        ({"S": [[1 / (p - 2)]]}, "not bounded-real: it has a pole"),
        ({"S": [[1, 1], [0, 0]]}, "not bounded-real"),
        ({"Z": [[1, 2]]}, "square"),
        ({"Z": [[sympy.exp(p)]]}, "rational"),
        ({"Z": "p + 1"}, "rational"),
        ({}, "either"),
    ],
)
def test_what_is_not_passive_is_refused_with_the_reason(given, words):
    with pytest.raises(srft.InputError, match=words):
        theory.synthesize_n_port(**given)


def random_spectrum(seed):
    """M~ M for an M with poles and zeros anywhere; it has fewer rows than columns for half the seeds."""
    rng = np.random.default_rng(seed)
    columns = 2 + seed % 2
    M = sympy.Matrix(
        columns - seed // 2 % 2, columns, lambda *_: int(rng.integers(-4, 5)) + int(rng.integers(1, 4)) * p
    )
    M /= [p - 2, p**2 + p + 3, 1][seed % 3]
    return M.subs(p, -p).T * M, M.rows


def assert_is_the_spectral_factor(G, Phi):
    assert_allclose(values(G, -ANYWHERE).swapaxes(1, 2) @ values(G, ANYWHERE), values(Phi, ANYWHERE), atol=1e-9)
    below = sympy.denom(sympy.together(next(entry for entry in G if entry != 0)))
    assert (np.roots(sympy.Poly(below, p).all_coeffs()).real < 1e-6).all()
    # The rank falls only where a maximal minor is zero, and a random mixture of the columns has one with those zeros.
    above = (G * below).applyfunc(lambda entry: sympy.expand(sympy.simplify(entry)))
    minor = (above * sympy.Matrix(np.random.default_rng(0).normal(size=(G.cols, G.rows)))).det(method="berkowitz")
    for zero in np.roots(np.array(sympy.Poly(minor, p).all_coeffs(), float)):
        if zero.real > 1e-4 and abs(zero) < 1e4:
            assert np.linalg.svd(values(above, [zero])[0], compute_uv=False).min() > 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_spectral_factors_of_random_matrices(seed):
    Phi, rank = random_spectrum(seed)
    G = theory.spectral_factor(Phi)
    assert G.shape == (rank, Phi.cols)
    assert_is_the_spectral_factor(G, Phi)


@pytest.mark.parametrize("g", [(p + 2) / (p + 1), (p**2 + 4) * (p + 1) ** 2 / (p + 3), (p + 1) / (p * (p**2 + 1))])
def test_scalar_spectra_with_zeros_and_poles_on_the_axis(g):
    assert_allclose(
        values(theory.spectral_factor(g * g.subs(p, -p)), ANYWHERE), values(sympy.Matrix([g]), ANYWHERE), rtol=1e-12
    )


@pytest.mark.parametrize("seed", range(6))
def test_gausss_factorization(seed):
    A, rank = random_spectrum(3 * seed + 2)
    N, L = theory.gauss_factor(A)
    M = N * L.inv()
    assert (N.cols, L.is_diagonal()) == (rank, True)
    assert_allclose(values(M, ANYWHERE) @ values(M, -ANYWHERE).swapaxes(1, 2), values(A, ANYWHERE), atol=1e-9)
    assert all((np.roots(sympy.Poly(entry, p).all_coeffs()).real < 0).all() for entry in L.diagonal())


@pytest.mark.parametrize(
    ("Phi", "words"), [([[1, p], [p, 1]], "para-Hermitian"), ([[1, 2], [2, 1]], "semidefinite"), ([[0]], "zero")]
)
def test_matrices_without_a_factor_are_refused(Phi, words):
    with pytest.raises(srft.InputError, match=words):
        theory.spectral_factor(Phi)
