"""From a measurement of a board as it is soldered to the next values to try.

The soldered network is de-embedded from the measurement, which leaves the load. The search of `match` then chooses
parts for the same places, where a place is the pair of pads for one series or shunt part.
"""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Unpack, cast

from srft._arrays import whole_number
from srft._errors import InputError, warn
from srft.analysis._as_built import is_on_paper
from srft.analysis._match import MatchedLoad
from srft.circuit._ladder import Ladder
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import with_each_line
from srft.io._files import PathLike
from srft.io._origin import input_files
from srft.jobs._from_findings import design_from
from srft.jobs._keywords import RetuneOptions
from srft.jobs._read_design import read_design
from srft.jobs._retuning_load import setting_behind
from srft.jobs._retuning_places import as_soldered, as_to_be_built, places_to_retune
from srft.jobs._signatures import docstring_naming_options, signature_with_options
from srft.jobs.results._design import Design, match_of
from srft.jobs.results._result import request_of
from srft.present._call import call_text
from srft.present.sentences._changes import change_remarks, package_remarks
from srft.present.sheets._match_notes import shortfalls
from srft.request._bands import Bands, StopBands
from srft.request._carrying import NewEnds, carried_over
from srft.request._changes import library_for
from srft.request._feed import PassiveTwoPort
from srft.request._request import MatchRequest
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.request.options._fitting import designated, fixed_element
from srft.request.options._footprint import MOST_ELEMENTS, Place
from srft.request.options._mounting import artwork_for
from srft.request.options._options import is_given, options_for, read_options, refused_options
from srft.request.options._reading import read_rules
from srft.request.options._rules import Rules
from srft.scattering._frequency import Z0
from srft.search._workers import worker_pool
from srft.search.match._search import search_match

_MUCH_WORSE_DB = 0.5  # new values that lose this much against the soldered ones need an explanation
_START_OF_A_TOPOLOGY = re.compile(r"(?i)\s*(\w+\s*[:=]\s*)?(series|shunt|line|open|shorted)\b")


class _Board(NamedTuple):
    """What is soldered, what the next values are asked to do, and the remarks that the notes should make on the two."""

    soldered: Ladder
    request: MatchRequest  # its loads are still the measurements
    remarks: list[str]
    designed_with: Rules | None = None  # None where the parts were typed or are a bare ladder


@signature_with_options("retune")
@docstring_naming_options("retune")
def retune(
    design: Design | PathLike | Sequence[str | Element],
    measurement: OnePort | Sequence[OnePort],
    band: Bands | None = None,
    *,
    changes: int | None = None,
    source: OnePort | None = None,
    stop_band: StopBands | None = None,
    feed: PassiveTwoPort | None = None,
    fixture: PassiveTwoPort | None = None,
    workers: int | None = None,
    progress: bool = True,
    **options: Unpack[RetuneOptions],
) -> Design:
    """Choose the next values for a board, from a measurement that was made through its soldered network.

    The network is de-embedded from the measurement, and parts are chosen again for the same pads. Lines and resonators
    stay as they are. All that a design was asked for still holds unless it is given anew.

    Parameters
    ----------
    design : Design, path, str or list of elements
        What is soldered: a design, its file, a ladder, or a topology with values like ``"shunt C 1pF, series 0"``.
    measurement : complex, path, skrf.Network or callable, or a list of them
        The one-port that was measured at the source's end of the network. A list holds several states of the load.
    band : str, (low, high) or Band, or a list of them, optional
        The frequencies to match. A design has its own, but a ladder or a topology needs them given.
    changes : int, optional
        The most parts that may change. By default all may.
    fixture : path, skrf.Network, str or list of elements, optional
        A two-port or a line between the analyser and the network.
    source, stop_band, feed, workers, progress
        These mean what they do in `match`.

    Returns
    -------
    Design
        The next network on the load that lies behind the soldered one. Its text says which parts change.

    Other Parameters
    ----------------
    **options
        These are options of `match`, which describes each of them. Give typed values, or a design of ideal parts, the
        `package` that they were built with.

    Raises
    ------
    ConstraintError
        If no values meet the limits. Its `design` is the nearest attempt.

    Examples
    --------
    The board measures 20 ohm too capacitive at 1 GHz, so its inductor has to grow by 3.2 nH.

    >>> import srft
    >>> print(srft.retune("series L 5nH", 50 - 20j, "1GHz").ladder)
    series L 8.183 nH
    """
    keywords = {"changes": changes, "source": source, "stop_band": stop_band, "feed": feed, "fixture": fixture}
    command = call_text("retune", design, measurement, band, **keywords, **options)
    given = _given_options(options)
    most_changes = None if changes is None else whole_number(changes, "changes", 1, MOST_ELEMENTS)
    board = _read_board(design, NewEnds(measurement, band, source, stop_band, feed, fixture), given)
    request = board.request

    # `soldered` models the parts that were measured. `fitted` has the same values, as the next board's parts.
    soldered = as_soldered(board.soldered, board.designed_with, request.rules, given)
    setting, remarks = setting_behind(soldered, request.setting.with_files(design))
    fitted, replacement_remarks = as_to_be_built(soldered, board.designed_with, request.rules)

    # A design's part has to go if a new option shuts it out, unless the user has limited the number of changes.
    new_limits = given if board.designed_with and most_changes is None else {}
    places = places_to_retune(fitted, request, new_limits)
    rules = _search_rules(request, places, fitted, given.get("efficiency"))
    with worker_pool(workers, progress) as pool:
        findings = search_match(setting.under(rules), rules, pool, most_changes)

    best = findings.best
    remarks += _doubts_on_the_result(best.with_ladder(fitted), best, rules)
    remarks += board.remarks
    remarks += replacement_remarks
    remarks += change_remarks(soldered, best.ladder, request)
    if "package" in given and board.designed_with:
        remarks += package_remarks(best.ladder)
    return design_from(findings, request, rules, command, given, soldered, remarks)


