"""Tests of srft/circuit/elements/_resonator.py."""

import numpy as np
import pytest

import srft
from tests.support.element_kinds import HARMONIC
from tests.support.paths import GATE, MONOPOLE
from tests.support.reference import skrf_cascade


def test_a_trap_makes_room_for_the_pads_between_its_parts():
    design = srft.match(MONOPOLE, "760-1020MHz", stop_band="1.3-1.4GHz:20dB", notch="1.35GHz", pad="0.1pF")
    assert [arm.junction_pad for arm in design.ladder if arm.kind == "LC"] == [2e-13]
    assert abs(skrf_cascade(design.ladder, [1.35e9]).s[0, 1, 0]) < 1e-6


def test_notches_are_where_they_were_asked_for_and_within_the_ranges():
    design = srft.match(GATE, "1.8-2.2GHz", 7, notch=["4GHz", 6e9], inductance="0.1-10nH", capacitance="0.2-30pF")
    notches = [element for element in design.ladder if element.kind == "LC"]
    assert sorted(notch.value for notch in notches) == pytest.approx([4e9, 6e9])
    assert all(0.2e-12 <= notch.capacitor.value <= 30e-12 and notch.inductor.value >= 1e-10 for notch in notches)
    assert design.gain_db([4e9, 6e9]).max() < -100 < -0.3 < design.worst_gain_db


def test_a_notch_beats_plain_parts_near_the_band_and_takes_preferred_values():
    request = HARMONIC | {"elements": 6, "stop_band": "2.5-2.7GHz:30dB"}
    plain, notched = srft.match(**request), srft.match(**request, notch="auto")
    assert notched.worst_gain_db > plain.worst_gain_db + 0.05
    bought = srft.match(**request, notch="auto", values="E48", tolerance="1%")
    assert bought.rejections_db[0] >= 30
    assert {"LC1.L", "LC1.C"} <= bought.spread.sensitivities_db.keys()


def test_free_notches_keep_the_response():
    design = srft.match(GATE, "1.8-2.2GHz", 5, response="highpass", notch="auto", stop_band="2.6-2.7GHz:20dB")
    plain = {(e.connection, e.kind) for one in (design, *design.runners_up) for e in one.ladder if e.kind != "LC"}
    assert plain <= {("series", "C"), ("shunt", "L")}


def test_a_traps_notch_is_where_it_is_said_to_be():
    design = srft.match(MONOPOLE, "760-1020MHz", 4, package="0603", notch="1.35GHz")
    (arm,) = (element for element in design.ladder if element.kind == "LC")
    frequency = np.linspace(1.2e9, 1.5e9, 3001)
    null = frequency[abs(srft.Ladder([arm]).network(frequency).s[:, 1, 0]).argmin()]
    assert arm.value == pytest.approx(null, rel=2e-3)
    assert arm.value == pytest.approx(1.35e9, rel=0.025)
    assert arm.capacitor.value >= 0.5e-12
    assert arm.junction_pad == (0.18e-12 if arm.connection == "shunt" else 0)
