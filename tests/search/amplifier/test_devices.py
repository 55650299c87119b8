"""Tests of srft/search/amplifier/_devices.py."""

import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.amplifiers import DEVICE, amplifier_on_vias, on_vias
from tests.support.low_noise_amplifiers import LOSSES, narrow_band_lna, wideband_amplifier
from tests.support.notes import notes_with
from tests.support.paths import FET
from tests.support.reference import skrf_cascade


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


def test_a_device_stands_on_four_vias_that_are_no_part():
    amplifier = amplifier_on_vias()
    assert amplifier.device_vias == (75e-12,)
    assert not amplifier.degeneration[0]
    *parts, device = amplifier.to_dict()["netlist"]["elements"]
    assert len(parts) == sum(map(len, amplifier.ladders))
    assert (device["via"], [port[1] for port in device["ports"]]) == (75e-12, ["0", "0"])

    before, after = (skrf_cascade(ladder, DEVICE.f) for ladder in amplifier.ladders)
    assert_allclose(amplifier.network.s, (before ** on_vias(DEVICE, 75e-12) ** after).s, atol=1e-9)


def test_the_vias_stay_in_a_file_and_under_other_data(tmp_path):
    amplifier = amplifier_on_vias()
    amplifier.save(tmp_path / "a.json")
    for again in srft.read_design(tmp_path / "a.json"), srft.analyze(amplifier, FET):
        assert again.device_vias == amplifier.device_vias
        assert again.worst_gain_db == pytest.approx(amplifier.worst_gain_db, abs=1e-9)


def test_a_degeneration_takes_the_place_of_the_vias():
    amplifier = srft.amplifier([FET, FET], "12GHz", 1, degeneration=["auto", None], via="0.4nH", min_mu=1)
    assert amplifier.device_vias == (0, 100e-12)
    assert amplifier.degeneration[0][-1].value >= 100e-12 * (1 - 1e-9)


@pytest.mark.parametrize("degeneration", ["50pH", "20-50pH"])
def test_a_degeneration_under_the_vias_holds_and_a_note_says_what_it_takes(degeneration):
    amplifier = srft.amplifier(FET, "9GHz", 1, degeneration=degeneration, via="0.5nH")
    assert [part.value for part in amplifier.degeneration[0]] == [pytest.approx(50e-12, abs=1e-18)]
    assert notes_with(amplifier, "where 4 of this board's vias have 0.125 nH. That takes at least 10 vias")


@pytest.mark.parametrize("zero", [0, "0nH"])
def test_data_that_hold_their_vias_get_no_more(zero):
    amplifier = srft.amplifier(FET, "9GHz", 1, degeneration=zero, via="0.5nH", stabilize=True)
    assert (amplifier.device_vias, len(amplifier.degeneration[0]), amplifier.goals) == ((0,), 0, ())
    before, after = (skrf_cascade(ladder, DEVICE.f) for ladder in amplifier.ladders)
    assert_allclose(amplifier.network.s, (before**DEVICE**after).s, atol=1e-9)
