"""Tests of srft/request/_feed.py."""

import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.boards import LOAD, lossy_cable
from tests.support.reference import skrf_cascade, transducer_gain_db

BAND = (760e6, 1080e6)
IN_BAND = (LOAD.f >= BAND[0]) & (LOAD.f <= BAND[1])


def test_a_feeds_loss_counts_against_the_gain():
    design = srft.match(LOAD, BAND, 3, feed=lossy_cable())
    whole = skrf_cascade(design.ladder, LOAD.f) ** lossy_cable()
    assert design.worst_gain_db == pytest.approx(transducer_gain_db(whole, LOAD.z[:, 0, 0])[IN_BAND].min())
    assert_allclose(design.matched.s, (whole**LOAD).s, atol=1e-9)
    assert (
        design.worst_gain_db
        > srft.analyze(srft.match(lossy_cable() ** LOAD, BAND, 3), LOAD, feed=lossy_cable()).worst_gain_db
    )


def test_a_fixture_is_taken_off_the_data():
    line = skrf_cascade([srft.Line("line", 45, 120e-12)], LOAD.f)
    for fixture, measured in ((lossy_cable(), lossy_cable() ** LOAD), ("45ohm,120ps", line**LOAD)):
        assert_allclose(srft.analyze([], measured, BAND, fixture=fixture).matched.s, LOAD.s, atol=1e-9)
