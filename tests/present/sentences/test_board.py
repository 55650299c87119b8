"""The typical board of a package, and the notes on what a design would lose on another."""

import re

import numpy as np
import pytest

import srft
from srft import Lumped
from srft.circuit.parts._board import Board, board_under
from srft.circuit.parts._packages import PACKAGES

TYPICAL = PACKAGES["0402"].losses.board
LOWPASS = {"source": 11.7 - 4.8j, "topology": "series L 3.3nH, shunt C 6.2pF", "package": "0402"}


def notes_on_the_board(design):
    return [note for note in design.notes if "which are estimates" in note]


def test_a_stop_band_that_rests_on_the_estimated_via_is_named():
    design = srft.match(50, "902-928MHz", stop_band="3608-3712MHz:22dB", **LOWPASS)
    (note,) = notes_on_the_board(design)
    assert "vias of 0.25 nH" in note
    assert "--via" in note
    assert "retune" in note
    on_longer_vias = srft.match(50, "902-928MHz", via=1.5 * TYPICAL.via, **LOWPASS)
    expected_db = srft.analyze(on_longer_vias, stop_band="3608-3712MHz:22dB").rejections_db[0]
    assert float(re.search(r"would get (\S+) dB", note)[1]) == pytest.approx(expected_db, abs=0.3)


def test_a_figure_that_was_given_is_taken_as_known():
    design = srft.match(50, "902-928MHz", stop_band="3608-3712MHz:22dB", via=TYPICAL.via, **LOWPASS)
    assert not notes_on_the_board(design)


def test_a_design_on_paper_is_built_on_the_packages_whole_board():
    on_paper = srft.match(20 - 10j, "2.4GHz", topology="shunt C 1.5pF, series 0, series L 2nH")
    built = srft.analyze(on_paper, package="0402")
    pad, via, link, track = vars(TYPICAL).values()
    expected = [Board(pad, via=via), Board(pad, link=link, track=track), Board(pad, track=track)]
    assert list(map(board_under, built.ladder)) == expected
    assert on_paper.to_dict()["as_built"]["worst_gain_db"] == pytest.approx(built.worst_gain_db)


def test_a_ladder_without_a_footprint_is_built_without_tracks():
    built = srft.analyze([Lumped("L", "series", 2e-9), Lumped("R", "shunt", 90)], 30, "1GHz", package="0402")
    assert list(map(board_under, built.ladder)) == [Board(TYPICAL.pad), Board(TYPICAL.pad, via=TYPICAL.via)]


def test_a_via_of_zero_is_kept_as_built():
    on_paper = srft.match(20, "2.4GHz", topology="shunt C 1.5pF", via=0)
    assert srft.analyze(on_paper, package="0402").ladder[0].via == 0


@pytest.mark.long
def test_the_harmonics_are_rejected_in_ngspice_with_the_vias_in_place(ngspice, tmp_path):
    stop_bands = [(1804e6, 1856e6), (2706e6, 2784e6)]
    asked = [f"{low}-{high}Hz:35dB" for low, high in stop_bands]
    design = srft.match(11.7 - 4.8j, "902-928MHz", 7, package="0402", via="0.5nH", stop_band=asked)
    design.write_spice(tmp_path / "net.lib")
    grounded = [element for element in design.ladder if element.connection == "shunt"]
    vias = re.findall(r"^Lvia_.* (\S+)$", (tmp_path / "net.lib").read_text(), re.M)
    assert list(map(float, vias)) == [0.5e-9] * len(grounded) != []

    for low, high in stop_bands:
        for frequency in np.linspace(low, high, 3):
            load_farads = 1 / (2 * np.pi * frequency * 4.8)  # the load has the same reactance at every frequency
            bench = [
                "V1 drive 0 DC 0 AC 1",
                "Rs drive in 50",
                "X1 in out net",
                f"Cl out r {load_farads}",
                "Rl r 0 11.7",
            ]
            analysis = [f".ac lin 1 {frequency} {frequency}", ".end\n"]
            (tmp_path / "bench.cir").write_text("\n".join(["bench", ".include net.lib", *bench, *analysis]))
            (voltage,) = ngspice(tmp_path / "bench.cir")["v(r)"]
            assert -10 * np.log10(abs(voltage) ** 2 / 11.7 * 4 * 50) >= 35 - 0.01
