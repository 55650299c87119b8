"""Tests of srft/request/_changes.py."""

import numpy as np
import pytest

import srft
from srft import InputError
from tests.support.finished_designs import CHIP, GATE, notes_with, of_vendors_parts, write_three_series


def test_a_changed_inductor_gets_the_loss_of_its_new_value():
    design = srft.match(200, "1GHz", 2, response="lowpass", inductor_q="30@1GHz")
    assert srft.analyze(design, changed={"L1": "10nH"}).ladder[0].resistance == pytest.approx(2 * np.pi * 10 / 30)


def test_another_kind_of_part_keeps_the_name_of_its_place():
    design = srft.match(*CHIP, topology="shunt L, series C, shunt L", package="0402")
    changed = srft.analyze(design, changed={"L1": "0.5pF"})
    typed = f"shunt C 0.5pF, series C {design.ladder[1].value}F, shunt L {design.ladder[2].value}H"
    assert changed.ladder.names == design.ladder.names
    assert changed.worst_gain_db == pytest.approx(srft.match(*CHIP, topology=typed, package="0402").worst_gain_db)


def test_a_part_of_a_resonator_keeps_its_kind():
    with pytest.raises(InputError, match="belongs to a resonator"):
        srft.analyze(srft.match(*GATE, 2, notch="4GHz"), changed={"LC1.L": "1pF"})


def test_a_half_of_a_symmetric_network_is_changed_by_its_name_in_the_parts_list():
    design = srft.match("20-30j", "2.44GHz", topology="shunt C, series L", differential=True)
    assert srft.analyze(design, changed={"L1a": "2nH"}) == srft.analyze(design, changed={"L1": "2nH"}) != design
    with pytest.raises(InputError, match="two halves"):
        srft.analyze(design, changed={"L1a": "2nH", "L1b": "3nH"})


@pytest.fixture
def library(tmp_path):
    return write_three_series(tmp_path)


def test_the_same_values_change_nothing(library):
    design = of_vendors_parts(library)
    same = {name: part.label for name, part in zip(design.ladder.names, design.ladder, strict=True)}
    assert srft.analyze(design, changed=same).ladder == design.ladder


def test_a_changed_part_stays_in_its_series_and_has_no_negative_loss(library):
    design = of_vendors_parts(library)
    changed = srft.analyze(design, changed={"L1": "4.7nH", "C1": "1pF"})
    assert [part.name for part in changed.ladder[:2]] == ["HQL4N7", "CAP1R0"]
    assert changed.ladder[1].impedance([2.44e9]).real >= 0
    assert notes_with(srft.analyze(design, changed={"L1": "5.6nH"}), "AAL5N6, which is of another series")
    assert srft.analyze(design, changed={"L1": "AAL4N7"}).ladder[0].name == "AAL4N7"
    assert "5.6 nH" not in design.tune()._sliders[0]["labels"]
