"""Tests of srft/search/networks/_candidates.py."""

import warnings

import numpy as np
import pytest

import srft
from tests.support.low_noise_amplifiers import assert_each_terminal_has_a_supply_of_its_own
from tests.support.paths import FET
from tests.support.reference import write_library


def test_a_footprint_gets_no_parts_that_it_has_no_pads_for():
    places = "series C, {}feed | feed, R20: series R, series C"
    with warnings.catch_warnings(action="ignore"):
        plain, damped = (
            srft.amplifier(FET, "4GHz", topology=places.format(own), bias=True, min_mu=1.2) for own in ("", "damped ")
        )
        linked = srft.analyze(plain, changed={"R20": 0})
        assert srft.analyze(linked, changed={"R20": "10"}).ladders[1][1].value == 10
    assert len(plain.ladders[0][1].members) == 2 < len(damped.ladders[0][1].members)
    assert str(linked.ladders[1][1]) == "series 0 Ω link"


@pytest.mark.parametrize("stock", ["package", "library", "lines"])
def test_real_parts_and_lines_work_throughout(stock, tmp_path):
    write_library(tmp_path, [1, 1.5, 2.2, 3.3, 4.7, 6.8, 10], [0.3, 0.5, 1, 1.5, 2.2, 4.7], np.linspace(1e8, 9e9, 60))
    options = {"package": {"package": "0402"}, "library": {"parts": tmp_path}, "lines": {"technology": "lines"}}[stock]
    amplifier = srft.amplifier(FET, "4GHz", 3, min_mu=1, degeneration="auto", bias=True, **options)
    assert amplifier.meets_goals
    assert amplifier.corner_mu >= 1
    assert amplifier.worst_gain_db > 11
    assert_each_terminal_has_a_supply_of_its_own(amplifier)
    elements = amplifier.to_dict()["netlist"]["elements"]
    feeds = [own for own in elements if own.get("role") == "bias feed"]
    assert all(own["kind"] == "line" if stock == "lines" else stock == "package" or "part" in own for own in feeds)
    if stock != "lines":
        assert all(float(f"{own['value']:.2g}") == own["value"] for own in elements if own["kind"] == "R")
    amplifier.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json") == amplifier


def test_a_topology_for_one_network_keeps_its_places_and_names():
    amplifier = srft.amplifier(FET, "9-10GHz", 2, topology=["C7: series C, L9: shunt L, series 0", None], bias=True)
    assert [own.kind for own in amplifier.ladders[0]] == ["C", "feed", "R"]
    assert {"C7", "L9"} < {own["name"] for own in amplifier.to_dict()["netlist"]["elements"]}
    assert_each_terminal_has_a_supply_of_its_own(amplifier)
