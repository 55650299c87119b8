"""Tests of srft/search/kernels/_ladder_model.py."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft.circuit._ladder import ladder_of
from srft.circuit.elements._arm import Arm
from srft.circuit.elements._lumped import PARTS, SERIES_C, SERIES_L, SHUNT_C, SHUNT_L
from srft.circuit.elements._transformer import TRANSFORMER
from srft.circuit.parts._losses import Losses
from srft.circuit.parts._packages import PACKAGES
from srft.request._setting import Setting
from srft.search.kernels._ladder_model import LadderModel
from srft.search.kernels._minimax import values_at
from tests.support.packaged_parts import BAND, INSIDE, LOAD, soldered_db
from tests.support.reference import transducer_gain_db
from tests.support.slopes import assert_slopes_are_differences, layout_of, nine_points


@pytest.fixture(scope="module")
def points():
    return nine_points()


@pytest.mark.parametrize("losses", [Losses(), Losses(30, 1e9, None, None, 0.8), Losses(20, None, 60, 2e9)])
def test_the_ladder_kernel_has_the_ladders_gain_and_its_gradient(points, losses):
    draft = tuple(
        map(Arm, [SERIES_L, SHUNT_C, SERIES_C, SHUNT_L, SHUNT_C, TRANSFORMER], [0.7, 0.4, 1.3, 0.6, 0.2, 1.4])
    )
    layout, x = layout_of(draft)
    model = LadderModel.at(points, points.scale, losses).with_workspace(len(x))
    assert_slopes_are_differences(model, len(points), layout, x)
    network = losses.on_ladder(ladder_of(draft, points.scale)).network(points.frequency)
    expected = transducer_gain_db(network, 50 * (1 + points.load) / (1 - points.load), 30 + 12j)
    assert_allclose(-values_at(model, len(points), layout, x)[0], expected, atol=1e-10)


def test_the_kernel_has_the_parasitics_the_pads_and_each_points_worst_corner():
    points = Setting.read(50, LOAD, BAND).points[np.array([0, 60, 128])]
    losses, draft = PACKAGES["0402"].losses, tuple(map(Arm, PARTS, [0.7, 1.3, 0.4, 0.6]))
    layout, x = layout_of(draft)
    model = (
        LadderModel.at(points, points.scale, losses)._replace(tolerances=np.tile([0.01, 0.0], (4, 1))).with_workspace(4)
    )
    assert_slopes_are_differences(model, 3, layout, x)
    parts, loads = ladder_of(draft, points.scale), [INSIDE[k] for k in (0, 60, 128)]
    worst = [min(soldered_db(parts, corner, load) for corner in product([0.99, 1.01], repeat=4)) for load in loads]
    assert_allclose(-values_at(model, 3, layout, x)[0], worst, atol=1e-9)
