"""Tests of srft/request/_sliders.py."""

import srft
from tests.support.tuning import designed


def test_sliders_step_through_what_can_be_had():
    assert {"2.2 pF", "2.4 pF", "2.7 pF"} <= {
        label
        for own in srft.match("25-25j", "1GHz", topology="shunt C, series L", values="E24").tune()._sliders
        for label in own["labels"]
    }
    steps = [own["labels"] for own in designed("tunable").tune()._sliders if "." in own["name"]]
    assert [(len(own), own[0], own[-1]) for own in steps] == [(32, "0.7 pF", "8 pF")] * 2
