"""Tests of srft/circuit/elements/_junction.py."""

import pytest
from numpy.testing import assert_allclose

import srft
from tests.support.microstrip import with_everything


def test_spice_is_short_and_has_the_junctions(ngspice, tmp_path):
    with pytest.warns(srft.SrftWarning, match="noise analysis"):
        with_everything().write_spice(path := tmp_path / "copper.cir")
    result = ngspice(path)
    assert len(path.read_text().splitlines()) < 300
    assert_allclose(result["v(out)"], with_everything().ladder.network(result["frequency"].real).s[:, 1, 0], atol=1e-3)
