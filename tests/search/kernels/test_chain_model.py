"""Tests of srft/search/kernels/_chain_model.py."""

from dataclasses import replace

import numpy as np
from numpy.testing import assert_allclose

from srft.circuit._ladder import ladder_of
from srft.circuit.elements._arm import Arm, Scale, with_variables
from srft.circuit.elements._line import LINE, OPEN_STUB, SHORTED_STUB
from srft.circuit.elements._lumped import PARTS
from srft.circuit.elements._resonator import NOTCHES, TANK, TRAP
from srft.circuit.parts._board import Board
from srft.circuit.parts._losses import Losses
from srft.request._setting import Setting
from srft.search.kernels._chain_model import ChainModel
from srft.search.kernels._minimax import values_at
from tests.support.boards import LOAD, scaled
from tests.support.paths import MONOPOLE
from tests.support.reference import skrf_cascade, transducer_gain_db
from tests.support.slopes import assert_slopes_are_differences, layout_of

BAND = (760e6, 1080e6)


def test_the_kernel_with_pads_and_tolerances():
    points = Setting.read(50, LOAD, BAND).points[np.array([0, 60, 128])]
    losses, scale = Losses(40, None, None, None, 0.5, board=Board(pad=3e-13)), points.scale
    tolerances = np.zeros((4, 2))
    tolerances[:4] = [[0.05, 0], [0.01, 0.1], [0.01, 0.1], [0.05, 0]]
    layout, x, signs = np.arange(4), np.array([0.7, 1.3, 0.4, 0.6]), np.array([[1.0, -1, -1, 1]])
    model = ChainModel.at(points, scale, losses)._replace(tolerances=tolerances, signs=signs.T.repeat(3, 1))
    model = model.with_workspace(4)
    assert_slopes_are_differences(model, 3, layout, x)
    ladder = scaled(losses.on_ladder(ladder_of(map(Arm, PARTS, x), scale)), [1.05, 1.13, 0.75, 0.95])
    expected = transducer_gain_db(skrf_cascade(ladder, points.frequency), 50 * (1 + points.load) / (1 - points.load))
    assert_allclose(-values_at(model, 3, layout, x)[0], expected, atol=1e-9)


def test_the_kernel_has_every_element_and_its_gradient():
    points = Setting.read(40 + 5j, MONOPOLE, "0.6-1.3GHz").points[np.array([0, 70, 200])]
    scale, losses = Scale(1e9, 50, (2.2e9,)), Losses(40, None, None, None, 0.5, board=Board(pad=2e-13))
    tank, trap = NOTCHES[0]
    draft = (Arm(TANK, 0.5, 0.3), Arm(LINE, 1.4, 0.8), Arm(TRAP, 0.6, 0.4), Arm(tank, 0.3))
    draft += (Arm(OPEN_STUB, 0.7, 0.5), Arm(trap, 0.4), Arm(SHORTED_STUB, 0.9, 1.1))
    layout, x = layout_of(draft)
    model = ChainModel.at(points, scale, losses).with_workspace(len(x))
    assert_slopes_are_differences(model, 3, layout, x)
    assert_slopes_are_differences(model._replace(is_commensurate=True), 3, layout, x)
    ladder = losses.on_ladder(ladder_of(with_variables(draft, x), scale))
    # To the kernel, the pads inside a trap are part of its capacitor.
    network = skrf_cascade([replace(e, junction_pad=0) if e.kind == "LC" else e for e in ladder], points.frequency)
    expected = transducer_gain_db(network, 50 * (1 + points.load) / (1 - points.load), 40 + 5j)
    assert_allclose(-values_at(model, 3, layout, x)[0], expected, atol=1e-8)
