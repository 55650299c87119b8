"""The steps, tees and crosses where the microstrips of a ladder meet.

A ladder holds only its strips and parts. `with_junctions` adds the junctions when it is evaluated or laid out. Here a
*chain* is any sequence of elements in cascade, which may be several networks with devices between them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from srft._arrays import Complexes, Floats
from srft._errors import InputError
from srft.circuit._chain import nonzero_transmission
from srft.circuit._microstrip import MOST_PERMITTIVITY, Artwork, Substrate
from srft.circuit._planar import Crossing
from srft.circuit.elements import _element as generic
from srft.circuit.elements._composite import Composite, members_of, paired_with_factors
from srft.circuit.elements._element import Element, Entries, Entry, Factors
from srft.circuit.elements._line import Line
from srft.scattering._frequency import Z0

_LEAST_PERMITTIVITY = 1.001


@dataclass(frozen=True)
class Junction(Composite):
    """A step in width, or a tee or a cross together with the shunt elements that hang on it, which are its members."""

    crossing: Crossing
    kind = "junction"
    connection = "cascade"
    part_count = 0

    @property
    def roles(self) -> list[str]:
        return [""] * len(self.members)


@generic.chain_entries.register
def _entries(junction: Junction, frequency: Floats, factors: Factors) -> Entries:
    """Terminate the crossing's side ports in the members, which leaves a two-port."""
    s = junction.crossing.at(frequency)
    for member, member_factors in reversed(paired_with_factors(junction.members, factors)):
        _, _, admittance, _ = generic.chain_entries(member, frequency, member_factors)
        s = _terminate_last_port(s, Z0 * admittance)
    return _reciprocal_chain_entries(s)


def _terminate_last_port(s: Complexes, y: Entry) -> Complexes:
    """Load the last port n of S with the normalized admittance y, and return S between the other ports.

    With the load's reflection Γ = (1 - y) / (1 + y), that is S_ij + S_in S_nj Γ / (1 - S_nn Γ).
    """
    returned = (1 - y) / (1 + y - s[..., -1, -1] * (1 - y))
    return np.asarray(s[..., :-1, :-1] + s[..., :-1, -1:] * s[..., -1:, :-1] * returned[..., None, None])


def _reciprocal_chain_entries(s: Complexes) -> Entries:
    """Convert a reciprocal two-port's S-parameters against 50 ohms to its chain matrix."""
    s11, s22, s21 = s[..., 0, 0], s[..., 1, 1], s[..., 1, 0]
    a = (1 + s11) * (1 - s22) + s21**2
    b = ((1 + s11) * (1 + s22) - s21**2) * Z0
    c = ((1 - s11) * (1 - s22) - s21**2) / Z0
    d = (1 - s11) * (1 + s22) + s21**2
    factor = 0.5 / nonzero_transmission(s21)
    return a * factor, b * factor, c * factor, d * factor


@generic.in_each_mode.register
def _modes(junction: Junction) -> tuple[Element, ...]:
    versions_by_member = [generic.in_each_mode(member) for member in junction.members]
    mode_count = max(map(len, versions_by_member), default=1)
    junctions = []
    for mode in range(mode_count):
        members = tuple(versions[mode % len(versions)] for versions in versions_by_member)
        junctions.append(replace(junction, members=members))
    return tuple(junctions)


def with_junctions(chain: Sequence[Element]) -> list[Element]:
    """Insert the junctions into each network of a chain whose strips have artwork, unless that has been done.

    Shunt elements become the members of junctions. The order of the parts stays as it is.
    """
    if any(isinstance(element, Junction) for element in chain):
        return list(chain)
    elements: list[Element] = []
    for is_between, run in groupby(chain, is_between_networks):
        if is_between:
            elements.extend(run)
        else:
            elements.extend(_network_with_junctions(list(run)))
    return elements


def without_junctions(chain: Sequence[Element]) -> list[Element]:
    """Undo `with_junctions`: replace each junction by the shunt elements that hang on it."""
    elements: list[Element] = []
    for element in chain:
        if isinstance(element, Junction):
            elements.extend(element.members)
        else:
            elements.append(element)
    return elements


