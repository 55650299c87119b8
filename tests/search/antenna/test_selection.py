"""Tests of srft/search/antenna/_selection.py."""

import pickle
from itertools import product

import numpy as np
import pytest

import srft
from tests.support.antennas import BANDS, STATES
from tests.support.paths import MONOPOLE, PAIR
from tests.support.reference import write_library

TWO_STATES = ["720-760MHz", "900-960MHz"]
E12 = np.outer([1e-9, 1e-8, 1e-7], [1, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2]).ravel()


def test_a_tunable_capacitor_keeps_to_its_steps():
    design = srft.tunable(MONOPOLE, STATES[:2], 3, tunable_capacitor="1-8pF,steps=8,q=40", package="0402")
    ((name, values),) = [(name, [own[name] for own in design.states]) for name in design.states[0]]
    assert name.startswith("C")
    assert set(values) <= {float(f"{k}e-12") for k in range(1, 9)}
    (record,) = [own for own in design.to_dict()["netlist"]["elements"] if own["name"] == name]
    assert [own["q"] for own in record["states"]] == [40, 40]


@pytest.mark.parametrize("stock", ["package", "library"])
def test_real_parts_serve_ports_and_states(stock, tmp_path):
    nanohenries, picofarads = [1, 1.5, 2.2, 3.3, 4.7, 6.8, 10], [0.5, 1, 1.5, 2.2, 4.7]
    write_library(tmp_path, nanohenries, picofarads, np.linspace(1e8, 6e9, 60))
    options = {"package": "0402"} if stock == "package" else {"parts": tmp_path, "tolerance": "2%"}
    design = srft.tunable(PAIR, [BANDS, {1: "2.3-2.4GHz"}], 2, **options)
    values = [own["value"] for own in design.to_dict()["netlist"]["elements"] if "value" in own]
    for value in (one for own in values for one in np.array(own, object, ndmin=1) if not isinstance(one, str)):
        assert float(f"{value:.2g}") == pytest.approx(value, rel=1e-9, abs=0)
    assert -3 < design.spread.corner_gain_db < design.worst_gain_db
    design.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json") == design == pickle.loads(pickle.dumps(design))


def best_switched_coil_db(most_amperes):
    """Try every E12 pair of a series coil, shorted in the second state, and a shunt coil at the monopole, at 1 W."""
    antenna = srft.read_network(MONOPOLE)
    low, high = antenna["720-760mhz"], antenna["900-960mhz"]
    omega = 2 * np.pi * np.concatenate([low.f, high.f])
    load = np.concatenate([low.z[:, 0, 0], high.z[:, 0, 0]])
    is_in_use = np.arange(len(omega)) < len(low.f)
    gains = []
    for series, shunt in product(E12, repeat=2):
        across = 1 / (1 / load + 1 / (1j * omega * shunt))
        current = 2 * np.sqrt(50) / (50 + 1j * omega * series * is_in_use + across)
        shunt_current = current * across / (omega * shunt)
        if max(abs(current[is_in_use]).max(), abs(shunt_current).max()) <= most_amperes:
            gains.append((abs(current) ** 2 * across.real).min())
    return 10 * np.log10(max(gains))


@pytest.mark.parametrize("amperes", [0.187, 0.18805, 0.19])
def test_a_tunable_network_under_a_current_limit_is_as_good_as_any_pair_of_coils(amperes):
    design = srft.tunable(MONOPOLE, TWO_STATES, 2, power="1W", values="E12", max_current=amperes)
    assert max(stress[1] for stress in design.stress.values()) <= amperes
    assert design.worst_gain_db >= best_switched_coil_db(amperes) - 1e-3


def test_switched_parts_are_rounded_together_with_the_shared_ones():
    states = ["700-740MHz", "790-830MHz", "900-960MHz"]
    design = srft.tunable(MONOPOLE, states, 2, values="E6", switch="1.5ohm,0.15pF")
    assert design.worst_gain_db > design.continuous_gain_db - 0.15
