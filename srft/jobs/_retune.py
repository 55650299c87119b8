"""From a measurement of a board as it is soldered to the next values to try."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple, cast

import numpy as np

from srft._arrays import Complexes, whole_number
from srft._errors import InputError, warn
from srft.analysis._as_built import as_built
from srft.analysis._match import MatchedLoad
from srft.circuit._ladder import Ladder
from srft.circuit._units import engineering
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import with_each_line
from srft.io._files import PathLike
from srft.io._origin import input_files
from srft.jobs._match import design_from
from srft.jobs._read_design import read_design
from srft.jobs._retuning_places import as_soldered, as_to_be_built, places_to_retune
from srft.jobs.results._design import Design, match_of
from srft.jobs.results._result import request_of
from srft.present._call import call_text
from srft.present.sentences._changes import change_remarks, package_remarks
from srft.present.sheets._match_notes import shortfalls
from srft.request._bands import Bands, StopBands
from srft.request._carrying import NewEnds, carried_over
from srft.request._changes import library_for
from srft.request._feed import PassiveTwoPort, without_fixture
from srft.request._request import MatchRequest
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.request.options._fitting import designated, fixed_element
from srft.request.options._footprint import MOST_ELEMENTS
from srft.request.options._mounting import artwork_for
from srft.request.options._options import OF_THE_PLACES, is_given, read_options
from srft.request.options._reading import read_rules
from srft.request.options._rules import Rules
from srft.scattering._frequency import Z0
from srft.search._workers import worker_pool
from srft.search.match._search import search_match

_HIDDEN_DB = -10.0  # at that gain, noise of 0.01 in the measurement moves the answer's reflection by 0.1
_RIM = 0.995
_MUCH_WORSE_DB = 0.5


class _Board(NamedTuple):
    """What is soldered, what the next values are asked to do, and what there is to say of the two."""

    soldered: Ladder
    request: MatchRequest  # its loads are still the measurements
    remarks: list[str]
    designed_with: Rules | None = None  # None where the parts were typed or are a bare ladder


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
    **options: Any,
) -> Design:
    """Take the soldered network off a measurement that was made through it, and choose again for the same places.

    design
        What is soldered: a design, its file, a ladder, or a topology with values like `"shunt C 1pF, series 0"`.
    measurement
        The one-port at the source's end of the network; or a list of its states.
    changes
        The most places that may change; any if not given.
    fixture
        A two-port between the analyser and the network.

    The rest is as for `match`, and is a design's own unless given. Lines and resonators stay as they are.
    """
    named = {"changes": changes, "source": source, "stop_band": stop_band, "feed": feed, "fixture": fixture}
    command = call_text("retune", design, measurement, band, **named, **options)
    for name in sorted(name for name in OF_THE_PLACES if options.get(name)):
        raise InputError(f"A retuning keeps the places that are soldered, so it takes no {name}. Use match for that.")
    given = {name: value for name, value in options.items() if is_given(value)}
    if "parts" in (read := read_options(options)):
        given["parts"] = read["parts"]
    most_changes = None if changes is None else whole_number(changes, "changes", 1, MOST_ELEMENTS)

    ends = NewEnds(measurement, band, source, stop_band, feed, fixture)
    known = read_design(design) if _names_a_file(design) else design  # type: ignore[arg-type]
    board = _designed_board(known, ends, given) if isinstance(known, Design) else _typed_board(known, ends, given)
    if not board.soldered:
        raise InputError("That design has no parts, so no places. Use match with the board's topology.")

    request = board.request
    soldered = as_soldered(board.soldered, board.designed_with, request.rules, given)
    setting, remarks = _behind(soldered, request.setting.with_files(design))
    fitted, replacement_remarks = as_to_be_built(soldered, board.designed_with, request.rules)
    new_limits = given if board.designed_with and most_changes is None else {}
    rules = _search_rules(request, places_to_retune(fitted, request, new_limits), fitted, given.get("efficiency"))
    with worker_pool(workers, progress) as pool:
        found = search_match(setting.under(rules), rules, pool, most_changes)

    remarks += _doubts(found.best.with_ladder(fitted), found.best, rules)
    remarks += [*board.remarks, *replacement_remarks, *change_remarks(soldered, found.best.ladder, request)]
    remarks += package_remarks(found.best.ladder) if "package" in given and board.designed_with else []
    return design_from(found, request, rules, command, given, soldered, remarks)


def _designed_board(design: Design, ends: NewEnds, given: Mapping[str, Any]) -> _Board:
    circuit, old_request = match_of(design), request_of(design)
    options = {name: value for name, value in given.items() if name != "differential"}
    request, remarks = carried_over(old_request, ends, options, circuit.balanced_ends)
    if given.get("differential") and not circuit.setting.is_differential:
        remarks.append(
            "The option differential has no effect: the design is not symmetric. To retune a symmetric board, type "
            "the values of one half."
        )
    return _Board(design.ladder, request, remarks, old_request.rules)


def _typed_board(parts: object, ends: NewEnds, given: Mapping[str, Any]) -> _Board:
    if not isinstance(parts, str | list | tuple):
        raise InputError(f"Only a match, its design file or its parts can be retuned, not {type(parts).__name__}.")
    if ends.band is None:
        raise InputError("What is soldered has no band of its own; give one, like band='2.4-2.5GHz'.")
    source = Z0 if ends.source is None else ends.source
    balanced = ("source", "load") if given.get("differential") else ()
    setting = Setting.read(source, ends.load, ends.band, ends.stop_band or (), ends.feed, ends.fixture, balanced)
    soldered = _typed_ladder(parts, given, setting.points.scale.frequency)
    return _Board(soldered, MatchRequest(setting).with_options(given), [])


def _search_rules(request: MatchRequest, places: object, fitted: Ladder, efficiency: object) -> Rules:
    """Make the rules for a search on the places that are soldered, which already hold what shaped the network."""
    keywords = {name: value for name, value in request.keywords.items() if name not in OF_THE_PLACES}
    keywords |= {"topology": places, "parts": library_for(request, fitted), "efficiency": efficiency}
    (asked,) = request.network_rules
    return replace(read_rules(None, keywords | {"bias": asked.bias}), fed_ends=asked.fed_ends)


def _doubts(old: MatchedLoad, new: MatchedLoad, rules: Rules) -> Iterator[str]:
    if as_built(old):
        yield (
            "The soldered parts were taken as free of parasitics, so theirs were put down to the load, and the figures "
            "for ordinary parts count them twice. Give their size with package (--package)."
        )
    if new.worst_gain_db > old.worst_gain_db - _MUCH_WORSE_DB or rules.dc or rules.response or rules.average_weight:
        return
    less_gain = "The new values have less gain than the board has now"
    if not old.meets_limits:
        yield f"{less_gain}, since there {'; '.join(shortfalls(old)) or 'a limit is not quite met'}."
    elif any(place.fitted is None for place in rules.places):
        yield f"{less_gain}, since they keep the new limits on the parts."
    else:
        doubt = (
            f"{less_gain}, and win only at the worst corner. Check that the soldered values are given right before "
            "you change anything."
        )
        warn(doubt)
        yield doubt


def _names_a_file(design: object) -> bool:
    is_typed = isinstance(design, str) and re.match(
        r"(?i)\s*(\w+\s*[:=]\s*)?(series|shunt|line|open|shorted)\b", design
    )
    return isinstance(design, str | os.PathLike) and not (is_typed and not input_files(design))


def _typed_ladder(given: str | Sequence[Any], options: Mapping[str, Any], frequency: float) -> Ladder:
    if not isinstance(given, str) and all(isinstance(element, Element) for element in given):
        return Ladder(cast(Sequence[Element], given))
    rules = read_rules(None, {**options, "topology": given, "dc": None, "response": None})
    if not all(place.is_fixed for place in rules.places):
        raise InputError("Give the value that is soldered at each place, like 'shunt C 1pF, series 0, shunt open'.")
    elements = (designated(fixed_element(place, rules, frequency), place) for place in rules.places)
    artwork = artwork_for(rules, frequency, (False, True)) if rules.substrate else None
    return Ladder(with_each_line(element, lambda line: replace(line, artwork=artwork)) for element in elements)


def _behind(soldered: Ladder, measured: Setting) -> tuple[Setting, list[str]]:
    """The setting with the loads that lie behind the network and its feed, and what there is to warn of."""
    if any(load.is_constant for load in measured.loads):
        frequency = np.unique(measured.points.frequency)
        loads = [
            replace(one, frequency=frequency, reflection=one.at(frequency)) if one.is_constant else one
            for one in measured.loads
        ]
        measured = replace(measured, loads=tuple(loads))
    between = [MatchedLoad(soldered, measured).chain, *([] if measured.feed is None else [measured.feed])]
    loads = [reduce(without_fixture, between, load) for load in measured.loads]
    inside = [
        replace(load, name=f"the load behind {load.name}", reflection=_passive(load.reflection)) for load in loads
    ]
    setting = replace(measured, loads=tuple(inside), is_retuned=True)
    points = setting.points.passing
    gains_db = -MatchedLoad(soldered, setting).response(replace(points, source=0 * points.source)).loss_db
    if gains_db.min() < _HIDDEN_DB:
        where = engineering(points.frequency[gains_db.argmin()], "Hz")
        warn(
            remark := (
                f"The network hides the load: at {where} only {gains_db.min():.0f} dB of the analyser's power "
                "reaches it, so the next values may be noise. Check that the measurement is of this network; or "
                "measure again with links in the series places and the shunt places empty."
            )
        )
        return setting, [remark]
    return setting, []


def _passive(reflection: Complexes) -> Complexes:
    """Noise carries a load that is well hidden over the rim of the chart."""
    size = np.abs(reflection)
    return np.asarray(np.where(size < 1, reflection, reflection / np.maximum(size, 1) * _RIM))
