"""Tests of srft/search/ladders/_search.py."""

from itertools import pairwise, product

import numpy as np
import pytest
from scipy import optimize

import srft
from tests.support.looser_requests import assert_never_falls
from tests.support.paths import GATE, MONOPOLE
from tests.support.reference import gain_in_band_db, transducer_gain_db

BAND = (800e6, 1000e6)
LOSSY = {"inductor_q": "40@1GHz", "capacitor_esr": 0.3}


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


def scipy_best_db(load, low, high, count):
    """Every ladder of `count` parts under SciPy's optimizer, with none of srft's code."""
    network = srft.read_network(load)
    inside = np.flatnonzero((network.f >= low) & (network.f <= high))[::4]
    p, z_load, rng = 1j * network.f[inside] / high, network.z[inside, 0, 0] / 50, np.random.default_rng(0)

    def loss_db(logs, parts):
        voltage, current = z_load, 1
        for (in_series, power), size in zip(parts, np.exp(np.clip(logs, -20, 20)), strict=True):
            z = size * p**power
            voltage, current = (voltage + z * current, current) if in_series else (voltage, current + voltage / z)
        return 10 * np.log10(abs(voltage + current) ** 2 / (4 * z_load.real)).max()

    ladders = product(product([True, False], [1, -1]), repeat=count)
    return -min(
        optimize.minimize(loss_db, rng.normal(size=count), (parts,), "Nelder-Mead").fun
        for parts in ladders
        for _ in range(3)
    )


def test_no_ladder_that_scipy_finds_is_better():
    assert srft.match(MONOPOLE, BAND, elements=3).worst_gain_db > scipy_best_db(MONOPOLE, *BAND, 3) - 0.003


def test_more_parts_are_never_worse_and_each_one_earns_its_place():
    designs = srft.match(GATE, "1.5-2.5GHz", elements=12, **LOSSY).by_part_count
    assert list(designs) == list(range(1, 13))
    for fewer, more in pairwise(designs.values()):
        added = more.ladder.part_count - fewer.ladder.part_count
        assert more.worst_gain_db >= fewer.worst_gain_db + 0.002 * max(added, 0) - 1e-9
    assert designs[5].ladder == srft.match(GATE, "1.5-2.5GHz", elements=5, **LOSSY).ladder


def test_two_very_narrow_bands_are_matched_with_four_parts():
    design = srft.match(MONOPOLE, ["699.9-700.1MHz", "1199.9-1200.1MHz"], elements=4, source=9 - 14j)
    assert design.worst_gain_db > -0.002


def test_a_stop_band_is_rejected_at_the_cost_of_gain():
    free = srft.match(GATE, "1.8-2.2GHz", elements=4)
    design = srft.match(GATE, "1.8-2.2GHz", elements=4, stop_band="3.6-4.4GHz:30dB")
    assert gain_in_band_db(design.ladder, GATE, 3.6e9, 4.4e9).max() <= -30
    assert -1 < design.worst_gain_db < free.worst_gain_db
    assert all(other.rejections_db[0] >= 30 for other in (*design.runners_up, *design.by_part_count.values()))


def test_harmonics_are_rejected_with_the_vias_in_place():
    """A via makes each shunt capacitor a trap. Given places are searched from random values, as a check."""
    harmonics = ["1804-1856MHz:35dB", "2706-2784MHz:35dB"]
    request = {"stop_band": harmonics, "via": "0.5nH", **LOSSY}
    design = srft.match("11.7-4.8j", "902-928MHz", 5, **request)
    on_places = srft.match("11.7-4.8j", "902-928MHz", topology="shunt, series, shunt, series, shunt", **request)
    assert design.worst_gain_db > on_places.worst_gain_db - 0.005
    assert {part.via for part in design.ladder if part.connection == "shunt"} == {0.5e-9}
    in_stop_bands = np.concatenate([np.linspace(1804e6, 1856e6, 30), np.linspace(2706e6, 2784e6, 30)])
    assert transducer_gain_db(design.ladder.network(in_stop_bands), 11.7 - 4.8j).max() < -35
