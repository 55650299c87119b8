"""A circuit as branches between named nodes, with the data of the loads and devices among them.

The other modules hold a design as a *chain*: one sequence of elements. An amplifier's chain has its devices between its
networks. An antenna's has the ladder of each port in turn, each followed by a `PortMark`. This module splits and joins
such chains, and wires each kind of design up as a `Netlist`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise, zip_longest
from typing import NamedTuple

from srft.circuit._chain import ohms_of
from srft.circuit._device import EmbeddedDevice, device_branches
from srft.circuit._ladder import Ladder, in_mode
from srft.circuit._n_port import NPort
from srft.circuit._planar import Crossing
from srft.circuit._termination import Termination
from srft.circuit._two_port import Measured
from srft.circuit.elements._composite import with_suffix
from srft.circuit.elements._element import (
    GROUND,
    SUPPLY,
    TRACK,
    Branch,
    Element,
    Nodes,
    Part,
    Record,
    branches_of,
    part_names,
    parts_in,
    record_of,
    track_ahead_of,
    via_under,
)
from srft.circuit.elements._junction import Junction, with_junctions
from srft.circuit.elements._lattice import CommonMode, Lattice, second_terminal
from srft.circuit.elements._line import split_off_track
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._ports import Grounding, PortMark
from srft.circuit.elements._vacancy import Vacancy

Chain = Sequence[Element]
Terminals = tuple[str, ...]  # the nodes of a port: one against ground, or the two of a balanced port

_KEYS_LEFT_OUT = ("connection", "pad", "designator", "meant_for", "artwork")  # of an element's record, in a netlist


class DataBlock(NamedTuple):
    """Something that is known by its S-parameters: a load, a device, a measured feed line, or a junction of strips."""

    name: str
    data: Measured | Termination | NPort | Crossing
    file: int  # the index of its data among the loads or devices that the user gave; a feed comes after them
    ports: tuple[Nodes, ...]
    via: float = 0.0  # the inductance between a device's common terminal and the node that its ports return to


class Subcircuit(NamedTuple):
    """One of the networks that were designed, or the parts around a device."""

    name: str  # empty if it is the only one
    pins: tuple[Terminals, Terminals]  # towards the source, and towards the load
    elements: tuple[tuple[str, Element], ...]  # with their designators
    branches: tuple[Branch, ...]
    more_pins: Terminals = ()  # its DC supplies, or the device's common terminal
    junctions: tuple[DataBlock, ...] = ()
    via: float = 0.0  # the inductance from the device's common terminal to ground, if it has no degeneration


@dataclass(frozen=True)
class Netlist:
    """A whole circuit: what was designed, and what it is connected to."""

    ports: tuple[Nodes, ...]
    networks: tuple[Subcircuit, ...]
    blocks: tuple[DataBlock, ...]
    given: tuple[Branch, ...] = ()  # those that are neither bought nor varied, such as a feed line's
    around_devices: tuple[Subcircuit, ...] = ()

    @property
    def subcircuits(self) -> list[Subcircuit]:
        """The networks, and between them the parts around each device, from source to load."""
        pairs = zip_longest(self.networks, self.around_devices)
        return [subcircuit for pair in pairs for subcircuit in pair if subcircuit is not None]

    @property
    def junctions(self) -> list[DataBlock]:
        return [junction for network in self.networks for junction in network.junctions]

    @property
    def supplies(self) -> list[str]:
        """The nodes at which DC supplies connect."""
        return [node for network in self.networks for node in network.more_pins]

    @property
    def branches(self) -> list[Branch]:
        """The branches that were designed, as opposed to `given`, with the tracks between them."""
        return [branch for subcircuit in self.subcircuits for branch in subcircuit.branches]

    @property
    def without_tracks(self) -> list[Branch]:
        """The branches that are bought, soldered or etched to size."""
        return [branch for branch in self.branches if branch.role != TRACK]

    @property
    def parts(self) -> dict[str, Part]:
        """The designed parts, which are what has a tolerance, by name."""
        parts: dict[str, Part] = {}
        for branch in self.branches:
            names = part_names(branch.element, branch.name)
            parts.update(zip(names, parts_in(branch.element), strict=True))
        return parts

    def in_mode(self, mode: int) -> "Netlist":
        """Put the switches into the state `mode`. The DC supplies are open in mode 0, and shorted in any other."""
        networks = []
        for network in self.networks:
            elements = in_mode([branch.element for branch in network.branches], mode)
            pairs = zip(network.branches, elements, strict=True)
            branches = tuple(branch._replace(element=element) for branch, element in pairs)
            networks.append(network._replace(branches=branches))
        shorts = []
        if mode != 0:
            shorts = [Branch(f"short of {node}", Vacancy("series"), (node, GROUND)) for node in self.supplies]
        return replace(self, networks=tuple(networks), given=(*self.given, *shorts))

    def record(self) -> Record:
        """Describe the netlist for JSON."""
        elements = []
        for branch in (*self.branches, *self.given):
            record = _branch_record(branch)
            if record is not None:
                elements.append(record)
        for block in self.blocks:
            ports = [list(port) for port in block.ports]
            record = {"name": block.name, "kind": "data", "file": block.file, "ports": ports}
            if block.via:
                record["via"] = block.via
            elements.append(record)
        return {"ports": [list(port) for port in self.ports], "elements": elements}


def _branch_record(branch: Branch) -> Record | None:
    """Describe a branch for JSON. Of an empty shunt place there is only its pad; without one, return None."""
    element = branch.element
    if isinstance(element, Vacancy) and element.connection == "shunt":
        if not branch.pads[0]:
            return None
        return {"name": f"{branch.name}.pad", "kind": "C", "nodes": list(branch.nodes), "value": branch.pads[0]}

    fields = {key: value for key, value in record_of(element).items() if key not in _KEYS_LEFT_OUT}
    if not via_under(element):  # a part in series may have been given one, which does not count
        fields.pop("via", None)
    record: Record = {"name": branch.name, "kind": fields.pop("kind")}
    if element.connection == "cascade":
        record["ports"] = [[node, GROUND] for node in branch.nodes]
    else:
        record["nodes"] = list(branch.nodes)
    record |= fields
    if any(branch.pads):
        record["pads"] = list(branch.pads)
    if branch.role:
        record["role"] = branch.role
    return record


def behind_launch(netlist: Netlist, launch: Ladder) -> Netlist:
    """Put the elements of a launch ahead of the one single-ended port of a match."""
    ((node, _),) = netlist.ports
    branches = []
    for number, element in reversed(list(enumerate(launch, 1))):
        nodes = (node, GROUND) if element.connection == "shunt" else (f"launch{number}", node)
        branches.append(Branch(f"launch_{launch.names[number - 1]}", element, nodes, role="launch"))
        node = nodes[0]
    return replace(netlist, ports=((node, GROUND),), given=(*reversed(branches), *netlist.given))


def match_netlist(
    ladder: Ladder,
    feed: Measured | Ladder | None,
    loads: Sequence[Termination],
    *,
    in_halves: bool,
    etched: bool = False,
) -> Netlist:
    """Wire up a matching network, any feed line behind it, and the first state of its load.

    With `in_halves`, the ladder is built twice, as the halves of a symmetric network between balanced ports. With
    `etched`, the junctions between strips are included. A balanced load's feed must be measured.
    """
    wiring = _Wiring(etched=etched)
    names = [with_suffix(name, "a") for name in ladder.names] if in_halves else ladder.names
    network = wiring.add_network("", names, ladder)
    if in_halves:
        network = _with_second_half(network, ladder, etched)

    (source_node,), (load_node,) = network.pins
    baluns = [element for element in ladder if isinstance(element, Lattice)]
    balanced_sides = {"source", "load"} if in_halves else {balun.balanced_side for balun in baluns}
    source_return = second_terminal(source_node) if "source" in balanced_sides else GROUND
    load_return = second_terminal(load_node) if "load" in balanced_sides else GROUND
    pins = (_terminals(source_node, source_return), _terminals(load_node, load_return))
    network = network._replace(pins=pins, elements=tuple(zip(ladder.names, ladder, strict=True)))

    given = []
    for balun in baluns:
        node = source_node if balun.balanced_side == "source" else load_node
        given.append(Branch("common mode", CommonMode(balun.common_mode), (node, second_terminal(node))))
    if isinstance(feed, Measured):
        wiring.add_two_port("feed", feed, len(loads), load_return)
    elif feed:
        feed_names = [f"feed_{name}" for name in feed.names]
        given += wiring.add_network("feed", feed_names, feed).branches
    load = DataBlock("load", loads[0], 0, ((wiring.node, load_return),))
    return Netlist(((source_node, source_return),), (network,), (*wiring.blocks, load), tuple(given))


def _with_second_half(network: Subcircuit, ladder: Ladder, etched: bool) -> Subcircuit:
    """Add a copy of the ladder between the second terminals of the network's nodes. Its parts' names end in b."""
    wiring = _Wiring(suffix=second_terminal(""), etched=etched)
    half = wiring.add_network("", [with_suffix(name, "b") for name in ladder.names], ladder)
    return network._replace(
        branches=network.branches + half.branches,
        more_pins=network.more_pins + half.more_pins,
        junctions=network.junctions + half.junctions,
    )


def _terminals(node: str, return_node: str) -> Terminals:
    return (node,) if return_node == GROUND else (node, return_node)


def amplifier_netlist(chain: Ladder, etched: bool = False) -> Netlist:
    """Wire up an amplifier between the nodes "in" and "out". With `etched`, junctions between strips are included."""
    elements = with_junctions(chain) if etched else chain
    in_line_count = sum(element.connection != "shunt" for element in elements)
    track_count = sum(track_ahead_of(element) > 0 for element in elements)
    wiring = _Wiring(output_step=in_line_count + track_count, etched=etched)
    names = iter(chain.names)
    devices, ladders = devices_and_networks(chain)
    titles = ["input", *(f"interstage {k}" for k in range(1, len(devices))), "output"]
    networks = []
    around_devices = []
    for k, (title, ladder) in enumerate(zip(titles, ladders, strict=True)):
        networks.append(wiring.add_network(title, list(islice(names, len(ladder))), ladder))
        if k < len(devices):
            around_devices.append(wiring.add_device(next(names), devices[k], k))
    ports = (("in", GROUND), ("out", GROUND))
    return Netlist(ports, tuple(networks), tuple(wiring.blocks), around_devices=tuple(around_devices))


def antenna_netlist(
    chain: Ladder, antenna: NPort, ends: Sequence[str | Termination], file: int, files: int, etched: bool
) -> Netlist:
    """Wire up an antenna with a ladder at each of its ports.

    `ends` says for each port whether it is fed ("feed"), only tuned ("tune"), or what terminates it. The antenna's data
    are number `file` of the `files` that the user gave. With `etched`, junctions between strips are included.
    """
    names = iter(chain.names)
    feeds: list[Nodes] = []
    antenna_ports: list[Nodes] = []
    networks: list[Subcircuit] = []
    terminations: list[DataBlock] = []
    given: list[Branch] = []
    for number, (ladder, end) in enumerate(zip(port_ladders(chain), ends, strict=True), 1):
        if end == "feed":
            first_node = f"feed{number}"
            feeds.append((first_node, GROUND))
        else:
            first_node = f"port{number}"
        wiring = _Wiring(suffix=f"_{number}", first_node=first_node, etched=etched)
        network = wiring.add_network(f"port {number}", list(islice(names, len(ladder))), ladder)
        next(names)  # that of the port's mark
        port = (wiring.node, GROUND)
        antenna_ports.append(port)

        if isinstance(end, str):
            networks.append(network)
        elif not end.is_constant or end.reflection.imag.any():
            terminations.append(DataBlock(f"termination{number}", end, files + len(terminations), (port,)))
        elif end.reflection.real.item() < 1:  # an open port needs no branch
            given.append(Branch(f"termination{number}", _terminating_resistor(end), port))
    blocks = (DataBlock("antenna", antenna, file, tuple(antenna_ports)), *terminations)
    return Netlist(tuple(feeds), tuple(networks), blocks, tuple(given))


def _terminating_resistor(end: Termination) -> Element:
    """Make the resistor, or the short, that a constant and real termination is."""
    ohms = float(f"{ohms_of(end.reflection).real.item():.12g}")  # without the noise of rounding
    return Lumped("R", "shunt", ohms) if ohms else Grounding()


def port_ladders(chain: Chain) -> tuple[Ladder, ...]:
    """Split an antenna's chain into the ladder of each port."""
    marks = [k for k, element in enumerate(chain) if isinstance(element, PortMark)]
    return _ladders_before(chain, marks)


