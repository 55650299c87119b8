"""Tests of srft/search/antenna/_search.py."""

import coupled
import numpy as np
import pytest

import srft
from tests.support.antennas import ANTENNA, BANDS, LOSSES, matched_pair
from tests.support.paths import PAIR


@pytest.fixture(scope="module")
def pair():
    return matched_pair()


def test_ladders_designed_together_beat_those_designed_alone(pair):
    first, second = (
        srft.match(srft.read_network(PAIR, port=k), band, 3, **LOSSES).network for k, band in BANDS.items()
    )
    s = (first**ANTENNA ** second.flipped())["1.92-2.17GHz"].s
    assert pair.worst_gain_db > 10 * np.log10((1 - abs(s[:, 0, 0]) ** 2 - abs(s[:, 1, 0]) ** 2).min()) + 0.1


@pytest.mark.parametrize("seed", [4, 7])
def test_no_brute_force_does_better_on_a_random_pair(seed):
    rng = np.random.default_rng(seed)
    antenna, bands = coupled.random_antenna(rng, 2), [coupled.random_band(rng) for _ in range(2)]
    design = srft.multiport(antenna, dict(enumerate(bands, 1)), 2, **coupled.LOSSES)
    assert (
        design.worst_gain_db
        > coupled.brute_force(antenna, [(k, 0, own) for k, own in enumerate(bands)], [], 2, 0, seed) - 0.02
    )
