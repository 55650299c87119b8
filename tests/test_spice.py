import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import GATE

import srft
from srft import Lumped, Transformer


def assert_ngspice_agrees(design, ngspice, path):
    design.write_spice(path)
    result = ngspice(path)
    ours = design.ladder.network(result["frequency"].real).s
    assert_allclose(result["v(out)"], ours[:, 1, 0], rtol=0, atol=1e-6)
    assert_allclose(result["v(in)"] - 1, ours[:, 0, 0], rtol=0, atol=1e-6)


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