def port_chain(ladders: Sequence[Chain]) -> Ladder:
    """Join the ladders of an antenna's ports into one chain."""
    return Ladder(element for ladder in ladders for element in (*ladder, PortMark()))


def devices_and_networks(chain: Chain) -> tuple[tuple[EmbeddedDevice, ...], tuple[Ladder, ...]]:
    """Split an amplifier's chain into its devices, and the networks before, between and after them."""
    devices_by_index = {k: element for k, element in enumerate(chain) if isinstance(element, EmbeddedDevice)}
    return tuple(devices_by_index.values()), _ladders_before(chain, [*devices_by_index, len(chain)])


def amplifier_chain(devices: Sequence[EmbeddedDevice], ladders: Sequence[Ladder]) -> Ladder:
    """Join an amplifier's devices, and the networks before, between and after them, into one chain."""
    elements = list(ladders[0])
    for device, next_ladder in zip(devices, ladders[1:], strict=True):
        elements += [device, *next_ladder]
    return Ladder(elements)


def _ladders_before(chain: Chain, separators: Sequence[int]) -> tuple[Ladder, ...]:
    """Cut a chain at the given indices, and return the piece before each. The separators themselves are dropped."""
    return tuple(Ladder(chain[previous + 1 : index]) for previous, index in pairwise([-1, *separators]))


