"""Tests of srft/present/sheets/_amplifier_notes.py."""

import json

import pytest

import srft
from tests.support.paths import FET


def test_a_missed_goal_says_by_how_much(cli):
    with pytest.warns(srft.SrftWarning, match="noise figure .* missed by"):
        amplifier = srft.amplifier(FET, "9-10GHz", 2, max_nf_db=0.2)
    (goal,) = amplifier.goals
    assert (goal.met, amplifier.meets_goals, amplifier.is_stable) == (False, False, True)
    assert goal.shortfall == pytest.approx(amplifier.worst_nf_db - 0.2)
    run = cli("amplifier", FET, "--band", "9-10GHz", "--elements", "2", "--max-nf", "0.2", "--json")
    assert (run.code, json.loads(run.out)["goals"][0]["shortfall"]) == (1, goal.shortfall)
