"""The search for an amplifier's networks.

With the rest of the amplifier fixed, one network is a double matching problem: the gain is the available gain before
it, times its own transducer gain, times the power gain after it.

A draft is the whole amplifier as one row of normalized elements, or arms. Its sections are the input network, the first
device with its loading resistors, the next network, and so on. So the network at position k comes before device k.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from srft._arrays import Complexes
from srft.analysis._amplifier import AmplifierCircuit
from srft.analysis._circles import best_noise_source
from srft.circuit._chain import input_reflection, mismatch, output_reflection, transducer_gain_db
from srft.circuit._device import DeviceKind, EmbeddedDevice, block_of
from srft.circuit._ladder import Ladder, with_each_part
from srft.circuit._microstrip import Artwork
from srft.circuit._netlist import amplifier_chain, devices_and_networks
from srft.circuit._two_port import cascade
from srft.circuit.elements._arm import Arm, ArmKind, Draft, FixedKind, Restricted, Scale, damping_parts, shape_of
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
from srft.search._moves import moves_for, replacing
from srft.search._problem import SearchProblem
from srft.search._workers import Workers
from srft.search.amplifier._devices import device_starts, devices_on_vias
from srft.search.amplifier._goals import amplifier_objective, around_sharp_peaks, least_mu_of
from srft.search.amplifier._stabilize import Loading
from srft.search.discrete._selection import PartSelection
from srft.search.ladders._bias import Bias, bypass_capacitance
from srft.search.ladders._places import Places
from srft.search.networks._candidates import FreeNetwork, GivenNetwork, Network, damper_kinds
from srft.search.networks._growth import GrowingSearch, continuous_rules
from srft.search.networks._rounds import Sections, joined
from srft.search.objective._rating import Links, RatedChain
from srft.search.polish._polisher import RatedDraft

_CEILING_SLACKS = (1.15, 10.0)  # the factors over what was reached to which missed ceilings are raised, in turn
_WORTH_A_DAMPING_PART_DB = 0.02
_MOST_SUPPLY_DROP = 1.0  # volts over a resistor that carries a known supply current
_MOST_OUTPUT_FEED_OHMS = 100.0
_MOST_INPUT_FEED_OHMS = 1000.0  # a bipolar transistor's base draws current too
_MOST_REFLECTION_TO_MATCH = 0.98


class AmplifierTask(NamedTuple):
    """All that the search for an amplifier needs of the request."""

    stages: Stages
    specification: Specification
    rules: Sequence[Rules]  # of each network
    embeddings: Sequence[Embedding]  # the degeneration, the feedback and the supply current of each device
    loadings: Sequence[Loading]  # the fixed stabilizing resistors of each device
    stock: Stock | None

    @property
    def devices(self) -> list[EmbeddedDevice]:
        """Each device on its vias, as yet without degeneration or feedback."""
        return devices_on_vias(self.stages, self.embeddings, self.rules[-1])


class AmplifierFindings(NamedTuple):
    best: AmplifierCircuit
    continuous: AmplifierCircuit  # the best with any values, in stock or not
    runners_up: tuple[Ladder, ...]


def search_amplifier(task: AmplifierTask, workers: Workers) -> AmplifierFindings:
    """Find the best amplifier that is stable at the corners of the tolerance; or, if none is, at the nominal values.

    Failing that too, return the first that was stable but missed its mu, or else the last that was found.
    """
    failures = []
    for stable_at_corners in (True, False):
        for findings in _attempts(task, stable_at_corners, workers):
            best = findings.best
            is_stable = best.is_stable_at_corners if stable_at_corners else best.is_stable
            if is_stable and best.reaches_its_mu:
                return findings
            failures.append(findings)
    return next((findings for findings in failures if findings.best.is_stable), failures[-1])


def _attempts(task: AmplifierTask, stable_at_corners: bool, workers: Workers) -> Iterator[AmplifierFindings]:
    """Search for what is asked, and then with the missed ceilings on noise and VSWR raised more and more.

    A ceiling that is out of reach may have been traded against stability.
    """
    aimed_for = task.specification
    findings = _AmplifierSearch(task, aimed_for, stable_at_corners, workers).findings()
    yield findings
    for slack in _CEILING_SLACKS:
        missed = [goal for goal in findings.best.goals if not goal.met and goal.name.startswith("max_")]
        if not missed:
            return
        raised_ceilings: dict[str, Any] = {goal.name: goal.reached * slack for goal in missed}
        aimed_for = replace(aimed_for, **raised_ceilings)
        findings = _AmplifierSearch(task, aimed_for, stable_at_corners, workers).findings()
        yield findings


class _AmplifierSearch(GrowingSearch[AmplifierCircuit]):
    """One attempt. It optimizes for the goals `aimed_for`, and its circuits are judged by those of the task."""

    def __init__(
        self, task: AmplifierTask, aimed_for: Specification, stable_at_corners: bool, workers: Workers
    ) -> None:
        self._task = task
        self._aimed_for = aimed_for
        self._stable_at_corners = stable_at_corners
        self._workers = workers
        self._rules = continuous_rules(task.rules[-1], task.stock)
        self._scale = Scale(task.stages.points.scale.frequency, Z0, self._rules.notches)
        self._device_count = len(task.stages.devices)

        fixed: list[Element] = []  # gathers the elements that have nothing to choose
        self._starts_by_device = [self._device_sections(device, fixed) for device in range(self._device_count)]
        networks = [self._network(position, fixed) for position in range(len(task.rules))]
        self._fixed = tuple(fixed)
        problem = self._problem_at(task.stages.points)
        super().__init__(problem, problem.polisher(), networks)

    def findings(self) -> AmplifierFindings:
        (best, *rivals), continuous = self.grow()
        runners_up = []
        for rival in rivals:
            if rival.is_stable and (rival.meets_goals or not best.meets_goals):
                runners_up.append(rival.chain)
        return AmplifierFindings(best, continuous, tuple(runners_up))

    def finalists(
        self, part_count: int, shorter: Sequence[Draft], progress: tuple[float, float]
    ) -> tuple[SearchProblem, list[RatedDraft]]:
        """Search at one part count, and finish the best with more points around their sharp resonances."""
        best, *others = self.run(shorter or self._first_drafts(), self._screening_point_count(part_count), progress)
        winner = self.pruned(best).draft
        drafts = [winner] + [entry.draft for entry in others if shape_of(entry.draft) != shape_of(winner)]

        stages = self._task.stages
        more_frequencies = [around_sharp_peaks(self.problem.rating, self.problem.chain(draft)) for draft in drafts]
        problem = self._problem_at(stages.points_at(np.concatenate([stages.everywhere, *more_frequencies])))
        return problem, problem.each_exactly(drafts)

    def built(self, problem: SearchProblem, entry: RatedDraft) -> RatedChain:
        return PartSelection(problem, self._task.stock, lambda _: True).best_values(entry)

    def circuit(self, chain: Links) -> AmplifierCircuit:
        devices, ladders = devices_and_networks(chain)
        named_ladders = [network.ladder(ladder) for network, ladder in zip(self.networks, ladders, strict=True)]
        elements = with_each_part(amplifier_chain(devices, named_ladders), within_its_data)
        return AmplifierCircuit(elements, self._task.stages, self._task.specification, tolerance=self._rules.tolerance)

    def verdicts(self, circuit: AmplifierCircuit) -> tuple[bool, ...]:
        is_stable_enough = circuit.is_stable_at_corners if self._stable_at_corners else True
        return circuit.is_stable, is_stable_enough, circuit.reaches_its_mu, circuit.meets_goals

    def split(self, draft: Draft) -> Sections:
        device_places = [place for place, arm in enumerate(draft) if isinstance(arm.kind, DeviceKind)]
        cuts = [0]
        for place, loading in zip(device_places, self._task.loadings, strict=True):
            cuts += [place - len(loading.before), place + 1 + len(loading.after)]
        cuts.append(len(draft))
        return tuple(draft[start:end] for start, end in pairwise(cuts))

    def charge(self, draft: Draft) -> float:
        return max(_WORTH_A_DAMPING_PART_DB, self._rules.worth_a_part_db) * damping_parts(draft)

    def other_changes(self, sections: Sections, position: int) -> list[Draft]:
        """List the other ways to start the degeneration and the feedback of the device after that network."""
        if position >= self._device_count:
            return []
        starts = self._starts_by_device[position]
        if len(starts) < 2:
            return []
        place = 2 * position + 1
        return [joined([*sections[:place], start, *sections[place + 1 :]]) for start in starts]

    def reductions(self, sections: Sections) -> Iterator[Draft]:
        """Yield the drafts with one part fewer in a network, or around a device."""
        yield from super().reductions(sections)
        draft = joined(sections)
        for place, arm in enumerate(draft):
            if isinstance(arm.kind, DeviceKind):
                for remainder in arm.kind.reductions(arm):
                    yield replacing(draft, place, *remainder)

    def matching_problems(
        self, sections: Sections, position: int, at_source: Draft, at_load: Draft
    ) -> Iterator[Points]:
        """Yield the double matching problem of a network; and at the input, also the match for the least noise."""
        points = self._task.stages.points_in_bands
        before = block_of(self.problem.chain(joined([*sections[: 2 * position], at_source])), points.frequency)
        after = block_of(self.problem.chain(joined([at_load, *sections[2 * position + 1 :]])), points.frequency)
        source = _made_passive(output_reflection(before.abcd, points.source))
        load = _made_passive(input_reflection(after.abcd, points.load))

        # The network may lose more where the rest of the amplifier has gain to spare.
        gain_without_network_db = transducer_gain_db(cascade([before, after]).abcd, points.source, points.load)
        gain_of_rest_db = gain_without_network_db - 10 * np.log10(1 - np.abs(mismatch(source, load)) ** 2)
        spare_gain_db = gain_of_rest_db + points.offset_db
        in_passband = points.weight > 0
        target_db = self._aimed_for.target()
        if target_db is not None:
            spare_gain_db[in_passband] -= target_db
        spare_gain_db[in_passband] -= spare_gain_db[in_passband].min()
        yield replace(points, source=source, load=load, offset_db=spare_gain_db)

        if position == 0 and self._aimed_for.max_nf_db is not None:
            assert after.noise is not None
            yield replace(points, load=_made_passive(best_noise_source(after.noise).conj()))

    def _problem_at(self, points: Points) -> SearchProblem:
        rules = self._rules
        if rules.bias:
            points = points.in_modes(2)  # with the supplies open, and shorted
        objective = amplifier_objective(points, self._task.stages, self._aimed_for, self._stable_at_corners)
        objective = objective.with_strictness(is_robust=rules.robust and self._stable_at_corners)
        least_mu = least_mu_of(self._aimed_for)
        track = max(network_rules.board.track for network_rules in self._task.rules)
        return SearchProblem(
            points, rules, objective, self._scale, self._workers, self._fixed, least_mu, self._artworks(), track
        )

    def _artworks(self) -> list[Artwork]:
        """Choose the strips at the two ends of each network. The last port_width is that of the devices' tabs."""
        rules = self._rules
        if not rules.substrate:
            return []
        if rules.port_width:
            rules = replace(rules, port_width=rules.port_width[-1:])
        positions = range(len(self._task.rules))
        return [artwork_for(rules, self._scale.frequency, self._device_ends(position)) for position in positions]

    def _device_ends(self, position: int) -> tuple[bool, bool]:
        """Tell whether the source, and whether the load, of the network at a position is a device."""
        return position > 0, position < self._device_count

    def _device_sections(self, device: int, fixed: list[Element]) -> list[Draft]:
        """List the ways to start a device between its loading resistors, and append those elements to `fixed`."""

        def fixed_kind(element: Element) -> FixedKind:
            fixed.append(element)
            return FixedKind(len(fixed) - 1, element)

        stages = self._task.stages
        loading = self._task.loadings[device]
        before = [Arm(fixed_kind(resistor), 1.0) for resistor in loading.before]
        bare = fixed_kind(self._task.devices[device])
        after = [Arm(fixed_kind(resistor), 1.0) for resistor in loading.after]
        blocking_capacitance = bypass_capacitance(stages.points, self._rules)
        starts = device_starts(bare, self._task.embeddings[device], self._rules, self._scale, blocking_capacitance)
        return [(*before, start, *after) for start in starts]

    def _network(self, position: int, fixed: list[Element]) -> Network:
        """Set up the choices for the network at a position. What it has that is fixed gets appended to `fixed`."""
        task = self._task
        points = task.stages.points
        rules = continuous_rules(task.rules[position], task.stock)
        feed_resistors = [
            Restricted(SERIES_R, resistance=(0.0, self._most_ohms_in_supply(position))),
            Restricted(SERIES_R, resistance=(0.0, _MOST_INPUT_FEED_OHMS)),
        ]
        bias = Bias.of(rules, points, self._scale, feed_resistors)
        if rules.topology:
            return GivenNetwork(Places(task.rules[position], task.stock, self._scale, bias, fixed))
        return FreeNetwork(
            bias,
            moves_for(points, rules, self._scale),
            self._scale,
            self._workers,
            device_ends=self._device_ends(position),
            dampers=self._dampers(position, rules),
        )

    def _most_ohms_in_supply(self, position: int) -> float:
        """Return the largest resistor that may carry the supply current of the device before a network."""
        current = self._task.embeddings[position - 1].current if position > 0 else None
        if not current:
            return _MOST_OUTPUT_FEED_OHMS
        return min(_MOST_OUTPUT_FEED_OHMS, _MOST_SUPPLY_DROP / current)

    def _dampers(self, position: int, rules: Rules) -> list[ArmKind]:
        """List the kinds of resistive arm with which a network may reach the mu that is asked for."""
        if not self._aimed_for.min_mu:
            return []
        may_carry_supply = rules.bias and position > 0
        kinds = damper_kinds(self._most_ohms_in_supply(position) if may_carry_supply else math.inf)
        if rules.dc == "path":
            return [kind for kind in kinds if kind.at_dc != "shorts"]
        return kinds

    def _first_drafts(self) -> list[Draft]:
        """List the simplest amplifiers. They differ only in the output network, which has the notches."""
        sections = []
        for network, starts in zip(self.networks[:-1], self._starts_by_device, strict=True):
            sections += [network.first()[0], starts[0]]
        return [joined([*sections, output]) for output in self.networks[-1].first()]

    def _screening_point_count(self, part_count: int) -> int:
        """Return on about how many points drafts are screened: enough for the ripples, which a narrow band lacks."""
        frequency = self._task.stages.points.passing.frequency
        for_bandwidth = int(6 + 40 * np.ptp(frequency) / frequency.max())
        longest_network = max(rules.elements if rules.topology else part_count for rules in self._task.rules)
        return min(2 * longest_network + 8, for_bandwidth)


def _made_passive(reflection: Complexes) -> Complexes:
    """Shrink the reflection of a port that the networks so far leave active or nearly so, so that it can be matched."""
    return np.asarray(reflection / np.maximum(1, np.abs(reflection) / _MOST_REFLECTION_TO_MATCH))
