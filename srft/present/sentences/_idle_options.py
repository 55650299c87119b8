"""Remarks on the idle options: those that were given and had no effect on a design.

A place is one position in a topology that the user gave, and a kind is "L", "C" or "R".
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from srft.analysis._build_limits import value_limits
from srft.circuit._ladder import Ladder, parts_of, places_of
from srft.circuit.elements._composite import members_of
from srft.circuit.elements._line import Line
from srft.circuit.elements._vendor import VendorPart
from srft.request._request import VSWR_CEILINGS, AmplifierRequest, Request
from srft.request._specification import Specification

_OPTIONS_FOR_KIND = {
    "L": ("inductors", "inductor_q", "inductance"),
    "C": ("capacitor_q", "capacitor_esr", "capacitance"),
}
_LOSS_OPTIONS_FOR_KIND = {"L": ("inductor_q",), "C": ("capacitor_q", "capacitor_esr")}
_OPTIONS_FOR_ANY_PART = ("pad", "values", "max_voltage", "max_current")
_STRESS_OPTIONS = ("max_voltage", "max_current")
_LINE_OPTIONS = ("line_impedance", "commensurate")
_STRIP_OPTIONS = ("port_width", "min_width", "min_gap", "max_size")
_RANGE_OPTION_FOR_UNIT = {"H": "inductance", "F": "capacitance", "Ω": "line_impedance"}
_PLURALS = {"L": "inductors", "C": "capacitors"}


class _IdleGroup(NamedTuple):
    """Options that would have no effect, whether or not they were given, and the reason that they share."""

    options: Sequence[str]
    reason: str


def idle_option_remarks(request: Request, ladder: Ladder, given: Collection[str]) -> list[str]:
    """Write a sentence for each reason for which some of the options named in `given` had no effect."""
    remarks = []
    reported: set[str] = set()
    for options, reason in _idle_groups(request, ladder):
        idle = [name for name in options if name in given and request.options.get(name) and name not in reported]
        reported.update(idle)
        if len(idle) == 1:
            remarks.append(f"The option {idle[0]} has no effect: {reason}.")
        elif idle:
            remarks.append(f"The options {', '.join(idle[:-1])} and {idle[-1]} have no effect: {reason}.")

    if _lines_in(ladder):
        for name in _STRESS_OPTIONS:
            if name in given and name not in reported:
                remarks.append(f"The option {name} holds for the parts alone, and has no effect on the lines.")
    if "inductors" in given and "inductors" not in reported and "L" in _kinds_from_library_alone(request, ladder):
        remarks.append(
            "The option inductors has no effect on the library's inductors, which have models of their own. It only "
            "chooses the package's tolerance."
        )
    return remarks + _overruled_range_remarks(request, ladder, given)


def _overruled_range_remarks(request: Request, ladder: Ladder, given: Collection[str]) -> list[str]:
    """Name each part that lies outside a range, because the topology gives its place values of its own."""
    remarks = []
    for limit in value_limits(ladder, request):
        option = _RANGE_OPTION_FOR_UNIT.get(limit.unit)
        is_resistor = limit.unit == "Ω" and not limit.name.endswith(".impedance")
        if limit.option != "topology" or option is None or option not in given or is_resistor:
            continue
        low, high = getattr(request.rules, option)
        if not low <= limit.value <= high:
            name = limit.name.partition(".")[0]  # a line's limit is named like TL1.impedance
            remarks.append(f"The option {option} has no effect on {name}, whose values the topology gives.")
    return remarks


def _idle_groups(request: Request, ladder: Ladder) -> Iterator[_IdleGroup]:
    """Yield the groups of options that can have no effect on this circuit."""
    yield from _idle_groups_for_parts(request, ladder)

    is_grounded = [place.connection == "shunt" and place.part_count > 0 for place in places_of(ladder)]
    if not any(is_grounded) and not isinstance(request, AmplifierRequest):  # whose devices are grounded
        yield _IdleGroup(("via",), "no part is grounded")

    lines = _lines_in(ladder)
    if not lines and not _may_have_lines(request):
        yield _IdleGroup(_LINE_OPTIONS, "the topology has no lines")
    if not any(line.artwork for line in lines):
        yield _IdleGroup(_STRIP_OPTIONS, "the network has no strips")

    ceiling = request.rules.vswr_ceiling
    if all(band.max_vswr != ceiling for band in request.ends.bands):
        yield _IdleGroup(VSWR_CEILINGS, "every band has a ceiling of its own")
    if isinstance(request, AmplifierRequest):
        asked = request.specification
        if asked.target_db is None and asked.ripple_db != Specification().ripple_db:
            yield _IdleGroup(("ripple_db",), "it says how far the gain may stray from gain_db, which is not given")


def _idle_groups_for_parts(request: Request, ladder: Ladder) -> Iterator[_IdleGroup]:
    """Yield the options for kinds of part that the network cannot have, or that a vendor's models overrule."""
    parts = parts_of(ladder)
    possible_kinds = {part.kind for part in parts} | _kinds_on_offer(request)
    if not possible_kinds:
        options = (*_OPTIONS_FOR_KIND["L"], *_OPTIONS_FOR_KIND["C"], *_OPTIONS_FOR_ANY_PART)
        yield _IdleGroup(options, "the network is made of lines alone")

    kinds_from_library_alone = _kinds_from_library_alone(request, ladder)
    for kind, plural in _PLURALS.items():
        if kind not in possible_kinds:
            yield _IdleGroup(_OPTIONS_FOR_KIND[kind], f"the network has no place for {plural}")
        elif kind in kinds_from_library_alone:
            yield _IdleGroup(_LOSS_OPTIONS_FOR_KIND[kind], f"the library's {plural} have losses of their own")
    if request.library and possible_kinds <= kinds_from_library_alone:
        yield _IdleGroup(("values",), "every part comes from the library, whose values are all used")


def _kinds_from_library_alone(request: Request, ladder: Ladder) -> set[str]:
    """Find the kinds of part that the library has, and of which the ladder has no others."""
    library_kinds: set[str] = {part.kind for part in request.library.parts} if request.library else set()
    kinds_of_other_parts = {part.kind for part in parts_of(ladder) if not isinstance(part, VendorPart)}
    return library_kinds - kinds_of_other_parts


def _kinds_on_offer(request: Request) -> set[str]:
    """Find the kinds of part among which the search could choose."""
    kinds: set[str] = set()
    for rules in request.network_rules:
        if not rules.places and rules.technology != "lines":
            kinds |= {"L", "C"}
        for place in rules.places:
            if place.kind in (None, "feed"):
                kinds |= {"L", "C"}
            elif place.kind in ("L", "C", "R"):
                kinds.add(place.kind)
    return kinds


def _may_have_lines(request: Request) -> bool:
    """Tell whether the search could choose a line in any network."""
    for rules in request.network_rules:
        if any(place.is_line for place in rules.places):
            return True
        if not rules.places and rules.technology != "lumped":
            return True
    return False


def _lines_in(ladder: Ladder) -> list[Line]:
    lines = []
    for element in ladder:
        lines += [member for member in members_of(element) if isinstance(member, Line)]
    return lines
