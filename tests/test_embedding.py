"""Degeneration, feedback, feeds and dampers: the kernel, the chain formulas and the nodal solver against each other."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import FET
from test_optimizer import layout_of

from srft.analysis._nodal import NodalAnalysis
from srft.analysis._response import Response
from srft.circuit._device import EmbeddedDevice, block_of, device_kind
from srft.circuit._ladder import Ladder, in_mode
from srft.circuit._netlist import amplifier_netlist
from srft.circuit._two_port import mu
from srft.circuit.elements._arm import Arm, FixedKind, Scale, shape_of
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SERIES_R, SHUNT_C, SHUNT_L
from srft.circuit.elements._printed import PRINTED
from srft.circuit.elements._side_ladder import DamperKind, feed_kind
from srft.request._setting import Setting
from srft.request._stages import read_stages
from srft.request.options._reading import read_rules
from srft.search._problem import SearchProblem
from srft.search.kernels._chain_model import ChainModel
from srft.search.kernels._minimax import values_at
from srft.search.objective._rating import Rating
from srft.search.objective._rows import matching

STAGES = read_stages([FET, FET], Setting.read(40 + 9j, 60 - 20j, "2-11GHz"))
BARE = tuple(EmbeddedDevice.of(device) for device in STAGES.devices)
RULES, SCALE = read_rules(None, {"package": "0402", "inductance": "0-1uH"}), Scale(5e9, 50)


def feed(*members):
    return feed_kind(shape_of(members), None).of(members)


def device(number, degeneration, feedback):
    bare = FixedKind(number, BARE[number])
    return device_kind(shape_of(degeneration), shape_of(feedback), bare).of((*degeneration, *feedback, Arm(bare, 1.0)))


FEEDBACK = Arm(SERIES_R, 9.0), Arm(SERIES_L, 0.8), Arm(SERIES_C, 0.3)
DRAFTS = {
    "chokes": (
        Arm(SERIES_C, 0.5),
        feed(Arm(SERIES_L, 2.0), Arm(SHUNT_C, 1.5), Arm(SERIES_R, 0.7), Arm(SHUNT_C, 4.0)),
        device(0, (Arm(PRINTED, 0.1),), FEEDBACK),
        Arm(DamperKind(SERIES_R, SHUNT_C), 1.2, 0.4),
        Arm(SERIES_L, 0.3),
        device(1, (Arm(SERIES_L, 0.15), Arm(PRINTED, 0.03)), ()),
        feed(Arm(SERIES_L, 1.0), Arm(SHUNT_C, 3.0)),
    ),
    "lines": (
        Arm(DamperKind(SERIES_R, SHUNT_L), 2.0, 0.6),
        device(0, (), FEEDBACK),
        device(1, (Arm(LINE, 1.2, 0.1), Arm(PRINTED, 0.02)), FEEDBACK[::2]),
        feed(Arm(LINE, 1.6, 1.1), Arm(SERIES_R, 0.3), Arm(SHUNT_C, 3.0)),
        Arm(LINE, 0.8, 0.6),
    ),
}


@pytest.fixture(params=DRAFTS)
def circuit(request):
    points = STAGES.points_in_bands[np.array([0, 50, 120])].in_modes(2)
    points.targets[:] = np.exp([0.4j, -2j])
    draft = DRAFTS[request.param]
    return points, draft, Ladder(SearchProblem(points, RULES, matching(points), SCALE, None, BARE).chain(draft))


def test_the_kernel_has_every_quantity_and_its_slopes(circuit):
    points, draft, chain = circuit
    layout, x = layout_of(draft)
    model = ChainModel.at(points, SCALE, RULES.losses, BARE)._replace(least_mu=1.2).with_workspace(len(x))
    values, slopes = values_at(model, model.value_count, layout, x)
    rating, response = Rating(points, matching(points), None, 1.2), Response.of(chain, points)
    assert model.quantities == 13
    assert_allclose(values, np.concatenate([rating.quantity(response, k, points) for k in range(13)]), rtol=1e-9)
    for slope, step in zip(slopes, np.eye(len(x)) * 1e-6, strict=True):
        above, below = (values_at(model, model.value_count, layout, x + sign * step)[0] for sign in (1, -1))
        assert_allclose(slope, (above - below) / 2e-6, rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize("mode", [0, 1])
def test_the_chain_formulas_agree_with_the_nodal_solver(circuit, mode):
    points, _, chain = circuit
    points = points[np.flatnonzero(points.mode == mode)]
    netlist, response = amplifier_netlist(chain).in_mode(mode), Response.of(chain, points)
    nodal = NodalAnalysis(netlist, points.frequency, np.tile([40 + 9j, 60 - 20j], (3, 1)))
    assert_allclose(20 * np.log10(abs(nodal.scattering()[:, 1, 0])), -response.loss_db, atol=1e-9)
    assert_allclose(nodal.noise_figure_db(), response.noise_figure_db, atol=1e-9)
    s = NodalAnalysis(netlist, points.frequency, np.full((3, 2), 50 + 0j)).scattering()
    assert_allclose(s, block_of(in_mode(chain, mode), points.frequency).scattering(), atol=1e-9)
    assert_allclose(mu(s), response.mu(), rtol=1e-8)
