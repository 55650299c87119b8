"""Tests of srft/circuit/elements/_spice_constant_q.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from srft import Lumped, Resonator
from tests.support.reference import skrf_cascade
from tests.support.spice import LADDERS, available_loss_db, noise_figure_db, simulated


def test_a_constant_q_makes_its_thermal_noise(ngspice, tmp_path):
    design = srft.analyze([Lumped("L", "series", 10e-9, q=5)], 50, "1GHz")
    assert noise_figure_db(design, tmp_path, "1 1e9 1e9") == pytest.approx([0.9737], abs=1e-4)


@pytest.mark.parametrize("before", ["", "ac lin 1 7e9 7e9"])
def test_constant_q_has_its_noise_in_every_place_and_at_every_frequency(before, ngspice, tmp_path):
    notch = Resonator("shunt", Lumped("L", "series", 2e-9, q=15), Lumped("C", "series", 1e-12, q=40))
    ladder = [*LADDERS["constant Q"], Lumped("C", "shunt", 1e-12, q=12, pad=1e-13), notch]
    expected = available_loss_db(skrf_cascade(ladder, np.linspace(0.2e9, 5e9, 9)))
    figures = noise_figure_db(srft.analyze(ladder, 50, "1GHz"), tmp_path, "9 0.2e9 5e9", before)
    assert_allclose(figures, expected, atol=1e-4)


def test_a_constant_q_is_lossless_in_a_transient(ngspice, tmp_path):
    design = srft.analyze([Lumped("L", "series", 10e-9, q=5), Lumped("C", "series", 2.533e-12, q=5)], 50, "1GHz")
    peak = simulated(design, tmp_path, "tran 5p 20n 15n", "let x = vecmax(v(out))", "print x")
    assert peak == pytest.approx([0.5], abs=1e-3)
