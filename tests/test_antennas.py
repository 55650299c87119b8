"""Antennas with several ports or states, checked by scikit-rf's `Circuit`, ngspice and closed forms."""

import csv
import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose
from reference import CHIP, MONOPOLE, PAIR, VERTICAL, write_library
from skrf.circuit import Circuit
from test_optimizer import layout_of

import srft
from srft.analysis._response import sections_of
from srft.circuit.elements._arm import Arm, FixedKind, Scale
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SHUNT_C, SHUNT_L
from srft.circuit.elements._ports import PortMark
from srft.circuit.elements._switched import BYPASSED, CUT_OFF, switched_kind
from srft.request._antenna_reading import bands_of_a_state, read_antenna
from srft.request._switches import Switching
from srft.request.options._reading import read_rules
from srft.search.antenna._problem import AntennaProblem, antenna_objective
from srft.search.kernels._minimax import values_at

sys.path.append(str(Path(__file__).parents[1] / "benchmarks"))
import coupled

ANTENNA, THREE = srft.read_network(PAIR), coupled.random_antenna(np.random.default_rng(3), 3)
BANDS = {1: "1.92-2.17GHz", 2: "2.5-2.69GHz"}
STATES = ["700-760MHz", "790-860MHz", "880-960MHz+1.1-1.15GHz"]
LOSSES = {"inductor_q": "60@2GHz", "capacitor_esr": 0.2}


@pytest.fixture(scope="module")
def pair():
    return srft.multiport(PAIR, BANDS, 3, **LOSSES)


@pytest.fixture(scope="module")
def tuned():
    return srft.tunable(MONOPOLE, STATES, 3, switched=2, switch="1.5ohm,0.15pF", **LOSSES)


def impedance(own, p, state):
    if isinstance(own["value"], list):
        ohms, farad = own["switch"].values()
        throws = [
            (k, 0 if one == "short" else impedance(one, p, 0)) for k, one in enumerate(own["states"]) if one != "open"
        ]
        return 1 / sum((1 / (z + (ohms if k == state else 1 / (p * farad + 1e-30))) for k, z in throws), 1e-14 + 0 * p)
    value = own["value"]
    return (1 / (p * value) if own["kind"] == "C" else p * value if own["kind"] == "L" else value + 0 * p) + own.get(
        "resistance", 0
    )


def solved(design, antenna, state=0):
    """By scikit-rf, from the JSON alone: S between the feeds, and the power that stays in the antenna from each."""
    netlist, frequency = design.to_dict()["netlist"], antenna.frequency
    nodes = {node: [(Circuit.Port(frequency, node), 0)] for node, _ in netlist["ports"]} | {"0": []}
    for own in netlist["elements"]:
        is_data = own["kind"] == "data"
        network = (
            antenna.copy()
            if is_data
            else Circuit.SeriesImpedance(frequency, impedance(own, 2j * np.pi * frequency.f, state), "x")
        )
        network.name = own["name"]
        for port, node in enumerate([pair[0] for pair in own["ports"]] if is_data else own["nodes"]):
            nodes.setdefault(node, []).append((network, port))
    ends = [[one, (Circuit.Ground(frequency, f"ground {k}"), 0)] for k, one in enumerate(nodes.pop("0"))]
    joints = [
        own if len(own) > 1 else [*own, (Circuit.Open(frequency, f"open {node}"), 0)] for node, own in nodes.items()
    ]
    circuit = Circuit(joints + ends)
    inside = [k for k, (network, _) in circuit.connections_list if network.name == "antenna"]
    ports = np.argsort([port for _, (network, port) in circuit.connections_list if network.name == "antenna"])
    inward = circuit.s[:, np.array(inside)[ports]][:, :, circuit.port_indexes]
    return circuit.network.s, (abs(inward) ** 2 - abs(antenna.s @ inward) ** 2).sum(axis=1)


def test_efficiency_and_isolation_are_those_of_scikit_rfs_circuit(pair):
    s, kept = solved(pair, ANTENNA)
    assert_allclose(pair.network.s, s, atol=1e-9)
    for port in (1, 2):
        assert_allclose(10 ** (pair.efficiency_db(ANTENNA.f, port=port) / 10), kept[:, port - 1], atol=1e-9)
    low, high = (abs(ANTENNA.f - middle) <= half for middle, half in ((2.045e9, 125e6), (2.595e9, 95e6)))
    assert pair.worst_gain_db == pytest.approx(10 * np.log10(min(kept[low, 0].min(), kept[high, 1].min())), abs=2e-3)
    assert pair.isolation_db[1, 2] == pytest.approx(-20 * np.log10(abs(s[low | high, 0, 1]).max()), abs=2e-3)


