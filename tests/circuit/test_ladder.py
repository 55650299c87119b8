"""Tests of srft/circuit/_ladder.py."""

from numpy.testing import assert_allclose

import srft


def test_networks_reach_dc():
    blocked = srft.Ladder([srft.Lumped("C", "series", 1e-12), srft.Lumped("L", "shunt", 1e-9)] * 6)
    assert_allclose(blocked.network([0.0]).s[0], [[1, 0], [0, -1]], atol=1e-9)
