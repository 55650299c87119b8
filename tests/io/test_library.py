"""Tests of srft/io/_library.py."""

import json

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from srft.circuit.parts._preferred import preferred_values
from srft.io._library import Library
from tests.support.paths import FET
from tests.support.reference import write_library
from tests.support.stock import FREQUENCY, LOAD
from tests.support.vendor_libraries import SWEEP, P, coil, rows, write

BAND = (760e6, 1080e6)  # 128 steps of the data, so that nothing is interpolated
HEADING = "# Hz S RI R 50\n% F S[1,1](Complex) S[2,1](Complex) S[1,2](Complex) S[2,2](Complex)\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("parts")


@pytest.fixture(scope="module")
def impedances(folder):
    return write_library(folder, [2.2, 3.3, 5.6, 10, 18, 33], [1, 2.2, 4.7, 6.8, 10], FREQUENCY)


def test_kind_value_and_connection_come_from_the_data(folder, impedances):
    for part in srft.read_parts(folder).parts:
        assert (part.kind, part.connection) == (part.name[0], "series" if part.name[0] == "L" else "shunt")
        assert part.value == pytest.approx(float(part.name[1:]) * {"L": 1e-9, "C": 1e-12}[part.kind], rel=0.03)


def test_what_cannot_be_used_is_left_out_with_a_note(tmp_path):
    write_library(tmp_path, [4.7, 8.2, 15], [], FREQUENCY)
    write_library(tmp_path, [6.8], [], FREQUENCY[:40])
    (tmp_path / "broken.s2p").write_text("# GHz S RI\n1 0 0\n")
    (tmp_path / "transistor.S2P").write_bytes(FET.read_bytes())
    skrf.media.DefinedGammaZ0(LOAD.frequency).resistor(33).write_touchstone(tmp_path / "resistor.s2p")
    design = srft.match(LOAD, BAND, 3, parts=tmp_path)
    notes = " ".join(design.notes)
    for words in (
        "broken.s2p was left out: line 2",
        "not a passive",
        "neither an inductor",
        "do not cover 760 MHz-1.08 GHz: L6.8",
        "no usable capacitor, so those are E24",
    ):
        assert words in notes
    assert all(part.value in preferred_values("E24", "C", 0, 1e-9) for part in design.ladder if part.kind == "C")
    with pytest.raises(srft.InputError, match="one of the inputs"):
        design.write_touchstone(tmp_path / "L" / "L15.s2p")


def test_a_folder_without_models_is_refused(tmp_path):
    with pytest.raises(srft.InputError, match=r"not a folder with \.s2p files"):
        srft.match(LOAD, BAND, parts=tmp_path)


def test_a_library_that_covers_only_the_band_serves_an_amplifier(tmp_path):
    values = [0.5, 0.8, 1, 1.5, 2.2, 3.3, 5.6], [0.2, 0.3, 0.5, 1, 2.2]
    write_library(tmp_path / "short", *values, np.linspace(3e9, 6e9, 31))
    write_library(tmp_path / "whole", *values, np.linspace(1e8, 18e9, 180))
    short, whole = (srft.amplifier(FET, "4-5GHz", 2, parts=tmp_path / name) for name in ("short", "whole"))
    assert list(map(str, short.ladders)) == list(map(str, whole.ladders))
    assert short.corner_reflections == pytest.approx(whole.corner_reflections, abs=2e-3)
    assert any("For the stability check alone" in note for note in short.notes)
    assert (short.network.f[0], short.network.f[-1]) == (3e9, 6e9)
    with pytest.raises(srft.InputError, match="data of the part"):
        short.gain_db([8e9])
    short.save(tmp_path / "a.json")
    short.write_report(tmp_path / "a.html")
    assert srft.read_design(tmp_path / "a.json").to_dict() == short.to_dict()


def block(preamble, impedance):
    return f"{preamble}\nBEGIN ACDATA\n{HEADING}{rows(impedance)}END\n"


