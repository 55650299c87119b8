"""The limits that a request sets on how a circuit is built: its values, its kinds of part and its paths at DC.

A search keeps these by construction. A change by hand, the tuner and a retuning have to be held to them.
A place is one position of the `topology` that a user gave, which may fix an element's kind and its range of values.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from srft.circuit._device import EmbeddedDevice
from srft.circuit._ladder import Ladder
from srft.circuit._termination import covers
from srft.circuit._units import UNITS
from srft.circuit.elements._arm import Bounds
from srft.circuit.elements._element import Element, Part, parts_in
from srft.circuit.elements._line import Line
from srft.circuit.elements._resonator import Resonator, arm_impedances
from srft.circuit.elements._side_ladder import SideLadder
from srft.circuit.elements._vendor import VendorPart
from srft.request._changes import is_tunable_capacitor, pieces_of
from srft.request._embedding import Embedding
from srft.request._request import AmplifierRequest, AntennaRequest, Request
from srft.request.options._footprint import Place
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules

_ROUNDING = 1e-6
_MARKING_SLACK = 2e-3  # a vendor's part is taken for a value that it has to three digits
_STRIP_SLACK = 6e-3  # a strip is drawn in micrometres, and its impedance and its delay vary with frequency
_NOTCH_SLACK = 0.025  # a little more than the choice of parts in stock aims for
_KINDS_WITHOUT_PLACE = ("balun", "transformer")


class ValueLimit(NamedTuple):
    """The range in which a request holds one quantity of a circuit, and the value that the quantity has."""

    name: str  # of a part or a resonator, or of a line's dimension, like TL1.delay
    value: float
    allowed: Bounds
    unit: str
    option: str  # the one that sets it
    slack: float = _ROUNDING  # the share by which it may be exceeded and still count as met

    @property
    def excesses(self) -> list[float]:
        """How far the value lies beyond each finite end of the range, as the logarithm of a ratio; negative inside."""
        low, high = self.allowed
        excesses = []
        if low > 0:
            excesses.append(math.log(low / self.value))
        if high < math.inf:
            excesses.append(math.log(self.value / high))
        return excesses

    @property
    def is_pinned(self) -> bool:
        """Whether the request gives the value itself."""
        return self.allowed[0] == self.allowed[1] and self.option != "commensurate"

    @property
    def is_broken(self) -> bool:
        return any(excess > self.slack for excess in self.excesses)


class PlacedElement(NamedTuple):
    """An element with its designator and its place."""

    name: str
    element: Element
    place: Place | None  # of the topology, if one was given


class RuledNetwork(NamedTuple):
    """One of a circuit's networks, with the rules that it was designed under."""

    elements: list[PlacedElement]
    rules: Rules


def ruled_networks(ladder: Ladder, request: Request) -> list[RuledNetwork]:
    """Split a circuit's ladder at its devices or ports, and give each element its place in the topology."""
    networks: list[list[tuple[str, Element]]] = [[]]
    for name, element in zip(ladder.names, ladder, strict=True):
        if element.kind in ("device", "port"):
            networks.append([])
        else:
            networks[-1].append((name, element))
    pairs = zip(networks, request.network_rules, strict=False)  # nothing follows an antenna's last port
    return [RuledNetwork(_assign_places(elements, rules.places), rules) for elements, rules in pairs]


def value_limits(ladder: Ladder, request: Request) -> list[ValueLimit]:
    """List every limit on a value. The list is equally long for all ladders that differ in their values alone."""
    limits: list[ValueLimit] = []
    for network in ruled_networks(ladder, request):
        for placed in network.elements:
            limits += _element_limits(placed, network.rules, request)
        limits += _notch_limits(network)
        limits += _equal_delay_limits(network)
    if isinstance(request, AmplifierRequest):
        named_elements = zip(ladder.names, ladder, strict=True)
        devices = [(name, element) for name, element in named_elements if isinstance(element, EmbeddedDevice)]
        for (name, device), embedding in zip(devices, request.embeddings, strict=True):
            limits += _device_limits(name, device, embedding)
    return [limit for limit in limits if limit.allowed != ANY_VALUE]


def notch_frequency(resonator: Resonator, near: float) -> float:
    """Find where a resonator has its notch. Vendors' parts are taken at the values that they show at `near`."""
    vendor_grids = [part.data.frequency for part in parts_in(resonator) if isinstance(part, VendorPart)]
    if not vendor_grids or not all(covers(grid, near, near) for grid in vendor_grids):
        return resonator.value
    impedances = arm_impedances(resonator, np.array([near]), [1.0, 1.0])
    coil_reactance, capacitor_reactance = (impedance.imag.item() for impedance in impedances)
    if coil_reactance * capacitor_reactance < 0:
        return near * math.sqrt(-capacitor_reactance / coil_reactance)
    return resonator.value  # one of the parts is beyond its self-resonance


