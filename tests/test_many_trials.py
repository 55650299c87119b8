"""The memory that a tolerance takes does not grow with the trials times the parts."""

import tracemalloc

import numpy as np
import pytest

import srft
from srft import Lumped
from srft.analysis import _spread

LADDER = [Lumped("L", "series", 1e-10), Lumped("C", "shunt", 5e-14)] * 20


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


def test_the_command_explains_a_lack_of_memory(cli, monkeypatch):
    def exhaust(*_, **__):
        raise MemoryError

    monkeypatch.setattr(srft, "limit", exhaust)
    run = cli("limit", 200, "--band", "1-2GHz")
    assert (run.code, run.err) == (1, "srft: There is not enough memory. Use fewer trials, parts or frequencies.\n")
