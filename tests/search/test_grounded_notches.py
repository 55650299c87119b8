"""Tests of srft/search/_grounded_notches.py."""

import math

import pytest

import srft
from srft.circuit.elements._arm import Arm, Scale
from srft.circuit.elements._resonator import NOTCHES
from srft.request.options._reading import read_rules
from srft.search._problem import SearchProblem
from srft.search.objective._rows import matching
from tests.support.slopes import nine_points

TRAP = NOTCHES[0][1]


def problem_with(**options):
    points = nine_points()
    rules = read_rules(None, {"notch": "3GHz", "via": "0.5nH", **options})
    return SearchProblem(points, rules, matching(points), Scale(1e9, 50, rules.notches), None)


def test_a_trap_resonates_at_its_notch_with_the_via():
    (trap,) = problem_with().chain((Arm(TRAP, 0.5),))
    resonance = 1 / (2 * math.pi * math.sqrt((trap.inductor.value + 0.5e-9) * trap.capacitor.value))
    assert resonance == pytest.approx(3e9)


def test_a_tank_makes_a_notch_that_the_via_puts_out_of_a_traps_reach():
    """The smallest parts resonate at 3.56 GHz, and over the via at 2.91 GHz."""
    ranges = {"inductance": "1-100nH", "capacitance": "2-100pF"}
    assert not problem_with(**ranges).is_sound((Arm(TRAP, 0.7),))
    design = srft.match(100, "1GHz", 3, notch="3GHz", via="0.5nH", **ranges)
    (resonator,) = (element for element in design.ladder if element.kind == "LC")
    assert (resonator.connection, resonator.value) == ("series", pytest.approx(3e9))
