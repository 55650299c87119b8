"""Tests of srft/jobs/_retuning_places.py."""

import json

import pytest

import srft
from srft import InputError
from tests.support.paths import CHIP
from tests.support.retuning import BAND, FILED, detuned, measured, soldered_board


@pytest.fixture(scope="module")
def soldered():
    return soldered_board()


def test_what_is_soldered_may_be_typed_or_a_file(soldered, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    soldered.save("board.json")
    measured(soldered, detuned(14)).write_touchstone("vna.s1p")
    typed = ", ".join(
        f"{name}: {one.connection} {one.kind} {one.label}"
        for name, one in zip(soldered.ladder.names, soldered.ladder, strict=True)
    )
    from_file = json.loads(cli("retune", "board.json", "vna.s1p", "--json", "--save", "next.json").out)
    from_text = json.loads(cli("retune", typed, "vna.s1p", "--band", BAND, "--package", "0402", "--json").out)
    assert from_file["elements"] == from_text["elements"]
    assert srft.read_design("next.json").to_dict() == from_file
    assert "change at place" in cli("retune", "board.json", "vna.s1p", "--changes", 1).out


def test_a_design_without_a_footprint_keeps_its_places_and_its_notch():
    first = srft.match(CHIP, BAND, 4, notch="2.69GHz", inductor_q=60)
    second = srft.retune(first, measured(first, detuned(8)))
    assert [one.connection for one in second.ladder] == [one.connection for one in first.ladder]
    assert [one for one in second.ladder if one.kind == "LC"] == [one for one in first.ladder if one.kind == "LC"]
    assert second.worst_gain_db > srft.analyze(first, detuned(8)).worst_gain_db


def test_a_part_that_stays_must_keep_the_rule_on_dc(soldered):
    with pytest.raises(InputError, match="allow more changes"):
        srft.retune(soldered, measured(soldered, detuned(14)), changes=1, dc="path")


def test_places_without_designators_keep_their_names_and_resistors_their_values():
    ladder = srft.Ladder(
        [srft.Lumped("L", "series", 1e-9), srft.Lumped("L", "shunt", 5e-9), srft.Lumped("R", "series", 3)]
    )
    second = srft.retune(ladder, ladder.network(FILED.f) ** detuned(60), BAND)
    assert (second.ladder.names, second.ladder[2].value) == (("L1", "L2", "R1"), 3)
    assert "free of parasitics" in second.notes[0]
