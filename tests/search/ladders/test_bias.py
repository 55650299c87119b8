"""Tests of srft/search/ladders/_bias.py."""

import pytest

import srft
from tests.support.low_noise_amplifiers import (
    assert_each_terminal_has_a_supply_of_its_own,
    narrow_band_lna,
    reached_at_dc,
    wideband_amplifier,
)


@pytest.fixture(scope="module")
def lna():
    return narrow_band_lna()


@pytest.fixture(scope="module")
def wideband():
    return wideband_amplifier()


def test_the_bias_reaches_each_terminal_and_its_parts_do_not_count(lna, wideband):
    for amplifier in (lna, wideband):
        assert_each_terminal_has_a_supply_of_its_own(amplifier)
        assert all(sum(own.kind in ("L", "C", "feed") for own in ladder) <= 3 for ladder in amplifier.ladders)
    record = lna.to_dict()
    live = reached_at_dc(record["netlist"], "supply2")
    resistors = [own for own in record["netlist"]["elements"] if own["kind"] == "R" and live >= set(own["nodes"])]
    assert lna.dc_drops[0] <= 0.03 * sum(own["value"] for own in resistors) + 1e-12
    assert record["supplies"][1]["drop"] == lna.dc_drops[0] <= 2


@pytest.mark.parametrize(
    "options",
    [
        {"differential": True},
        {"balun": "load"},
        {"dc": "ground"},
        {"transformer": True},
        {"response": "lowpass"},
        {"technology": "mixed"},
        {"notch": "4GHz", "elements": 5},
        {"topology": "series, shunt, series, shunt"},
        {"power": "10W", "max_current": "3A"},
        {"values": "E12", "average_weight": 0.5, "tolerance": "5%", "robust": True},
    ],
    ids=lambda options: ",".join(options),
)
def test_bias_goes_with_the_other_options(options, tmp_path):
    design = srft.match(50, "1.9-2.1GHz", source=12 - 5j, bias=True, **options)
    reached = reached_at_dc(design.to_dict()["netlist"], "in")
    assert {node for node in reached if node == "0" or node.startswith("supply")} == {"supply1"}
    assert design.worst_gain_db > -0.5
    design.write_report(tmp_path / "a.html")
    design.write_spice(tmp_path / "a.cir")
