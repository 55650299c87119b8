"""Tests of srft/request/_bands.py."""

import pytest

import srft
from tests.support.matches import BAND


@pytest.mark.parametrize("band", ["800-1000MHz", "800 MHz - 1 GHz", "8e8-1e9Hz", "0.8–1ghz", ["800MHz-1GHz"], [BAND]])
def test_ways_to_write_a_band(band):
    assert srft.match(75, band, elements=1).bands == (srft.Band(*BAND),)
