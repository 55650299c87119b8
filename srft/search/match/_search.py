"""The search for a match: from the ladders found to the few that are handed out."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from srft._errors import ConstraintError
from srft.analysis._match import MatchedLoad
from srft.circuit._ladder import Ladder, mode_count
from srft.circuit._netlist import Chain
from srft.circuit.elements._lattice import Lattice
from srft.request._points import Points
from srft.request._setting import Setting
from srft.request.options._mounting import artwork_for
from srft.request.options._rules import Rules
from srft.request.options._shapes import allows_ladder
from srft.request.options._stock import Stock
from srft.search._problem import SearchProblem
from srft.search._workers import Workers
from srft.search.discrete._choice import RUNNERS_UP, parts_needed, runners_up, winners
from srft.search.discrete._selection import PartSelection
from srft.search.ladders._footprint import search_footprint
from srft.search.ladders._search import search_ladders
from srft.search.match._balanced import lattices, one_half, through
from srft.search.objective._rating import RatedChain
from srft.search.objective._rows import harmonic_limits, match_objective

_TRUSTED_NOISE_DB = 0.1  # about what a network analyser can vouch for


class Findings(NamedTuple):
    best: MatchedLoad
    continuous: MatchedLoad  # the best with any values
    stock: Stock | None
    runners_up: tuple[Ladder, ...] = ()
    by_part_count: tuple[Ladder | None, ...] = ()


class _Attempt(NamedTuple):
    setting: Setting
    rules: Rules
    workers: Workers
    most_changes: int | None
    is_passive: bool = False  # whether negative loss in the vendors' data is taken for none
    limits_at_corners: bool = True  # in a robust design
    limits_first: bool = False


def search_match(setting: Setting, rules: Rules, workers: Workers, most_changes: int | None = None) -> Findings:
    found = _search(attempt := _Attempt(setting, rules, workers, most_changes))
    if found.best.gain_from_negative_loss_db > _TRUSTED_NOISE_DB:  # a resonance can turn noise into any gain at all
        found = _search(attempt := attempt._replace(is_passive=True))
    if rules.robust and not found.best.meets_limits:  # what cannot hold at the corners may still at the nominal values
        found = _search(attempt := attempt._replace(limits_at_corners=False))
    if not found.best.meets_limits:  # a near miss with much gain may have been ranked over a ladder that meets them
        careful = _search(attempt._replace(limits_first=True))
        if careful.best.meets_limits:
            return careful
    return found


def _search(attempt: _Attempt) -> Findings:
    setting, rules = attempt.setting, attempt.rules
    points = one_half(setting.points) if setting.is_differential else setting.points
    points = points.in_modes(2 if rules.bias else mode_count(place.fitted for place in rules.places if place.fitted))
    stock = Stock(rules, points, passive=attempt.is_passive) if rules.is_discrete else None
    if not rules.balun:
        return _findings(attempt, points, stock, None)
    each = (_findings(attempt, through(one, points), stock, one) for one in lattices(points, rules, stock))

    def worth(found: Findings) -> tuple[bool, float]:
        spread = replace(found.best, tolerance=rules.tolerance if rules.robust else None).spread
        gain_db = spread.corner_gain_db if spread else found.best.worst_gain_db
        return found.best.meets_limits, gain_db - rules.worth_a_part_db * found.best.ladder.part_count

    return max(each, key=worth)


def _findings(attempt: _Attempt, points: Points, stock: Stock | None, balun: Lattice | None) -> Findings:
    setting, rules, workers, most_changes = attempt[:4]

    def circuit(chain: Chain) -> MatchedLoad:
        elements = list(chain)
        if balun:
            elements.insert(0 if balun.balanced_side == "source" else len(elements), balun)
        return MatchedLoad(Ladder(elements), setting)

    def if_it_meets(chain: Chain) -> Ladder | None:
        own = circuit(chain)
        return own.ladder if own.meets_limits and own.gain_from_negative_loss_db <= _TRUSTED_NOISE_DB else None

    objective = match_objective(
        points,
        setting.drive_per_half,
        rules.average_weight,
        harmonic_limits(points, setting.harmonic_region),
    )
    if rules.robust:
        objective = objective.all_at_corners() if attempt.limits_at_corners else objective.aims_at_corners()
    if attempt.limits_first:
        objective = objective.with_limits_first()
    scale = replace(points.scale, notches=rules.notches)
    problem = SearchProblem(points, stock.continuous(rules) if stock else rules, objective, scale, workers)
    if rules.substrate and not any(place.fitted for place in rules.places):
        tabs = setting.transistor_ends(rules.bias_side, (False, True))
        problem = replace(problem, artworks=[artwork_for(rules, scale.frequency, tabs)])
    if rules.topology:
        (ladder, *others), unrounded = search_footprint(problem, rules, stock, most_changes)
        return Findings(
            circuit(ladder), circuit(unrounded), stock, tuple(filter(None, map(if_it_meets, others)))[:RUNNERS_UP]
        )

    selection = PartSelection(problem, stock, partial(allows_ladder, rules))
    fields: list[list[RatedChain]] = []
    for count, entries in enumerate(search_ladders(problem), 1):
        fields.append([one for one in selection.with_parts_up_to(count, entries) if parts_needed(one.chain) <= count])
    chosen = winners(fields, rules.worth_a_part_db)
    if (best := chosen[-1]) is None:
        raise ConstraintError("No ladder of the parts in stock does what is asked at DC. Allow more kinds of part.")
    rivals = (if_it_meets(one.chain) for one in runners_up(fields[-1], best, rules.worth_a_part_db))
    continuous = min(
        map(selection.continuous, entries[: 2 if rules.substrate else None]), key=lambda entry: entry.merit
    )
    by_part_count = tuple(None if one is None else if_it_meets(one.chain) for one in chosen)
    return Findings(circuit(best.chain), circuit(continuous.chain), stock, tuple(filter(None, rivals)), by_part_count)
