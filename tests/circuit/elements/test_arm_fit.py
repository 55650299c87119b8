"""Tests of srft/circuit/elements/_arm_fit.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft.circuit.elements._arm_fit import fit_arm
from tests.support.vendor_parts import impedance_of


@pytest.mark.parametrize(("kind", "value", "parasitic"), [("L", 22e-9, 5e-14), ("C", 4.7e-12, 0.4e-9)])
def test_a_fitted_arm_holds_beyond_its_data(kind, value, parasitic):
    known, beyond = np.linspace(3e8, 2e9, 30), np.array([1e7, 3e9, 2e10])
    arm = fit_arm(kind, known, impedance_of(kind, value, known))
    assert_allclose([arm.value, arm.parasitic], [value, parasitic], rtol=0.01)
    assert_allclose(arm.impedance(beyond), impedance_of(kind, value, beyond), rtol=0.01)
