"""Tests of srft/present/exports/_parts_list.py."""

import csv

import pytest

from tests.support.written_files import design_with_many_options


@pytest.fixture(scope="module")
def design():
    return design_with_many_options()


def test_the_parts_list(design, tmp_path):
    design.write_parts_list(tmp_path / "parts.csv")
    rows = list(csv.DictReader((tmp_path / "parts.csv").read_text().splitlines()))
    assert [(row["name"], float(row["value"])) for row in rows] == [
        (name, part.value) for name, part in zip(design.ladder.names, design.ladder, strict=True)
    ]
