"""Tests of srft/analysis/_corners.py."""

from dataclasses import replace

import pytest

import srft
from srft.circuit._microstrip import Artwork
from tests.support.microstrip import BOARD


def test_the_corner_of_a_boards_tolerance_is_that_of_redrawn_strips():
    design = srft.match("20-30j", "3-4GHz", topology="line, open stub", substrate=BOARD, tolerance="etch=50um,er=3%")

    def redrawn(etch, factor):
        def strip(line):
            ends = Artwork(*(width + etch for width in line.artwork[:2]))
            board = replace(line.substrate, permittivity=3.66 * factor)
            return replace(line, width=line.width + etch, substrate=board, artwork=ends)

        return srft.analyze(list(map(strip, design.ladder)), "20-30j", "3-4GHz").worst_gain_db

    worst = min(redrawn(etch, factor) for etch in (-50e-6, 50e-6) for factor in (0.97, 1.03))
    assert design.spread.corner_gain_db == pytest.approx(worst, abs=1e-6)


def test_a_notch_that_strays_through_the_band_is_the_worst_corner():
    trap = srft.Resonator("shunt", srft.Lumped("L", "series", 28e-9, q=80), srft.Lumped("C", "series", 0.12e-12))
    spread = srft.analyze([trap], 50, "2.4-2.48GHz", tolerance="0.08pF").spread
    assert spread.corner_gain_db <= spread.trial_gains_db.min() < -10
