"""Tests of srft/cli/_main.py."""

import subprocess
import sys

import pytest

import srft
from tests.support.paths import FET, MONOPOLE


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((MONOPOLE, "--band", "1-2GHz"), "outside the data"),
        ((MONOPOLE, "--band", "800-900"), "no unit"),
        ((FET, "--band", "1-2GHz"), "one-port"),
        (("0-5j", "--band", "1-2GHz"), "resistance"),
        (("200", "--band", "1-2GHz", "--elements", "40"), "1 to 12"),
        (("200", "--band", "1-2GHz", "--plot", "picture.doc"), ".png"),
        (("200", "--band", "1-2GHz", "--plot", "nowhere/picture.png"), "folder does not exist"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_no_file(cli, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    run = cli("match", *arguments, "--touchstone", "out.s2p", "--json")
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert words in run.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "arguments",
    ["--help", "match --help", "match 50", "match 50 --band 2.4-2.5", "match 50 --band 1GHz --package 0403"],
)
def test_help_and_mistakes_load_neither_numba_nor_scikit_rf(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "srft", *arguments.split()]
    loaded = {
        line.rpartition("|")[2].strip()
        for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    }
    assert "click" in loaded
    assert loaded.isdisjoint({"numba", "skrf", "scipy"})


def test_the_command_explains_a_lack_of_memory(cli, monkeypatch):
    def exhaust(*_, **__):
        raise MemoryError

    monkeypatch.setattr(srft, "limit", exhaust)
    run = cli("limit", 200, "--band", "1-2GHz")
    assert (run.code, run.err) == (1, "srft: There is not enough memory. Use fewer trials, parts or frequencies.\n")
