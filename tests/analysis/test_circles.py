"""Tests of srft/analysis/_circles.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft.analysis._circles import best_noise_source, gain_circle, noise_circle
from srft.circuit._two_port import Measured
from tests.support.low_noise_amplifiers import DEVICE


def test_the_circles_are_where_gain_and_noise_have_their_values():
    one, turn = DEVICE["4GHz"], np.exp(2j * np.pi * np.arange(7) / 7)
    (s,), block = one.s, Measured.of(DEVICE, "", "").as_device(one.f)
    centre, radius = gain_circle(s, 15.0)
    for source in (own for own in centre + radius * turn if abs(own) < 1):
        output = s[1, 1] + s[0, 1] * s[1, 0] * source / (1 - s[0, 0] * source)
        gain = abs(s[1, 0]) ** 2 * (1 - abs(source) ** 2) / abs(1 - s[0, 0] * source) ** 2 / (1 - abs(output) ** 2)
        assert 10 * np.log10(gain) == pytest.approx(15)
    centre, radius = gain_circle(s, np.inf)
    assert_allclose(abs(one.stability_circle(0) - centre), radius)
    centre, radius = noise_circle(block.noise[0], block.least_noise_figure_db().item(), 1.0)
    sources = 50 * (1 + centre + radius * turn) / (1 - centre - radius * turn)
    assert_allclose([DEVICE.nf(z)[35] for z in sources], 10**0.1, rtol=1e-6)
    assert_allclose(best_noise_source(block.noise), DEVICE.g_opt[35], atol=1e-6)
