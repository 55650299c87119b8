import csv
import re
from pathlib import Path

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose
from reference import transducer_gain_db

import srft
from srft.circuit.elements._arm_fit import fit_arm
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._marking import read_marking
from srft.io._records import complex_record, vendor_from

FIXTURES = Path(__file__).parent / "fixtures"
SHARED = Path(__file__).resolve().parents[2] / "shared" / "parts"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the vendors' files are not in ../shared")
SWEEP = np.linspace(5e7, 8.5e9, 170)


def impedance_of(kind, value, frequency):
    p = 2j * np.pi * frequency
    if kind == "C":
        return 1 / (p * value) + p * 0.4e-9 + 0.1 + 0.1 * np.sqrt(frequency / 1e9)
    return 1 / (1 / (p * value + 1e8 * value * np.sqrt(frequency / 1e9)) + p * 5e-14)


def measured(kind, connection, value, frequency=SWEEP, pad=0.0, delay=0.0, noise=0.0, seed=0):
    """A part in a fixture, by scikit-rf. The pad and the delay are those of each side."""
    medium = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(frequency, unit="Hz"), gamma=2j * np.pi * frequency)
    part = medium.resistor(impedance_of(kind, value, frequency))
    if connection == "shunt":
        part = medium.shunt(part ** medium.short())
    if pad:
        part = medium.shunt_capacitor(pad) ** part ** medium.shunt_capacitor(pad)
    part.s = part.s * np.exp(-4j * np.pi * frequency * delay)[:, None, None]
    part.s = part.s + noise * np.random.default_rng(seed).normal(size=(*part.s.shape, 2)) @ [1, 1j]
    return part


def library_of(folder, **networks):
    for name, network in networks.items():
        network.write_touchstone(folder / f"{name}.s2p")
    return srft.read_parts(folder)


def copy_unmarked(paths, folder):
    for number, path in enumerate(paths):
        (folder / f"x{number}.s2p").write_bytes(re.sub(rb"!.*", b"", path.read_bytes()))
    return {part.name: part for part in srft.read_parts(folder).parts}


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


@pytest.mark.parametrize(("kind", "value", "parasitic"), [("L", 22e-9, 5e-14), ("C", 4.7e-12, 0.4e-9)])
def test_a_fitted_arm_holds_beyond_its_data(kind, value, parasitic):
    known, beyond = np.linspace(3e8, 2e9, 30), np.array([1e7, 3e9, 2e10])
    arm = fit_arm(kind, known, impedance_of(kind, value, known))
    assert_allclose([arm.value, arm.parasitic], [value, parasitic], rtol=0.01)
    assert_allclose(arm.impedance(beyond), impedance_of(kind, value, beyond), rtol=0.01)


def test_large_capacitors_with_pads_are_in_series(tmp_path):
    folder = FIXTURES / "parts-with-pads"
    marked, unmarked = srft.read_parts(folder).parts, copy_unmarked(sorted(folder.iterdir()), tmp_path).values()
    assert [part.value for part in marked] == [47e-12, 82e-12]
    assert_allclose([part.value for part in unmarked], [47e-12, 82e-12], rtol=0.01)
    for part in (*marked, *unmarked):
        assert (part.kind, part.connection, part.pad, part.data.fixture_pad) == ("C", "series", 0, 0.09e-12)


@pytest.mark.parametrize("connection", ["series", "shunt"])
@pytest.mark.parametrize("kind", ["L", "C"])
def test_unmarked_parts_with_pads_and_noise(tmp_path, kind, connection):
    rng = np.random.default_rng(1)
    values = np.geomspace(1.5e-9, 220e-9, 12) if kind == "L" else np.geomspace(0.5e-12, 100e-12, 12)
    networks = {}
    for k, value in enumerate(values):
        fixture = {"pad": rng.uniform(0.03e-12, 0.1e-12)} if connection == "series" else {"delay": 1e-11 * rng.random()}
        sweep = SWEEP if k % 2 else np.geomspace(1e6, 6e9, 150)
        networks[f"x{k:02}"] = measured(kind, connection, value, sweep, noise=0.002, seed=k, **fixture)
    library = library_of(tmp_path, **networks)
    assert library.notes == ()
    assert {(part.kind, part.connection) for part in library.parts} == {(kind, connection)}
    assert_allclose([part.value for part in library.parts], values, rtol=0.05)


