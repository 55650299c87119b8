"""Tests of srft/present/tuner/_widget.py."""

import json
import sys

import pytest

import srft
from srft.jobs.results._result import sheet_of
from tests.support.tuning import DESIGNS, designed, slide


def shown_gain(tuner):
    return dict(tuner._view["figures"])["gain"].split()[0]


@pytest.mark.parametrize("name", DESIGNS)
def test_a_slider_gives_what_analyze_gives(name, tmp_path):
    design = designed(name)
    tuner = design.tune()
    assert tuner.design is design
    first, start = next(own["name"] for own in tuner._sliders if len(own["labels"]) > 3), tuner._start
    label = slide(tuner, first, -8 if tuner._positions[first] > 1 else 8)
    assert shown_gain(tuner) == f"{tuner.design.worst_gain_db:.3f}" != f"{design.worst_gain_db:.3f}"
    assert srft.analyze(design, changed={first: label}).worst_gain_db == pytest.approx(
        tuner.design.worst_gain_db, abs=2e-3
    )
    assert tuner._start == start != tuner._view
    json.dumps(tuner.get_state(), allow_nan=False)
    tuner.design.save(tmp_path / "tuned.json")
    assert srft.read_design(tmp_path / "tuned.json").worst_gain_db == pytest.approx(tuner.design.worst_gain_db)


def test_a_runner_up_can_be_picked_and_the_start_stays():
    tuner = designed("package").tune()
    start = tuner._start
    tuner.set_state({"choice": 1})
    assert tuner.design.ladder == designed("package").runners_up[0].ladder
    assert (shown_gain(tuner), tuner._start) == (f"{tuner.design.worst_gain_db:.3f}", start)
    with pytest.raises(srft.InputError, match="runner-up"):
        tuner.choice = 99
    tuner.locked = ["L9"]
    with pytest.raises(srft.InputError, match="no slider L9"):
        tuner.optimize()


def test_a_broken_limit_is_shown_and_noted():
    tuner = designed("ideal").tune()
    slide(tuner, tuner._sliders[1]["name"], -40)
    assert "VSWR" in tuner._view["shortfalls"][0]
    assert any(note.startswith("As it is tuned") for note in tuner.design.notes)
    assert eval(sheet_of(tuner.design).command).ladder == tuner.design.ladder


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.delitem(sys.modules, "srft.present.tuner._widget", raising=False)
    monkeypatch.setitem(sys.modules, "anywidget", None)
    with pytest.raises(srft.SrftError, match=r"srft\[tune\]"):
        designed("ideal").tune()
