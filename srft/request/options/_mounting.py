"""From an element on paper to the one on the board: with its losses, its pads and via, and the strips at the ports."""

from dataclasses import replace

from srft.circuit._microstrip import Artwork, dimensions
from srft.circuit.elements._composite import Composite
from srft.circuit.elements._element import Element, Part, parts_in, with_parts
from srft.circuit.elements._line import Line, as_microstrip
from srft.circuit.elements._resonator import Resonator
from srft.circuit.elements._switched import Switched
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.parts._board import with_via_or_link
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules
from srft.scattering._frequency import Z0


def mounted(element: Element, rules: Rules, frequency: float) -> Element:
    """Give an element its losses, its pads, and its via or its link.

    A line becomes the microstrip that has its impedance at `frequency`.
    """
    if isinstance(element, Composite):
        return element.with_each_member(lambda member: mounted(member, rules, frequency))
    if isinstance(element, Line):
        return as_microstrip(element, rules.substrate, frequency) if rules.substrate else element
    if isinstance(element, Vacancy | Switched):
        element = replace(element, pad=rules.board.pad)
    if isinstance(element, Vacancy | Switched | Resonator):
        element = with_via_or_link(element, rules.board)
    if isinstance(element, Switched) and element.switch is None:  # a tunable capacitor has a Q of its own
        return element
    return with_parts(element, [rules.losses.on_part(part) for part in parts_in(element)])


def mounted_within_ranges(element: Element, rules: Rules, frequency: float) -> Element:
    """Mount an element that a search has found, with no value outside its range by a rounding error.

    In a resonator to ground, the search counts the two pads between the parts as part of the capacitor, so they are
    taken off it here.
    """
    if isinstance(element, Composite | Switched):  # its members have ranges of their own
        return mounted(element, rules, frequency)
    if isinstance(element, Resonator) and element.connection == "shunt":
        capacitor = replace(element.capacitor, value=element.capacitor.value - 2 * rules.losses.board.pad)
        element = replace(element, capacitor=capacitor)
    parts = [_within_range(part, rules) for part in parts_in(element)]
    return mounted(with_parts(element, parts), rules, frequency)


def artwork_for(rules: Rules, frequency: float, transistor_ends: tuple[bool, bool]) -> Artwork:
    """Choose the widths of the strips at the source and the load. A single port_width is that of a transistor's tab."""
    assert rules.substrate
    widths = rules.port_width or ()
    if len(widths) == 2:
        return Artwork(widths[0], widths[1], rules.land)
    width_of_50_ohm = round(dimensions(rules.substrate, Z0, 0.0, frequency)[0], 6)  # to the micrometre
    tab_width = widths[0] if widths else width_of_50_ohm
    source_is_transistor, load_is_transistor = transistor_ends
    source_width = tab_width if source_is_transistor else width_of_50_ohm
    load_width = tab_width if load_is_transistor else width_of_50_ohm
    return Artwork(source_width, load_width, rules.land)


def _within_range(part: Part, rules: Rules) -> Part:
    """Clip a part's value to the range that the rules allow for its kind."""
    low, high = ANY_VALUE if part.kind == "R" else rules.range_of(part.kind)
    if low <= part.value <= high:
        return part
    return replace(part, value=min(max(part.value, low), high))
