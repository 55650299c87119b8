"""The search for the networks of an antenna with several ports or states.

With the other ladders in place, a feed sees a one-port, of whose power a share stays in the antenna. That is what SRFT
matches. Once the worst feed is as good as can be, each of the others gets what it can have without harm to any.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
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
from srft.request._setting import passive
from srft.request._switches import Switching
from srft.request.options._mounting import artwork_for
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock
from srft.scattering._frequency import Z0
from srft.search._problem import SearchProblem
from srft.search._workers import Workers
from srft.search.antenna._networks import (
    FeedNetwork,
    NoNetwork,
    SwitchedNetwork,
    TunerNetwork,
    switched_places,
    unswitched,
)
from srft.search.antenna._problem import AntennaProblem, antenna_objective, for_one_group
from srft.search.antenna._selection import bought
from srft.search.ladders._bias import Bias
from srft.search.ladders._places import Places
from srft.search.ladders._search import Ranking, search_ladders
from srft.search.networks._candidates import GivenNetwork, Network
from srft.search.networks._growth import GrowingSearch, continuous_rules
from srft.search.networks._rounds import FINALISTS, Sections, joined
from srft.search.objective._rating import Links, RatedChain
from srft.search.objective._rows import BandMeans, match_objective
from srft.search.polish._polisher import RatedDraft
from srft.search.real_frequency._seeds import moves_for

_TIE_BREAK = 0.02  # the weight of the mean over all the feeds, so that a gain at one that is not the worst shows
_SLACK_DB = 2e-4
_OWN_BEST = 5


class AntennaFindings(NamedTuple):
    best: MatchedAntenna
    continuous: MatchedAntenna
    runners_up: tuple[Ladder, ...]
    stock: Stock | None


class AntennaTask(NamedTuple):
    setting: AntennaSetting
    rules: Sequence[Rules]  # of each port
    switching: Switching


def search_antenna(request: AntennaTask, workers: Workers) -> AntennaFindings:
    """Negative loss in a vendor's data is taken for none."""
    found = _Search(request, workers, limits_at_corners=True).findings()
    if request.rules[0].robust and not found.best.meets_limits:  # they may still hold at the nominal values
        found = _Search(request, workers, limits_at_corners=False).findings()
    if not found.best.meets_limits:  # near misses with much gain may have crowded out the networks that meet them
        careful = _Search(request, workers, limits_at_corners=False, limits_first=True).findings()
        if careful.best.meets_limits:
            return careful
    return found


