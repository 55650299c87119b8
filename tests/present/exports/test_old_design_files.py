"""Tests of srft/present/exports/_old_design_files.py."""

import json

import pytest

import srft
from tests.support.finished_designs import GATE, as_version_2, notes_with, optimized
from tests.support.paths import FIXTURES


def test_a_version_2_file_keeps_the_limits_that_can_be_told_from_it(tmp_path):
    path = as_version_2(srft.match(*GATE, 4, notch="4GHz", max_vswr=3, power=1, max_voltage=50), tmp_path / "old.json")
    design = srft.read_design(path)
    assert [element.value for element in optimized(design).ladder if element.kind == "LC"] == [pytest.approx(4e9, 0.02)]
    assert srft.retune(design, design.matched, max_vswr=2.5).bands[0].max_vswr == 2.5
    assert notes_with(srft.analyze(design, power="1kW"), "against the 50 V allowed")


@pytest.mark.parametrize("command", [None, "srft match x --technology lines --line-impedance 30-70 --commensurate"])
def test_a_version_2_file_keeps_the_limits_on_its_lines(command, tmp_path):
    design = srft.match(*GATE, 2, technology="lines", line_impedance=(30, 70), commensurate=True)
    record = json.loads(as_version_2(design, tmp_path / "old.json").read_text())
    first, second = optimized(srft.read_design(record | {"command": command or record["command"]})).ladder
    assert (first.delay, min(first.value, second.value)) == (pytest.approx(second.delay, abs=0), pytest.approx(30))


def test_a_version_1_file_opens_for_good():
    design = srft.read_design(FIXTURES / "design-v1-match.json")
    assert [(part.connection, part.kind) for part in design.ladder] == [("series", "L"), ("shunt", "C")]
    assert design.worst_gain_db == pytest.approx(-0.4695, abs=1e-4)
    assert design.stop_bands == (srft.StopBand(2.9e9, 3e9, 6),)
    assert len(design.by_part_count) == 2


def test_a_version_1_amplifier_opens_for_good():
    amplifier = srft.read_design(FIXTURES / "design-v1-amplifier.json")
    assert (amplifier.worst_gain_db, amplifier.worst_nf_db) == pytest.approx((9.9995, 1.4213), abs=1e-4)
    assert [goal.limit for goal in amplifier.goals] == [0.5, 2]


def test_a_version_1_file_with_every_element_opens_for_good():
    design = srft.read_design(FIXTURES / "design-v1-every-element.json")
    assert [element.kind for element in design.ladder] == ["L", "LC", "line", "open stub", "transformer"]
    assert (design.ladder[0].name, len(design.states), design.spread.tolerance.trials) == ("L4.7", 2, 20)
    assert design.worst_gain_db == pytest.approx(-0.893, abs=2e-3)


def test_a_version_2_file_opens_for_good():
    design = srft.read_design(FIXTURES / "design-v2-package.json")
    assert (design.to_dict()["package"], design.to_dict()["coupling"]["share"]) == ("0402", pytest.approx(0.25))
    assert (design.worst_gain_db, design.spread.corner_gain_db) == pytest.approx((-0.3644, -0.4474), abs=1e-4)
    assert "cannot be biased" in " ".join(design.notes)


@pytest.mark.parametrize(("kind", "gain_db"), [("microstrip", -0.0693), ("amplifier", 16.8286), ("antenna", -0.7989)])
def test_each_kind_of_version_2_file_opens_for_good(kind, gain_db):
    assert srft.read_design(FIXTURES / f"design-v2-{kind}.json").worst_gain_db == pytest.approx(gain_db, abs=1e-4)
