"""Tests of srft/io/_library_record.py."""

import shutil

import pytest

import srft
from tests.support.finished_designs import as_version_2, of_vendors_parts, optimized, write_three_series


@pytest.fixture
def library(tmp_path):
    return write_three_series(tmp_path)


def test_a_design_is_changed_tuned_and_retuned_without_its_folder(library, tmp_path):
    design = of_vendors_parts(library)
    design.save(tmp_path / "design.json")
    expected = srft.analyze(design, changed={"L1": "4.7nH"})
    shutil.rmtree(library)
    assert str(tmp_path) not in (tmp_path / "design.json").read_text()

    opened = srft.read_design(tmp_path / "design.json")
    changed = srft.analyze(opened, changed={"L1": "4.7nH"})
    assert changed.ladder[0].name == "HQL4N7"
    assert changed.worst_gain_db == pytest.approx(expected.worst_gain_db, abs=1e-5)
    for better in (optimized(changed), srft.retune(changed, changed.matched)):
        assert better.worst_gain_db == pytest.approx(design.worst_gain_db, abs=0.02)


def test_the_library_may_be_given_again(library, tmp_path, cli):
    path = as_version_2(of_vendors_parts(library), tmp_path / "old.json")
    assert "HQL4N7" in cli("analyze", path, "--change", "L1=4.7nH", "--parts", library).out
    assert len(srft.read_design(path).tune(parts=library)._sliders[0]["labels"]) == 8
