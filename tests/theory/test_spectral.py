"""Tests of srft/theory/_spectral.py."""

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

import srft
from srft import theory
from tests.support.rational_matrices import ANYWHERE, p, random_spectrum, values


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


@pytest.mark.parametrize(
    ("Phi", "words"), [([[1, p], [p, 1]], "para-Hermitian"), ([[1, 2], [2, 1]], "semidefinite"), ([[0]], "zero")]
)
def test_matrices_without_a_factor_are_refused(Phi, words):
    with pytest.raises(srft.InputError, match=words):
        theory.spectral_factor(Phi)
