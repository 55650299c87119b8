"""The option `topology`: the places for parts and lines on a board that exists, from source to load."""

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

_PLACE = re.compile(
    r"(?:(?P<designator>\w+)\s*[:=]\s*)?"
    r"(?P<keyword>series|shunt|feed|line|open[\s_-]*stub|shorted[\s_-]*stub)[\s_-]*"
    r"(?P<details>.*)",
    re.I | re.S,
)
_DAMPED = re.compile(r"\bdamped\s+(?=feed)", re.I)
_SWITCHED = re.compile(r"\bswitched\s+", re.I)
_VACANT = re.compile(r"(r\s*)?0\s*(r|ohms?|Ω)?(\s*link)?|link|short|open|empty|none|dnp|not fitted", re.I)
_LINK = re.compile("0|link|short", re.I)  # those of the vacant places that conduct
# A quantity or a range with its unit, like 50ohm, 20-80ps or 1mm-3mm.
_LINE_TERM = re.compile(r"[0-9.][-–0-9.e\s]*[^\W\d]*(?:\s*[-–]\s*[0-9.]+\s*[^\W\d]+)?", re.I)
_ENDS_IN_OHMS = re.compile(r"(ohms?|Ω|r|\d)$", re.I)
_ENDS_IN_SECONDS = re.compile(r"(?<!mil)s(ec)?$", re.I)  # "mils" is a length


@dataclass(frozen=True)
class Place:
    """A place on a board for one part or line, with whatever is already decided about it.

    `kind` is that of an element, such as "L" or "open stub", or else one of these:

    - None: the search may choose an inductor, a capacitor or neither.
    - "vacant": a link in series, or nothing in shunt.
    - "feed": a bias feed.
    - "kept": the element that is `fitted` stays as it is.
    """

    connection: str  # "series", "shunt", or "cascade" for a line
    kind: str | None = None
    values: Bounds | None = None  # the least and the most henry, farad or ohm; for a line, its impedance
    delay: Bounds | None = None  # of a line
    length: float | None = None  # of a line, in place of its delay
    designator: str | None = None
    fitted: Element | None = None  # what is there now, and may stay
    is_switched: bool = False
    is_damped: bool = False  # whether a feed has pads for a resistor and a decoupling capacitor

    @property
    def is_line(self) -> bool:
        """Whether it is a line or a stub."""
        return self.kind in LINE_KINDS

    @property
    def is_fixed(self) -> bool:
        """Whether it leaves the search nothing to choose."""
        if self.kind == "vacant":
            return True
        if self.is_line and not self.length:
            return _is_single_value(self.values) and _is_single_value(self.delay)
        return _is_single_value(self.values)


def read_footprint(given: str | Sequence[str | Place]) -> tuple[Place, ...]:
    """Read the places from text like "shunt, Z2: series L 2.2nH", or from a list with an entry for each."""
    terms = given if isinstance(given, list | tuple) else str(given).split(",")
    places = tuple(term if isinstance(term, Place) else _read_place(str(term).strip()) for term in terms)
    if not 1 <= len(places) <= MOST_ELEMENTS:
        raise InputError(f"The topology must have 1 to {MOST_ELEMENTS} parts, not {len(places)}.")
    designators = Counter(place.designator.upper() for place in places if place.designator)
    for designator, count in designators.items():
        if count > 1:
            raise InputError(f"The topology names two places {designator}. Give each its own designator.")
    return places


def kind_by_unit(value: str) -> str | None:
    """Tell the kind of part from the unit of a value like 3.3nH; None if it has no unit."""
    match = re.fullmatch(r"[0-9.].*?(h|f|ohms?|Ω)", value, re.I)
    if not match:
        return None
    return {"h": "L", "f": "C"}.get(match[1].lower(), "R")


def _is_single_value(bounds: Bounds | None) -> bool:
    return bounds is not None and bounds[0] == bounds[1]


