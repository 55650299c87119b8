"""Tests of srft/search/networks/_growth.py."""

import pytest

import srft
from tests.support.looser_requests import assert_never_falls
from tests.support.paths import FET, MONOPOLE, PAIR

TWO_STATES = ["720-760MHz", "900-960MHz"]


@pytest.mark.parametrize(
    ("band", "counts", "options", "least_db"),
    [
        ("9.5-10.5GHz", (2, 3), {"inductor_q": "40@1GHz", "min_mu": 1, "technology": "mixed"}, 11.5),
        ("8-11GHz", (3, 4), {"max_nf_db": 1.6}, 11.0),
    ],
)
def test_an_amplifier_with_more_parts_is_never_worse(band, counts, options, least_db):
    amplifiers = [srft.amplifier(FET, band, count, values="E12", **options) for count in counts]
    assert all(amplifier.meets_goals for amplifier in amplifiers)
    assert amplifiers[0].worst_gain_db > least_db
    assert_never_falls(amplifiers)


def test_an_antenna_design_with_more_parts_is_never_worse():
    bands = {1: "1.92-2.17GHz", 2: "2.5-2.69GHz"}
    assert_never_falls([srft.tunable(MONOPOLE, TWO_STATES, count, values="E12") for count in (3, 4)])
    assert_never_falls([srft.multiport(PAIR, bands, count, values="E6") for count in (1, 2, 3)])
