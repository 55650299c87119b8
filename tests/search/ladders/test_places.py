"""Tests of srft/search/ladders/_places.py."""

import pytest

import srft
from tests.support.netlists import assert_the_netlist_has_the_reported_gain
from tests.support.paths import CHIP
from tests.support.reference import gain_in_band_db
from tests.support.spice import assert_ngspice_agrees

PI, BAND = "Z1: shunt, Z2: series, Z3: shunt", "2.4-2.48GHz"

FOOTPRINTS = {
    "open places": {"topology": PI},
    "a package": {"topology": f"{PI}, series, shunt", "package": "0402"},
    "fixed and ranged": {
        "topology": "shunt C 0.5-3pF, series L 2.2nH, shunt, series 0",
        "values": "E12",
        "pad": "50fF",
    },
    "a line": {"topology": "shunt, line 50ohm 20ps, series, shunt open", "tolerance": "5%", "robust": True},
    "a line to choose": {"topology": "line 30-90ohm 5-100ps, shunt C, open stub"},
    "a resistor": {"topology": "shunt, series, series R", "max_vswr": 1.25, "values": "E24"},
    "a transformer": {"topology": "series", "transformer": True},
}


@pytest.mark.parametrize("options", FOOTPRINTS.values(), ids=FOOTPRINTS)
def test_each_kind_of_place_against_the_nodal_solver_and_the_files(options, ngspice, tmp_path):
    design = srft.match(CHIP, BAND, **options)
    assert len(design.ladder) == options["topology"].count(",") + 1 + ("transformer" in options)
    assert design.worst_gain_db > design.unmatched.worst_gain_db
    assert_the_netlist_has_the_reported_gain(design)
    if "package" not in options:
        assert design.worst_gain_db == pytest.approx(
            gain_in_band_db(design.ladder, CHIP, 2.4e9, 2.48e9).min(), abs=1e-3
        )
        assert_ngspice_agrees(design, ngspice, tmp_path / "a.cir")
    design.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json").to_dict() == design.to_dict()
    design.write_report(tmp_path / "a.html")


def test_fixed_places_stay_and_ranges_hold():
    first, second, *_ = srft.match(CHIP, BAND, topology="shunt C 0.5-0.8pF, series L 2.2nH, shunt, series").ladder
    assert (first.kind, str(second)) == ("C", "series L 2.2 nH")
    assert 0.5e-12 <= first.value <= 0.8e-12
