"""Other values for some of a circuit's parts."""

import difflib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from srft._arrays import positive_number
from srft._errors import InputError
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._composite import Composite, named_members
from srft.circuit.elements._element import Element, Part, part_names, parts_in, with_parts
from srft.circuit.elements._line import Line, resized
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._switched import Switched
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.elements._vendor import VendorPart, without_negative_loss
from srft.circuit.parts._losses import Losses
from srft.circuit.parts._series import shared_length, with_stand_ins
from srft.io._library import Library
from srft.io._quantities import parse_quantity
from srft.request._request import MatchRequest, Request
from srft.request.options._fitting import fixed_element
from srft.request.options._footprint import Place, kind_by_unit, read_footprint

Changes = Mapping[str, str | float]
Piece = Part | Line | Vacancy
"""What has a name of its own in a circuit, and can be changed alone."""

DIMENSION_UNITS = {"width": "m", "length": "m", "impedance": "Ω", "delay": "s"}
_VACANT = {"series": ("0", "0.0", "0ohm", "0r", "link", "short"), "shunt": ("open", "none", "dnp")}
_SAME_MARKING = 1e-3  # values that differ by less print alike
_MOST_OHMS = 1e9
_WHOLE_WORDS = {"LC": "resonator", "balun": "balun"}


def pieces_of(name: str, element: Element) -> list[tuple[str, Piece]]:
    """List the parts, lines and empty places of one element, each with its name."""
    if isinstance(element, Composite):
        return [piece for member in named_members(name, element) for piece in pieces_of(*member)]
    if isinstance(element, Piece):
        return [(name, element)]
    return list(zip(part_names(element, name), parts_in(element), strict=True))


def with_each_piece(ladder: Ladder, change: Callable[[str, Piece, Element], Element]) -> Ladder:
    """Replace each part, line and empty place. `change` gets its name, itself, and the element that it belongs to."""

    def changed(name: str, element: Element, whole: Element) -> Element:
        if isinstance(element, Composite):
            members = (changed(*member, whole) for member in named_members(name, element))
            return replace(element, members=tuple(members))
        if isinstance(element, Piece):
            return change(name, element, whole)
        parts = [change(part_name, part, whole) for part_name, part in pieces_of(name, element)]
        return with_parts(element, [part for part in parts if isinstance(part, Part)])

    return Ladder(changed(name, element, element) for name, element in zip(ladder.names, ladder, strict=True))


def is_tunable_capacitor(element: Element) -> bool:
    return isinstance(element, Switched) and element.switch is None


def dimensions_of(line: Line) -> dict[str, float]:
    """Return the two dimensions of a line that can be changed alone, as in TL1.width."""
    if line.width and line.length:
        return {"width": line.width, "length": line.length}
    return {"impedance": line.value, "delay": line.delay}


def library_for(request: Request, ladder: Ladder) -> Library | None:
    """Return the request's library; without one, a circuit's vendor parts and scaled copies of them stand in for it."""
    vendor_parts = [part for part in parts_of(ladder) if isinstance(part, VendorPart)]
    if request.library or not vendor_parts:
        return request.library
    return Library(with_stand_ins(vendor_parts))


