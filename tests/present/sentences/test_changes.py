"""Tests of srft/present/sentences/_changes.py."""

import srft
from tests.support.finished_designs import notes_with
from tests.support.paths import DATA


def test_a_retuning_names_the_limit_that_costs_it_gain():
    design = srft.match(DATA / "vertical.s1p", "7-7.2MHz", 2, power="100W", max_voltage="1kV", inductor_q=200)
    assert notes_with(srft.retune(design, design.matched, power="1kW"), "against the 1 kV allowed")
