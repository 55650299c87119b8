"""Tests of srft/analysis/_as_built.py."""

import pytest

import srft
from tests.support.packaged_parts import BAND, LOAD, corner_db
from tests.support.paths import PATCH


def test_a_design_on_paper_says_what_it_would_give_as_built():
    design = srft.match(LOAD, BAND, 3)
    built = design.to_dict()["as_built"]
    assert built["corner_gain_db"] == pytest.approx(corner_db(design.ladder), abs=1e-9)
    assert f"{built['corner_gain_db']:.2f} dB at the worst corner" in " ".join(str(design).split())

    (note,) = srft.analyze(
        [srft.Lumped("L", "series", 4e-7), srft.Lumped("C", "series", 1.06e-14)], PATCH, "2.44GHz"
    ).notes
    for words in ("L1 (400 nH), C1 (0.0106 pF) cannot be bought", "much worse", "package='0402'"):
        assert words in note
    assert "worse than no network" in srft.match("5-300j", "2.4-2.402GHz", topology="shunt C, series L").notes[0]
