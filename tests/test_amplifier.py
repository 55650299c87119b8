import json
import pickle

import matplotlib as mpl
import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose
from reference import FET, MONOPOLE, skrf_cascade

import srft
from srft.circuit._device import EmbeddedDevice
from srft.circuit._netlist import amplifier_chain
from srft.circuit._two_port import mu
from srft.jobs.results._amplifier import Amplifier
from srft.request._request import AmplifierRequest
from srft.request._setting import Setting
from srft.request._specification import Specification
from srft.request._stages import read_stages

mpl.use("agg")
DEVICE = srft.read_network(FET)
IN_BAND = (DEVICE.f >= 8e9) & (DEVICE.f <= 11e9)


@pytest.fixture(scope="module")
def two_stages():
    return srft.amplifier([FET, FET], "8-11GHz", 3, gain_db=19, max_nf_db=1.6)


def links(amplifier, device=DEVICE):
    networks = [skrf_cascade(ladder, device.f) for ladder in amplifier.ladders]
    return [link for network in networks for link in (network, device)][:-1]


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


def test_every_device_port_is_stable_at_all_the_datas_frequencies(two_stages):
    chain = links(two_stages)
    for k, reported in zip((1, 3), two_stages.device_stability, strict=True):
        assert skrf.network.cascade_list(chain[k:]).s11.s_mag.max() <= reported.input_reflection + 1e-9 < 1
        assert skrf.network.cascade_list(chain[: k + 1]).s22.s_mag.max() <= reported.output_reflection + 1e-9 < 1
        assert reported.k == pytest.approx(DEVICE.stability.min(), abs=1e-3)
    assert "Nothing is known outside" in two_stages.notes[-1]


def test_a_lossy_input_adds_the_noise_that_friis_gives():
    # A series R before the device: an attenuator of loss (Rs + R)/Rs, behind which the source is Rs + R.
    coil = srft.Lumped("L", "series", 0.4e-9, resistance=7)
    amplifier = built([[coil], []], [DEVICE], "9GHz")
    device_factor = DEVICE.nf(57 + 2j * np.pi * 9e9 * 0.4e-9)[DEVICE.f == 9e9].item()
    assert amplifier.worst_nf_db == pytest.approx(10 * np.log10(57 / 50 * device_factor), abs=1e-9)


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


def test_a_missed_goal_says_by_how_much(cli):
    with pytest.warns(srft.SrftWarning, match="noise figure .* missed by"):
        amplifier = srft.amplifier(FET, "9-10GHz", 2, max_nf_db=0.2)
    (goal,) = amplifier.goals
    assert (goal.met, amplifier.meets_goals, amplifier.is_stable) == (False, False, True)
    assert goal.shortfall == pytest.approx(amplifier.worst_nf_db - 0.2)
    run = cli("amplifier", FET, "--band", "9-10GHz", "--elements", "2", "--max-nf", "0.2", "--json")
    assert (run.code, json.loads(run.out)["goals"][0]["shortfall"]) == (1, goal.shortfall)


def test_the_stabilizing_resistor_is_the_least_that_will_do():
    amplifier = srft.amplifier(FET, "9-10GHz", 2, stabilize=True)
    ((side, resistor),) = [
        (k, part) for k, ladder in enumerate(amplifier.ladders) for part in ladder if part.kind == "R"
    ]

    def least_k(ohms):
        pad = skrf_cascade([srft.Lumped("R", resistor.connection, ohms)], DEVICE.f)
        return (DEVICE**pad if side else pad**DEVICE).stability.min()

    assert least_k(resistor.value) > 1 > least_k(resistor.value * (0.97 if resistor.connection == "series" else 1.03))
    assert amplifier.stability.mu > 1


def test_costly_stabilizing_resistors_are_named_with_the_gain_that_min_mu_gives():
    loaded = srft.amplifier(FET, "0.5-0.55GHz", 2, stabilize=True, values="E24")
    damped = srft.amplifier(FET, "0.5-0.55GHz", 2, min_mu=1, values="E24")
    cost_db = damped.worst_gain_db - loaded.worst_gain_db
    assert cost_db > 3
    assert damped.stability.mu >= 1
    (note,) = [note for note in loaded.notes if "min_mu=1" in note]
    assert f"stabilize=True costs {cost_db:.1f} dB" in note
    assert f"the worst gain is {damped.worst_gain_db:.1f} dB" in note


@pytest.mark.parametrize(("band", "goals"), [("9-10GHz", {}), ("0.5-0.55GHz", {"gain_db": 15})])
def test_stabilizing_resistors_that_cost_nothing_wanted_bring_no_note(band, goals):
    amplifier = srft.amplifier(FET, band, 2, stabilize=True, **goals)
    assert amplifier.meets_goals
    assert not any("costs" in note for note in amplifier.notes)


