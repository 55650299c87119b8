"""SPICE subcircuits, and an AC test bench around one.

Values are written as plain numbers, since SPICE reads the suffix M as milli.

A sheet is what a result hands over to be presented: its circuit, sentences, tables and charts.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

import numpy as np

from srft._arrays import Floats
from srft._errors import warn
from srft.circuit._ladder import letters_of
from srft.circuit._netlist import Subcircuit, Terminals
from srft.circuit.elements._element import GROUND, Branch, Nodes, spice_lines, via_under
from srft.circuit.elements._lattice import Lattice
from srft.circuit.elements._spice_deck import BLEED, LOOP_BREAKER, SpiceDeck
from srft.circuit.elements._spice_tables import tabulated_ports
from srft.io._files import PathLike
from srft.io._text import one_line
from srft.present._sheet import Sheet
from srft.scattering._frequency import Z0

LIBRARY_ENDINGS = (".lib", ".sub", ".inc", ".mod")  # such a file is included in others, so it gets no test bench
_BENCH_POINTS = 201
_TABLE_POINTS_IN_BANDS = 16
_TABLE_POINTS_OVERALL = 32
_FIT_POINTS_IN_BANDS = 50
_FIT_POINTS_OVERALL = 25
_RESERVED_NAMES = ("gnd", "temper")  # ngspice rewrites these words wherever they stand
_JUNCTION_BY_PORT_COUNT = {2: "A step", 3: "A tee", 4: "A cross"}
_NOISE_WARNING = (
    "Vendors' parts and microstrip are tables over `hertz`, which ngspice 39 holds still in a noise analysis.",
    "There their gain and noise are right only one frequency F at a time: run `ac lin 1 F F`, then `noise` at F.",
)


def spice_text(sheet: Sheet, path: PathLike) -> str:
    """Write a subcircuit for each network of a result, named after the file.

    A lone network also gets a test bench, unless the file is a library.
    """
    networks = sheet.subcircuits()
    span = sheet.span()
    # The deck tells the elements at which frequencies their models must hold, and collects what they need defined.
    deck = SpiceDeck(subcircuit_name(path), span, _fit_frequencies(sheet, span), _table_frequencies(sheet, span))
    body: list[str] = []
    for network in networks:
        body += _subcircuit_lines(network, deck)

    comments = [f"srft: {sheet.title}", f"Worst gain {sheet.circuit.worst_gain_db:.3f} dB."]
    if deck.has_tables:
        warn(f"{Path(path).name}: {' '.join(_NOISE_WARNING)}")
        comments += [f"Warning: {sentence}" for sentence in _NOISE_WARNING]
    lines = [f"* {one_line(comment)}" for comment in comments]
    lines += body
    for _, model_lines in sorted(deck.subcircuits.items()):
        lines += model_lines
    if len(networks) == 1 and Path(path).suffix.lower() not in LIBRARY_ENDINGS:
        lines += _bench_lines(deck.name, networks[0], *span)
    return "\n".join(lines) + "\n"


def subcircuit_name(path: PathLike) -> str:
    """Turn a file's name into one that SPICE takes for a subcircuit."""
    name = re.sub(r"[^A-Za-z0-9]+", "_", Path(path).stem).strip("_")
    if name[:1].isalpha() and name.lower() not in _RESERVED_NAMES:
        return name
    return f"match_{name}"


def _fit_frequencies(sheet: Sheet, span: tuple[float, float]) -> Floats:
    """Choose the frequencies at which the models of the parts' losses must be right."""
    points = sheet.circuit.points
    frequency = np.unique(points.frequency[points.thinned(_FIT_POINTS_IN_BANDS)])
    is_amplifier = bool(sheet.circuit.netlist.around_devices)
    if is_amplifier:  # stability needs the losses right everywhere
        frequency = np.union1d(frequency, np.geomspace(*span, _FIT_POINTS_OVERALL))
    return frequency[frequency > 0]


def _table_frequencies(sheet: Sheet, span: tuple[float, float]) -> Floats:
    """Choose the rows of the tables that describe microstrip: some in the bands, and more up to beyond the span."""
    points = sheet.circuit.points
    _, highest = span
    in_bands = points.frequency[points.thinned(_TABLE_POINTS_IN_BANDS)]
    overall = np.linspace(0, 1.5 * highest, _TABLE_POINTS_OVERALL)
    rounded = [float(f"{frequency:.6g}") for frequency in (*in_bands, *overall) if frequency != 0]
    return np.unique(rounded)


def _bench_lines(name: str, network: Subcircuit, low: float, high: float) -> list[str]:
    """Write an AC analysis of the subcircuit `name` between 50 ohm ports, from `low` to `high` in Hz.

    A balanced port floats between two nodes. Bleed resistors give those and the supplies a path at DC.
    """
    source_pins, load_pins = network.pins
    source = _port_nodes("in", source_pins)
    load = _port_nodes("out", load_pins)
    source_return = source[1] if len(source) == 2 else GROUND
    load_return = load[1] if len(load) == 2 else GROUND
    source_voltage = ",".join(source)
    load_voltage = ",".join(load)

    lines = [
        f"* Test bench between 50 ohm ports: v({load_voltage}) is S21, and v({source_voltage}) - 1 is S11.",
        f"Vdrive drive {source_return} DC 0 AC 2",
        f"Rsource drive in {Z0:g}",
        f"Xnetwork {' '.join(source + load + network.more_pins)} {name}",
        f"Rload out {load_return} {Z0:g}",
    ]
    for node in source[1:] + load[1:] + network.more_pins:
        lines.append(f"Rbleed_{node} {node} 0 {BLEED:g}")
    for _, element in network.elements:
        if isinstance(element, Lattice):
            lines += _common_mode_lines(element)

    first = low or high / _BENCH_POINTS  # the sweep must not start at DC
    lines += [
        f".ac lin {_BENCH_POINTS} {float(first)!r} {float(high)!r}",
        f".print ac vdb({load_voltage}) vp({load_voltage})",
        ".end",
    ]
    return lines


