"""The search for an amplifier's networks.

With the rest of the amplifier fixed, one network is a double matching problem: the gain is the available
gain before it, times its own transducer gain, times the power gain after it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes
from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._circles import best_noise_source
from srft.circuit._chain import input_reflection, mismatch, output_reflection, transducer_gain_db
from srft.circuit._device import DeviceKind, EmbeddedDevice, block_of
from srft.circuit._ladder import Ladder, with_each_part
from srft.circuit._netlist import amplifier_chain, devices_and_networks
from srft.circuit._two_port import cascade
from srft.circuit.elements._arm import (
    Arm,
    Draft,
    FixedKind,
    Restricted,
    Scale,
    damping_parts,
    shape_of,
)
from srft.circuit.elements._element import Element
from srft.circuit.elements._lumped import SERIES_R
from srft.circuit.elements._vendor import within_its_data
from srft.request._embedding import Embedding
from srft.request._points import Points
from srft.request._specification import Specification
from srft.request._stages import Stages
from srft.request.options._mounting import artwork_for
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock
from srft.scattering._frequency import Z0
from srft.search._problem import SearchProblem
from srft.search._workers import Workers
from srft.search.amplifier._devices import device_starts
from srft.search.amplifier._goals import amplifier_objective, around_sharp_peaks
from srft.search.amplifier._stabilize import Loading
from srft.search.discrete._selection import PartSelection
from srft.search.ladders._bias import Bias, bypass_capacitance
from srft.search.ladders._places import Places
from srft.search.networks._candidates import FreeNetwork, GivenNetwork, Network, damper_kinds
from srft.search.networks._growth import GrowingSearch, continuous_rules
from srft.search.networks._rounds import Sections, joined
from srft.search.objective._rating import Links, RatedChain
from srft.search.polish._polisher import RatedDraft
from srft.search.real_frequency._seeds import moves_for

_WORTH_DAMPING_DB = 0.02
_MOST_DROP = 1.0  # volts over a resistor that carries a known supply current
_OUTPUT_FEED_OHMS, _INPUT_FEED_OHMS = 100.0, 1000.0  # a bipolar transistor's base draws current too


class AmplifierTask(NamedTuple):
    stages: Stages
    specification: Specification
    rules: Sequence[Rules]  # of each network
    embeddings: Sequence[Embedding]
    loadings: Sequence[Loading]
    stock: Stock | None


class AmplifierFindings(NamedTuple):
    best: AmplifierCircuit
    continuous: AmplifierCircuit  # the best with any values
    runners_up: tuple[Ladder, ...]


def search_amplifier(request: AmplifierTask, workers: Workers) -> AmplifierFindings:
    """It is stable at the corners of the tolerance; or, where nothing is, at the nominal values."""
    attempts = []
    for stable_at_corners in (True, False):
        aimed = request.specification
        for slack in (1.15, 10.0, None):  # a ceiling that is out of reach may have been traded against stability
            attempts.append(found := _Search(request, aimed, stable_at_corners, workers).findings())
            best = found.best
            if (best.is_stable_at_corners if stable_at_corners else best.is_stable) and best.reaches_its_mu:
                return found
            missed = [goal for goal in best.goals if not goal.met and goal.name.startswith("max_")]
            if not missed or slack is None:
                break
            aimed = replace(aimed, **{goal.name: goal.reached * slack for goal in missed})  # type: ignore[arg-type]
    return next((found for found in attempts if found.best.is_stable), attempts[-1])


class _Search(GrowingSearch[AmplifierCircuit]):
    def __init__(self, request: AmplifierTask, aimed: Specification, stable_at_corners: bool, workers: Workers) -> None:
        self._request, self._aimed, self._workers = request, aimed, workers
        self._rules = rules = continuous_rules(request.rules[-1], request.stock)
        stages, fixed = request.stages, list[Element]()
        self._scale = Scale(stages.points.scale.frequency, Z0, rules.notches)
        self._joints = [self._joint_starts(k, fixed) for k in range(len(stages.devices))]
        networks = [self._network(k, fixed) for k in range(len(request.rules))]
        self._fixed, self._stable_at_corners = tuple(fixed), stable_at_corners
        problem = self._problem_at(stages.points)
        super().__init__(problem, problem.polisher(), networks)

    def findings(self) -> AmplifierFindings:
        (best, *others), continuous = self.grow()
        rivals = tuple(one.chain for one in others if one.is_stable and one.meets_goals >= best.meets_goals)
        return AmplifierFindings(best, continuous, rivals)

    def finalists(
        self, part_count: int, shorter: Sequence[Draft], progress: tuple[float, float]
    ) -> tuple[SearchProblem, list[RatedDraft]]:
        best, *others = self.run(shorter or self._first_drafts(), self._focus(part_count), progress)
        winner = self.pruned(best).draft
        drafts = [winner, *(draft for _, draft in others if shape_of(draft) != shape_of(winner))]

        stages = self._request.stages
        sharp = [around_sharp_peaks(self.problem.rating, self.problem.chain(draft)) for draft in drafts]
        problem = self._problem_at(stages.points_at(np.concatenate([stages.everywhere, *sharp])))
        return problem, problem.each_exactly(drafts)

    def built(self, problem: SearchProblem, entry: RatedDraft) -> RatedChain:
        return PartSelection(problem, self._request.stock, lambda _: True).best_values(entry)

    def circuit(self, chain: Links) -> AmplifierCircuit:
        devices, ladders = devices_and_networks(chain)
        named = [network.ladder(ladder) for network, ladder in zip(self.networks, ladders, strict=True)]
        whole = with_each_part(amplifier_chain(devices, named), within_its_data)
        request = self._request
        return AmplifierCircuit(whole, request.stages, request.specification, tolerance=self._rules.tolerance)

    def verdicts(self, circuit: AmplifierCircuit) -> tuple[bool, ...]:
        is_safe = circuit.is_stable_at_corners if self._stable_at_corners else True
        return circuit.is_stable, is_safe, circuit.reaches_its_mu, circuit.meets_goals

    def _problem_at(self, points: Points) -> SearchProblem:
        rules, points = self._rules, points.in_modes(2 if self._rules.bias else 1)
        objective = amplifier_objective(points, self._request.stages, self._aimed, self._stable_at_corners)
        objective = objective.all_at_corners() if rules.robust and self._stable_at_corners else objective
        tabs = [(k > 0, k < len(self._joints)) for k in range(len(self._request.rules))]
        artworks = [
            artwork_for(
                replace(rules, port_width=rules.port_width and rules.port_width[-1:]), self._scale.frequency, own
            )
            for own in tabs
            if rules.substrate
        ]
        return SearchProblem(
            points, rules, objective, self._scale, self._workers, self._fixed, self._aimed.min_mu or 1.0, artworks
        )

    def _joint_starts(self, device: int, fixed: list[Element]) -> list[Draft]:
        stages, (before, after) = self._request.stages, self._request.loadings[device]
        own = (*before, EmbeddedDevice.of(stages.devices[device]), *after)
        kinds = [FixedKind(len(fixed) + k, element) for k, element in enumerate(own)]
        fixed += own
        arms, blocking = [Arm(kind, 1.0) for kind in kinds], bypass_capacitance(stages.points, self._rules)
        starts = device_starts(kinds[len(before)], self._request.embeddings[device], self._rules, self._scale, blocking)
        return [(*arms[: len(before)], start, *arms[len(before) + 1 :]) for start in starts]

    def _network(self, position: int, fixed: list[Element]) -> Network:
        request, given = self._request, self._request.rules[position]
        rules, points = continuous_rules(given, request.stock), request.stages.points
        current = request.embeddings[position - 1].current if position else None
        most_ohms = min(_OUTPUT_FEED_OHMS, _MOST_DROP / current if current else math.inf)
        resistors = [Restricted(SERIES_R, resistance=(0.0, ohms)) for ohms in (most_ohms, _INPUT_FEED_OHMS)]
        bias = Bias.of(rules, points, self._scale, resistors)
        if rules.topology:
            return GivenNetwork(Places(given, request.stock, self._scale, bias, fixed))
        dampers = damper_kinds(most_ohms if rules.bias and position else math.inf) if self._aimed.min_mu else []
        dampers = [kind for kind in dampers if rules.dc != "path" or kind.at_dc != "shorts"]
        faces, moves = (position > 0, position < len(self._joints)), moves_for(points, rules, self._scale)
        return FreeNetwork(bias, faces, dampers, moves, self._scale, self._workers)

    def _first_drafts(self) -> list[Draft]:
        *firsts, outputs = (network.first() for network in self.networks)
        sections = [own[0] for pair in zip(firsts, self._joints, strict=True) for own in pair]
        return [joined([*sections, output]) for output in outputs]

    def _focus(self, part_count: int) -> int:
        """Return on about how many points drafts are screened."""
        frequency = self._request.stages.points.passing.frequency
        few_ripples = int(6 + 40 * np.ptp(frequency) / frequency.max())  # in a narrow band
        longest = max(rules.elements if rules.topology else part_count for rules in self._request.rules)
        return min(2 * longest + 8, few_ripples)

    def other_changes(self, sections: Sections, position: int) -> list[Draft]:
        """The other ways to start the next device's degeneration and feedback."""
        joints, place = self._joints[position] if position < len(self._joints) else [], 2 * position + 1
        return [joined([*sections[:place], joint, *sections[place + 1 :]]) for joint in joints if len(joints) > 1]

    def matching_problems(self, sections: Sections, position: int, after: Draft, before: Draft) -> Iterator[Points]:
        """What the network at a position sees; and at the input, also the match for the least noise."""
        points, target = self._request.stages.points_in_bands, self._aimed.target()
        ahead, behind = (
            block_of(self.problem.chain(joined(own)), points.frequency)
            for own in ((*sections[: 2 * position], after), (before, *sections[2 * position + 1 :]))
        )
        source = _tamed(output_reflection(ahead.abcd, points.source))
        load = _tamed(input_reflection(behind.abcd, points.load))
        through = transducer_gain_db(cascade([ahead, behind]).abcd, points.source, points.load)
        elsewhere = through - 10 * np.log10(1 - np.abs(mismatch(source, load)) ** 2)
        excess, passing = elsewhere + points.offset_db, points.weight > 0
        excess[passing] -= 0.0 if target is None else target
        excess[passing] -= excess[passing].min()
        yield replace(points, source=source, load=load, offset_db=excess)
        if position == 0 and self._aimed.max_nf_db is not None:
            assert behind.noise is not None
            yield replace(points, load=_tamed(best_noise_source(behind.noise).conj()))

    def reductions(self, sections: Sections) -> Iterator[Draft]:
        yield from super().reductions(sections)
        for k, arm in enumerate(draft := joined(sections)):
            if isinstance(arm.kind, DeviceKind):
                yield from ((*draft[:k], *less, *draft[k + 1 :]) for less in arm.kind.reductions(arm))

    def charge(self, draft: Draft) -> float:
        return max(_WORTH_DAMPING_DB, self._rules.worth_a_part_db) * damping_parts(draft)

    def split(self, draft: Draft) -> Sections:
        devices = (k for k, arm in enumerate(draft) if isinstance(arm.kind, DeviceKind))
        loaded = zip(devices, self._request.loadings, strict=True)
        cuts = [cut for k, (before, after) in loaded for cut in (k - len(before), k + 1 + len(after))]
        return tuple(draft[a:b] for a, b in pairwise([0, *cuts, len(draft)]))


def _tamed(reflection: Complexes) -> Complexes:
    """A passive stand-in for a port that the networks so far leave active or nearly so."""
    return np.asarray(reflection / np.maximum(1, np.abs(reflection) / 0.98))
