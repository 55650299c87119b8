"""Remarks on the options that were given and had no effect on a design."""

from collections.abc import Collection, Iterator, Sequence

from srft.analysis._build_limits import value_limits
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit.elements._composite import members_of
from srft.circuit.elements._line import Line
from srft.circuit.elements._vendor import VendorPart
from srft.request._request import VSWR_CEILINGS, AmplifierRequest, Request
from srft.request._specification import Specification

_FOR_A_KIND = {"L": ("inductor_q", "inductance"), "C": ("capacitor_q", "capacitor_esr", "capacitance")}
_REPLACED_BY_MODELS = {"L": ("inductor_q",), "C": ("capacitor_q", "capacitor_esr")}
_FOR_ANY_PART = ("pad", "values", "max_voltage", "max_current")
_STRESS_LIMITS = ("max_voltage", "max_current")
_FOR_LINES = ("line_impedance", "commensurate")
_FOR_STRIPS = ("port_width", "min_width", "min_gap", "max_size")
_RANGE_OPTIONS = {"H": "inductance", "F": "capacitance", "Ω": "line_impedance"}
_PLURALS = {"L": "inductors", "C": "capacitors"}


def idle_option_remarks(request: Request, ladder: Ladder, given: Collection[str]) -> list[str]:
    """Write a sentence for each reason for which some of the options named in `given` had no effect."""
    remarks = []
    told: set[str] = set()
    for names, reason in _idle_options(request, ladder):
        idle = [name for name in names if name in given and request.options.get(name) and name not in told]
        told.update(idle)
        if len(idle) == 1:
            remarks.append(f"The option {idle[0]} has no effect: {reason}.")
        elif idle:
            remarks.append(f"The options {', '.join(idle[:-1])} and {idle[-1]} have no effect: {reason}.")
    has_lines = bool(_lines_in(ladder))
    for name in _STRESS_LIMITS:
        if has_lines and name in given and name not in told:
            remarks.append(f"The option {name} holds for the parts alone, and has no effect on the lines.")
    return remarks + _overruled_range_remarks(request, ladder, given)


def _overruled_range_remarks(request: Request, ladder: Ladder, given: Collection[str]) -> list[str]:
    """Name each part that lies outside a range, because the topology gives its place values of its own."""
    remarks = []
    for limit in value_limits(ladder, request):
        option = _RANGE_OPTIONS.get(limit.unit)
        is_resistor = limit.unit == "Ω" and not limit.name.endswith(".impedance")
        if limit.option == "topology" and option and option in given and not is_resistor:
            low, high = getattr(request.rules, option)
            if not low <= limit.value <= high:
                name = limit.name.partition(".")[0]
                remarks.append(f"The option {option} has no effect on {name}, whose values the topology gives.")
    return remarks


def _idle_options(request: Request, ladder: Ladder) -> Iterator[tuple[Sequence[str], str]]:
    """Yield groups of options that can have no effect on this circuit, each with the reason."""
    yield from _idle_for_parts(request, ladder)

    may_have_lines = any(
        any(place.is_line for place in rules.places) if rules.places else rules.technology != "lumped"
        for rules in request.network_rules
    )
    if not may_have_lines and not _lines_in(ladder):
        yield _FOR_LINES, "the topology has no lines"
    if not any(line.artwork for line in _lines_in(ladder)):
        yield _FOR_STRIPS, "the network has no strips"

    ceiling = request.rules.vswr_ceiling
    if all(band.max_vswr != ceiling for band in request.ends.bands):
        yield VSWR_CEILINGS, "every band has a ceiling of its own"
    if isinstance(request, AmplifierRequest):
        asked = request.specification
        if asked.target_db is None and asked.ripple_db != Specification().ripple_db:
            yield ("ripple_db",), "it says how far the gain may stray from gain_db, which is not given"


def _idle_for_parts(request: Request, ladder: Ladder) -> Iterator[tuple[Sequence[str], str]]:
    parts = parts_of(ladder)
    used_kinds = {part.kind for part in parts}
    possible_kinds = used_kinds | _kinds_on_offer(request)
    if not possible_kinds:
        yield (*_FOR_A_KIND["L"], *_FOR_A_KIND["C"], *_FOR_ANY_PART), "the network is made of lines alone"

    library_kinds = {part.kind for part in request.library.parts} if request.library else set()
    modelled_kinds = library_kinds - {part.kind for part in parts if not isinstance(part, VendorPart)}
    for kind, plural in _PLURALS.items():
        if kind not in possible_kinds:
            yield _FOR_A_KIND[kind], f"the network has no place for {plural}"
        elif kind in modelled_kinds:
            yield _REPLACED_BY_MODELS[kind], f"the library's {plural} have losses of their own"
    if request.library and possible_kinds <= modelled_kinds:
        yield ("values",), "every part comes from the library, whose values are all used"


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


def _lines_in(ladder: Ladder) -> list[Line]:
    return [member for element in ladder for member in members_of(element) if isinstance(member, Line)]
