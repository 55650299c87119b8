"""Tests of srft/circuit/elements/_line.py."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.element_kinds import BOARD
from tests.support.paths import GATE
from tests.support.reference import skrf_cascade


def test_a_line_without_artwork_is_the_bare_strip_that_older_files_hold():
    line = srft.Line("open stub", 50, 1e-11, width=2e-3, length=5e-3, substrate=srft.Substrate(3.66, 5e-4))
    plain = replace(line, kind="line").abcd([3e9])[0]
    assert srft.Ladder([line]).abcd([3e9])[0, 1, 0] == pytest.approx(plain[1, 0] / plain[0, 0])
    assert srft.analyze([line], 50, "3GHz").to_dict()["layout"] is None


def test_line_impedances_keep_their_bounds_and_strips_have_them():
    design = srft.match(GATE, "3-4GHz", 4, technology="lines", line_impedance="25-90", substrate=BOARD)
    middle = np.array([np.sqrt(12) * 1e9])
    for line in design.ladder:
        assert 25 <= round(line.value, 9) <= 90
        assert_allclose(
            *(
                skrf_cascade([one], middle).s
                for one in (replace(line, artwork=None), srft.Line(line.kind, line.value, line.delay))
            ),
            atol=0.03,
        )
    assert "loss and dispersion" in design.notes[0]
