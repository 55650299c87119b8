"""Tests of srft/jobs/_read_design.py."""

import pickle

import numpy as np
import pytest

import srft
from tests.support.amplifiers import two_stage_amplifier
from tests.support.finished_designs import as_version_2, notes_with, of_vendors_parts, write_three_series
from tests.support.paths import FIXTURES


@pytest.fixture(scope="module")
def two_stages():
    return two_stage_amplifier()


def test_an_amplifier_reloads_and_pickles(two_stages, tmp_path):
    two_stages.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json") == two_stages == pickle.loads(pickle.dumps(two_stages))


@pytest.fixture
def library(tmp_path):
    return write_three_series(tmp_path)


def test_a_file_makes_nothing_else_be_read(library, tmp_path, monkeypatch):
    design = of_vendors_parts(library)
    path = as_version_2(design, tmp_path / "old.json", parts=str(library), efficiency=str(tmp_path / "absent.csv"))
    monkeypatch.setattr("srft.io._library.read_parts", lambda folder: pytest.fail(f"{folder} was read"))
    changed = srft.analyze(path, changed={"L1": "4.7nH"})
    assert changed.ladder[0].impedance([2.44e9]).imag == pytest.approx(2 * np.pi * 2.44 * 4.7, rel=1e-3)
    assert notes_with(changed, "a scaled model of another value stands in for L1")
    assert srft.retune(path, design.matched).worst_gain_db >= design.worst_gain_db - 0.02
    assert len(srft.read_design(path).tune()._sliders[0]["labels"]) > 10


def test_version_3_files_and_their_pickles_open_for_good():
    notch = srft.read_design(FIXTURES / "design-v3-notch.json")
    assert pickle.loads((FIXTURES / "design-v3-notch.pickle").read_bytes()) == notch
    assert notes_with(srft.analyze(notch, changed={"LC1.C": "9.1pF"}), "against the 4.9 GHz asked")
    of_a_library = srft.read_design(FIXTURES / "design-v3-library.json")
    assert srft.analyze(of_a_library, changed={"L1": "1.5nH"}).ladder[0].name == "HQL1N5"
    assert notes_with(srft.analyze(of_a_library, power="100W"), "against the 40 V allowed")
