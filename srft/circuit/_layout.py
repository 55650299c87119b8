"""The copper of a design on a substrate, as rectangles and vias.

Coordinates are in metres. The signal line runs along x, from the source on the left to the load on the right.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, cycle
from typing import NamedTuple

from srft.circuit._device import EmbeddedDevice
from srft.circuit._microstrip import VIA_DIAMETER, VIA_LAND, Artwork, Land, Substrate, via_count
from srft.circuit._netlist import Netlist
from srft.circuit.elements._composite import named_members
from srft.circuit.elements._element import Element, Record, parts_in
from srft.circuit.elements._junction import Junction, is_between_networks, strips_in, with_junctions
from srft.circuit.elements._line import Line

_DEVICE_GAP = 2e-3  # left free in the line for a transistor
_ROW_GAP = 5e-3
_LEAST_OVERLAP = 1e-9  # rectangles that share less only touch

Row = Sequence[tuple[str, Element]]  # the elements along one signal line, with their designators


class Rectangle(NamedTuple):
    """A piece of copper."""

    left: float
    bottom: float
    right: float
    top: float
    name: str = ""  # of the strip or the part that it belongs to
    is_pad: bool = False

    @property
    def corners(self) -> list[tuple[float, float]]:
        """The (x, y) of its corners, anticlockwise from the bottom left."""
        return [(self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)]


class Port(NamedTuple):
    """Where a signal line ends, and the width of the strip that goes on from there."""

    x: float
    y: float
    width: float


@dataclass
class Layout:
    """The top layer of a board, and the vias from it to the ground plane."""

    substrate: Substrate
    rectangles: list[Rectangle] = field(default_factory=list)
    vias: list[tuple[float, float]] = field(default_factory=list)  # the (x, y) of their centres
    ports: list[Port] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # the names of what has no copper here

    @property
    def bounds(self) -> Rectangle:
        """The smallest rectangle around all the copper."""
        lefts, bottoms, rights, tops, *_ = zip(*self.rectangles, strict=True)
        return Rectangle(min(lefts), min(bottoms), max(rights), max(tops))

    @property
    def size(self) -> tuple[float, float]:
        """The extent of the copper along x and along y."""
        bounds = self.bounds
        return bounds.right - bounds.left, bounds.top - bounds.bottom

    @property
    def overlaps(self) -> list[tuple[str, str]]:
        """The pairs of names whose copper overlaps."""
        pairs = []
        for first, second in combinations(self.rectangles, 2):
            if first.name != second.name and _do_overlap(first, second):
                pairs.append((first.name, second.name))
        return pairs

    def record(self) -> Record:
        """Describe the layout for JSON."""
        rectangles = []
        pads = []
        for index, (left, bottom, right, top, name, is_pad) in enumerate(self.rectangles):
            rectangles.append([left, bottom, right, top])
            if is_pad:
                pads.append({"part": name, "rectangle": index})
        return {
            "substrate": {name: getattr(self.substrate, name) for name in ("permittivity", "height", "loss_tangent")},
            "rectangles": rectangles,
            "vias": [{"x": x, "y": y, "diameter": VIA_DIAMETER} for x, y in self.vias],
            "ports": [port._asdict() for port in self.ports],
            "pads": pads,
        }


def _do_overlap(first: Rectangle, second: Rectangle) -> bool:
    along_x = min(first.right, second.right) - max(first.left, second.left)
    along_y = min(first.top, second.top) - max(first.bottom, second.bottom)
    return along_x > _LEAST_OVERLAP and along_y > _LEAST_OVERLAP


def layout_of(netlist: Netlist) -> Layout | None:
    """Lay a circuit out, or return None if it has no strips to etch.

    An amplifier's networks stand in one row. Each network of an antenna has a row to itself.
    """
    if netlist.around_devices:
        row = [named for subcircuit in netlist.subcircuits for named in subcircuit.elements]
        return drawn([row])
    return drawn([network.elements for network in netlist.networks])


def drawn(rows: Sequence[Row]) -> Layout | None:
    """Lay rows of named elements out, each under the one before. Return None if they have no strips to etch."""
    all_elements = [element for row in rows for _, element in row]
    first_strip = next(strips_in(all_elements), None)
    if first_strip is None:
        return None
    assert first_strip.substrate
    assert first_strip.artwork
    layout = Layout(first_strip.substrate)
    for row in rows:
        if row:
            row_layout = _RowDrawer(first_strip.substrate, first_strip.artwork).draw(row)
            _add_below(layout, row_layout)
    return layout


def _add_below(layout: Layout, row: Layout) -> None:
    """Add a row, whose line is at y = 0, to a layout, clear below all that is there."""
    shift = 0.0
    if layout.rectangles and row.rectangles:
        shift = layout.bounds.bottom - _ROW_GAP - row.bounds.top
    for rectangle in row.rectangles:
        layout.rectangles.append(rectangle._replace(bottom=rectangle.bottom + shift, top=rectangle.top + shift))
    layout.vias += [(x, y + shift) for x, y in row.vias]
    layout.ports += [port._replace(y=shift) for port in row.ports]
    layout.left_out += row.left_out


def _via_offsets(width: float) -> list[float]:
    """List how far each via in a row across a width is from its middle. `grounding_inductance` counts the same row."""
    count = via_count(width)
    return [width * ((k + 0.5) / count - 0.5) for k in range(count)]


class _RowDrawer:
    """A pen that draws one row along y = 0, from left to right.

    `artwork` gives the size of the pads, and the widths of the ports if the row has no strips that say.
    """

    def __init__(self, substrate: Substrate, artwork: Artwork) -> None:
        self._layout = Layout(substrate)
        self._artwork = artwork
        self._land = artwork.land
        self._x = 0.0
        self._sides = cycle((1, -1))  # shunt elements take turns on the two sides, which keeps them from coupling

    def draw(self, row: Row) -> Layout:
        elements = [element for _, element in row]
        names = (name for name, _ in row)
        for element in with_junctions(elements):
            if isinstance(element, Junction):
                self._draw_junction(element.crossing.length, element.crossing.width, element.members, names)
            elif isinstance(element, Line) and element.width and element.length:
                self._draw_copper(element.length, element.width, next(names))
            elif element.connection == "shunt":  # in a network without a strip
                self._draw_junction(self._land.width, self._land.width, [element], names)
            elif is_between_networks(element):
                self._leave_out(next(names), element)
            else:
                self._draw_pads(next(names))

        artworks = [strip.artwork for strip in strips_in(elements) if strip.artwork] or [self._artwork]
        self._layout.ports.append(Port(0.0, 0.0, artworks[0].source_width))
        self._layout.ports.append(Port(self._x, 0.0, artworks[-1].load_width))
        return self._layout

    def _draw_copper(self, length: float, width: float, name: str, *, is_pad: bool = False) -> None:
        """Draw a rectangle on the line, and move on past it."""
        if length > 0:
            self._layout.rectangles.append(Rectangle(self._x, -width / 2, self._x + length, width / 2, name, is_pad))
        self._x += length

    def _draw_pads(self, name: str) -> None:
        self._draw_copper(self._land.length, self._land.width, name, is_pad=True)
        self._x += self._land.gap
        self._draw_copper(self._land.length, self._land.width, name, is_pad=True)

    def _draw_junction(self, length: float, width: float, shunts: Sequence[Element], names: Iterator[str]) -> None:
        """Draw a piece of the line and the shunt elements that start from it. Each takes the next of the names."""
        for shunt in shunts:
            drawer = _ShuntDrawer(self._layout, self._land, self._x + length / 2, width / 2, next(self._sides))
            drawer.draw(next(names), shunt)
        self._draw_copper(length, width, "")

    def _leave_out(self, name: str, element: Element) -> None:
        """Note an element whose footprint is not known, such as a device or a balun."""
        self._layout.left_out += [member_name for member_name, _ in named_members(name, element)]
        if isinstance(element, EmbeddedDevice):
            self._x += _DEVICE_GAP


class _ShuntDrawer:
    """A pen that draws one shunt element at `x`, away from the line.

    It starts at `distance` from the line's centre. `side` is 1 to go up, and -1 to go down.
    """

    def __init__(self, layout: Layout, land: Land, x: float, distance: float, side: int) -> None:
        self._layout = layout
        self._land = land
        self._x = x
        self._distance = distance
        self._side = side

    def draw(self, joint_name: str, shunt: Element) -> None:
        """Draw the element's strips and parts one after another. `joint_name` names them all, as in L2+C3."""
        members: Row
        if shunt.kind == "LC":
            members = [(f"{joint_name}.{part.kind}", part) for part in parts_in(shunt)]
        else:
            members = named_members(joint_name, shunt)
        for index, (name, member) in enumerate(members):
            is_last = index == len(members) - 1
            if isinstance(member, Line) and member.width and member.length:
                self._draw_copper(member.length, member.width, name)
                if member.kind == "shorted stub":
                    self._distance -= VIA_LAND / 2  # the vias are centred on the stub's end
                    self._draw_vias(member.width, name)
            elif member.connection == "shunt" and not is_last:
                self._draw_grounded_part_aside(name)
            else:
                self._draw_pads(name)
                if is_last:
                    self._draw_vias(self._land.width, name)

    def _draw_copper(self, length: float, width: float, name: str, *, is_pad: bool = False) -> None:
        """Draw a rectangle, and move outwards past it."""
        near = self._side * self._distance
        far = self._side * (self._distance + length)
        bottom, top = sorted((near, far))
        self._layout.rectangles.append(Rectangle(self._x - width / 2, bottom, self._x + width / 2, top, name, is_pad))
        self._distance += length

    def _draw_pads(self, name: str) -> None:
        self._draw_copper(self._land.length, self._land.width, name, is_pad=True)
        self._distance += self._land.gap
        self._draw_copper(self._land.length, self._land.width, name, is_pad=True)

    def _draw_vias(self, width: float, name: str) -> None:
        """Draw a row of vias across a width, with the copper around them."""
        y = self._side * (self._distance + VIA_LAND / 2)
        for offset in _via_offsets(width):
            self._layout.vias.append((self._x + offset, y))
        self._draw_copper(VIA_LAND, max(width, VIA_LAND), name)

    def _draw_grounded_part_aside(self, name: str) -> None:
        """Draw a short track onwards, and from its middle to the right a part's two pads and its vias."""
        pad_width, pad_length, gap = self._land
        track_length = max(pad_width, VIA_LAND) + gap
        self._draw_copper(track_length, pad_width, name)

        x = self._x + pad_width / 2
        y = self._side * (self._distance - track_length / 2)
        part_length = 2 * pad_length + gap

        def add_rectangle(start: float, end: float, width: float, *, is_pad: bool) -> None:
            self._layout.rectangles.append(Rectangle(x + start, y - width / 2, x + end, y + width / 2, name, is_pad))

        add_rectangle(0, pad_length, pad_width, is_pad=True)
        add_rectangle(pad_length + gap, part_length, pad_width, is_pad=True)
        add_rectangle(part_length, part_length + VIA_LAND, max(pad_width, VIA_LAND), is_pad=False)
        for offset in _via_offsets(pad_width):
            self._layout.vias.append((x + part_length + VIA_LAND / 2, y + offset))