def capacitor(capacitance):
    return 1 / (P * capacitance) + P * 0.3e-9 + 0.2


@pytest.mark.parametrize(
    "preambles",
    [
        ('VAR C_pF="1"', 'VAR C_pF="2.2"'),
        ("VAR Cpad = 0.9pF\nVAR C(real) = 1e-12", "VAR C(real) = 2.2e-12"),
        ("VAR Value=1", "VAR Value=2.2"),
        ("VAR state = 1.0 pF", "VAR state = 2.2 pF"),
        ('VAR pF="0. 1.00 first"', 'VAR pF="1. 2.20 second"'),
        ('VAR Part="GJM1555C1H1R0BB01"', 'VAR Part="GJM1555C1H2R2BB01"'),
        ("! GJM1555C1H1R0BB01\nVAR index=1", "! GJM1555C1H2R2BB01\nVAR index=2"),
    ],
)
def test_each_block_of_an_mdif_is_a_part_of_its_marked_value(tmp_path, preambles):
    shown = (1.04e-12, 2.13e-12)
    text = "".join(block(preamble, capacitor(value)) for preamble, value in zip(preambles, shown, strict=True))
    (tmp_path / "caps_1pF_up.MDF").write_text(text)
    library = srft.read_parts(tmp_path)
    assert [(part.kind, part.value) for part in library.parts] == [("C", 1e-12), ("C", 2.2e-12)]
    assert library.notes == ()
    for part, value in zip(library.parts, shown, strict=True):
        assert_allclose(part.impedance(SWEEP), capacitor(value), rtol=1e-6)


def test_a_broken_block_or_file_leaves_the_others_in(tmp_path):
    broken = block("VAR L_nH=2.2", coil(2.2e-9)).replace("END", "7e9 0.1\nEND")
    (tmp_path / "coils.mdif").write_text(block("VAR L_nH=1", coil(1e-9)) + broken + block("VAR L_nH=3.3", coil(3.3e-9)))
    (tmp_path / "cut.mdf").write_text("BEGIN ACDATA\n")
    (tmp_path / "beads.mdf").write_text(
        "! Ferrite beads\n" + block("VAR k=1", coil(1e-7)) + block("VAR k=2", coil(2e-7))
    )
    write(tmp_path, "cap_1pF", capacitor(1e-12))
    library = srft.read_parts(tmp_path)
    assert [part.name for part in library.parts] == ["cap_1pF", "coils (L_nH=1)", "coils (L_nH=3.3)"]
    assert repr(library) == "<Library: 2 inductors, 1 capacitors, 4 left out>"
    assert library.notes[1].startswith("beads.mdf (k=2) was left out: it is a ferrite bead")
    assert library.notes[2].startswith("coils.mdif (L_nH=2.2) was left out: line 250")
    assert library.notes[3].startswith("cut.mdf was left out: line 1: this block has no END")


def test_the_command_designs_with_an_mdif_file(tmp_path, cli):
    path = tmp_path / "caps.mdf"
    path.write_text("".join(block(f"VAR C_pF={size}", capacitor(size * 1e-12)) for size in (1, 2.2, 4.7)))
    result = cli("match", "50+70j", "--band", "1GHz", "--elements", "1", "--parts", str(path), "--json")
    (element,) = json.loads(result.out)["elements"]
    assert (element["part"], element["value"]) == ("caps (C_pF=2.2)", 2.2e-12)
    design = srft.match(50 + 70j, "1GHz", 1, parts=path)
    design.save(tmp_path / "design.json")
    assert srft.read_design(tmp_path / "design.json") == design
    with pytest.raises(srft.InputError, match="one of the inputs"):
        design.save(path)


def test_a_library_is_made_from_parts_alone(tmp_path):
    write(tmp_path, "cap_1pF", capacitor(1e-12))
    assert repr(Library(srft.read_parts(tmp_path).parts)) == "<Library: 0 inductors, 1 capacitors, 0 left out>"
