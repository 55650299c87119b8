"""Tests of srft/request/_setting.py."""

import json

import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.paths import PATCH
from tests.support.reference import gain_in_band_db


def detuned(share):
    network = srft.read_network(PATCH)
    network.frequency = skrf.Frequency.from_f(network.f * (1 + share), unit="Hz")
    return network


def test_one_network_is_best_for_the_worst_state(cli, tmp_path):
    states, band = [detuned(share) for share in (0, -0.008, 0.008)], (2.41e9, 2.47e9)
    design, single = srft.match(states, band, 4), srft.match(states[0], band, 4)
    expected = [gain_in_band_db(design.ladder, state, *band).min() for state in states]
    assert_allclose([state.worst_gain_db for state in design.states], expected, atol=0.05)
    assert design.worst_gain_db == min(state.worst_gain_db for state in design.states)
    assert design.worst_gain_db > srft.analyze(single, states).worst_gain_db + 0.2
    for k, state in enumerate(states):
        state.write_touchstone(tmp_path / f"{k}.s1p")
    run = cli(
        "match",
        *sorted(tmp_path.iterdir()),
        "--band=2.41-2.47GHz",
        "--json",
        "--tolerance=2%",
        "--plot",
        tmp_path / "a.png",
    )
    assert [state["name"] for state in json.loads(run.out)["states"]] == ["0.s1p", "1.s1p", "2.s1p"]
