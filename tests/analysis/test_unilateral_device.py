"""A device with S12 = S22 = 0 has an unbounded mu, which must come out without an overflow."""

import json

import numpy as np
import pytest
import skrf

import srft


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
