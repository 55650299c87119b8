import re
import subprocess
from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import GATE, skrf_cascade, write_library

import srft
from srft import Line, Lumped, Resonator, Substrate, Transformer


def write_spice(design, path):
    """Tables, and nothing else, come with a warning to the user and in the file."""
    elements = design.to_dict()["elements"]
    has_tables = bool(re.search("'(part|substrate)': [{']", str(elements)))
    with pytest.warns(srft.SrftWarning, match="noise analysis") if has_tables else nullcontext():
        design.write_spice(path)
    assert ("* Warning:" in path.read_text()) == has_tables


def assert_ngspice_agrees(design, ngspice, path):
    write_spice(design, path)
    result = ngspice(path)
    ours = design.ladder.network(result["frequency"].real).s
    most = 1e-3 if design.to_dict()["layout"] else 1e-6  # the tables of microstrip are short
    assert_allclose(result["v(out)"], ours[:, 1, 0], rtol=0, atol=most)
    assert_allclose(result["v(in)"] - 1, ours[:, 0, 0], rtol=0, atol=most)


LADDERS = {
    "floating nodes": [Lumped("C", "series", 2e-12), Lumped("C", "shunt", 1e-12), Lumped("C", "series", 3e-12)],
    "a loop of inductors": [Lumped("L", "shunt", 9e-9), Lumped("L", "series", 4e-9), Lumped("L", "shunt", 7e-9)],
    "constant Q": [
        Lumped("L", "shunt", 9e-9, q=20),
        Lumped("C", "series", 2e-12, q=35, resistance=0.4),
        Lumped("L", "series", 3e-9, q=9),
    ],
    "megohms and shunt parts only": [Lumped("R", "shunt", 2e6), Lumped("C", "shunt", np.float64(1e-12))],
    "a transformer": [Lumped("L", "shunt", 9e-9), Transformer(1.7), Lumped("L", "shunt", 2e-9)],
    "nothing": [],
}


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


def simulated(design, folder, *commands):
    """What ngspice prints as `x`, between a source at 50 ohm and a noiseless load."""
    write_spice(design, folder / "net.lib")
    bench = ["V1 drive 0 DC 0 AC 1 SIN(0 1 1e9)", "Rs drive in 50", "X1 in out net", "Rl out 0 50 noisy=0"]
    control = [".control", "set numdgt=10", *commands, "quit", ".endc", ".end\n"]
    (folder / "own.cir").write_text("\n".join(["own", ".include net.lib", *bench, *control]))
    printed = subprocess.run(["ngspice", "-b", folder / "own.cir"], capture_output=True, text=True, check=True).stdout
    return np.array(re.findall(r"^(?:x = |\d+\t\S+\t)(\S+)", printed, re.M), float)


def noise_figure_db(design, folder, sweep, before=""):
    figure = "let x = 10*log10(inoise_spectrum^2/(4*1.380649e-23*300.15*50))"
    return simulated(design, folder, before, f"noise v(out) V1 lin {sweep}", "setplot noise1", figure, "print x")


def available_loss_db(network):
    """A passive two-port's noise figure."""
    return 10 * np.log10((1 - abs(network.s[:, 1, 1]) ** 2) / abs(network.s[:, 1, 0]) ** 2)


def test_a_constant_q_makes_its_thermal_noise(ngspice, tmp_path):
    design = srft.analyze([Lumped("L", "series", 10e-9, q=5)], 50, "1GHz")
    assert noise_figure_db(design, tmp_path, "1 1e9 1e9") == pytest.approx([0.9737], abs=1e-4)


@pytest.mark.parametrize("before", ["", "ac lin 1 7e9 7e9"])
def test_constant_q_has_its_noise_in_every_place_and_at_every_frequency(before, ngspice, tmp_path):
    notch = Resonator("shunt", Lumped("L", "series", 2e-9, q=15), Lumped("C", "series", 1e-12, q=40))
    ladder = [*LADDERS["constant Q"], Lumped("C", "shunt", 1e-12, q=12, pad=1e-13), notch]
    expected = available_loss_db(skrf_cascade(ladder, np.linspace(0.2e9, 5e9, 9)))
    figures = noise_figure_db(srft.analyze(ladder, 50, "1GHz"), tmp_path, "9 0.2e9 5e9", before)
    assert_allclose(figures, expected, atol=1e-4)


def test_a_constant_q_is_lossless_in_a_transient(ngspice, tmp_path):
    design = srft.analyze([Lumped("L", "series", 10e-9, q=5), Lumped("C", "series", 2.533e-12, q=5)], 50, "1GHz")
    peak = simulated(design, tmp_path, "tran 5p 20n 15n", "let x = vecmax(v(out))", "print x")
    assert peak == pytest.approx([0.5], abs=1e-3)


@pytest.mark.parametrize("kind", ["vendor", "microstrip"])
def test_tables_have_their_noise_at_the_frequency_of_an_ac_analysis(kind, ngspice, tmp_path):
    if kind == "vendor":
        write_library(tmp_path / "parts", [15], [1.5], np.linspace(1e8, 3e9, 30))
        design = srft.match(200, "1GHz", 2, parts=tmp_path / "parts")
        assert len(design.ladder) == 2
    else:
        board = {"width": 3e-4, "length": 0.03, "substrate": Substrate(4.4, 5e-4, loss_tangent=0.02)}
        design = srft.analyze([Line(how, 80, 2e-10, **board) for how in ("line", "open stub", "line")], 50, "1GHz")
    figure = noise_figure_db(design, tmp_path, "1 1e9 1e9", "ac lin 1 1e9 1e9")
    assert_allclose(figure, available_loss_db(design.ladder.network([1e9])), rtol=2e-3)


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
