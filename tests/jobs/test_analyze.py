"""Tests of srft/jobs/_analyze.py."""

import json

import pytest
import skrf

import srft
from srft import SrftWarning
from tests.support.paths import MONOPOLE, PATCH
from tests.support.reference import gain_in_band_db
from tests.support.retuning import detuned, measured, soldered_board
from tests.support.written_files import design_with_many_options


def test_analyze_recalls_that_a_fixture_was_taken_off(tmp_path):
    srft.match(MONOPOLE, "800-900MHz", 2, fixture="50ohm,20ps").save(path := tmp_path / "a.json")
    assert "A fixture was taken off" in srft.analyze(path, MONOPOLE).notes[0]
    assert not any("fixture" in note for note in srft.analyze(path, MONOPOLE, fixture="50ohm,20ps").notes)


def test_analyze_keeps_the_stop_bands_that_are_clear_of_its_bands():
    design = srft.match(MONOPOLE, "800-900MHz", 3, stop_band=["1-1.1GHz:3dB", "1.3-1.4GHz:10dB"])
    assert srft.analyze(design, MONOPOLE, "800-1050MHz").stop_bands == design.stop_bands[1:]


@pytest.fixture(scope="module")
def soldered():
    return soldered_board()


def test_analyze_sees_a_network_applied_twice(soldered, tmp_path):
    data, true = measured(soldered, detuned(4)), srft.analyze(soldered, detuned(4))
    with pytest.warns(SrftWarning, match="use retune"):
        srft.analyze(soldered, data)
    soldered.save(tmp_path / "board.json")
    assert srft.analyze(soldered, data, fixture=tmp_path / "board.json").worst_gain_db == pytest.approx(
        true.worst_gain_db
    )


def test_a_network_applied_twice_to_a_detuned_antenna_gets_a_hint(soldered):
    assert "use retune" in srft.analyze(soldered, measured(soldered, detuned(15))).notes[0]
    assert not any("retune" in note for note in srft.analyze(soldered, detuned(1)).notes)


@pytest.fixture(scope="module")
def design():
    return design_with_many_options()


def test_a_saved_design_is_tried_on_a_new_measurement(cli, tmp_path):
    saved, detuned = tmp_path / "design.json", srft.read_network(PATCH)
    assert cli("match", PATCH, "--band", "2.4-2.48GHz", "--inductor-q", "60", "--save", saved).code == 0
    detuned.frequency = skrf.Frequency.from_f(detuned.f - 20e6, unit="Hz")
    detuned.write_touchstone(tmp_path / "detuned.s1p")
    printed = json.loads(cli("analyze", saved, tmp_path / "detuned.s1p", "--json").out)
    design = srft.read_design(saved)
    assert printed["elements"] == design.to_dict()["elements"]
    expected = gain_in_band_db(design.ladder, detuned, 2.4e9, 2.48e9).min()
    assert printed["worst_gain_db"] == pytest.approx(expected, abs=1e-3)
    assert expected < design.worst_gain_db - 0.1
    assert cli("analyze", saved, PATCH, "--save", saved).code == 2


def test_analysis_notes_a_stop_band_that_is_no_longer_met(design):
    assert (
        "short of the 12 dB asked" in srft.analyze(design.ladder[:1], 50, "1GHz", stop_band="1.3-1.4GHz:12dB").notes[0]
    )
