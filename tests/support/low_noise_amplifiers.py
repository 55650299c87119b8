"""Biased low-noise amplifiers, and checks of their circuits in band and at DC."""

from functools import cache

import numpy as np
import skrf
from skrf.circuit import Circuit

import srft
from tests.support.paths import FET

DEVICE = srft.read_network(FET)
GOALS = {"max_nf_db": 1.0, "max_input_vswr": 2, "max_output_vswr": 2, "min_mu": 1}
LOSSES = {"inductor_q": "50@4GHz", "capacitor_esr": 0.3}


@cache
def narrow_band_lna():
    return srft.amplifier(FET, "3.9-4.1GHz", 3, **GOALS, degeneration="auto", bias=True, bias_current="30mA", **LOSSES)


@cache
def wideband_amplifier():
    around = {"feedback": "auto", "degeneration": "0.1nH", "bias": True}
    return srft.amplifier(FET, "1-4GHz", 3, gain_db=10, min_mu=1, **around, **LOSSES)


def solved(record, supply_ohms, device=DEVICE):
    """By scikit-rf, from the JSON alone, with the device as a three-port."""
    netlist, frequency = record["netlist"], device.frequency
    nodes = {"0": [], "in": [(Circuit.Port(frequency, "1"), 0)], "out": [(Circuit.Port(frequency, "2"), 0)]}
    supplies = {node for own in netlist["elements"] for node in own.get("nodes", ()) if node.startswith("supply")}
    ends = [{"name": node, "kind": "R", "nodes": [node, "0"], "value": supply_ohms} for node in supplies]
    for own in netlist["elements"] + ends:
        if own["kind"] == "data":
            spread = np.array([[1, 0, -1], [0, 1, -1]])
            network = skrf.Network(frequency=frequency, s=skrf.network.y2s(spread.T @ device.y @ spread), z0=50)
            terminals = [own["ports"][0][0], *own["ports"][1]]
        else:
            p = 2j * np.pi * frequency.f
            z = {"L": p * own["value"], "C": 1 / (p * own["value"]), "R": own["value"] + 0 * p}[own["kind"]]
            network, terminals = Circuit.SeriesImpedance(frequency, z + own.get("resistance", 0), "x"), own["nodes"]
        network.name = own["name"]
        for port, node in enumerate(terminals):
            nodes.setdefault(node, []).append((network, port))
    grounded = [[one, (Circuit.Ground(frequency, f"ground {k}"), 0)] for k, one in enumerate(nodes.pop("0"))]
    return Circuit([*nodes.values(), *grounded]).network


def reached_at_dc(netlist, node):
    links, seen = [set(own["nodes"]) for own in netlist["elements"] if own["kind"] in ("L", "R")], {node}
    links += [{port[0] for port in own["ports"]} for own in netlist["elements"] if own["kind"] == "line"]
    links += [set(own["nodes"]) for own in netlist["elements"] if own["kind"] == "shorted stub"]
    while more := {other for link in links if link & seen - {"0"} for other in link} - seen:
        seen |= more
    return seen


def assert_each_terminal_has_a_supply_of_its_own(amplifier):
    netlist = amplifier.to_dict()["netlist"]
    devices = [own for own in netlist["elements"] if own["kind"] == "data"]
    terminals = [port[0] for own in devices for port in own["ports"]]
    for k, node in enumerate(terminals, 1):
        reached = reached_at_dc(netlist, node)
        assert {own for own in reached if own.startswith("supply") or own in ("0", "in", "out", *terminals)} == {
            node,
            f"supply{k}",
        }
    assert all("0" in reached_at_dc(netlist, own["ports"][0][1]) for own in devices)