def _assign_places(elements: Sequence[tuple[str, Element]], places: Sequence[Place]) -> list[PlacedElement]:
    """Pair elements with places. A balun, a transformer and the resistors that stabilize a device have none."""
    candidate_count = sum(element.kind not in _KINDS_WITHOUT_PLACE for _, element in elements)
    added_resistor_count = candidate_count - len(places)
    free_places = list(places)
    placed = []
    for name, element in elements:
        is_resistor = element.kind == "R" and element.part_count > 0
        if not free_places or element.kind in _KINDS_WITHOUT_PLACE:
            place = None
        elif is_resistor and added_resistor_count > 0 and free_places[0].kind != "R":
            place = None
            added_resistor_count -= 1
        else:
            place = free_places.pop(0)
        placed.append(PlacedElement(name, element, place))
    return placed


def _element_limits(placed: PlacedElement, rules: Rules, request: Request) -> Iterator[ValueLimit]:
    """Yield the limits on the pieces of an element, which are the parts and the lines that it is made of."""
    name, element, place = placed
    pieces = pieces_of(name, element)
    if isinstance(element, SideLadder):  # the ranges are for a feed's choke or line, not for its bypass or for damping
        pieces = pieces[:1]
    for piece_name, piece in pieces:
        if isinstance(piece, Line):
            yield from _line_limits(piece_name, piece, place if piece is element else None, rules)
        elif not isinstance(piece, Part):
            continue
        elif place and place.values and piece.kind == _kind_of_part_in(place):
            yield _part_limit(piece_name, piece, place.values, "topology")
        elif is_tunable_capacitor(element):
            if isinstance(request, AntennaRequest) and request.switching.capacitor:
                yield _part_limit(piece_name, piece, request.switching.capacitor.capacitance, "tunable_capacitor")
        elif piece.kind != "R":
            option = "inductance" if piece.kind == "L" else "capacitance"
            if option in request.options:
                yield _part_limit(piece_name, piece, rules.range_of(piece.kind), option)


def _kind_of_part_in(place: Place) -> str | None:
    """Return the kind of part that a place's range of values is for. That of a bias feed is its choke."""
    return "L" if place.kind == "feed" else place.kind


def _part_limit(name: str, part: Part, allowed: Bounds, option: str) -> ValueLimit:
    slack = _MARKING_SLACK if isinstance(part, VendorPart) else _ROUNDING
    return ValueLimit(name, part.value, allowed, UNITS[part.kind], option, slack)


def _line_limits(name: str, line: Line, place: Place | None, rules: Rules) -> Iterator[ValueLimit]:
    """Yield the limits on a line's impedance and delay, and on its width and length if it is a strip."""
    slack = _STRIP_SLACK if line.substrate else _ROUNDING
    if place and place.values:
        yield ValueLimit(f"{name}.impedance", line.value, place.values, "Ω", "topology", slack)
    elif place or rules.technology != "lumped":
        yield ValueLimit(f"{name}.impedance", line.value, rules.allowed_line_impedance, "Ω", "line_impedance", slack)
    if place and place.delay:
        yield ValueLimit(f"{name}.delay", line.delay, place.delay, "s", "topology", slack)
    if not (line.width and line.length):
        return
    if place and place.length:
        yield ValueLimit(f"{name}.length", line.length, (place.length, place.length), "m", "topology")
    if place and place.is_fixed:
        return
    if rules.min_width:
        yield ValueLimit(f"{name}.width", line.width, (rules.min_width, math.inf), "m", "min_width")
    if rules.min_gap:
        yield ValueLimit(f"{name}.length", line.length, (rules.min_gap, math.inf), "m", "min_gap")


def _notch_limits(network: RuledNetwork) -> Iterator[ValueLimit]:
    """Pair the resonators with the notches that were asked for, both in rising order."""
    resonators = [(name, element) for name, element, _ in network.elements if isinstance(element, Resonator)]
    resonators.sort(key=lambda pair: pair[1].value)
    for (name, resonator), notch in zip(resonators, sorted(network.rules.notches), strict=False):
        yield ValueLimit(name, notch_frequency(resonator, notch), (notch, notch), "Hz", "notch", _NOTCH_SLACK)


def _equal_delay_limits(network: RuledNetwork) -> Iterator[ValueLimit]:
    """Hold each line to the delay of the first, unless the topology gives it a length of its own."""
    if not network.rules.commensurate:
        return
    lines = []
    for name, element, place in network.elements:
        has_given_length = place and (place.delay or place.length)
        if isinstance(element, Line) and not has_given_length:
            lines.append((name, element))
    for name, line in lines[1:]:
        common_delay = lines[0][1].delay
        slack = _STRIP_SLACK if line.substrate else _ROUNDING
        yield ValueLimit(f"{name}.delay", line.delay, (common_delay, common_delay), "s", "commensurate", slack)


def _device_limits(name: str, device: EmbeddedDevice, embedding: Embedding) -> Iterator[ValueLimit]:
    """Yield the limits on the parts of a device's degeneration and of its feedback."""
    pieces = pieces_of(name, device)
    if embedding.degeneration and device.degeneration:
        first_name, first = pieces[0]  # what follows it is the vias
        if isinstance(first, Part):
            yield _part_limit(first_name, first, embedding.degeneration, "degeneration")
    for piece_name, piece in pieces[device.degeneration_count :]:
        if isinstance(piece, Part) and embedding.feedback and piece.kind in embedding.feedback:
            yield _part_limit(piece_name, piece, embedding.feedback[piece.kind], "feedback")
