"""Tests of srft/plot/_schematic.py."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import srft
from tests.support.pictures import design_with_a_transformer
from tests.support.reference import write_library


@pytest.fixture(scope="module")
def design():
    return design_with_a_transformer()


def test_the_schematic_names_every_part(design):
    lettering = {text.get_text() for text in design.plot(view="schematic").axes[0].texts}
    for name, part in zip(design.ladder.names, design.ladder, strict=True):
        assert f"{name}\n{'ideal ' * (part.kind == 'transformer')}{part.label}" in lettering


@pytest.mark.parametrize("view", ["schematic", "overview"])
@pytest.mark.parametrize("count", [3, 12])
def test_long_part_names_overlap_nothing(tmp_path, view, count):
    write_library(tmp_path, [5.6], [4.7], np.linspace(1e8, 3e9, 30))
    (tmp_path / "L" / "L5.6.s2p").rename(tmp_path / "LQW15AN5N6C10_series.s2p")
    (tmp_path / "C" / "C4.7.s2p").rename(tmp_path / "GJM1555C1H4R7WB01_and_so_on_and_on.s2p")
    stock = [replace(part, connection=way) for way in ("shunt", "series") for part in srft.read_parts(tmp_path).parts]
    figure = srft.analyze((stock * 3)[:count], 50, "1GHz").plot(tmp_path / "a.png", view=view)
    figure.draw_without_rendering()
    axes = figure.axes[0]
    boxes = [text.get_window_extent() for text in axes.texts if text.get_text()]
    wires = [line.get_transform().transform_path(line.get_path()) for line in axes.lines]
    assert len(boxes) >= count + 2
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    assert not any(wire.intersects_bbox(box, filled=False) for wire in wires for box in boxes)
