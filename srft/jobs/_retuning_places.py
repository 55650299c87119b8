"""What a retuning takes to be soldered, and what it may put on each place."""

from collections.abc import Collection
from dataclasses import replace

from srft.analysis._as_built import typical
from srft.analysis._build_limits import ruled_networks
from srft.circuit._ladder import Ladder, with_each_part, with_pads
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._preferred import is_preferred
from srft.request._request import MatchRequest
from srft.request.options._footprint import Place
from srft.request.options._rules import Rules


def as_soldered(ladder: Ladder, designed_with: Rules | None, rules: Rules, given: Collection[str]) -> Ladder:
    """Complete the models of the parts on the board with what the options now tell of them.

    A part that had no package gets the one that is given. The pads are the board's, whatever is on them.
    """
    gains_package = rules.package and not (designed_with and designed_with.package)

    def completed(part: Part) -> Part:
        if not (rules.package and gains_package):
            return part
        if _is_ideal(part):  # the options may also replace some of the package's figures
            return replace(rules.losses.on_part(part), pad=part.pad or rules.losses.pad)
        return typical(part, rules.package)

    ladder = with_each_part(ladder, completed)
    gains_pads = designed_with is not None and not designed_with.sets_pads and rules.sets_pads
    if "pad" in given or gains_pads:
        return with_pads(ladder, rules.losses.pad)
    return ladder


def as_to_be_built(soldered: Ladder, designed_with: Rules | None, rules: Rules) -> tuple[Ladder, list[str]]:
    """Give the soldered values the models of the next board's parts. If those are other parts, a remark says so."""
    if designed_with is None or designed_with.losses == rules.losses:
        return soldered, []
    rebuilt = with_each_part(soldered, rules.losses.on_part)
    if designed_with.losses.pad != rules.losses.pad:
        rebuilt = with_pads(rebuilt, rules.losses.pad)
    if rebuilt == soldered:
        return soldered, []
    kind = "a part with the new losses"
    if rules.package and rules.package != designed_with.package:
        kind = f"a {rules.package.name} part"
    return rebuilt, [
        f"The design's own parts were taken off the measurement. The figures are for {kind} in every place, also "
        "where the value stays."
    ]


def places_to_retune(fitted: Ladder, request: MatchRequest, new_limits: Collection[str]) -> list[Place]:
    """Make a place for each element: that of the design's topology, or else one that is open to any part.

    Each keeps its name. Without a ceiling on the VSWR to serve, a resistor stays as it is. A part that breaks one of
    the options in `new_limits` may not stay.
    """
    has_ceiling = bool(request.rules.vswr_ceiling) or any(band.max_vswr for band in request.setting.bands)
    (network,) = ruled_networks(fitted, request)
    places = []
    for name, element, place in network.elements:
        is_resistor = isinstance(element, Part) and element.kind == "R"
        if not isinstance(element, Part | Vacancy) or (is_resistor and not has_ceiling):
            place = Place(element.connection, "kept")
        elif place is None:
            place = Place(element.connection, "R" if is_resistor else None)
        must_change = place.values is None and place.kind != "kept" and _breaks(element, network.rules, new_limits)
        designator = name if hasattr(element, "designator") else None
        places.append(replace(place, fitted=None if must_change else element, designator=designator))
    return places


def _is_ideal(part: Part) -> bool:
    return part == Lumped(part.kind, part.connection, part.value, pad=part.pad, designator=part.designator)


def _breaks(element: Element, rules: Rules, options: Collection[str]) -> bool:
    """Tell whether one of those options shuts a part out, by a range, a series, a package or a library."""
    if not isinstance(element, Part) or element.kind == "R":
        return False
    if "parts" in options and rules.parts:
        numbers = {part.name for part in rules.parts.parts if part.kind == element.kind}
        if numbers and not (isinstance(element, VendorPart) and element.name in numbers):
            return True
    low, high = rules.range_of(element.kind)
    sets_range = "package" in options or ("inductance" if element.kind == "L" else "capacitance") in options
    if sets_range and not low <= element.value <= high:
        return True
    sets_series = "values" in options and type(element) is Lumped
    return sets_series and not is_preferred(element.value, rules.series_of(element.kind), element.kind)
