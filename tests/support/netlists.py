"""The check that the nodal solver gives a design's netlist the gain that the design reports."""

import json

import numpy as np
import pytest

from srft.analysis._nodal import NodalAnalysis
from srft.circuit._netlist import DataBlock, Netlist
from srft.circuit.elements._element import Branch, element_from


def from_json(result, data):
    """The netlist rebuilt from its JSON alone, with the data by their `file`."""
    record, branches, blocks = json.loads(json.dumps(result.to_dict()))["netlist"], [], []
    vendor = {part.name: part.data for part in result._circuit.netlist.parts.values() if hasattr(part, "data")}
    for own in record["elements"]:
        name, pads, ports = own.pop("name"), tuple(own.pop("pads", (0, 0))), own.pop("ports", None)
        if own["kind"] == "data":
            blocks.append(DataBlock(name, data[own["file"]], own["file"], ports, own.get("via", 0)))
        else:
            nodes = own.pop("nodes", None) or [node for node, _ in ports]
            own.pop("role", None)
            connection = "shunt" if "via" in own else "series"
            branches.append(Branch(name, element_from(own | {"connection": connection}, vendor), nodes, pads))
    return Netlist(record["ports"], (), blocks, branches)


def ohms(*reflections):
    return np.stack([50 * (1 + reflection) / (1 - reflection) for reflection in reflections], axis=1)


def assert_the_netlist_has_the_reported_gain(design):
    setting, points = design._setting, design._setting.points.passing
    has_copper = design.to_dict()["layout"]  # whose junctions the JSON leaves to the layout
    netlist = (
        design._circuit.build_netlist(etched=True) if has_copper else from_json(design, [setting.load, setting.feed])
    )
    power = NodalAnalysis(netlist, points.frequency, ohms(points.source)).power_into("load")
    assert 10 * np.log10(power.min()) == pytest.approx(design.to_dict()["worst_gain_db"], abs=1e-9)
