"""The search for a match between one source and one load: from the setting to the few ladders that are handed out."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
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
from srft.search.match._balanced import lattices, seen_through
from srft.search.match._goals import setting_objective, single_ended_points
from srft.search.objective._rating import RatedChain

_TRUSTED_NOISE_DB = 0.1  # about what a network analyser can vouch for
_UNROUNDED_TRIED_ON_COPPER = 2  # each takes long


class MatchFindings(NamedTuple):
    """What a search for a match hands out."""

    best: MatchedLoad
    continuous: MatchedLoad  # the best with any values, in stock or not
    stock: Stock | None
    runners_up: tuple[Ladder, ...] = ()
    by_part_count: tuple[Ladder | None, ...] = ()  # the best with up to 1, 2, ... parts; None where it is not usable


class _Attempt(NamedTuple):
    """The request, and how strictly one run of the search takes it."""

    setting: Setting
    rules: Rules
    workers: Workers
    most_changes: int | None
    is_passive: bool = False  # whether negative loss in the vendors' data is taken for none
    limits_at_corners: bool = True  # whether a robust design's limits must hold at the corners of the tolerance
    limits_first: bool = False  # whether the limits outweigh any gain


def search_match(setting: Setting, rules: Rules, workers: Workers, most_changes: int | None = None) -> MatchFindings:
    """Find the best match, and search again in other ways if it cannot be trusted or breaks a limit.

    `most_changes` is how many of the parts that are fitted on a board may be replaced.
    """
    attempt = _Attempt(setting, rules, workers, most_changes)
    findings = _run(attempt)
    if findings.best.gain_from_negative_loss_db > _TRUSTED_NOISE_DB:
        # A resonance can turn noise into any gain at all.
        attempt = attempt._replace(is_passive=True)
        findings = _run(attempt)
    if rules.robust and not findings.best.meets_limits:
        # What cannot hold at the corners may still hold at the nominal values.
        attempt = attempt._replace(limits_at_corners=False)
        findings = _run(attempt)
    if not findings.best.meets_limits:
        # A near miss with much gain may have been ranked over a ladder that meets the limits.
        careful = _run(attempt._replace(limits_first=True))
        if careful.best.meets_limits:
            return careful
    return findings


def _run(attempt: _Attempt) -> MatchFindings:
    """Search once; or, if a balun is asked for, once beside each of a few baluns."""
    rules = attempt.rules
    fitted = [place.fitted for place in rules.places if place.fitted]
    modes = 2 if rules.bias else mode_count(fitted)  # a biased network is judged with its supplies open, and shorted
    points = single_ended_points(attempt.setting, modes)
    stock = Stock(rules, points, passive=attempt.is_passive) if rules.is_discrete else None
    if not rules.balun:
        return _SingleEndedSearch(attempt, points, stock, None).findings()

    findings_by_balun = [
        _SingleEndedSearch(attempt, seen_through(balun, points), stock, balun).findings()
        for balun in lattices(points, rules, stock)
    ]
    return max(findings_by_balun, key=lambda findings: _worth(findings.best, rules))


def _worth(circuit: MatchedLoad, rules: Rules) -> tuple[bool, float]:
    """Return a key that grows with a circuit's quality: the limits first, then the gain less a charge for each part."""
    spread = replace(circuit, tolerance=rules.tolerance if rules.robust else None).spread
    gain_db = spread.corner_gain_db if spread else circuit.worst_gain_db
    return circuit.meets_limits, gain_db - rules.worth_a_part_db * circuit.ladder.part_count


@dataclass(frozen=True)
class _SingleEndedSearch:
    """The search for one ladder. If there is a balun, the `points` have the balanced end as it is seen through that."""

    attempt: _Attempt
    points: Points
    stock: Stock | None
    balun: Lattice | None

    def findings(self) -> MatchFindings:
        problem = self._problem()
        if self.attempt.rules.topology:
            return self._on_given_places(problem)
        return self._of_any_topology(problem)

    def _problem(self) -> SearchProblem:
        attempt = self.attempt
        rules = attempt.rules
        objective = setting_objective(self.points, attempt.setting, rules.average_weight).with_strictness(
            is_robust=rules.robust, limits_at_corners=attempt.limits_at_corners, limits_first=attempt.limits_first
        )
        scale = replace(self.points.scale, notches=rules.notches)
        search_rules = self.stock.continuous(rules) if self.stock else rules
        artworks = None
        if rules.substrate and not any(place.fitted for place in rules.places):
            transistor_ends = attempt.setting.transistor_ends(rules.bias_side, (False, True))
            artworks = [artwork_for(rules, scale.frequency, transistor_ends)]
        return SearchProblem(self.points, search_rules, objective, scale, attempt.workers, artworks=artworks)

    def _on_given_places(self, problem: SearchProblem) -> MatchFindings:
        ladders, unrounded = search_footprint(problem, self.attempt.rules, self.stock, self.attempt.most_changes)
        best, *others = ladders
        return MatchFindings(
            self._circuit(best), self._circuit(unrounded), self.stock, self._usable(others)[:RUNNERS_UP]
        )

    def _of_any_topology(self, problem: SearchProblem) -> MatchFindings:
        rules = self.attempt.rules
        selection = PartSelection(problem, self.stock, partial(allows_ladder, rules))
        candidates_by_count: list[list[RatedChain]] = []
        for count, drafts in enumerate(search_ladders(problem), 1):
            candidates = selection.with_parts_up_to(count, drafts)
            candidates_by_count.append([rated for rated in candidates if parts_needed(rated.chain) <= count])

        winner_by_count = winners(candidates_by_count, rules.worth_a_part_db)
        best = winner_by_count[-1]
        if best is None:
            raise ConstraintError("No ladder of the parts in stock does what is asked at DC. Allow more kinds of part.")
        rivals = runners_up(candidates_by_count[-1], best, rules.worth_a_part_db)

        final_drafts = drafts[:_UNROUNDED_TRIED_ON_COPPER] if rules.may_have_strips else drafts
        unrounded = min(map(selection.continuous, final_drafts), key=lambda rated: rated.merit)
        return MatchFindings(
            best=self._circuit(best.chain),
            continuous=self._circuit(unrounded.chain),
            stock=self.stock,
            runners_up=self._usable(rival.chain for rival in rivals),
            by_part_count=tuple(self._if_usable(winner.chain) if winner else None for winner in winner_by_count),
        )

    def _circuit(self, chain: Chain) -> MatchedLoad:
        """Put a chain of elements, and the balun if there is one, between the source and the load."""
        elements = list(chain)
        if self.balun:
            place = 0 if self.balun.balanced_side == "source" else len(elements)
            elements.insert(place, self.balun)
        return MatchedLoad(Ladder(elements), self.attempt.setting)

    def _if_usable(self, chain: Chain) -> Ladder | None:
        """Return a chain's whole ladder if it meets the limits and owes no gain to noise in the data; or else None."""
        circuit = self._circuit(chain)
        if circuit.meets_limits and circuit.gain_from_negative_loss_db <= _TRUSTED_NOISE_DB:
            return circuit.ladder
        return None

    def _usable(self, chains: Iterable[Chain]) -> tuple[Ladder, ...]:
        ladders = [self._if_usable(chain) for chain in chains]
        return tuple(ladder for ladder in ladders if ladder)
