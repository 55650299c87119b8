"""Tests of srft/present/sheets/_match_notes.py."""

import numpy as np
import pytest

import srft
from tests.support.paths import MONOPOLE
from tests.support.reference import one_port

HARMONICS = {1.8e9: 20.5 + 14.5j, 2.3e9: 18.6 + 10.5j, 2.7e9: 16.5 + 7.5j, 3.6e9: 60j, 4.5e9: 80j, 5.4e9: 100j}


def test_a_stop_band_that_ruins_the_match_is_pointed_out():
    assert "worse than without a network" in srft.match(MONOPOLE, "800-900MHz", 1, stop_band="1-1.1GHz:60dB").notes[-1]


@pytest.mark.parametrize("stop_band", ["3.6-5.4GHz:20dB", "3.8-4.2GHz:20dB", "3-3.7GHz:20dB", "4.5GHz:20dB"])
@pytest.mark.parametrize("role", ["source", "load"])
def test_no_rejection_is_claimed_where_there_is_no_power(role, stop_band):
    ends = {"load": 50, role: srft.load_pull(one_port(list(HARMONICS), list(HARMONICS.values())))}
    with pytest.raises(srft.InputError, match=f"The {role} .* has no resistance in the stop band"):
        srft.match(band="1.8-2.7GHz", stop_band=stop_band, **ends)


def test_nor_is_a_gain():
    with pytest.raises(srft.InputError, match="has no resistance in the band"):
        srft.match(lambda f: 2j * np.pi * f * 1e-9, "1-2GHz")


def test_a_design_that_needs_lossless_parts_says_so():
    fragile, robust = srft.match("0.5-400j", "13.56MHz", elements=2), srft.match(75, "0.9-1.1GHz", elements=2)
    assert fragile.with_ordinary_parts.worst_gain_db < -3
    assert "much worse" in fragile.notes[0]
    assert robust.notes == ()
    assert "ordinary parts" in str(robust)
