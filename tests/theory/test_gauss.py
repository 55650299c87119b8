"""Tests of srft/theory/_gauss.py."""

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

from srft import theory
from tests.support.rational_matrices import ANYWHERE, p, random_spectrum, values


@pytest.mark.parametrize("seed", range(6))
def test_gausss_factorization(seed):
    A, rank = random_spectrum(3 * seed + 2)
    N, L = theory.gauss_factor(A)
    M = N * L.inv()
    assert (N.cols, L.is_diagonal()) == (rank, True)
    assert_allclose(values(M, ANYWHERE) @ values(M, -ANYWHERE).swapaxes(1, 2), values(A, ANYWHERE), atol=1e-9)
    assert all((np.roots(sympy.Poly(entry, p).all_coeffs()).real < 0).all() for entry in L.diagonal())
