"""The search for the networks of an antenna with several ports or states.

With the other ladders in place, a feed sees a one-port, of whose power a share stays in the antenna. That is what SRFT
matches. Once the worst feed is as good as can be, each of the others gets what it can have without harm to any.

A draft is all the ladders as one row of normalized elements, each ladder followed by the mark of its port. So a
network's position is its port. A group is one feed in one state, and an aim is its weighted loss at one frequency.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.analysis._antenna import MatchedAntenna
from srft.circuit._ladder import Ladder
from srft.circuit._netlist import port_chain, port_ladders
from srft.circuit.elements._arm import Arm, Draft, FixedKind, Scale, damping_parts
from srft.circuit.elements._element import Element
from srft.circuit.elements._ports import Grounding, PortMark
from srft.request._antenna import AntennaSetting
from srft.request._points import Points
from srft.request._switches import Switching
from srft.request.options._mounting import artwork_for
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock
from srft.scattering._frequency import Z0
from srft.search._moves import moves_for, replacing
from srft.search._problem import SearchProblem
from srft.search._ranking import Ranking
from srft.search._workers import Workers
from srft.search.antenna._networks import FeedNetwork, NoNetwork, TunerNetwork
from srft.search.antenna._one_feed import in_bands_of_feed, seen_at_port, stop_bands_for_other_feeds
from srft.search.antenna._problem import AntennaProblem, aiming_only_at, antenna_objective
from srft.search.antenna._selection import with_parts_in_stock
from srft.search.antenna._switching import SwitchedNetwork, switched_places, unswitched
from srft.search.ladders._bias import Bias
from srft.search.ladders._places import Places
from srft.search.ladders._search import search_ladders
from srft.search.networks._candidates import GivenNetwork, Network, no_matching_problems
from srft.search.networks._growth import GrowingSearch, continuous_rules
from srft.search.networks._rounds import FINALISTS, Sections, joined, network_at
from srft.search.objective._rating import Links, RatedChain
from srft.search.objective._rows import BandMeans, match_objective
from srft.search.polish._polisher import RatedDraft

_TIE_BREAK_WEIGHT = 0.02  # of the mean over all the feeds, so that a gain at one that is not the worst shows
_MOST_NETWORKS_FOR_TWO_TRIES = 4
_SINGLE_MATCHES = 5  # that are tried of a feed's own search
_WAYS_TO_SWITCH_A_MATCH = 3

# For the last step, which improves one group at a time.
_ALLOWED_HARM_DB = 2e-4
_WAYS_TO_SWITCH_FOR_A_GROUP = 6
_CHANGE_ROUNDS_FOR_A_GROUP = 2
_FINALISTS_FOR_A_GROUP = 2


class AntennaTask(NamedTuple):
    """All that the search for an antenna's networks needs of the request."""

    setting: AntennaSetting
    rules: Sequence[Rules]  # of each port
    switching: Switching


class AntennaFindings(NamedTuple):
    best: MatchedAntenna
    continuous: MatchedAntenna  # the best with any values, in stock or not
    runners_up: tuple[Ladder, ...]
    stock: Stock | None


def search_antenna(task: AntennaTask, workers: Workers) -> AntennaFindings:
    """Find the best networks, and search again in other ways if they break a limit.

    Negative loss in a vendor's data is taken for none.
    """
    findings = _AntennaSearch(task, workers, limits_at_corners=True).findings()
    if task.rules[0].robust and not findings.best.meets_limits:
        # What cannot hold at the corners of the tolerance may still hold at the nominal values.
        findings = _AntennaSearch(task, workers, limits_at_corners=False).findings()
    if not findings.best.meets_limits:
        # Near misses with much gain may have crowded out the networks that meet the limits.
        careful = _AntennaSearch(task, workers, limits_at_corners=False, limits_first=True).findings()
        if careful.best.meets_limits:
            return careful
    return findings


