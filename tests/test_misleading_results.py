"""Figures that would be true and yet mislead must be refused, or come with what is missing."""

import json
import re
import warnings
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import skrf
from reference import FET, GATE, MONOPOLE, one_port, skrf_cascade

import srft
from srft import Line, Lumped, Transformer

PAIR = Path(__file__).parents[1] / "data" / "monopole_pair.s2p"
DEVICE = srft.read_network(FET)
HARMONICS = {1.8e9: 20.5 + 14.5j, 2.3e9: 18.6 + 10.5j, 2.7e9: 16.5 + 7.5j, 3.6e9: 60j, 4.5e9: 80j, 5.4e9: 100j}


def strayed(amplifier, factors):
    """Its input network, device and output network in scikit-rf, with each part's value scaled."""
    left = iter(factors)
    ladders = [[replace(part, value=part.value * next(left)) for part in ladder] for ladder in amplifier.ladders]
    return skrf_cascade(ladders[0], DEVICE.f), DEVICE, skrf_cascade(ladders[1], DEVICE.f)


def largest_reflection(before, device, after):
    return max((device**after).s11.s_mag.max(), (before**device).s22.s_mag.max())


@pytest.mark.parametrize(("options", "share"), [({}, 0.02), ({"tolerance": "5%"}, 0.05), ({"values": "E24"}, 0.02)])
def test_an_amplifier_is_stable_at_every_corner(options, share):
    amplifier = srft.amplifier(FET, "2-2.1GHz", 2, inductor_q=50, **options)
    count = sum(map(len, amplifier.ladders))
    worst = max(largest_reflection(*strayed(amplifier, c)) for c in product([1 - share, 1 + share], repeat=count))
    assert 0.99 < worst <= amplifier.corner_reflections[0] + 1e-9 < 1
    assert amplifier.corner_reflections[0] == pytest.approx(worst, abs=2e-3)
    assert amplifier.is_stable_at_corners
    assert any("badly matched" in note and "--max-input-vswr" in note for note in amplifier.notes)


def test_where_no_corner_is_safe_the_design_comes_with_a_warning():
    with pytest.warns(srft.SrftWarning, match=r"may oscillate with parts that stray by 85%.*reaches 1\.\d+"):
        amplifier = srft.amplifier(DEVICE["2-3GHz"], "2-2.1GHz", 1, inductance="30-35nH", dc="ground", tolerance="85%")
    assert (amplifier.is_stable, amplifier.is_stable_at_corners) == (True, False)


def test_the_yield_counts_stability_and_every_goal():
    amplifier = srft.amplifier(FET, "4-4.2GHz", 2, max_nf_db=1.0, max_output_vswr=3)
    spread = amplifier.with_tolerance(srft.Tolerance("8%", trials=60, seed=3)).spread
    count, in_band = sum(map(len, amplifier.ladders)), (DEVICE.f >= 4e9) & (DEVICE.f <= 4.2e9)
    verdicts = []
    for factors in 1 + 0.08 * np.random.default_rng(3).uniform(-1, 1, (60, count)):
        whole = skrf.network.cascade_list(links := strayed(amplifier, factors))
        is_quiet, is_matched = whole.nf(50)[in_band].max() <= 10**0.1, whole.s_vswr[in_band, 1, 1].max() <= 3
        verdicts.append((largest_reflection(*links) < 1, is_quiet, is_matched))
    assert not np.all(verdicts, axis=0).any()
    assert spread.yield_fraction == pytest.approx(np.all(verdicts, axis=1).mean(), abs=0.02)


def test_stabilizing_resistors_do_at_the_end_of_their_tolerance():
    amplifier = srft.amplifier(FET, "9-10GHz", 2, stabilize=True, tolerance="10%")
    for corner in product([0.9, 1.1], repeat=sum(map(len, amplifier.ladders))):
        assert skrf.network.cascade_list(strayed(amplifier, corner)).stability.min() > 1 - 1e-9


@pytest.mark.parametrize("stop_band", ["3.6-5.4GHz:20dB", "3.8-4.2GHz:20dB", "3-3.7GHz:20dB", "4.5GHz:20dB"])
@pytest.mark.parametrize("role", ["source", "load"])
def test_no_rejection_is_claimed_where_there_is_no_power(role, stop_band):
    ends = {"load": 50, role: srft.load_pull(one_port(list(HARMONICS), list(HARMONICS.values())))}
    with pytest.raises(srft.InputError, match=f"The {role} .* has no resistance in the stop band"):
        srft.match(band="1.8-2.7GHz", stop_band=stop_band, **ends)


def test_nor_is_a_gain():
    with pytest.raises(srft.InputError, match="has no resistance in the band"):
        srft.match(lambda f: 2j * np.pi * f * 1e-9, "1-2GHz")