@pytest.mark.parametrize("end", ["open", "short", 20, "tune"])
def test_a_third_port_is_as_the_user_says(end):
    third = {"tune": [3]} if end == "tune" else {"terminate": {3: end}}
    design = srft.multiport(THREE, {1: "1.9-2GHz", 2: "2.3-2.4GHz"}, 2, **third, **LOSSES)
    s, kept = solved(design, THREE)
    assert_allclose(design.network.s, s, atol=1e-8)
    assert_allclose(10 ** (design.efficiency_db(THREE.f, port=2) / 10), kept[:, 1], atol=1e-8)
    assert list(design.ladders) == [1, 2, 3][: 2 + (end == "tune")]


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


def test_ladders_designed_together_beat_those_designed_alone(pair):
    first, second = (
        srft.match(srft.read_network(PAIR, port=k), band, 3, **LOSSES).network for k, band in BANDS.items()
    )
    s = (first**ANTENNA ** second.flipped())["1.92-2.17GHz"].s
    assert pair.worst_gain_db > 10 * np.log10((1 - abs(s[:, 0, 0]) ** 2 - abs(s[:, 1, 0]) ** 2).min()) + 0.1


@pytest.mark.parametrize("seed", [4, 7])
def test_no_brute_force_does_better_on_a_random_pair(seed):
    rng = np.random.default_rng(seed)
    antenna, bands = coupled.random_antenna(rng, 2), [coupled.random_band(rng) for _ in range(2)]
    design = srft.multiport(antenna, dict(enumerate(bands, 1)), 2, **coupled.LOSSES)
    assert (
        design.worst_gain_db
        > coupled.brute_force(antenna, [(k, 0, own) for k, own in enumerate(bands)], [], 2, 0, seed) - 0.02
    )


