"""Tests of srft/jobs/_retune.py."""

import numpy as np
import pytest
import skrf

import srft
from srft import InputError, SrftWarning
from tests.support.netlists import assert_the_netlist_has_the_reported_gain
from tests.support.paths import CHIP, COIL
from tests.support.retuning import BAND, FILED, PI, detuned, measured, soldered_board


def test_a_biased_network_can_be_retuned():
    design = srft.match("8-20j", "2GHz", 3, bias=True)
    measured = design.ladder.network([1.9e9, 2e9, 2.1e9]) ** skrf.Network(
        f=[1.9e9, 2e9, 2.1e9], f_unit="Hz", z=np.full((3, 1, 1), 9 - 23j)
    )
    again = srft.retune(design, measured)
    assert [own for own in again.ladder if own.kind == "feed"] == [own for own in design.ladder if own.kind == "feed"]
    assert again.worst_gain_db > -0.1
    assert again.to_dict()["dc"]["load"] == {
        "shorted_by": None,
        "resistors": [],
        "reaches_other_end": False,
        "supply": "supply1",
    }


@pytest.fixture(scope="module")
def soldered():
    return soldered_board()


@pytest.mark.parametrize("options", [{"package": "0402"}, {"inductor_q": 40}, {"values": "E12"}], ids=str)
@pytest.mark.parametrize("antenna", [detuned(14), detuned(-12, 1.4)], ids=["lower", "higher"])
def test_retuning_comes_to_what_a_fresh_design_gives(antenna, options):
    first = srft.match(CHIP, BAND, topology=PI, **options)
    second = srft.retune(first, measured(first, antenna))
    fresh = srft.match(antenna, BAND, topology=PI, **options)
    assert srft.analyze(second, antenna).worst_gain_db == pytest.approx(second.worst_gain_db, abs=1e-6)
    assert second.worst_gain_db > fresh.worst_gain_db - 0.05
    assert second.ladder.names == ("Z1", "Z2", "Z3")
    assert_the_netlist_has_the_reported_gain(second)


@pytest.mark.parametrize("seed", range(4))
def test_it_still_improves_with_one_per_cent_of_noise(soldered, seed):
    antenna, rng = detuned(14), np.random.default_rng(seed)
    noisy = measured(soldered, antenna)
    noisy.s = noisy.s + 0.01 * (rng.normal(size=noisy.s.shape) + 1j * rng.normal(size=noisy.s.shape))
    before, after = (srft.analyze(one.ladder, antenna, BAND) for one in (soldered, srft.retune(soldered, noisy)))
    assert after.worst_gain_db > before.worst_gain_db + 0.5
    assert after.worst_gain_db > srft.match(antenna, BAND, topology=PI, package="0402").worst_gain_db - 0.1


def test_one_change(soldered):
    data = measured(soldered, detuned(14))
    one, every = srft.retune(soldered, data, changes=1), srft.retune(soldered, data)
    changed = [name for name, old, new in zip(one.ladder.names, soldered.ladder, one.ladder, strict=True) if old != new]
    assert len(changed) == 1
    assert one.to_dict()["soldered"]["changed"] == changed
    assert one.to_dict()["soldered"]["worst_gain_db"] < one.worst_gain_db < every.worst_gain_db + 0.02


def test_a_board_that_is_right_is_left_alone(soldered):
    again = srft.retune(soldered, measured(soldered, FILED))
    assert again.ladder == soldered.ladder
    assert "Leave the board as it is" in str(again)


def test_a_board_is_not_rebuilt_just_to_save_a_soldered_part(soldered):
    antenna = srft.Ladder([srft.Lumped("L", "series", 1e-9)]).network(FILED.f) ** FILED
    fresh = srft.match(antenna, BAND, topology=PI, package="0402")
    assert fresh.ladder.part_count == 2  # on an empty board, a third part does not earn its place
    board = srft.analyze(soldered, antenna, changed={"Z1": "1.1nH", "Z2": "2.6pF", "Z3": "1.8pF"})
    again = srft.retune(board, measured(board, antenna))
    assert again.ladder[1] == board.ladder[1]
    assert again.worst_gain_db > fresh.worst_gain_db + 0.05


def test_the_changes_are_weighed_at_the_worst_corner_too(soldered):
    antenna = detuned(14)
    again = srft.retune(soldered, measured(soldered, antenna))
    before_db, after_db = srft.analyze(soldered, antenna).spread.corner_gain_db, again.spread.corner_gain_db
    assert f"At the worst corner it goes from {before_db:.3f} to {after_db:.3f} dB." in " ".join(str(again).split())


def test_a_feed_and_a_fixture(soldered):
    cable, launch = (srft.Ladder([srft.Line("line", 50, delay)]).network(FILED.f) for delay in (40e-12, 90e-12))
    first = srft.match(CHIP, BAND, topology=PI, feed=cable, values="E24")
    second = srft.retune(first, launch ** measured(first, cable ** detuned(10)), fixture=launch)
    assert second.worst_gain_db == pytest.approx(srft.analyze(second, detuned(10)).worst_gain_db, abs=1e-6)


@pytest.mark.parametrize("options", [{"differential": True}, {"balun": "load"}, {"balun": "source"}], ids=str)
def test_balanced_boards(options):
    first = srft.match(CHIP, BAND, topology="shunt, series", inductor_q=50, **options)
    second = srft.retune(first, first.network ** detuned(10))
    assert second.worst_gain_db == pytest.approx(srft.analyze(second, detuned(10)).worst_gain_db, abs=1e-6)
    assert second.worst_gain_db > srft.analyze(first, detuned(10)).worst_gain_db + 0.1


def test_a_load_that_the_network_hides():
    ladder = srft.Ladder([srft.Lumped("C", "shunt", 30e-12), srft.Lumped("L", "series", 20e-9)])
    with pytest.warns(SrftWarning, match="hides the load"):
        design = srft.retune(ladder, ladder.network(FILED.f) ** FILED, BAND)
    assert "hides the load" in design.notes[0]


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (("shunt C 1pF, series", CHIP, BAND), {}, "value that is soldered"),
        (("shunt C 1pF", CHIP), {}, "no band"),
        (("shunt C 1pF", CHIP, BAND), {"notch": "3GHz"}, "keeps the places"),
        (("shunt C 1pF", CHIP, BAND), {"changes": 0}, "changes"),
        ((skrf.Network(), CHIP, BAND), {}, "Only a match"),
        (("shunt C 1pF", COIL, "13.56MHz"), {}, "one-port"),
    ],
)
def test_what_cannot_be_retuned(arguments, options, words):
    with pytest.raises(InputError, match=words):
        srft.retune(*arguments, **options)


def test_one_state_of_several_does_not_borrow_anothers_efficiency():
    first = srft.match([FILED, detuned(14)], BAND, topology=PI, efficiency=[0.7, 0.3])
    assert "total efficiency" not in str(srft.analyze(first, FILED))


def test_mistyped_values_are_doubted(soldered):
    with pytest.warns(SrftWarning) as said:
        typed = "shunt L 3nH, series C 33pF, shunt L 0.2nH"
        srft.retune(typed, measured(soldered, detuned(15)), BAND, package="0402", via=0)
    assert any("less gain than the board has now" in str(one.message) for one in said)