def test_power_that_leaves_by_another_port_is_told(cli, tmp_path):
    # Of 0.96 that goes in, 0.72 comes out of port 2.
    s = np.tile([[0.2, 0.72**0.5 * 1j], [0.72**0.5 * 1j, 0.2]], (3, 1, 1))
    skrf.Network(f=[1, 2, 3], f_unit="GHz", s=s).write_touchstone(tmp_path / "pair.s2p")
    run = cli("match", tmp_path / "pair.s2p", "--port=1", "--band=2GHz", "--json", "--save", tmp_path / "a.json")
    printed = json.loads(run.out)
    assert printed["coupling"] == pytest.approx({"share": 0.75, "worst_gain_db": printed["worst_gain_db"] - 6.0206})
    assert "Up to 75 % of the power" in " ".join(printed["notes"])
    assert srft.read_design(tmp_path / "a.json").to_dict() == printed


@pytest.mark.parametrize(
    ("ladder", "words"),
    [
        ([Line("line", 30, 1e-10), Line("shorted stub", 50, 1e-10)], "the source is shorted to ground by TL2"),
        ([Lumped("C", "series", 1e-11), Lumped("L", "shunt", 1e-8)], "the source is blocked, and the load is shorted"),
        ([Lumped("L", "series", 1e-9), Lumped("C", "shunt", 1e-12)], "the source is connected to the load"),
    ],
)
def test_a_match_says_what_it_does_at_dc(ladder, words):
    assert words in str(srft.analyze(ladder, 50, "2GHz"))
    for device in (srft.load_pull({"2GHz": 8 + 5j}), srft.read_network(FET, port=2)):
        (note,) = [note for note in srft.analyze(ladder, 50, "2GHz", source=device).notes if note.startswith("At DC")]
        assert words in note
        assert ("cannot be biased" in note) == ("blocked" not in words)


def test_an_amplifier_says_what_it_does_at_dc():
    amplifier = srft.amplifier(FET, "9-10GHz", 1, dc="ground")
    assert "the input of Q1 is shorted to ground by L1; the output of Q1 is shorted to ground by L2" in str(
        amplifier.notes
    )


@pytest.mark.parametrize("fault", [np.conj, np.negative])
def test_a_stray_point_is_named(fault):
    load, device = srft.read_network(MONOPOLE), DEVICE.copy()
    load.s[load.f == 800e6], device.s[device.f == 9.5e9, 1, 0] = (
        fault(load["800MHz"].s),
        fault(device["9.5GHz"].s[0, 1, 0]),
    )
    with pytest.warns(srft.SrftWarning, match="S11 of the load monopole jumps by .* at 800 MHz"):
        srft.analyze([], load, "760-1020MHz")
    with pytest.warns(srft.SrftWarning, match="S21 of the device fet jumps by .* at 9.5 GHz"):
        srft.amplifier(device, "9-10GHz", 1)
    with warnings.catch_warnings(action="error"):
        srft.analyze([], load, "850-1020MHz")


def notes_with(design, words):
    return [note for note in design.notes if words in note]


def test_a_transformer_is_called_ideal_wherever_it_is_shown(tmp_path):
    design = srft.match(GATE, "1.8-2.2GHz", 1, package="0402", transformer=True)
    assert notes_with(design, "The transformer T1 is ideal")
    assert re.search(r"^T1 .* ideal$", str(design), re.M)
    design.write_parts_list(tmp_path / "parts.csv")
    design.plot(tmp_path / "schematic.svg", view="schematic")
    for name in ("parts.csv", "schematic.svg"):
        assert "ideal" in (tmp_path / name).read_text(encoding="utf-8")
    assert not notes_with(srft.match(GATE, "1.8-2.2GHz", 1, package="0402", differential=True), "transformer")


def test_so_is_a_line_among_the_parts_of_a_package():
    ladder = [Line("line", 30, 1e-10), Lumped("C", "shunt", 1e-12)]
    assert notes_with(srft.analyze(ladder, 20, "2GHz", package="0402"), "ideal, with no loss and no tolerance: TL1.")
    assert not notes_with(srft.analyze(ladder, 20, "2GHz"), "ideal")


@pytest.mark.parametrize(("package", "rating"), [("0201", 0.05), ("0402", 0.0625), ("0603", 0.1), ("0805", 0.125)])
def test_a_part_that_is_too_hot_for_its_size_is_named(package, rating):
    def analyzed(watts):  # 50 ohm in series between 50 ohm take 4/9 of the available power
        return srft.analyze([Lumped("R", "series", 50)], 50, "10MHz", package=package, power=watts * 9 / 4)

    assert not notes_with(analyzed(0.98 * rating), "dissipates")
    assert notes_with(analyzed(3), f"R1 dissipates 3 W. A typical {package} part is rated for {1e3 * rating:g} mW")
    assert notes_with(analyzed(1.02 * rating), "dissipates")


