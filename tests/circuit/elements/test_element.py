"""Tests of srft/circuit/elements/_element.py."""

import json

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.element_kinds import FREQUENCY, KINDS
from tests.support.paths import GATE
from tests.support.reference import gain_in_band_db, skrf_cascade
from tests.support.spice import assert_ngspice_agrees


@pytest.mark.parametrize("frequency", [1e9, [10**9], skrf.Frequency(1, 1, 1, "GHz")])
def test_elements_take_frequencies_in_every_form(frequency):
    inductor, reactance = srft.Lumped("L", "series", 1e-9), 2j * np.pi
    np.testing.assert_allclose(inductor.impedance(frequency), [reactance])
    np.testing.assert_allclose(srft.Ladder([inductor]).abcd(frequency), [[[1, reactance], [0, 1]]])


@pytest.fixture(scope="module", params=KINDS)
def kind(request):
    return KINDS[request.param], srft.match(**KINDS[request.param])


def test_every_kind_agrees_with_scikit_rf(kind):
    request, design = kind
    assert {element.kind for element in design.ladder} - {"L", "C"}
    assert_allclose(design.ladder.network(FREQUENCY).s, skrf_cascade(design.ladder, FREQUENCY).s, atol=1e-7)
    if request["load"] is GATE:
        assert design.worst_gain_db == pytest.approx(
            gain_in_band_db(design.ladder, GATE, *request["band"]).min(), abs=0.01
        )
    assert design.worst_gain_db > design.unmatched.worst_gain_db + 1


def test_every_kind_agrees_with_ngspice(kind, ngspice, tmp_path):
    assert_ngspice_agrees(kind[1], ngspice, tmp_path / "match.cir")


def test_every_kind_joins_every_export(kind, tmp_path):
    design = kind[1]
    design.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json") == design
    design.write_touchstone(tmp_path / "a.s2p")
    assert_allclose(srft.read_network(tmp_path / "a.s2p").s, design.network.s)
    design.write_parts_list(tmp_path / "a.csv")
    assert len((tmp_path / "a.csv").read_text().splitlines()) == 1 + design.ladder.part_count
    assert len(design.plot(tmp_path / "a.svg", view="schematic").axes[0].texts) == 2 + len(design.ladder)
    assert json.loads(json.dumps(design.to_dict()))["elements"][0]["value"] == design.ladder[0].value
