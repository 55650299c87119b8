"""Microstrip against openEMS, the shapes that the search keeps to, and the files of its copper."""

import json
import os
import subprocess
from dataclasses import replace
from functools import cache
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from kiutils.footprint import Footprint
from numpy.testing import assert_allclose
from reference import transducer_gain_db

import srft
from srft.circuit._layout import drawn
from srft.circuit._microstrip import Artwork
from srft.circuit._planar import Crossing

DATA, FIXTURES = Path(__file__).parents[1] / "data", Path(__file__).parent / "fixtures"
SOLVED = json.loads((FIXTURES / "solved-microstrip.json").read_text())["cases"]
BOARD = "er=3.66,h=0.508mm,tand=0.004"
LINES = {"technology": "lines", "substrate": BOARD}


@cache
def with_everything():
    """Steps, a cross, vias, and parts in series and in shunt."""
    places = "shunt C 0.5pF, line 50ohm 4mm, series C 3pF, line 30-90ohm, open stub, shorted stub 25ohm 9mm"
    return srft.match("20-30j", "3-4GHz", topology=places, substrate=BOARD, package="0402", robust=False)


def ladder_of(case, *, modelled=True):
    board, artwork = srft.Substrate(**case["substrate"], thickness=1e-7), Artwork(*case["ports"]) if modelled else None
    return srft.Ladder(
        srft.Line(kind, 50, 1e-12, width=width, length=length, substrate=board, artwork=artwork)
        for kind, width, length in case["strips"]
    )


@pytest.mark.parametrize("case", SOLVED, ids=lambda case: case["name"])
def test_the_models_agree_with_the_field_solver(case):
    solved = (np.array(case["s"]) @ [1, 1j]).reshape(-1, 2, 2)
    modelled, ignored = (
        abs(ladder_of(case, modelled=own).network(case["frequency"]).s - solved).max() for own in (True, False)
    )
    assert modelled < 0.6 * ignored
    if len(case["strips"]) <= 2:  # one discontinuity
        assert modelled < 0.05
    else:  # a whole design, into the load that it was solved to match best
        load = 50 * (1 + solved[:, 1, 1].conj()) / (1 - solved[:, 1, 1].conj())
        assert transducer_gain_db(ladder_of(case).network(case["frequency"]), load).min() > -0.3
    copper = drawn([[(f"TL{k}", line) for k, line in enumerate(ladder_of(case))]]).record()
    assert_allclose(copper["rectangles"], case["rectangles"], atol=1e-9)


def test_a_junction_is_lossless_reciprocal_and_a_node_at_dc():
    rng, board = np.random.default_rng(0), srft.Substrate(6.15, 0.635e-3)
    for stubs in (0, 1, 2, 1, 2):
        left, right, *widths = rng.uniform(0.2e-3, 4e-3, 2 + stubs)
        s, one = Crossing(board, left, right, tuple(widths)).at(np.array([0, 1e9, 6e9])), np.eye(2 + stubs)
        assert_allclose(s @ s.conj().swapaxes(1, 2), [one] * 3, atol=1e-6)
        assert_allclose(s, s.swapaxes(1, 2), atol=1e-6)
        assert_allclose(s[0], 2 / (2 + stubs) - one, atol=1e-3)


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


def test_what_does_not_fit_or_leaves_the_models_is_said():
    with pytest.raises(srft.ConstraintError, match="long against the 4 mm allowed"):
        srft.match("5-3j", "1GHz", topology="line 30ohm 9mm, open stub", substrate=BOARD, max_size="4mm")
    stubby = srft.match(20, "3GHz", topology="open stub 20ohm 2mm", substrate=BOARD)
    assert any("TL1 is wider than it is long" in note for note in stubby.notes)
    with pytest.raises(srft.InputError, match="needs a substrate"):
        srft.match(20, "3GHz", min_width="0.1mm")


def test_a_line_without_artwork_is_the_bare_strip_that_older_files_hold():
    line = srft.Line("open stub", 50, 1e-11, width=2e-3, length=5e-3, substrate=srft.Substrate(3.66, 5e-4))
    plain = replace(line, kind="line").abcd([3e9])[0]
    assert srft.Ladder([line]).abcd([3e9])[0, 1, 0] == pytest.approx(plain[1, 0] / plain[0, 0])
    assert srft.analyze([line], 50, "3GHz").to_dict()["layout"] is None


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


def test_lines_take_a_dc_block_with_its_pads():
    design = srft.match("20-30j", "3-4GHz", 3, **LINES, dc="block", package="0402", robust=False)
    assert [pad["part"] for pad in design.to_dict()["layout"]["pads"]] == ["C1", "C1"]
    assert design.worst_gain_db > -0.2


def test_a_switched_antenna_takes_a_strip_between_its_parts():
    states, places = ["704-748MHz", "880-960MHz"], "switched shunt, line 50ohm 3mm, series"
    design = srft.tunable(DATA / "monopole.s1p", states, topology=places, substrate=BOARD, values="E24")
    assert design.worst_gain_db > design.unmatched.worst_gain_db + 1
    assert design.to_dict()["layout"]["pads"]


def test_spice_is_short_and_has_the_junctions(ngspice, tmp_path):
    with pytest.warns(srft.SrftWarning, match="noise analysis"):
        with_everything().write_spice(path := tmp_path / "copper.cir")
    result = ngspice(path)
    assert len(path.read_text().splitlines()) < 300
    assert_allclose(result["v(out)"], with_everything().ladder.network(result["frequency"].real).s[:, 1, 0], atol=1e-3)


def test_the_dxf_has_the_copper_of_the_json(tmp_path):
    layout = with_everything().to_dict()["layout"]
    with_everything().write_layout(tmp_path / "copper.dxf")
    space = ezdxf.readfile(tmp_path / "copper.dxf").modelspace()
    outlines = np.array([own.get_points("xy") for own in space.query("LWPOLYLINE[layer=='COPPER']")])
    assert_allclose(np.hstack([outlines.min(axis=1), outlines.max(axis=1)]) / 1e3, layout["rectangles"], atol=1e-9)
    assert len(space.query("CIRCLE")) == len(layout["vias"]) == 3


@pytest.fixture(scope="module")
def in_kicad(tmp_path_factory):
    """What KiCad finds on a board with the footprint, a track at each port, and ground poured on both sides."""
    python = Path("/usr/bin/python3")
    if not python.exists() or subprocess.run([python, "-c", "import pcbnew"], capture_output=True).returncode:
        (pytest.fail if os.environ.get("SRFT_NEED_KICAD") else pytest.skip)("KiCad is not installed")
    library = tmp_path_factory.mktemp("kicad") / "rf.pretty"
    library.mkdir()
    with_everything().write_layout(library / "copper.kicad_mod")
    command = [python, Path(__file__).with_name("kicad_board.py"), library / "copper.kicad_mod", "3"]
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


def test_a_layout_needs_copper_and_a_known_ending(cli, tmp_path):
    assert "no copper" in cli("match", 20, "--band", "1GHz", "--layout", tmp_path / "a.dxf").err
    with pytest.raises(srft.InputError, match="kicad_mod"):
        with_everything().write_layout(tmp_path / "a.gbr")
    assert list(tmp_path.iterdir()) == []
