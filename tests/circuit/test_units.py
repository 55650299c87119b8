"""Tests of srft/circuit/_units.py."""

import numpy as np
from quantiphy import Quantity

import srft
from srft.circuit._units import engineering


def test_printing_agrees_with_quantiphy():
    for value in [0.0, 999.99, 1e3, -5e3, np.inf, *10 ** np.random.default_rng(0).uniform(-24, 18, 300)]:
        for digits in (2, 4, 9):
            assert engineering(value, "Hz", digits) == Quantity(value, "Hz").render(prec=digits - 1)


def test_the_preferences_of_quantiphy_do_not_reach_us():
    def printed():
        return str(srft.analyze([srft.Lumped("L", "series", 5.6e-9)], 50, "0.9-1GHz", tolerance="0.1nH"))

    usual = printed()
    with Quantity.prefs(spacer="", show_units=False, ignore_sf=True, form="eng", radix=",", comma="."):
        assert printed() == usual
