from dataclasses import replace
from itertools import combinations

import matplotlib as mpl
import numpy as np
import pytest
from reference import MONOPOLE, write_library

import srft

mpl.use("agg")


@pytest.fixture(scope="module")
def design():
    return srft.match(MONOPOLE, "800-1000MHz", elements=3, transformer=True)


def test_the_schematic_names_every_part(design):
    lettering = {text.get_text() for text in design.plot(view="schematic").axes[0].texts}
    for name, part in zip(design.ladder.names, design.ladder, strict=True):
        assert f"{name}\n{'ideal ' * (part.kind == 'transformer')}{part.label}" in lettering


def test_the_gain_plot_shows_the_gain(design):
    before, after = design.plot(view="gain").axes[0].lines
    for line, shown in ((before, design.unmatched), (after, design)):
        megahertz, gain = line.get_data()
        assert gain[(megahertz >= 800) & (megahertz <= 1000)].min() == pytest.approx(shown.worst_gain_db, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "view", "signature"),
    [("a.png", "overview", b"\x89PNG"), ("b.SVG", "smith", b"<?xml"), ("c.pdf", "part_counts", b"%PDF")],
)
def test_pictures_are_written_in_the_format_of_their_name(design, tmp_path, name, view, signature):
    design.plot(tmp_path / name, view=view)
    assert (tmp_path / name).read_bytes().startswith(signature)


def test_an_unknown_format_is_refused(design, tmp_path):
    with pytest.raises(srft.InputError, match=r"\.png, \.svg or \.pdf"):
        design.plot(tmp_path / "match.doc")
    assert not list(tmp_path.iterdir())


def test_a_design_shows_itself_in_a_notebook(design):
    page = design._repr_html_()
    assert "data:image/png" in page
    assert design.ladder[0].label in page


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
