"""Tests of srft/circuit/_two_port.py."""

import json

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from srft.circuit._two_port import mu
from tests.support.amplifiers import DEVICE


def test_mu_is_the_distance_to_the_nearest_unstable_load():
    distances = np.abs(DEVICE.stability_circle(1, npoints=20001)).min(axis=0)
    assert_allclose(mu(DEVICE.s), distances, rtol=2e-3)


def gain_block(s11, s21):
    frequency = skrf.Frequency(1, 3, 21, "GHz")
    s = np.zeros((len(frequency), 2, 2), complex)
    s[:, 0, 0] = s11
    s[:, 1, 0] = s21
    return skrf.Network(frequency=frequency, s=s, name="block")


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("s11", [0, 0.5])
def test_the_mu_of_an_ideal_gain_block_is_huge_but_finite(s11):
    amplifier = srft.amplifier(gain_block(s11, 4), "1.9-2.1GHz", 1)

    assert amplifier.is_stable
    assert 1e12 < amplifier.stability.mu < np.inf
    assert "the whole   infinite   infinite" in str(amplifier)
    record = json.loads(json.dumps(amplifier.to_dict(), allow_nan=False))
    assert record["worst_gain_db"] >= 20 * np.log10(4) - 1e-9
