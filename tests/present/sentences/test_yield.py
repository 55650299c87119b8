"""Tests of srft/present/sentences/_yield.py."""

import numpy as np

import srft
from srft import Line, Lumped, Transformer
from tests.support.notes import notes_with


def test_a_yield_on_microstrip_comes_with_that_on_a_board_that_strays():
    design = srft.match("5-40j", "2.4-2.5GHz", 2, technology="lines", substrate="er=4.4,h=0.8mm")

    def with_limits(limits):
        return design.with_tolerance(srft.Tolerance(limits, min_gain_db=design.worst_gain_db - 0.02, trials=200))

    whole = with_limits("2%,etch=25um,er=2%")
    assert whole.spread.yield_fraction < 0.7
    assert not notes_with(whole, "yield")
    assert "does not stray" not in str(whole)
    assert "The yield is 100.0 % if the board does not stray." in str(with_limits("2%"))
    for limits in ("2%", "er=2%", "etch=25um"):
        assert notes_with(with_limits(limits), f"the yield is {100 * whole.spread.yield_fraction:.1f} %")
    assert not notes_with(with_limits("etch=0um,er=0%"), "yield")


def test_a_yield_names_what_its_trials_took_as_exact():
    ladder = [Lumped("L", "series", 1e-9), Lumped("C", "shunt", 1e-12), Line("line", 50, 1e-10), Transformer(1.1)]
    design = srft.analyze(ladder, 50, "1GHz", tolerance=srft.Tolerance("0.1pF", min_gain_db=-3, trials=10))
    assert "The yield is 100.0 %. The trials take L1, TL1, T1 as exact." in str(design)


def test_one_failure_in_many_trials_is_not_rounded_away():
    design = srft.analyze([Lumped("L", "series", 1e-8)], 50, "1GHz")
    gains = np.sort(design.with_tolerance(srft.Tolerance("5%", trials=5000)).spread.trial_gains_db)
    tolerance = srft.Tolerance("5%", trials=5000, min_gain_db=gains[:2].mean())
    assert "The yield is 99.9 %." in str(design.with_tolerance(tolerance))
