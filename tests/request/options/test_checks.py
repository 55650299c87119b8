"""Tests of srft/request/options/_checks.py."""

import pytest

import srft
from srft import InputError
from tests.support.element_kinds import BOARD
from tests.support.paths import CHIP, GATE

BAND = "2.4-2.48GHz"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"efficiency": 60}, "60"),
        ({"efficiency": {2.42e9: 0.5, 2.5e9: 0.6}}, "radiation efficiency"),
        ({"efficiency": lambda f: 60 + 0 * f}, "not per cent"),
        ({"efficiency": [0.5, 0.6]}, "one for each"),
        ({"max_vswr": 0.5}, "VSWR"),
        ({"min_return_loss_db": -10}, "return loss"),
        ({"average_weight": 2}, "from 0 to 1"),
        ({"max_voltage": "500V"}, "needs the power"),
        ({"power": "100MW"}, "100W"),
    ],
)
def test_goals_that_cannot_be_meant(options, words):
    with pytest.raises(InputError, match=words):
        srft.match(CHIP, BAND, **options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"notch": "2GHz"}, "lies in the band"),
        ({"notch": "auto"}, "for a stop band"),
        ({"notch": ["4GHz", "6GHz"], "elements": 3}, "two parts"),
        ({"notch": "4GHz", "inductance": "50-90nH", "capacitance": "5-9pF"}, "resonate"),
        ({"technology": "waveguide"}, "must be one of"),
        ({"technology": "lines", "values": "E24"}, "does not go with"),
        ({"substrate": BOARD, "tolerance": "etch=25um"}, "does not go with"),
        ({"technology": "lines", "substrate": "FR4"}, "write it like"),
        ({"technology": "lines", "substrate": BOARD, "line_impedance": "300-400"}, "Strips on this substrate"),
    ],
)
def test_bad_input_gets_a_clear_error(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.match(GATE, "1.8-2.2GHz", **options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"response": "lowpass", "dc": "block"}, "Drop one"),
        ({"response": "bandpass"}, "must be one of"),
        ({"dc": "block", "band": "0-1GHz"}, "starts at DC"),
        ({"topology": "series L, series X"}, "series X"),
        ({"topology": "series L, shunt C", "elements": 1}, "2 parts"),
        ({"topology": "series C", "response": "lowpass"}, "contradicts"),
        ({"inductance": "1-10pF"}, "unit 'pF'"),
        ({"inductor_q": "30@1"}, "no unit"),
        ({"inductor_q": 0}, "above zero"),
        ({"capacitor_esr": -1}, "zero or more"),
        ({"stop_band": "1.5-3GHz:20dB"}, "overlaps"),
        ({"stop_band": "3-4GHz"}, "with its rejection"),
        ({"workers": 0}, "workers"),
    ],
)
def test_contradictions_and_bad_options_are_refused(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.match(**{"load": 200, "band": "1-2GHz"} | options)
