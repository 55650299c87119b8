"""SPICE subcircuits, and an AC test bench around one.

Values are written as plain numbers, since SPICE reads the suffix M as milli.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

import numpy as np

from srft._arrays import Floats
from srft._errors import warn
from srft.circuit._ladder import letters_of
from srft.circuit._netlist import Subcircuit
from srft.circuit.elements._element import GROUND, Branch, Element, Nodes, spice_lines
from srft.circuit.elements._lattice import Lattice
from srft.circuit.elements._spice_deck import BLEED, SpiceDeck
from srft.circuit.elements._spice_tables import tabulated_ports
from srft.io._files import PathLike
from srft.io._text import one_line
from srft.present._sheet import Sheet
from srft.scattering._frequency import Z0

LIBRARY_ENDINGS = (".lib", ".sub", ".inc", ".mod")
_BENCH_POINTS = 201
_TABLE_POINTS = 16
_RESERVED = ("gnd", "temper")  # ngspice rewrites these words wherever they stand
_TABLES_IN_NOISE = (
    "Vendors' parts and microstrip are tables over `hertz`, which ngspice 39 holds still in a noise analysis.",
    "There their gain and noise are right only one frequency F at a time: run `ac lin 1 F F`, then `noise` at F.",
)


def spice_text(sheet: Sheet, path: PathLike) -> str:
    """A subcircuit for each network, named after the file. A lone one gets a test bench, except in a library."""
    networks, sweep = sheet.subcircuits(), sheet.span()
    points = sheet.circuit.points
    near = points.frequency[points.thinned(_TABLE_POINTS)]
    grid = np.unique([float(f"{f:.6g}") for f in (*near, *np.linspace(0, 1.5 * sweep[1], 2 * _TABLE_POINTS)) if f])
    bands = np.unique(points.frequency[points.thinned(50)])
    if sheet.circuit.netlist.around_devices:  # stability needs the losses right everywhere
        bands = np.union1d(bands, np.geomspace(*sweep, 25))
    deck = SpiceDeck(subcircuit_name(path), sweep, bands[bands > 0], grid)
    body = [line for own in networks for line in _subcircuit(own, deck)]
    comments = [f"srft: {sheet.title}", f"Worst gain {sheet.circuit.worst_gain_db:.3f} dB."]
    if deck.has_tables:
        warn(" ".join([f"{Path(path).name}:", *_TABLES_IN_NOISE]))
        comments += [f"Warning: {sentence}" for sentence in _TABLES_IN_NOISE]
    lines = [*(f"* {one_line(comment)}" for comment in comments), *body]
    lines += [line for _, own in sorted(deck.subcircuits.items()) for line in own]
    if len(networks) == 1 and Path(path).suffix.lower() not in LIBRARY_ENDINGS:
        lines += _bench(deck.name, networks[0], *sweep)
    return "\n".join(lines) + "\n"


def subcircuit_name(path: PathLike) -> str:
    name = re.sub(r"[^A-Za-z0-9]+", "_", Path(path).stem).strip("_")
    return name if name[:1].isalpha() and name.lower() not in _RESERVED else f"match_{name}"


def _bench_grid(low: float, high: float) -> Floats:
    return np.linspace(low or high / _BENCH_POINTS, high, _BENCH_POINTS)


def _bench(name: str, network: Subcircuit, low: float, high: float) -> list[str]:
    """A balanced port floats between two nodes."""
    source, load = ("in", "in_n")[: len(network.pins[0])], ("out", "out_n")[: len(network.pins[1])]
    return [
        f"* Test bench between 50 ohm ports: v({','.join(load)}) is S21, and v({','.join(source)}) - 1 is S11.",
        f"Vdrive drive {(*source, GROUND)[1]} DC 0 AC 2",
        f"Rsource drive in {Z0:g}",
        f"Xnetwork {' '.join(source + load + network.more_pins)} {name}",
        f"Rload out {(*load, GROUND)[1]} {Z0:g}",
        *(f"Rbleed_{node} {node} 0 {BLEED:g}" for node in source[1:] + load[1:] + network.more_pins),
        *(line for _, element in network.elements for line in _common_mode(element)),
        f".ac lin {_BENCH_POINTS} {_bench_grid(low, high).item(0)!r} {float(high)!r}",
        f".print ac vdb({','.join(load)}) vp({','.join(load)})",
        ".end",
    ]


def _common_mode(element: Element) -> list[str]:
    if not isinstance(element, Lattice):
        return []
    node, ohms = "in" if element.balanced_side == "source" else "out", element.common_mode
    return [
        "* The common mode's termination; the negative resistor hides it from the differential mode.",
        f"Rcommon1 {node} 0 {2 * ohms!r}",
        f"Rcommon2 {node}_n 0 {2 * ohms!r}",
        f"Rcommon3 {node} {node}_n {-4 * ohms!r}",
    ]


def _subcircuit(network: Subcircuit, deck: SpiceDeck) -> Iterator[str]:
    title = "_".join([deck.name, *network.name.split()])
    source, load = (
        dict(zip(own, (side, f"{side}_n"), strict=False))
        for own, side in zip(network.pins, ("source", "load"), strict=True)
    )
    pins = load | source
    yield f".subckt {title} {' '.join([*source.values(), *load.values(), *network.more_pins])}"
    wiring = []
    for name, crossing, _, ports in network.junctions:
        wiring.append(f"* {('A step', 'A tee', 'A cross')[len(ports) - 2]} between strips")
        wiring += tabulated_ports(crossing.at(deck.grid), name, [pins.get(node, node) for node, _ in ports], deck)
    wiring += [f"Vthrough_{pin} {pin} {load[node]} DC 0" for node, pin in source.items() if node in load]
    branches = [
        branch._replace(nodes=(pins.get(branch.nodes[0], branch.nodes[0]), pins.get(branch.nodes[1], branch.nodes[1])))
        for branch in network.branches
    ]
    yield from _branches_without_clashes(branches, _device_names(wiring), deck)
    yield from wiring
    yield f".ends {title}"


def _branches_without_clashes(branches: Sequence[Branch], other_devices: set[str], deck: SpiceDeck) -> Iterator[str]:
    """Write each branch under its designator, with a number after it where a name would otherwise stand twice.

    A part's parasitics and inner nodes are named after it, so the loss of L1 is RL1, which may be a designator too.
    SPICE ignores case. It refuses a second device of one name, and silently joins two nodes of one name.
    """
    taken_devices = set(other_devices)
    taken_nodes = {node.lower() for branch in branches for node in branch.nodes}
    for branch in branches:
        for name in _possible_names(branch):
            lines = _branch_lines(branch, name, deck)
            devices = _device_names(lines)
            inner_nodes = _inner_nodes(lines, name, branch.nodes)
            if devices.isdisjoint(taken_devices) and inner_nodes.isdisjoint(taken_nodes):
                break
        taken_devices |= devices
        taken_nodes |= inner_nodes
        yield f"* {branch.name}: {one_line(str(branch.element))}" + (branch.role and f", {branch.role}")
        yield from lines


def _possible_names(branch: Branch) -> Iterator[str]:
    """Give the names that a branch could have, best first. Their first letter tells SPICE the kind."""
    name = "".join(reversed(branch.name.split(".")))
    letter = letters_of(branch.element)[0]
    if name[0].upper() != letter:
        name = f"{letter}_{name}"
    yield name
    for number in count(2):
        yield f"{name}_{number}"


def _branch_lines(branch: Branch, name: str, deck: SpiceDeck) -> list[str]:
    lines = list(spice_lines(branch.element, name, branch.nodes, deck))
    for number, (node, pad) in enumerate(zip(branch.nodes, branch.pads, strict=True), 1):
        if pad:
            lines.append(f"Cpad{number}_{name} {node} 0 {pad!r}")
    end = branch.nodes[1]
    if branch.element.kind == "C" and end != GROUND:
        lines.append(f"Rbleed_{name} {end} 0 {BLEED:g}")
    return lines


def _device_names(lines: Sequence[str]) -> set[str]:
    return {line.split(maxsplit=1)[0].lower() for line in lines if not line.startswith("*")}


def _inner_nodes(lines: Sequence[str], name: str, terminals: Nodes) -> set[str]:
    """Find the nodes that an element's lines add. Every element names them `<its name>_<something>`."""
    arguments = " ".join(line.partition(" ")[2] for line in lines)
    return {node.lower() for node in re.findall(rf"\b{re.escape(name)}_\w+", arguments) if node not in terminals}
