"""What may go on the places of a board that exists.

Each place has a few candidates: kinds of part with their ranges, a feed, nothing, or what is there already. An
assignment is a shape with one of them for each place.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product, repeat
from typing import Any

import numpy as np

from srft._errors import InputError
from srft.circuit._ladder import Ladder
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._arm import (
    Arm,
    ArmKind,
    Bounds,
    Draft,
    FixedKind,
    Restricted,
    Scale,
    Shape,
    arm_from,
    shape_of,
    variables_of,
    with_variables,
)
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._line import LINES_BY_NAME
from srft.circuit.elements._lumped import PART_KINDS, RESISTORS, Lumped
from srft.circuit.elements._transformer import TRANSFORMER
from srft.circuit.elements._vacancy import VACANCIES, Vacancy
from srft.request.options._fitting import designated, fixed_element
from srft.request.options._footprint import Place
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules
from srft.request.options._shapes import dc_role, suits_dc
from srft.request.options._stock import Stock
from srft.search.ladders._bias import Bias

_MOST_ASSIGNMENTS = 400
RANGES = {"L": "inductance", "C": "capacitance", "R": "resistance"}


class Places:
    def __init__(
        self,
        rules: Rules,
        stock: Stock | None,
        scale: Scale,
        bias: Bias,
        fixed: list[Element],
        most_changes: int | None = None,
    ) -> None:
        """What the kernels are to take as it is gets appended to `fixed`."""
        self._rules, self._stock, self._scale, self._bias, self._fixed = rules, stock, scale, bias, fixed
        self._most_changes = len(rules.places) if most_changes is None else most_changes
        self._rng, self._changes = np.random.default_rng(0), set[ArmKind]()
        self._candidates = [self._feeds_for(place) + self._candidates_for(place) for place in rules.places]
        self._candidates += [[TRANSFORMER]] * rules.transformer

    def is_change(self, candidate: ArmKind) -> bool:
        return candidate in self._changes

    def designated(self, chain: Sequence[Element]) -> Ladder:
        return Ladder(map(designated, chain, [*self._rules.places, Place("cascade")]))  # the last is the transformer's

    def assignments(self) -> list[Shape]:
        """All, or some at random; where few changes are allowed, those with the fewest."""
        every: Iterable[Shape] = product(*self._candidates)
        if math.prod(map(len, self._candidates)) > _MOST_ASSIGNMENTS:
            first = tuple(own[0] for own in self._candidates)
            drawn = (self._drawn(first) for _ in range((40 if self._rules.bias else 2) * _MOST_ASSIGNMENTS))
            every = dict.fromkeys([first, *self._changed_once(first), *drawn])
        if allowed := list(islice(filter(self.allows, every), _MOST_ASSIGNMENTS)):
            return allowed
        if self._rules.bias and not any(place.fitted for place in self._rules.places):
            raise InputError(
                "The topology has no room for the bias. From each transistor, it needs a shunt place for the feed and "
                "then a series place for the DC block, with nothing to ground between them that conducts."
            )
        remedy = ", or allow more changes" * (self._most_changes < len(self._rules.places))
        raise InputError(f"The topology contradicts the response or the dc option. Drop that option{remedy}.")

    def allows(self, assignment: Shape) -> bool:
        return sum(map(self.is_change, assignment)) <= self._most_changes and suits_dc(
            self._rules, (dc_role(own.exact) if own.exact else own.at_dc for own in assignment)
        )

    def starts(self, assignments: list[Shape], more: int) -> list[Draft]:
        """A few for each assignment, and about so many more for those that leave no place vacant."""
        full = [own for own in assignments if all(one.part_count or one.exact or one is TRANSFORMER for one in own)]
        shapes = assignments * 4 + full * (more // max(len(full), 1))
        return self.shaken([tuple(map(any_arm, own)) for own in shapes], 0.5, 2.5)

    def shaken(self, drafts: list[Draft], least: float, most: float) -> list[Draft]:
        centres = (np.maximum(variables_of(draft), 0.05) for draft in drafts)
        return [
            with_variables(draft, (centre * np.exp(spread * self._rng.normal(size=len(centre)))).tolist())
            for draft, centre, spread in zip(drafts, centres, np.linspace(least, most, len(drafts)), strict=True)
        ]

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        for other, size in product(filter(self.allows, self._changed_once(shape_of(draft))), (0.05, 1.0)):
            yield tuple(
                arm if arm.kind is new else any_arm(new)._replace(size=size)
                for arm, new in zip(draft, other, strict=True)
            )

    def _drawn(self, first: Shape) -> Shape:
        changed = self._rng.permutation(len(first))[: self._most_changes]
        return tuple(
            own[self._rng.integers(len(own))] if k in changed else first[k] for k, own in enumerate(self._candidates)
        )

    def _changed_once(self, assignment: Shape) -> Iterator[Shape]:
        for k, candidates in enumerate(self._candidates):
            yield from (
                (*assignment[:k], other, *assignment[k + 1 :]) for other in candidates if other is not assignment[k]
            )

    def _feeds_for(self, place: Place) -> list[ArmKind]:
        if not self._rules.bias or place.fitted or place.connection != "shunt" or place.kind not in (None, "L", "feed"):
            return []
        feeds = self._bias.feeds(int(not self._rules.fed_ends[0]), place.values)
        damped = [own for feed in feeds for own in feed.kind.variants(feed) if place.is_damped]
        return list(dict.fromkeys(own.kind for own in feeds + damped))

    def _candidates_for(self, place: Place) -> list[ArmKind]:
        if place.kind == "feed":
            return []
        if place.is_fixed or place.kind == "kept":
            return [self._exactly(place.fitted or fixed_element(place, self._rules, self._scale.frequency))]
        if place.is_line:
            ohms = self._rules.line_range(self._scale.frequency, place.values)
            return [Restricted(LINES_BY_NAME[str(place.kind)], line_impedance=ohms, delay=place.delay)]
        kept, others = [self._exactly(place.fitted)] if place.fitted else [], list[ArmKind]()
        if isinstance(old := place.fitted, Part) and old.kind != "R":
            kept *= PART_KINDS[old.kind, old.connection] in self._rules.kinds
        for letter in place.kind or "LC":
            kind = RESISTORS[place.connection == "shunt"] if letter == "R" else PART_KINDS[letter, place.connection]
            if letter == "R" or kind in (*self._rules.kinds, self._rules.needed):
                own: dict[str, Any] = (
                    {RANGES[letter]: self._range(letter, place)} if place.values or letter == "R" else {}
                )
                others.append(Restricted(kind, **own))
        if not (place.values or isinstance(place.fitted, Vacancy)):
            others.append(Restricted(VACANCIES[place.connection]))
        self._changes.update(others if place.fitted else ())
        return kept + others

    def _range(self, letter: str, place: Place) -> Bounds:
        within = place.values or ANY_VALUE
        if self._stock is None:
            return within
        if not (values := [part.value for part in self._stock.between(letter, place.connection, within)]):
            low, high = (engineering(end, UNITS[letter]) for end in within)
            raise InputError(
                f"Nothing in stock lies between {low} and {high}. Widen that place's range, or the stock's."
            )
        return min(values), max(values)

    def _exactly(self, element: Element) -> ArmKind:
        """The kernels vary a plain part within its tolerance; all else they take as it is."""
        if isinstance(element, Vacancy):
            return Restricted(VACANCIES[element.connection], element)
        if isinstance(element, Lumped) and element.kind != "R":
            pinned: dict[str, Any] = {RANGES[element.kind]: (element.value, element.value)}
            return Restricted(PART_KINDS[element.kind, element.connection], element, **pinned)
        self._fixed.append(element)
        return Restricted(FixedKind(len(self._fixed) - 1, element), element)


def any_arm(kind: ArmKind) -> Arm:
    return arm_from(kind, repeat(1.0))
