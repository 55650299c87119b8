"""Tests of srft/present/exports/_design_file.py."""

import json
import random

import pytest

import srft
from tests.support.boards import LOAD, lossy_cable
from tests.support.paths import FIXTURES
from tests.support.written_files import design_with_many_options

BAND = (760e6, 1080e6)


@pytest.mark.parametrize("feed", ["50ohm,80ps", lossy_cable()])
def test_the_design_file_keeps_all_of_it(tmp_path, feed):
    tolerance = srft.Tolerance("3%", min_gain_db=-3, trials=50)
    design = srft.match([LOAD, 40 + 5j], BAND, 2, feed=feed, values="E24", pad=1e-13, tolerance=tolerance)
    design.save(tmp_path / "a.json")
    again = srft.read_design(tmp_path / "a.json")
    assert (again, again.to_dict()) == (design, design.to_dict())


@pytest.fixture(scope="module")
def design():
    return design_with_many_options()


def test_a_design_reloads_equal(design, tmp_path):
    design.save(tmp_path / "a.json")
    again = srft.read_design(tmp_path / "a.json")
    assert again == design
    assert again.to_dict() == design.to_dict()


def test_a_newer_file_asks_for_an_upgrade(tmp_path):
    (tmp_path / "a.json").write_text('{"format": "srft design", "version": 99}')
    with pytest.raises(srft.InputError, match="Upgrade srft"):
        srft.read_design(tmp_path / "a.json")


@pytest.mark.parametrize("fixture", sorted(FIXTURES.glob("design-*.json")), ids=lambda path: path.name)
@pytest.mark.long
def test_a_damaged_design_file_gives_a_design_or_our_own_error(fixture, tmp_path):
    rng, refused = random.Random(0), 0
    for _ in range(150):
        holder = record = json.loads(fixture.read_text())
        while isinstance(
            holder[key := rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))], dict | list
        ):
            if not holder[key] or rng.random() < 0.3:
                break
            holder = holder[key]
        holder[key] = rng.choice([None, -1, 0, "L", [], {}, [[]], True, 10**400, float("nan")])
        (tmp_path / "a.json").write_text(json.dumps(record))
        try:
            assert str(srft.read_design(tmp_path / "a.json"))
        except (srft.SrftError, srft.SrftWarning):
            refused += 1
    assert refused > 50
