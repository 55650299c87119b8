"""The copper as a KiCad footprint, written through kiutils. KiCad works in millimetres, and its y runs down.

The footprint is a net tie, since its copper joins pads of different nets. It is in the format of KiCad 6, where a tag
says so. Later versions turn that tag into one group of all the pad numbers, and their design rule check then asks that

- every pad on the copper has a number, or else it is in no group and counts as a short;
- an opening in the solder mask belongs to such a pad, or else it counts as a solder bridge;
- copper beside a hole is on the hole's net, and copper under a track's end on the track's.

So each rectangle is a numbered pad too, and its pad opens the mask.
"""

import math

from kiutils.footprint import DrillDefinition, Footprint, Pad
from kiutils.items.common import Position
from kiutils.items.fpitems import FpPoly
from kiutils.items.zones import Hatch, KeepoutSettings, Zone, ZonePolygon

from srft.circuit._layout import Layout, Port, Rectangle
from srft.circuit._microstrip import VIA_DIAMETER, VIA_LAND

_MASK_MARGIN = 0.15e-3  # bare board beside a strip, where its field is strongest
_POUR_GAP_HEIGHTS = 3  # substrate heights from the strips to a ground pour, which would make them coplanar lines
_PORT_DEPTH = 0.2e-3  # how far a port's pad reaches into its strip
_HOLE_CLEARANCE = 0.25e-3  # KiCad's default
_TEXT_GAP = 1e-3  # between the copper and the footprint's reference and value
_SOLID_CONNECTION = 2  # KiCad's code for a pad that joins a zone without a thermal relief


def footprint_text(layout: Layout, name: str) -> str:
    """Write the footprint. The ports are pads 1 to n, the ground is n + 1, and the copper between them n + 2."""
    footprint = Footprint.create_new(name, name, "smd")
    footprint.tags = "net tie"
    footprint.tedit = "0"  # no time of editing, so that the same design gives the same file
    footprint.generator = "srft"
    _place_texts(footprint, layout.bounds)

    for number, port in enumerate(layout.ports, 1):
        strips = [rectangle for rectangle in layout.rectangles if _ends_at_port(rectangle, port)]
        if strips:
            footprint.pads.append(_pad(number, _port_area(port, strips[0]), ["F.Cu"]))
    for rectangle in layout.rectangles:
        footprint.graphicItems.append(FpPoly(layer="F.Cu", coordinates=_corners(rectangle), width=0, fill="solid"))
        footprint.pads.append(_copper_pad(rectangle, layout))
    for x, y in layout.vias:
        footprint.pads.append(_via(len(layout.ports) + 1, x, y))
    footprint.zones.append(_pour_keepout(layout))
    return str(footprint.to_sexpr(indent=0))


def _place_texts(footprint: Footprint, bounds: Rectangle) -> None:
    """Move the three texts that a new footprint starts with: above the copper, below it, and onto its line."""
    middle = (bounds.left + bounds.right) / 2
    heights = (bounds.top + _TEXT_GAP, bounds.bottom - _TEXT_GAP, 0.0)
    for text, y in zip(footprint.graphicItems, heights, strict=False):
        text.position = _position(middle, y)


def _copper_pad(rectangle: Rectangle, layout: Layout) -> Pad:
    """Make a rectangle a pad: with paste for a part, bare for a strip, and under the mask around a part's via."""
    number = _pad_number(rectangle, layout)
    if rectangle.is_pad:
        return _pad(number, rectangle, ["F.Cu", "F.Mask", "F.Paste"])
    belongs_to_part = any(other.is_pad and other.name == rectangle.name for other in layout.rectangles)
    if belongs_to_part and _distance_to_via(rectangle, layout) == 0:
        return _pad(number, rectangle, ["F.Cu"])  # an open via would draw the solder off the part
    pad = _pad(number, rectangle, ["F.Cu", "F.Mask"])
    pad.solderMaskMargin = _mm(_MASK_MARGIN)
    return pad


