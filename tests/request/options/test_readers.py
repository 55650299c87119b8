"""Tests of srft/request/options/_readers.py."""

import pytest

import srft
from tests.support.boards import LOAD
from tests.support.paths import FET, MONOPOLE

BAND = (760e6, 1080e6)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tolerance": "5"}, "write it like"),
        ({"tolerance": "L=0.1pF"}, "write it like"),
        ({"tolerance": "150%"}, "write it like"),
        ({"robust": True}, "needs a tolerance"),
        ({"values": "E25"}, "must be one of"),
        ({"pad": "0.1"}, "no unit"),
        ({"feed": FET}, "must be passive"),
        ({"feed": MONOPOLE}, "two-port"),
        ({"fixture": "50ohm,1ns", "load": 75}, "measured data"),
        ({"load": []}, "1 to 32 states"),
    ],
)
def test_bad_input_gets_a_clear_error(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.match(**{"load": LOAD, "band": BAND} | options)
