"""Tests of srft/search/amplifier/_loading_cost.py."""

import pytest

import srft
from tests.support.paths import FET


def test_costly_stabilizing_resistors_are_named_with_the_gain_that_min_mu_gives():
    loaded = srft.amplifier(FET, "0.5-0.55GHz", 2, stabilize=True, values="E24")
    damped = srft.amplifier(FET, "0.5-0.55GHz", 2, min_mu=1, values="E24")
    cost_db = damped.worst_gain_db - loaded.worst_gain_db
    assert cost_db > 3
    assert damped.stability.mu >= 1
    (note,) = [note for note in loaded.notes if "min_mu=1" in note]
    assert f"stabilize=True costs {cost_db:.1f} dB" in note
    assert f"the worst gain is {damped.worst_gain_db:.1f} dB" in note


@pytest.mark.parametrize(("band", "goals"), [("9-10GHz", {}), ("0.5-0.55GHz", {"gain_db": 15})])
def test_stabilizing_resistors_that_cost_nothing_wanted_bring_no_note(band, goals):
    amplifier = srft.amplifier(FET, band, 2, stabilize=True, **goals)
    assert amplifier.meets_goals
    assert not any("costs" in note for note in amplifier.notes)
