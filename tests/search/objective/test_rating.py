"""Tests of srft/search/objective/_rating.py."""

import numpy as np
import pytest
import skrf

import srft


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_unilateral_device_with_a_matched_output_has_a_finite_margin():
    """With S12 = S22 = 0, mu is infinite. The best gain is |S21|² / (1 - |S11|²)."""
    s = np.tile([[0.5, 0], [4, 0]], (5, 1, 1))
    device = skrf.Network(frequency=skrf.Frequency(1, 3, 5, "GHz"), s=s, name="unilateral")
    design = srft.amplifier(device, "2GHz", 2, min_mu=1)
    assert design.meets_goals
    assert design.worst_gain_db == pytest.approx(10 * np.log10(16 / 0.75), abs=0.01)
