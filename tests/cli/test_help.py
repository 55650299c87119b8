"""Tests of srft/cli/_help.py."""

import re
import shlex
import shutil

import pytest

from srft.circuit.parts._packages import PACKAGES
from srft.cli._help import EXAMPLES
from srft.cli._main import app
from srft.request.options._options import DECLARATIONS
from tests.support.paths import DATA


def test_the_help_names_every_package():
    assert DECLARATIONS["package"].metavar == "|".join(PACKAGES)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_help_has_every_option_under_a_heading_and_an_example(cli, name):
    said = cli(name, "--help").out
    for parameter in app.commands[name].params:
        assert parameter.param_type_name == "argument" or re.search(rf"^  {parameter.opts[0]}\b", said, re.M)
    assert re.findall(r"^(\w[\w ]*):$", said, re.M)[0] == "Everyday"
    assert said.endswith(f"Example:\n  {EXAMPLES[name]}\n")


def test_the_examples_in_the_help_run(cli, tmp_path, monkeypatch):
    shutil.copytree(DATA, tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    assert EXAMPLES.keys() == app.commands.keys()
    assert {example: run.err for example in EXAMPLES.values() if (run := cli(*shlex.split(example)[1:])).code} == {}
