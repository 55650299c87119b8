"""A retuning learns a board that it knows only by its measurements."""

import json

import numpy as np
import pytest
import skrf

import srft
from srft import InputError, SrftWarning
from tests.support.simulated_board import (
    ANTENNA,
    BAND,
    BARE,
    TRUTH,
    board_network,
    measured,
    three_rounds,
    typed,
    values_of,
    worst_reflection,
)

FIRST, SECOND = ("3.3nH", "3.3pF", "2.2nH"), ("1pF", "2.7nH", "open")


def learned(design):
    return {figure["name"]: figure for figure in design.to_dict()["learned_board"]["figures"]}


def retuned(*rounds, **options):
    *earlier, (values, data) = [(typed(values), data) for values, data in rounds]
    return srft.retune(values, data, BAND, package="0402", earlier=earlier, **options)


def test_the_first_promise_fails_and_the_third_holds():
    first, _, third = three_rounds()
    assert worst_reflection(values_of(first)) > 0.5
    assert "one measurement cannot tell a connector" in " ".join(first.notes)
    promised = 10 ** (-third.worst_return_loss_db / 20)
    assert worst_reflection(values_of(third)) == pytest.approx(promised, abs=0.03)
    assert promised < 0.3


def test_the_launch_is_found_within_its_stated_deviation():
    figures = learned(three_rounds()[-1])
    assert figures["delay"]["deviation"] < 10e-12
    for name in ("delay", "capacitance", "via", "link"):
        assert abs(figures[name]["value"] - TRUTH[name]) < 3 * figures[name]["deviation"]


def test_a_broken_promise_is_told_with_its_size():
    first, second, _ = three_rounds()
    error = abs(first.matched.s - measured(values_of(first)).s)[(ANTENNA.f >= 2.4e9) & (ANTENNA.f <= 2.48e9)].max()
    assert second.to_dict()["measurements"][1]["promise"]["error"] == pytest.approx(error, abs=0.02)
    assert "off what was promised by up to" in " ".join(second.notes)


def test_the_promised_range_holds_the_truth():
    for design in three_rounds()[1:]:
        (note,) = [note for note in design.notes if note.startswith("Expect")]
        least_db, most_db = (float(word) for word in note.split() if word[0].isdigit())
        assert least_db - 0.5 < -20 * np.log10(worst_reflection(values_of(design))) < most_db + 0.5


def test_analyze_predicts_what_the_analyser_will_see(tmp_path):
    three_rounds()[-1].save(tmp_path / "board.json")
    assert srft.read_design(tmp_path / "board.json") == three_rounds()[-1]
    for values in (SECOND, ("open", "1.5pF", "1.5pF")):
        predicted = srft.analyze(tmp_path / "board.json", changed=dict(zip(("Z1", "Z2", "Z3"), values, strict=True)))
        assert np.median(abs(predicted.matched.s - measured(values, noise=0).s)) < 0.05


def test_the_netlist_starts_with_the_launch():
    design = three_rounds()[-1]
    netlist = design.to_dict()["netlist"]
    line, capacitor = [element for element in netlist["elements"] if element.get("role") == "launch"]
    assert (line["delay"], capacitor["value"]) == (
        learned(design)["delay"]["value"],
        learned(design)["capacitance"]["value"],
    )
    assert [line["ports"][0], line["ports"][1][0]] == [netlist["ports"][0], capacitor["nodes"][0]]


def test_a_pigtail_is_left_out_of_the_circuit():
    design = retuned((BARE, measured(BARE)), (FIRST, measured(FIRST)), (SECOND, measured(SECOND)), pigtail=True)
    promised = 10 ** (-design.worst_return_loss_db / 20)
    assert worst_reflection(values_of(design), with_launch=False) == pytest.approx(promised, abs=0.06)
    again = srft.retune(design, measured(values_of(design)))
    assert again.to_dict()["measurements"][-1]["promise"]["error"] < 0.08
    assert "without the launch" in str(again)


def test_earlier_measurements_on_the_command_line(cli, tmp_path):
    for name, values in (("bare", BARE), ("first", FIRST)):
        measured(values).write_touchstone(tmp_path / f"{name}.s1p")
    words = [typed(FIRST), tmp_path / "first.s1p", "--band", BAND, "--package", "0402"]
    run = cli(
        "retune",
        *words,
        "--earlier",
        typed(BARE),
        tmp_path / "bare.s1p",
        "--json",
        "--plot",
        tmp_path / "a.png",
        "--view",
        "rounds",
    )
    assert json.loads(run.out)["learned_board"]["figures"][0]["value"] == pytest.approx(TRUTH["delay"], abs=15e-12)


