"""Antennas with several ports or states, designs for them, and their solution by scikit-rf's Circuit."""

from functools import cache

import coupled
import numpy as np
from skrf.circuit import Circuit

import srft
from tests.support.paths import MONOPOLE, PAIR

ANTENNA, THREE = srft.read_network(PAIR), coupled.random_antenna(np.random.default_rng(3), 3)
BANDS = {1: "1.92-2.17GHz", 2: "2.5-2.69GHz"}
STATES = ["700-760MHz", "790-860MHz", "880-960MHz+1.1-1.15GHz"]
LOSSES = {"inductor_q": "60@2GHz", "capacitor_esr": 0.2}


@cache
def matched_pair():
    return srft.multiport(PAIR, BANDS, 3, **LOSSES)


@cache
def tuned_monopole():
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
