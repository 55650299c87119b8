"""Tests of srft/request/_antenna_ends.py."""

import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.antennas import LOSSES, THREE, solved


@pytest.mark.parametrize("end", ["open", "short", 20, "tune"])
def test_a_third_port_is_as_the_user_says(end):
    third = {"tune": [3]} if end == "tune" else {"terminate": {3: end}}
    design = srft.multiport(THREE, {1: "1.9-2GHz", 2: "2.3-2.4GHz"}, 2, **third, **LOSSES)
    s, kept = solved(design, THREE)
    assert_allclose(design.network.s, s, atol=1e-8)
    assert_allclose(10 ** (design.efficiency_db(THREE.f, port=2) / 10), kept[:, 1], atol=1e-8)
    assert list(design.ladders) == [1, 2, 3][: 2 + (end == "tune")]
