"""A circuit as branches between named nodes, with the data of the loads and devices among them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, islice, pairwise, zip_longest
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
    Branch,
    Element,
    Nodes,
    Part,
    Record,
    branches_of,
    part_names,
    parts_in,
    record_of,
)
from srft.circuit.elements._junction import Junction, with_junctions
from srft.circuit.elements._lattice import CommonMode, Lattice, second_terminal
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._ports import Grounding, PortMark
from srft.circuit.elements._vacancy import Vacancy

Chain = Sequence[Element]
Terminals = tuple[str, ...]  # one against ground, or the two of a balanced port


class DataBlock(NamedTuple):
    name: str
    data: Measured | Termination | NPort | Crossing
    file: int  # which of the loads or devices, as the user gave them; a feed comes after them
    ports: tuple[Nodes, ...]


class Subcircuit(NamedTuple):
    """One of the networks that were designed, or the parts around a device."""

    name: str  # empty if it is the only one
    pins: tuple[Terminals, Terminals]  # towards the source, and towards the load
    elements: tuple[tuple[str, Element], ...]  # by designator
    branches: tuple[Branch, ...]
    more_pins: Terminals = ()  # its supplies, or the device's common terminal
    junctions: tuple[DataBlock, ...] = ()


@dataclass(frozen=True)
class Netlist:
    ports: tuple[Nodes, ...]
    networks: tuple[Subcircuit, ...]
    blocks: tuple[DataBlock, ...]
    given: tuple[Branch, ...] = ()  # of a feed, which is neither bought nor varied
    around_devices: tuple[Subcircuit, ...] = ()

    @property
    def subcircuits(self) -> list[Subcircuit]:
        """From source to load."""
        return [own for pair in zip_longest(self.networks, self.around_devices) for own in pair if own]

    @property
    def junctions(self) -> list[DataBlock]:
        return [junction for network in self.networks for junction in network.junctions]

    @property
    def supplies(self) -> list[str]:
        return [node for network in self.networks for node in network.more_pins]

    @property
    def branches(self) -> list[Branch]:
        """Those that were designed."""
        return [branch for network in self.subcircuits for branch in network.branches]

    @property
    def parts(self) -> dict[str, Part]:
        """Those that have a tolerance, by name."""
        each = (zip(part_names(element, name), parts_in(element), strict=True) for name, element, *_ in self.branches)
        return dict(pair for pairs in each for pair in pairs)

    def in_mode(self, mode: int) -> "Netlist":
        """With its switches in that state; or, in mode 1, with its supplies shorted."""

        def switched(network: Subcircuit) -> Subcircuit:
            branches = (own._replace(element=in_mode([own.element], mode)[0]) for own in network.branches)
            return network._replace(branches=tuple(branches))

        shorts = (Branch(f"short of {node}", Vacancy("series"), (node, GROUND)) for node in self.supplies if mode)
        return replace(self, networks=tuple(map(switched, self.networks)), given=(*self.given, *shorts))

    def record(self) -> Record:
        """For JSON."""
        blocks = [
            {"name": name, "kind": "data", "file": file, "ports": [list(port) for port in ports]}
            for name, _, file, ports in self.blocks
        ]
        branches = filter(None, map(_branch_record, (*self.branches, *self.given)))
        return {"ports": [list(port) for port in self.ports], "elements": [*branches, *blocks]}


def match_netlist(
    ladder: Ladder,
    feed: Measured | Ladder | None,
    loads: Sequence[Termination],
    *,
    in_halves: bool,
    etched: bool = False,
) -> Netlist:
    """With the first state of the load. `in_halves` makes it symmetric. A balanced load's feed must be measured."""
    builder = _Cascade(etched=etched)
    network = builder.add_network("", [with_suffix(name, "a" * in_halves) for name in ladder.names], ladder)
    (first,), (last,) = network.pins
    baluns = [element for element in ladder if isinstance(element, Lattice)]
    sides = {balun.balanced_side for balun in baluns}
    source = (first, second_terminal(first)) if in_halves or "source" in sides else (first,)
    load = (last, second_terminal(last)) if in_halves or "load" in sides else (last,)
    other = _Cascade(suffix=second_terminal(""), etched=etched).add_network(
        "", [with_suffix(name, "b") for name in ladder.names], ladder
    )
    network = Subcircuit(
        "",
        (source, load),
        tuple(zip(ladder.names, ladder, strict=True)),
        network.branches + other.branches * in_halves,
        network.more_pins + other.more_pins * in_halves,
        network.junctions + other.junctions * in_halves,
    )
    given = tuple(
        Branch("common mode", CommonMode(balun.common_mode), (node, second_terminal(node)))
        for balun in baluns
        for node in [first if balun.balanced_side == "source" else last]
    )
    if isinstance(feed, Measured):
        builder.add_two_port("feed", feed, len(loads), (*load, GROUND)[1])
    elif feed:
        given += builder.add_network("feed", [f"feed_{name}" for name in feed.names], feed).branches
    block = DataBlock("load", loads[0], 0, ((builder.node, (*load, GROUND)[1]),))
    return Netlist(((first, (*source, GROUND)[1]),), (network,), (*builder.blocks, block), given)


