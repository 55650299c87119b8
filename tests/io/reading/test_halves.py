"""Tests of srft/io/reading/_halves.py."""

import pytest

import srft
from tests.support.instrument_files import (
    DB,
    DEGREES,
    HZ,
    MAGNITUDE,
    PHASE,
    THETA,
    Z,
    assert_is_the_load,
    rows,
    siglent,
    table,
)


def test_magnitude_and_phase_from_two_files():
    for given in ([MAGNITUDE, PHASE], (PHASE, MAGNITUDE), f"{MAGNITUDE}+{PHASE}"):
        assert_is_the_load(srft.read_network(given))


@pytest.mark.parametrize(
    ("first", "second", "columns"),
    [
        (siglent("Log Mag", DB), siglent("Phase", DEGREES), None),
        (table("Hz,Z (ohm)", abs(Z)), table("Hz,Phase", THETA), None),
        (table("Hz,R", Z.real), "X;MHz\n" + rows(Z.imag[::-1], HZ[::-1] / 1e6, between=";").replace(".", ","), None),
        (rows(HZ, DB), rows(HZ, DEGREES), "Hz, S11 dB, S11 deg"),
        (table("Hz,Magnitude (dB)", DB), table("Hz,Phase (deg)", DEGREES), "Hz, S11 dB, S11 deg"),
    ],
    ids=range(5),
)
def test_two_files_need_not_look_alike(save, first, second, columns):
    assert_is_the_load(srft.read_network([save(first, "a+b.csv"), save(second, "c.csv")], columns=columns))


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ("Hz,S11 deg\n" + rows(HZ[1:], DEGREES[1:]), "one file has 5 frequencies, another 4"),
        ("Hz,S11 deg\n" + rows(HZ + 1e6, DEGREES), "800 MHz where another has 801 MHz"),
        (table("Hz,S21 deg", DEGREES), "no phase|full pair"),
        (table("Hz,S11 deg", DEGREES).replace("-1.277", "x"), r"^[^+]*load.csv, line 3: cannot read"),
        (table("Hz,R,X", Z.real, Z.imag), "load.csv: it is a whole network"),
    ],
    ids=range(5),
)
def test_files_that_do_not_belong_together_are_refused(save, second, words):
    with pytest.raises(srft.InputError, match=words):
        srft.read_network([MAGNITUDE, save(second)])
