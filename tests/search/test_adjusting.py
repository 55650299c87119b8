"""Tests of srft/search/_adjusting.py."""

from itertools import product

import pytest

import srft
from tests.support.paths import DATA
from tests.support.tuning import DESIGNS, designed, slide


@pytest.mark.parametrize("name", DESIGNS)
def test_optimizing_undoes_a_detuning_and_keeps_what_is_locked(name):
    design = designed(name)
    tuner = design.tune()
    first, *_, last = [own["name"] for own in tuner._sliders if len(own["labels"]) > 3] * 2
    slide(tuner, last, 6 if tuner._positions[last] < 6 else -6)
    tuner.locked, before = [first] * (first != last), tuner._positions
    tuner.optimize()
    assert tuner.design.worst_gain_db > design.worst_gain_db - 0.1
    assert all(tuner._positions[own] == before[own] for own in tuner.locked)


def test_the_rest_is_optimized_as_well_as_by_trying_everything():
    design = srft.match(DATA / "monopole.s1p", "800-960MHz", topology="series L, shunt L, series C", values="E12")
    tuner = design.tune()
    held = {"L2": slide(tuner, "L2", 2)}
    tuner.locked = ["L2"]
    tuner.optimize()
    others = {own["name"]: own["labels"] for own in tuner._sliders if own["name"] != "L2"}
    tried = (dict(zip(others, values, strict=True)) for values in product(*others.values()))
    best = max(srft.analyze(design, changed=held | own).worst_gain_db for own in tried)
    assert tuner.design.worst_gain_db == pytest.approx(best, abs=1e-6)
