"""Tests of srft/jobs/_match.py."""

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from tests.support.matches import BAND, matched_monopole
from tests.support.paths import FET, MONOPOLE
from tests.support.reference import gain_in_band_db, one_port, skrf_cascade


@pytest.fixture(scope="module")
def design():
    return matched_monopole()


def test_one_frequency_gives_the_textbook_l_section():
    series, shunt = srft.match(200, "1GHz", elements=4, response="lowpass").ladder
    q, omega = np.sqrt(200 / 50 - 1), 2e9 * np.pi
    assert (series.value, shunt.value) == pytest.approx((q * 50 / omega, q / 200 / omega), rel=1e-3)


def test_the_figures_are_those_of_scikit_rfs_own_elements(design):
    gains = gain_in_band_db(design.ladder, MONOPOLE, *BAND)
    assert gains.min() - 1e-3 < design.worst_gain_db <= gains.min() + 1e-9
    reflection = np.sqrt(1 - 10 ** (design.worst_gain_db / 10))
    assert design.worst_return_loss_db == pytest.approx(-20 * np.log10(reflection))
    assert design.worst_vswr == pytest.approx((1 + reflection) / (1 - reflection))
    assert design.unmatched.worst_gain_db == pytest.approx(gain_in_band_db([], MONOPOLE, *BAND).min())
    assert design.worst_gain_db > design.unmatched.worst_gain_db + 1


def test_the_networks_cascade_with_the_load(design):
    load = srft.read_network(MONOPOLE)
    assert_allclose(design.network.s, skrf_cascade(design.ladder, load.f).s, atol=1e-9)
    assert_allclose((design.network**load).s, design.matched.s, atol=1e-9)


def test_the_design_carries_its_polynomials(design):
    again = srft.Belevitch.from_h(design.h, design.f, unit_frequency=design.belevitch.unit_frequency)
    assert_allclose(again.g, design.g, rtol=1e-8)
    assert_allclose(again.network(design.network.f).s, design.network.s, atol=1e-8)


def test_a_complex_source_sees_a_conjugate_match():
    design = srft.match(MONOPOLE, "900MHz", elements=2, source=8 + 20j)
    at_900 = design.matched["900MHz"]
    assert at_900.z.item() == pytest.approx(8 - 20j, abs=0.05)
    assert abs(at_900.s.item()) < 3e-3


def test_a_transformer_appears_only_if_allowed():
    def load(f):
        return 50 / (1 + 4j * f / 1e9)

    without, allowed = (srft.match(load, "0-1GHz", elements=5, transformer=flag) for flag in (False, True))
    assert {element.kind for element in without.ladder} <= {"L", "C"}
    assert allowed.ladder[-1].kind == "transformer"
    assert without.worst_gain_db < -1.9
    assert -1.2 < allowed.worst_gain_db < 10 * np.log10(1 - np.exp(-np.pi / 2))  # Fano's limit


def test_a_matched_load_needs_no_parts():
    design = srft.match(50, "1-2GHz")
    assert design.ladder == ()
    assert design.worst_gain_db == pytest.approx(0, abs=1e-12)
    assert "No parts" in str(design)


def test_a_measured_antenna():
    antenna = skrf.data.ring_slot_meas
    design = srft.match(antenna, "80-95GHz", elements=3)
    assert design.worst_gain_db == pytest.approx(gain_in_band_db(design.ladder, antenna, 80e9, 95e9).min(), abs=0.06)
    assert design.worst_gain_db > design.unmatched.worst_gain_db + 1


def test_same_input_same_output(design):
    assert srft.match(MONOPOLE, "0.8-1GHz", elements=4) == design


ACTIVE = one_port(np.linspace(0.5e9, 1.5e9, 11), -20 + 5j)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"band": "1-2GHz"}, "1-2 GHz reaches outside .* 500 MHz-1.4 GHz"),
        ({"band": (0.8, 1.0)}, "reaches outside"),
        ({"band": "800-1000"}, "no unit"),
        ({"band": "1000-800MHz"}, "backwards"),
        ({"band": "800-1000furlongs"}, "furlongs"),
        ({"band": []}, "No band"),
        ({"band": None}, "Cannot read"),
        ({"load": FET}, "2 ports"),
        ({"load": ACTIVE}, "active in the band"),
        ({"load": "no-such-file.s1p"}, "no-such-file.s1p"),
        ({"load": -5}, "resistance"),
        ({"load": None}, "must be an impedance"),
        ({"load": lambda f: np.nan}, "not finite"),
        ({"source": "30j"}, "source .* resistance"),
        ({"elements": 0}, "from 1 to 12"),
        ({"elements": 13}, "from 1 to 12"),
        ({"elements": 2.5}, "whole number"),
        ({"inductor_Q": 30}, "Did you mean 'inductor_q'"),
    ],
)
def test_bad_input_gets_a_clear_error(arguments, words):
    with pytest.raises(srft.InputError, match=words):
        srft.match(**{"load": MONOPOLE, "band": BAND} | arguments)
