"""Tests of srft/jobs/_tunable.py."""

import pytest

import srft
from tests.support.antennas import STATES
from tests.support.paths import MONOPOLE, PAIR, VERTICAL


def test_with_every_part_switched_each_state_is_matched_as_if_alone():
    states = ["6.2MHz", "7.1MHz", "7.9MHz"]
    design = srft.tunable(VERTICAL, states, 2, switched=2, inductor_q=200, power="100W")
    places = ", ".join(f"{own.connection} {own.kind}" for own in design.ladders[1])
    for own, band in zip(design.band_figures, states, strict=True):
        assert own.worst_gain_db == pytest.approx(
            srft.match(VERTICAL, band, topology=places, inductor_q=200).worst_gain_db, abs=0.01
        )
    highest = max(own.peak_voltage for own in design.stress.values())
    limited = srft.tunable(VERTICAL, states, 3, switched=3, inductor_q=200, power="100W", max_voltage=0.8 * highest)
    assert max(own.peak_voltage for own in limited.stress.values()) <= 0.8 * highest


def test_each_state_may_have_its_own_load_and_a_tuner_can_be_switched():
    design = srft.tunable([20 - 30j, "90+40j"], ["1GHz", "1GHz"], 2, switched=2)
    assert design.worst_gain_db > -0.01
    aperture = srft.tunable(
        PAIR, ["1.7-1.9GHz", "2.5-2.7GHz"], 2, tune=2, topology="1: series, shunt | 2: switched shunt"
    )
    assert [isinstance(own.value, list) for ladder in aperture.ladders.values() for own in ladder] == [
        False,
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"elements": 2, "switched": 3}, "3 switched parts, but only 2"),
        ({"states": ["800MHz"]}, "2 to 32 states"),
        ({"states": ["800MHz", []]}, "State 2 has no band"),
        ({"load": [MONOPOLE] * 2}, "one for each of the 3 states"),
        ({"switch": "1ohm,2ohm"}, "Cannot read the switch"),
        ({"tunable_capacitor": "1-4pF,32"}, "like 0.7-4.6pF,steps=32,q=40"),
        ({"topology": "switched series L 2nH"}, "cannot be switched"),
    ],
)
def test_bad_states_get_a_clear_error(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.tunable(**{"load": MONOPOLE, "states": STATES} | options)