def _port_nodes(name: str, terminals: Terminals) -> Terminals:
    """Name a port's one node, or the two nodes of a balanced port."""
    if len(terminals) == 2:
        return name, f"{name}_n"
    return (name,)


def _common_mode_lines(balun: Lattice) -> list[str]:
    """Terminate the common mode of the test bench's balanced port as the balun's design assumed."""
    node = "in" if balun.balanced_side == "source" else "out"
    ohms = balun.common_mode
    return [
        "* The common mode's termination; the negative resistor hides it from the differential mode.",
        f"Rcommon1 {node} 0 {2 * ohms!r}",
        f"Rcommon2 {node}_n 0 {2 * ohms!r}",
        f"Rcommon3 {node} {node}_n {-4 * ohms!r}",
    ]


def _subcircuit_lines(network: Subcircuit, deck: SpiceDeck) -> list[str]:
    """Write one network as a subcircuit, whose pins are "source", "load" and any that the network adds."""
    title = "_".join([deck.name, *network.name.split()])
    source_nodes, load_nodes = network.pins
    source_pins = dict(zip(source_nodes, _port_nodes("source", source_nodes), strict=True))
    load_pins = dict(zip(load_nodes, _port_nodes("load", load_nodes), strict=True))
    pin_at_node = load_pins | source_pins

    def spice_node(node: str) -> str:
        return pin_at_node.get(node, node)

    wiring = []
    if network.via:
        (common,) = network.more_pins
        wiring += ["* The vias under the common terminal", f"Lvias {common} 0 {network.via!r}"]
    for name, crossing, _, ports, _ in network.junctions:
        wiring.append(f"* {_JUNCTION_BY_PORT_COUNT[len(ports)]} between strips")
        wiring += tabulated_ports(crossing.at(deck.grid), name, [spice_node(node) for node, _ in ports], deck)
    for node, pin in source_pins.items():
        if node in load_pins:  # nothing lies in series, so a source of 0 V joins the two pins
            wiring.append(f"Vthrough_{pin} {pin} {load_pins[node]} DC 0")

    branches = []
    for branch in network.branches:
        start, end = branch.nodes
        branches.append(branch._replace(nodes=(spice_node(start), spice_node(end))))

    pins = [*source_pins.values(), *load_pins.values(), *network.more_pins]
    return [
        f".subckt {title} {' '.join(pins)}",
        *_branches_without_clashes(branches, _device_names(wiring), deck),
        *wiring,
        f".ends {title}",
    ]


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

        comment = f"* {branch.name}: {one_line(str(branch.element))}"
        if branch.role:
            comment += f", {branch.role}"
        yield comment
        yield from lines


def _possible_names(branch: Branch) -> Iterator[str]:
    """Give the names that a branch could have, best first. Their first letter tells SPICE the kind."""
    name = "".join(reversed(branch.name.split(".")))  # the inductor LC1.L becomes LLC1
    letter = letters_of(branch.element)[0]
    if name[0].upper() != letter:
        name = f"{letter}_{name}"
    yield name
    for number in count(2):
        yield f"{name}_{number}"


def _branch_lines(branch: Branch, name: str, deck: SpiceDeck) -> list[str]:
    """Write a branch's element, via and pads. A bleed resistor gives the node behind a capacitor a path at DC."""
    start, end = branch.nodes
    via = via_under(branch.element)
    if via:
        lines = [
            *spice_lines(branch.element, name, (start, f"{name}_via"), deck),
            f"Lvia_{name} {name}_via {name}_ground {via!r}",
            f"Rvia_{name} {name}_ground {end} {LOOP_BREAKER:g}",
        ]
    else:
        lines = list(spice_lines(branch.element, name, branch.nodes, deck))
    for number, (node, pad) in enumerate(zip(branch.nodes, branch.pads, strict=True), 1):
        if pad:
            lines.append(f"Cpad{number}_{name} {node} 0 {pad!r}")
    if branch.element.kind == "C" and end != GROUND:
        lines.append(f"Rbleed_{name} {end} 0 {BLEED:g}")
    return lines


def _device_names(lines: Sequence[str]) -> set[str]:
    """Collect the first word of each line that is no comment, in lower case."""
    return {line.split(maxsplit=1)[0].lower() for line in lines if not line.startswith("*")}


def _inner_nodes(lines: Sequence[str], name: str, terminals: Nodes) -> set[str]:
    """Find the nodes that an element's lines add. Every element names them `<its name>_<something>`."""
    arguments = " ".join(line.partition(" ")[2] for line in lines)
    nodes = re.findall(rf"\b{re.escape(name)}_\w+", arguments)
    return {node.lower() for node in nodes if node not in terminals}
