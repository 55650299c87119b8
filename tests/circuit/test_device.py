"""Tests of srft/circuit/_device.py."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft.analysis._nodal import NodalAnalysis
from srft.analysis._response import Response
from srft.circuit._device import EmbeddedDevice, block_of
from srft.circuit._ladder import Ladder, in_mode
from srft.circuit._netlist import amplifier_netlist
from srft.circuit._two_port import mu
from tests.support.embedded_devices import DRAFTS, embedded_circuit


@pytest.fixture(params=DRAFTS)
def circuit(request):
    return embedded_circuit(request.param)


def on_vias(element):
    if isinstance(element, EmbeddedDevice) and not element.degeneration:
        return replace(element, via=90e-12)
    return element


@pytest.mark.parametrize("mode", [0, 1])
def test_the_chain_formulas_agree_with_the_nodal_solver(circuit, mode):
    points, _, chain = circuit
    chain = Ladder(map(on_vias, chain))
    points = points[np.flatnonzero(points.mode == mode)]
    netlist, response = amplifier_netlist(chain).in_mode(mode), Response.of(chain, points)
    nodal = NodalAnalysis(netlist, points.frequency, np.tile([40 + 9j, 60 - 20j], (3, 1)))
    assert_allclose(20 * np.log10(abs(nodal.scattering()[:, 1, 0])), -response.loss_db, atol=1e-9)
    assert_allclose(nodal.noise_figure_db(), response.noise_figure_db, atol=1e-9)
    s = NodalAnalysis(netlist, points.frequency, np.full((3, 2), 50 + 0j)).scattering()
    assert_allclose(s, block_of(in_mode(chain, mode), points.frequency).scattering(), atol=1e-9)
    assert_allclose(mu(s), response.mu(), rtol=1e-8)
