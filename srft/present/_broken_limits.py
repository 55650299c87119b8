"""Which of its request's limits a circuit breaks. Every path that hands out a circuit asks `broken_limits`.

Each broken limit is told as a clause, without a capital or a full stop, so that a note or an error can take it in.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from srft.analysis._build_limits import RuledNetwork, ValueLimit, ruled_networks, value_limits
from srft.circuit._ladder import Ladder
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.parts._preferred import is_preferred
from srft.present._sheet import Sheet
from srft.present.sentences._copper import oversize_clauses
from srft.request._changes import is_tunable_capacitor, pieces_of
from srft.request._request import Request
from srft.request.options._footprint import Place
from srft.request.options._shapes import dc_role, suits_dc

_KIND_WORDS = {"L": "an inductor", "C": "a capacitor", "R": "a resistor"}


class BrokenLimit(NamedTuple):
    """A limit that is not met. It is one on a figure, on the copper's size, or on how the circuit is built."""

    clause: str
    subject: Literal["figure", "size", "build"]


def broken_limits(sheet: Sheet) -> list[BrokenLimit]:
    """List every limit of a result's request that its circuit breaks at the nominal values."""
    request = sheet.request
    broken = [BrokenLimit(clause, "figure") for clause in sheet.shortfalls()]
    broken += [BrokenLimit(clause, "size") for clause in oversize_clauses(sheet.circuit, request.rules.max_size)]
    broken += [BrokenLimit(clause, "build") for clause in _build_clauses(sheet.ladder, request)]
    return broken


def unmet_goals(sheet: Sheet) -> list[str]:
    """List, as clauses, the broken limits for which a search has failed: those on the figures and on the size."""
    return [limit.clause for limit in broken_limits(sheet) if limit.subject != "build"]


def _build_clauses(ladder: Ladder, request: Request) -> Iterator[str]:
    """Name what breaks the limits on how a circuit is built: its values, its kinds of part and its paths at DC."""
    limits = value_limits(ladder, request)
    for limit in limits:
        if limit.is_broken:
            yield _value_clause(limit)
    pinned_names = {limit.name for limit in limits if limit.is_pinned}
    for network in ruled_networks(ladder, request):
        yield from _topology_clauses(network)
        yield from _preferred_value_clauses(network, pinned_names)
        yield from _response_clauses(network)
        yield from _dc_clauses(network)


def _value_clause(limit: ValueLimit) -> str:
    """Say that a value lies outside its range, and which option set that range."""
    low, high = limit.allowed
    value = engineering(limit.value, limit.unit)
    if limit.option == "notch":
        return f"the notch of {limit.name} lies at {value} against the {engineering(low, 'Hz')} asked"
    if low == high:
        allowed = engineering(low, limit.unit)
    elif limit.value < low:
        allowed = f"at least {engineering(low, limit.unit)}"
    else:
        allowed = f"at most {engineering(high, limit.unit)}"
    return f"{limit.name} is {value}, where {limit.option} asks for {allowed}"


def _topology_clauses(network: RuledNetwork) -> Iterator[str]:
    """Name the elements that are of another kind than their place, which is one position of a given topology."""
    for name, element, place in network.elements:
        if place and not _suits_place(element, place):
            fitted = element.label if isinstance(element, Vacancy) else _KIND_WORDS[element.kind]
            yield f"{name} is {fitted}, where the topology asks for {_kind_asked_for(place)}"


def _suits_place(element: Element, place: Place) -> bool:
    """Tell whether an element is of a kind that its place takes. A place without values may stay empty."""
    if isinstance(element, Vacancy):
        return place.values is None
    if isinstance(element, Part) and place.kind in (*UNITS, "vacant"):
        return element.kind == place.kind
    return True


def _kind_asked_for(place: Place) -> str:
    if place.kind in _KIND_WORDS:
        return _KIND_WORDS[place.kind]
    return "a link" if place.connection == "series" else "nothing"


def _preferred_value_clauses(network: RuledNetwork, pinned_names: set[str]) -> Iterator[str]:
    """Name the parts whose values are not in the series asked for, like E24.

    Exempt are vendors' parts, tunable capacitors, and the parts in `pinned_names`, whose values the request gives.
    """
    series = network.rules.values
    if series is None:
        return
    for element_name, element, _ in network.elements:
        for name, part in pieces_of(element_name, element):
            if type(part) is not Lumped or name in pinned_names or is_tunable_capacitor(element):
                continue
            if not is_preferred(part.value, series, part.kind):
                yield f"{name} is {part.label}, which is no value of the series {series}"


def _response_clauses(network: RuledNetwork) -> Iterator[str]:
    """Name the high-pass parts of a low-pass ladder, and the reverse. A part that is needed at DC is exempt."""
    rules = network.rules
    if not rules.response:
        return
    wants_highpass = rules.response == "highpass"
    for name, element, _ in network.elements:
        if not isinstance(element, Part) or element.kind == "R":
            continue
        is_highpass_part = dc_role(element) != "passes"
        is_needed_at_dc = rules.needed is not None and dc_role(element) == rules.needed.at_dc
        if is_highpass_part != wants_highpass and not is_needed_at_dc:
            yield f"{name} is {_KIND_WORDS[element.kind]} in {element.connection}, which no {rules.response} ladder has"


def _dc_clauses(network: RuledNetwork) -> Iterator[str]:
    """Say where a network does not pass, block or ground DC as the options `dc` and `bias` ask."""
    rules = network.rules
    if rules.dc == "path":
        for name, element, _ in network.elements:
            role = dc_role(element)
            if role != "passes":
                yield f"{name} {role} DC, where dc asks for a path"
        return
    roles = [dc_role(element) for _, element, _ in network.elements]
    if suits_dc(rules, roles):
        return
    if rules.bias:
        yield "the bias is not fed to the transistor alone: its DC is shorted, or is not blocked"
    elif rules.dc == "block":
        yield "nothing blocks DC, as dc asks"
    else:
        yield "nothing grounds the load at DC, as dc asks"
