"""Tests of srft/jobs/_optimize_h.py."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize

import srft
from tests.support.paths import GATE
from tests.support.reference import one_port, transducer_gain_db


def chebyshev_transformer_db(sections, ratio=4, bandwidth=1):
    ripple = (ratio - 1) ** 2 / (4 * ratio) / np.cosh(sections * np.arccosh(1 / np.sin(np.pi * bandwidth / 4))) ** 2
    return -10 * np.log10(1 + ripple)


def test_three_lines_are_at_least_the_chebyshev_transformer(cli):
    printed = json.loads(cli("match", "200", "--band=0.5-1.5GHz", "--elements=3", "--technology=lines", "--json").out)
    assert chebyshev_transformer_db(3) == pytest.approx(-0.0486, abs=5e-5)
    assert printed["worst_gain_db"] > chebyshev_transformer_db(3) - 2e-4
    plain = srft.match(200, "0.5-1.5GHz", 3, technology="lines", dc="path")
    assert plain.worst_gain_db == pytest.approx(chebyshev_transformer_db(3), abs=2e-4)
    assert_allclose([line.delay for line in plain.ladder], 250e-12, rtol=5e-3)


def test_the_optimizer_chooses_the_lines_length_too():
    zeros = srft.TransmissionZeros(unit_elements=2)
    best, fixed = (srft.optimize_h(GATE, "1.5-3GHz", 3, zeros=zeros, unit_frequency=f, starts=8) for f in (None, 4e9))
    assert best.worst_gain_db > fixed.worst_gain_db + 0.01
    network = best.belevitch.network(best.frequency)
    z_load = srft.analyze([], GATE, "1.5-3GHz")._setting.at(best.frequency).load
    assert_allclose(best.gain_db, transducer_gain_db(network, 50 * (1 + z_load) / (1 - z_load)), atol=1e-7)


def fano_load(frequency):
    p = 1j * frequency / 1e9
    return 50 * (2.3 * p + 1 / (1 + 1.2 * p))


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