def test_noise_is_no_fixture(tmp_path):
    assert not library_of(tmp_path, x=measured("L", "series", 1e-8, noise=0.005)).parts[0].data.has_fixture


@pytest.mark.parametrize(
    ("name", "part", "words"),
    [
        ("x", ("C", "series", 1e-9, SWEEP[15:], 0.09e-12), "above its self-resonance"),
        ("x", ("C", "shunt", 100e-12, SWEEP[30:]), "above its self-resonance"),
        ("x", ("L", "series", 470e-9, SWEEP[30:]), "above its self-resonance"),
        ("GRM155R71C104KA88", ("C", "series", 1e-7, SWEEP, 0, 0, 0.002), "self-resonance"),
        ("x", ("L", "series", 0.5e-9, SWEEP[:20], 0.1e-12, 0, 0.002), "alike"),
        ("47pF", ("L", "series", 10e-9), "marked as 47 pF, but its data show 10 nH in series"),
        ("x", ("C", "series", 1e-12, SWEEP, 0, 1e-9), "neither"),
    ],
)
def test_a_part_in_doubt_is_left_out(tmp_path, name, part, words):
    library = library_of(tmp_path, good=measured("L", "series", 1e-8), **{name: measured(*part)})
    assert [part.name for part in library.parts] == ["good"]
    assert f"{name}.s2p was left out" in library.notes[0]
    assert words in library.notes[0]


def test_a_marking_settles_what_the_data_leave_open(tmp_path):
    network = measured("L", "series", 0.5e-9, SWEEP[:20], pad=0.1e-12, noise=0.002)
    (part,) = library_of(tmp_path, LQP03TN0N5B02=network).parts
    assert (part.kind, part.connection, part.value) == ("L", "series", 0.5e-9)


def test_clear_data_overrule_a_marked_value(tmp_path):
    library = library_of(tmp_path, cap_10pF=measured("C", "series", 4.7e-12))
    assert library.parts[0].value == 4.7e-12
    assert "marked as 10 pF, but its data show 4.7 pF" in library.notes[0]
    assert "0 left out" in repr(library)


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


@needs_shared
def test_johansons_capacitors_act_as_they_are_marked():
    for part in srft.read_parts(SHARED / "johanson-r05l").parts:
        impedance = part.impedance(np.array([9e8])).item()
        assert -1 / (2 * np.pi * 9e8 * impedance.imag) == pytest.approx(part.value, rel=0.03), part.name
        assert impedance.real >= 0, part.name


@needs_shared
@pytest.mark.parametrize(
    ("series", "kind", "connection", "slack"),
    [
        ("atc-600s", "C", "series", 0.06e-12),
        ("coilcraft-0402cs", "L", "series", 0),
        ("coilcraft-0603hp", "L", "series", 0),
        ("johanson-r05l", "C", "shunt", 0.2e-12),
    ],
)
def test_every_shared_file_is_what_its_name_says(tmp_path, series, kind, connection, slack):
    paths = sorted((SHARED / series).glob("*.[sS]2[pP]"))
    marked, unmarked = srft.read_parts(SHARED / series), copy_unmarked(paths, tmp_path)
    assert marked.notes == ()
    for number, (path, part) in enumerate(zip(paths, marked.parts, strict=True)):
        code, hidden = path.stem[4:7], unmarked[f"x{number}"]
        size = int(code[:2]) * 10 ** int(code[2]) if code.isdigit() else float(re.sub("[RN]", ".", code))
        value = size * (1e-12 if kind == "C" else 1e-6 if "R" in code else 1e-9)
        assert (part.kind, part.connection) == (hidden.kind, hidden.connection) == (kind, connection), path.name
        assert part.value == pytest.approx(value, rel=1e-9, abs=0), path.name
        assert hidden.value == pytest.approx(value, rel=0.08, abs=slack), path.name
        assert part.data.has_fixture == (kind == "C"), path.name
