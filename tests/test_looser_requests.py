"""More parts, or a looser limit, never give a worse design."""

from itertools import pairwise, product

import numpy as np
import pytest
from reference import FET, MONOPOLE, PAIR

import srft

STATES = ["720-760MHz", "900-960MHz"]
E12 = np.outer([1e-9, 1e-8, 1e-7], [1, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2]).ravel()


def assert_never_falls(designs):
    for tighter, looser in pairwise(designs):
        assert looser.worst_gain_db >= tighter.worst_gain_db - 1e-3


def best_switched_coil_db(most_amperes):
    """Try every E12 pair of a series coil, shorted in the second state, and a shunt coil at the monopole, at 1 W."""
    antenna = srft.read_network(MONOPOLE)
    low, high = antenna["720-760mhz"], antenna["900-960mhz"]
    omega = 2 * np.pi * np.concatenate([low.f, high.f])
    load = np.concatenate([low.z[:, 0, 0], high.z[:, 0, 0]])
    is_in_use = np.arange(len(omega)) < len(low.f)
    gains = []
    for series, shunt in product(E12, repeat=2):
        across = 1 / (1 / load + 1 / (1j * omega * shunt))
        current = 2 * np.sqrt(50) / (50 + 1j * omega * series * is_in_use + across)
        shunt_current = current * across / (omega * shunt)
        if max(abs(current[is_in_use]).max(), abs(shunt_current).max()) <= most_amperes:
            gains.append((abs(current) ** 2 * across.real).min())
    return 10 * np.log10(max(gains))


@pytest.mark.parametrize("amperes", [0.187, 0.18805, 0.19])
def test_a_tunable_network_under_a_current_limit_is_as_good_as_any_pair_of_coils(amperes):
    design = srft.tunable(MONOPOLE, STATES, 2, power="1W", values="E12", max_current=amperes)
    assert max(stress[1] for stress in design.stress.values()) <= amperes
    assert design.worst_gain_db >= best_switched_coil_db(amperes) - 1e-3


def test_switched_parts_are_rounded_together_with_the_shared_ones():
    states = ["700-740MHz", "790-830MHz", "900-960MHz"]
    design = srft.tunable(MONOPOLE, states, 2, values="E6", switch="1.5ohm,0.15pF")
    assert design.worst_gain_db > design.continuous_gain_db - 0.15


@pytest.mark.parametrize(("column", "limit"), [(0, "max_voltage"), (1, "max_current")])
def test_a_limit_just_under_the_best_ladders_stress_is_met_by_another_ladder(column, limit):
    def design(**limits):
        return srft.match(MONOPOLE, "650-700MHz", 2, power="1W", values="E6", **limits)

    free = design()
    reached = max(stress[column] for stress in free.stress.values())
    assert_never_falls([*(design(**{limit: share * reached}) for share in (0.9, 0.99, 0.9999)), free])


def test_two_coils_side_by_side_share_a_current():
    design = srft.match(MONOPOLE, "720-900MHz", 4, power="1W", max_current="198mA")
    in_stock = srft.match(MONOPOLE, "720-900MHz", 4, power="1W", max_current="190mA", values="E12")
    assert_never_falls([in_stock, design])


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
    assert_never_falls([srft.tunable(MONOPOLE, STATES, count, values="E12") for count in (3, 4)])
    assert_never_falls([srft.multiport(PAIR, bands, count, values="E6") for count in (1, 2, 3)])
