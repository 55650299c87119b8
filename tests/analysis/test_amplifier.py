"""Tests of srft/analysis/_amplifier.py."""

import re
import subprocess

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from srft.circuit._device import EmbeddedDevice
from srft.circuit._netlist import amplifier_chain
from srft.jobs.results._amplifier import Amplifier
from srft.request._request import AmplifierRequest
from srft.request._setting import Setting
from srft.request._specification import Specification
from srft.request._stages import read_stages
from tests.support.amplifiers import DEVICE, links, two_stage_amplifier
from tests.support.low_noise_amplifiers import LOSSES, narrow_band_lna, wideband_amplifier
from tests.support.paths import FET

IN_BAND = (DEVICE.f >= 8e9) & (DEVICE.f <= 11e9)


@pytest.fixture(scope="module")
def two_stages():
    return two_stage_amplifier()


@pytest.fixture(scope="module")
def with_vias():
    return srft.amplifier(FET, "2-4GHz", 2, feedback="400ohm", bias=True, via="0.6nH", **LOSSES)


def built(ladders, devices, band, source=50, load=50):
    stages = read_stages(devices, Setting.read(source, load, band))
    chain = amplifier_chain(list(map(EmbeddedDevice.of, stages.devices)), ladders)
    return Amplifier(chain, AmplifierRequest(stages, Specification()))


def test_gain_noise_and_vswr_are_those_of_scikit_rfs_cascade(two_stages):
    whole = skrf.network.cascade_list(links(two_stages))
    assert_allclose(two_stages.network.s, whole.s, rtol=1e-6, atol=1e-9)
    assert_allclose(two_stages.network.nf(50), whole.nf(50), rtol=1e-6)
    assert np.abs(whole.s_db[IN_BAND, 1, 0] - 19).max() < 0.15
    assert two_stages.worst_nf_db == pytest.approx(10 * np.log10(whole.nf(50)[IN_BAND].max()), abs=2e-3)
    assert two_stages.worst_input_vswr == pytest.approx(whole.s_vswr[IN_BAND, 0, 0].max(), rel=2e-3)
    assert two_stages.worst_output_vswr == pytest.approx(whole.s_vswr[IN_BAND, 1, 1].max(), rel=2e-3)
    assert two_stages.meets_goals
    assert [goal.name for goal in two_stages.goals] == ["ripple_db", "max_nf_db"]


def test_a_lossy_input_adds_the_noise_that_friis_gives():
    # A series R before the device: an attenuator of loss (Rs + R)/Rs, behind which the source is Rs + R.
    coil = srft.Lumped("L", "series", 0.4e-9, resistance=7)
    amplifier = built([[coil], []], [DEVICE], "9GHz")
    device_factor = DEVICE.nf(57 + 2j * np.pi * 9e9 * 0.4e-9)[DEVICE.f == 9e9].item()
    assert amplifier.worst_nf_db == pytest.approx(10 * np.log10(57 / 50 * device_factor), abs=1e-9)


def test_the_gain_of_each_band_and_the_noise_figure_anywhere():
    amplifier = srft.amplifier(FET, ["9-9.2GHz", "11-11.2GHz"], 2)
    edges = [np.linspace(band.low, band.high, 129) for band in amplifier.bands]
    assert amplifier.band_gains_db == pytest.approx([amplifier.gain_db(own).min() for own in edges], abs=1e-4)
    whole = amplifier.network["8-12GHz"]
    assert amplifier.nf_db(whole.f) == pytest.approx(10 * np.log10(whole.nf(50)), abs=1e-6)
    assert isinstance(amplifier.stability, srft.Stability)
    with pytest.raises(srft.InputError, match="noise"):
        amplifier.nf_db([40e9])


@pytest.fixture(scope="module")
def lna():
    return narrow_band_lna()


@pytest.fixture(scope="module")
def wideband():
    return wideband_amplifier()


def test_the_dc_drop_is_over_the_resistors_that_carry_the_current():
    places = "series C, damped feed | series R 10, damped feed 20nH, series C, shunt R 200"
    amplifier = srft.amplifier(FET, "9GHz", topology=places, bias=True, bias_current="20mA")
    in_feed = sum(own.value for own in amplifier.ladders[1][1].members if own.kind == "R")
    assert amplifier.dc_drops == pytest.approx([0.02 * (10 + in_feed)])
    assert amplifier.ladders[1][1].members[0].value == 20e-9


SMALL_SIGNAL_FET = """.subckt fet gate drain source
Rg gate g1 1.2
Lg g1 g 0.35n
Rd drain d1 1.5
Ld d1 d 0.3n
Rs source s1 0.6
Ls s1 s 0.12n
Cgs g i 0.45p
Ri i s 2.5
Cgd g d 0.045p
Cds d s 0.12p
Rds d s 220 noisy=0
* The noise of Rds at 2200 K, from one ohm at 290 K
Rn n 0 1
Gn d s n 0 0.18569534
Edrive a 0 g i 1
Tdelay a 0 b 0 Z0=50 TD=1.2p
Rend b 0 50 noisy=0
Gm d s b 0 0.085
.ends
"""


@pytest.mark.parametrize("name", ["lna", "wideband", "with_vias"])
def test_gain_and_noise_agree_with_ngspice_on_the_fets_own_circuit(request, name, ngspice, tmp_path):
    amplifier = request.getfixturevalue(name)
    amplifier.write_spice(tmp_path / "a.lib")
    circuit = (
        f"bench\n.include {tmp_path / 'a.lib'}\n{SMALL_SIGNAL_FET}.temp 16.85\nV1 drive 0 DC 0 AC 2\nR1 drive in 50\n"
        "X1 in g supply1 a_input\nX2 g d s a_around_Q1\nX3 g d s fet\nX4 d out supply2 a_output\nR2 out 0 50 noisy=0\n"
        "R3 supply1 0 1e9\nR4 supply2 0 1e9\n"
    )
    (tmp_path / "ac.cir").write_text(circuit + ".ac lin 6 1e9 6e9\n.end\n")
    whole = amplifier.network[5:56:10]
    assert_allclose(ngspice(tmp_path / "ac.cir")["v(out)"], whole.s[:, 1, 0], rtol=1e-5)
    steps = "noise v(out) V1 lin 6 1e9 6e9\nsetplot noise1\nprint inoise_spectrum\nquit"
    (tmp_path / "noise.cir").write_text(f"{circuit}.control\n{steps}\n.endc\n.end\n")
    printed = subprocess.run(["ngspice", "-b", tmp_path / "noise.cir"], capture_output=True, text=True).stdout
    volts = np.array(re.findall(r"^\d+\s+\S+\s+(\S+)", printed, re.M), float)
    assert_allclose(volts**2 / (4 * 1.380649e-23 * 290 * 50), amplifier.network.nf(50)[5:56:10], rtol=1e-4)
