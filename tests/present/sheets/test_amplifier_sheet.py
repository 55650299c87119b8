"""Tests of srft/present/sheets/_amplifier_sheet.py."""

import pytest

from tests.support.amplifiers import two_stage_amplifier


@pytest.fixture(scope="module")
def two_stages():
    return two_stage_amplifier()


@pytest.mark.parametrize("view", ["schematic", "gain", "noise_figure", "vswr", "stability", "circles"])
def test_every_view_is_drawn(two_stages, tmp_path, view):
    assert two_stages.plot(tmp_path / "a.svg", view=view).axes[0].lines
