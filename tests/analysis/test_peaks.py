"""Tests of srft/analysis/_peaks.py."""

import pytest

import srft


def test_a_resonance_narrower_than_the_grid_is_found_in_a_stop_band():
    ladder = [srft.Lumped("C", "series", 1e-13), srft.Lumped("L", "series", 250e-9)]
    design = srft.analyze(ladder, 2, "100MHz", source=2, stop_band="0.5-10GHz:10dB")
    assert design.rejections_db[0] == pytest.approx(0, abs=1e-3)
