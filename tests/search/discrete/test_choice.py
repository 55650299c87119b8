"""Tests of srft/search/discrete/_choice.py."""

from itertools import combinations

import pytest

import srft
from tests.support.packaged_parts import corner_db, design_in_0402


@pytest.fixture(scope="module")
def design():
    return design_in_0402()


def test_every_part_earns_its_place_and_the_knee_is_marked(design):
    for fewer in combinations(design.ladder, len(design.ladder) - 1):
        assert corner_db(fewer) < design.spread.corner_gain_db - 0.05
    corners = {row["at_most"]: row["corner_gain_db"] for row in design.to_dict()["by_part_count"]}
    knee = design.to_dict()["knee"]
    assert corners[knee] >= corners[5] - 0.2 > corners[knee - 1]
    assert f"{knee} (knee)" in str(design)
    assert design.by_part_count[knee].spread.corner_gain_db == corners[knee]


def test_it_is_never_worse_than_no_network():
    design = srft.match("52+3j", "3-4GHz", package="0805")
    assert (len(design.ladder), design.notes) == (0, ("No network of 0805 parts earns 0.05 dB a part here.",))
    assert "worse than no network" in srft.match(50, "3-4GHz", 1, package="0805", dc="block").notes[0]
