"""Tests of srft/circuit/elements/_switched.py."""

import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.antennas import LOSSES, STATES, solved, tuned_monopole
from tests.support.paths import MONOPOLE


@pytest.fixture(scope="module")
def tuned():
    return tuned_monopole()


def test_a_switch_has_its_resistance_and_the_parts_that_are_off(tuned):
    load = srft.read_network(MONOPOLE)
    for state in range(3):
        s, kept = solved(tuned, load, state)
        assert_allclose(10 ** (tuned.efficiency_db(load.f, state=state + 1) / 10), kept[:, 0], atol=1e-9)
        assert_allclose(tuned.network_of(state=state + 1).s, s, atol=1e-9)
    assert tuned.worst_gain_db > srft.match(MONOPOLE, "+".join(STATES).split("+"), 3, **LOSSES).worst_gain_db + 0.3
    switched = {
        own["name"]: own["value"]
        for own in tuned.to_dict()["netlist"]["elements"]
        if isinstance(own.get("value"), list)
    }
    assert 1 <= len(switched) <= 2
    assert [{name: values[k] for name, values in switched.items()} for k in range(3)] == list(tuned.states)
