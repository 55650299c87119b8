"""Tests of srft/circuit/parts/_packages.py."""

import csv
import json

import pytest
from numpy.testing import assert_allclose

import srft
from srft.circuit.parts._preferred import preferred_values
from tests.support.netlists import assert_the_netlist_has_the_reported_gain
from tests.support.packaged_parts import BAND, corner_db, design_in_0402, soldered_db
from tests.support.paths import FET, GATE, MONOPOLE


@pytest.fixture(scope="module")
def design():
    return design_in_0402()


def test_nominal_and_corner_gain_are_those_of_the_described_parts(design):
    assert design.worst_gain_db == pytest.approx(soldered_db(design.ladder, [1] * len(design.ladder)), abs=1e-9)
    assert design.spread.corner_gain_db == pytest.approx(corner_db(design.ladder), abs=1e-9)
    assert all(part.value in preferred_values("RF", part.kind, 0, 1e-6) for part in design.ladder)
    assert f"{design.spread.corner_gain_db:.3f} dB" in str(design).split("gain at the worst corner")[1].split("\n")[0]


@pytest.mark.parametrize("package", ["0201", "0402", "0603", "0805"])
def test_no_inductor_is_near_its_resonance(package):
    design = srft.match("8-900j", "2.4-2.45GHz", 3, package=package)
    assert (coils := [part for part in design.ladder if part.kind == "L"])
    assert all(coil.impedance(1.49 * 2.45e9).imag > 0 for coil in coils)


def test_each_figure_can_be_overridden(cli):
    options = ("--inductor-q=30", "--capacitor-esr=0.7", "--values=E6", "--tolerance=5%", "--no-robust")
    options += ("--pad=0pF", "--via=0nH")
    printed = json.loads(cli("match", MONOPOLE, "--band=760-1080MHz", "--package=0603", *options, "--json").out)
    assert (printed["package"], printed["spread"]["tolerance"]["limits"]) == ("0603", "5%")
    own = {"L": {"q": 30, "parallel_capacitance": 5e-14}, "C": {"resistance": 0.7, "series_inductance": 5.5e-10}}
    for part in printed["elements"]:
        assert part["value"] in preferred_values("E6", part["kind"], 0, 1e-6)
        assert {key: part[key] for key in part.keys() - {"kind", "connection", "value"}} == own[part["kind"]]


def test_hf_parts():
    design = srft.match("12-400j", "7-7.1MHz", 2, package="HF")
    (coil,) = [part for part in design.ladder if part.kind == "L" and part.connection == "series"]
    assert 5e-6 < coil.value < 15e-6
    assert -3 < design.spread.corner_gain_db < design.worst_gain_db < -0.3
    assert "largest inductor" in srft.match("12-400j", "7-7.1MHz", 2, package="0402").notes[0]


@pytest.mark.parametrize(
    "options",
    [
        {"notch": "4GHz"},
        {"technology": "mixed"},
        {"topology": "shunt C, series L"},
        {"stop_band": "4-4.4GHz:25dB", "dc": "block"},
        {"transformer": True},
    ],
    ids=str,
)
def test_a_package_goes_with_the_other_options(options):
    design = srft.match(GATE, "1.8-2.2GHz", 4, package="0402", **options)
    assert design.spread.corner_gain_db > design.unmatched.worst_gain_db + 3
    assert design.spread.yield_fraction in (None, 1)
    assert_the_netlist_has_the_reported_gain(design)


def test_an_amplifier():
    amplifier = srft.amplifier(FET, "4-4.2GHz", 2, package="0201", max_nf_db=1.5, stabilize=True)
    assert (amplifier.meets_goals, amplifier.is_stable_at_corners, amplifier.spread.yield_fraction) == (True, True, 1)
    assert all(
        part.pad and part.value in preferred_values("RF", part.kind, 0, 1e4 if part.kind == "R" else 1e-6)
        for part in sum(amplifier.ladders, ())
    )


def test_the_parasitics_join_every_export(design, ngspice, tmp_path):
    design.save(tmp_path / "a.json")
    assert (again := srft.read_design(tmp_path / "a.json")) == design
    assert again.to_dict() == design.to_dict()
    design.write_parts_list(tmp_path / "a.csv")
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    assert all(row["parallel_capacitance" if row["kind"] == "L" else "series_inductance"] for row in rows)

    design.write_spice(tmp_path / "a.cir")
    subcircuit = (tmp_path / "a.cir").read_text().split(".subckt")[1].split(".ends")[0].splitlines()[1:]
    assert {line[0] for line in subcircuit} <= set("*RLCV")
    result = ngspice(tmp_path / "a.cir")
    inside = (result["frequency"].real >= BAND[0]) & (result["frequency"].real <= BAND[1])
    ours = design.ladder.network(result["frequency"].real).s[:, 1, 0]
    assert_allclose(result["v(out)"][inside], ours[inside], atol=1e-3)
    assert_allclose(result["v(out)"], ours, atol=5e-3)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"package": "1206"}, "package must be one of '0201'"),
        ({"technology": "lines"}, "package does not go with"),
        ({"band": "28GHz"}, "too near its self-resonance at 28 GHz"),
    ],
)
def test_bad_input_gets_a_clear_error(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.match(**{"load": 200, "band": "1GHz", "package": "0402"} | options)


def test_no_capacitor_serves_as_an_inductor():
    design = srft.match(GATE, "1-3GHz", 5, package="0805")
    assert all(one.impedance([1e9]).imag < 0 for one in design.ladder if one.kind == "C")
