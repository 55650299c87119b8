"""Writing SPICE files, and comparing what ngspice makes of them with our own figures."""

import re
import subprocess
from contextlib import nullcontext

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from srft import Lumped, Transformer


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
