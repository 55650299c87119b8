"""Tests of srft/analysis/_nodal.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft import Lumped
from srft.analysis._nodal import NodalAnalysis
from srft.circuit._netlist import Netlist
from srft.circuit.elements._element import Branch


def test_a_bridge_that_is_no_chain():
    # A bridged tee of 50, 50, 50 and 50 ohm is a matched pad of 6.02 dB, and that is its noise figure.
    places = [("in", "m"), ("m", "out"), ("in", "out"), ("m", "0")]
    branches = tuple(Branch(f"R{k}", Lumped("R", "series", 50), nodes) for k, nodes in enumerate(places))
    solved = NodalAnalysis(
        Netlist((("in", "0"), ("out", "0")), (), (), branches), np.array([1e9]), np.full((1, 2), 50 + 0j)
    )
    assert_allclose(solved.scattering()[0], [[0, 0.5], [0.5, 0]], atol=1e-12)
    assert solved.noise_figure_db().item() == pytest.approx(20 * np.log10(2))
