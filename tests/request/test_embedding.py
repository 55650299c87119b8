"""Tests of srft/request/_embedding.py."""

import pytest

import srft
from tests.support.paths import FET


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"bias": True, "elements": 1}, "at least 2 elements"),
        ({"bias": True, "devices": [FET, FET], "elements": 2}, "two feeds .* at least 3"),
        ({"bias": True, "dc": "path"}, "blocks DC"),
        ({"bias": True, "dc": "ground"}, "short its bias"),
        ({"bias": True, "topology": "series L | auto"}, "no room for the bias"),
        ({"topology": "series L"}, "each of the 2 networks"),
        ({"topology": "feed | auto"}, "needs bias=True"),
        ({"bias_current": "20mA"}, "needs feeds"),
        ({"degeneration": ["auto", "auto"]}, "one for each of the 1"),
        ({"degeneration": "0.2"}, "no unit"),
        ({"degeneration": 0.2}, "above anything in a circuit"),
        ({"degeneration": "1-5pH"}, "vias alone"),
        ({"feedback": "100ohm,200ohm"}, "two values of one kind"),
        ({"min_mu": -1}, "min_mu"),
    ],
)
def test_bad_input_gets_a_clear_error(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.amplifier(**{"devices": FET, "band": "9GHz"} | options)
