"""Tests of srft/analysis/_ratings.py."""

import re

import pytest

import srft
from srft import Lumped
from tests.support.notes import notes_with
from tests.support.paths import FET, PAIR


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
