"""Tests of srft/present/sentences/_idle_options.py."""

import pytest

import srft
from tests.support.finished_designs import CHIP, notes_with, with_a_ceiling, write_three_series
from tests.support.paths import DATA

BOARD = "er=3.66,h=0.508mm,tand=0.004"


@pytest.fixture
def library(tmp_path):
    return write_three_series(tmp_path)


@pytest.mark.parametrize(
    ("options", "idle"),
    [
        ({"technology": "lines", "power": 1, "max_voltage": 5}, "option max_voltage has no effect"),
        ({"technology": "lines", "inductor_q": 30, "pad": "0.1pF"}, "options inductor_q and pad have no effect"),
        ({"technology": "lines", "dc": "block", "inductance": "1-9nH"}, "option inductance has no effect"),
        ({"topology": "line, shunt C", "power": 1, "max_current": 5}, "max_current holds for the parts alone"),
        ({"topology": "shunt C, series L", "substrate": BOARD, "max_size": "3mm"}, "option max_size has no effect"),
        ({"topology": "shunt L 2-5nH, series", "inductance": "10-20nH"}, "inductance has no effect on L1"),
        ({"topology": "shunt C, series L", "commensurate": True}, "option commensurate has no effect"),
    ],
)
def test_an_option_without_effect_is_named(options, idle):
    assert notes_with(srft.match("20-30j", "2-2.1GHz", 2, **options), idle)


def test_options_that_a_full_library_overrules_are_named(library):
    design = srft.match(*CHIP, 2, parts=library, values="E6", inductor_q=5, capacitor_esr=1)
    assert len(notes_with(design, "no effect")) == 3
    for path in library.glob("CAP*"):
        path.unlink()
    design = srft.match(*CHIP, 2, parts=library, values="E6", inductor_q=5, capacitor_esr=1)
    assert notes_with(design, "no effect") == [
        "The option inductor_q has no effect: the library's inductors have losses of their own."
    ]


def test_other_options_without_effect_are_named():
    assert notes_with(srft.amplifier(DATA / "fet.s2p", "9GHz", 1, ripple_db=0.2), "ripple_db has no effect")
    assert notes_with(srft.match(200, "1GHz,vswr=2", 2, max_vswr=1.5), "max_vswr has no effect")
    design = with_a_ceiling()
    assert notes_with(srft.retune(design, design.matched, differential=True), "differential has no effect")
    assert not notes_with(design, "no effect")
