"""Tests of srft/analysis/_antenna.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.antennas import ANTENNA, BANDS, LOSSES, matched_pair, solved
from tests.support.paths import PAIR


@pytest.fixture(scope="module")
def pair():
    return matched_pair()


def test_efficiency_and_isolation_are_those_of_scikit_rfs_circuit(pair):
    s, kept = solved(pair, ANTENNA)
    assert_allclose(pair.network.s, s, atol=1e-9)
    for port in (1, 2):
        assert_allclose(10 ** (pair.efficiency_db(ANTENNA.f, port=port) / 10), kept[:, port - 1], atol=1e-9)
    low, high = (abs(ANTENNA.f - middle) <= half for middle, half in ((2.045e9, 125e6), (2.595e9, 95e6)))
    assert pair.worst_gain_db == pytest.approx(10 * np.log10(min(kept[low, 0].min(), kept[high, 1].min())), abs=2e-3)
    assert pair.isolation_db[1, 2] == pytest.approx(-20 * np.log10(abs(s[low | high, 0, 1]).max()), abs=2e-3)


def test_radiation_efficiency_counts_for_each_feed(pair):
    lossy = srft.analyze(pair, efficiency={1: "50%", 2: {"2GHz": 0.8, "3GHz": 0.8}})
    for new, old, share in zip(lossy.band_figures, pair.band_figures, (0.5, 0.8), strict=True):
        assert new.worst_gain_db - old.worst_gain_db == pytest.approx(10 * np.log10(share))
    assert (
        srft.multiport(PAIR, BANDS, 3, efficiency=["1:50%", "2:80%"], **LOSSES).worst_gain_db
        > lossy.worst_gain_db + 0.03
    )
    assert "whatever the other ports see" in " ".join(lossy.notes)
