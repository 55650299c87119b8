"""Tests of srft/present/exports/_spice.py."""

from dataclasses import replace

import pytest
from numpy.testing import assert_allclose

import srft
from srft import Line, Lumped
from tests.support.paths import GATE
from tests.support.spice import LADDERS, assert_ngspice_agrees


@pytest.mark.parametrize("name", LADDERS)
def test_ngspice_gives_our_s_parameters(name, ngspice, tmp_path):
    assert_ngspice_agrees(srft.analyze(LADDERS[name], 50, "0-3GHz"), ngspice, tmp_path / "2 nd try.cir")


def test_a_lossy_design(ngspice, tmp_path):
    design = srft.match(GATE, "1.5-2.5GHz", elements=7, inductor_q="40@1GHz", capacitor_esr=0.15)
    assert_ngspice_agrees(design, ngspice, tmp_path / "match.cir")


def test_a_library_can_be_included(ngspice, tmp_path):
    srft.analyze([Lumped("R", "series", 50)], 50, "1GHz").write_spice(tmp_path / "pad.lib")
    (tmp_path / "own.cir").write_text(
        "own\n.include pad.lib\nV1 a 0 DC 0 AC 1\nX1 a b pad\nR1 b 0 150\n.ac lin 3 1 3\n.end\n"
    )
    assert_allclose(ngspice(tmp_path / "own.cir")["v(b)"], 0.75)


@pytest.mark.parametrize("name", ["gnd", "GND", "temper", "time", "pi", "ohms", "params", "_", "2"])
def test_any_name_gives_a_subcircuit_that_ngspice_takes(name, ngspice, tmp_path):
    assert_ngspice_agrees(srft.analyze(LADDERS["constant Q"], 50, "1-2GHz"), ngspice, tmp_path / f"{name}.cir")


COIL = Lumped("L", "series", 5e-9, resistance=2, parallel_capacitance=1e-13, pad=1e-13, designator="L1")
CAPACITOR = Lumped("C", "series", 3e-12, resistance=1, series_inductance=3e-10, designator="C1")
RESISTOR = Lumped("R", "shunt", 120)
CLASHES = {
    "the loss": [COIL, replace(RESISTOR, designator="RL1")],
    "in another case": [COIL, replace(RESISTOR, designator="rl1")],
    "the winding's capacitance": [COIL, replace(CAPACITOR, designator="CpL1")],
    "a pad": [COIL, replace(CAPACITOR, designator="Cpad1_L1")],
    "the ESL": [CAPACITOR, replace(COIL, designator="LsC1")],
    "the bleeder": [CAPACITOR, replace(RESISTOR, designator="Rbleed_C1")],
    "the kind's letter": [replace(COIL, designator="Z1"), replace(COIL, designator="L_Z1")],
    "a stub's end": [Line("open stub", 40, 5e-11, designator="TL1"), replace(RESISTOR, designator="RTL1")],
    "the next name too": [COIL, replace(RESISTOR, designator="RL1"), replace(RESISTOR, designator="RL1_2")],
}


@pytest.mark.parametrize("name", CLASHES)
@pytest.mark.parametrize("direction", [1, -1])
def test_a_designator_may_be_the_name_of_another_parts_parasitic(name, direction, ngspice, tmp_path):
    design = srft.analyze(CLASHES[name][::direction], 50, "1-2GHz")
    assert_ngspice_agrees(design, ngspice, tmp_path / "clash.cir")
    for designator in design.ladder.names:
        assert f"* {designator}: " in (tmp_path / "clash.cir").read_text()
