"""Tests of srft/search/polish/_robust.py."""

import numpy as np
import pytest
from scipy import optimize

import srft
from tests.support.boards import LOAD, scaled
from tests.support.packaged_parts import design_in_0402
from tests.support.paths import FET, GATE, VERTICAL

BAND = (760e6, 1080e6)


def test_a_robust_design_has_the_best_worst_corner():
    plain, robust = (srft.match(LOAD, BAND, 4, tolerance="4%,0.15pF", robust=flag) for flag in (False, True))
    assert robust.spread.corner_gain_db > plain.spread.corner_gain_db + 0.2
    assert robust.worst_gain_db < plain.worst_gain_db

    def corner_loss(logs):
        return -srft.analyze(
            scaled(robust.ladder, np.exp(logs)), LOAD, BAND, tolerance="4%,0.15pF"
        ).spread.corner_gain_db

    count = len(robust.ladder)
    options = {"maxfev": 150, "initial_simplex": np.vstack([np.zeros(count), 0.02 * np.eye(count)])}
    assert (
        optimize.minimize(corner_loss, np.zeros(count), method="Nelder-Mead", options=options).fun
        > -robust.spread.corner_gain_db - 2e-3
    )


def test_robust_preferred_values():
    plain, robust = (srft.match(LOAD, BAND, 4, tolerance="5%", values="E24", robust=flag) for flag in (False, True))
    assert robust.spread.corner_gain_db > plain.spread.corner_gain_db + 0.2


def test_an_amplifiers_spread_and_robustness():
    plain, robust = (srft.amplifier(FET, "9-10GHz", 2, tolerance="5%", robust=flag) for flag in (False, True))
    assert plain.spread.corner_gain_db < robust.spread.corner_gain_db < robust.worst_gain_db
    assert plain.plot(view="gain").axes[0].collections


def test_a_ceiling_that_cannot_hold_at_the_corners_is_met_nominally():
    design = srft.match(VERTICAL, "7-7.2MHz", 3, package="HF", max_vswr=1.7)
    assert design.worst_vswr <= 1.7
    assert any("not at every corner" in note for note in design.notes)


def test_a_robust_notch_keeps_its_stop_band_at_the_corners():
    design = srft.match(GATE, "1.8-2.2GHz", 4, notch="4GHz", stop_band="4-4.1GHz:30dB", tolerance="3%", robust=True)
    assert design.spread.yield_fraction == 1


@pytest.fixture(scope="module")
def design():
    return design_in_0402()


def test_it_beats_the_best_values_on_paper_and_the_nominal_optimum_at_the_corner(design):
    nominal = srft.match(LOAD, BAND, 5, package="0402", robust=False)
    assert nominal.worst_gain_db > design.worst_gain_db
    on_paper = srft.analyze(srft.match(LOAD, BAND, 5), LOAD, package="0402")
    assert design.spread.corner_gain_db > max(nominal.spread.corner_gain_db, on_paper.spread.corner_gain_db)
