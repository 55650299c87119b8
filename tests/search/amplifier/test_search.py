"""Tests of srft/search/amplifier/_search.py."""

import numpy as np
import pytest
import skrf

import srft
from srft.circuit._two_port import mu
from tests.support.low_noise_amplifiers import (
    DEVICE,
    LOSSES,
    assert_each_terminal_has_a_supply_of_its_own,
    narrow_band_lna,
    solved,
)
from tests.support.paths import FET


def test_a_ceiling_out_of_reach_does_not_cost_stability():
    with pytest.warns(srft.SrftWarning, match="VSWR"):
        assert srft.amplifier(FET, "2-3GHz", 2, max_input_vswr=1.1, max_output_vswr=1.1).is_stable


@pytest.fixture(scope="module")
def lna():
    return narrow_band_lna()


@pytest.mark.parametrize("supply_ohms", [1e9, 1e-6])
def test_every_goal_holds_with_the_supplies_open_or_shorted(lna, supply_ohms):
    whole, inside = solved(lna.to_dict(), supply_ohms), abs(DEVICE.f - 4e9) < 1.01e8
    assert lna.meets_goals
    assert lna.worst_gain_db - 1e-5 < whole.s_db[inside, 1, 0].min() < lna.worst_gain_db + 0.05
    assert whole.s_vswr[inside][:, [0, 1], [0, 1]].max() < 2
    assert mu(whole.s).min() >= lna.stability.mu - 1e-6 >= 1 - 1e-6
    assert lna.corner_mu >= 1


def test_each_of_two_stages_is_stable_by_itself():
    amplifier = srft.amplifier([FET, FET], "9GHz", 3, min_mu=1, bias=True, degeneration=["auto", None], **LOSSES)
    assert_each_terminal_has_a_supply_of_its_own(amplifier)
    assert [len(own) > 0 for own in amplifier.degeneration] == [True, False]
    assert [(goal.name, goal.met) for goal in amplifier.goals] == [("min_mu", True), ("stage_mu", True)]
    before, after = (ladder.network(DEVICE.f) for ladder in amplifier.ladders[1:])
    assert mu((before**DEVICE**after).s).min() >= amplifier.stage_mus[1] - 1e-9


def test_damping_inside_the_search_costs_less_than_resistors_chosen_first():
    inside, first = (srft.amplifier(FET, "9-10GHz", 2, **own) for own in ({"min_mu": 1}, {"stabilize": True}))
    assert min(inside.stability.mu, first.stability.mu) >= 1
    assert inside.worst_gain_db > first.worst_gain_db + 0.1


def test_mu_holds_beyond_the_data_of_a_narrow_source():
    antenna = skrf.Network(f=[8.9e9, 9e9, 9.1e9], f_unit="Hz", z=np.full((3, 1, 1), 40 - 10j), name="antenna")
    assert mu(solved(srft.amplifier(FET, "9GHz", 2, source=antenna, min_mu=1).to_dict(), 1e9).s).min() >= 1
    assert any("may oscillate beyond them" in note for note in srft.amplifier(FET, "9GHz", 1, source=antenna).notes)


def test_a_mu_out_of_reach_is_a_missed_goal():
    with pytest.warns(srft.SrftWarning, match="least mu .* missed"):
        assert not srft.amplifier(FET, "9GHz", topology="series L | series L", min_mu=1).meets_goals


def test_runners_up_are_whole_amplifiers_of_other_topologies(lna):
    assert lna.runners_up
    assert all(own.meets_goals and own.ladders != lna.ladders for own in lna.runners_up)
    assert f"{lna.runners_up[0].worst_gain_db:.3f} dB" in repr(lna.runners_up)
