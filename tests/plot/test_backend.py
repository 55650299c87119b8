"""Tests of srft/plot/_backend.py."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import srft


@pytest.mark.parametrize("backend", ["absent", "module://absent.backend_inline"])
def test_pictures_need_no_backend(tmp_path, backend):
    script = (
        "import os, srft\n"
        "design = srft.analyze([srft.Lumped('L', 'series', 1e-8)], 50, '1GHz')\n"
        "design.plot('a.svg', view='schematic')\n"
        "design.plot(view='gain')\n"
        f"assert os.environ['MPLBACKEND'] == {backend!r}\n"
    )
    environment = os.environ | {"MPLBACKEND": backend, "PYTHONPATH": str(Path(srft.__file__).parents[1])}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "a.svg").stat().st_size
