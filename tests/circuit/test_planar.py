"""Tests of srft/circuit/_planar.py."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from srft.circuit._layout import drawn
from srft.circuit._microstrip import Artwork
from srft.circuit._planar import Crossing
from tests.support.paths import FIXTURES
from tests.support.reference import transducer_gain_db

SOLVED = json.loads((FIXTURES / "solved-microstrip.json").read_text())["cases"]


def ladder_of(case, *, modelled=True):
    board, artwork = srft.Substrate(**case["substrate"], thickness=1e-7), Artwork(*case["ports"]) if modelled else None
    return srft.Ladder(
        srft.Line(kind, 50, 1e-12, width=width, length=length, substrate=board, artwork=artwork)
        for kind, width, length in case["strips"]
    )


@pytest.mark.parametrize("case", SOLVED, ids=lambda case: case["name"])
def test_the_models_agree_with_the_field_solver(case):
    solved = (np.array(case["s"]) @ [1, 1j]).reshape(-1, 2, 2)
    modelled, ignored = (
        abs(ladder_of(case, modelled=own).network(case["frequency"]).s - solved).max() for own in (True, False)
    )
    assert modelled < 0.6 * ignored
    if len(case["strips"]) <= 2:  # one discontinuity
        assert modelled < 0.05
    else:  # a whole design, into the load that it was solved to match best
        load = 50 * (1 + solved[:, 1, 1].conj()) / (1 - solved[:, 1, 1].conj())
        assert transducer_gain_db(ladder_of(case).network(case["frequency"]), load).min() > -0.3
    copper = drawn([[(f"TL{k}", line) for k, line in enumerate(ladder_of(case))]]).record()
    assert_allclose(copper["rectangles"], case["rectangles"], atol=1e-9)


def test_a_junction_is_lossless_reciprocal_and_a_node_at_dc():
    rng, board = np.random.default_rng(0), srft.Substrate(6.15, 0.635e-3)
    for stubs in (0, 1, 2, 1, 2):
        left, right, *widths = rng.uniform(0.2e-3, 4e-3, 2 + stubs)
        s, one = Crossing(board, left, right, tuple(widths)).at(np.array([0, 1e9, 6e9])), np.eye(2 + stubs)
        assert_allclose(s @ s.conj().swapaxes(1, 2), [one] * 3, atol=1e-6)
        assert_allclose(s, s.swapaxes(1, 2), atol=1e-6)
        assert_allclose(s[0], 2 / (2 + stubs) - one, atol=1e-3)
