"""Tests of srft/jobs/_amplifier.py."""

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.amplifiers import DEVICE, links
from tests.support.paths import FET, MONOPOLE


def test_one_frequency_gives_the_maximum_available_gain():
    stable = DEVICE["15-18GHz"]
    stable.s[:, 0, 1] /= 4
    amplifier = srft.amplifier(stable, "16GHz", 2)
    assert amplifier.worst_gain_db == pytest.approx(10 * np.log10(stable["16GHz"].max_gain.item()), abs=2e-3)


def test_a_sloped_target_with_vswr_ceilings_and_losses():
    amplifier = srft.amplifier(FET, "10-12GHz", 3, gain_db=(9, 10), max_output_vswr=2.5, inductor_q=40, dc="block")
    assert_allclose(amplifier.gain_db([10e9, 11e9, 12e9]), [9, 9.5, 10], atol=0.1)
    assert amplifier.worst_output_vswr <= 2.5
    assert all(("series", "C") in [(part.connection, part.kind) for part in ladder] for ladder in amplifier.ladders)


def test_load_pull_targets_are_what_the_transistor_sees(cli, tmp_path):
    targets = {1.9e9: 9 + 6j, 2.0e9: 8.6 + 6.3j, 2.1e9: 8.2 + 6.5j}
    output = srft.match(50, "1.9-2.1GHz", 4, source=srft.load_pull(targets))
    assert_allclose(output.network.s11.z.ravel(), list(targets.values()), atol=0.3)
    (tmp_path / "pull.csv").write_text("Hz,R,X\n" + "".join(f"{f},{z.real},{z.imag}\n" for f, z in targets.items()))
    job = ("--band", "1.9-2.1GHz", "--touchstone", tmp_path / "net.s2p")
    for arguments, side in (
        ((50, "--load-pull", tmp_path / "pull.csv"), "s11"),
        ((tmp_path / "pull.csv", "--source-pull"), "s22"),
    ):
        assert cli("match", *arguments, *job).code == 0
        assert_allclose(
            getattr(skrf.Network(tmp_path / "net.s2p"), side).z.ravel()[[94, 99, 104]], list(targets.values()), atol=0.3
        )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"devices": MONOPOLE}, "is a 1-port, but a device is a two-port"),
        ({"devices": skrf.Network(frequency=DEVICE.frequency, s=DEVICE.s), "max_nf_db": 2}, "no noise data"),
        ({"band": "17-19GHz"}, "17-19 GHz reaches outside the data of the device fet.s2p"),
        ({"devices": []}, "1 to 8 devices"),
        ({"max_input_vswr": 0.5}, "above 1"),
        ({"gain_db": (1, 2, 3)}, "pair"),
        ({"transformer": True}, "transformer"),
    ],
)
def test_bad_input_gets_a_clear_error(arguments, words):
    with pytest.raises(srft.InputError, match=words):
        srft.amplifier(**{"devices": FET, "band": "9-10GHz"} | arguments)


def test_a_target_gain_with_a_stop_band():
    amplifier = srft.amplifier(FET, "9-10GHz", 3, gain_db=9, stop_band="16-17GHz:10dB")
    assert amplifier.meets_goals
    assert amplifier.gain_db(np.linspace(16e9, 17e9, 11)).max() <= -10


@pytest.mark.parametrize(
    ("options", "kinds"),
    [
        ({"technology": "lines", "substrate": "er=9.8,h=10mil,t=17um"}, {"line"}),
        ({"technology": "mixed"}, {"line"}),
        ({"notch": "15GHz", "elements": 3}, {"LC"}),
        ({"notch": "auto", "elements": 3, "stop_band": "11-11.1GHz:15dB", "inductor_q": 100}, {"LC"}),
    ],
)
def test_amplifiers_take_every_kind(options, kinds):
    amplifier = srft.amplifier(FET, "9-10GHz", **{"elements": 2} | options)
    whole = skrf.network.cascade_list(links(amplifier))
    assert (amplifier.device_vias[0] > 0) == ("substrate" in options)
    assert kinds <= {element.kind for element in sum(amplifier.ladders, ())}
    assert amplifier.worst_gain_db == pytest.approx(whole["9-10GHz"].s21.s_db.min(), abs=0.02)
    assert amplifier.meets_goals
