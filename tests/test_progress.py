"""Tests of srft/_progress.py."""

import sys

import pytest

import srft
from tests.support.paths import MONOPOLE

BAND = (800e6, 1000e6)


@pytest.mark.parametrize("progress", [True, False])
def test_progress_goes_to_a_terminals_standard_error(capsys, monkeypatch, progress):
    monkeypatch.setattr("srft._progress._PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    srft.match(MONOPOLE, BAND, progress=progress)
    out, err = capsys.readouterr()
    assert out == ""
    assert ("%" in err) == progress
