"""Tests of srft/cli/_commands.py."""

import csv
import json
import re
from pathlib import Path

import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.amplifiers import DEVICE
from tests.support.antennas import ANTENNA, STATES, tuned_monopole
from tests.support.paths import FET, MONOPOLE, PAIR


def test_the_command_writes_every_file(cli, tmp_path, monkeypatch, ngspice):
    monkeypatch.chdir(tmp_path)
    files = (
        "--networks=n.s2p",
        "--touchstone=a.s2p",
        "--spice=a.lib",
        "--parts-list=a.csv",
        "--save=a.json",
        "--plot=a.png",
    )
    run = cli("amplifier", FET, "--band=9-10GHz", "--elements=2", "--gain=9:10", "--json", *files)
    amplifier, printed = srft.read_design("a.json"), json.loads(run.out)
    assert (run.code, printed) == (0, amplifier.to_dict())
    assert len(printed["ladders"]) == 2
    assert_allclose(
        (skrf.Network("n-1.s2p") ** DEVICE ** skrf.Network("n-2.s2p")).s, skrf.Network("a.s2p").s, atol=1e-7
    )
    bench = "t\n.include a.lib\nV1 d 0 DC 0 AC 2\nR1 d a 50\nX1 a b a_output\nR2 b 0 50\n.ac lin 3 9e9 1e10\n.end\n"
    (tmp_path / "t.cir").write_text(bench)
    assert_allclose(ngspice("t.cir")["v(b)"], amplifier.ladders[1].network([9e9, 9.5e9, 1e10]).s[:, 1, 0], atol=1e-6)


@pytest.fixture(scope="module")
def tuned():
    return tuned_monopole()


def test_the_commands_write_every_file(cli, tmp_path, monkeypatch, ngspice, tuned):
    monkeypatch.chdir(tmp_path)
    files = ["--networks=n.s2p", "--spice=a.lib", "--parts-list=a.csv", "--save=a.json", "--report=a.html", "--json"]
    run = cli(
        "multiport", PAIR, "--band=1:1.92-2.17GHz", "--band=2:2.5-2.69GHz", "--elements=2", "--touchstone=a.s2p", *files
    )
    assert (run.code, json.loads(run.out)) == (0, srft.read_design("a.json").to_dict())
    cascade = skrf.Network("n-port1.s2p") ** ANTENNA ** skrf.Network("n-port2.s2p").flipped()
    assert_allclose(skrf.Network("a.s2p").s, cascade.s, atol=1e-7)

    job = [*(f"--state={own}" for own in STATES), "--elements=3", "--switched=2", "--switch=1.5ohm,0.15pF"]
    assert (
        cli("tunable", MONOPOLE, *job, "--inductor-q=60@2GHz", "--capacitor-esr=0.2", "--touchstone=a.s1p", *files).code
        == 0
    )
    assert srft.read_design("a.json") == tuned
    assert_allclose(
        skrf.Network("a-state3.s1p").s, (skrf.Network("n-port1-state3.s2p") ** skrf.Network(MONOPOLE)).s, atol=1e-7
    )
    Path("t.cir").write_text(
        "t\n.include a.lib\nV1 d 0 DC 0 AC 2\nR1 d a 50\nX1 a b a_port_1_state_2\nR2 b 0 50\n.ac lin 3 5e8 14e8\n.end\n"
    )
    assert_allclose(ngspice("t.cir")["v(b)"], tuned.network_of(port=1, state=2).s[::180, 1, 0], atol=1e-6)
    rows = {row["name"]: row for row in csv.DictReader(Path("a.csv").read_text(encoding="utf-8").splitlines())}
    name, value = next((name, own) for name, own in tuned.states[1].items() if not isinstance(own, str))
    assert (float(rows[f"{name}.2"]["value"]), rows[f"{name}.2"]["state"]) == (value, "2")
    changed = json.loads(cli("analyze", "a.json", MONOPOLE, f"--change={name}.2=3p", "--json").out)
    assert changed["states"][1][name] == 3e-12


def test_a_view_is_drawn_and_a_report_is_analyzed(cli, tmp_path):
    files = "--plot", tmp_path / "path.svg", "--report", tmp_path / "page.html"
    first = cli("match", "20-30j", "--band", "1-1.1GHz", "--elements", 2, "--view", "path", *files, "--json")
    again = cli("analyze", tmp_path / "page.html", "--json")
    assert json.loads(again.out)["elements"] == json.loads(first.out)["elements"]
    assert "the centre is" in (tmp_path / "path.svg").read_text(encoding="utf-8")
    assert "Add --plot" in cli("match", 20, "--band", "1GHz", "--view", "path").err


def test_the_command_writes_every_part_to_every_file(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    job = (
        "--band 9GHz --elements 2 --min-mu 1 --bias --degeneration auto --feedback 2kohm --bias-current 20mA --choices"
    )
    files = {"--spice": "a.lib", "--parts-list": "a.csv", "--touchstone": "a.s2p", "--report": "a.html"}
    run = cli("amplifier", FET, *job.split(), "--save=a.json", *(word for pair in files.items() for word in pair))
    assert run.code == 0
    for own in srft.read_design("a.json").to_dict()["netlist"]["elements"]:
        for text in [run.out, *(Path(name).read_text(encoding="utf-8") for name in files.values())]:
            assert own["kind"] == "data" or re.search(rf"\b{own['name']}\b", text)
