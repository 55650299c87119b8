"""Tests of srft/circuit/parts/_marking.py."""

import pytest

import srft
from srft.circuit.parts._marking import read_marking
from tests.support.vendor_libraries import P, coil, write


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
    ("name", "kind", "value"),
    [
        ("GRM1555C1H470JA01", "C", 47e-12),
        ("GJM0335C1ER50BB01_series", "C", 0.5e-12),
        ("GRM155R71C104KA88", "C", 100e-9),
        ("C1005C0G1H0R5B050BA", "C", 0.5e-12),
        ("C1005X7R1H102K050BA", "C", 1e-9),
        ("04025A101JAT2A", "C", 100e-12),
        ("04023J1R8ABSTR", "C", 1.8e-12),
        ("R05L0R2_SNT", "C", 0.2e-12),
        ("500R07S220JV4T", "C", 22e-12),
        ("ATC600S820", "C", 82e-12),
        ("100B100", "C", 10e-12),
        ("cap_0402_47pF", "C", 47e-12),
        ("0603 2.2 µH", "L", 2.2e-6),
        ("LQW15AN1N8C00", "L", 1.8e-9),
        ("LQG15HSR10J02", "L", 100e-9),
        ("MLG1005S12NHT000", "L", 12e-9),
        ("L-07C4N7SV6T", "L", 4.7e-9),
        ("0805CS-331", "L", 330e-9),
        ("04CSR12", "L", 120e-9),
    ],
)
def test_part_numbers_are_read(name, kind, value):
    assert read_marking(name)[:3] == (kind, ((kind, value),), True)


@pytest.mark.parametrize(
    ("name", "comments", "value"),
    [
        ("744765018A", "", ("L", 1.8e-9)),
        ("WE-MK_7447840110", "", ("L", 10e-9)),
        ("C0402C470J5GAC", "", ("C", 47e-12)),
        ("c_4p7", "", ("C", 4.7e-12)),
        ("x", "P/N: CBR04C109B5GAC", ("C", 1e-12)),
        ("x", "47 pF with pads of 0.09 pF", ("C", 47e-12)),
    ],
)
def test_other_codes_are_offered_to_the_data(name, comments, value):
    assert value in read_marking(name, comments).values


@pytest.mark.parametrize("name", ["0402", "ATC600S", "cap_0603_50V", "part_100", "600S_series", "1N4148", "0402HP"])
def test_sizes_and_serial_numbers_are_no_values(name):
    assert not read_marking(name, "Tel: (631) 622-4700, HP 8720C, 10/26/00").values