class _Wiring:
    """Connects two-ports one after another, and names the nodes between them.

    `node` is where the next one starts. The nodes are in, n1, n2 and so on, each with the `suffix`. `first_node`
    replaces the first of these, and the one numbered `output_step` is called "out". With `etched`, the junctions
    between strips are included.
    """

    def __init__(
        self, *, etched: bool, output_step: int | None = None, suffix: str = "", first_node: str | None = None
    ) -> None:
        self.node = first_node or f"in{suffix}"
        self.blocks: list[DataBlock] = []
        self._is_etched = etched
        self._output_step = output_step
        self._suffix = suffix
        self._step_count = 0
        self._supply_count = 0

    def add_network(self, name: str, designators: Sequence[str], ladder: Ladder) -> Subcircuit:
        """Wire up a ladder from the present node on."""
        first_node = self.node
        remaining_names = iter(designators)
        branches: list[Branch] = []
        junctions: list[DataBlock] = []
        elements = with_junctions(ladder) if self._is_etched else ladder
        for element in elements:
            if isinstance(element, Junction):
                junction = self._junction_block(element)
                junctions.append(junction)
                for member, side_port in zip(element.members, junction.ports[2:], strict=True):
                    branches += self._branches(member, next(remaining_names), side_port)
            else:
                branches += self._onward_branches(element, next(remaining_names))

        all_nodes = dict.fromkeys(node for branch in branches for node in branch.nodes)
        return Subcircuit(
            name,
            pins=((first_node,), (self.node,)),
            elements=tuple(zip(designators, ladder, strict=True)),
            branches=tuple(branches),
            more_pins=tuple(node for node in all_nodes if node.startswith(SUPPLY)),
            junctions=tuple(junctions),
        )

    def add_device(self, name: str, device: EmbeddedDevice, file: int) -> Subcircuit:
        """Add a device's data to `blocks`, and return the parts around it. `file` counts the devices from 0."""
        number = file + 1
        input_node = self.node
        common = f"common{number}"
        self.add_two_port(f"Q{number}", device.data, file, common if device.degeneration else GROUND, device.via)
        return Subcircuit(
            f"around Q{number}",
            pins=((input_node,), (self.node,)),
            elements=((name, device),),
            branches=tuple(device_branches(device, name, (input_node, self.node), common)),
            more_pins=(common,) if device.degeneration or device.via else (),
            via=device.via,
        )

    def add_two_port(self, name: str, data: Measured, file: int, common: str, via: float = 0.0) -> None:
        """Add a measured two-port to `blocks`. Both its ports return to the node `common`, through any `via`."""
        start, end = self._step()
        self.blocks.append(DataBlock(name, data, file, ((start, common), (end, common)), via))

    def _junction_block(self, junction: Junction) -> DataBlock:
        """Put a junction into the line, with a further port for each element that hangs on it."""
        start, end = self._step()
        side_nodes = [f"{end}_arm{k + 1}" for k in range(len(junction.members))]
        ports = tuple((node, GROUND) for node in (start, end, *side_nodes))
        return DataBlock(f"J{end}", junction.crossing, 0, ports)

    def _onward_branches(self, element: Element, name: str) -> list[Branch]:
        """Wire up an element at the present node, behind its track if it has one."""
        track, element = split_off_track(element)
        branches = []
        if track:
            branches.append(Branch(f"{name}.{TRACK}", track, self._step(), role=TRACK))
        nodes = (self.node, GROUND) if element.connection == "shunt" else self._step()
        return branches + self._branches(element, name, nodes)

    def _branches(self, element: Element, name: str, nodes: Nodes) -> list[Branch]:
        """List an element's branches. Each bias feed gets a numbered supply node."""
        branches = branches_of(element, name, nodes)
        if element.kind != "feed":
            return branches
        self._supply_count += 1
        supply = f"{SUPPLY}{self._supply_count}{self._suffix}"
        renamed = []
        for branch in branches:
            start, end = (supply if node == SUPPLY else node for node in branch.nodes)
            renamed.append(branch._replace(nodes=(start, end)))
        return renamed

    def _step(self) -> Nodes:
        """Move on to a new node, and return the old one and the new one."""
        previous = self.node
        self._step_count += 1
        is_output = self._step_count == self._output_step
        self.node = "out" if is_output else f"n{self._step_count}{self._suffix}"
        return previous, self.node
