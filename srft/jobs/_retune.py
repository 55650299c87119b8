"""From a measurement of a board as it is soldered to the next values to try.

The soldered network is de-embedded from the measurement, which leaves the load. The search of `match` then chooses
parts for the same places, where a place is the pair of pads for one series or shunt part.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from srft._arrays import one_of, whole_number
from srft._errors import InputError, warn
from srft.analysis._as_built import is_on_paper
from srft.analysis._match import MatchedLoad
from srft.analysis.bench._learning import Learning, learn_board
from srft.analysis.bench._model import built_ladder
from srft.circuit._ladder import Ladder
from srft.circuit.parts._board import Board
from srft.circuit.parts._parasitics import ParasiticFactors
from srft.io._origin import input_files
from srft.jobs._from_findings import design_from
from srft.jobs._keywords import RetuneOptions
from srft.jobs._retuning_bench import Bench, Round, Soldered, all_rounds, assumptions_of, read_bench
from srft.jobs._retuning_load import setting_behind
from srft.jobs._retuning_places import as_to_be_built, places_to_retune
from srft.jobs._retuning_rounds import with_most_telling
from srft.jobs._signatures import docstring_naming_options, signature_with_options
from srft.jobs.results._design import Design
from srft.present._call import call_text
from srft.present.sentences._changes import change_remarks, package_remarks
from srft.present.sentences._learning import fault_warnings, trust_remarks
from srft.present.sheets._match_notes import shortfalls
from srft.request._bands import Bands, StopBands
from srft.request._carrying import NewEnds
from srft.request._changes import library_for
from srft.request._feed import PassiveTwoPort
from srft.request._measurements import LearnedBoard
from srft.request._request import MatchRequest
from srft.request._terminations import OnePort
from srft.request.options._footprint import MOST_ELEMENTS, Place
from srft.request.options._options import is_given, options_for, read_options, refused_options
from srft.request.options._reading import read_rules
from srft.request.options._rules import Rules
from srft.search._workers import worker_pool
from srft.search.match._search import search_match

_MUCH_WORSE_DB = 0.5  # new values that lose this much against the soldered ones need an explanation


class _Parts(NamedTuple):
    """The values that are soldered now, in two models."""

    soldered: Ladder  # as the parts that were measured
    fitted: Ladder  # as the next board's parts, which may be of another package or have other losses
    next_board: Board
    remarks: list[str]


@signature_with_options("retune")
@docstring_naming_options("retune")
def retune(
    design: Soldered,
    measurement: OnePort | Sequence[OnePort],
    band: Bands | None = None,
    *,
    changes: int | None = None,
    earlier: Sequence[Round] | None = None,
    pigtail: bool | None = None,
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

    The result keeps every measurement so far. From two or more, the board is learned: its launch, tracks, links, vias
    and pads. The next values are chosen for that board.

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
    earlier : list of (soldered, measurement), optional
        Earlier measurements of the same board, the oldest first, each with what was soldered then. A design that came
        from a retuning brings its own.
    pigtail : bool, optional
        Whether what lies between the analyser and the first pad was only there for measuring. By default it stays in
        the circuit.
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
    keywords = {"changes": changes, "earlier": earlier, "pigtail": pigtail, "source": source, "stop_band": stop_band}
    command = call_text("retune", design, measurement, band, **keywords, feed=feed, fixture=fixture, **options)
    given = _given_options(options)
    one_of(pigtail, "pigtail", (None, True, False))
    most_changes = None if changes is None else whole_number(changes, "changes", 1, MOST_ELEMENTS)
    ends = NewEnds(measurement, band, source, stop_band, feed, fixture)
    bench = read_bench(design, ends, given)

    earlier = () if earlier is None else earlier
    rounds, remarks = all_rounds(bench, earlier, ends, given)
    learning = learn_board(rounds, assumptions_of(bench, given))
    for warning in fault_warnings(learning):
        warn(warning)
        remarks.append(warning)
    learned = learning.board if learning.fit else bench.learned_before
    request = replace(bench.request, measurements=tuple(learning.measurements), learned=learned)
    request = request.with_options({"pigtail": pigtail})
    request = request.with_input_files(input_files(design, *(entry for pair in earlier for entry in pair)))

    parts = _parts_on_the_board(bench, learning, learned)
    launch = learned.launch if learned else None
    setting, hidden_load_remarks = setting_behind(parts.soldered, request.setting, learning, launch)
    setting = replace(setting, launch=None if request.options.get("pigtail") else launch)

    # A design's part has to go if a new option shuts it out, unless the user has limited the number of changes.
    new_limits = given if bench.designed_with and most_changes is None else {}
    places = places_to_retune(parts.fitted, request, new_limits)
    rules = _search_rules(request, places, parts.fitted, given.get("efficiency"))
    rules = replace(rules, measured_board=parts.next_board, parasitics=request.rules.parasitics)
    with worker_pool(workers, progress) as pool:
        findings = search_match(setting.under(rules), rules, pool, most_changes)

    outlook = None
    choice_remarks: list[str] = []
    if learning.fit or (rules.package and not learned):  # ideal parts, or a board that no longer fits, give no range
        findings, outlook, choice_remarks = with_most_telling(findings, learning, rules, parts.fitted)
    best = findings.best
    remarks += hidden_load_remarks
    remarks += _doubts_on_the_result(best.with_ladder(parts.fitted), best, rules)
    remarks += [*bench.remarks, *parts.remarks, *change_remarks(parts.soldered, best.ladder, request)]
    if "package" in given and bench.designed_with:
        remarks += package_remarks(best.ladder)
    remarks += [*trust_remarks(learning, setting.bands, outlook), *choice_remarks]
    return design_from(findings, request, rules, command, given, parts.soldered, remarks)


def _parts_on_the_board(bench: Bench, learning: Learning, learned: LearnedBoard | None) -> _Parts:
    """Model the soldered values twice, with all that has been learned: as they were measured, and as the next parts."""
    assumed_board, rules = learning.assumed.board, bench.request.rules
    board = learned.board if learned else assumed_board
    parasitics = learned.parasitics if learned else ParasiticFactors()
    next_board = board
    old_package = bench.designed_with.package if bench.designed_with else None
    if not learned and old_package and rules.package and old_package.name != rules.package.name:
        next_board = replace(rules.board, track=board.track)  # another package has another typical board

    as_assumed = learning.measurements[-1].soldered
    replaced, remarks = as_to_be_built(as_assumed, bench.designed_with, rules, assumed_board)
    soldered = built_ladder(as_assumed, board, parasitics, assumed_board)
    return _Parts(soldered, built_ladder(replaced, next_board, parasitics, assumed_board), next_board, remarks)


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
    if all(place.is_fixed or place.kind == "kept" for place in rules.places):
        remarks.append(
            "The design's topology fixes every value. To let them change, type what is soldered in its place."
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