class _Search(GrowingSearch[MatchedAntenna]):
    def __init__(
        self, request: AntennaTask, workers: Workers, *, limits_at_corners: bool, limits_first: bool = False
    ) -> None:
        self._setting, self._given, self._switching = setting, given, switching = request
        points, self._workers, self._rng = setting.points, workers, np.random.default_rng(0)
        self._stock = Stock(given[0], points, passive=True) if given[0].is_discrete else None
        self._rules = [continuous_rules(own, self._stock) for own in given]
        rules, self._scale = self._rules[0], Scale(points.scale.frequency, Z0, given[0].notches)
        fixed: list[Element] = [*[PortMark()] * len(setting.ends), Grounding()]
        *self._marks, self._shorted = ((Arm(FixedKind(k, element), 1.0),) for k, element in enumerate(fixed))
        networks = [self._network(port, fixed) for port in range(len(setting.ends))]
        objective = antenna_objective(points, setting, rules.average_weight)
        if rules.robust:
            objective = objective.all_at_corners() if limits_at_corners else objective.aims_at_corners()
        if limits_first:
            objective = objective.with_limits_first()
        problem = AntennaProblem(
            points,
            rules,
            objective,
            self._scale,
            workers,
            tuple(fixed),
            artworks=[artwork_for(rules, self._scale.frequency, (False, True))] if rules.substrate else None,
            switching=switching,
        )
        everywhere = BandMeans(
            _TIE_BREAK, np.where(points.weight > 0, 0, -1), np.arange(len(points), dtype=float), points.feed_loss_db
        )
        screening = replace(problem, objective=replace(objective, means=objective.means or everywhere))
        super().__init__(problem, screening.polisher(), networks)
        self._part_count = 1

    problem: AntennaProblem

    def findings(self) -> AntennaFindings:
        (winner, *rivals), continuous = self.grow()
        runners_up = tuple(rival.elements for rival in rivals if rival.meets_limits)
        return AntennaFindings(winner, continuous, runners_up, self._stock)

    def finalists(
        self, part_count: int, shorter: Sequence[Draft], progress: tuple[float, float]
    ) -> tuple[SearchProblem, list[RatedDraft]]:
        self._part_count, found = part_count, Ranking()
        for k, share in enumerate(pairwise(np.linspace(*progress, self._tries() + 1).tolist())):
            self._searched = set[int]()
            starts = shorter if shorter and k == 0 else self._starts(at_random=k > 0)
            for entry in self.run(starts, self._focus, share):
                found.enter(entry)
        best, *others = sorted(found.values(), key=self.cost)[:FINALISTS]
        entries = self.problem.each_exactly([self.pruned(best).draft, *(draft for _, draft in others)])
        return self.problem, [self._fair_to_all(entries[0]), *entries[1:]]

    def built(self, problem: SearchProblem, entry: RatedDraft) -> RatedChain:
        assert isinstance(problem, AntennaProblem)
        return bought(problem, entry, self._stock)

    def circuit(self, chain: Links) -> MatchedAntenna:
        ladders = [network.ladder(own) for network, own in zip(self.networks, port_ladders(chain), strict=True)]
        return MatchedAntenna(port_chain(ladders), self._setting)

    def verdicts(self, circuit: MatchedAntenna) -> tuple[bool, ...]:
        return (circuit.meets_limits,)

    def worst_losses(self, aims: Floats) -> Floats:
        return np.array([aims[is_member].max() for is_member in self._aims_by_group()])

    @property
    def _focus(self) -> int:
        """On about how many points drafts are screened."""
        widest = max((band.high - band.low) / band.high for band in self._setting.bands)
        longest = max(rules.elements if rules.topology else self._part_count for rules in self._feeds_and_tuners)
        count: float = min(2 * longest + 4, 5 + 25 * widest) * len(self._setting.demands) ** 0.75
        return round(count)

    @property
    def _feeds_and_tuners(self) -> list[Rules]:
        return [rules for rules, end in zip(self._given, self._setting.ends, strict=True) if isinstance(end, str)]

    def _aims_by_group(self) -> list[NDArray[np.bool_]]:
        """For each feed in each state, tell which of the objective's aims are its own."""
        points, objective = self._setting.points, self.problem.objective
        aimed = objective.point[: objective.aims]
        return [(points.feed[aimed] == port) & (points.state[aimed] == state) for port, state in self._setting.groups]

    def split(self, draft: Draft) -> Sections:
        marks = [k for k, arm in enumerate(draft) if isinstance(arm.kind.exact, PortMark)]
        cuts = [cut for k in marks for cut in (k, k + 1)]
        return tuple(draft[a:b] for a, b in pairwise([0, *cuts]))

    def charge(self, draft: Draft) -> float:
        return self._rules[0].worth_a_part_db / 2 * damping_parts(draft)

    def with_network(self, sections: Sections, position: int, draft: Draft) -> Draft:
        """Where that makes too many switches, some of the others' go."""
        others = list(sections)
        others[2 * position] = ()
        places = [(k, place) for k, own in enumerate(others) for place in switched_places(own)]
        excess = len(places) + len(switched_places(draft)) - self._switching.count
        for k, place in (places[choice] for choice in self._rng.permutation(len(places))[: max(excess, 0)]):
            others[k] = (*others[k][:place], *unswitched(others[k][place : place + 1]), *others[k][place + 1 :])
        return super().with_network(tuple(others), position, draft)

    def other_changes(self, sections: Sections, position: int) -> Iterator[Draft]:
        """Once in each try, the whole search for that one ladder."""
        if position not in self._searched:
            self._searched.add(position)
            yield from (self.with_network(sections, position, own) for own in self._own_best(sections, position))

    def matching_problems(self, sections: Sections, position: int, after: Draft, before: Draft) -> Iterator[Points]:
        """In all its states, and in one; and, as it may reflect the others' power, with their bands as stop bands."""
        points = self._seen(sections, position)
        yield (own := points[np.flatnonzero(self._setting.points.feed == position)])
        if len(states := np.unique(own.state)) > 1:
            yield own[np.flatnonzero(own.state == self._rng.choice(states))]
        clear = [
            k
            for k, (port, _, band) in enumerate(self._setting.demands)
            if port != position and not ((own.frequency >= band.low) & (own.frequency <= band.high)).any()
        ]
        if len(others := points[np.flatnonzero(np.isin(points.band, clear) & (points.weight > 0))]):
            yield own + replace(
                others, weight=-others.weight, offset_db=0 * others.offset_db + 10, feed_loss_db=0 * others.feed_loss_db
            )

    def _network(self, port: int, fixed: list[Element]) -> Network:
        end, rules, points = self._setting.ends[port], self._rules[port], self._setting.points
        if not isinstance(end, str):
            return NoNetwork()
        bias = Bias.of(rules, points, self._scale)
        network: Network
        if rules.topology:
            network = GivenNetwork(Places(self._given[port], self._stock, self._scale, bias, fixed))
        else:
            network = (FeedNetwork if end == "feed" else TunerNetwork)(
                bias, (False, False), [], moves_for(points, rules, self._scale), self._scale, self._workers
            )
        if isinstance(network, TunerNetwork):
            network.shorted = self._shorted
        if not self._switching.count:
            return network
        any_marked = any(place.is_switched for own in self._given for place in own.places)
        return SwitchedNetwork(
            network, rules, self._switching, self._setting.state_count, is_tuner=end == "tune", any_marked=any_marked
        )

    def _tries(self) -> int:
        """Two networks may have to change together, which a fresh start can find."""
        free = len(self._feeds_and_tuners)
        return 2 if free <= 4 else 1

    def _starts(self, *, at_random: bool) -> list[Draft]:
        sections = tuple(
            own for pair in zip(self.networks, self._marks, strict=True) for own in (pair[0].first()[0], pair[1])
        )
        for position in self._rng.permutation(len(self.networks)).tolist() if at_random else ():
            if drafts := self.networks[position].proposals(sections[2 * position], lambda *_: ()):
                sections = self.split(self.with_network(sections, position, drafts[self._rng.integers(len(drafts))]))
        return [joined(sections)]

    def _seen(self, sections: Sections, position: int) -> Points:
        """At every point, what one port shows with the other ladders in place."""
        points = self._setting.points
        ends, is_feed = points.ends.copy(), points.is_feed.copy()
        ends[:, position], is_feed[:, position] = 0, True
        bare = MatchedAntenna(Ladder(self.problem.chain(super().with_network(sections, position, ()))), self._setting)
        response = bare.response(replace(points, feed=0 * points.feed + position, ends=ends, is_feed=is_feed))
        load = passive(response.input_reflection)
        lost_db = points.feed_loss_db + np.maximum(response.loss_db + 10 * np.log10(1 - abs(load) ** 2), 0)
        plain = Points(*(getattr(points, column.name) for column in fields(Points)))
        return replace(plain, load=load, feed_loss_db=lost_db, mode=0 * points.mode)

    def _own_best(self, sections: Sections, position: int) -> list[Draft]:
        """What `match` would give a feed."""
        rules, network = self._rules[position], self.networks[position]
        if self._setting.ends[position] != "feed" or rules.topology:
            return []
        points = self._seen(sections, position)[np.flatnonzero(self._setting.points.feed == position)]
        objective = match_objective(points, None, rules.average_weight)
        silent = replace(self._workers, report=lambda *_: None)
        rules = replace(rules, elements=min(self._part_count, rules.elements))
        *_, entries = search_ladders(SearchProblem(points, rules, objective, self._scale, silent))
        drafts = [draft for _, draft in entries[:_OWN_BEST]]
        return (
            [own for draft in drafts for own in network.with_switches(draft, 3)]
            if isinstance(network, SwitchedNetwork)
            else drafts
        )

    def _fair_to_all(self, best: RatedDraft) -> RatedDraft:
        objective, groups, draft = self.problem.objective, self._setting.groups, best.draft
        members = self._aims_by_group()
        for (port, state), is_own in zip(groups, members, strict=True) if len(groups) > 1 else ():
            rows = self.problem.rating.rows_at_corners(self.problem.chain(draft))[0].max(axis=0)[: objective.aims]
            levels = sum(own * rows[own].max() for own in members) + _SLACK_DB
            problem, sections = (
                replace(self.problem, objective=for_one_group(objective, is_own, levels)),
                self.split(draft),
            )
            drafts = [draft]
            if self._setting.state_count == 1 or not switched_places(draft):
                drafts += [
                    self.with_network(sections, port, own)
                    for own in self._own_best(sections, port)
                    if not switched_places(own)
                ]
                drafts += self.reductions(sections)
            for position, network in enumerate(self.networks):
                if isinstance(network, SwitchedNetwork):
                    own = sections[2 * position]
                    drafts += [self.with_network(sections, position, one) for one in network.with_switches(own, 6)]
                    drafts += [
                        self.with_network(sections, position, one)
                        for _ in range(2)
                        for one in network.changes_in(own, state)
                    ]
            polisher, screened, found = problem.polisher(), Ranking(), Ranking()
            polisher.focus(self._focus)
            self.enter(polisher.polish(drafts), screened)
            leaders = [own for _, own in sorted(screened.values(), key=self.cost)[:2]]
            self.enter(problem.each_exactly([*leaders, draft]), found)
            draft = min(found.values(), key=self.cost).draft
        return self.problem.rated(draft)