def test_a_board_that_is_as_assumed_is_kept():
    first = srft.match(ANTENNA, BAND, topology="shunt, series, shunt", package="0402")
    detuned = srft.Ladder([srft.Lumped("L", "series", 1e-9)]).network(ANTENNA.f) ** ANTENNA
    second = srft.retune(first, first.network**detuned)
    third = srft.retune(second, second.network**detuned)
    assert (third.ladder, third.to_dict()["learned_board"]) == (second.ladder, None)


@pytest.mark.parametrize(
    ("truly", "words"),
    [
        (
            ("3.3nH", "1pF", "2.2nH"),
            r"Z2 seems to be a wrong part: in measurement 2 it acts as about (1|0\.9\d|1\.1) pF",
        ),
        (("3.3nH", "33pF", "2.2nH"), "Z2 seems to be a wrong part: in measurement 2"),
        (("3.3nH", "3.3pF", "open"), "Z3 seems to be a wrong part: in measurement 2"),
    ],
)
def test_a_wrong_part_is_named(truly, words):
    with pytest.warns(SrftWarning, match=words):
        design = retuned((BARE, measured(BARE)), (FIRST, measured(truly)), (SECOND, measured(SECOND)))
    assert worst_reflection(values_of(design)) < 0.35


def test_a_bad_calibration_is_named_and_left_out():
    bad = measured(SECOND)
    bad.s = bad.s * np.exp(2j * ANTENNA.frequency.w * 1.5e-9)[:, None, None]  # a port extension that is too long
    with pytest.warns(SrftWarning, match="phase of measurement 1 rises with frequency.*left out"):
        design = retuned((SECOND, bad), (BARE, measured(BARE)), (FIRST, measured(FIRST)))
    assert learned(design)["delay"]["value"] == pytest.approx(TRUTH["delay"], abs=15e-12)


def test_another_antenna_is_not_taken_for_a_board():
    other = skrf.Network(frequency=ANTENNA.frequency, s=-0.7 * ANTENNA.s)
    with pytest.warns(SrftWarning, match="No one board explains.*rest on measurements 2 and 3"):
        design = retuned((SECOND, measured(SECOND, other)), (BARE, measured(BARE)), (FIRST, measured(FIRST)))
    assert worst_reflection(values_of(design)) < 0.35


def test_several_states_and_other_sweeps_are_learned_together():
    in_hand = srft.Ladder([srft.Lumped("L", "series", 0.5e-9)]).network(ANTENNA.f) ** ANTENNA
    states = [ANTENNA, in_hand]
    design = retuned(
        (BARE, [measured(BARE, state)[::2] for state in states]), (FIRST, [measured(FIRST, state) for state in states])
    )
    truth = max((board_network(values_of(design)) ** state)["2.4-2.48ghz"].s_mag.max() for state in states)
    assert truth == pytest.approx(10 ** (-design.worst_return_loss_db / 20), abs=0.08)


@pytest.mark.parametrize(
    ("earlier", "words"),
    [
        ([("series 0, shunt open", ANTENNA)], "has the places series, shunt, and the board has shunt, series, shunt"),
        ([(typed(BARE), [ANTENNA, ANTENNA])], "has 2 states"),
        ([ANTENNA], "list of pairs"),
    ],
)
def test_what_cannot_be_an_earlier_measurement(earlier, words):
    with pytest.raises(InputError, match=words):
        srft.retune(typed(FIRST), ANTENNA, BAND, earlier=earlier)


@pytest.mark.parametrize("coil", ["2.8nH", "3.1nH", "3.3nH"])
def test_a_narrow_optimum_of_the_launch_is_found(coil):
    detuned = srft.Ladder([srft.Lumped("L", "series", 1e-9)]).network(ANTENNA.f) ** ANTENNA
    rounds = [(values, measured(values, detuned)) for values in (("open", "6.9pF", "1.6nH"), ("open", coil, "2.3nH"))]
    delay = learned(retuned(*rounds))["delay"]
    assert abs(delay["value"] - TRUTH["delay"]) < max(3 * delay["deviation"], 5e-12)


@pytest.mark.parametrize("truly", ["10pF", "open"])
def test_a_wrong_part_in_the_last_round_is_named(truly):
    with pytest.warns(SrftWarning, match="Z1 seems to be a wrong part: in measurement 3"):
        retuned((BARE, measured(BARE)), (FIRST, measured(FIRST)), (SECOND, measured((truly, *SECOND[1:]))))


@pytest.mark.parametrize("earlier", [(FIRST, measured(FIRST)), (BARE, 20 - 30j)], ids=["same parts", "one impedance"])
def test_what_tells_nothing_leaves_the_launch_unknown(earlier):
    design = retuned(earlier, (FIRST, measured(FIRST)))
    assert design.to_dict()["learned_board"] is None
    assert "one measurement cannot tell a connector" in " ".join(design.notes)