def test_a_lossless_coil_is_judged_as_it_would_be_built():
    # 10 nH with a Q of 52 at 1 GHz have 1.21 ohm, and 100 W drive 1.19 A through them.
    (note,) = notes_with(srft.analyze([Lumped("L", "series", 1e-8)], 50, "1GHz", power="100W"), "dissipates")
    watts = float(re.search(r"If it is built of 0402 parts, L1 dissipates (\S+) W", note)[1])
    assert watts == pytest.approx(1.21 * 1.19**2, rel=0.05)


def test_a_capacitor_that_gets_too_much_voltage_is_named_unless_its_rating_was_given():
    request = {"topology": "shunt C 2pF", "package": "HF", "power": "10kW"}  # 1000 V peak in 50 ohm
    (note,) = notes_with(srft.match(50, "1MHz", **request), "rated")
    assert "C1 gets 1 kV peak. A typical HF capacitor is rated for 500 V" in note
    assert not notes_with(srft.match(50, "1MHz", max_voltage="2kV", **request), "rated")


def test_amplifiers_and_antennas_have_their_parts_rated_too():
    assert notes_with(srft.amplifier(FET, "4GHz", 1, package="0201", power="10W"), "A typical 0201 part is rated")
    antenna = srft.multiport(PAIR, {1: "2.4GHz", 2: "2.4GHz"}, topology="series L 2nH", package="0201", power="30W")
    assert notes_with(antenna, "A typical 0201 part is rated")


def test_the_bias_current_heats_the_resistors_of_its_feed():
    places = "series C, damped feed | series R 200, damped feed 20nH, series C, shunt R 200"
    amplifier = srft.amplifier(FET, "9GHz", topology=places, bias=True, bias_current="20mA")
    (note,) = notes_with(amplifier, "dissipates")
    assert re.findall(r"R\d dissipates ([^.,]+)", note) == ["80 mW"]


def test_a_yield_on_microstrip_comes_with_that_on_a_board_that_strays():
    design = srft.match("5-40j", "2.4-2.5GHz", 2, technology="lines", substrate="er=4.4,h=0.8mm")

    def with_limits(limits):
        return design.with_tolerance(srft.Tolerance(limits, min_gain_db=design.worst_gain_db - 0.02, trials=200))

    whole = with_limits("2%,etch=25um,er=2%")
    assert whole.spread.yield_fraction < 0.7
    assert not notes_with(whole, "yield")
    assert "does not stray" not in str(whole)
    assert "The yield is 100.0 % if the board does not stray." in str(with_limits("2%"))
    for limits in ("2%", "er=2%", "etch=25um"):
        assert notes_with(with_limits(limits), f"the yield is {100 * whole.spread.yield_fraction:.1f} %")
    assert not notes_with(with_limits("etch=0um,er=0%"), "yield")


def test_a_yield_names_what_its_trials_took_as_exact():
    ladder = [Lumped("L", "series", 1e-9), Lumped("C", "shunt", 1e-12), Line("line", 50, 1e-10), Transformer(1.1)]
    design = srft.analyze(ladder, 50, "1GHz", tolerance=srft.Tolerance("0.1pF", min_gain_db=-3, trials=10))
    assert "The yield is 100.0 %. The trials take L1, TL1, T1 as exact." in str(design)


def test_one_failure_in_many_trials_is_not_rounded_away():
    design = srft.analyze([Lumped("L", "series", 1e-8)], 50, "1GHz")
    gains = np.sort(design.with_tolerance(srft.Tolerance("5%", trials=5000)).spread.trial_gains_db)
    tolerance = srft.Tolerance("5%", trials=5000, min_gain_db=gains[:2].mean())
    assert "The yield is 99.9 %." in str(design.with_tolerance(tolerance))


def test_isolation_that_costs_more_than_the_match_gains_is_told():
    bands = {1: "2.4GHz", 2: "2.4GHz"}
    design = srft.multiport(PAIR, bands, 2, min_isolation_db=15)
    (note,) = notes_with(design, "worse than without a network")
    s = srft.read_network(PAIR)["2.4GHz"].s[0]
    bare_db = 10 * np.log10(1 - abs(s[0, 0]) ** 2 - abs(s[1, 0]) ** 2)
    assert f"{bare_db - design.worst_gain_db:.2f} dB worse than without a network ({bare_db:.2f} dB)" in note
    assert "the isolation" in note
    assert not notes_with(srft.multiport(PAIR, bands, 2), "worse than without")


def test_so_is_a_limit_on_current_that_does():
    design = srft.match(50, "1GHz", topology="series L 1-100nH", power="1W", max_current="71mA")  # half of 141 mA
    (note,) = notes_with(design, "worse than without a network (0.00 dB)")
    assert design.worst_gain_db == pytest.approx(20 * np.log10(0.071 * 50**0.5), abs=0.02)
    assert "the parts' current" in note
