"""Tests of srft/present/_call.py."""

import json

import numpy as np

import srft
from tests.support.paths import FET, MONOPOLE
from tests.support.reports import command_on


def test_from_python_the_report_has_the_call(tmp_path):
    amplifier = srft.amplifier([FET], [srft.Band(9e9, 10e9)], 2, gain_db=(9, 10), inductor_q="50@9GHz")
    amplifier.save(tmp_path / "a.json")
    srft.read_design(tmp_path / "a.json").write_report(tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "No tolerance was given" in page
    assert eval(command_on(page)) == amplifier


def test_designs_derived_in_python_say_how(tmp_path):
    feed = srft.Ladder([srft.Lumped("L", "series", 1e-9)])
    design = srft.match(MONOPOLE, np.array([8e8, 9e8]), 3, feed=feed)
    for derived in (design.with_tolerance("10%"), design.runners_up[1], design.by_part_count[2]):
        derived.save(tmp_path / "a.json")
        assert eval(json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))["command"]) == derived
