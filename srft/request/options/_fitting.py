"""The element that a fixed place stands for."""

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
from srft.request.options._footprint import Place
from srft.request.options._mounting import mounted
from srft.request.options._rules import Rules


def fixed_element(place: Place, rules: Rules, frequency: float) -> Element:
    """With its losses. A library's part of that marked value is taken where there is one."""
    connection: Any = place.connection
    kind: Any = place.kind
    if place.values is None:
        return mounted(Vacancy(connection), rules, frequency)
    value = place.values[0]
    if not place.is_line:
        sold = (part for part in (rules.parts.parts if rules.parts else ()) if part.kind == kind)
        if own := next((part for part in sold if math.isclose(part.value, value, rel_tol=1e-3)), None):
            return replace(own, connection=connection, pad=rules.losses.pad if rules.sets_pads else own.pad)
        return mounted(Lumped(kind, connection, value), rules, frequency)
    if (
        rules.substrate
        and not (span := impedance_range(rules.substrate, frequency, min(rules.narrowest, 1e-4)))[0] <= value <= span[1]
    ):
        raise InputError(f"Strips on this substrate have {span[0]:.0f} to {span[1]:.0f} ohm, and not {value:g}.")
    line = mounted(Line(kind, value, place.delay[0] if place.delay else 1e-10), rules, frequency)
    assert isinstance(line, Line)
    if place.length and line.length:
        return replace(line, length=place.length, delay=line.delay * place.length / line.length)
    return line


def designated(element: Element, place: Place) -> Element:
    if isinstance(element, Composite):
        return replace(element, members=(designated(element.members[0], place), *element.members[1:]))
    if isinstance(element, Vacancy) and place.kind in UNITS:
        element = replace(element, meant_for=place.kind)
    return replace(element, designator=place.designator) if place.designator else element
