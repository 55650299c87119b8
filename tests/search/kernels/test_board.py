"""Tests of srft/search/kernels/_board.py: every model sees the board, and the windings' capacitance."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft.analysis._response import Response
from srft.circuit._ladder import ladder_of
from srft.circuit.elements._arm import Arm, Scale
from srft.circuit.elements._codes import BEHIND_TRACK
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SERIES_R, SHUNT_C, SHUNT_L, SHUNT_R
from srft.circuit.elements._resonator import NOTCHES, TANK, TRAP
from srft.circuit.elements._side_ladder import DamperKind
from srft.circuit.elements._vacancy import VACANCIES
from srft.circuit.parts._board import on_board
from srft.request.options._reading import read_rules
from srft.search._problem import SearchProblem
from srft.search._tracks import BehindTrack
from srft.search.kernels._chain_model import ChainModel
from srft.search.kernels._ladder_model import LadderModel
from srft.search.kernels._minimax import values_at
from srft.search.kernels._stress_model import StressModel
from srft.search.objective._rows import matching
from tests.support.embedded_devices import feed
from tests.support.rough_board import ROUGH_BOARD, ROUGH_LOSSES
from tests.support.slopes import layout_of, nine_points

SCALE = Scale(1e9, 30)  # not the tracks' 50 ohm
PLAIN = (
    Arm(SHUNT_L, 0.6),
    Arm(SERIES_L, 0.7),
    Arm(VACANCIES["shunt"], 0.0),
    Arm(VACANCIES["series"], 0.0),
    Arm(SHUNT_C, 0.4),
    Arm(SERIES_C, 1.3),
    Arm(SHUNT_L, 0.3),
)
WITH_RESISTORS = (*PLAIN, Arm(SERIES_R, 0.2), Arm(SHUNT_R, 0.5))
TOLERANCES = np.tile([0.05, 0.0], (32, 1))


def footprint(draft):
    """Return the layout, the variables and the real elements of a draft whose places have tracks between them."""
    layout, x = layout_of(draft)
    layout[1:] |= BEHIND_TRACK
    return layout, x, on_board(ROUGH_LOSSES.on_ladder(ladder_of(draft, SCALE)), ROUGH_BOARD)


def assert_slopes_of_parts(model, layout, x):
    """Compare the slopes with differences, but for those of the vacant places, whose x stays 0."""
    slopes = values_at(model, model.value_count, layout, x)[1]
    for variable in np.flatnonzero(x):
        step = 1e-6 * np.eye(len(x))[variable]
        above, below = (values_at(model, model.value_count, layout, x + sign * step)[0] for sign in (1, -1))
        assert_allclose(slopes[variable], (above - below) / 2e-6, rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize(("model_class", "draft"), [(LadderModel, PLAIN), (ChainModel, WITH_RESISTORS)])
def test_a_footprint_has_its_vias_links_and_tracks(model_class, draft):
    points = nine_points()
    layout, x, ladder = footprint(draft)
    model = model_class.at(points, SCALE, ROUGH_LOSSES).with_workspace(len(x))
    assert_allclose(values_at(model, 9, layout, x)[0], Response.of(ladder, points).loss_db, atol=1e-10)
    assert_slopes_of_parts(model, layout, x)


def test_a_tolerance_leaves_the_winding_capacitance_as_it_is():
    points = nine_points()
    layout, x, ladder = footprint(PLAIN)
    signs = np.array([1.0, -1, 0, 0, 1, 1, -1])
    factors = np.array([[0.95, 0.95, 1.05, 0.95, 1.05]])  # the x of a shunt L or a series C rises as its value falls
    model = ChainModel.at(points, SCALE, ROUGH_LOSSES)._replace(tolerances=TOLERANCES)
    model = model.with_signs(np.outer(signs, np.ones(9))).with_workspace(len(x))
    assert_allclose(values_at(model, 9, layout, x)[0], Response.of(ladder, points, factors).loss_db[0], atol=1e-10)
    assert_slopes_of_parts(model, layout, x)


def test_the_ladder_model_goes_to_the_corner_that_the_slopes_point_to():
    points = nine_points()
    layout, x, _ = footprint(PLAIN)
    chain_model = ChainModel.at(points, SCALE, ROUGH_LOSSES)._replace(tolerances=TOLERANCES).with_workspace(len(x))
    signs = np.sign(values_at(chain_model, 9, layout, x)[1])
    expected_losses, expected_slopes = values_at(chain_model.with_signs(signs), 9, layout, x)
    model = LadderModel.at(points, SCALE, ROUGH_LOSSES)._replace(tolerances=TOLERANCES).with_workspace(len(x))
    losses, slopes = values_at(model, 9, layout, x)
    assert_allclose(losses, expected_losses, atol=1e-10)
    assert_allclose(slopes[x > 0], expected_slopes[x > 0], atol=1e-9)


def problem_on_the_board(points):
    rules = read_rules(None, {"inductor_q": 40, "capacitor_esr": 0.5})
    rules = replace(rules, measured_board=replace(ROUGH_BOARD, pad=0.0))  # a trap's inner pads are only nearly right
    scale = replace(SCALE, notches=(2.2e9,))
    return SearchProblem(points, rules, matching(points), scale, None, track=ROUGH_BOARD.track)


TANK_AT_NOTCH, TRAP_AT_NOTCH = NOTCHES[0]
RESONATORS = (Arm(TANK, 0.5, 0.3), Arm(TRAP, 0.6, 0.4), Arm(TANK_AT_NOTCH, 0.3), Arm(TRAP_AT_NOTCH, 0.4))
FEED = feed(Arm(SERIES_L, 2.0), Arm(SHUNT_C, 1.5), Arm(SERIES_R, 0.7), Arm(SHUNT_C, 4.0))


def test_resonators_and_side_ladders_stand_on_vias():
    points = nine_points().in_modes(2)
    draft = (*RESONATORS, FEED, Arm(DamperKind(SERIES_R, SHUNT_L), 2.0, 0.6))
    problem = problem_on_the_board(points)
    losses = replace(ROUGH_LOSSES, board=problem.rules.board)
    layout, x = layout_of(draft)
    model = ChainModel.at(points, problem.scale, losses).with_workspace(len(x))
    ladder = losses.on_ladder(problem.chain(draft))
    assert_allclose(values_at(model, 18, layout, x)[0], Response.of(ladder, points).loss_db, atol=1e-9)
    assert_slopes_of_parts(model, layout, x)


@pytest.mark.parametrize("arm", [*RESONATORS, *(arm for arm in WITH_RESISTORS if arm.size)])
def test_the_stress_is_that_of_the_part_without_its_via_and_its_track(arm):
    points = nine_points()
    if arm not in RESONATORS:
        arm = arm._replace(kind=BehindTrack(arm.kind))
    problem = problem_on_the_board(points)
    layout, x = layout_of((arm,))
    model = StressModel.at(points, problem.scale, problem.losses).with_workspace(len(x))
    stress_db = values_at(model, model.value_count, layout, x)[0][9:].reshape(2, 4, 9).max(axis=1)
    assert_allclose(stress_db, Response.of(problem.chain((arm,)), points).stress_db, atol=1e-8)
