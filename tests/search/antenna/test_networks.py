"""Tests of srft/search/antenna/_networks.py."""

import srft
from tests.support.microstrip import BOARD
from tests.support.paths import DATA


def test_a_switched_antenna_takes_a_strip_between_its_parts():
    states, places = ["704-748MHz", "880-960MHz"], "switched shunt, line 50ohm 3mm, series"
    design = srft.tunable(DATA / "monopole.s1p", states, topology=places, substrate=BOARD, values="E24")
    assert design.worst_gain_db > design.unmatched.worst_gain_db + 1
    assert design.to_dict()["layout"]["pads"]
