"""The places of a board that exists, from source to load."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from srft._arrays import positive_number
from srft._errors import InputError
from srft.circuit._units import UNITS
from srft.circuit.elements._arm import Bounds
from srft.circuit.elements._element import Element, check_designator
from srft.circuit.elements._line import LINE_KINDS
from srft.io._quantities import parse_quantity, parse_span

MOST_ELEMENTS = 12
_EXAMPLE = "like 'shunt, Z2: series L 2.2nH, line 50ohm 20ps, shunt C 0.5-3pF'"
_PLACE = re.compile(
    r"(?:(\w+)\s*[:=]\s*)?(series|shunt|feed|line|open[\s_-]*stub|shorted[\s_-]*stub)[\s_-]*(.*)", re.I | re.S
)
_VACANT = re.compile(r"(r\s*)?0\s*(r|ohms?|Ω)?(\s*link)?|link|short|open|empty|none|dnp|not fitted", re.I)
_LINE_TERM = re.compile(r"[0-9.][-–0-9.e\s]*[^\W\d]*(?:\s*[-–]\s*[0-9.]+\s*[^\W\d]+)?", re.I)


@dataclass(frozen=True)
class Place:
    connection: str
    kind: str | None = (
        None  # of an element; "feed"; "vacant"; "kept" as it is fitted; or None for an inductor, a capacitor or neither
    )
    values: Bounds | None = None  # henry, farad or ohm; for a line, its impedance
    delay: Bounds | None = None
    length: float | None = None
    designator: str | None = None
    fitted: Element | None = None  # what is there now, and may stay
    is_switched: bool = False
    is_damped: bool = False  # whether a feed has pads for a resistor and a decoupling capacitor

    @property
    def is_line(self) -> bool:
        return self.kind in LINE_KINDS

    @property
    def is_fixed(self) -> bool:
        """Whether it leaves nothing to choose."""
        spans = [self.values, *([] if self.length or not self.is_line else [self.delay])]
        return self.kind == "vacant" or all(span and span[0] == span[1] for span in spans)


def read_footprint(given: str | Sequence[str | Place]) -> tuple[Place, ...]:
    terms = given if isinstance(given, list | tuple) else str(given).split(",")
    places = tuple(term if isinstance(term, Place) else _place(str(term).strip()) for term in terms)
    if not 1 <= len(places) <= MOST_ELEMENTS:
        raise InputError(f"The topology must have 1 to {MOST_ELEMENTS} parts, not {len(places)}.")
    names = Counter(place.designator.upper() for place in places if place.designator)
    for name in (name for name in names if names[name] > 1):
        raise InputError(f"The topology names two places {name}. Give each its own designator.")
    return places


def _place(text: str) -> Place:
    if (plain := re.sub(r"(?i)\bdamped\s+(?=feed)", "", text)) != text:
        return replace(_place(plain), is_damped=True)
    if (plain := re.sub(r"(?i)\bswitched\s+", "", text)) != text:
        place = _place(plain)
        if place.is_fixed or place.kind not in (None, "L", "C"):
            raise InputError(
                f"{text!r} in the topology cannot be switched; only an inductor or a capacitor with a choice can."
            )
        return replace(place, is_switched=True)
    if not (found := _PLACE.fullmatch(text)):
        raise InputError(f"Cannot read {text!r} in the topology; list the places from source to load, {_EXAMPLE}.")
    designator, way, rest = found[1], re.sub(r"[\s_-]*stub", " stub", found[2].lower()), found[3]
    check_designator(designator)
    if way == "feed":
        choke = re.sub(r"(?i)^l\s*", "", rest)
        return Place(
            "shunt", "feed", parse_span(choke, "H", f"the value in {text!r},") if choke else None, designator=designator
        )
    if way in LINE_KINDS:
        return replace(_line(way, rest, text), designator=designator)
    if _VACANT.fullmatch(rest):
        if (way == "series") != bool(re.search("(?i)0|link|short", rest)):
            raise InputError(
                f"{text!r} in the topology would pass nothing. A series place can be a link, and a shunt place open."
            )
        return Place(way, "vacant", designator=designator)
    kind, value = (
        (rest[:1].upper(), rest[1:].strip()) if rest[:1].upper() in ("", *UNITS) else (_kind_of(rest, text), rest)
    )
    values = parse_span(value, UNITS[kind], f"the value in {text!r},") if value else None
    return Place(way, kind or None, values, designator=designator)


def kind_by_unit(value: str) -> str | None:
    """Tell the kind of part from the unit of a value like 3.3nH; None if it has no unit."""
    found = re.fullmatch(r"[0-9.].*?(h|f|ohms?|Ω)", value, re.I)
    return {"h": "L", "f": "C"}.get(found[1].lower(), "R") if found else None


def _kind_of(value: str, text: str) -> str:
    kind = kind_by_unit(value)
    if kind is None:
        raise InputError(f"Cannot read {text!r} in the topology; list the places from source to load, {_EXAMPLE}.")
    return kind


def _line(kind: str, rest: str, text: str) -> Place:
    place = Place("cascade" if kind == "line" else "shunt", kind)
    if _LINE_TERM.sub("", rest).strip():
        raise InputError(
            f"Cannot read {text!r} in the topology; write a line like 'line 50ohm 20ps' or 'line 50ohm 3mm'."
        )
    for term in map(str.strip, _LINE_TERM.findall(rest)):
        if re.search(r"(?i)(ohms?|Ω|r|\d)$", term):
            place = replace(place, values=parse_span(term, "Ω", f"the impedance in {text!r},"))
        elif re.search(r"(?i)(?<!mil)s(ec)?$", term):
            place = replace(place, delay=parse_span(term, "s", f"the delay in {text!r},"))
        else:
            place = replace(
                place, length=positive_number(parse_quantity(term, "m", f"the length in {text!r},"), "A length")
            )
    if place.values and not place.values[0]:
        raise InputError(f"The impedance in {text!r} must start above zero.")
    if place.length and (place.delay or not place.is_fixed):
        raise InputError(f"{text!r} has a length, so it needs one impedance and no delay, like 'line 50ohm 3mm'.")
    return place