def is_between_networks(element: Element) -> bool:
    """Tell whether an element ends a network of strips: a device, a balun, a transformer or the mark of a port."""
    return element.connection == "cascade" and not isinstance(element, Line | Junction)


def strips_in(chain: Sequence[Element]) -> Iterator[Line]:
    """Yield the lines that have artwork, and so are to be etched, including those inside composite elements."""
    for element in chain:
        if isinstance(element, Line) and element.artwork:
            yield element
        elif isinstance(element, Composite):
            yield from strips_in(element.members)


def with_each_line(element: Element, change: Callable[[Line], Line]) -> Element:
    """Apply `change` to the element if it is a line, and to every line inside it."""
    if isinstance(element, Composite):
        return element.with_each_member(lambda member: with_each_line(member, change))
    return change(element) if isinstance(element, Line) else element


def _entry_width(element: Element, artwork: Artwork) -> float:
    """Return the width of the copper with which an element starts: its strip, or else its pad."""
    first = members_of(element)[0]
    if isinstance(first, Line) and first.width:
        return first.width
    return artwork.land.width


def _network_with_junctions(network: list[Element]) -> list[Element]:
    """Put junctions before each element that lies in the line, and before the load."""
    strip = next(strips_in(network), None)
    if strip is None:
        return network
    substrate, artwork = strip.substrate, strip.artwork
    assert substrate
    assert artwork
    if any(generic.track_ahead_of(element) for element in network):
        raise InputError("Among etched strips, all the copper is drawn. Give a line in place of a part's track.")

    elements: list[Element] = []
    shunts: list[Element] = []  # those since the last element in the line
    left_width = artwork.source_width
    for element in network:
        if element.connection == "shunt":
            shunts.append(element)
            continue
        right_width = _entry_width(element, artwork)
        elements += _junctions_between(substrate, artwork, left_width, right_width, shunts)
        elements.append(element)
        shunts = []
        left_width = right_width
    elements += _junctions_between(substrate, artwork, left_width, artwork.load_width, shunts)
    return elements


def _junctions_between(
    substrate: Substrate, artwork: Artwork, left_width: float, right_width: float, shunts: list[Element]
) -> list[Junction]:
    """Build the junctions that join two strips and carry the shunt elements between them.

    A junction has room for one element on either side of the line. Between two junctions, the wider strip goes on.
    """
    if not shunts:
        if left_width == right_width:
            return []
        return [Junction((), Crossing(substrate, left_width, right_width))]
    pairs = [tuple(shunts[k : k + 2]) for k in range(0, len(shunts), 2)]
    inner_widths = [max(left_width, right_width)] * (len(pairs) - 1)
    widths = [left_width, *inner_widths, right_width]
    junctions = []
    for k, pair in enumerate(pairs):
        stub_widths = tuple(_entry_width(shunt, artwork) for shunt in pair)
        junctions.append(Junction(pair, Crossing(substrate, widths[k], widths[k + 1], stub_widths)))
    return junctions


def on_another_board(chain: Sequence[Element], etching: float, permittivity: float) -> list[Element]:
    """Return a chain as it comes out on a board that is off its nominal values.

    Every strip is wider by `etching` metres, and the substrate's permittivity is multiplied by `permittivity`.
    """

    def changed_substrate(substrate: Substrate) -> Substrate:
        changed = substrate.permittivity * permittivity
        return replace(substrate, permittivity=min(max(changed, _LEAST_PERMITTIVITY), MOST_PERMITTIVITY))

    def etched_width(width: float) -> float:
        return max(width + etching, width / 4)  # a narrow strip must not be etched away

    def changed_line(line: Line) -> Line:
        if not (line.width and line.substrate):
            return line
        return replace(line, width=etched_width(line.width), substrate=changed_substrate(line.substrate))

    def changed_crossing(crossing: Crossing) -> Crossing:
        substrate, left, right, stubs = crossing
        stubs = tuple(map(etched_width, stubs))
        return Crossing(changed_substrate(substrate), etched_width(left), etched_width(right), stubs)

    elements = []
    for element in chain:
        if isinstance(element, Junction):
            element = replace(element, crossing=changed_crossing(element.crossing))
        elements.append(with_each_line(element, changed_line))
    return elements
