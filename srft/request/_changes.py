"""Giving some of a circuit's parts and lines other values, as in `changed={"L1": "3.3nH", "TL1.width": "1mm"}`.

An element of a ladder may hold several pieces: a resonator has an inductor and a capacitor, for instance. The element
that a piece belongs to is called its `whole` here.
"""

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
from srft.circuit.parts._board import Board, board_under, with_via_or_link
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
_WORDS_FOR_VACANT = {
    "series": ("0", "0.0", "0ohm", "0r", "link", "short", "0 ω link"),
    "shunt": ("open", "none", "dnp", "not fitted"),
}
_SAME_MARKING = 1e-3  # values that differ by less print alike
_MOST_OHMS = 1e9
_NOUN_OF_KIND = {"LC": "resonator", "balun": "balun"}  # for messages
_NEAR_SPELLING = 0.7  # how alike a name must be to be suggested


def pieces_of(name: str, element: Element) -> list[tuple[str, Piece]]:
    """List the parts, lines and empty places of one element, each with its name."""
    if isinstance(element, Composite):
        pieces = []
        for member_name, member in named_members(name, element):
            pieces += pieces_of(member_name, member)
        return pieces
    if isinstance(element, Piece):
        return [(name, element)]
    return list(zip(part_names(element, name), parts_in(element), strict=True))


def with_each_piece(ladder: Ladder, change: Callable[[str, Piece, Element], Element]) -> Ladder:
    """Replace each part, line and empty place. `change` gets its name, itself, and the element that it belongs to."""

    def changed(name: str, element: Element, whole: Element) -> Element:
        if isinstance(element, Composite):
            members = (changed(member_name, member, whole) for member_name, member in named_members(name, element))
            return replace(element, members=tuple(members))
        if isinstance(element, Piece):
            return change(name, element, whole)
        parts = [change(part_name, part, whole) for part_name, part in pieces_of(name, element)]
        return with_parts(element, [part for part in parts if isinstance(part, Part)])

    return Ladder(changed(name, element, element) for name, element in zip(ladder.names, ladder, strict=True))


