"""Tests of srft/present/sentences/_dc.py."""

import pytest

import srft
from srft import Line, Lumped
from tests.support.paths import FET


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
