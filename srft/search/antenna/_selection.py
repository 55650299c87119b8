"""Parts in stock and a tunable capacitor's steps, for circuits with switched parts.

A switched element has a position for each state: a part on a throw of a switch, or a value of a tunable capacitor. A
`Near` is a function that lists what may stand in for an element, up to so many values to either side.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from srft.circuit._ladder import in_mode
from srft.circuit.elements._arm import Draft, Restricted, shape_of
from srft.circuit.elements._element import Element, Part, parts_in
from srft.circuit.elements._switched import Switched, SwitchedKind
from srft.request.options._stock import Stock
from srft.search.antenna._problem import AntennaProblem
from srft.search.discrete._branch_and_bound import BranchAndBound
from srft.search.discrete._local_search import QUICK, Near, rounded
from srft.search.discrete._selection import PartSelection, best_choices
from srft.search.objective._rating import Links, RatedChain
from srft.search.polish._polisher import RatedDraft

_ROUNDING_POINTS = 24
_MOST_STATES_AT_ONCE = 3
_MOST_STEPS = 2  # to either side of a switched part's value, when several change at once
_MOST_SWEEPS = 3
_LEAST_IMPROVEMENT_DB = 1e-4


def with_parts_in_stock(problem: AntennaProblem, entry: RatedDraft, stock: Stock | None) -> RatedChain:
    """Turn the best continuous values into parts that can be bought, and steps that a tunable capacitor has.

    The steps come first, since the other parts can make up for them. Then come the parts that all the states share,
    then each state's parts for that state alone, and last all of them together.
    """
    capacitor = problem.switching.capacitor
    if capacitor and capacitor.steps:
        steps_near = partial(_capacitor_steps_near, capacitor.values)
        on_steps = _rounded_state_by_state(problem, problem.chain(entry.draft), _is_tunable_capacitor, steps_near)
        entry = problem.exactly(_with_capacitors_held(entry.draft, on_steps))

    selection = PartSelection(problem, stock, lambda _: True)
    with_shared_parts = selection.best_values(entry)
    if stock is None or not any(isinstance(arm.kind, SwitchedKind) for arm in entry.draft):
        return with_shared_parts
    chain = _rounded_state_by_state(problem, with_shared_parts.chain, _has_throws, stock.near)
    return _rounded_together(problem, chain, selection.choices_for(shape_of(entry.draft), chain), stock)


def _has_throws(element: Element) -> bool:
    return isinstance(element, Switched) and element.switch is not None


def _is_tunable_capacitor(element: Element) -> bool:
    return isinstance(element, Switched) and element.switch is None


def _rounded_state_by_state(
    problem: AntennaProblem, chain: Links, is_to_round: Callable[[Element], bool], near: Near
) -> Links:
    """Round the positions of some switched elements, each judged in its own state alone."""
    few = problem.points.thinned(_ROUNDING_POINTS)
    choices = [near if is_to_round(element) else _only_itself for element in chain]
    for state in _states(problem):
        rating = problem.rating.on(few[problem.points.mode[few] == state])
        solver = BranchAndBound(rating, lambda _: True)
        chain = rounded(solver, tuple(in_mode(chain, state)), QUICK, choices).chain
    return tuple(in_mode(chain, 0))


def _rounded_together(problem: AntennaProblem, chain: Links, shared_choices: list[Near], stock: Stock) -> RatedChain:
    """Choose the switched parts again together with those that all the states share, and judge by all the states.

    The shared parts were chosen for switched ones of any value, and a state's parts before those of the next were
    known. Each throw's off-capacitance also lets its part act in the other states.
    """
    best = RatedChain(problem.rating.merit(chain), chain)
    states = _states(problem)
    groups = [states] if len(states) <= _MOST_STATES_AT_ONCE else [[state] for state in states]
    for _ in range(_MOST_SWEEPS):
        best_before = best
        for group in groups:
            switched_near = partial(_positions_near, stock, group)
            pairs = zip(chain, shared_choices, strict=True)
            choices = [switched_near if _has_throws(element) else shared_near for element, shared_near in pairs]
            challenger = best_choices(problem.rating, best.chain, choices, lambda _: True)
            if challenger.merit < best.merit - _LEAST_IMPROVEMENT_DB:
                best = challenger
        if best is best_before or len(groups) == 1:
            break
    return best


def _states(problem: AntennaProblem) -> list[int]:
    return list(range(problem.points.mode.max() + 1))


def _only_itself(element: Element, steps: int) -> list[Element]:
    return [element]


def _positions_near(stock: Stock, states: list[int], switched: Switched, steps: int) -> list[Element]:
    """List a switched element with each combination of nearby parts in those states; the nearest comes first."""
    steps = min(steps, _MOST_STEPS)
    combinations: list[Element] = [switched]
    for state in states:
        varied: list[Element] = []
        for combination in combinations:
            varied += stock.near(_in_state(combination, state), steps)
        combinations = varied
    return [_in_state(combination, switched.state) for combination in combinations]


def _in_state(switched: Element, state: int) -> Switched:
    assert isinstance(switched, Switched)
    return replace(switched, state=state)


def _capacitor_steps_near(values: list[float], capacitor: Switched, steps: int) -> list[Element]:
    """List a tunable capacitor at those of its values that are nearest to the one in its present state."""
    present = capacitor.positions[capacitor.state]
    assert isinstance(present, Part)
    nearest = np.argsort(abs(np.array(values) - present.value), kind="stable")[: 2 * steps + 1]
    return [capacitor.with_position(capacitor.state, replace(present, value=values[k])) for k in nearest]


def _with_capacitors_held(draft: Draft, chain: Links) -> Draft:
    """Hold each tunable capacitor of a draft at the values that it has in a chain, so that no descent moves them."""
    arms = []
    for arm, element in zip(draft, chain, strict=True):
        if not (isinstance(arm.kind, SwitchedKind) and _is_tunable_capacitor(element)):
            arms.append(arm)
            continue
        positions = []
        for position, part in zip(arm.kind.split(arm), parts_in(element), strict=True):
            held_kind = Restricted(position.kind.unrestricted, capacitance=(part.value, part.value))
            positions.append(position._replace(kind=held_kind))
        arms.append(arm.kind.made_of(tuple(positions)))
    return tuple(arms)
