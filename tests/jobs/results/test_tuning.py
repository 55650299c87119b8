"""Tests of srft/jobs/results/_tuning.py."""

import pytest

import srft
from tests.support.finished_designs import CHIP, GATE, notes_with, optimized, reopened

BOARD = "er=3.66,h=0.508mm,tand=0.004"


def tuned_from_afar(design):
    """Drag every slider away, as a hand might, and then optimize."""
    tuner = design.tune()
    moved = {slider["name"]: min(slider["start"] + 9, len(slider["labels"]) - 1) for slider in tuner._sliders[::2]}
    tuner.set_state({"_positions": tuner._positions | moved})
    flagged = tuner._view["shortfalls"]
    tuner.optimize()
    return tuner.design, flagged


@pytest.mark.parametrize("options", [{}, {"values": "E24"}], ids=str)
def test_the_tuner_keeps_a_notch(options, tmp_path):
    design = reopened(srft.match(*GATE, 4, notch="4GHz", **options), tmp_path)
    dragged, flagged = tuned_from_afar(design)
    assert "against the 4 GHz asked" in " ".join(flagged)
    for tuned in (optimized(design), dragged):
        (notch,) = [element.value for element in tuned.ladder if element.kind == "LC"]
        assert notch == pytest.approx(4e9, rel=0.021)
        assert tuned.worst_gain_db > design.worst_gain_db - 0.15


@pytest.mark.parametrize("substrate", [None, BOARD])
def test_the_tuner_keeps_the_limits_on_lines(substrate):
    design = srft.match(*GATE, 3, technology="lines", line_impedance="30-70ohm", commensurate=True, substrate=substrate)
    dragged, _ = tuned_from_afar(design)
    longer = (
        {"TL2.length": 1.05 * design.ladder[1].length} if substrate else {"TL2.delay": 1.05 * design.ladder[1].delay}
    )
    assert notes_with(srft.analyze(design, changed=longer), "where commensurate asks for")
    for tuned in (optimized(design), dragged):
        assert all(30 * 0.995 < line.value < 70 * 1.005 for line in tuned.ladder)
        delays = [line.delay for line in tuned.ladder]
        assert delays == pytest.approx([delays[0]] * len(delays), rel=0.005 if substrate else 1e-9, abs=0)
        assert tuned.worst_gain_db > design.worst_gain_db - 0.1


def test_the_tuner_keeps_the_size():
    design = srft.match(*GATE, topology="line, open stub, line", substrate=BOARD, max_size="14mm")
    assert notes_with(srft.analyze(design, changed={"TL1.length": "15mm"}), "against the 14 mm allowed")
    for tuned in (optimized(design), tuned_from_afar(design)[0]):
        assert not notes_with(tuned, "allowed")
        assert tuned.ladder[0].length + tuned.ladder[1].width + tuned.ladder[2].length <= 14e-3


def test_the_tuner_keeps_a_topologys_values():
    design = srft.match(*CHIP, topology="shunt L 1-1.5nH, series C 3.3pF, shunt L")
    dragged, flagged = tuned_from_afar(srft.analyze(design, changed={"C1": "4.7pF"}))
    assert "C1 is 4.7 pF, where topology asks for 3.3 pF" in flagged
    for tuned in (optimized(design), dragged):
        assert 1e-9 <= tuned.ladder[0].value <= 1.5e-9
        assert tuned.ladder[1].value == 3.3e-12
