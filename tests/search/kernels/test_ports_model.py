"""Tests of srft/search/kernels/_ports_model.py."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from srft.analysis._sections import sections_of
from srft.circuit.elements._arm import Arm, FixedKind, Scale
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SHUNT_C, SHUNT_L
from srft.circuit.elements._ports import PortMark
from srft.circuit.elements._switched import BYPASSED, CUT_OFF, switched_kind
from srft.request._antenna_reading import bands_of_a_state, read_antenna
from srft.request._switches import Switching
from srft.request.options._reading import read_rules
from srft.search._tracks import BehindTrack
from srft.search.antenna._problem import AntennaProblem, antenna_objective
from srft.search.kernels._minimax import values_at
from tests.support.antennas import THREE
from tests.support.rough_board import ROUGH_BOARD
from tests.support.slopes import layout_of


@pytest.mark.parametrize(("board", "inductors"), [(None, "wire-wound"), (ROUGH_BOARD, "multilayer")])
def test_the_kernel_has_every_quantity_and_its_slopes(board, inductors):
    options = {"package": "0402", "inductors": inductors, "inductance": "0-1uH", "power": 1, "max_voltage": 5}
    rules = replace(read_rules(None, options), measured_board=board)
    states = [bands_of_a_state(own) for own in ("1:2GHz+2:2.4GHz", "1:1.7GHz", "2:2.6GHz")]
    setting = read_antenna(THREE, states, [3], (), 40 + 10j, (), 10.0, rules)
    switching, marks = (
        Switching.read(3, "2ohm,0.3pF", "1-3pF,q=30"),
        [Arm(FixedKind(k, PortMark()), 1.0) for k in range(3)],
    )

    def switched(plain, hardware, *sizes):
        members = tuple(Arm(plain, own) if isinstance(own, float) else Arm(own, own.size) for own in sizes)
        return switched_kind(plain, (plain,) * 3, hardware).made_of(members)

    draft = (
        Arm(SERIES_L, 0.4),
        switched(BehindTrack(SHUNT_L), switching.switch, 0.5, BYPASSED["shunt"], 1.2),
        Arm(LINE, 1.2, 0.5),
        marks[0],
    )
    draft += (switched(SERIES_C, switching.capacitor, 0.6, 0.9, 1.3), Arm(BehindTrack(SHUNT_C), 0.3), marks[1])
    draft += (
        Arm(SHUNT_C, 0.8),
        switched(SERIES_L, switching.switch, CUT_OFF["series"], 0.7, BYPASSED["series"]),
        marks[2],
    )
    points, objective = setting.points, antenna_objective(setting.points, setting, 0.0)
    problem = AntennaProblem(points, rules, objective, Scale(2e9, 50), None, (PortMark(),) * 3, switching=switching)
    problem = replace(problem, track=rules.board.track)
    (layout, x), chain = layout_of(draft), problem.chain(draft)
    model = problem.model.with_workspace(len(x))
    values, slopes = values_at(model, model.value_count, layout, x)
    response = problem.rating.response(chain, sections_of(chain, points, None), points)
    expected = [problem.rating.quantity(response, k, points) for k in range(4)]
    assert_allclose(values[:16], np.concatenate(expected), atol=1e-4)
    assert_allclose(values[16:].reshape(2, 4, -1).max(axis=1), response.stress_db, atol=1e-3)
    for slope, step in zip(slopes[x < 1e3], (np.eye(len(x)) * 1e-6)[x < 1e3], strict=True):
        above, below = (values_at(model, model.value_count, layout, x + sign * step)[0] for sign in (1, -1))
        assert_allclose(slope[:16], ((above - below) / 2e-6)[:16], rtol=1e-5, atol=1e-6)
