"""Tests of srft/circuit/_drawable.py."""

import numpy as np
import pytest

import srft
from tests.support.microstrip import LINES
from tests.support.paths import DATA


def test_the_search_keeps_to_what_can_be_drawn():
    design = srft.match(
        DATA / "power_gate.s1p", "3-4GHz", 3, **LINES, min_width="0.4mm", max_size="20x14mm", port_width="3mm"
    )
    layout = design.to_dict()["layout"]
    corners = np.reshape(layout["rectangles"], (-1, 2))
    assert (np.ptp(corners, axis=0) <= [20e-3, 14e-3]).all()
    assert [port["width"] for port in layout["ports"]] == pytest.approx([1.08e-3, 3e-3], rel=0.02)
    assert all(line.width >= 0.4e-3 and (line.kind == "line" or line.length >= line.width) for line in design.ladder)
    assert design.worst_gain_db > -1
    assert not any("leaves the range" in note for note in design.notes)
