"""Parts in stock and a tunable capacitor's steps, for circuits with switched parts."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from srft.circuit._ladder import in_mode
from srft.circuit.elements._arm import Arm, Draft, Restricted, shape_of
from srft.circuit.elements._element import Element
from srft.circuit.elements._switched import Switched, SwitchedKind
from srft.request.options._stock import Stock
from srft.search.antenna._problem import AntennaProblem
from srft.search.discrete._branch_and_bound import BranchAndBound
from srft.search.discrete._local_search import QUICK, Near, rounded
from srft.search.discrete._selection import PartSelection, best_choices
from srft.search.objective._rating import Links, RatedChain
from srft.search.polish._polisher import RatedDraft

_POINTS = 24
_STATES_AT_ONCE = 3
_MOST_STEPS = 2  # to either side of a switched part's value, when several change at once
_MOST_SWEEPS = 3
_GAIN_DB = 1e-4


def bought(problem: AntennaProblem, entry: RatedDraft, stock: Stock | None) -> RatedChain:
    """The steps come first, since the other parts can make up for them. Each state's parts are chosen for it alone."""
    if (capacitor := problem.switching.capacitor) and capacitor.steps:
        entry = problem.exactly(
            _pinned(entry.draft, _by_state(problem, problem.chain(entry.draft), _steps(capacitor.values), True))
        )
    selection = PartSelection(problem, stock, lambda _: True)
    if stock is None or not any(isinstance(arm.kind, SwitchedKind) for arm in entry.draft):
        return selection.best_values(entry)
    chain = _by_state(problem, selection.best_values(entry).chain, stock.near, False)
    return _together(problem, chain, selection.choices_for(shape_of(entry.draft), chain), stock)


def _together(problem: AntennaProblem, chain: Links, choices: list[Near], stock: Stock) -> RatedChain:
    """Choose the switched parts again together with those that all the states share, and judge by all the states.

    The shared parts were chosen for switched ones of any value, and a state's parts before those of the next were
    known. Each throw's off-capacitance also lets its part act in the other states.
    """
    best = RatedChain(problem.rating.merit(chain), chain)
    states = list(range(problem.points.mode.max() + 1))
    groups = [states] if len(states) <= _STATES_AT_ONCE else [[state] for state in states]
    for _ in range(_MOST_SWEEPS):
        before = best
        for group in groups:
            switched = partial(_positions_near, stock, group)
            near = [switched if _has_throws(link) else own for link, own in zip(chain, choices, strict=True)]
            found = best_choices(problem.rating, best.chain, near, lambda _: True)
            if found.merit < best.merit - _GAIN_DB:
                best = found
        if best is before or len(groups) == 1:
            break
    return best


def _has_throws(link: Element) -> bool:
    return isinstance(link, Switched) and link.switch is not None


def _positions_near(stock: Stock, states: list[int], link: Switched, steps: int) -> list[Element]:
    """Return the link with each combination of nearby parts in those states; the nearest comes first."""
    choices: list[Any] = [link]
    for state in states:
        in_state = [replace(choice, state=state) for choice in choices]
        choices = [near for choice in in_state for near in stock.near(choice, min(steps, _MOST_STEPS))]
    return [replace(choice, state=link.state) for choice in choices]


def _by_state(problem: AntennaProblem, chain: Links, near: Near, tunable: bool) -> Links:
    index = problem.points.thinned(_POINTS)
    choices: list[Near] = [
        near if isinstance(own, Switched) and (own.switch is None) == tunable else (lambda link, _: [link])
        for own in chain
    ]
    for state in range(problem.points.mode.max() + 1):
        rating = problem.rating.on(index[problem.points.mode[index] == state])
        chain = rounded(BranchAndBound(rating, lambda _: True), tuple(in_mode(chain, state)), QUICK, choices).chain
    return tuple(in_mode(chain, 0))


def _steps(values: list[float]) -> Near:
    def near(link: Switched, steps: int) -> list[Element]:
        own: Any = link.positions[link.state]
        nearest = np.argsort(abs(np.array(values) - own.value), kind="stable")[: 2 * steps + 1]
        return [link.with_position(link.state, replace(own, value=values[k])) for k in nearest]

    return near


def _pinned(draft: Draft, chain: Links) -> Draft:
    """With each tunable capacitor held at its values."""

    def held(arm: Arm, element: Any) -> Arm:
        if not (isinstance(arm.kind, SwitchedKind) and element.switch is None):
            return arm
        members = zip(arm.kind.split(arm), element.value, strict=True)
        return arm.kind.made_of(
            tuple(
                own._replace(kind=Restricted(own.kind.unrestricted, capacitance=(farad, farad)))
                for own, farad in members
            )
        )

    return tuple(map(held, draft, chain))
