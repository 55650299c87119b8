"""Tests of srft/circuit/parts/_deembedding.py."""

import csv

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from srft.circuit.elements._vendor import VendorPart
from srft.io._records import complex_record, vendor_from
from tests.support.reference import transducer_gain_db
from tests.support.vendor_parts import SWEEP, impedance_of, library_of, measured


@pytest.mark.parametrize(
    ("name", "kind", "connection", "value", "fixture"),
    [
        ("R05L1R1", "C", "shunt", 1.1e-12, {"delay": 12e-12}),
        ("x", "C", "shunt", 1.1e-12, {"delay": 12e-12}),
        ("R05L0R2", "C", "shunt", 0.2e-12, {"delay": 12e-12, "pad": 0.05e-12}),
        ("R05L1R1", "C", "shunt", 1.1e-12, {"pad": 0.2e-12}),
        ("R05L2R2", "C", "shunt", 2.2e-12, {"pad": 0.1e-12}),
        ("R05L220", "C", "shunt", 22e-12, {"delay": 20e-12}),
        ("x", "L", "shunt", 10e-9, {"delay": 12e-12}),
        ("x", "L", "series", 3.3e-9, {"delay": 12e-12}),
        ("LQW15AN3N3", "L", "series", 3.3e-9, {"delay": 12e-12, "frequency": SWEEP[:20], "noise": 1e-4}),
        ("x", "C", "series", 4.7e-12, {"delay": 12e-12}),
        ("x", "C", "series", 4.7e-12, {"pad": 0.09e-12}),
    ],
)
def test_the_fixture_is_taken_off(tmp_path, name, kind, connection, value, fixture):
    library = library_of(tmp_path, **{name: measured(kind, connection, value, **fixture)})
    (part,) = library.parts
    assert library.notes == ()
    assert (part.value, part.pad, part.data.is_deembedded) == (pytest.approx(value, rel=0.01), 0, True)
    frequency = part.data.frequency[part.data.frequency < 3e9]
    assert_allclose(part.impedance(frequency), impedance_of(kind, value, frequency), rtol=0.01, atol=0.02)


@pytest.mark.parametrize("delay", [0, 12e-12])
def test_a_part_that_is_off_its_value_is_not_taken_for_a_fixture(tmp_path, delay):
    (part,) = library_of(tmp_path, R05L1R1=measured("C", "shunt", 1.2e-12, delay=delay)).parts
    assert part.value == 1.1e-12
    assert_allclose(part.impedance(SWEEP), impedance_of("C", 1.2e-12, SWEEP), rtol=1e-4)


def test_the_loss_and_the_ripple_of_a_line_do_not_stay_in_the_part(tmp_path):
    network = measured("C", "shunt", 0.3e-12, delay=12e-12)
    network.s = network.s * (1 - 0.004 * np.sqrt(SWEEP / 1e9))[:, None, None]
    network.s = network.s + 0.003 * np.exp(-2j * np.pi * SWEEP * 2e-9)[:, None, None] * np.eye(2)
    (part,) = library_of(tmp_path, R05L0R3=network).parts
    frequency = SWEEP[8:60]
    impedance = part.impedance(frequency)
    assert_allclose(impedance, impedance_of("C", 0.3e-12, frequency), rtol=0.02)
    assert impedance.real.min() >= 0


def test_a_capacitor_measured_in_shunt_matches_in_series_as_the_real_one_does(tmp_path):
    networks = {f"C_{size}pF": measured("C", "shunt", size * 1e-12, delay=12e-12) for size in (0.6, 1.1, 1.6)}
    load, frequency = 50 + 158j, np.array([9e8])
    design = srft.match(load, "900MHz", topology="series C", parts=library_of(tmp_path, **networks))
    assert design.ladder[0].value == 1.1e-12
    seen = load + impedance_of("C", 1.1e-12, frequency)
    reflection = abs((seen - 50) / (seen + 50)).item()
    assert design.worst_vswr == pytest.approx((1 + reflection) / (1 - reflection), abs=1e-3)


def test_the_fixture_warning_reaches_the_parts_list_and_survives_saving(tmp_path):
    library = library_of(tmp_path, R05L0R2=measured("C", "shunt", 0.2e-12, delay=12e-12))
    design = srft.match(1 / (0.02 - 0.00126j), "1GHz", 1, parts=library)
    design.save(tmp_path / "a.json")
    opened = srft.read_design(tmp_path / "a.json")
    assert opened == design
    opened.write_parts_list(tmp_path / "a.csv")
    (row,) = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    assert (row["part"], row["label"], float(row["apparent_value"])) == ("R05L0R2", "0.2 pF", 0.2e-12)
    assert row["warning"] == "data had a test fixture taken off"
    assert row["warning"] in str(opened)
    assert "test fixture was taken off" in " ".join(opened.notes)


def test_saved_data_with_the_fixture_in_them_keep_it():
    admittance = 2j * np.pi * SWEEP * 0.68e-12
    table = {"frequency": SWEEP.tolist(), "immittance": complex_record(admittance)}
    (data,) = vendor_from({"R05L0R2": {"has_fixture": True, "apparent_value": 0.68e-12} | table}).values()
    design = srft.analyze([VendorPart("C", "shunt", 0.2e-12, data=data)], 50, "0.2GHz")
    assert "data include a test fixture and show 0.68 pF" in str(design)
    # A tolerance moves the part and not its fixture.
    spread = design.with_tolerance("0.1pF").spread
    for gain_db, capacitance in ((design.worst_gain_db, 0.68e-12), (spread.corner_gain_db, 0.78e-12)):
        assert gain_db == pytest.approx(-10 * np.log10(1 + (2 * np.pi * 2e8 * capacitance * 25) ** 2), rel=1e-3)


@pytest.mark.parametrize("pad", [None, 0.03e-12])
def test_the_figures_count_the_boards_pads_and_not_the_fixtures(tmp_path, pad):
    library = library_of(tmp_path, cap_0p2=measured("C", "series", 0.2e-12, pad=0.09e-12))
    design = srft.match(2000, "2.44GHz", topology="series C, shunt L", parts=library, pad=pad)
    assert {part.pad for part in design.ladder} == {pad or 0}
    frequency = np.array([2.44e9])
    on_the_board = measured("C", "series", 0.2e-12, frequency, pad=pad)
    coil = skrf.Network(frequency=on_the_board.frequency, a=design.ladder[1].abcd(frequency), z0=50)
    expected_db = transducer_gain_db(on_the_board**coil, np.array([2000.0])).min()
    assert design.worst_gain_db == pytest.approx(expected_db, abs=0.01)
    assert ("count no pads (the vendor's had 0.09 pF each)" in " ".join(design.notes)) == (pad is None)


def test_no_part_is_chosen_for_the_pads_of_its_fixture(tmp_path):
    """The load asks for 0.18 pF to ground, which is what the two pads of the large capacitor would add."""
    networks = {"cap_39pF": measured("C", "series", 39e-12, pad=0.09e-12), "coil_68nH": measured("L", "series", 68e-9)}
    load = 1 / (1 / 2000 - 2j * np.pi * 1.3e9 * 0.18e-12)
    design = srft.match(load, "1.3GHz", 1, source=2000, parts=library_of(tmp_path, **networks))
    assert "cap_39pF" not in [part.name for part in design.ladder]
