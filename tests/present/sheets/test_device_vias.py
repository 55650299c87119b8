"""Tests of srft/present/sheets/_device_vias.py."""

import re

import numpy as np
import pytest

import srft
from tests.support.amplifiers import DEVICE, amplifier_on_vias, on_vias
from tests.support.notes import notes_with
from tests.support.paths import FET
from tests.support.reference import skrf_cascade

IN_BAND = (DEVICE.f >= 9e9) & (DEVICE.f <= 10e9)


def test_the_result_says_what_is_under_the_device():
    assert re.search(r"Q1 +75 pH +4 vias of 0.3 nH in parallel", str(amplifier_on_vias()))


def test_the_note_has_the_gain_and_the_mu_with_other_vias():
    amplifier = amplifier_on_vias()
    (note,) = notes_with(amplifier, "vias under each common terminal")
    figures = re.findall(r"gain would be (\S+) dB and the least mu (\d\.\d+)", note)
    before, after = (skrf_cascade(ladder, DEVICE.f) for ladder in amplifier.ladders)
    for factor, (gain_db, mu) in zip((0.5, 1.5), figures, strict=True):
        whole = before ** on_vias(DEVICE, factor * 75e-12) ** after
        (s11, s12), (s21, s22) = np.moveaxis(whole.s, 0, -1)
        mus = (1 - abs(s11) ** 2) / (abs(s22 - (s11 * s22 - s12 * s21) * s11.conj()) + abs(s12 * s21))
        assert float(gain_db) == pytest.approx(whole.s_db[IN_BAND, 1, 0].min(), abs=0.01)
        assert float(mu) == pytest.approx(mus.min(), abs=1e-3)
    assert "would not be unconditionally stable" in note


def test_vias_that_hardly_matter_get_no_note():
    amplifier = srft.amplifier(FET, "9GHz", 1, stabilize=True, tolerance="10%", via="4pH")
    assert not notes_with(amplifier, "vias under each common terminal")
