"""Tests of srft/_kernel_cache.py."""

import os
import subprocess
import sys

import numba
import pytest

from srft._compiled import kernel

KERNEL = """
from helper import scaled
from srft._compiled import kernel

@kernel
def answer(x):
    return scaled(x)

print(answer(2.0), sum(answer.stats.cache_hits.values()))
"""
HELPER = """
from constants import FACTOR
from srft._compiled import inner

@inner
def scaled(x):
    return FACTOR * x
"""


@pytest.fixture
def run(tmp_path):
    """Runs a kernel whose constant lies two files away. Returns its answer, and whether it came from the cache."""
    (tmp_path / "main.py").write_text(KERNEL)
    (tmp_path / "helper.py").write_text(HELPER)

    def run(factor):
        (tmp_path / "constants.py").write_text(f"FACTOR = {factor}")
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", tmp_path / "main.py"]
        answer, hits = subprocess.run(command, env=environment, capture_output=True, check=True).stdout.split()
        return float(answer), hits == b"1"

    return run


def test_a_changed_constant_in_another_file_is_a_miss(run):
    assert [run(3), run(5), run(3)] == [(6, False), (10, False), (6, True)]


def test_a_damaged_or_unwritable_entry_is_a_miss(run, tmp_path):
    run(3)
    (entry,) = (tmp_path / "cache").iterdir()
    entry.write_bytes(entry.read_bytes()[:-100])
    assert [run(3), run(3)] == [(6, False), (6, True)]
    entry.unlink()
    entry.mkdir()  # unlike a missing permission, this stops the superuser too
    assert run(3) == (6, False)
    assert list((tmp_path / "cache").iterdir()) == [entry]


@pytest.mark.parametrize("method", ["_reduce", "_rebuild"])
def test_a_numba_without_its_private_methods_still_runs_kernels(method, tmp_path, monkeypatch):
    def doubled(x):
        return 2 * x

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.delattr(numba.core.compiler.CompileResult, method)
    for compiled in (kernel(doubled), kernel(doubled)):
        assert compiled(2.0) == 4
        assert not compiled.stats.cache_hits
