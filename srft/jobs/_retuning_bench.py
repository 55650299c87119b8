"""What is on the bench at a retuning: the parts that are soldered, and every measurement of the board so far."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias, cast

from srft._errors import InputError
from srft.analysis._match import MatchedLoad
from srft.analysis.bench._model import Assumptions, built_ladder
from srft.circuit._ladder import Ladder
from srft.circuit._termination import Termination
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import with_each_line
from srft.circuit.parts._board import Board, on_board
from srft.circuit.parts._packages import usual_package
from srft.io._files import PathLike
from srft.io._origin import input_files
from srft.jobs._read_design import read_design
from srft.jobs._retuning_load import with_constant_loads_sampled
from srft.jobs._retuning_places import as_soldered, assumed_board_of
from srft.jobs._retuning_rounds import check_same_board, comparable_rounds, promise_of
from srft.jobs.results._design import Design, match_of
from srft.jobs.results._result import request_of
from srft.request._carrying import NewEnds, carried_over
from srft.request._measurements import LearnedBoard, Measurement
from srft.request._request import MatchRequest
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.request.options._fitting import designated, fixed_element
from srft.request.options._mounting import artwork_for
from srft.request.options._options import is_given, options_for
from srft.request.options._reading import read_rules
from srft.request.options._rules import Rules
from srft.scattering._frequency import Z0

_START_OF_A_TOPOLOGY = re.compile(r"(?i)\s*(\w+\s*[:=]\s*)?(series|shunt|line|open|shorted)\b")

Soldered: TypeAlias = Design | PathLike | Sequence[str | Element]
Round: TypeAlias = tuple[Soldered, OnePort | Sequence[OnePort]]  # what was soldered, and what was measured


class Bench(NamedTuple):
    """What is soldered, what the next values are asked to do, and the remarks that the notes should make on the two."""

    soldered: Ladder
    request: MatchRequest  # its loads are still the measurements
    remarks: list[str]
    designed_with: Rules | None = None  # None where the parts were typed or are a bare ladder
    promised: Termination | None = None  # what a design predicts for the measurement
    learned_before: LearnedBoard | None = None  # by the retuning that made the design; `soldered` is without it


def read_bench(design: object, ends: NewEnds, given: Mapping[str, Any]) -> Bench:
    """Read what is soldered, in whichever form the user gave it."""
    if isinstance(design, str | os.PathLike) and not _is_typed_topology(design):
        design = read_design(design)
    if isinstance(design, Design):
        bench = _bench_from_design(design, ends, given)
    else:
        bench = _bench_from_parts(design, ends, given)
    if not bench.soldered:
        raise InputError("That design has no parts, so no places. Use match with the board's topology.")
    measured = with_constant_loads_sampled(replace(bench.request.setting, launch=None))
    return bench._replace(request=bench.request.with_ends(measured))


def _is_typed_topology(text: PathLike) -> bool:
    """Tell text like "shunt C 1pF" from a file's name. A file that exists wins, whatever it is called."""
    return isinstance(text, str) and bool(_START_OF_A_TOPOLOGY.match(text)) and not input_files(text)


def _bench_from_design(design: Design, ends: NewEnds, given: Mapping[str, Any]) -> Bench:
    """Carry a design's request over to the measurement and the new options."""
    circuit = match_of(design)
    learned = request_of(design).learned
    old_request = replace(request_of(design), learned=None)  # each retuning learns anew, from the same priors
    options = {name: value for name, value in given.items() if name != "differential"}
    request, remarks = carried_over(old_request, ends, options, circuit.balanced_ends)
    if given.get("differential") and not circuit.setting.is_differential:
        remarks.append(
            "The option differential has no effect: the design is not symmetric. To retune a symmetric board, type "
            "the values of one half."
        )
    soldered = design.ladder
    if learned:
        soldered = built_ladder(soldered, learned.assumed_board, learned.parasitics.inverse, learned.board)
    return Bench(soldered, request, remarks, old_request.rules, promise_of(design), learned)


def _bench_from_parts(parts: object, ends: NewEnds, given: Mapping[str, Any]) -> Bench:
    """Make a new request for typed values or a bare ladder, which bring none of their own."""
    if not isinstance(parts, str | list | tuple):
        raise InputError(f"Only a match, its design file or its parts can be retuned, not {type(parts).__name__}.")
    if ends.band is None:
        raise InputError("What is soldered has no band of its own; give one, like band='2.4-2.5GHz'.")
    source = Z0 if ends.source is None else ends.source
    balanced_ends = ("source", "load") if given.get("differential") else ()
    setting = Setting.read(source, ends.load, ends.band, ends.stop_band or (), ends.feed, ends.fixture, balanced_ends)
    soldered = _ladder_from_parts(parts, given, setting.points.scale.frequency)
    return Bench(soldered, MatchRequest(setting).with_options(given), [])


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
    return Ladder(elements) if rules.board == Board() else on_board(Ladder(elements), rules.board)


def all_rounds(
    bench: Bench, earlier: Sequence[Round], ends: NewEnds, given: Mapping[str, Any]
) -> tuple[list[Measurement], list[str]]:
    """List the measurements, the oldest first: those given by hand, those that a design brings, and the new one."""
    latest = _measurement_of(bench, given)
    known, remarks = comparable_rounds(bench.request.measurements, latest)
    if not isinstance(earlier, list | tuple) or not all(map(_is_a_pair, earlier)):
        raise InputError("Give earlier as a list of pairs, like [('shunt open, series 0', 'bare.s1p')].")

    # What is typed for an earlier round is of the same parts and on the same board as the latest.
    keywords = bench.request.keywords
    like_latest = {name: keywords[name] for name in options_for("retune") if is_given(keywords.get(name))}
    board = assumed_board_of(bench.soldered, bench.designed_with, bench.request.rules, given)
    by_hand = []
    for number, (soldered, measured) in enumerate(earlier, 1):
        earlier_ends = ends._replace(load=measured, band=bench.request.setting.bands, stop_band=())
        try:
            measurement = _measurement_of(read_bench(soldered, earlier_ends, like_latest), like_latest)
        except InputError as error:
            raise InputError(f"Earlier measurement {number} cannot be used. {error}") from None
        check_same_board(measurement, latest, number)
        if board != Board():
            measurement = replace(measurement, soldered=on_board(measurement.soldered, board))
        by_hand.append(measurement)
    return [*by_hand, *known, latest], remarks


def _is_a_pair(entry: object) -> bool:
    return isinstance(entry, list | tuple) and len(entry) == 2


def _measurement_of(bench: Bench, given: Mapping[str, Any]) -> Measurement:
    soldered = as_soldered(bench.soldered, bench.designed_with, bench.request.rules, given)
    return Measurement(soldered, bench.request.setting.loads, bench.promised)


def assumptions_of(bench: Bench, given: Mapping[str, Any]) -> Assumptions:
    """Say what is known of the board before it is measured, which is where its fit starts."""
    setting, rules = bench.request.setting, bench.request.rules
    board = assumed_board_of(bench.soldered, bench.designed_with, rules, given)
    top_frequency = max(band.high for band in setting.bands)
    typical = (rules.package or usual_package(top_frequency)).losses.board
    has_balanced_source = "source" in MatchedLoad(bench.soldered, setting).balanced_ends
    return Assumptions(board, typical, top_frequency, setting.is_differential, may_have_launch=not has_balanced_source)