def _given_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Check the options, and return those that have a value, as they were written."""
    refused = sorted(refused_options("retune", options))
    if refused:
        raise InputError(
            f"A retuning keeps the places that are soldered, so it takes no {refused[0]}. Use match for that."
        )
    checked = read_options(options)
    given = {name: value for name, value in options.items() if is_given(value)}
    if "parts" in checked:
        given["parts"] = checked["parts"]  # so that the library is read only once
    return given


def _read_board(design: object, ends: NewEnds, given: Mapping[str, Any]) -> _Board:
    """Read what is soldered, in whichever form the user gave it."""
    if isinstance(design, str | os.PathLike) and not _is_typed_topology(design):
        design = read_design(design)
    if isinstance(design, Design):
        board = _board_from_design(design, ends, given)
    else:
        board = _board_from_parts(design, ends, given)
    if not board.soldered:
        raise InputError("That design has no parts, so no places. Use match with the board's topology.")
    return board


def _is_typed_topology(text: PathLike) -> bool:
    """Tell text like "shunt C 1pF" from a file's name. A file that exists wins, whatever it is called."""
    return isinstance(text, str) and bool(_START_OF_A_TOPOLOGY.match(text)) and not input_files(text)


def _board_from_design(design: Design, ends: NewEnds, given: Mapping[str, Any]) -> _Board:
    """Carry a design's request over to the measurement and the new options."""
    circuit = match_of(design)
    old_request = request_of(design)
    options = {name: value for name, value in given.items() if name != "differential"}
    request, remarks = carried_over(old_request, ends, options, circuit.balanced_ends)
    if given.get("differential") and not circuit.setting.is_differential:
        remarks.append(
            "The option differential has no effect: the design is not symmetric. To retune a symmetric board, type "
            "the values of one half."
        )
    return _Board(design.ladder, request, remarks, old_request.rules)


def _board_from_parts(parts: object, ends: NewEnds, given: Mapping[str, Any]) -> _Board:
    """Make a new request for typed values or a bare ladder, which bring none of their own."""
    if not isinstance(parts, str | list | tuple):
        raise InputError(f"Only a match, its design file or its parts can be retuned, not {type(parts).__name__}.")
    if ends.band is None:
        raise InputError("What is soldered has no band of its own; give one, like band='2.4-2.5GHz'.")
    source = Z0 if ends.source is None else ends.source
    balanced_ends = ("source", "load") if given.get("differential") else ()
    setting = Setting.read(source, ends.load, ends.band, ends.stop_band or (), ends.feed, ends.fixture, balanced_ends)
    soldered = _ladder_from_parts(parts, given, setting.points.scale.frequency)
    return _Board(soldered, MatchRequest(setting).with_options(given), [])


def _ladder_from_parts(parts: str | Sequence[object], options: Mapping[str, Any], frequency: float) -> Ladder:
    """Make a ladder of elements, or of a topology with a value at each place. Strips are sized at `frequency` in Hz."""
    if not isinstance(parts, str) and all(isinstance(part, Element) for part in parts):
        return Ladder(cast(Sequence[Element], parts))

    # What is soldered is a fact, so it need not meet the constraints on the next values.
    rules = read_rules(None, {**options, "topology": parts, "dc": None, "response": None})
    if not all(place.is_fixed for place in rules.places):
        raise InputError("Give the value that is soldered at each place, like 'shunt C 1pF, series 0, shunt open'.")
    artwork = artwork_for(rules, frequency, (False, True)) if rules.substrate else None  # a port_width is the load's
    elements = []
    for place in rules.places:
        element = designated(fixed_element(place, rules, frequency), place)
        elements.append(with_each_line(element, lambda line: replace(line, artwork=artwork)))
    return Ladder(elements)


def _search_rules(request: MatchRequest, places: Sequence[Place], fitted: Ladder, efficiency: object) -> Rules:
    """Make the rules for a search on the soldered places.

    The options that shaped the network, such as `notch` or `balun`, are left out, since the places now hold their work.
    """
    still_apply = options_for("retune")
    options = {name: value for name, value in request.keywords.items() if name in still_apply}
    options |= {"topology": places, "parts": library_for(request, fitted), "efficiency": efficiency}
    (requested,) = request.network_rules
    rules = read_rules(None, options | {"bias": requested.bias})
    return replace(rules, fed_ends=requested.fed_ends)


def _doubts_on_the_result(old: MatchedLoad, new: MatchedLoad, rules: Rules) -> list[str]:
    """Remark on soldered parts that were taken as ideal, and on new values that have much less gain than the old."""
    remarks = []
    if is_on_paper(old):
        remarks.append(
            "The soldered parts were taken as free of parasitics, so theirs were put down to the load, and the figures "
            "for ordinary parts count them twice. Give their size with package (--package)."
        )
    may_trade_gain = rules.dc or rules.response or rules.average_weight
    if new.worst_gain_db > old.worst_gain_db - _MUCH_WORSE_DB or may_trade_gain:
        return remarks

    less_gain = "The new values have less gain than the board has now"
    if not old.meets_limits:
        missed_limits = "; ".join(shortfalls(old)) or "a limit is not quite met"
        remarks.append(f"{less_gain}, since there {missed_limits}.")
    elif any(place.fitted is None for place in rules.places):  # a soldered part was not allowed to stay
        remarks.append(f"{less_gain}, since they keep the new limits on the parts.")
    else:
        doubt = (
            f"{less_gain}, and win only at the worst corner. Check that the soldered values are given right before "
            "you change anything."
        )
        warn(doubt)
        remarks.append(doubt)
    return remarks
