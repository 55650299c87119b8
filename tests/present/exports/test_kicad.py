"""Tests of srft/present/exports/_kicad.py."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from kiutils.footprint import Footprint

from tests.support.microstrip import with_everything
from tests.support.paths import ROOT


@pytest.fixture(scope="module")
def in_kicad(tmp_path_factory):
    """What KiCad finds on a board with the footprint, a track at each port, and ground poured on both sides."""
    python = Path("/usr/bin/python3")
    if not python.exists() or subprocess.run([python, "-c", "import pcbnew"], capture_output=True).returncode:
        (pytest.fail if os.environ.get("SRFT_NEED_KICAD") else pytest.skip)("KiCad is not installed")
    library = tmp_path_factory.mktemp("kicad") / "rf.pretty"
    library.mkdir()
    with_everything().write_layout(library / "copper.kicad_mod")
    command = [python, ROOT / "tests" / "support" / "kicad_board.py", library / "copper.kicad_mod", "3"]
    return json.loads(subprocess.run(command, capture_output=True, check=True, text=True).stdout)


def assert_same_rows(nanometres, metres):
    found, expected = np.array(nanometres) / 1e9, np.array(metres)
    assert found.shape == expected.shape
    assert abs(found[:, None] - expected).max(axis=2).min(axis=0).max() < 2e-8


def test_kicad_loads_the_copper_of_the_json(in_kicad):
    layout = with_everything().to_dict()["layout"]
    copper = np.array(layout["rectangles"])
    assert_same_rows(in_kicad["shapes"], copper)
    assert_same_rows(in_kicad["holes"], [list(via.values()) for via in layout["vias"]])
    for pad in np.array(in_kicad["pads"]) / 1e9:
        assert (((pad - copper) * [1, 1, -1, -1]).min(axis=1) > -2e-8).any()


def test_the_board_in_kicad_is_the_one_that_is_modelled(in_kicad):
    layout = with_everything().to_dict()["layout"]
    copper = np.array(layout["rectangles"])
    is_land_of_via = np.isclose(copper[:, 2:] - copper[:, :2], 0.6e-3).all(axis=1)  # that of the shunt capacitor
    assert is_land_of_via.sum() == 1
    assert_same_rows(in_kicad["openings"], copper[~is_land_of_via])
    assert_same_rows(in_kicad["paste"], [copper[pad["rectangle"]] for pad in layout["pads"]])
    assert in_kicad["are_vias_solid"]
    assert not in_kicad["is_pour_near"]
    assert set(in_kicad["violations"]) <= {"invalid_outline", "track_dangling"}  # no edge, and nothing beyond


def test_the_footprint_is_a_net_tie_for_later_versions_of_kicad(tmp_path):
    """They group the pad numbers of a file up to version 20220815 with that tag. A pad without one is a short."""
    with_everything().write_layout(tmp_path / "copper.kicad_mod")
    footprint = Footprint.from_file(tmp_path / "copper.kicad_mod")
    assert (footprint.tags, int(footprint.version) <= 20220815) == ("net tie", True)
    assert {pad.number for pad in footprint.pads} == {"1", "2", "3", "4"}
    assert {(pad.number, pad.zoneConnect) for pad in footprint.pads if pad.drill} == {("3", 2)}
    assert "F.Mask" not in {shape.layer for shape in footprint.graphicItems}