def test_the_kernel_has_every_quantity_and_its_slopes():
    rules = read_rules(None, {"package": "0402", "inductance": "0-1uH", "power": 1, "max_voltage": 5})
    states = [bands_of_a_state(own) for own in ("1:2GHz+2:2.4GHz", "1:1.7GHz", "2:2.6GHz")]
    setting = read_antenna(THREE, states, [3], (), 40 + 10j, (), 10.0, rules)
    switching, marks = (
        Switching.read(3, "2ohm,0.3pF", "1-3pF,q=30"),
        [Arm(FixedKind(k, PortMark()), 1.0) for k in range(3)],
    )

    def switched(plain, hardware, *sizes):
        members = tuple(Arm(plain, own) if isinstance(own, float) else Arm(own, own.size) for own in sizes)
        return switched_kind(plain, (plain,) * 3, hardware).made_of(members)

    draft = (
        Arm(SERIES_L, 0.4),
        switched(SHUNT_L, switching.switch, 0.5, BYPASSED["shunt"], 1.2),
        Arm(LINE, 1.2, 0.5),
        marks[0],
    )
    draft += (switched(SERIES_C, switching.capacitor, 0.6, 0.9, 1.3), Arm(SHUNT_C, 0.3), marks[1])
    draft += (
        Arm(SHUNT_C, 0.8),
        switched(SERIES_L, switching.switch, CUT_OFF["series"], 0.7, BYPASSED["series"]),
        marks[2],
    )
    points, objective = setting.points, antenna_objective(setting.points, setting, 0.0)
    problem = AntennaProblem(points, rules, objective, Scale(2e9, 50), None, (PortMark(),) * 3, switching=switching)
    (layout, x), chain = layout_of(draft), problem.chain(draft)
    model = problem.model.with_workspace(len(x))
    values, slopes = values_at(model, model.value_count, layout, x)
    response = problem.rating.response(chain, sections_of(chain, points, None), points)
    expected = [problem.rating.quantity(response, k, points) for k in range(4)]
    assert_allclose(values[:16], np.concatenate(expected), atol=1e-4)
    assert_allclose(values[16:].reshape(2, 4, -1).max(axis=1), response.stress_db, atol=1e-3)
    for slope, step in zip(slopes[x < 1e3], (np.eye(len(x)) * 1e-6)[x < 1e3], strict=True):
        above, below = (values_at(model, model.value_count, layout, x + sign * step)[0] for sign in (1, -1))
        assert_allclose(slope[:16], ((above - below) / 2e-6)[:16], rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize("through", [0.2, 0.6])
def test_the_best_efficiency_of_two_feeds_has_its_closed_form(through):
    """Between matched ports with |S21|² = t, reflections ρ give (1 - ρ²)(1 - t)(1 + t ρ²) / (1 - t ρ²)²."""
    frequency = skrf.Frequency(1, 2, 3, "GHz")
    medium, core = (
        skrf.media.DefinedGammaZ0(frequency, z0=50),
        np.tile([[0, through**0.5], [through**0.5, 0]], (3, 1, 1)),
    )
    antenna = medium.inductor(3e-9) ** skrf.Network(frequency=frequency, s=core) ** medium.shunt_capacitor(1e-12)
    design, square = (
        srft.multiport(antenna, {1: "1.5GHz", 2: "1.5GHz"}, 2),
        max((3 * through - 1) / (through * (3 - through)), 0),
    )
    best = (1 - square) * (1 - through) * (1 + through * square) / (1 - through * square) ** 2
    assert_allclose(design.best_efficiency_db([1.2e9, 1.5e9]), [np.nan, 10 * np.log10(best)], atol=1e-3)
    assert design.worst_gain_db == pytest.approx(10 * np.log10(best), abs=5e-3)


def test_limits_on_isolation_vswr_and_rejection_hold_or_are_refused(pair):
    least_db = pair.isolation_db[1, 2] + 2
    design = srft.multiport(
        PAIR, BANDS, 3, min_isolation_db=least_db, max_vswr=4, stop_band={2: "1.6-1.7GHz:15dB"}, **LOSSES
    )
    assert (design.isolation_db[1, 2] >= least_db, design.worst_vswr <= 4, design.rejections_db[0] >= 15) == (True,) * 3
    with pytest.raises(srft.ConstraintError, match="ports 1 and 2 are isolated by"):
        srft.multiport(PAIR, {1: "2.4GHz", 2: "2.4GHz"}, 1, min_isolation_db=30, max_vswr=2)


def test_radiation_efficiency_counts_for_each_feed(pair):
    lossy = srft.analyze(pair, efficiency={1: "50%", 2: {"2GHz": 0.8, "3GHz": 0.8}})
    for new, old, share in zip(lossy.band_figures, pair.band_figures, (0.5, 0.8), strict=True):
        assert new.worst_gain_db - old.worst_gain_db == pytest.approx(10 * np.log10(share))
    assert (
        srft.multiport(PAIR, BANDS, 3, efficiency=["1:50%", "2:80%"], **LOSSES).worst_gain_db
        > lossy.worst_gain_db + 0.03
    )
    assert "whatever the other ports see" in " ".join(lossy.notes)


def test_a_switch_has_its_resistance_and_the_parts_that_are_off(tuned):
    load = srft.read_network(MONOPOLE)
    for state in range(3):
        s, kept = solved(tuned, load, state)
        assert_allclose(10 ** (tuned.efficiency_db(load.f, state=state + 1) / 10), kept[:, 0], atol=1e-9)
        assert_allclose(tuned.network_of(state=state + 1).s, s, atol=1e-9)
    assert tuned.worst_gain_db > srft.match(MONOPOLE, "+".join(STATES).split("+"), 3, **LOSSES).worst_gain_db + 0.3
    switched = {
        own["name"]: own["value"]
        for own in tuned.to_dict()["netlist"]["elements"]
        if isinstance(own.get("value"), list)
    }
    assert 1 <= len(switched) <= 2
    assert [{name: values[k] for name, values in switched.items()} for k in range(3)] == list(tuned.states)


def test_with_every_part_switched_each_state_is_matched_as_if_alone():
    states = ["6.2MHz", "7.1MHz", "7.9MHz"]
    design = srft.tunable(VERTICAL, states, 2, switched=2, inductor_q=200, power="100W")
    places = ", ".join(f"{own.connection} {own.kind}" for own in design.ladders[1])
    for own, band in zip(design.band_figures, states, strict=True):
        assert own.worst_gain_db == pytest.approx(
            srft.match(VERTICAL, band, topology=places, inductor_q=200).worst_gain_db, abs=0.01
        )
    highest = max(own.peak_voltage for own in design.stress.values())
    limited = srft.tunable(VERTICAL, states, 3, switched=3, inductor_q=200, power="100W", max_voltage=0.8 * highest)
    assert max(own.peak_voltage for own in limited.stress.values()) <= 0.8 * highest


def test_a_tunable_capacitor_keeps_to_its_steps():
    design = srft.tunable(MONOPOLE, STATES[:2], 3, tunable_capacitor="1-8pF,steps=8,q=40", package="0402")
    ((name, values),) = [(name, [own[name] for own in design.states]) for name in design.states[0]]
    assert name.startswith("C")
    assert set(values) <= {float(f"{k}e-12") for k in range(1, 9)}
    (record,) = [own for own in design.to_dict()["netlist"]["elements"] if own["name"] == name]
    assert [own["q"] for own in record["states"]] == [40, 40]


def test_each_state_may_have_its_own_load_and_a_tuner_can_be_switched():
    design = srft.tunable([20 - 30j, "90+40j"], ["1GHz", "1GHz"], 2, switched=2)
    assert design.worst_gain_db > -0.01
    aperture = srft.tunable(
        PAIR, ["1.7-1.9GHz", "2.5-2.7GHz"], 2, tune=2, topology="1: series, shunt | 2: switched shunt"
    )
    assert [isinstance(own.value, list) for ladder in aperture.ladders.values() for own in ladder] == [
        False,
        False,
        True,
    ]


@pytest.mark.parametrize("stock", ["package", "library"])
def test_real_parts_serve_ports_and_states(stock, tmp_path):
    nanohenries, picofarads = [1, 1.5, 2.2, 3.3, 4.7, 6.8, 10], [0.5, 1, 1.5, 2.2, 4.7]
    write_library(tmp_path, nanohenries, picofarads, np.linspace(1e8, 6e9, 60))
    options = {"package": "0402"} if stock == "package" else {"parts": tmp_path, "tolerance": "2%"}
    design = srft.tunable(PAIR, [BANDS, {1: "2.3-2.4GHz"}], 2, **options)
    values = [own["value"] for own in design.to_dict()["netlist"]["elements"] if "value" in own]
    for value in (one for own in values for one in np.array(own, object, ndmin=1) if not isinstance(one, str)):
        assert float(f"{value:.2g}") == pytest.approx(value, rel=1e-9, abs=0)
    assert -3 < design.spread.corner_gain_db < design.worst_gain_db
    design.save(tmp_path / "a.json")
    assert srft.read_design(tmp_path / "a.json") == design == pickle.loads(pickle.dumps(design))


def test_the_commands_write_every_file(cli, tmp_path, monkeypatch, ngspice, tuned):
    monkeypatch.chdir(tmp_path)
    files = ["--networks=n.s2p", "--spice=a.lib", "--parts-list=a.csv", "--save=a.json", "--report=a.html", "--json"]
    run = cli(
        "multiport", PAIR, "--band=1:1.92-2.17GHz", "--band=2:2.5-2.69GHz", "--elements=2", "--touchstone=a.s2p", *files
    )
    assert (run.code, json.loads(run.out)) == (0, srft.read_design("a.json").to_dict())
    cascade = skrf.Network("n-port1.s2p") ** ANTENNA ** skrf.Network("n-port2.s2p").flipped()
    assert_allclose(skrf.Network("a.s2p").s, cascade.s, atol=1e-7)

    job = [*(f"--state={own}" for own in STATES), "--elements=3", "--switched=2", "--switch=1.5ohm,0.15pF"]
    assert (
        cli("tunable", MONOPOLE, *job, "--inductor-q=60@2GHz", "--capacitor-esr=0.2", "--touchstone=a.s1p", *files).code
        == 0
    )
    assert srft.read_design("a.json") == tuned
    assert_allclose(
        skrf.Network("a-state3.s1p").s, (skrf.Network("n-port1-state3.s2p") ** skrf.Network(MONOPOLE)).s, atol=1e-7
    )
    Path("t.cir").write_text(
        "t\n.include a.lib\nV1 d 0 DC 0 AC 2\nR1 d a 50\nX1 a b a_port_1_state_2\nR2 b 0 50\n.ac lin 3 5e8 14e8\n.end\n"
    )
    assert_allclose(ngspice("t.cir")["v(b)"], tuned.network_of(port=1, state=2).s[::180, 1, 0], atol=1e-6)
    rows = {row["name"]: row for row in csv.DictReader(Path("a.csv").read_text(encoding="utf-8").splitlines())}
    name, value = next((name, own) for name, own in tuned.states[1].items() if not isinstance(own, str))
    assert (float(rows[f"{name}.2"]["value"]), rows[f"{name}.2"]["state"]) == (value, "2")
    changed = json.loads(cli("analyze", "a.json", MONOPOLE, f"--change={name}.2=3p", "--json").out)
    assert changed["states"][1][name] == 3e-12


@pytest.mark.parametrize("view", ["overview", "gain", "smith", "coupling"])
def test_every_view_is_drawn(pair, view, tmp_path):
    assert pair.with_tolerance("2%").plot(tmp_path / "a.svg", view=view).axes[0].lines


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


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"elements": 2, "switched": 3}, "3 switched parts, but only 2"),
        ({"states": ["800MHz"]}, "2 to 32 states"),
        ({"states": ["800MHz", []]}, "State 2 has no band"),
        ({"load": [MONOPOLE] * 2}, "one for each of the 3 states"),
        ({"switch": "1ohm,2ohm"}, "Cannot read the switch"),
        ({"tunable_capacitor": "1-4pF,32"}, "like 0.7-4.6pF,steps=32,q=40"),
        ({"topology": "switched series L 2nH"}, "cannot be switched"),
    ],
)
def test_bad_states_get_a_clear_error(options, words):
    with pytest.raises(srft.InputError, match=words):
        srft.tunable(**{"load": MONOPOLE, "states": STATES} | options)
