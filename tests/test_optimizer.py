import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import MONOPOLE, one_port, transducer_gain_db
from scipy import optimize

import srft
from srft.circuit._ladder import ladder_of
from srft.circuit.elements._arm import Arm, codes_of, shape_of, variables_of
from srft.circuit.elements._lumped import PARTS, SERIES_C, SERIES_L, SHUNT_C, SHUNT_L
from srft.circuit.elements._transformer import TRANSFORMER
from srft.circuit.parts._losses import Losses
from srft.request._setting import Setting
from srft.search.kernels._ladder_model import LadderModel
from srft.search.kernels._minimax import values_at
from srft.search.real_frequency._h_space import HSpace
from srft.search.real_frequency._transformers import norton_equivalents


def fano_load(frequency):
    p = 1j * frequency / 1e9
    return 50 * (2.3 * p + 1 / (1 + 1.2 * p))


@pytest.fixture(scope="module")
def points():
    every = Setting.read(30 + 12j, MONOPOLE, "700-1100MHz").points
    return every[every.thinned(9)]


def layout_of(draft):
    return np.array(codes_of(draft)), np.array(variables_of(draft))


def assert_slopes_are_differences(model, count, layout, x):
    slopes = values_at(model, count, layout, x)[1]
    for j, step in enumerate(np.eye(len(x)) * 2e-5):
        above, below = (values_at(model, count, layout, x + sign * step)[0] for sign in (1, -1))
        assert_allclose(slopes[j], (above - below) / 4e-5, rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize(("degree", "at_dc"), [(1, 0), (2, 2), (4, 1), (5, 2), (7, 0)])
def test_the_gradient_through_the_factorization(points, degree, at_dc):
    space = HSpace.over(points, points.scale, degree, srft.TransmissionZeros(dc=at_dc))
    x = np.random.default_rng(degree).normal(size=degree + 1)
    assert_slopes_are_differences(space.model(points), len(points), np.zeros(degree + 1, int), x)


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


def test_nortons_transformation_is_exact(points):
    draft = tuple(map(Arm, [*PARTS, SERIES_L, TRANSFORMER], [0.8, 1.1, 0.9, 1.7, 0.5, 0.8]))
    equivalents = list(norton_equivalents(draft))
    assert len(equivalents) >= 4
    for other in equivalents:
        assert TRANSFORMER not in shape_of(other)
        assert_allclose(*(ladder_of(d, points.scale).abcd(points.frequency) for d in (other, draft)), rtol=1e-9)


def test_the_optimum_is_a_little_better_than_fanos_best_chebyshev_match():
    # A load of one capacitor behind n - 1 more parts; Fano's parameters a and b are tied by the capacitor.
    n, load_q = 4, 2.0

    def reflection(a):
        return np.cosh(n * np.arcsinh(np.sinh(a) - 2 * np.sin(np.pi / (2 * n)) / load_q)) / np.cosh(n * a)

    best = optimize.minimize_scalar(reflection, bounds=(0.1, 3)).fun
    optimum = srft.optimize_h(lambda f: 50 / (1 + 1j * load_q * f / 1e9), "0-1GHz", n - 1)
    assert optimum.converged
    assert 0 < optimum.worst_gain_db - 10 * np.log10(1 - best**2) < 0.02  # equal ripple is not quite optimal


def test_double_matching_reports_the_gain_of_its_two_port():
    optimum = srft.optimize_h(fano_load, "0.3-1GHz", 4, source=20 + 15j, zeros=srft.TransmissionZeros(dc=1), z0=35)
    network = optimum.belevitch.network(optimum.frequency)
    network.renormalize(50)
    assert_allclose(optimum.gain_db, transducer_gain_db(network, fano_load(optimum.frequency), 20 + 15j), atol=1e-6)
    assert optimum.worst_gain_db > -0.7


def test_every_kind_of_termination_gives_the_same_answer(tmp_path):
    network = one_port(np.linspace(0, 1.5e9, 151), 20 - 30j, z0=75)
    network.write_touchstone(tmp_path / "load.s1p")
    kinds = [20 - 30j, "20-j30", network, tmp_path / "load.s1p", lambda f: 20 - 30j, lambda f: complex(20, -30 + 0 * f)]
    gains = [srft.optimize_h(load, ["0.4-0.5GHz", "0.9-1GHz"], 2).worst_gain_db for load in kinds]
    assert_allclose(gains, gains[0], atol=1e-5)


@pytest.mark.parametrize("target", [-1.5, lambda f: -3 + 1.5 * f / 1e9])
def test_a_flat_or_shaped_target_is_followed(target):
    optimum = srft.optimize_h(fano_load, "0-1GHz", 5, gain_db=target)
    wanted = target(optimum.frequency) if callable(target) else target
    assert np.abs(optimum.gain_db - wanted).max() == pytest.approx(optimum.ripple_db)
    assert optimum.ripple_db < 0.08


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"degree": 0}, "from 1 to 20"),
        ({"zeros": srft.TransmissionZeros(dc=4)}, "degree of 4"),
        ({"zeros": srft.TransmissionZeros(dc=1)}, "starts at DC"),
        ({"gain_db": 3}, "passive"),
    ],
)
def test_bad_requests_are_refused(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.optimize_h(fano_load, "0-1GHz", **{"degree": 3} | options)