def amplifier_netlist(chain: Ladder, etched: bool = False) -> Netlist:
    builder, names = (
        _Cascade(sum(own.connection != "shunt" for own in (with_junctions(chain) if etched else chain)), etched=etched),
        iter(chain.names),
    )
    devices, ladders = devices_and_networks(chain)
    positions = ["input", *(f"interstage {k}" for k in range(1, len(devices))), "output"]
    networks, around = [], []
    for k, (position, ladder) in enumerate(zip(positions, ladders, strict=True)):
        networks.append(builder.add_network(position, list(islice(names, len(ladder))), ladder))
        if k < len(devices):
            around.append(builder.add_device(next(names), devices[k], k))
    return Netlist((("in", GROUND), ("out", GROUND)), tuple(networks), tuple(builder.blocks), (), tuple(around))


def antenna_netlist(
    chain: Ladder, antenna: NPort, ends: Sequence[str | Termination], file: int, files: int, etched: bool
) -> Netlist:
    """Each port's end is "feed", "tune", or what terminates it."""
    names, networks, given, blocks = iter(chain.names), [], [], list[DataBlock]()
    ports: list[Nodes] = []
    for number, (ladder, end) in enumerate(zip(port_ladders(chain), ends, strict=True), 1):
        builder = _Cascade(suffix=f"_{number}", first=f"{'feed' if end == 'feed' else 'port'}{number}", etched=etched)
        own = builder.add_network(f"port {number}", list(islice(names, len(ladder) + 1))[:-1], ladder)
        ports.append(nodes := (builder.node, GROUND))
        if isinstance(end, str):
            networks.append(own)
        elif not end.is_constant or end.reflection.imag.any():
            blocks.append(DataBlock(f"termination{number}", end, files + len(blocks), (nodes,)))
        elif end.reflection.real.item() < 1:
            ohms = float(f"{ohms_of(end.reflection).real.item():.12g}")
            given.append(Branch(f"termination{number}", Lumped("R", "shunt", ohms) if ohms else Grounding(), nodes))
    feeds = tuple((f"feed{number}", GROUND) for number, end in enumerate(ends, 1) if end == "feed")
    return Netlist(feeds, tuple(networks), (DataBlock("antenna", antenna, file, tuple(ports)), *blocks), tuple(given))


def port_ladders(chain: Chain) -> tuple[Ladder, ...]:
    marks = (k for k, element in enumerate(chain) if isinstance(element, PortMark))
    return tuple(Ladder(chain[a + 1 : b]) for a, b in pairwise([-1, *marks]))


def port_chain(ladders: Sequence[Chain]) -> Ladder:
    return Ladder(element for ladder in ladders for element in (*ladder, PortMark()))


def devices_and_networks(chain: Chain) -> tuple[tuple[EmbeddedDevice, ...], tuple[Ladder, ...]]:
    """Of an amplifier, from input to output."""
    devices = {k: element for k, element in enumerate(chain) if isinstance(element, EmbeddedDevice)}
    return tuple(devices.values()), tuple(Ladder(chain[a + 1 : b]) for a, b in pairwise([-1, *devices, len(chain)]))


