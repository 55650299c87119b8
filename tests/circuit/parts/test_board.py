"""Vias, links and tracks: in the chain matrices, the netlist, the stress and SPICE."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import srft
from srft import Ladder, Lumped, Resonator
from srft.analysis._nodal import NodalAnalysis
from srft.analysis._smith_path import path_through
from srft.circuit._ladder import places_of
from srft.circuit._microstrip import Land, via_inductance
from srft.circuit.elements._element import element_from, parts_in, record_of, with_parts
from srft.circuit.elements._lattice import Lattice
from srft.circuit.elements._printed import Printed
from srft.circuit.elements._side_ladder import SideLadder
from srft.circuit.elements._switched import Switch, Switched
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.parts._board import Board, board_of, board_under, figures_in, on_board
from srft.request.options._mounting import mounted
from srft.request.options._reading import read_rules
from tests.support.netlists import assert_the_netlist_has_the_reported_gain
from tests.support.spice import assert_ngspice_agrees

BOARD = Board(pad=0.07e-12, via=0.6e-9, link=0.5e-9, track=9e-12)
FR4 = "er=4.4,h=1.6mm,tand=0.02"
L, C = Lumped("L", "series", 4e-9, resistance=0.7), Lumped("C", "series", 1.5e-12, resistance=0.3)
SHUNT_L, SHUNT_C = replace(L, connection="shunt"), replace(C, connection="shunt")
FOOTPRINT = Ladder([SHUNT_C, L, Vacancy("shunt"), Vacancy("series"), SHUNT_L, C, Lumped("R", "shunt", 300)])
TRAP = Resonator("shunt", L, C)
DAMPER = SideLadder((Lumped("R", "series", 20), SHUNT_C), "damper")
SWITCHED = Switched("C", "shunt", (SHUNT_C, "short"), switch=Switch(1.0, 0.1e-12))
BALUN = Lattice(L, SHUNT_C, C, SHUNT_L, "load", 25.0)
LADDERS = {"a footprint": FOOTPRINT, "a trap": Ladder([L, TRAP, C]), "a damper": Ladder([L, DAMPER, SHUNT_L])}


def on_the_board(ladder, **options):
    return srft.analyze(on_board(ladder, BOARD), 30 - 12j, "0.7-1.5GHz", **options)


def test_a_footprint_has_the_chain_matrix_of_its_pieces():
    frequency = np.array([2e9])
    p = 2j * np.pi * frequency[0]
    angle = p.imag * BOARD.track
    track = np.array([[np.cos(angle), 50j * np.sin(angle)], [1j * np.sin(angle) / 50, np.cos(angle)]])
    pad = np.array([[1, 0], [p * BOARD.pad, 1]])
    capacitor = np.array([[1, 0], [1 / (1 / (p * C.value) + 0.3 + p * BOARD.via), 1]])
    link = np.array([[1, p * BOARD.link], [0, 1]])
    ladder = on_board(Ladder([SHUNT_C, Vacancy("series"), Vacancy("shunt")]), BOARD)
    assert_allclose(ladder.abcd(frequency)[0], pad @ capacitor @ track @ pad @ link @ pad @ track @ pad)


@pytest.mark.parametrize("name", LADDERS)
def test_the_netlist_and_spice_have_the_board(name, ngspice, tmp_path):
    design = on_the_board(LADDERS[name])
    assert_the_netlist_has_the_reported_gain(design)
    assert_ngspice_agrees(design, ngspice, tmp_path / "board.cir")


@pytest.mark.parametrize("name", LADDERS)
def test_the_chain_and_the_nodal_solver_find_the_same_stress(name):
    circuit = on_the_board(LADDERS[name], power="1W")._circuit
    voltage_db, current_db = circuit.response(circuit.points.passing).stress_db
    stresses = [circuit.stress[name] for name in circuit.netlist.parts]
    assert max(stress.peak_voltage for stress in stresses) == pytest.approx(2**0.5 * 10 ** (voltage_db.max() / 20))
    assert max(stress.rms_current for stress in stresses) == pytest.approx(10 ** (current_db.max() / 20))


def test_a_parts_voltage_leaves_out_that_of_its_via():
    design = srft.analyze([Lumped("C", "shunt", 5e-12, via=2e-9)], 50, "1GHz", power="1W")
    peak_voltage, rms_current, _ = design._circuit.stress["C1"]
    assert peak_voltage == pytest.approx(2**0.5 * rms_current / (2 * np.pi * 1e9 * 5e-12))


def test_a_track_is_a_line_of_the_netlist_but_no_part(tmp_path):
    design = on_the_board(FOOTPRINT, tolerance="2%")
    record = design.to_dict()
    tracks = [element for element in record["netlist"]["elements"] if element.get("role") == "track"]
    assert [(track["kind"], track["value"], track["delay"]) for track in tracks] == [("line", 50, BOARD.track)] * 6
    assert ".track" not in str(design) + json.dumps(record["power_budget"])
    design.write_parts_list(tmp_path / "parts.csv")
    rows = list(csv.DictReader((tmp_path / "parts.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["name"] for row in rows] == list(design.ladder.names)
    assert float(rows[0]["via"]) == BOARD.via


def test_the_smith_path_follows_each_track():
    ladder = on_board(FOOTPRINT, BOARD)
    arcs = path_through(ladder.names, ladder, 2e9, 30 - 12j)
    assert [name for name, _ in arcs].count("") == 6
    (a, b), (c, d) = ladder.abcd([2e9])[0]
    assert arcs[-1][1][-1] == pytest.approx((a * (30 - 12j) + b) / (c * (30 - 12j) + d))


def test_a_via_lowers_the_notch_of_a_trap():
    (trap,) = on_board(Ladder([Resonator("shunt", replace(L, resistance=0), replace(C, resistance=0))]), BOARD)
    assert trap.value < 0.95 * TRAP.value
    assert abs(Ladder([trap]).network([trap.value]).s[0, 1, 0]) < 1e-9


def test_a_switched_part_has_one_via_under_all_its_throws():
    (switched,) = on_board(Ladder([SWITCHED]), Board(via=BOARD.via))
    impedance = 1 / SWITCHED.abcd([1e9])[0, 1, 0] + 2j * np.pi * 1e9 * BOARD.via
    assert 1 / switched.abcd([1e9])[0, 1, 0] == pytest.approx(impedance)


def test_a_baluns_vias_are_in_its_netlist():
    circuit = on_the_board(Ladder([BALUN]))._circuit
    assert [branch.element.via for branch in circuit.netlist.branches] == [0, BOARD.via, 0, BOARD.via]
    frequency = np.array([1.4e9])
    power = NodalAnalysis(circuit.netlist, frequency, np.array([[50.0 + 0j]])).power_into("load")
    assert 10 * np.log10(power[:, 0]) == pytest.approx(circuit.gain_db(frequency))


@pytest.mark.parametrize("element", [SHUNT_L, Lumped("R", "shunt", 90), TRAP, DAMPER, SWITCHED, BALUN], ids=str)
def test_all_that_is_grounded_is_mounted_on_a_via_and_keeps_it(element):
    on_via = mounted(element, read_rules(None, {"via": "0.6nH"}), 1e9)
    for place in places_of([on_via]):
        assert place.via == pytest.approx(0.6e-9 if place.connection == "shunt" else 0, abs=1e-20)
    assert with_parts(on_via, parts_in(on_via)) == on_via
    assert element_from(json.loads(json.dumps(record_of(on_via))), {}) == on_via


def test_a_printed_inductor_gets_no_via():
    assert mounted(Printed("L", "shunt", 1e-10), read_rules(None, {"via": "0.6nH"}), 1e9).via == 0


def test_a_change_keeps_the_via_and_the_track():
    design = on_the_board(FOOTPRINT)
    changed = srft.analyze(design, changed={"C1": "3nH", "L1": "2pF", "L2": "9nH"})
    assert list(map(board_under, changed.ladder)) == list(map(board_under, design.ladder))


def test_a_place_that_is_filled_gets_a_via_and_one_that_is_bridged_a_link():
    design = srft.match(30, "1GHz", topology="Z1: series 3nH, Z2: shunt open", substrate=FR4)
    link, capacitor = srft.analyze(design, changed={"Z1": "0", "Z2": "1pF"}).ladder
    board = design._request.rules.estimated_board
    assert (link.series_inductance, capacitor.via) == (board.link, board.via)


def test_via_goes_before_the_substrate_and_that_before_the_package():
    computed = board_of(srft.Substrate(4.4, 1.6e-3, loss_tangent=0.02), Land())
    assert computed.via == pytest.approx(via_inductance(srft.Substrate(4.4, 1.6e-3)), rel=0.01)
    assert computed.track == pytest.approx(0.5e-3 * 3.3**0.5 / 3e8, rel=0.03)  # 50 ohm on FR4 has a permittivity of 3.3
    options = {"package": "0402", "substrate": FR4}
    assert read_rules(None, options | {"topology": "shunt, series"}).board == computed
    assert read_rules(None, options).board == replace(computed, track=0)
    assert read_rules(None, options | {"topology": "shunt, line"}).board.track == 0
    assert read_rules(None, options | {"via": 0}).board.via == 0


def test_a_lumped_design_takes_a_substrate():
    design = srft.match(12 - 5j, "900-930MHz", 2, substrate=FR4)
    assert figures_in(design.ladder, "via") == {0.54e-9}
    assert design.to_dict()["layout"] is None


def test_the_via_that_is_drawn_is_counted():
    request = {
        "source": 11.7 - 4.8j,
        "package": "0402",
        "substrate": FR4,
        "topology": "series L 3.3nH, line 50ohm 3.5mm, shunt C 6.2pF",
        "stop_band": "3608-3712MHz:10dB",
    }
    design = srft.match(50, "902-928MHz", **request)
    assert design.rejections_db[0] == pytest.approx(18, abs=1)
    assert "the one drawn" not in str(design)
    without = srft.match(50, "902-928MHz", via=0, **request)
    assert any("count no via, but the one drawn has 0.54 nH" in note for note in without.notes)


def test_via_is_named_where_nothing_is_grounded():
    design = srft.match(50 - 30j, "1GHz", topology="series L", via="0.5nH")
    assert "The option via has no effect: no part is grounded." in design.notes
