"""Tests of srft/jobs/_multiport.py."""

import numpy as np
import pytest

import srft
from tests.support.antennas import ANTENNA, BANDS, LOSSES, THREE, matched_pair
from tests.support.paths import CHIP, PAIR


@pytest.fixture(scope="module")
def pair():
    return matched_pair()


def test_uncoupled_ports_give_what_match_gives():
    apart = THREE.copy()
    apart.s *= np.eye(3)
    bands = {1: "1.7-2GHz", 2: "2.3-2.5GHz", 3: ["1.8-1.85GHz", "2.4-2.5GHz"]}
    design = srft.multiport(apart, bands, 3, inductor_q=60)
    for port, band in bands.items():
        reached = min(own.worst_gain_db for own in design.band_figures if own.port == port)
        assert reached == pytest.approx(
            srft.match(apart.subnetwork([port - 1]), band, 3, inductor_q=60).worst_gain_db, abs=4e-3
        )


def test_limits_on_isolation_vswr_and_rejection_hold_or_are_refused(pair):
    least_db = pair.isolation_db[1, 2] + 2
    design = srft.multiport(
        PAIR, BANDS, 3, min_isolation_db=least_db, max_vswr=4, stop_band={2: "1.6-1.7GHz:15dB"}, **LOSSES
    )
    assert (design.isolation_db[1, 2] >= least_db, design.worst_vswr <= 4, design.rejections_db[0] >= 15) == (True,) * 3
    with pytest.raises(srft.ConstraintError, match="ports 1 and 2 are isolated by"):
        srft.multiport(PAIR, {1: "2.4GHz", 2: "2.4GHz"}, 1, min_isolation_db=30, max_vswr=2)


def active():
    antenna = ANTENNA.copy()
    antenna.s *= 1.3
    return antenna


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tune": [2]}, "Port 2 is named twice"),
        ({"bands": {1: "2GHz"}, "tune": [2, 2]}, "Port 2 is named twice"),
        ({"bands": {1: "2GHz", 3: "2GHz"}}, "has no port 3"),
        ({"bands": {1: "2GHz"}}, "Port 2 .* has no band"),
        ({"bands": {1: "2GHz", 2: []}}, "feed at port 2 has no band"),
        ({"bands": "2GHz"}, "which port each band is for"),
        ({"bands": {}}, "no band"),
        ({"antenna": active()}, r"active .* at [\d.]+ GHz the largest singular value of S is 1\.\d+"),
        ({"bands": {1: "2GHz", 2: "5GHz"}}, "outside the data"),
        ({"antenna": CHIP, "bands": "2.4GHz", "min_isolation_db": 10}, "one feed"),
        ({"efficiency": {1: 0.5}}, "one for each feed"),
        ({"topology": "3: shunt"}, "port 3, which is neither"),
        ({"topology": "switched shunt"}, "needs states"),
        ({"balun": "load"}, "take no balun"),
    ],
)
def test_bad_ports_get_a_clear_error(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.multiport(**{"antenna": PAIR, "bands": BANDS} | options)