def is_tunable_capacitor(element: Element) -> bool:
    """Tell whether an element changes its value from state to state without a switch."""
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
        self._ladder = ladder
        self._frequency = frequency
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
        """Return what takes the place of one piece. `whole` is the element that the piece belongs to.

        `given` is a value, the number of a part in the library, or a word like "open" that leaves the place vacant.
        """
        if isinstance(old, Line):
            return self._other_line(old, name, given)
        text = str(given).strip()
        is_vacant = text.lower() in _WORDS_FOR_VACANT[old.connection]
        named_part = self._part_numbered(text)
        kind = named_part.kind if named_part else _kind_asked(old, text)
        if (is_vacant or kind != old.kind) and not isinstance(whole, Piece | Composite):
            noun = _NOUN_OF_KIND.get(whole.kind, "switched part")
            raise InputError(f"{name} belongs to a {noun}, so give it another value of its own kind.")
        # A place keeps its name whatever goes on it, so that the names of the others stay too.
        keeps_kind = isinstance(old, Part) and kind == old.kind and not is_vacant
        designator = old.designator
        if not keeps_kind and not designator:
            designator = name
        if is_vacant:
            return self._in_place_of(old, Vacancy(old.connection, designator=designator))

        if named_part:
            new = self._from_library(named_part, old)
        else:
            most = _MOST_OHMS if kind == "R" else None
            value = parse_quantity(given, UNITS[kind], f"the value of {name}", most=most)
            new = self._other_part(old, name, kind, positive_number(value, f"The value of {name}"), whole)
        return self._in_place_of(old, replace(new, connection=old.connection, designator=designator))

    def _in_place_of(self, old: Part | Vacancy, new: Part | Vacancy) -> Element:
        """Put a new piece on the old one's pads, via and track. A via or a link that is new is the request's."""
        is_emptied_or_filled = isinstance(old, Vacancy) != isinstance(new, Vacancy)
        board = self.rules.board if is_emptied_or_filled else board_under(old)
        return with_via_or_link(replace(new, pad=old.pad, track=old.track), board)

    def _changeable_names(self) -> list[str]:
        """List the names of all the pieces, and of the dimensions of the lines."""
        names = []
        for element_name, element in zip(self._ladder.names, self._ladder, strict=True):
            for name, piece in pieces_of(element_name, element):
                names.append(name)
                if isinstance(piece, Line):
                    names += [f"{name}.{dimension}" for dimension in dimensions_of(piece)]
        return names

    def _spellings(self, names: Sequence[str]) -> dict[str, str]:
        """Map each way in which a name may be written, in capitals, to that name."""
        spellings = {name.upper(): name for name in names}
        if self._has_halves:
            for name in names:
                stem, dot, rest = name.upper().partition(".")
                for half in "AB":
                    spellings.setdefault(f"{stem}{half}{dot}{rest}", name)
        return spellings

    def _by_name(self, changes: Changes) -> dict[str, str | float]:
        """Key the changes by the circuit's own spelling of each name. A change to None is left out."""
        names = self._changeable_names()
        spellings = self._spellings(names)
        values: dict[str, str | float] = {}
        for given_name, value in changes.items():
            spelling = str(given_name).strip().upper()
            if spelling not in spellings:
                similar = difflib.get_close_matches(spelling, names, n=1, cutoff=_NEAR_SPELLING)
                hint = f" Did you mean {similar[0]}?" if similar else ""
                listed = ", ".join(names) or "none"
                raise InputError(f"There is no part {spelling} to change; the circuit has {listed}.{hint}")
            name = spellings[spelling]
            if value is not None and values.setdefault(name, value) != value:
                reason = " The two halves of a symmetric network stay alike." if self._has_halves else ""
                raise InputError(f"{name} is given two values; give it one.{reason}")
        return values

    @property
    def _vendor_parts(self) -> Sequence[VendorPart]:
        return self.rules.parts.parts if self.rules.parts else ()

    def _part_numbered(self, text: str) -> VendorPart | None:
        """Find the library's part with this part number, if the text is one."""
        return next((part for part in self._vendor_parts if part.name.upper() == text.upper()), None)

    def _other_part(self, old: Part | Vacancy, name: str, kind: Any, value: float, whole: Element) -> Part:
        """Return the part of that kind and value: the old one, or else the library's, or else a model like the old."""
        if isinstance(old, Part) and old.kind == kind:
            same_value = _SAME_MARKING if isinstance(old, VendorPart) else 1e-12
            if math.isclose(old.value, value, rel_tol=same_value):
                return old
            if is_tunable_capacitor(whole):  # it has a Q of its own
                return replace(old, value=value)

        same_kind = [part for part in self._vendor_parts if part.kind == kind]
        sold = [part for part in same_kind if math.isclose(part.value, value, rel_tol=_SAME_MARKING)]
        if sold:
            return self._from_library(max(sold, key=lambda part: self._likeness(part, old)), old)
        if same_kind and isinstance(old, VendorPart):
            raise _value_not_sold(name, value, same_kind)

        # A plain part takes the request's losses at its new value. If there are none, or if the part is of a special
        # class such as a printed one, it keeps its own.
        request_has_losses = replace(self.rules.losses, board=Board()) != Losses()
        takes_request_losses = request_has_losses and type(old) is Lumped
        if isinstance(old, Lumped) and old.kind == kind and not takes_request_losses:
            return replace(old, value=value)
        return self.rules.losses.on_part(Lumped(kind, old.connection, value))

    def _likeness(self, part: VendorPart, old: Part | Vacancy) -> int:
        """Rank a part by how far its number agrees with the old part's, or with those of its kind in the circuit."""
        peers = [old] if isinstance(old, VendorPart) and old.kind == part.kind else parts_of(self._ladder)
        return max((shared_length(part.name, peer.name) for peer in peers if isinstance(peer, VendorPart)), default=0)

    def _from_library(self, part: VendorPart, old: Part | Vacancy) -> Part:
        """Return the library's part ready for use, or the old part if it is that very one."""
        if isinstance(old, VendorPart) and old.name == part.name:
            return old
        return without_negative_loss(part)  # a resonance could turn that noise in its data into gain

    def _other_line(self, old: Line, name: str, given: str | float) -> Element:
        """Return the line that text like "50ohm 20ps" asks for. What the text leaves out stays as it is."""
        (place,) = read_footprint(f"{old.kind} {given}")
        impedance = place.values or (old.value, old.value)
        delay = place.delay
        if not delay and not place.length:
            delay = (old.delay, old.delay)
        place = Place(place.connection, place.kind, impedance, delay, place.length)
        if not place.is_fixed or (place.length and not old.substrate):
            raise InputError(f"Give the line {name} like '50ohm 20ps'; or, on a substrate, like '50ohm 3mm'.")
        line = fixed_element(place, replace(self.rules, substrate=old.substrate), self._frequency)
        return replace(line, designator=old.designator, artwork=old.artwork)

    def _with_dimensions(self, line: Line, name: str, values: Changes) -> Line:
        """Apply the changes that name one dimension of this line, like TL1.width."""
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
    kind = kind_by_unit(text)
    if kind:
        return kind
    if isinstance(old, Vacancy):
        return old.meant_for or "R"
    return old.kind


def _value_not_sold(name: str, value: float, same_kind: Sequence[VendorPart]) -> InputError:
    """Make the error for a value that the library lacks, which names the two nearest that it has."""
    unit = UNITS[same_kind[0].kind]
    nearest = sorted({part.value for part in same_kind}, key=lambda sold: abs(math.log(sold / value)))[:2]
    listed = " or ".join(engineering(sold, unit) for sold in sorted(nearest))
    return InputError(
        f"{name} is a vendor's part, and its library has none of {engineering(value, unit)}. "
        f"Choose a value that it has, such as {listed}, or give another library with parts (--parts)."
    )
