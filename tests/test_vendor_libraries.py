"""What a library's names, comments and MDIF variables say of its parts."""

import json

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from srft.io._library import Library

SWEEP = np.geomspace(1e6, 6e9, 120)
P = 2j * np.pi * SWEEP
HEADING = "# Hz S RI R 50\n% F S[1,1](Complex) S[2,1](Complex) S[1,2](Complex) S[2,2](Complex)\n"


def rows(impedance):
    """The Touchstone rows of a series impedance."""
    s11 = impedance / (impedance + 100)
    columns = [SWEEP, *(part for s in (s11, 1 - s11, 1 - s11, s11) for part in (s.real, s.imag))]
    return "".join(" ".join(f"{number:.10g}" for number in row) + "\n" for row in zip(*columns, strict=True))


def write(folder, name, impedance, comment=""):
    (folder / f"{name}.s2p").write_text(f"! {comment}\n# Hz S RI R 50\n{rows(impedance)}", encoding="utf-8")


def block(preamble, impedance):
    return f"{preamble}\nBEGIN ACDATA\n{HEADING}{rows(impedance)}END\n"


def coil(inductance):
    return 1 / (1 / (P * inductance + 0.1 + 1e8 * inductance * np.sqrt(SWEEP / 1e9)) + P * 5e-14)


def capacitor(capacitance):
    return 1 / (P * capacitance) + P * 0.3e-9 + 0.2


def ferrite(inductance, resistance, capacitance):
    return 0.1 + 1 / (1 / (P * inductance) + 1 / resistance + P * capacitance)


def power_inductor():
    """420 nH at low frequency, and 350 nH once the permeability has fallen."""
    winding = 0.04 + P * 350e-9 + 1 / (1 / (P * 70e-9) + 1 / 3)
    return 1 / (1 / winding + 1 / 1500 + P * 2.5e-12)


@pytest.mark.parametrize(
    ("name", "shown", "value"),
    [
        ("0805CS-020", 2.8e-9, 2.8e-9),
        ("0805CS-030", 3.3e-9, 3.3e-9),
        ("0805CS-060", 6.8e-9, 6.8e-9),
        ("08CS060", 6.7e-9, 6.8e-9),
        ("1008CT-040XJRC", 4.7e-9, 4.7e-9),
        ("0805CS-100", 10.4e-9, 10e-9),
    ],
)
def test_the_data_supply_the_tenths_that_a_code_drops(tmp_path, name, shown, value):
    write(tmp_path, name, coil(shown))
    library = srft.read_parts(tmp_path)
    assert (library.parts[0].value, library.notes) == (value, ())


@pytest.mark.parametrize(
    ("name", "comment"),
    [
        ("pwr_r47m", ""),
        ("x", "Part: PWR2016-R47M"),
        ("x", "Pads of 0.1 pF. Property: L=470nH at 1MHz"),
        ("x", "Inductance: 0.47 [µH]"),
        ("x", "L[nH] = 470"),
    ],
)
def test_a_ferrite_inductor_is_marked_by_its_value_at_low_frequency(tmp_path, name, comment):
    write(tmp_path, name, power_inductor(), comment)
    library = srft.read_parts(tmp_path)
    assert (library.parts[0].value, library.notes) == (470e-9, ())


@pytest.mark.parametrize(
    ("name", "comment", "said"), [("x", "L = 47 nH", "47 nH"), ("AB12CD15N", "", "15 nH"), ("0805CS-020", "", "2.9 nH")]
)
def test_a_marking_is_not_set_aside_without_a_note(tmp_path, name, comment, said):
    write(tmp_path, name, coil(10e-9), comment)
    library = srft.read_parts(tmp_path)
    assert library.parts[0].value == 10e-9
    assert f"marked as {said}, but its data show 10 nH" in library.notes[0]


@pytest.mark.parametrize(
    ("name", "comment", "impedance"),
    [
        ("BLM15BA750SN1", "", ferrite(96e-9, 2000, 0.3e-12)),
        ("MMZ1005D121C", "Inductors and EMC parts", ferrite(130e-9, 2000, 0.3e-12)),
        ("742792040", "", ferrite(1e-6, 700, 1e-12)),
        ("x", "Chip ferrite beads", ferrite(96e-9, 2000, 0.3e-12)),
        ("x", "120 Ohm @ 100MHz", ferrite(130e-9, 2000, 0.3e-12)),
        ("x", "", ferrite(1.2e-6, 650, 0.8e-12)),
        ("XY05N750", "", ferrite(90e-9, 260, 0.35e-12)),
        ("XY05N221", "", ferrite(270e-9, 800, 1.5e-12)),
    ],
)
def test_a_bead_is_left_out(tmp_path, name, comment, impedance):
    write(tmp_path, name, impedance, comment)
    with pytest.raises(srft.InputError, match="ferrite bead"):
        srft.read_parts(tmp_path)
    write(tmp_path, "good", coil(10e-9))
    library = srft.read_parts(tmp_path)
    assert [part.name for part in library.parts] == ["good"]
    assert "ferrite bead" in library.notes[0]


@pytest.mark.parametrize(
    ("name", "comment"),
    [
        ("x_470nH", ""),
        ("XY21PNR47M", ""),
        ("x", "L=470nH"),
        ("XY21N471", "Inductor"),
        ("LQW18CNR47", "Coils and beads"),
    ],
)
def test_a_lossy_inductor_that_is_marked_as_one_stays(tmp_path, name, comment):
    write(tmp_path, name, ferrite(470e-9, 400, 1e-12), comment)
    assert srft.read_parts(tmp_path).parts[0].value == 470e-9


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


def test_acdata_without_names_has_the_columns_of_touchstone(tmp_path):
    (tmp_path / "a.mdf").write_text("VAR state = 1\nBEGIN ACDATA\n# GHz S RI R 50\n1 0.1 0 0.2 0 0.3 0 0.4 0\nEND\n")
    assert_allclose(srft.read_network(tmp_path / "a.mdf").s, [[[0.1, 0.3], [0.2, 0.4]]])


def test_noise_rows_may_follow_the_data_inside_acdata(tmp_path):
    head = "%F n11x n11y n21x n21y n12x n12y n22x n22y\n# GHz S RI R 50\n"
    data, noise = "1 .1 .2 3 0 .02 0 .4 0\n2 .2 .1 2 0 .02 0 .4 0\n", "1 0.8 0.4 60 0.2\n2 0.9 0.3 80 0.25\n"
    (tmp_path / "a.mdf").write_text(f"BEGIN ACDATA\n{head}{data}{noise}END\n")
    (tmp_path / "a.s2p").write_text(f"# GHz S RI R 50\n{data}{noise}")
    ours, theirs = srft.read_network(tmp_path / "a.mdf"), skrf.Network(tmp_path / "a.s2p")
    assert_allclose(ours.s, theirs.s)
    assert_allclose(ours.noise, theirs.noise)
    (tmp_path / "cut.mdf").write_text(f"BEGIN ACDATA\n{head}{data}3 .2 .1 2 0\nEND\n")
    with pytest.raises(srft.InputError, match="line 6: this frequency does not have the 9 numbers"):
        srft.read_network(tmp_path / "cut.mdf")
