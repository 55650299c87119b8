"""Tests of srft/present/sheets/_antenna_charts.py."""

import pytest

from tests.support.antennas import matched_pair


@pytest.fixture(scope="module")
def pair():
    return matched_pair()


@pytest.mark.parametrize("view", ["overview", "gain", "smith", "coupling"])
def test_every_view_is_drawn(pair, view, tmp_path):
    assert pair.with_tolerance("2%").plot(tmp_path / "a.svg", view=view).axes[0].lines
