"""Tests of srft/search/discrete/_selection.py."""

from itertools import product

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from srft.circuit.parts._preferred import preferred_values
from srft.search.discrete import _local_search
from tests.support.paths import FET
from tests.support.reference import gain_in_band_db, transducer_gain_db, write_library
from tests.support.stock import FREQUENCY, LOAD

BAND = (760e6, 1080e6)  # 128 steps of the data, so that nothing is interpolated
IN_BAND = (LOAD.f >= BAND[0]) & (LOAD.f <= BAND[1])
BAND_ROWS = (BAND[0] <= FREQUENCY) & (BAND[1] >= FREQUENCY)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("parts")


@pytest.fixture(scope="module")
def impedances(folder):
    return write_library(folder, [2.2, 3.3, 5.6, 10, 18, 33], [1, 2.2, 4.7, 6.8, 10], FREQUENCY)


def enumerated_db(impedances, count):
    """The best worst gain of all ladders of up to so many of these parts."""
    z_load = LOAD.z[IN_BAND, 0, 0]
    voltage, current, best = z_load[None], np.ones((1, len(z_load))), -np.inf
    for _ in range(count):
        grown = [(voltage + z * current, current) for z in impedances] + [
            (voltage, current + voltage / z) for z in impedances
        ]
        voltage, current = (np.concatenate(side) for side in zip(*grown, strict=True))
        best = max(best, (200 * z_load.real / abs(voltage + 50 * current) ** 2).min(axis=1).max())
    return 10 * np.log10(best)


@pytest.fixture(params=["exhaustive", "local"])
def strategy(request, monkeypatch):
    """Small libraries are searched whole; the local search that large ones get must find the same."""
    if request.param == "local":
        monkeypatch.setattr(_local_search, "EXHAUSTIVE", 0)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_vendor_parts_equal_full_enumeration(folder, impedances, strategy, count):
    design = srft.match(LOAD, BAND, count, parts=folder)
    assert design.worst_gain_db == pytest.approx(
        enumerated_db([z[BAND_ROWS] for z in impedances.values()], count), abs=2e-3
    )


@pytest.mark.parametrize("count", [2, 3])
def test_preferred_values_equal_full_enumeration(strategy, count):
    p, steps = 2j * np.pi * LOAD.f[IN_BAND], [a * b for a, b in product([1, 10], [1, 1.5, 2.2, 3.3, 4.7, 6.8])]
    stock = [p * n * 1e-9 for n in steps] + [1 / (p * n * 1e-12) for n in steps]
    design = srft.match(LOAD, BAND, count, values="E6", inductance="1-68nH", capacitance="1-68pF")
    assert design.worst_gain_db == pytest.approx(enumerated_db(stock, count), abs=1e-9)


def test_the_gain_is_that_of_the_vendors_files_in_scikit_rf(folder, impedances):
    design = srft.match(LOAD, BAND, 4, parts=folder)
    medium = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(FREQUENCY, unit="Hz"))
    chain = []
    for part in design.ladder:
        series = medium.resistor(impedances[part.name])
        turned = series if part.connection == "series" else medium.shunt(series ** medium.short())
        as_measured = (part.kind == "L") == (part.connection == "series")
        chain.append(skrf.Network(folder / part.kind / f"{part.name}.s2p") if as_measured else turned)
    gains = transducer_gain_db(skrf.network.cascade_list(chain)[BAND_ROWS], LOAD.z[IN_BAND, 0, 0])
    assert design.worst_gain_db == pytest.approx(gains.min(), abs=1e-9)


@pytest.mark.parametrize("series", ["E12", "E192", "RF"])
def test_joint_choice_beats_rounding_and_reports_its_cost(series):
    ideal, design = (srft.match(LOAD, BAND, 5, inductor_q=80, values=values) for values in (None, series))
    shelves = {kind: np.array(preferred_values(series, kind, 0, 1e-5)) for kind in "LC"}
    assert all(part.value in shelves[part.kind] for part in design.ladder)
    rounded = [
        srft.Lumped(p.kind, p.connection, shelves[p.kind][abs(shelves[p.kind] - p.value).argmin()], q=p.q)
        for p in ideal.ladder
    ]
    assert design.worst_gain_db > gain_in_band_db(rounded, LOAD, *BAND).min() - 2e-3
    assert design.continuous_gain_db == pytest.approx(ideal.worst_gain_db, abs=4e-3)
    assert f"cost {design.continuous_gain_db - design.worst_gain_db:.3f} dB" in " ".join(str(design).split())


def test_constraints_hold_for_parts_in_stock():
    design = srft.match(LOAD, "820-960MHz", 4, values="E12", dc="block", stop_band="1.3-1.4GHz:15dB")
    assert design.rejections_db[0] >= 15
    assert ("series", "C") in [(part.connection, part.kind) for part in design.ladder]
    fixed = srft.match(LOAD, BAND, topology="series C, shunt L", values="E24", transformer=True)
    assert [part.kind for part in fixed.ladder] == ["C", "L", "transformer"]


def test_an_amplifier_of_preferred_values_keeps_its_goals():
    amplifier = srft.amplifier(FET, "4-5GHz", 3, gain_db=12, max_nf_db=4.5, values="RF", stabilize=True)
    for part in sum(amplifier.ladders, ()):
        assert part.value in preferred_values("RF", part.kind, 0, 1e5 if part.kind == "R" else 1e-5)
    assert amplifier.meets_goals
    assert_allclose(amplifier.continuous_gain_db, 12, atol=0.05)


def test_an_amplifier_of_vendor_parts(tmp_path):
    write_library(tmp_path, [0.5, 0.8, 1, 1.5, 2.2, 3.3, 5.6], [0.2, 0.3, 0.5, 1, 2.2], np.linspace(1e8, 18e9, 180))
    amplifier = srft.amplifier(FET, "4-5GHz", 2, parts=tmp_path)
    assert amplifier.is_stable
    assert amplifier.worst_gain_db > srft.read_network(FET)["5GHz"].s21.s_db.item() + 1
    assert all(part.name for part in sum(amplifier.ladders, ()))


def test_a_given_notch_stays_put_with_preferred_values():
    design = srft.match(20 - 30j, "2GHz", 3, values="E24", notch="4GHz")
    assert [element.value for element in design.ladder if element.kind == "LC"] == pytest.approx([4e9], rel=0.025)
    assert min(design.by_part_count) == 2


def test_a_small_stock_equals_full_enumeration():
    values = {"L": [3.3e-9, 4.7e-9, 6.8e-9, 10e-9, 15e-9], "C": [3.3e-12, 4.7e-12, 6.8e-12]}
    stock = [srft.Lumped(kind, way, value) for kind in values for value in values[kind] for way in ("series", "shunt")]
    design = srft.match(LOAD, BAND, 2, package="0402", values="E6", inductance="3.3-15nH", capacitance="3.3-6.8pF")
    tried = (srft.analyze(pair, LOAD, BAND, package="0402") for pair in product(stock, repeat=2))
    assert design.spread.corner_gain_db == pytest.approx(max(one.spread.corner_gain_db for one in tried), abs=1e-9)