class _AntennaSearch(GrowingSearch[MatchedAntenna]):
    """One attempt. For its keywords, see `Objective.with_strictness`."""

    problem: AntennaProblem

    def __init__(
        self, task: AntennaTask, workers: Workers, *, limits_at_corners: bool, limits_first: bool = False
    ) -> None:
        self._task = task
        self._setting = task.setting
        self._workers = workers
        self._rng = np.random.default_rng(0)
        self._part_count = 1  # the most that a network may have at this step
        self._ports_matched_alone: set[int] = set()  # in this try

        points = task.setting.points
        self._stock = Stock(task.rules[0], points, passive=True) if task.rules[0].is_discrete else None
        self._rules = [continuous_rules(rules, self._stock) for rules in task.rules]
        self._scale = Scale(points.scale.frequency, Z0, task.rules[0].notches)

        ports = range(len(task.setting.ends))
        fixed: list[Element] = []  # gathers the elements that have nothing to choose
        self._port_marks = [_fixed_draft(PortMark(), fixed) for _ in ports]
        self._shorted = _fixed_draft(Grounding(), fixed)
        networks = [self._network(port, fixed) for port in ports]
        problem = self._problem_with(tuple(fixed), limits_at_corners, limits_first)
        super().__init__(problem, _with_tie_break(problem).polisher(), networks)

    def findings(self) -> AntennaFindings:
        (winner, *rivals), continuous = self.grow()
        runners_up = tuple(rival.elements for rival in rivals if rival.meets_limits)
        return AntennaFindings(winner, continuous, runners_up, self._stock)

    def finalists(
        self, part_count: int, shorter: Sequence[Draft], progress: tuple[float, float]
    ) -> tuple[SearchProblem, list[RatedDraft]]:
        """Search at one part count, and give each group of the best draft what it can have without harm to any.

        Two networks may have to change together, which a second try from a random start can find.
        """
        self._part_count = part_count
        try_count = 2 if len(self._rules_of_networks) <= _MOST_NETWORKS_FOR_TWO_TRIES else 1
        ranking = Ranking()
        for turn, its_progress in enumerate(pairwise(np.linspace(*progress, try_count + 1).tolist())):
            self._ports_matched_alone = set()
            starts = [self._random_draft()] if turn > 0 else shorter or [self._first_draft()]
            for entry in self.run(starts, self._screening_point_count, its_progress):
                ranking.enter(entry)
        best, *others = sorted(ranking.values(), key=self.cost)[:FINALISTS]
        drafts = [self.pruned(best).draft] + [entry.draft for entry in others]
        best, *others = self.problem.each_exactly(drafts)
        return self.problem, [self._improved_for_each_group(best.draft), *others]

    def built(self, problem: SearchProblem, entry: RatedDraft) -> RatedChain:
        assert isinstance(problem, AntennaProblem)
        return with_parts_in_stock(problem, entry, self._stock)

    def circuit(self, chain: Links) -> MatchedAntenna:
        ladders = [network.ladder(ladder) for network, ladder in zip(self.networks, port_ladders(chain), strict=True)]
        return MatchedAntenna(port_chain(ladders), self._setting)

    def verdicts(self, circuit: MatchedAntenna) -> tuple[bool, ...]:
        return (circuit.meets_limits,)

    def worst_losses(self, aims: Floats) -> Floats:
        return np.array([aims[is_in_group].max() for is_in_group in self._aims_by_group()])

    def split(self, draft: Draft) -> Sections:
        cuts = [0]
        for place, arm in enumerate(draft):
            if isinstance(arm.kind.exact, PortMark):
                cuts += [place, place + 1]
        return tuple(draft[start:end] for start, end in pairwise(cuts))

    def charge(self, draft: Draft) -> float:
        """Charge half a part for each part on a switch, which `damping_parts` counts here."""
        return self._rules[0].worth_a_part_db / 2 * damping_parts(draft)

    def with_network(self, sections: Sections, position: int, draft: Draft) -> Draft:
        """Put in a network. Where that makes too many switches, take some out of the other networks at random."""
        other_switches = []
        for index, section in enumerate(sections):
            if index != 2 * position:
                other_switches += [(index, place) for place in switched_places(section)]
        surplus = max(len(other_switches) + len(switched_places(draft)) - self._task.switching.count, 0)
        changed = list(sections)
        for choice in self._rng.permutation(len(other_switches))[:surplus]:
            index, place = other_switches[choice]
            section = changed[index]
            changed[index] = replacing(section, place, unswitched(section)[place])
        return super().with_network(tuple(changed), position, draft)

    def other_changes(self, sections: Sections, position: int) -> list[Draft]:
        """List what a whole search for that one ladder finds; but only once in each try."""
        if position in self._ports_matched_alone:
            return []
        self._ports_matched_alone.add(position)
        return [self.with_network(sections, position, ladder) for ladder in self._matches_alone(sections, position)]

    def matching_problems(
        self, sections: Sections, position: int, at_source: Draft, at_load: Draft
    ) -> Iterator[Points]:
        """Yield a feed's problem in all its states, in one at random, and with the others' bands as stop bands.

        The last is worth trying because a feed that reflects the others' power does not absorb it.
        """
        seen = self._seen_at(sections, position)
        points = in_bands_of_feed(seen, self._setting, position)
        yield points
        states = np.unique(points.state)
        if len(states) > 1:
            yield points[np.flatnonzero(points.state == self._rng.choice(states))]
        stop_bands = stop_bands_for_other_feeds(seen, self._setting, position)
        if len(stop_bands):
            yield points + stop_bands

    def _problem_with(self, fixed: Links, limits_at_corners: bool, limits_first: bool) -> AntennaProblem:
        rules = self._rules[0]
        points = self._setting.points
        objective = antenna_objective(points, self._setting, rules.average_weight).with_strictness(
            is_robust=rules.robust, limits_at_corners=limits_at_corners, limits_first=limits_first
        )
        artworks = [artwork_for(rules, self._scale.frequency, (False, True))] if rules.substrate else None
        switching = self._task.switching
        track = max(port_rules.board.track for port_rules in self._task.rules)
        return AntennaProblem(
            points,
            rules,
            objective,
            self._scale,
            self._workers,
            fixed,
            artworks=artworks,
            track=track,
            switching=switching,
        )

    def _network(self, port: int, fixed: list[Element]) -> Network:
        """Set up the choices for the network at a port. What it has that is fixed gets appended to `fixed`."""
        end = self._setting.ends[port]
        if not isinstance(end, str):  # neither "feed" nor "tune", but a termination
            return NoNetwork()
        rules = self._rules[port]
        points = self._setting.points
        bias = Bias.of(rules, points, self._scale)
        moves = moves_for(points, rules, self._scale)
        network: Network
        if rules.topology:
            network = GivenNetwork(Places(self._task.rules[port], self._stock, self._scale, bias, fixed))
        elif end == "feed":
            network = FeedNetwork(bias, moves, self._scale, self._workers)
        else:
            network = TunerNetwork(bias, moves, self._scale, self._workers, self._shorted)

        switching = self._task.switching
        if not switching.count:
            return network
        any_marked = any(place.is_switched for port_rules in self._task.rules for place in port_rules.places)
        state_count = self._setting.state_count
        return SwitchedNetwork(network, rules, switching, state_count, is_tuner=end == "tune", any_marked=any_marked)

    @property
    def _rules_of_networks(self) -> list[Rules]:
        """The rules of the ports that have a network: the feeds and the tuners."""
        return [rules for rules, end in zip(self._task.rules, self._setting.ends, strict=True) if isinstance(end, str)]

    @property
    def _screening_point_count(self) -> int:
        """On about how many points drafts are screened: enough for the ripples, which a narrow band lacks."""
        widest_band = max((band.high - band.low) / band.high for band in self._setting.bands)
        longest = max(rules.elements if rules.topology else self._part_count for rules in self._rules_of_networks)
        count: float = min(2 * longest + 4, 5 + 25 * widest_band) * len(self._setting.demands) ** 0.75
        return round(count)

    def _first_draft(self) -> Draft:
        """Return the draft with the simplest network at every port."""
        sections = []
        for network, mark in zip(self.networks, self._port_marks, strict=True):
            sections += [network.first()[0], mark]
        return joined(sections)

    def _random_draft(self) -> Draft:
        """Draw a network for every port, in a random order."""
        draft = self._first_draft()
        for port in self._rng.permutation(len(self.networks)).tolist():
            sections = self.split(draft)
            guesses = self.networks[port].proposals(network_at(sections, port), no_matching_problems)
            if guesses:
                draft = self.with_network(sections, port, guesses[self._rng.integers(len(guesses))])
        return draft

    def _seen_at(self, sections: Sections, port: int) -> Points:
        """Return what one port shows with the other ladders in place."""
        without_its_ladder = super().with_network(sections, port, ())
        return seen_at_port(MatchedAntenna(Ladder(self.problem.chain(without_its_ladder)), self._setting), port)

    def _matches_alone(self, sections: Sections, port: int) -> list[Draft]:
        """List the best ladders that `match` would give a feed; none for a tuner or for given places."""
        rules = self._rules[port]
        if self._setting.ends[port] != "feed" or rules.topology:
            return []
        points = in_bands_of_feed(self._seen_at(sections, port), self._setting, port)
        objective = match_objective(points, None, rules.average_weight)
        rules = replace(rules, elements=min(self._part_count, rules.elements))
        silent_workers = replace(self._workers, report=lambda *_: None)
        *_, with_most_parts = search_ladders(SearchProblem(points, rules, objective, self._scale, silent_workers))
        ladders = [entry.draft for entry in with_most_parts[:_SINGLE_MATCHES]]

        network = self.networks[port]
        if not isinstance(network, SwitchedNetwork):
            return ladders
        return [draft for ladder in ladders for draft in network.with_switches(ladder, _WAYS_TO_SWITCH_A_MATCH)]

    def _aims_by_group(self) -> list[NDArray[np.bool_]]:
        """For each feed in each state, tell which of the objective's aims belong to it."""
        objective = self.problem.objective
        aimed_points = objective.point[: objective.aims]
        feed_of_aim = self._setting.points.feed[aimed_points]
        state_of_aim = self._setting.points.state[aimed_points]
        return [(feed_of_aim == port) & (state_of_aim == state) for port, state in self._setting.groups]

    def _improved_for_each_group(self, draft: Draft) -> RatedDraft:
        """Optimize for one group after another, while each of the others keeps the worst loss that it has."""
        groups = self._setting.groups
        if len(groups) > 1:
            for (port, state), is_in_group in zip(groups, self._aims_by_group(), strict=True):
                problem = self._problem_for_group(draft, is_in_group)
                polisher = problem.polisher()
                polisher.focus(self._screening_point_count)
                screened = Ranking()
                self.enter(polisher.polish(self._changes_for_group(draft, port, state)), screened)
                leaders = sorted(screened.values(), key=self.cost)[:_FINALISTS_FOR_A_GROUP]
                finished = Ranking()
                self.enter(problem.each_exactly([entry.draft for entry in leaders] + [draft]), finished)
                draft = min(finished.values(), key=self.cost).draft
        return self.problem.rated(draft)

    def _problem_for_group(self, draft: Draft, is_in_group: NDArray[np.bool_]) -> AntennaProblem:
        """Make the problem that aims at one group, and limits each other one to its worst loss in this draft."""
        objective = self.problem.objective
        aims = self.problem.rating.highest_rows(self.problem.chain(draft))[: objective.aims]
        levels = np.zeros(len(aims))
        for is_member in self._aims_by_group():
            levels[is_member] = aims[is_member].max()
        return replace(self.problem, objective=aiming_only_at(objective, is_in_group, levels + _ALLOWED_HARM_DB))

    def _changes_for_group(self, draft: Draft, port: int, state: int) -> list[Draft]:
        """List a draft, and the changes to it that may help one feed in one state."""
        sections = self.split(draft)
        drafts = [draft]
        if self._setting.state_count == 1 or not switched_places(draft):
            for ladder in self._matches_alone(sections, port):
                if not switched_places(ladder):
                    drafts.append(self.with_network(sections, port, ladder))
            drafts += self.reductions(sections)
        for position, network in enumerate(self.networks):
            if isinstance(network, SwitchedNetwork):
                ladder = network_at(sections, position)
                changed_ladders = network.with_switches(ladder, _WAYS_TO_SWITCH_FOR_A_GROUP)
                for _ in range(_CHANGE_ROUNDS_FOR_A_GROUP):
                    changed_ladders += network.changes_in(ladder, state)
                drafts += [self.with_network(sections, position, changed) for changed in changed_ladders]
        return drafts


def _fixed_draft(element: Element, fixed: list[Element]) -> Draft:
    """Append an element that has nothing to choose to `fixed`, and return the draft that stands for it alone."""
    fixed.append(element)
    return (Arm(FixedKind(len(fixed) - 1, element), 1.0),)


def _with_tie_break(problem: AntennaProblem) -> AntennaProblem:
    """Let the mean gain over all the feeds count a little, unless the bands' means count already."""
    if problem.objective.means:
        return problem
    points = problem.points
    one_run = np.where(points.weight > 0, 0, -1)
    evenly_spaced = np.arange(len(points), dtype=float)  # in place of the frequencies, so that all points weigh alike
    means = BandMeans(_TIE_BREAK_WEIGHT, one_run, evenly_spaced, points.feed_loss_db)
    return replace(problem, objective=replace(problem.objective, means=means))
