"""Putting elements on the places of a board, as the option `topology` lists them."""

import math
from dataclasses import replace
from typing import Any

from srft._errors import InputError
from srft.circuit._microstrip import impedance_range
from srft.circuit._units import UNITS
from srft.circuit.elements._composite import Composite
from srft.circuit.elements._element import Element
from srft.circuit.elements._line import Line
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.elements._vendor import VendorPart
from srft.request.options._footprint import Place
from srft.request.options._mounting import mounted
from srft.request.options._rules import Rules

_SAME_MARKING = 1e-3  # values that differ by less print alike
_NARROWEST_GIVEN_STRIP = 1e-4  # a line that the user gives may be narrower than those that the search makes
_PLACEHOLDER_DELAY = 1e-10  # for a line that is given by its length, until its speed is known


def fixed_element(place: Place, rules: Rules, frequency: float) -> Element:
    """Make the element, with its losses, pads and via or link, for a place that leaves nothing to choose.

    A microstrip gets the width that gives its impedance at `frequency`.
    """
    # A place holds these as plain text, and each class of element takes only its own few words.
    connection: Any = place.connection
    kind: Any = place.kind
    if place.values is None:
        return mounted(Vacancy(connection), rules, frequency)
    value = place.values[0]
    if place.is_line:
        delay = place.delay[0] if place.delay else _PLACEHOLDER_DELAY
        _check_strip_impedance(value, rules, frequency)
        return _mounted_line(Line(kind, value, delay), place.length, rules, frequency)
    vendor_part = _vendor_part_marked(kind, value, rules)
    if vendor_part:
        pad = rules.losses.board.pad if rules.sets_pads else vendor_part.pad
        return rules.losses.on_part(replace(vendor_part, connection=connection, pad=pad, track=0.0))
    return mounted(Lumped(kind, connection, value), rules, frequency)


def designated(element: Element, place: Place) -> Element:
    """Give an element the designator of its place. Of an element with several members, the first gets it."""
    if isinstance(element, Composite):
        first, *others = element.members
        return replace(element, members=(designated(first, place), *others))
    if isinstance(element, Vacancy) and place.kind in UNITS:
        element = replace(element, meant_for=place.kind)  # an empty place is named after the part that it was to take
    return replace(element, designator=place.designator) if place.designator else element


def _vendor_part_marked(kind: str, value: float, rules: Rules) -> VendorPart | None:
    """Find the first part in the library that has this kind and this marked value."""
    if not rules.parts:
        return None
    for part in rules.parts.parts:
        if part.kind == kind and math.isclose(part.value, value, rel_tol=_SAME_MARKING):
            return part
    return None


def _check_strip_impedance(impedance: float, rules: Rules, frequency: float) -> None:
    """Refuse an impedance that no strip on the substrate has."""
    if not rules.substrate:
        return
    least, most = impedance_range(rules.substrate, frequency, min(rules.narrowest, _NARROWEST_GIVEN_STRIP))
    if not least <= impedance <= most:
        raise InputError(f"Strips on this substrate have {least:.0f} to {most:.0f} ohm, and not {impedance:g}.")


def _mounted_line(ideal: Line, length: float | None, rules: Rules, frequency: float) -> Line:
    """Make a line a microstrip if there is a substrate, and then stretch it to `length` if that is given."""
    line = mounted(ideal, rules, frequency)
    assert isinstance(line, Line)
    if length and line.length:
        return replace(line, length=length, delay=line.delay * length / line.length)
    return line
