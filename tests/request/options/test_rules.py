"""Tests of srft/request/options/_rules.py."""

import srft
from tests.support.paths import PATCH


def test_values_stay_in_their_ranges():
    design = srft.match(PATCH, "2.38-2.52GHz", elements=4, inductance="1-8.2nH", capacitance=(0.5e-12, 3e-12))
    for part in design.ladder:
        assert 1e-9 <= part.value <= 8.2e-9 if part.kind == "L" else 0.5e-12 <= part.value <= 3e-12
    assert design.worst_gain_db > design.unmatched.worst_gain_db + 1


def test_ranges_that_rule_out_every_part_are_pointed_to():
    assert "Check their units" in srft.match(200, "1GHz", 2, inductance="1-9mH", capacitance="1-9mF").notes[0]
