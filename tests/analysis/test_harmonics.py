"""Tests of srft/analysis/_harmonics.py."""

import numpy as np
import pytest

import srft
from tests.support.load_pull import TABLE
from tests.support.low_noise_amplifiers import reached_at_dc

BAND = "1.8-2.7GHz"


def reflection(ohms):
    return (ohms - 50) / (ohms + 50)


@pytest.mark.parametrize("options", [{}, {"technology": "lines"}, {"package": "0402"}])
def test_the_harmonic_stays_in_its_region_between_the_rows_too(options, tmp_path):
    design = srft.match(50, BAND, 5, source=srft.load_pull(TABLE), bias=True, harmonics="35deg,0.85", **options)
    frequency = np.linspace(3.6e9, 5.4e9, 3001)
    presented = design.ladder.network(frequency).s[:, 0, 0]
    wanted = np.interp(frequency, [3.6e9, 4.5e9, 5.4e9], np.angle(reflection(np.array([60j, 80j, 100j]))))
    error = np.degrees(abs(np.angle(presented * np.exp(-1j * wanted)))).max()
    (harmonic,) = design.harmonics
    assert (harmonic.side, harmonic.order, harmonic.low, harmonic.high) == ("source", 2, 3.6e9, 5.4e9)
    assert error - 0.05 < harmonic.phase_error_degrees <= 35
    assert abs(presented).min() + 1e-3 > harmonic.reflection >= 0.85
    assert design.worst_gain_db > -0.8
    assert reached_at_dc(design.to_dict()["netlist"], "in") & {"0", "supply1"} == {"supply1"}
    design.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json") == design
    assert len(design.plot(tmp_path / "a.svg", view="smith").axes[0].get_legend().texts) == 3


def test_source_pull_harmonics_are_met_at_the_load():
    gate = srft.load_pull({"1.9GHz": 8 + 3j, "2.1GHz": 7 + 2j, "4GHz": 0.5 - 10j})
    design = srft.match(gate, "1.95-2.05GHz", 4, harmonics=True, bias=True)
    presented = design.ladder.network(np.linspace(3.9e9, 4.1e9, 21)).s[:, 1, 1]
    assert np.degrees(abs(np.angle(presented / reflection(0.5 - 10j)))).max() < 30
    assert design.to_dict()["dc"]["load"]["supply"] == "supply1"


def test_harmonics_that_were_not_asked_for_are_shown_and_do_not_bend_the_band():
    table = srft.read_network(TABLE)
    whole, fundamental = (srft.match(50, BAND, 3, source=srft.load_pull(own)) for own in (table, table[:5]))
    assert whole.worst_gain_db == pytest.approx(fundamental.worst_gain_db, abs=1e-6)
    assert "2nd harmonic" in str(whole)
    assert any("--harmonics" in note for note in whole.notes)
    assert fundamental.harmonics == ()


def test_a_region_out_of_reach_is_refused():
    with pytest.raises(srft.ConstraintError, match=r"2nd harmonic \(3.6-5.4 GHz\) is up to"):
        srft.match(50, BAND, 2, source=srft.load_pull(TABLE), harmonics="0.1deg")
