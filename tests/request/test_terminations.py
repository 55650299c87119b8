"""Tests of srft/request/_terminations.py."""

import numpy as np
import pytest

import srft
from srft.request._terminations import short_file_name
from tests.support.instrument_files import MAGNITUDE, PHASE
from tests.support.matches import matched_monopole
from tests.support.paths import COIL


def test_a_two_port_gives_its_differential_impedance():
    p = 2j * np.pi * 13.55e6
    ohms = 1 / (1 / (p * 1.5e-6 + 1.1 * np.sqrt(13.55 / 13.56)) + p * 4e-12)
    from_file, typed = (
        srft.match(load, "13.55MHz", topology="series C, shunt C", differential=True) for load in (COIL, ohms)
    )
    assert [one.value for one in from_file.ladder] == pytest.approx([one.value for one in typed.ladder], rel=1e-3)


@pytest.fixture(scope="module")
def design():
    return matched_monopole()


def test_gain_is_never_extrapolated(design):
    with pytest.raises(srft.InputError, match="outside the data"):
        design.gain_db([2e9])


def test_a_reflection_a_hair_over_1_warns_only_in_band(read):
    load = read("# MHz S MA\n100 1.0006 -10\n200 0.9 -20\n300 0.8 -30\n400 0.7 -40\n", "a.s1p")
    assert srft.match(load, "200-400MHz", 2).worst_gain_db > -7
    with pytest.warns(srft.SrftWarning, match="1.0006 at 100 MHz"):
        srft.match(load, "100-400MHz", 2)


def test_a_load_given_as_two_files_is_named_after_both():
    assert short_file_name(f"{MAGNITUDE}+{PHASE}") == f"{MAGNITUDE.name}+{PHASE.name}"
