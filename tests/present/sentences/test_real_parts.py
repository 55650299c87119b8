"""Tests of srft/present/sentences/_real_parts.py."""

import re

import srft
from srft import Line, Lumped
from tests.support.notes import notes_with
from tests.support.paths import GATE


def test_a_transformer_is_called_ideal_wherever_it_is_shown(tmp_path):
    design = srft.match(GATE, "1.8-2.2GHz", 1, package="0402", transformer=True)
    assert notes_with(design, "The transformer T1 is ideal")
    assert re.search(r"^T1 .* ideal$", str(design), re.M)
    design.write_parts_list(tmp_path / "parts.csv")
    design.plot(tmp_path / "schematic.svg", view="schematic")
    for name in ("parts.csv", "schematic.svg"):
        assert "ideal" in (tmp_path / name).read_text(encoding="utf-8")
    assert not notes_with(srft.match(GATE, "1.8-2.2GHz", 1, package="0402", differential=True), "transformer")


def test_so_is_a_line_among_the_parts_of_a_package():
    ladder = [Line("line", 30, 1e-10), Lumped("C", "shunt", 1e-12)]
    assert notes_with(srft.analyze(ladder, 20, "2GHz", package="0402"), "ideal, with no loss and no tolerance: TL1.")
    assert not notes_with(srft.analyze(ladder, 20, "2GHz"), "ideal")
