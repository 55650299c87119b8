"""Tests of srft/search/ladders/_footprint.py."""

from itertools import product

import numpy as np
import pytest

import srft
from tests.support.netlists import assert_the_netlist_has_the_reported_gain
from tests.support.paths import CHIP, GATE
from tests.support.reference import write_library
from tests.support.searches import shape

PI, BAND = "Z1: shunt, Z2: series, Z3: shunt", "2.4-2.48GHz"
E6 = np.array([1, 1.5, 2.2, 3.3, 4.7, 6.8, 10])


@pytest.mark.parametrize("seed", range(8))
def test_three_places_equal_the_enumeration_of_a_small_stock(seed):
    rng, frequency = np.random.default_rng(seed), np.linspace(1.9e9, 2.1e9, 129)
    resistance, reactance, slope = 10 ** rng.uniform(0.7, 2.3), rng.uniform(-80, 80), rng.uniform(0, 300)
    load, p = resistance + 1j * (reactance + slope * (frequency / 2e9 - 1)), 2j * np.pi * frequency
    parts = [
        *(p * value * 1e-9 + abs(p) * value * 1e-9 / 40 for value in E6),
        *(1 / (p * value * 1e-12) for value in E6),
    ]
    shunts, series = [0 * p, *(1 / z for z in parts)], [0 * p, *parts]

    def merit(first, middle, last):
        current = 1 + load * last
        voltage = load + current * middle
        gain = 200 * load.real / abs(voltage + 50 * (current + voltage * first)) ** 2
        return 10 * np.log10(gain.min()) - 0.002 * sum(own.any() for own in (first, middle, last))

    network = srft.analyze([], lambda f: np.interp(f, frequency, load), "1.9-2.1GHz").matched
    stock = {"values": "E6", "inductance": "1-10nH", "capacitance": "1-10pF", "inductor_q": 40}
    design = srft.match(network, "1.9-2.1GHz", topology=PI, **stock)
    best = max(merit(*own) for own in product(shunts, series, shunts))
    assert design.worst_gain_db - 0.002 * design.ladder.part_count == pytest.approx(best, abs=1e-4)


def test_idle_places_are_a_link_or_nothing():
    design = srft.match("50-40j", "1GHz", topology="shunt, series, shunt, series")
    assert sorted(element.label for element in design.ladder) == ["0 Ω link", "6.366 nH", "not fitted", "not fitted"]
    assert design.ladder.part_count == 1


def test_a_named_part_that_does_not_help_is_left_out():
    design = srft.match("50-40j", "1GHz", topology="shunt L, series L")
    assert str(design.ladder) == "shunt not fitted, series L 6.366 nH"
    assert "L1 does not help: leave it out." in design.notes


def test_a_resistor_is_as_small_as_the_vswr_allows():
    """10 + R ohms on 50 has a VSWR of 2 at R = 15."""
    (resistor,) = srft.match(10, "1GHz", topology="series R", max_vswr=2).ladder
    assert resistor.value == pytest.approx(15, rel=3e-3)
    assert srft.match(10, "1GHz", topology="series R", max_vswr=2, values="E12").ladder[0].value in (15, 18)


def test_a_library_and_microstrip(tmp_path):
    write_library(tmp_path, [1, 2.2, 3.3, 4.7], [1, 2.2, 3.3, 4.7], np.linspace(1e8, 6e9, 60))
    board = {"substrate": "er=4.3,h=0.8mm", "parts": tmp_path}
    design = srft.match(CHIP, BAND, topology="shunt, line 50ohm 3mm, series L 2.2nH, shunt", **board)
    assert (design.ladder[1].length, design.ladder[2].name) == (3e-3, "L2.2")
    assert_the_netlist_has_the_reported_gain(design)


def test_a_given_topology_is_kept_and_gets_its_best_values():
    free = srft.match(GATE, "1.2-2.8GHz", elements=7)
    fixed = srft.match(GATE, "1.2-2.8GHz", topology=[" ".join(part) for part in shape(free)])
    assert shape(fixed) == shape(free)
    assert fixed.worst_gain_db > free.worst_gain_db - 0.002


def test_an_idle_place_on_the_board_is_named():
    design = srft.match(200, "0.9-1.1GHz", topology="shunt C, series L, shunt C")
    assert design.notes == ("C1 does not help: leave it out.",)
