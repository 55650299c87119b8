"""Tests of srft/circuit/parts/_losses.py."""

import numpy as np
import pytest

import srft
from tests.support.paths import MONOPOLE
from tests.support.reference import gain_in_band_db

BAND = (800e6, 1000e6)
LOSSY = {"inductor_q": "40@1GHz", "capacitor_esr": 0.3}


@pytest.mark.parametrize(
    "losses", [LOSSY, {"inductor_q": 25, "capacitor_q": 80}, {"capacitor_q": "50@2GHz", "capacitor_esr": 0.2}]
)
def test_lossy_gain_is_the_power_that_reaches_the_load(losses):
    design = srft.match(MONOPOLE, BAND, elements=4, **losses)
    assert design.worst_gain_db == pytest.approx(gain_in_band_db(design.ladder, MONOPOLE, *BAND).min(), abs=1e-3)
    assert design.worst_gain_db < srft.match(MONOPOLE, BAND, elements=4).worst_gain_db - 0.02
    assert design.with_ordinary_parts is None


def test_q_at_a_frequency_is_a_fixed_resistance():
    inductor, capacitor = srft.match(200, "2GHz", elements=2, response="lowpass", **LOSSY).ladder
    assert inductor.resistance == pytest.approx(2 * np.pi * 1e9 * inductor.value / 40)
    assert (capacitor.resistance, inductor.q) == (0.3, None)


def test_burning_the_reflection_does_not_win():
    design = srft.match(MONOPOLE, "700-1100MHz", elements=6, inductor_q=2, capacitor_q=2)
    assert design.worst_gain_db >= design.unmatched.worst_gain_db
