"""Tests of srft/search/match/_balanced.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from srft import InputError
from srft.analysis._nodal import NodalAnalysis
from tests.support.netlists import assert_the_netlist_has_the_reported_gain
from tests.support.paths import CHIP, COIL

NFC = {"band": "13.2-13.9MHz", "source": 40, "differential": True}
BALANCED = {
    "symmetric": {
        "load": CHIP,
        "band": "2.4-2.48GHz",
        "source": 100,
        "differential": True,
        "inductor_q": "40@2GHz",
        "pad": "50fF",
    },
    "a coil": {"load": COIL, **NFC, "topology": "series C, shunt C, series R", "max_vswr": 2, "values": "E24"},
    "series parts only": {"load": "50-90j", "band": "1GHz", "differential": True, "elements": 1},
    "from a radio": {
        "load": CHIP,
        "band": "2.4-2.48GHz",
        "source": "70+30j",
        "balun": "source",
        "elements": 2,
        "pad": "50fF",
    },
    "to a dipole": {"load": "200+50j", "band": "860-930MHz", "balun": "load", "elements": 2, "values": "E24"},
}


@pytest.fixture(scope="module", params=BALANCED)
def design(request):
    return srft.match(**BALANCED[request.param])


def test_against_the_nodal_solver(design):
    assert design.worst_gain_db > design.unmatched.worst_gain_db
    assert_the_netlist_has_the_reported_gain(design)


def test_against_ngspice(design, ngspice, tmp_path):
    design.write_spice(tmp_path / "a.cir")
    v = ngspice(tmp_path / "a.cir")
    ours = design.write_touchstone(tmp_path / "a.s2p", frequency=v["frequency"].real) or srft.read_network(
        tmp_path / "a.s2p"
    )
    assert_allclose(v["v(out)"] - v.get("v(out_n)", 0), ours.s[:, 1, 0], atol=2e-6)
    assert_allclose(v["v(in)"] - v.get("v(in_n)", 0) - 1, ours.s[:, 0, 0], atol=2e-6)


def test_the_files_hold_it(design, tmp_path):
    design.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json").to_dict() == design.to_dict()
    design.write_report(tmp_path / "a.html")
    design.write_parts_list(tmp_path / "a.csv")
    rows = (tmp_path / "a.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert len(rows) == design.ladder.part_count * (2 if design.to_dict()["differential"] else 1)


def test_each_half_has_half_the_reactance():
    (coil,) = srft.match(**BALANCED["series parts only"]).ladder
    assert coil.value == pytest.approx(45 / (2e9 * np.pi), rel=1e-5)


def test_the_halves_stray_apart():
    design = srft.match(**BALANCED["symmetric"], tolerance="5%")
    circuit, points = design._circuit, design._circuit.points
    factors = np.random.default_rng(0).uniform(0.9, 1.1, len(circuit.netlist.parts))
    nodal = NodalAnalysis(
        circuit.netlist,
        points.frequency,
        np.full((len(points), 1), 100 + 0j),
        dict(zip(circuit.netlist.parts, factors, strict=True)),
    )
    assert_allclose(
        -circuit.response(points, factors[None]).loss_db[0], 10 * np.log10(nodal.power_into("load")[:, 0]), atol=1e-9
    )
    assert len(design.spread.sensitivities_db) == 2 * design.ladder.part_count


def test_both_kinds_at_once():
    with pytest.raises(InputError, match="no need of a balun"):
        srft.match(200, "1GHz", balun="load", differential=True)
