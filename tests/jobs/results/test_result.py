"""Tests of srft/jobs/results/_result.py."""

import pickle
import pickletools
import shutil
from pathlib import Path

import pytest

import srft
from srft import InputError
from tests.support.finished_designs import CHIP
from tests.support.paths import FIXTURES


@pytest.mark.parametrize("fixture", sorted(FIXTURES.glob("design-*.json")), ids=lambda path: path.name)
def test_a_result_pickles_as_its_record_and_one_public_name(fixture):
    design = srft.read_design(fixture)
    content = pickle.dumps(design, protocol=2)
    assert [name for code, name, _ in pickletools.genops(content) if code.name == "GLOBAL"] == ["srft read_design"]
    assert pickle.loads(content) == design
    assert pickle.loads(content).to_dict() == design.to_dict()


def test_an_unpickled_design_still_guards_its_inputs(tmp_path):
    load = Path(shutil.copy(CHIP[0], tmp_path))
    design = pickle.loads(pickle.dumps(srft.match(load, CHIP[1], 1)))
    with pytest.raises(InputError, match="one of the inputs"):
        design.write_touchstone(load, matched=True)
