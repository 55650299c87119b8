"""Tests of srft/scattering/_belevitch.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.reference import chebyshev_h, exact_unitarity_error


@pytest.mark.parametrize(
    ("degree", "width", "tabled"),
    [(15, None, 2e-12), (20, None, 5e-10), (6, 0.03, 4e-14), (8, 0.03, 5e-9), (6, 0.003, 3e-11)],
)
def test_precision_where_doubles_alone_fail(degree, width, tabled):
    two_port = srft.Belevitch.from_h(*chebyshev_h(degree, width=width))
    omega = np.linspace(0, 1, 60) if width is None else 1 + width * np.linspace(-0.5, 0.5, 60)
    assert exact_unitarity_error(two_port, omega) < 100 * tabled


@pytest.mark.parametrize(("degree", "width"), [(34, None), (12, 0.03), (10, 0.003)])
def test_running_out_of_precision_is_an_error(degree, width):
    with pytest.raises(srft.PrecisionError, match="lower degree"):
        srft.Belevitch.from_h(*chebyshev_h(degree, width=width))


def test_one_series_inductor_fixes_the_sign_of_s22():
    network = srft.Belevitch.from_h([0, 0.5]).network([1e9])
    assert_allclose(network.s[0], np.array([[1j, 2], [2, 1j]]) / (2 + 1j))


@pytest.mark.parametrize(
    ("h", "f", "words"), [([1], [1, 1], "even or odd"), ([1], [0], "even or odd"), ([0, 1], [0, 1], "both zero at DC")]
)
def test_bad_polynomials_are_refused(h, f, words):
    with pytest.raises(srft.InputError, match=words):
        srft.Belevitch.from_h(h, f)


def test_any_warm_start_gives_the_same_g():
    h, cold = [0.3, -1, 0.5, 2], srft.Belevitch.from_h([0.3, -1, 0.5, 2])
    for other in ([0.3, -1, 0.5, 2.01], [900, 0, 0, 1e-3], [1, 1]):
        assert_allclose(srft.Belevitch.from_h(h, start=srft.Belevitch.from_h(other)).g, cold.g, rtol=1e-15)
