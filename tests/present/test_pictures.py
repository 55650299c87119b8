"""Tests of srft/present/_pictures.py."""

import pytest

import srft
from tests.support.pictures import design_with_a_transformer


@pytest.fixture(scope="module")
def design():
    return design_with_a_transformer()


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