def _read_place(text: str) -> Place:
    """Read one place: an optional designator, a keyword like "series" or "line", and then any details."""
    if _DAMPED.search(text):
        return replace(_read_place(_DAMPED.sub("", text)), is_damped=True)
    if _SWITCHED.search(text):
        place = _read_place(_SWITCHED.sub("", text))
        if place.is_fixed or place.kind not in (None, "L", "C"):
            raise InputError(
                f"{text!r} in the topology cannot be switched; only an inductor or a capacitor with a choice can."
            )
        return replace(place, is_switched=True)

    match = _PLACE.fullmatch(text)
    if not match:
        raise _unreadable_place(text)
    check_designator(match["designator"])
    keyword = re.sub(r"[\s_-]*stub", " stub", match["keyword"].lower())
    details = match["details"]
    if keyword == "feed":
        place = _feed_place(details, text)
    elif keyword in LINE_KINDS:
        place = _line_place(keyword, details, text)
    elif _VACANT.fullmatch(details):
        place = _vacant_place(keyword, details, text)
    else:
        place = _part_place(keyword, details, text)
    return replace(place, designator=match["designator"])


def _feed_place(details: str, text: str) -> Place:
    """Read a bias feed, whose details may give the inductance of its choke. `text` is the whole, for messages."""
    inductance = re.sub(r"(?i)^l\s*", "", details)
    values = parse_span(inductance, "H", f"the value in {text!r},") if inductance else None
    return Place("shunt", "feed", values)


def _vacant_place(connection: str, details: str, text: str) -> Place:
    """Read a place without a part, which must be a link if it is in series and open if it is in shunt."""
    is_link = bool(_LINK.search(details))
    if is_link != (connection == "series"):
        raise InputError(
            f"{text!r} in the topology would pass nothing. A series place can be a link, and a shunt place open."
        )
    return Place(connection, "vacant")


def _part_place(connection: str, details: str, text: str) -> Place:
    """Read a place for a part, whose details are like "L", "L 2.2nH" or "0.5-3pF", or are left out."""
    if not details:
        return Place(connection)
    first_letter = details[0].upper()
    kind: str | None
    if first_letter in UNITS:
        kind = first_letter
        value = details[1:].strip()
    else:
        kind = kind_by_unit(details)
        value = details
    if kind is None:
        raise _unreadable_place(text)
    values = parse_span(value, UNITS[kind], f"the value in {text!r},") if value else None
    return Place(connection, kind, values)


def _line_place(kind: str, details: str, text: str) -> Place:
    """Read a line or a stub, whose details may give an impedance, and a delay or a length, in any order."""
    unread = _LINE_TERM.sub("", details).strip()
    if unread:
        raise InputError(
            f"Cannot read {text!r} in the topology; write a line like 'line 50ohm 20ps' or 'line 50ohm 3mm'."
        )
    impedance = delay = length = None
    for term in map(str.strip, _LINE_TERM.findall(details)):
        if _ENDS_IN_OHMS.search(term):
            impedance = parse_span(term, "Ω", f"the impedance in {text!r},")
        elif _ENDS_IN_SECONDS.search(term):
            delay = parse_span(term, "s", f"the delay in {text!r},")
        else:
            length = positive_number(parse_quantity(term, "m", f"the length in {text!r},"), "A length")
    if impedance and impedance[0] == 0:
        raise InputError(f"The impedance in {text!r} must start above zero.")
    if length and (delay or not _is_single_value(impedance)):
        raise InputError(f"{text!r} has a length, so it needs one impedance and no delay, like 'line 50ohm 3mm'.")
    connection = "cascade" if kind == "line" else "shunt"
    return Place(connection, kind, impedance, delay, length)


def _unreadable_place(text: str) -> InputError:
    return InputError(
        f"Cannot read {text!r} in the topology; list the places from source to load, "
        "like 'shunt, Z2: series L 2.2nH, line 50ohm 20ps, shunt C 0.5-3pF'."
    )
