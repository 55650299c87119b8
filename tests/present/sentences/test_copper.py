"""Tests of srft/present/sentences/_copper.py."""

import pytest

import srft
from tests.support.microstrip import BOARD


def test_what_does_not_fit_or_leaves_the_models_is_said():
    with pytest.raises(srft.ConstraintError, match="long against the 4 mm allowed"):
        srft.match("5-3j", "1GHz", topology="line 30ohm 9mm, open stub", substrate=BOARD, max_size="4mm")
    stubby = srft.match(20, "3GHz", topology="open stub 20ohm 2mm", substrate=BOARD)
    assert any("TL1 is wider than it is long" in note for note in stubby.notes)
    with pytest.raises(srft.InputError, match="needs a substrate"):
        srft.match(20, "3GHz", min_width="0.1mm")
