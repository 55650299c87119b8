"""Tests of srft/request/options/_footprint.py."""

import csv

import pytest

import srft
from srft import InputError
from tests.support.paths import GATE, MONOPOLE


def test_designators_reach_every_output(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = [
        "--spice",
        "a.cir",
        "--parts-list",
        "a.csv",
        "--schematic",
        "a.svg",
        "--report",
        "a.html",
        "--touchstone",
        "a.s2p",
    ]
    run = cli("match", MONOPOLE, "--band", "760-1020MHz", "--topology", "C12: shunt, Z7: series, shunt", *files)
    assert run.code == 0
    for text in (run.out, *((tmp_path / name).read_text(encoding="utf-8") for name in files[1::2])):
        assert "C12" in text
        assert "Z7" in text
    with (tmp_path / "a.csv").open(encoding="utf-8") as file:
        assert [row["name"] for row in csv.DictReader(file)][:2] == ["C12", "Z7"]


@pytest.mark.parametrize(
    ("topology", "words"),
    [
        ("shunt, sries", "Cannot read 'sries'"),
        ("series open", "would pass nothing"),
        ("shunt 0", "would pass nothing"),
        ("Z1: shunt, z1: series", "two places"),
        ("series L 2.2pF", "2.2pF"),
        ("line 50ohm 3mm", "needs a substrate"),
        ("load: shunt", "designator"),
    ],
)
def test_what_cannot_be_a_place(topology, words):
    with pytest.raises(InputError, match=words):
        srft.match(GATE, "2GHz", topology=topology)
