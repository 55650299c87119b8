"""Tests of srft/analysis/_spread.py."""

import tracemalloc
from itertools import product

import numpy as np
import pytest
import skrf

import srft
from srft import Lumped
from srft.analysis import _spread
from tests.support.boards import LOAD, scaled
from tests.support.notes import DEVICE, largest_reflection, strayed
from tests.support.paths import FET
from tests.support.reference import gain_in_band_db

BAND = (760e6, 1080e6)

LADDER = [Lumped("L", "series", 1e-10), Lumped("C", "shunt", 5e-14)] * 20


def test_corners_and_sensitivities_are_those_of_scikit_rf():
    design = srft.match(LOAD, BAND, 3, inductor_q=50, tolerance="L=5%,2%,0.2pF")
    shares = np.array([0.05 if part.kind == "L" else max(0.02, 0.2e-12 / part.value) for part in design.ladder])

    def worst(signs):
        return gain_in_band_db(scaled(design.ladder, 1 + shares * signs), LOAD, *BAND).min()

    assert design.spread.corner_gain_db == pytest.approx(min(map(worst, product([-1, 1], repeat=3))))
    falls = [design.worst_gain_db - min(worst(alone), worst(-alone)) for alone in np.eye(3)]
    assert design.spread.sensitivities_db == pytest.approx(dict(zip(design.ladder.names, falls, strict=True)))
    assert design.spread.trial_gains_db.min() >= design.spread.corner_gain_db


@pytest.mark.parametrize(("distribution", "expected"), [("uniform", 0.5), ("normal", 0.8687)])
def test_the_yield_of_one_part_has_a_closed_form(distribution, expected):
    # A coil tunes out -500 ohm. Within half its 10 % the reactance left is under 25 ohm.
    coil, limit = srft.Lumped("L", "series", 500 / (2e9 * np.pi)), 10 * np.log10(100**2 / (100**2 + 25**2))
    tolerance = srft.Tolerance("10%", min_gain_db=limit, trials=40_000, distribution=distribution)
    assert srft.analyze([coil], 50 - 500j, "1GHz", tolerance=tolerance).spread.yield_fraction == pytest.approx(
        expected, abs=0.01
    )


def test_trials_are_seeded():
    design = srft.match(LOAD, BAND, 2)
    same, again, other = (
        design.with_tolerance(srft.Tolerance("5%", seed=seed)).spread.trial_gains_db for seed in (1, 1, 2)
    )
    assert design.spread is None
    assert (same == again).all()
    assert (same != other).all()


def spread_of(trials, **settings):
    tolerance = srft.Tolerance("20%", trials=trials, **settings)
    return srft.analyze(LADDER, 50, "1GHz,vswr=1.05", tolerance=tolerance).spread


def test_batches_give_the_trials_and_the_yield_of_one_draw(monkeypatch):
    whole = spread_of(500)
    gains, share = whole.trial_gains_db, whole.yield_fraction
    monkeypatch.setattr(_spread, "_BATCH", 70 * len(LADDER))
    batched = spread_of(500)
    np.testing.assert_array_equal(batched.trial_gains_db, gains)
    assert 0 < batched.yield_fraction == share < 1


@pytest.mark.parametrize("distribution", ["uniform", "normal"])
def test_the_factors_of_all_trials_are_never_held_at_once(distribution, monkeypatch):
    monkeypatch.setattr(_spread, "_BATCH", 200 * len(LADDER))
    spread = spread_of(20_000, distribution=distribution)
    tracemalloc.start()
    try:
        assert 0 < spread.yield_fraction < 1
        _, peak_bytes = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak_bytes < 8 * 20_000 * len(LADDER) / 2


def test_a_long_run_is_announced_before_it_starts():
    design = srft.analyze(LADDER * 5, 50, "1-2GHz", tolerance=srft.Tolerance("2%", trials=1_000_000))
    with pytest.raises(srft.SrftWarning, match=r"1000000 trials of 200 parts .* fewer trials"):  # warnings raise here
        design.spread.median_gain_db  # noqa: B018


def test_the_yield_counts_stability_and_every_goal():
    amplifier = srft.amplifier(FET, "4-4.2GHz", 2, max_nf_db=1.0, max_output_vswr=3)
    spread = amplifier.with_tolerance(srft.Tolerance("8%", trials=60, seed=3)).spread
    count, in_band = sum(map(len, amplifier.ladders)), (DEVICE.f >= 4e9) & (DEVICE.f <= 4.2e9)
    verdicts = []
    for factors in 1 + 0.08 * np.random.default_rng(3).uniform(-1, 1, (60, count)):
        whole = skrf.network.cascade_list(links := strayed(amplifier, factors))
        is_quiet, is_matched = whole.nf(50)[in_band].max() <= 10**0.1, whole.s_vswr[in_band, 1, 1].max() <= 3
        verdicts.append((largest_reflection(*links) < 1, is_quiet, is_matched))
    assert not np.all(verdicts, axis=0).any()
    assert spread.yield_fraction == pytest.approx(np.all(verdicts, axis=1).mean(), abs=0.02)
