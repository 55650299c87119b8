import os
import re
import shutil
import subprocess
from typing import NamedTuple

import matplotlib as mpl
import numpy as np
import pytest

import srft
from srft.cli._main import main

collect_ignore = ["support"]  # it has no tests, and its kicad_board.py runs under KiCad's own Python
pytest.register_assert_rewrite("tests.support")
mpl.use("agg")


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return Run(ending.value.code, out, "".join(line for line in err.splitlines(True) if "compiling" not in line))

    return run


@pytest.fixture
def ngspice(tmp_path):
    """Runs a netlist in ngspice, and returns its AC vectors by name."""
    if not shutil.which("ngspice"):
        (pytest.fail if os.environ.get("SRFT_NEED_NGSPICE") else pytest.skip)("ngspice is not installed")

    def run(netlist):
        raw = tmp_path / "result.raw"
        result = subprocess.run(["ngspice", "-b", "-r", raw, netlist], capture_output=True, text=True, check=True)
        assert not re.search(r"(?i)singular|stepping|error|warning", result.stdout + result.stderr), result.stderr
        head, _, body = raw.read_bytes().partition(b"Binary:\n")
        names = re.findall(r"^\t\d+\t(\S+)", head.decode(), re.M)
        return dict(zip(names, np.frombuffer(body, complex).reshape(-1, len(names)).T, strict=True))

    return run


@pytest.fixture
def save(tmp_path):
    """Writes text or bytes to a file, and returns its path."""

    def save(content, name="load.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture
def read(save):
    """Writes text or bytes to a file, and reads that as a network."""
    return lambda content, name="load.csv", **options: srft.read_network(save(content, name), **options)
