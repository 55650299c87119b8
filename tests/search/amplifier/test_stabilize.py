"""Tests of srft/search/amplifier/_stabilize.py."""

from itertools import product

import skrf

import srft
from tests.support.amplifiers import DEVICE, amplifier_on_vias
from tests.support.notes import strayed
from tests.support.paths import FET
from tests.support.reference import skrf_cascade


def test_the_stabilizing_resistor_is_the_least_that_will_do():
    amplifier = srft.amplifier(FET, "9-10GHz", 2, stabilize=True)
    ((side, resistor),) = [
        (k, part) for k, ladder in enumerate(amplifier.ladders) for part in ladder if part.kind == "R"
    ]

    def least_k(ohms):
        pad = skrf_cascade([srft.Lumped("R", resistor.connection, ohms)], DEVICE.f)
        return (DEVICE**pad if side else pad**DEVICE).stability.min()

    assert least_k(resistor.value) > 1 > least_k(resistor.value * (0.97 if resistor.connection == "series" else 1.03))
    assert amplifier.stability.mu > 1


def test_resistors_that_keep_a_stage_stable_at_their_corners_leave_no_warning():
    amplifier = srft.amplifier(FET, "2-2.2GHz", 2, stabilize=True, tolerance="L=10%,C=10%")
    assert amplifier._circuit.stability_analysis.is_stable_by_its_resistors
    assert amplifier.is_stable_at_corners
    assert not srft.amplifier(FET, "9-10GHz", 1)._circuit.stability_analysis.is_stable_by_its_resistors


def test_stabilizing_resistors_do_at_the_end_of_their_tolerance():
    amplifier = srft.amplifier(FET, "9-10GHz", 2, stabilize=True, tolerance="10%")
    for corner in product([0.9, 1.1], repeat=sum(map(len, amplifier.ladders))):
        assert skrf.network.cascade_list(strayed(amplifier, corner)).stability.min() > 1 - 1e-9


def test_the_resistors_stabilize_the_device_with_the_vias_under_both():
    amplifier = amplifier_on_vias()
    shunt_resistors = [part for part in sum(amplifier.ladders, ()) if (part.kind, part.connection) == ("R", "shunt")]
    assert [resistor.via for resistor in shunt_resistors] == [0.3e-9]
    for corner in product([0.98, 1.02], repeat=sum(map(len, amplifier.ladders))):
        assert skrf.network.cascade_list(strayed(amplifier, corner)).stability.min() > 1 - 1e-9
