"""The rounds of a retuning: the measurements so far, and the choice among next values that are nearly as good."""

from collections.abc import Sequence
from dataclasses import replace

from srft._errors import InputError
from srft.analysis._match import MatchedLoad
from srft.analysis.bench._learning import Learning
from srft.analysis.bench._promise import Outlook, outlooks
from srft.circuit._ladder import Ladder
from srft.circuit._termination import Termination
from srft.jobs.results._design import Design, match_of
from srft.jobs.results._result import request_of
from srft.request._measurements import Measurement
from srft.request.options._rules import Rules
from srft.search.match._search import MatchFindings

_UNCERTAIN_SCATTER = 0.05  # in S11; above it, it is worth choosing values for what they tell
_WORTH_OF_TELLING_DB = 0.04  # the most gain that is given up for that
_TELLS_MORE = 1.2  # as a factor on the scatter


def promise_of(design: Design) -> Termination:
    """Predict what the analyser sees with a design soldered, through the launch even if that is only a pigtail."""
    circuit, learned = match_of(design), request_of(design).learned
    if learned:
        circuit = replace(circuit, setting=replace(circuit.setting, launch=learned.launch))
    frequency = circuit.sweep
    return Termination("promised", frequency, circuit.input_reflection(frequency))


def comparable_rounds(known: Sequence[Measurement], latest: Measurement) -> tuple[list[Measurement], list[str]]:
    """Keep a design's earlier measurements if they are of the same states as the latest, or else remark on that."""
    if all(len(measurement.reflections) == len(latest.reflections) for measurement in known):
        return list(known), []
    return [], ["The earlier measurements are of another number of states, so they are left out."]


def check_same_board(earlier: Measurement, latest: Measurement, number: int) -> None:
    """Refuse an earlier measurement that was given by hand, unless it has the places and the states of the latest."""
    places, latest_places = ([element.connection for element in data.soldered] for data in (earlier, latest))
    if places != latest_places:
        raise InputError(
            f"Earlier measurement {number} has the places {', '.join(places) or 'none'}, and the board has "
            f"{', '.join(latest_places)}. Give all its places each time, with 'series 0' for a link and 'shunt open' "
            "for an empty place."
        )
    if len(earlier.reflections) != len(latest.reflections):
        raise InputError(
            f"Earlier measurement {number} has {len(earlier.reflections)} states of the load, and the last has "
            f"{len(latest.reflections)}. Give the same states each time."
        )


def with_most_telling(
    findings: MatchFindings, learning: Learning, rules: Rules, soldered: Ladder
) -> tuple[MatchFindings, Outlook, list[str]]:
    """Predict the range of the best ladder. Where that is wide, prefer a runner-up that is as good and tells more.

    A measurement tells the most of the board where the boards that are still possible disagree the most on it.
    """
    best = findings.best
    ladders = [best.ladder]
    if best.ladder != soldered:  # a board that is right is left alone
        least_db = _judged_gain_db(best, rules) - _WORTH_OF_TELLING_DB
        close = (ladder for ladder in findings.runners_up if best.with_ladder(ladder).worst_gain_db > least_db)
        ladders += [ladder for ladder in close if _judged_gain_db(best.with_ladder(ladder), rules) > least_db]
    ranges = outlooks(learning, ladders, best.setting)

    choice = max(range(len(ladders)), key=lambda index: ranges[index].scatter)
    if ranges[0].scatter < _UNCERTAIN_SCATTER or ranges[choice].scatter < _TELLS_MORE * ranges[0].scatter:
        return findings, ranges[0], []
    runners_up = (best.ladder, *(ladder for ladder in findings.runners_up if ladder != ladders[choice]))
    findings = findings._replace(best=best.with_ladder(ladders[choice]), runners_up=runners_up)
    remark = (
        "These values are nearly as good as the first runner-up's, and a measurement with them tells more of the board."
    )
    return findings, ranges[choice], [remark]


def _judged_gain_db(circuit: MatchedLoad, rules: Rules) -> float:
    """Return the gain by which the search ranks: that at the worst corner, if the design is robust."""
    spread = replace(circuit, tolerance=rules.tolerance).spread if rules.robust else None
    return spread.corner_gain_db if spread else circuit.worst_gain_db