def _pad_number(rectangle: Rectangle, layout: Layout) -> int:
    """Number a rectangle's pad as the ground if it lies at a via, as a port if it ends at one, and else as the rest."""
    ground = len(layout.ports) + 1
    if _distance_to_via(rectangle, layout) < VIA_DIAMETER / 2 + _HOLE_CLEARANCE:
        return ground
    for number, port in enumerate(layout.ports, 1):
        if _ends_at_port(rectangle, port):
            return number
    return ground + 1


def _distance_to_via(rectangle: Rectangle, layout: Layout) -> float:
    """Return the distance to the centre of the nearest via, which is 0 for one inside the rectangle."""
    nearest = math.inf
    for x, y in layout.vias:
        along = max(rectangle.left - x, 0, x - rectangle.right)
        across = max(rectangle.bottom - y, 0, y - rectangle.top)
        nearest = min(nearest, math.hypot(along, across))
    return nearest


def _ends_at_port(rectangle: Rectangle, port: Port) -> bool:
    """Tell whether a port lies on the left or the right edge of a rectangle."""
    return rectangle.bottom < port.y < rectangle.top and port.x in (rectangle.left, rectangle.right)


def _port_area(port: Port, strip: Rectangle) -> Rectangle:
    """Return the very end of the strip, so that a track has a pad to end on at the reference plane."""
    depth = min(_PORT_DEPTH, strip.right - strip.left)
    half_width = min(port.width, strip.top - strip.bottom) / 2
    left = port.x if port.x == strip.left else port.x - depth
    return Rectangle(left, port.y - half_width, left + depth, port.y + half_width)


def _pad(number: int, area: Rectangle, layers: list[str]) -> Pad:
    """Make a rectangular surface pad. Its edges are rounded first, so that neighbours share them exactly."""
    left, bottom, right, top = (_mm(edge) for edge in (area.left, area.bottom, area.right, area.top))
    middle = Position(round((left + right) / 2, 6) + 0.0, round(-(bottom + top) / 2, 6) + 0.0)
    size = Position(round(right - left, 6), round(top - bottom, 6))
    return Pad(str(number), "smd", "rect", middle, size=size, layers=layers)


def _via(number: int, x: float, y: float) -> Pad:
    return Pad(
        str(number),
        "thru_hole",
        "circle",
        _position(x, y),
        size=Position(_mm(VIA_LAND), _mm(VIA_LAND)),
        drill=DrillDefinition(diameter=_mm(VIA_DIAMETER)),
        layers=["*.Cu"],
        zoneConnect=_SOLID_CONNECTION,
    )


def _pour_keepout(layout: Layout) -> Zone:
    """Make a rule area that keeps zones on the top layer away from the copper, and allows everything else."""
    bounds = layout.bounds
    margin = max(_POUR_GAP_HEIGHTS * layout.substrate.height, 2 * _MASK_MARGIN)
    area = Rectangle(bounds.left - margin, bounds.bottom - margin, bounds.right + margin, bounds.top + margin)
    rules = KeepoutSettings(
        tracks="allowed", vias="allowed", pads="allowed", copperpour="not_allowed", footprints="allowed"
    )
    return Zone(
        layers=["F.Cu"], hatch=Hatch("edge", 0.5), keepoutSettings=rules, polygons=[ZonePolygon(_corners(area))]
    )


def _corners(rectangle: Rectangle) -> list[Position]:
    return [_position(x, y) for x, y in rectangle.corners]


def _position(x: float, y: float) -> Position:
    """Convert a point of the layout, in metres with y upwards, to KiCad's coordinates."""
    return Position(_mm(x), _mm(-y))


def _mm(metres: float) -> float:
    """Convert to millimetres, rounded to 10 nm. Adding zero turns -0.0 into 0.0.

    The centres of pads then fall on KiCad's grid of 1 nm, and pads that touch leave no gap.
    """
    return round(1e3 * metres, 5) + 0.0
