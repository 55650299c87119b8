"""What a retuning takes to be soldered, and what it may put on each place, which is the pair of pads for one part.

Throughout, `designed_with` are the rules under which the soldered design was made, or None if its values were typed.
`rules` are those of the retuning.
"""

from collections.abc import Collection
from dataclasses import replace

from srft.analysis._as_built import typical
from srft.analysis._build_limits import ruled_networks
from srft.circuit._ladder import Ladder, with_each_part
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._board import Board, figures_in, on_board
from srft.circuit.parts._preferred import is_preferred
from srft.request._request import MatchRequest
from srft.request.options._footprint import Place
from srft.request.options._rules import Rules


def as_soldered(ladder: Ladder, designed_with: Rules | None, rules: Rules, given_options: Collection[str]) -> Ladder:
    """Complete the models of the parts on the board with what the options now tell of them.

    A part that had no package gets the one that is given. All stand on the board of `assumed_board_of`.
    """
    had_package = designed_with is not None and designed_with.package is not None
    new_package = None if had_package else rules.package

    def completed(part: Part) -> Part:
        if new_package is None:
            return part
        if _is_ideal(part):  # the options may also replace some of the package's figures
            return replace(rules.losses.on_part(part), pad=part.pad or rules.losses.board.pad)
        return typical(part, new_package)

    board = assumed_board_of(ladder, designed_with, rules, given_options)
    ladder = with_each_part(ladder, completed)
    return ladder if board == Board() else on_board(ladder, board)


def assumed_board_of(
    ladder: Ladder, designed_with: Rules | None, rules: Rules, given_options: Collection[str]
) -> Board:
    """Say which board the soldered parts stand on, before anything is learned of it.

    Each figure is the one that is now given, or else the one that the parts were modelled with, or else the package's.
    """
    usual = designed_with.board if designed_with and designed_with.package else rules.board
    if usual == Board() and not {"pad", "via"} & set(given_options):
        return usual
    pad = max(figures_in(ladder, "pad"), default=usual.pad)
    via = max(figures_in(ladder, "via"), default=usual.via)
    return Board(
        pad=rules.board.pad if "pad" in given_options else pad,
        via=rules.board.via if "via" in given_options else via,
        link=max(figures_in(ladder, "link"), default=usual.link),
        track=max(figures_in(ladder, "track"), default=0.0),
    )


def as_to_be_built(
    soldered: Ladder, designed_with: Rules | None, rules: Rules, board: Board
) -> tuple[Ladder, list[str]]:
    """Give the soldered values the models of the next parts, on the same `board`. If those differ, a remark says so."""
    if designed_with is None or replace(designed_with.losses, board=board) == replace(rules.losses, board=board):
        return soldered, []
    rebuilt = on_board(with_each_part(soldered, rules.losses.on_part), board)
    if rebuilt == soldered:
        return soldered, []

    old_package = designed_with.package
    if rules.package and (old_package is None or old_package.name != rules.package.name):
        new_part = f"a {rules.package.name} part"
    elif rules.package and rules.package != old_package:
        new_part = f"{rules.package.construction} inductors"
    else:
        new_part = "a part with the new losses"
    remark = (
        f"The design's own parts were taken off the measurement. The figures are for {new_part} in every place, also "
        "where the value stays."
    )
    return rebuilt, [remark]


def places_to_retune(fitted: Ladder, request: MatchRequest, new_limits: Collection[str]) -> list[Place]:
    """Make a place for each element of the ladder, which keeps the element's name.

    The ladder has the soldered values, with the models of the next board's parts.

    A place records its element as `fitted`, so that the search may leave it there, unless the element breaks one of
    the options that `new_limits` names.
    """
    has_vswr_ceiling = bool(request.rules.vswr_ceiling) or any(band.max_vswr for band in request.setting.bands)
    (network,) = ruled_networks(fitted, request)
    places = []
    for name, element, designed_place in network.elements:
        place = _place_for(element, designed_place, has_vswr_ceiling)
        has_free_value = place.values is None and place.kind != "kept"
        must_change = has_free_value and _is_shut_out(element, network.rules, new_limits)
        designator = name if hasattr(element, "designator") else None
        places.append(replace(place, fitted=None if must_change else element, designator=designator))
    return places


def _place_for(element: Element, designed_place: Place | None, has_vswr_ceiling: bool) -> Place:
    """Say what may replace an element: what the design's topology allowed there, or else any inductor or capacitor.

    Lines, resonators and the like are kept as they are. So is a resistor, unless it has a ceiling on the VSWR to serve.
    """
    is_resistor = isinstance(element, Part) and element.kind == "R"
    if not isinstance(element, Part | Vacancy) or (is_resistor and not has_vswr_ceiling):
        return Place(element.connection, "kept")
    if designed_place is not None:
        return designed_place
    return Place(element.connection, "R" if is_resistor else None)


def _is_ideal(part: Part) -> bool:
    """Tell whether a part has neither loss nor parasitics. Its pads do not count."""
    return part == Lumped(part.kind, part.connection, part.value, pad=part.pad, designator=part.designator)


def _is_shut_out(element: Element, rules: Rules, option_names: Collection[str]) -> bool:
    """Tell whether one of the named options forbids a part: by a library, a package, a range or a series of values."""
    if not isinstance(element, Part) or element.kind == "R":
        return False

    if "parts" in option_names and rules.parts:
        part_numbers = {part.name for part in rules.parts.parts if part.kind == element.kind}
        is_in_library = isinstance(element, VendorPart) and element.name in part_numbers
        if part_numbers and not is_in_library:
            return True

    range_option = "inductance" if element.kind == "L" else "capacitance"
    has_new_inductors = element.kind == "L" and "inductors" in option_names
    if "package" in option_names or range_option in option_names or has_new_inductors:
        low, high = rules.range_of(element.kind)
        if not low <= element.value <= high:
            return True

    if ("values" in option_names or has_new_inductors) and type(element) is Lumped:
        return not is_preferred(element.value, rules.series_of(element.kind), element.kind)
    return False
