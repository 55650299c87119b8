"""Tests of srft/present/sentences/_cost.py."""

import numpy as np
import pytest

import srft
from tests.support.notes import notes_with
from tests.support.paths import PAIR


def test_isolation_that_costs_more_than_the_match_gains_is_told():
    bands = {1: "2.4GHz", 2: "2.4GHz"}
    design = srft.multiport(PAIR, bands, 2, min_isolation_db=15)
    (note,) = notes_with(design, "worse than without a network")
    s = srft.read_network(PAIR)["2.4GHz"].s[0]
    bare_db = 10 * np.log10(1 - abs(s[0, 0]) ** 2 - abs(s[1, 0]) ** 2)
    assert f"{bare_db - design.worst_gain_db:.2f} dB worse than without a network ({bare_db:.2f} dB)" in note
    assert "the isolation" in note
    assert not notes_with(srft.multiport(PAIR, bands, 2), "worse than without")


def test_so_is_a_limit_on_current_that_does():
    design = srft.match(50, "1GHz", topology="series L 1-100nH", power="1W", max_current="71mA")  # half of 141 mA
    (note,) = notes_with(design, "worse than without a network (0.00 dB)")
    assert design.worst_gain_db == pytest.approx(20 * np.log10(0.071 * 50**0.5), abs=0.02)
    assert "the parts' current" in note
