"""Which of its request's limits a circuit breaks. Every path that hands out a circuit asks `broken_limits`."""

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
from srft.present.sentences._copper import oversize
from srft.request._changes import is_tunable_capacitor, pieces_of
from srft.request._request import Request
from srft.request.options._footprint import Place
from srft.request.options._shapes import dc_role, suits_dc

_KIND_WORDS = {"L": "an inductor", "C": "a capacitor", "R": "a resistor"}


class BrokenLimit(NamedTuple):
    """A limit that is not met, as a clause. It is one on a figure, on the copper's size, or on how it is built."""

    clause: str
    subject: Literal["figure", "size", "build"]


def broken_limits(sheet: Sheet) -> list[BrokenLimit]:
    """List every limit of the sheet's request that its circuit breaks at the nominal values."""
    request = sheet.request
    broken = [BrokenLimit(clause, "figure") for clause in sheet.shortfalls()]
    broken += [BrokenLimit(clause, "size") for clause in oversize(sheet.circuit, request.rules.max_size)]
    return broken + [BrokenLimit(clause, "build") for clause in _build_clauses(sheet.ladder, request)]


def unmet_goals(sheet: Sheet) -> list[str]:
    """List, as clauses, the broken limits for which a search has failed: those on the figures and on the size."""
    return [limit.clause for limit in broken_limits(sheet) if limit.subject != "build"]


def _build_clauses(ladder: Ladder, request: Request) -> Iterator[str]:
    limits = value_limits(ladder, request)
    yield from (_value_clause(limit) for limit in limits if limit.is_broken)
    pinned = {limit.name for limit in limits if limit.is_pinned}
    for network in ruled_networks(ladder, request):
        for name, element, place in network.elements:
            if place and not _suits(element, place):
                yield f"{name} is {_described(element)}, where the topology asks for {_asked_for(place)}"
        yield from _series_clauses(network, pinned)
        yield from _response_clauses(network)
        yield from _dc_clauses(network)


def _value_clause(limit: ValueLimit) -> str:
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


def _suits(element: Element, place: Place) -> bool:
    """Tell whether an element is of a kind that its place takes. A place without values may stay empty."""
    if isinstance(element, Vacancy):
        return place.values is None
    if isinstance(element, Part) and place.kind in (*UNITS, "vacant"):
        return element.kind == place.kind
    return True


def _described(element: Element) -> str:
    return element.label if isinstance(element, Vacancy) else _KIND_WORDS[element.kind]


def _asked_for(place: Place) -> str:
    return _KIND_WORDS.get(str(place.kind), "a link" if place.connection == "series" else "nothing")


def _series_clauses(network: RuledNetwork, pinned: set[str]) -> Iterator[str]:
    """Name the parts that are not of the preferred values. `pinned` are those whose value the request itself gives."""
    series = network.rules.values
    if series is None:
        return
    for element_name, element, _ in network.elements:
        for name, piece in pieces_of(element_name, element):
            if type(piece) is not Lumped or name in pinned or is_tunable_capacitor(element):
                continue
            if not is_preferred(piece.value, series, piece.kind):
                yield f"{name} is {piece.label}, which is no value of the series {series}"


def _response_clauses(network: RuledNetwork) -> Iterator[str]:
    rules = network.rules
    for name, element, _ in network.elements:
        if not (rules.response and isinstance(element, Part)) or element.kind == "R":
            continue
        is_highpass_part = dc_role(element) != "passes"
        is_for_dc = rules.needed is not None and dc_role(element) == rules.needed.at_dc
        if is_highpass_part != (rules.response == "highpass") and not is_for_dc:
            yield f"{name} is {_KIND_WORDS[element.kind]} in {element.connection}, which no {rules.response} ladder has"


def _dc_clauses(network: RuledNetwork) -> Iterator[str]:
    rules = network.rules
    named_roles = [(name, dc_role(element)) for name, element, _ in network.elements]
    if rules.dc == "path":
        yield from (f"{name} {role} DC, where dc asks for a path" for name, role in named_roles if role != "passes")
    elif not suits_dc(rules, (role for _, role in named_roles)):
        if rules.bias:
            yield "the bias is not fed to the transistor alone: its DC is shorted, or is not blocked"
        elif rules.dc == "block":
            yield "nothing blocks DC, as dc asks"
        else:
            yield "nothing grounds the load at DC, as dc asks"