def amplifier_chain(devices: Sequence[EmbeddedDevice], ladders: Sequence[Ladder]) -> Ladder:
    pairs = zip(devices, ladders[1:], strict=True)
    return Ladder([*ladders[0], *(element for device, after in pairs for element in (device, *after))])


class _Cascade:
    """Hands out the nodes along a chain. After so many `steps`, the node is the output."""

    def __init__(self, steps: int | None = None, suffix: str = "", first: str = "", etched: bool = False) -> None:
        self._is_etched = etched
        self.node, self._nodes = first or f"in{suffix}", ("out" if k == steps else f"n{k}{suffix}" for k in count(1))
        self._supplies = (f"{SUPPLY}{k}{suffix}" for k in count(1))
        self.blocks: list[DataBlock] = []

    def add_network(self, name: str, names: Sequence[str], ladder: Ladder) -> Subcircuit:
        first, branches, junctions, left = self.node, list[Branch](), list[DataBlock](), iter(names)
        for element in with_junctions(ladder) if self._is_etched else ladder:
            if not isinstance(element, Junction):
                branches += self._branches(
                    element, next(left), (self.node, GROUND) if element.connection == "shunt" else self._step()
                )
                continue
            nodes = [*self._step(), *(f"{self.node}_arm{k + 1}" for k in range(len(element.members)))]
            junctions.append(DataBlock(f"J{nodes[1]}", element.crossing, 0, tuple((node, GROUND) for node in nodes)))
            for member, node in zip(element.members, nodes[2:], strict=True):
                branches += self._branches(member, next(left), (node, GROUND))
        supplies = dict.fromkeys(node for branch in branches for node in branch.nodes if node.startswith(SUPPLY))
        elements = tuple(zip(names, ladder, strict=True))
        return Subcircuit(name, ((first,), (self.node,)), elements, tuple(branches), tuple(supplies), tuple(junctions))

    def _branches(self, element: Element, name: str, nodes: Nodes) -> list[Branch]:
        numbered = {SUPPLY: next(self._supplies)} if element.kind == "feed" else {}
        return [
            own._replace(nodes=(numbered.get(own.nodes[0], own.nodes[0]), numbered.get(own.nodes[1], own.nodes[1])))
            for own in branches_of(element, name, nodes)
        ]

    def add_device(self, name: str, device: EmbeddedDevice, file: int) -> Subcircuit:
        first, common = self.node, f"common{file + 1}" if device.degeneration else GROUND
        self.add_two_port(f"Q{file + 1}", device.data, file, common)
        branches = tuple(device_branches(device, name, (first, self.node), common))
        pins, more_pins = ((first,), (self.node,)), (common,) * (common != GROUND)
        return Subcircuit(f"around Q{file + 1}", pins, ((name, device),), branches, more_pins)

    def add_two_port(self, name: str, data: Measured, file: int, common: str = GROUND) -> None:
        self.blocks.append(DataBlock(name, data, file, tuple((node, common) for node in self._step())))

    def _step(self) -> Nodes:
        before, self.node = self.node, next(self._nodes)
        return before, self.node


def _branch_record(branch: Branch) -> Record | None:
    if isinstance(branch.element, Vacancy) and branch.element.connection == "shunt":  # all that is there is its pad
        pad = {"name": f"{branch.name}.pad", "kind": "C", "nodes": list(branch.nodes), "value": branch.pads[0]}
        return pad if branch.pads[0] else None
    own = {
        key: value
        for key, value in record_of(branch.element).items()
        if key not in ("connection", "pad", "designator", "meant_for", "artwork")
    }
    if branch.element.connection == "cascade":
        place: Record = {"ports": [[node, GROUND] for node in branch.nodes]}
    else:
        place = {"nodes": list(branch.nodes)}
    more = {"pads": any(branch.pads) and list(branch.pads), "role": branch.role}
    return {"name": branch.name, "kind": own.pop("kind")} | place | own | {key: one for key, one in more.items() if one}
