"""Tests of srft/cli/_delivery.py."""

import json
import subprocess
import sys

import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.paths import MONOPOLE

JOB = ("match", MONOPOLE, "--band", "800-1000MHz", "--elements", "3")


def test_json_is_all_that_is_printed_and_agrees_with_python():
    run = subprocess.run([sys.executable, "-m", "srft", *JOB, "--json"], capture_output=True, check=True)
    design, printed = srft.match(MONOPOLE, "800-1000MHz", elements=3), json.loads(run.stdout)
    assert printed["worst_gain_db"] == design.worst_gain_db
    assert printed["elements"] == [
        {"kind": e.kind, "connection": e.connection, "value": e.value} for e in design.ladder
    ]


def test_the_summary_gives_parts_and_figures_before_and_after(cli):
    run = cli(*JOB, "--choices")
    assert run.code == 0
    for word in ("nH", "pF", "before", "after", "return loss", "VSWR", "runner-up", "at most"):
        assert word in run.out


def test_touchstone_files_hold_the_network_and_the_matched_load(cli, tmp_path):
    assert cli(*JOB, "--touchstone", tmp_path / "n.s2p", "--matched", tmp_path / "m.s1p").code == 0
    design = srft.match(MONOPOLE, "800-1000MHz", elements=3)
    assert_allclose(skrf.Network(tmp_path / "n.s2p").s, design.network.s, atol=1e-12)
    assert_allclose(skrf.Network(tmp_path / "m.s1p").s, design.matched.s, atol=1e-12)


def test_an_input_is_never_overwritten(cli, tmp_path):
    load = tmp_path / "load.s1p"
    load.write_bytes(MONOPOLE.read_bytes())
    run = cli("match", load, "--band", "800-900MHz", "--matched", load)
    assert (run.code, load.read_bytes()) == (2, MONOPOLE.read_bytes())
    assert "one of the inputs" in run.err
