"""Tests of srft/present/sheets/_antenna_sheet.py."""

import json

import numpy as np
import pytest
import skrf

import srft


def test_power_that_leaves_by_another_port_is_told(cli, tmp_path):
    # Of 0.96 that goes in, 0.72 comes out of port 2.
    s = np.tile([[0.2, 0.72**0.5 * 1j], [0.72**0.5 * 1j, 0.2]], (3, 1, 1))
    skrf.Network(f=[1, 2, 3], f_unit="GHz", s=s).write_touchstone(tmp_path / "pair.s2p")
    run = cli("match", tmp_path / "pair.s2p", "--port=1", "--band=2GHz", "--json", "--save", tmp_path / "a.json")
    printed = json.loads(run.out)
    assert printed["coupling"] == pytest.approx({"share": 0.75, "worst_gain_db": printed["worst_gain_db"] - 6.0206})
    assert "Up to 75 % of the power" in " ".join(printed["notes"])
    assert srft.read_design(tmp_path / "a.json").to_dict() == printed
