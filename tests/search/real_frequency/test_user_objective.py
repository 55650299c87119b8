"""`optimize_h` with a user's own functions of S."""

import numpy as np
import pytest

import srft
from srft import ConstraintError, InputError
from tests.support.paths import MONOPOLE

REQUEST = {"load": MONOPOLE, "band": "760-1020MHz", "degree": 3, "zeros": srft.TransmissionZeros(dc=1), "starts": 4}
LOAD = srft.analyze([], MONOPOLE, "760-1020MHz")._setting.points.load


def loss_db(frequency, s):
    return -10 * np.log10(abs(s[:, 1, 0] / (1 - s[:, 1, 1] * LOAD)) ** 2 * (1 - abs(LOAD) ** 2))


def loss_db_and_derivative(frequency, s):
    derivative = np.zeros_like(s)
    derivative[:, 1, 0], derivative[:, 1, 1] = -1 / s[:, 1, 0], -LOAD / (1 - s[:, 1, 1] * LOAD)
    return loss_db(frequency, s), 20 / np.log(10) * derivative


def with_every_derivative(frequency, s):
    values, derivative = loss_db_and_derivative(frequency, s)
    return values, np.eye(len(s))[:, :, None, None] * derivative


@pytest.mark.parametrize("objective", [loss_db, loss_db_and_derivative, with_every_derivative])
def test_the_loss_as_an_own_objective_gives_the_built_in_optimum(objective):
    best = srft.optimize_h(**REQUEST, objective=objective)
    assert best.objective == pytest.approx(-best.worst_gain_db, abs=1e-9)
    assert best.worst_gain_db == pytest.approx(srft.optimize_h(**REQUEST).worst_gain_db, abs=1e-4)


def test_a_single_cost_with_and_without_its_derivative():
    def mean(frequency, s):
        values, derivative = loss_db_and_derivative(frequency, s)
        return values.mean(), derivative / len(s)

    exact, differenced = (srft.optimize_h(**REQUEST, objective=one) for one in (mean, lambda f, s: mean(f, s)[0]))
    assert exact.converged
    assert exact.objective == pytest.approx(differenced.objective, abs=1e-6)
    assert exact.objective < -srft.optimize_h(**REQUEST).gain_db.mean() - 0.01


@pytest.mark.parametrize("unit", [1, 1e-9])
def test_a_phase_target_finds_the_filter_that_has_it(unit):
    wanted = srft.Belevitch.from_h([0.1, 0.4, 0.2, 0.9])

    def distance(frequency, s):
        return unit * np.sum(abs(s - wanted.s(frequency)) ** 2)

    best = srft.optimize_h(50, "0.1-1GHz", 3, objective=distance, starts=4)
    assert best.belevitch.h == pytest.approx(wanted.h, abs=1e-3)


def test_limits_hold_beside_the_gain():
    def phase_over_limit(frequency, s):
        return abs(np.angle(s[len(s) // 2, 1, 0]) + 0.6) - 0.2

    free, limited = (srft.optimize_h(**REQUEST, limits=one) for one in (None, phase_over_limit))
    assert (
        phase_over_limit(None, limited.belevitch.s(limited.frequency))
        < 1e-6
        < phase_over_limit(None, free.belevitch.s(free.frequency))
    )
    assert -3 < limited.worst_gain_db < free.worst_gain_db


def test_a_least_gain():
    def reflected(frequency, s):
        return abs(s[:, 0, 0]) ** 2

    assert srft.optimize_h(**REQUEST, objective=reflected, min_gain_db=-1.5).worst_gain_db == pytest.approx(
        -1.5, abs=1e-4
    )
    with pytest.raises(ConstraintError, match="a limit is missed") as refusal:
        srft.optimize_h(**REQUEST, objective=reflected, min_gain_db=-0.01)
    assert refusal.value.design.worst_gain_db < -0.01


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"objective": 3}, "must be a function"),
        ({"objective": lambda f, s: s[:, 1, 0]}, "real numbers"),
        ({"objective": lambda f, s: np.nan}, "not finite"),
        ({"limits": lambda f, s: None}, "limits function"),
        ({"objective": lambda f, s: (np.ones(3), s)}, "has the shape"),
        ({"objective": loss_db, "gain_db": -1}, "takes the place"),
    ],
)
def test_functions_that_cannot_be_used(options, words):
    with pytest.raises(InputError, match=words):
        srft.optimize_h(**REQUEST, **options)
