"""Tests of srft/circuit/_polynomials.py."""

import pytest
from numpy.testing import assert_allclose

import srft
from srft.circuit._polynomials import belevitch_of
from srft.circuit.elements._arm import Scale
from tests.support.element_kinds import FREQUENCY
from tests.support.paths import GATE
from tests.support.reference import skrf_cascade
from tests.support.two_ports import random_two_port


@pytest.mark.parametrize("seed", range(10))
def test_a_ladder_gives_its_polynomials_back(seed):
    two_port, scale = random_two_port(seed), Scale(1e9, 50)
    for ladder in srft.synthesize(two_port):
        rebuilt = belevitch_of(ladder, scale)
        assert_allclose([rebuilt.h, rebuilt.g], [two_port.h, two_port.g], rtol=1e-8)
        assert_allclose(rebuilt.f, two_port.f)


def test_commensurate_and_mixed_designs_carry_their_polynomials():
    lines = srft.match(GATE, "2-3GHz", 4, technology="lines", commensurate=True)
    mixed = srft.match(200 - 90j, "1-3GHz", 4, technology="mixed")
    assert (lines.h.ndim, mixed.h.ndim) == (1, 2)
    for design in (lines, mixed):
        assert_allclose(design.belevitch.network(FREQUENCY).s, skrf_cascade(design.ladder, FREQUENCY).s, atol=1e-8)
    assert_allclose(srft.hurwitz_factor_2d(mixed.belevitch.G), mixed.g, atol=1e-8)
    assert srft.match(GATE, "2-3GHz", 3, technology="lines").belevitch is None
