"""Tests of srft/present/exports/_layout_files.py."""

import ezdxf
import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.microstrip import with_everything


def test_the_dxf_has_the_copper_of_the_json(tmp_path):
    layout = with_everything().to_dict()["layout"]
    with_everything().write_layout(tmp_path / "copper.dxf")
    space = ezdxf.readfile(tmp_path / "copper.dxf").modelspace()
    outlines = np.array([own.get_points("xy") for own in space.query("LWPOLYLINE[layer=='COPPER']")])
    assert_allclose(np.hstack([outlines.min(axis=1), outlines.max(axis=1)]) / 1e3, layout["rectangles"], atol=1e-9)
    assert len(space.query("CIRCLE")) == len(layout["vias"]) == 3


def test_a_layout_needs_copper_and_a_known_ending(cli, tmp_path):
    assert "no copper" in cli("match", 20, "--band", "1GHz", "--layout", tmp_path / "a.dxf").err
    with pytest.raises(srft.InputError, match="kicad_mod"):
        with_everything().write_layout(tmp_path / "a.gbr")
    assert list(tmp_path.iterdir()) == []
