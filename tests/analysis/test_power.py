"""Tests of srft/analysis/_power.py."""

import csv

import numpy as np
import pytest

import srft
from srft import Lumped, Resonator
from tests.support.paths import CHIP, FET, VERTICAL

WIFI = "2.4-2.48GHz"

BAND = "7-7.2MHz"


def test_where_the_power_goes():
    """50 ohms drive 10 in series with an antenna of 40 that radiates 3/4: all is taken, and shared by resistance."""
    design = srft.analyze([Lumped("R", "series", 10)], 40, "1GHz", efficiency=0.75)
    shares = {name: worst for name, (worst, _) in design.power_budget.items()}
    assert shares == pytest.approx({"reflected": 0, "R1": 0.2, "lost in the antenna": 0.2, "radiated": 0.6})


def test_the_budget_agrees_with_the_figures():
    design = srft.match(CHIP, WIFI, 3, package="0402", efficiency="60%", feed=[Lumped("R", "series", 2)])
    worst, mean = design.power_budget["radiated"]
    assert 10 * np.log10([worst, mean]) == pytest.approx([design.worst_gain_db, design.average_gain_db])
    assert design.power_budget["feed"][0] > 0.05


def test_stress_against_ngspice(ngspice, tmp_path):
    coil, capacitor = Lumped("L", "series", 2e-6, resistance=0.5), Lumped("C", "series", 6e-11)
    ladder = [
        Lumped("C", "series", 2e-10, resistance=0.1),
        Resonator("shunt", coil, capacitor),
        Lumped("L", "series", 4e-6, resistance=1),
    ]
    stress = srft.analyze(ladder, lambda f: 20 + 1 / (2j * np.pi * f * 3e-10), BAND, power="50dBm").stress
    (tmp_path / "a.cir").write_text(
        f"""100 W available, in rms values
        V1 s 0 DC 0 AC {np.sqrt(4 * 50 * 100)}
        Rs s in 50
        Vc in a 0
        C1 a a2 2e-10
        R1 a2 b 0.1
        Vt b c 0
        L1 c c2 2e-6
        R2 c2 d 0.5
        C2 d 0 6e-11
        Vl b e 0
        L2 e e2 4e-6
        R3 e2 out 1
        R4 out f 20
        C3 f 0 3e-10
        Rb f 0 1e12
        .ac lin 201 7e6 7.2e6
        .end
        """.replace("\n        ", "\n")
    )
    v = ngspice(tmp_path / "a.cir") | {"v(0)": 0}
    places = {
        "C1": ("a", "b", "vc", 0.1),
        "LC1.L": ("c", "d", "vt", 0.5),
        "LC1.C": ("d", "0", "vt", 0),
        "L1": ("e", "out", "vl", 1),
    }
    for name, (start, end, meter, resistance) in places.items():
        current, voltage = abs(v[f"i({meter})"]).max(), abs(v[f"v({start})"] - v[f"v({end})"]).max()
        assert stress[name] == pytest.approx(
            (np.sqrt(2) * voltage, current, current**2 * resistance), rel=1e-4, abs=1e-9
        )


def test_stress_is_the_worst_of_the_states():
    ladder = [Lumped("L", "series", 1e-6)]
    each = [srft.analyze(ladder, load, BAND, power=1).stress["L1"] for load in (20, 200, [200, 20])]
    assert each[2] == each[0] != each[1]


def test_stress_reaches_every_output(tmp_path):
    design = srft.match(VERTICAL, BAND, 2, power="100W", package="HF")
    volts = design.stress["L2"].peak_voltage
    design.write_parts_list(tmp_path / "a.csv")
    design.write_report(tmp_path / "a.html")
    design.save(tmp_path / "a.json")
    with (tmp_path / "a.csv").open(encoding="utf-8") as file:
        assert float(list(csv.DictReader(file))[1]["peak_voltage"]) == volts
    assert srft.read_design(tmp_path / "a.json").to_dict()["stress"][1]["peak_voltage"] == volts
    assert f"{volts:.0f} V" in str(design)
    assert f"{volts:.0f} V" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_an_amplifiers_parts():
    amplifier = srft.amplifier(FET, "9-10GHz", 2, power="0dBm", stabilize=True)
    assert set(amplifier.stress) == {one["name"] for one in amplifier.to_dict()["stress"]}
    assert "peak voltage" in str(amplifier)
    assert all(own.dissipation == 0 for name, own in amplifier.stress.items() if name[0] != "R")


def test_a_link_has_its_current():
    design = srft.match(50, BAND, topology="series 0, shunt open", power=50)
    assert design.stress == {"R1": pytest.approx((0, 1, 0))}