class Changer:
    """Gives the pieces of one ladder other values, with the losses and from the library that its request names.

    `frequency` is that at which a microstrip has its impedance. The parts of a symmetric network also go by the
    names that they have in its halves, like L1a and L1b.
    """

    def __init__(self, request: Request, ladder: Ladder, frequency: float) -> None:
        self.rules = replace(request.rules, parts=library_for(request, ladder))
        self._ladder, self._frequency = ladder, frequency
        self._has_halves = isinstance(request, MatchRequest) and request.setting.is_differential

    def changed(self, changes: Changes) -> Ladder:
        """Return the ladder with the changes, which map names like L1 or TL1.width to values."""
        if not isinstance(changes, Mapping):
            raise InputError("Give the changes as a dictionary, like {'L1': '3.3nH'}.")
        values = self._by_name(changes)

        def change(name: str, piece: Piece, whole: Element) -> Element:
            new: Element = piece
            if name in values:
                new = self.with_value(piece, name, values[name], whole)
            if isinstance(new, Line):
                new = self._with_dimensions(new, name, values)
            return new

        return with_each_piece(self._ladder, change)

    def with_value(self, old: Piece, name: str, given: str | float, whole: Element) -> Element:
        """Return what takes the place of one piece. `whole` is the element that the piece belongs to."""
        if isinstance(old, Line):
            return self._other_line(old, name, given)
        text = str(given).strip()
        is_vacant = text.lower() in _VACANT[old.connection]
        named_part = self._part_numbered(text)
        kind = named_part.kind if named_part else _kind_asked(old, text)
        if (is_vacant or kind != old.kind) and not isinstance(whole, Piece | Composite):
            what = _WHOLE_WORDS.get(whole.kind, "switched part")
            raise InputError(f"{name} belongs to a {what}, so give it another value of its own kind.")
        # A place keeps its name whatever goes on it, so that the names of the others stay too.
        keeps_kind = isinstance(old, Part) and kind == old.kind and not is_vacant
        designator = old.designator if keeps_kind else old.designator or name
        if is_vacant:
            return Vacancy(old.connection, pad=old.pad, designator=designator)

        if named_part:
            new = self._from_library(named_part, old)
        else:
            most = _MOST_OHMS if kind == "R" else None
            value = parse_quantity(given, UNITS[kind], f"the value of {name}", most=most)
            new = self._other_part(old, name, kind, positive_number(value, f"The value of {name}"), whole)
        return replace(new, connection=old.connection, pad=old.pad, designator=designator)

    def _by_name(self, changes: Changes) -> dict[str, str | float]:
        """Key the changes by the circuit's own spelling of each name."""
        names = []
        for element_name, element in zip(self._ladder.names, self._ladder, strict=True):
            for name, piece in pieces_of(element_name, element):
                names.append(name)
                if isinstance(piece, Line):
                    names += [f"{name}.{dimension}" for dimension in dimensions_of(piece)]
        spellings = {name.upper(): name for name in names}
        for name in names if self._has_halves else ():
            stem, dot, rest = name.upper().partition(".")
            for half in "AB":
                spellings.setdefault(f"{stem}{half}{dot}{rest}", name)

        values: dict[str, str | float] = {}
        for given_name, value in changes.items():
            spelling = str(given_name).strip().upper()
            if spelling not in spellings:
                near = "".join(f" Did you mean {name}?" for name in difflib.get_close_matches(spelling, names, 1, 0.7))
                listed = ", ".join(names) or "none"
                raise InputError(f"There is no part {spelling} to change; the circuit has {listed}.{near}")
            name = spellings[spelling]
            if value is not None and values.setdefault(name, value) != value:
                reason = " The two halves of a symmetric network stay alike." if self._has_halves else ""
                raise InputError(f"{name} is given two values; give it one.{reason}")
        return values

    @property
    def _vendor_parts(self) -> Sequence[VendorPart]:
        return self.rules.parts.parts if self.rules.parts else ()

    def _part_numbered(self, text: str) -> VendorPart | None:
        return next((part for part in self._vendor_parts if part.name.upper() == text.upper()), None)

    def _other_part(self, old: Part | Vacancy, name: str, kind: Any, value: float, whole: Element) -> Part:
        """Return the part of that kind and value: the old one, or else the library's, or else a model like the old."""
        if isinstance(old, Part) and old.kind == kind:
            if math.isclose(old.value, value, rel_tol=_SAME_MARKING if isinstance(old, VendorPart) else 1e-12):
                return old
            if is_tunable_capacitor(whole):  # it has a Q of its own
                return replace(old, value=value)

        same_kind = [part for part in self._vendor_parts if part.kind == kind]
        sold = [part for part in same_kind if math.isclose(part.value, value, rel_tol=_SAME_MARKING)]
        if sold:
            return self._from_library(max(sold, key=lambda part: self._likeness(part, old)), old)
        if same_kind and isinstance(old, VendorPart):
            nearest = sorted({part.value for part in same_kind}, key=lambda known: abs(math.log(known / value)))[:2]
            listed = " or ".join(engineering(known, UNITS[kind]) for known in sorted(nearest))
            raise InputError(
                f"{name} is a vendor's part, and its library has none of {engineering(value, UNITS[kind])}. "
                f"Choose a value that it has, such as {listed}, or give another library with parts (--parts)."
            )

        knows_losses = replace(self.rules.losses, pad=0.0) != Losses()
        if isinstance(old, Lumped) and old.kind == kind and not (knows_losses and type(old) is Lumped):
            return replace(old, value=value)
        return self.rules.losses.on_part(Lumped(kind, old.connection, value))

    def _likeness(self, part: VendorPart, old: Part | Vacancy) -> int:
        """Rank a part by how far its number agrees with the old part's, or with those of its kind in the circuit."""
        peers = [old] if isinstance(old, VendorPart) and old.kind == part.kind else parts_of(self._ladder)
        return max((shared_length(part.name, peer.name) for peer in peers if isinstance(peer, VendorPart)), default=0)

    def _from_library(self, part: VendorPart, old: Part | Vacancy) -> Part:
        if isinstance(old, VendorPart) and old.name == part.name:
            return old
        return without_negative_loss(part)  # a resonance could turn that noise into gain

    def _other_line(self, old: Line, name: str, given: str | float) -> Element:
        (place,) = read_footprint(f"{old.kind} {given}")
        impedance = place.values or (old.value, old.value)
        delay = place.delay or (None if place.length else (old.delay, old.delay))
        place = Place(place.connection, place.kind, impedance, delay, place.length)
        if not place.is_fixed or (place.length and not old.substrate):
            raise InputError(f"Give the line {name} like '50ohm 20ps'; or, on a substrate, like '50ohm 3mm'.")
        line = fixed_element(place, replace(self.rules, substrate=old.substrate), self._frequency)
        return replace(line, designator=old.designator, artwork=old.artwork)

    def _with_dimensions(self, line: Line, name: str, values: Changes) -> Line:
        dimensions = dimensions_of(line)
        asked = [dimension for dimension in dimensions if f"{name}.{dimension}" in values]
        if not asked:
            return line
        for dimension in asked:
            full_name = f"{name}.{dimension}"
            size = parse_quantity(values[full_name], DIMENSION_UNITS[dimension], full_name)
            dimensions[dimension] = positive_number(size, full_name)
        if line.width:
            return resized(line, dimensions["width"], dimensions["length"], self._frequency)
        return replace(line, value=dimensions["impedance"], delay=dimensions["delay"])


def _kind_asked(old: Part | Vacancy, text: str) -> str:
    """Tell the kind of part that a value asks for: that of its unit, or else the kind that the place has."""
    usual_kind = (old.meant_for or "R") if isinstance(old, Vacancy) else old.kind
    return kind_by_unit(text) or usual_kind
