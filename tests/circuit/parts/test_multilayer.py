"""Tests of srft/circuit/parts/_multilayer.py, and of the option `inductors` that chooses its models."""

import csv
import json

import numpy as np
import pytest

import srft
from srft.circuit.parts._multilayer import packages_by_construction
from srft.circuit.parts._preferred import E24_THEN_E12, is_preferred, preferred_values
from tests.support.netlists import assert_the_netlist_has_the_reported_gain
from tests.support.paths import FET
from tests.support.tuning import slide

LOAD = "20-150j"
BAND = "880-920MHz"
MULTILAYER = {"package": "0402", "inductors": "multilayer"}
MULTILAYER_LIMITS = "L=5%,2%,0.1pF,0.3nH"


@pytest.fixture(scope="module")
def design():
    return srft.match(LOAD, BAND, 2, **MULTILAYER)


def assert_is_multilayer(result):
    coils = [part for part in result.ladder if part.kind == "L"]
    assert coils
    for coil in coils:
        assert coil.q == 29
        assert coil.parallel_capacitance * 1e12 == pytest.approx(0.13 + 0.0019 * coil.value * 1e9)
    assert result.spread.tolerance.limits == MULTILAYER_LIMITS
    assert result.to_dict()["inductors"] == "multilayer"


@pytest.mark.parametrize(
    ("inductance", "resonance"), [(10e-9, 4.03e9), (12e-9, 3.27e9), (15e-9, 3.03e9), (18e-9, 2.85e9)]
)
def test_0402_resonates_and_loses_as_muratas_lqg15hh(inductance, resonance):
    losses = packages_by_construction("0402")["multilayer"].losses
    coil = losses.on_part(srft.Lumped("L", "series", inductance))
    under, over, at_900_mhz = coil.impedance(np.array([resonance, 1.15 * resonance, 900e6]))
    assert under.imag > 0 > over.imag
    assert at_900_mhz.imag / at_900_mhz.real == pytest.approx(26, abs=2)


@pytest.mark.parametrize("name", ["0201", "0402", "0603", "0805"])
@pytest.mark.parametrize("frequency", [1e6, 433e6, 5.8e9])
def test_the_largest_inductor_resonates_at_the_margin(name, frequency):
    for package in packages_by_construction(name).values():
        coil = package.losses.on_part(srft.Lumped("L", "series", package.largest_inductor(frequency)))
        resonance = 1 / (2 * np.pi * np.sqrt(coil.value * coil.parallel_capacitance))
        assert resonance == pytest.approx(1.5 * frequency, rel=1e-6)


def test_the_values_thin_out_above_10_nh():
    assert preferred_values(E24_THEN_E12, "L", 8e-9, 20e-9) == [8.2e-9, 9.1e-9, 10e-9, 12e-9, 15e-9, 18e-9]
    assert preferred_values(E24_THEN_E12, "L", 1e-9, 1.25e-9) == [1e-9, 1.1e-9, 1.2e-9]


def test_the_result_says_what_to_buy(design, tmp_path):
    assert_is_multilayer(design)
    assert_the_netlist_has_the_reported_gain(design)
    assert "Buy multilayer inductors in 0402" in str(design)
    design.write_parts_list(tmp_path / "parts.csv")
    for row in csv.DictReader((tmp_path / "parts.csv").read_text().splitlines()):
        assert row["construction"] == ("multilayer" if row["kind"] == "L" else "")


@pytest.mark.parametrize(("package", "construction"), [("0201", "film"), ("0402", "wire-wound")])
def test_the_default_is_named_and_can_be_asked_for(package, construction):
    coil = [srft.Lumped("L", "series", 22e-9)]
    usual = srft.analyze(coil, LOAD, BAND, package=package)
    assert usual.to_dict()["inductors"] == construction
    assert usual.ladder == srft.analyze(coil, LOAD, BAND, package=package, inductors=construction).ladder


def test_without_an_inductor_none_is_named():
    result = srft.match("50+100j", BAND, topology="series C", **MULTILAYER)
    assert result.to_dict()["inductors"] is None
    assert "Buy" not in str(result)
    assert "The option inductors has no effect: the network has no place for inductors." in result.notes


def test_it_is_kept_by_the_file_by_analyze_and_by_retune(design, tmp_path, cli):
    path = tmp_path / "design.json"
    design.save(path)
    assert_is_multilayer(srft.read_design(path))
    assert_is_multilayer(srft.analyze(path, changed={"L1": "15nH"}, package="0402"))
    assert_is_multilayer(srft.retune(path, "35+20j"))
    printed = json.loads(cli("analyze", path, "--package=0402", "--trials=10", "--json").out)
    assert printed["spread"]["tolerance"]["limits"] == MULTILAYER_LIMITS


def test_the_tuner_steps_through_multilayer_values(design):
    tuner = design.tune()
    slide(tuner, "L1", -2)
    assert tuner.design.ladder != design.ladder
    assert_is_multilayer(tuner.design)
    coils = [part for part in tuner.design.ladder if part.kind == "L"]
    assert all(is_preferred(coil.value, E24_THEN_E12, "L") for coil in coils)


def test_a_design_can_be_tried_and_retuned_with_the_other_kind():
    wound = srft.match(LOAD, BAND, 2, package="0402")
    tried = srft.analyze(wound, inductors="multilayer")
    assert_is_multilayer(tried)
    assert tried.worst_gain_db < wound.worst_gain_db - 0.2
    assert srft.analyze(tried, inductors="wire-wound").ladder == wound.ladder
    assert_is_multilayer(srft.retune(wound, "35+20j", inductors="multilayer"))


def test_a_librarys_inductors_keep_their_models(tmp_path):
    frequency = np.linspace(1e8, 3e9, 30)
    srft.Ladder([srft.Lumped("L", "series", 22e-9, q=60)]).network(frequency).write_touchstone(tmp_path / "coil_22nH")
    result = srft.match(LOAD, BAND, 2, parts=tmp_path, **MULTILAYER)
    assert any("inductors has no effect on the library's inductors" in note for note in result.notes)
    assert result.to_dict()["inductors"] is None


def test_an_amplifiers_chokes_are_multilayer_too():
    amplifier = srft.amplifier(FET, "4-4.2GHz", 3, package="0201", inductors="multilayer", bias=True)
    coils = [part for part in amplifier.to_dict()["netlist"]["elements"] if part["kind"] == "L"]
    assert coils
    for coil in coils:
        assert coil["parallel_capacitance"] * 1e12 == pytest.approx(0.08 + 0.0012 * coil["value"] * 1e9)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"package": None}, "Give one, like package='0402'"),
        ({"package": "HF"}, "In the package HF, inductors must be one of 'wire-wound', not"),
        ({"package": "0201", "inductors": "wire-wound"}, "must be one of 'film', 'multilayer'"),
        ({"inductors": "toroid"}, "inductors must be one of"),
    ],
)
def test_inductors_that_have_no_model_are_refused(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.match(LOAD, BAND, **MULTILAYER | options)
    with pytest.raises(srft.InputError, match=words):
        srft.analyze([srft.Lumped("L", "series", 22e-9)], LOAD, BAND, **MULTILAYER | options)
