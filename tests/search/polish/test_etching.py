"""Tests of srft/search/polish/_etching.py."""

import srft
from tests.support.microstrip import LINES


def test_lines_take_a_dc_block_with_its_pads():
    design = srft.match("20-30j", "3-4GHz", 3, **LINES, dc="block", package="0402", robust=False)
    assert [pad["part"] for pad in design.to_dict()["layout"]["pads"]] == ["C1", "C1"]
    assert design.worst_gain_db > -0.2
