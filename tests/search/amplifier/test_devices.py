"""Tests of srft/search/amplifier/_devices.py."""

import pytest

import srft
from tests.support.low_noise_amplifiers import LOSSES, narrow_band_lna, wideband_amplifier
from tests.support.paths import FET


@pytest.fixture(scope="module")
def lna():
    return narrow_band_lna()


@pytest.fixture(scope="module")
def wideband():
    return wideband_amplifier()


def test_degeneration_is_what_lets_noise_and_match_agree(lna):
    with pytest.warns(srft.SrftWarning, match="missed"):
        srft.amplifier(FET, "3.9-4.1GHz", 2, max_nf_db=0.6, max_input_vswr=1.3, **LOSSES)
    assert srft.amplifier(FET, "3.9-4.1GHz", 2, max_nf_db=0.8, max_input_vswr=2, degeneration="auto").meets_goals
    assert sum(part.value for part in lna.degeneration[0]) >= 20e-12


def test_feedback_flattens_the_gain_and_given_values_stay(wideband):
    assert wideband.highest_gain_db - wideband.worst_gain_db < 0.1
    assert [own.kind for own in wideband.feedback[0]] in (["R", "L", "C"], ["R", "C"])
    assert [own.value for own in wideband.degeneration[0]] == [1e-10]
    given = srft.amplifier(FET, "1-4GHz", 2, gain_db=10, ripple_db=3, feedback="333ohm,2nH,47pF", values="E12")
    assert [own.value for own in given.feedback[0]] == [333, 2e-9, 47e-12]
