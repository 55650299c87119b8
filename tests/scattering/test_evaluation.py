"""Tests of srft/scattering/_evaluation.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft

ZEROS = [
    srft.TransmissionZeros(),
    srft.TransmissionZeros(dc=1, finite=[3e9]),
    srft.TransmissionZeros(dc=5),
    srft.TransmissionZeros(dc=1, unit_elements=2),
]


@pytest.mark.parametrize("zeros", ZEROS, ids=str)
@pytest.mark.parametrize("degree", [5, 6])
def test_the_jacobian_is_the_limit_of_differences(zeros, degree):
    h, frequency = np.random.default_rng(degree).normal(size=degree + 1), np.array([0, 3e8, 1e9, 1.7e9, 9.1e9])

    def s(h):
        return srft.Belevitch.from_h(h, zeros).s(frequency)

    differences = np.stack([(s(h + step) - s(h - step)) / 2e-6 for step in 1e-6 * np.eye(len(h))], axis=-1)
    assert_allclose(srft.Belevitch.from_h(h, zeros).s_jacobian(frequency), differences, atol=1e-7)


def test_s_is_the_ratio_of_the_polynomials_at_any_frequencies():
    two_port, p = srft.Belevitch.from_h([0.3, -1, 0.5, 2], [0, 1]), 1j * np.array([40, 0.2, -3, 1])
    h, f, g, mirrored = (
        np.polyval(a[::-1], q) for a, q in ((two_port.h, p), (two_port.f, p), (two_port.g, p), (two_port.h, -p))
    )
    assert_allclose(two_port.s(1e9 * p.imag).reshape(-1, 4).T, [h / g, f / g, f / g, mirrored / g], atol=1e-14)
    with pytest.raises(srft.InputError, match="not finite"):
        two_port.s(np.array([np.nan]))


def test_a_jacobian_has_every_coefficient_that_was_given():
    assert srft.Belevitch.from_h([1, 0, 0], [0, 0, 1]).s_jacobian([1e9]).shape == (1, 2, 2, 3)
    with pytest.raises(srft.InputError, match="kink"):
        srft.Belevitch.from_h([1, 1, 0]).s_jacobian([1e9])
