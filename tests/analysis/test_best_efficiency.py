"""Tests of srft/analysis/_best_efficiency.py."""

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft


@pytest.mark.parametrize("through", [0.2, 0.6])
def test_the_best_efficiency_of_two_feeds_has_its_closed_form(through):
    """Between matched ports with |S21|² = t, reflections ρ give (1 - ρ²)(1 - t)(1 + t ρ²) / (1 - t ρ²)²."""
    frequency = skrf.Frequency(1, 2, 3, "GHz")
    medium, core = (
        skrf.media.DefinedGammaZ0(frequency, z0=50),
        np.tile([[0, through**0.5], [through**0.5, 0]], (3, 1, 1)),
    )
    antenna = medium.inductor(3e-9) ** skrf.Network(frequency=frequency, s=core) ** medium.shunt_capacitor(1e-12)
    design, square = (
        srft.multiport(antenna, {1: "1.5GHz", 2: "1.5GHz"}, 2),
        max((3 * through - 1) / (through * (3 - through)), 0),
    )
    best = (1 - square) * (1 - through) * (1 + through * square) / (1 - through * square) ** 2
    assert_allclose(design.best_efficiency_db([1.2e9, 1.5e9]), [np.nan, 10 * np.log10(best)], atol=1e-3)
    assert design.worst_gain_db == pytest.approx(10 * np.log10(best), abs=5e-3)
