"""Tests of srft/request/options/_shapes.py."""

import pytest

import srft
from tests.support.paths import GATE, MONOPOLE
from tests.support.searches import shape

BAND = (800e6, 1000e6)


@pytest.mark.parametrize(
    ("options", "allowed"),
    [
        ({"response": "lowpass"}, {("series", "L"), ("shunt", "C")}),
        ({"dc": "path"}, {("series", "L"), ("shunt", "C")}),
        ({"response": "highpass"}, {("series", "C"), ("shunt", "L")}),
    ],
)
def test_only_parts_of_the_asked_response_are_used(options, allowed):
    assert set(shape(srft.match(MONOPOLE, BAND, elements=4, **options))) == allowed


@pytest.mark.parametrize("load", [50, 200, GATE])
def test_dc_is_blocked_or_grounded(load):
    assert ("series", "C") in shape(srft.match(load, BAND, elements=3, dc="block"))
    assert srft.match(load, BAND, elements=3, dc="ground").ladder.network([1.0]).s[0, 1, 1].real < -0.99
