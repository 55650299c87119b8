"""Tests of srft/circuit/elements/_vendor.py."""

import json

import numpy as np
import pytest
import skrf

import srft
from tests.support.paths import MONOPOLE
from tests.support.reference import write_library
from tests.support.spice import assert_ngspice_agrees
from tests.support.stock import FREQUENCY

BAND = (760e6, 1080e6)  # 128 steps of the data, so that nothing is interpolated


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("parts")


@pytest.fixture(scope="module")
def impedances(folder):
    return write_library(folder, [2.2, 3.3, 5.6, 10, 18, 33], [1, 2.2, 4.7, 6.8, 10], FREQUENCY)


def test_vendor_parts_join_every_export(folder, impedances, cli, ngspice, tmp_path):
    hostile = tmp_path / "parts"
    write_library(hostile, [5.6], [4.7], FREQUENCY)
    (hostile / "L" / "L5.6.s2p").rename(hostile / "=1+1.s2p")
    files = ("--save", tmp_path / "a.json", "--parts-list", tmp_path / "a.csv", "--plot", tmp_path / "a.png")
    printed = json.loads(
        cli("match", MONOPOLE, "--band=760-1080MHz", "--parts", hostile, "--pad=0.1pF", "--json", *files).out
    )
    design = srft.read_design(tmp_path / "a.json")
    assert design == srft.match(MONOPOLE, BAND, parts=hostile, pad="0.1pF")
    assert {element["part"] for element in printed["elements"]} == {"=1+1", "C4.7"}
    assert ",'=1+1" in (tmp_path / "a.csv").read_text()
    assert_ngspice_agrees(design, ngspice, tmp_path / "a.cir")
    with pytest.raises(srft.InputError, match="data of the part"):
        design.ladder.network([20e9])


def test_noise_in_a_vendors_data_is_not_turned_into_gain(tmp_path):
    write_library(tmp_path, [3.9, 15, 36, 40], [], FREQUENCY)
    medium = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(FREQUENCY, unit="Hz"))
    noisy = medium.resistor(1 / (2j * np.pi * FREQUENCY * 0.7e-12 - 2e-4 * (FREQUENCY > 5e8)))
    medium.shunt(noisy ** medium.short()).write_touchstone(tmp_path / "noisy.s2p")
    design = srft.match(20 - 30j, "2GHz", 4, parts=tmp_path)
    assert -1 < design.worst_gain_db < 0.1
    assert all(other.worst_gain_db < 0.1 for other in (*design.runners_up, *design.by_part_count.values()))
