"""Tests of srft/io/_files.py."""

import os

import pytest

import srft
from tests.support.paths import MONOPOLE
from tests.support.written_files import design_with_many_options


@pytest.fixture(scope="module")
def design():
    return design_with_many_options()


def test_a_failed_write_leaves_the_old_file(design, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(srft.InputError, match="No space left"):
        design.save(tmp_path / "a.json")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.json", "old")]


@pytest.mark.parametrize("as_network", [False, True])
def test_an_input_is_not_overwritten_under_another_name(tmp_path, as_network):
    load = tmp_path / "load.s1p"
    load.write_bytes(MONOPOLE.read_bytes())
    os.link(load, tmp_path / "alias.s1p")
    design = srft.match(srft.read_network(load) if as_network else load, "900MHz", elements=2)
    with pytest.raises(srft.InputError, match="one of the inputs"):
        design.write_touchstone(tmp_path / "alias.s1p", matched=True)
