"""Tests of srft/analysis/_smith_path.py."""

import numpy as np
import pytest

import srft
from srft.jobs.results._result import sheet_of
from tests.support.simulated_board import three_rounds
from tests.support.tuning import DESIGNS, STATES, designed


def paths(design):
    chart = sheet_of(design).charts()["path"]()
    return [own for row in chart.rows for own in row] if hasattr(chart, "rows") else [chart]


@pytest.mark.parametrize("name", [own for own in DESIGNS if own not in ("amplifier", "coupled", "switched", "tunable")])
def test_the_path_is_unbroken_and_ends_at_the_match(name):
    design = designed(name)
    (chart,), band = paths(design), design.bands[0]
    for before, after in zip(chart.curves, chart.curves[1:], strict=False):
        assert abs(after.values[0] - before.values[-1]) < 1e-4
    alone = srft.analyze(design, band=f"{(band.low + band.high) / 2}Hz")
    assert -20 * np.log10(abs(chart.curves[-1].values[-1])) == pytest.approx(alone.worst_return_loss_db, abs=1e-6)


def test_behind_a_launch_the_path_still_ends_on_the_result():
    (chart,) = paths(three_rounds()[-1])
    in_the_middle = chart.outcome[len(chart.outcome) // 2]
    assert chart.curves[-1].values[-1] == pytest.approx(in_the_middle, abs=1e-6)


def test_a_series_part_keeps_its_resistance_and_the_goal_has_its_circle():
    design = srft.match("20-30j", "1GHz", topology="shunt C, series L", max_vswr=2)
    (((load, series, shunt), circles),) = [(own.curves, own.contours) for own in paths(design)]
    assert ((1 + series.values) / (1 - series.values)).real == pytest.approx(0.4)
    assert ((1 - shunt.values) / (1 + shunt.values)).real == pytest.approx(1, abs=1e-3)
    assert (load.label, circles[0].radius) == ("load: 20.0 − j30.0 Ω", pytest.approx(1 / 3))


def test_the_paths_of_antennas_and_amplifiers():
    antenna = srft.tunable("20-30j", STATES, 2, source="40+15j")
    assert [own.curves[0].label for own in paths(antenna)] == ["antenna: 20.0 − j30.0 Ω"] * 2
    named = [curve.label.split(":")[0] for own in paths(designed("coupled")) for curve in own.curves[:0:-1]]
    assert (
        named == [branch["name"] for branch in designed("coupled").to_dict()["netlist"]["elements"][: len(named)]] != []
    )
    amplifier = srft.analyze(designed("amplifier"), band="5.5GHz")
    sizes = np.array([abs(own.curves[-1].values[-1]) for own in paths(amplifier)])
    assert (1 + sizes) / (1 - sizes) == pytest.approx([amplifier.worst_input_vswr, amplifier.worst_output_vswr])
