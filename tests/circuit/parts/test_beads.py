"""Tests of srft/circuit/parts/_beads.py."""

import pytest

import srft
from tests.support.vendor_libraries import P, coil, write


def ferrite(inductance, resistance, capacitance):
    return 0.1 + 1 / (1 / (P * inductance) + 1 / resistance + P * capacitance)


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
