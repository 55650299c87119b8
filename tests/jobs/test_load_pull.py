"""Tests of srft/jobs/_load_pull.py."""

import json

import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.load_pull import TABLE

BAND = "1.8-2.7GHz"


def test_the_files_have_a_useful_grid_and_the_supply(cli, tmp_path, ngspice):
    files = ("--touchstone", tmp_path / "a.s2p", "--spice", tmp_path / "a.cir", "--save", tmp_path / "a.json")
    run = cli("match", 50, "--load-pull", TABLE, "--band", BAND, "--bias", "--json", *files)
    written, design = skrf.Network(tmp_path / "a.s2p"), srft.read_design(tmp_path / "a.json")
    assert len(written) > 300
    assert written.f[0] < 1e8 < 8e9 < written.f[-1]
    assert json.loads(run.out)["harmonics"][0]["order"] == 2
    simulated = ngspice(tmp_path / "a.cir")
    assert_allclose(simulated["v(out)"], design.ladder.network(simulated["frequency"].real).s[:, 1, 0], atol=1e-6)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"harmonics": True}, "no harmonics to meet"),
        ({"harmonics": "wide"}, "phase at the harmonics"),
        ({"bias": True}, "which end is the transistor"),
        ({"bias_side": "load", "transformer": True}, "short its bias"),
    ],
)
def test_bad_input_gets_a_clear_error(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.match(50, BAND, **options)
