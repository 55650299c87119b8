"""The copper of a design on a substrate, in metres, from the source on the left to the load on the right."""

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

_DEVICE_GAP = 2e-3
_ROW_GAP = 5e-3


class Rectangle(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float
    name: str = ""  # of the strip or the part that it belongs to
    is_pad: bool = False

    @property
    def corners(self) -> list[tuple[float, float]]:
        return [(self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)]


class Port(NamedTuple):
    x: float
    y: float
    width: float


@dataclass
class Layout:
    substrate: Substrate
    rectangles: list[Rectangle] = field(default_factory=list)
    vias: list[tuple[float, float]] = field(default_factory=list)
    ports: list[Port] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # the names of what has no copper here

    @property
    def bounds(self) -> Rectangle:
        left, bottom, right, top, *_ = zip(*self.rectangles, strict=True)
        return Rectangle(min(left), min(bottom), max(right), max(top))

    @property
    def size(self) -> tuple[float, float]:
        left, bottom, right, top, *_ = self.bounds
        return right - left, top - bottom

    @property
    def overlaps(self) -> list[tuple[str, str]]:
        return [
            (one.name, other.name)
            for one, other in combinations(self.rectangles, 2)
            if one.name != other.name
            and min(one.right, other.right) - max(one.left, other.left) > 1e-9
            and min(one.top, other.top) - max(one.bottom, other.bottom) > 1e-9
        ]

    def record(self) -> Record:
        board = {name: getattr(self.substrate, name) for name in ("permittivity", "height", "loss_tangent")}
        return {
            "substrate": board,
            "rectangles": [list(own[:4]) for own in self.rectangles],
            "vias": [{"x": x, "y": y, "diameter": VIA_DIAMETER} for x, y in self.vias],
            "ports": [own._asdict() for own in self.ports],
            "pads": [{"part": own.name, "rectangle": k} for k, own in enumerate(self.rectangles) if own.is_pad],
        }


def layout_of(netlist: Netlist) -> Layout | None:
    """An amplifier's networks stand in one row, and an antenna's each in its own."""
    rows = [netlist.subcircuits] if netlist.around_devices else [[network] for network in netlist.networks]
    return drawn([[pair for network in row for pair in network.elements] for row in rows])


def drawn(rows: Sequence[Sequence[tuple[str, Element]]]) -> Layout | None:
    """Of rows of elements with their names."""
    if (strip := next(strips_in([own for row in rows for _, own in row]), None)) is None:
        return None
    assert strip.substrate
    assert strip.artwork
    whole = Layout(strip.substrate)
    for row in filter(None, rows):
        own = _Row(Layout(strip.substrate), [element for _, element in row], strip.artwork).draw(
            [name for name, _ in row]
        )
        down = whole.bounds.bottom - _ROW_GAP - own.bounds.top if whole.rectangles and own.rectangles else 0.0
        whole.rectangles += [one._replace(bottom=one.bottom + down, top=one.top + down) for one in own.rectangles]
        whole.vias += [(x, y + down) for x, y in own.vias]
        whole.ports += [port._replace(y=down) for port in own.ports]
        whole.left_out += own.left_out
    return whole


class _Row:
    def __init__(self, layout: Layout, elements: Sequence[Element], artwork: Artwork) -> None:
        self._layout, self._elements, self._land, self._x, self._sides = (
            layout,
            elements,
            artwork.land,
            0.0,
            cycle((1, -1)),
        )
        artworks = [own.artwork for own in strips_in(elements) if own.artwork] or [artwork]
        self._ends = artworks[0].source_width, artworks[-1].load_width

    def draw(self, all_names: Sequence[str]) -> Layout:
        names = iter(all_names)
        for element in with_junctions(self._elements):
            if isinstance(element, Junction):
                self._junction(element.crossing.length, element.crossing.width, element.members, names)
            elif isinstance(element, Line) and element.width and element.length:
                self._onward(element.length, element.width, next(names))
            elif element.connection == "shunt":  # in a network without a strip
                self._junction(self._land.width, self._land.width, [element], names)
            elif is_between_networks(element):
                self._layout.left_out += [name for name, _ in named_members(next(names), element)]
                self._x += _DEVICE_GAP * isinstance(element, EmbeddedDevice)
            else:
                self._onward(self._land.length, self._land.width, name := next(names), is_pad=True)
                self._x += self._land.gap
                self._onward(self._land.length, self._land.width, name, is_pad=True)
        self._layout.ports += [Port(0.0, 0.0, self._ends[0]), Port(self._x, 0.0, self._ends[1])]
        return self._layout

    def _onward(self, length: float, width: float, name: str, *, is_pad: bool = False) -> None:
        self._layout.rectangles += [Rectangle(self._x, -width / 2, self._x + length, width / 2, name, is_pad)] * (
            length > 0
        )
        self._x += length

    def _junction(self, length: float, width: float, arms: Sequence[Element], names: Iterator[str]) -> None:
        """Arms take turns on the two sides, which keeps them from coupling."""
        for arm in arms:
            _Arm(self._layout, self._land, self._x + length / 2, width / 2, next(self._sides)).draw(next(names), arm)
        self._onward(length, width, "")


class _Arm:
    """Draws away from the line, on one side of it."""

    def __init__(self, layout: Layout, land: Land, x: float, distance: float, side: int) -> None:
        self._layout, self._land, self._x, self._distance, self._side = layout, land, x, distance, side

    def draw(self, joint_name: str, arm: Element) -> None:
        members = (
            [(f"{joint_name}.{part.kind}", part) for part in parts_in(arm)]
            if arm.kind == "LC"
            else named_members(joint_name, arm)
        )
        for k, (name, member) in enumerate(members, 1):
            if isinstance(member, Line) and member.width and member.length:
                self._outward(member.length, member.width, name)
                if member.kind == "shorted stub":
                    self._vias(member.width, name, centred_on_the_end=True)
            elif member.connection == "shunt" and k < len(members):
                self._aside(name)
            else:
                self._outward(self._land.length, self._land.width, name, is_pad=True)
                self._distance += self._land.gap
                self._outward(self._land.length, self._land.width, name, is_pad=True)
                if k == len(members):
                    self._vias(self._land.width, name, centred_on_the_end=False)

    def _outward(self, length: float, width: float, name: str, *, is_pad: bool = False) -> None:
        bottom, top = sorted(self._side * own for own in (self._distance, self._distance + length))
        self._layout.rectangles.append(Rectangle(self._x - width / 2, bottom, self._x + width / 2, top, name, is_pad))
        self._distance += length

    def _vias(self, width: float, name: str, *, centred_on_the_end: bool) -> None:
        self._distance -= VIA_LAND / 2 * centred_on_the_end
        count, y = via_count(width), self._side * (self._distance + VIA_LAND / 2)
        self._layout.vias += [(self._x + width * ((k + 0.5) / count - 0.5), y) for k in range(count)]
        self._outward(VIA_LAND, max(width, VIA_LAND), name)

    def _aside(self, name: str) -> None:
        """A part to ground, to the right of the arm."""
        width, length, gap = self._land
        self._outward(max(width, VIA_LAND) + gap, width, name)
        x, y = self._x + width / 2, self._side * (self._distance - (max(width, VIA_LAND) + gap) / 2)
        for start, end, size, is_pad in (
            (0, length, width, True),
            (length + gap, 2 * length + gap, width, True),
            (2 * length + gap, 2 * length + gap + VIA_LAND, VIA_LAND, False),
        ):
            self._layout.rectangles.append(Rectangle(x + start, y - size / 2, x + end, y + size / 2, name, is_pad))
        self._layout.vias.append((x + 2 * length + gap + VIA_LAND / 2, y))
