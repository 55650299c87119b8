"""Tests of srft/search/kernels/_stress_model.py."""

import pytest

import srft
from srft import ConstraintError
from tests.support.paths import VERTICAL

BAND = "7-7.2MHz"


@pytest.mark.parametrize(
    "options",
    [
        {"inductor_q": 200},
        {"package": "HF"},
        {"topology": "shunt, series, series", "inductor_q": 200},
        {"differential": True, "inductor_q": 200},
    ],
    ids=str,
)
def test_a_limit_on_the_voltage_is_kept(options):
    free = srft.match(VERTICAL, BAND, 3, power="100W", **options)
    most = 0.7 * max(own.peak_voltage for own in free.stress.values())
    limited = srft.match(VERTICAL, BAND, 3, power="100W", max_voltage=most, **options)
    assert max(own.peak_voltage for own in limited.stress.values()) <= most
    assert limited.worst_gain_db > free.worst_gain_db - 0.6


def test_a_limit_on_the_current_is_kept():
    """Matched, 5 ohms take 4.5 A of 100 W."""
    design = srft.match(5, BAND, 3, power=100, max_current="4A", response="lowpass")
    assert 3.9 < max(own.rms_current for own in design.stress.values()) <= 4


def test_a_limit_out_of_reach():
    with pytest.raises(ConstraintError, match="V peak against the 100 V allowed"):
        srft.match(VERTICAL, BAND, topology="series L 5uH", power="100W", max_voltage="100V")
