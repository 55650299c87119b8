"""Tests of srft/request/options/_mounting.py."""

from dataclasses import replace

import pytest

import srft
from tests.support.boards import LOAD
from tests.support.reference import gain_in_band_db

BAND = (760e6, 1080e6)


def test_pads_are_designed_for():
    design = srft.match(LOAD, BAND, 4, pad="0.4pF")
    assert design.worst_gain_db == pytest.approx(gain_in_band_db(design.ladder, LOAD, *BAND).min())
    ignored = [replace(part, pad=4e-13) for part in srft.match(LOAD, BAND, 4).ladder]
    assert design.worst_gain_db > gain_in_band_db(ignored, LOAD, *BAND).min() + 0.05