def test_mu_is_the_distance_to_the_nearest_unstable_load():
    distances = np.abs(DEVICE.stability_circle(1, npoints=20001)).min(axis=0)
    assert_allclose(mu(DEVICE.s), distances, rtol=2e-3)


def test_an_unstable_design_is_never_a_success():
    hopeless = DEVICE.copy()
    hopeless.s[:5, 0, 0] *= 1.5
    hopeless.s[:5, 0, 1] = 0
    with pytest.raises(srft.ConstraintError, match=r"input of Q1 .* reaches 1\.\d+.*stabilize") as caught:
        srft.amplifier(hopeless, "9-10GHz", 1)
    assert not caught.value.design.meets_goals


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


@pytest.mark.parametrize(("name", "options"), [("a.s2p", {}), ("a.ts", {"z0": (25, 75), "form": "DB"})])
def test_touchstone_carries_the_noise_data(two_stages, tmp_path, name, options):
    two_stages.write_touchstone(tmp_path / name, **options)
    for written in (skrf.Network(tmp_path / name), srft.read_network(tmp_path / name)):
        assert_allclose(written.z, two_stages.network.z, rtol=1e-5)
        assert_allclose(written.nf(50), two_stages.network.nf(50), rtol=1e-6)


def test_the_command_writes_every_file(cli, tmp_path, monkeypatch, ngspice):
    monkeypatch.chdir(tmp_path)
    files = (
        "--networks=n.s2p",
        "--touchstone=a.s2p",
        "--spice=a.lib",
        "--parts-list=a.csv",
        "--save=a.json",
        "--plot=a.png",
    )
    run = cli("amplifier", FET, "--band=9-10GHz", "--elements=2", "--gain=9:10", "--json", *files)
    amplifier, printed = srft.read_design("a.json"), json.loads(run.out)
    assert (run.code, printed) == (0, amplifier.to_dict())
    assert len(printed["ladders"]) == 2
    assert_allclose(
        (skrf.Network("n-1.s2p") ** DEVICE ** skrf.Network("n-2.s2p")).s, skrf.Network("a.s2p").s, atol=1e-7
    )
    bench = "t\n.include a.lib\nV1 d 0 DC 0 AC 2\nR1 d a 50\nX1 a b a_output\nR2 b 0 50\n.ac lin 3 9e9 1e10\n.end\n"
    (tmp_path / "t.cir").write_text(bench)
    assert_allclose(ngspice("t.cir")["v(b)"], amplifier.ladders[1].network([9e9, 9.5e9, 1e10]).s[:, 1, 0], atol=1e-6)


def test_an_amplifier_reloads_and_pickles(two_stages, tmp_path):
    two_stages.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json") == two_stages == pickle.loads(pickle.dumps(two_stages))


@pytest.mark.parametrize("view", ["schematic", "gain", "noise_figure", "vswr", "stability", "circles"])
def test_every_view_is_drawn(two_stages, tmp_path, view):
    assert two_stages.plot(tmp_path / "a.svg", view=view).axes[0].lines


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


def test_a_ceiling_out_of_reach_does_not_cost_stability():
    with pytest.warns(srft.SrftWarning, match="VSWR"):
        assert srft.amplifier(FET, "2-3GHz", 2, max_input_vswr=1.1, max_output_vswr=1.1).is_stable


def test_resistors_that_keep_a_stage_stable_at_their_corners_leave_no_warning():
    amplifier = srft.amplifier(FET, "2-2.2GHz", 2, stabilize=True, tolerance="L=10%,C=10%")
    assert amplifier._circuit.stability_analysis.is_stable_by_its_resistors
    assert amplifier.is_stable_at_corners
    assert not srft.amplifier(FET, "9-10GHz", 1)._circuit.stability_analysis.is_stable_by_its_resistors


def test_stability_that_rests_on_the_assumed_pads_is_named():
    amplifier = srft.amplifier(FET, "4-4.2GHz", 2, package="0603")
    larger = (amplifier._circuit.with_pads_times(share).is_stable for share in (0.5, 1.5))
    assert any("on another board" in note for note in amplifier.notes)
    assert not all(larger)


def test_the_gain_of_each_band_and_the_noise_figure_anywhere():
    amplifier = srft.amplifier(FET, ["9-9.2GHz", "11-11.2GHz"], 2)
    edges = [np.linspace(band.low, band.high, 129) for band in amplifier.bands]
    assert amplifier.band_gains_db == pytest.approx([amplifier.gain_db(own).min() for own in edges], abs=1e-4)
    whole = amplifier.network["8-12GHz"]
    assert amplifier.nf_db(whole.f) == pytest.approx(10 * np.log10(whole.nf(50)), abs=1e-6)
    assert isinstance(amplifier.stability, srft.Stability)
    with pytest.raises(srft.InputError, match="noise"):
        amplifier.nf_db([40e9])
