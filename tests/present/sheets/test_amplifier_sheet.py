"""Tests of srft/present/sheets/_amplifier_sheet.py."""

import pytest
import skrf

import srft
from tests.support.amplifiers import two_stage_amplifier


@pytest.fixture(scope="module")
def two_stages():
    return two_stage_amplifier()


@pytest.mark.parametrize("view", ["schematic", "gain", "noise_figure", "vswr", "stability", "circles"])
def test_every_view_is_drawn(two_stages, tmp_path, view):
    assert two_stages.plot(tmp_path / "a.svg", view=view).axes[0].lines


def test_a_mu_without_bound_is_called_infinite():
    matched_block = skrf.Network(f=[1e9, 2e9], s=[[[0, 0], [4, 0]]] * 2, f_unit="Hz")
    text = str(srft.amplifier(matched_block, "1.5GHz", 1, min_mu=1))
    assert "mu infinite" in text
    assert "000000" not in text
