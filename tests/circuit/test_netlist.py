"""Tests of srft/circuit/_netlist.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from srft import Line, Lumped, Resonator, Transformer
from srft.analysis._nodal import NodalAnalysis
from tests.support.boards import lossy_cable
from tests.support.element_kinds import KINDS
from tests.support.netlists import assert_the_netlist_has_the_reported_gain, from_json, ohms
from tests.support.paths import FET, GATE, MONOPOLE
from tests.support.reference import write_library


@pytest.mark.parametrize("options", KINDS.values(), ids=KINDS)
def test_a_design_with_each_kind_of_element(options):
    assert_the_netlist_has_the_reported_gain(srft.match(**options))


@pytest.mark.parametrize("feed", [None, "45ohm,90ps", lossy_cable()], ids=["no feed", "line", "measured"])
def test_every_element_with_pads_behind_a_feed(feed, tmp_path):
    write_library(tmp_path, [6.8], [2.2], np.linspace(1e8, 3e9, 59))
    coil, capacitor = sorted(srft.read_parts(tmp_path).parts, key=lambda part: part.kind, reverse=True)
    ladder = [
        Lumped("L", "series", 5e-9, q=30, pad=1e-13),
        Resonator("shunt", coil, Lumped("C", "series", 1e-12, resistance=0.5), pad=2e-13),
        Line("shorted stub", 70, 2e-10),
        Resonator("series", Lumped("L", "series", 2e-9, q=40), capacitor, pad=1e-13),
        Lumped("R", "shunt", 900),
        Line("open stub", 35, 4e-11),
        Line("line", 60, 1e-10),
        Transformer(1.3),
    ]
    assert_the_netlist_has_the_reported_gain(srft.analyze(ladder, MONOPOLE, "760-1020MHz", source=40 - 9j, feed=feed))


def test_no_parts():
    design = srft.analyze([], GATE, "2GHz")
    assert design.to_dict()["netlist"] == {
        "ports": [["in", "0"]],
        "elements": [{"name": "load", "kind": "data", "file": 0, "ports": [["in", "0"]]}],
    }
    assert_the_netlist_has_the_reported_gain(design)


def test_an_amplifiers_gain_noise_and_reflections_also_with_parts_astray():
    options = {"source": 45 + 8j, "load": 60 - 5j, "inductor_q": 30, "capacitor_esr": 1, "pad": "0.02pF"}
    amplifier = srft.amplifier([FET, FET], "9-10GHz", 2, stabilize=True, **options)
    circuit = amplifier._circuit
    points, netlist = circuit.points, from_json(amplifier, circuit.stages.devices)
    solved = NodalAnalysis(netlist, points.frequency, ohms(points.source, points.load))
    assert 20 * np.log10(abs(solved.scattering()[:, 1, 0]).min()) == pytest.approx(amplifier.worst_gain_db, abs=1e-9)
    assert solved.noise_figure_db().max() == pytest.approx(amplifier.worst_nf_db, abs=1e-9)

    factors = np.random.default_rng(0).uniform(0.9, 1.1, len(circuit.netlist.parts))
    named = dict(zip(circuit.netlist.parts, factors, strict=True))
    solved = NodalAnalysis(netlist, points.frequency, ohms(points.source, points.load), named)
    chain, s = circuit.response(points, factors[None]), abs(solved.scattering())
    assert_allclose(-20 * np.log10(s[:, 1, 0]), chain.loss_db[0], atol=1e-9)
    assert_allclose(
        [s[:, 0, 0], s[:, 1, 1]], np.abs([chain.input_reflection[0], chain.output_reflection[0]]), atol=1e-9
    )
    assert_allclose(solved.noise_figure_db(), chain.noise_figure_db[0], atol=1e-9)
