"""What may go on the places of a board that exists. A place is the pads for one element.

Each place has a few candidates: kinds of part with their ranges, a bias feed, nothing, or what is there already. An
assignment has one candidate for each place, and a draft is an assignment with normalized values.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product, repeat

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
from srft.circuit.elements._lumped import PART_KINDS, SERIES_R, SHUNT_R, Lumped
from srft.circuit.elements._transformer import TRANSFORMER
from srft.circuit.elements._vacancy import VACANCIES, Vacancy
from srft.request.options._fitting import designated, fixed_element
from srft.request.options._footprint import Place
from srft.request.options._options import ANY_VALUE
from srft.request.options._rules import Rules
from srft.request.options._shapes import dc_role, suits_dc
from srft.request.options._stock import Stock
from srft.search._tracks import BehindTrack, with_track
from srft.search.ladders._bias import Bias

_MOST_ASSIGNMENTS = 400
_DRAWS = 2 * _MOST_ASSIGNMENTS
_DRAWS_WITH_BIAS = 40 * _MOST_ASSIGNMENTS  # few random assignments have their feeds and blocks in order
_STARTS_PER_ASSIGNMENT = 4
_SMALL_SIZE = 0.05  # normalized
_LARGE_SIZE = 1.0

# The least and the most standard deviation of the logarithm of a random factor on a value.
_SPREADS_OF_STARTS = (0.5, 2.5)
_SPREADS_OF_SHAKES = (0.2, 1.5)


class Places:
    """The candidates for each place of one network, and the ways to combine them."""

    def __init__(
        self,
        rules: Rules,
        stock: Stock | None,
        scale: Scale,
        bias: Bias,
        fixed: list[Element],
        most_changes: int | None = None,
    ) -> None:
        """List the candidates. Elements that the kernels are to take as they are get appended to `fixed`.

        `most_changes` is how many of the elements that are fitted now may be replaced.
        """
        self._rules = rules
        self._stock = stock
        self._scale = scale
        self._bias = bias
        self._fixed = fixed
        self._most_changes = len(rules.places) if most_changes is None else most_changes
        self._rng = np.random.default_rng(0)
        self._changes: set[ArmKind] = set()
        self._candidates: list[list[ArmKind]] = []
        for index, place in enumerate(rules.places):
            has_track = index > 0 and rules.board.track > 0
            self._candidates.append(self._feeds_for(place) + self._elements_for(place, has_track))
        if rules.transformer:
            self._candidates.append([TRANSFORMER])

    def is_change(self, candidate: ArmKind) -> bool:
        """Tell whether a candidate would replace something that is fitted now."""
        return candidate in self._changes

    def designated(self, chain: Sequence[Element]) -> Ladder:
        """Give each element the name of its place."""
        transformers_place = Place("cascade")
        return Ladder(map(designated, chain, [*self._rules.places, transformers_place]))

    def assignments(self) -> list[Shape]:
        """List the allowed assignments; if they are too many, those with the fewest changes and some at random."""
        assignments: Iterable[Shape] = product(*self._candidates)
        if math.prod(map(len, self._candidates)) > _MOST_ASSIGNMENTS:
            first = tuple(candidates[0] for candidates in self._candidates)
            draw_count = _DRAWS_WITH_BIAS if self._rules.bias else _DRAWS
            drawn = [self._changed_at_random(first) for _ in range(draw_count)]
            assignments = dict.fromkeys([first, *self._changed_once(first), *drawn])
        allowed = list(islice(filter(self.allows, assignments), _MOST_ASSIGNMENTS))
        if not allowed:
            raise InputError(self._why_nothing_is_allowed())
        return allowed

    def allows(self, assignment: Shape) -> bool:
        """Tell whether an assignment has few enough changes, and does what is asked at DC."""
        if sum(map(self.is_change, assignment)) > self._most_changes:
            return False
        dc_roles = (dc_role(kind.exact) if kind.exact else kind.at_dc for kind in assignment)
        return suits_dc(self._rules, dc_roles)

    def starts(self, assignments: list[Shape], more: int) -> list[Draft]:
        """Draw a few drafts for each assignment, and about so many more for those that leave no place vacant."""
        full = [assignment for assignment in assignments if all(map(_fills_its_place, assignment))]
        shapes = assignments * _STARTS_PER_ASSIGNMENT + full * (more // max(len(full), 1))
        drafts = [tuple(map(unit_arm, shape)) for shape in shapes]
        return self.shaken(drafts, _SPREADS_OF_STARTS)

    def shaken(self, drafts: list[Draft], spreads: tuple[float, float] = _SPREADS_OF_SHAKES) -> list[Draft]:
        """Multiply each value by a log-normal factor, whose spread grows from the first draft to the last."""
        shaken = []
        for draft, spread in zip(drafts, np.linspace(*spreads, len(drafts)), strict=True):
            values = np.maximum(variables_of(draft), _SMALL_SIZE)
            factors = np.exp(spread * self._rng.normal(size=len(values)))
            shaken.append(with_variables(draft, (values * factors).tolist()))
        return shaken

    def neighbours(self, draft: Draft) -> Iterator[Draft]:
        """Yield the draft with another candidate in one place, at a small and at a large size."""
        for assignment in self._changed_once(shape_of(draft)):
            if not self.allows(assignment):
                continue
            for size in (_SMALL_SIZE, _LARGE_SIZE):
                pairs = zip(draft, assignment, strict=True)
                yield tuple(arm if arm.kind is kind else unit_arm(kind)._replace(size=size) for arm, kind in pairs)

    def _why_nothing_is_allowed(self) -> str:
        if self._rules.bias and not any(place.fitted for place in self._rules.places):
            return (
                "The topology has no room for the bias. From each transistor, it needs a shunt place for the feed and "
                "then a series place for the DC block, with nothing to ground between them that conducts."
            )
        remedy = "Drop that option"
        if self._most_changes < len(self._rules.places):
            remedy += ", or allow more changes"
        return f"The topology contradicts the response or the dc option. {remedy}."

    def _changed_at_random(self, assignment: Shape) -> Shape:
        """Draw new candidates for as many random places as may be changed."""
        changed_places = self._rng.permutation(len(assignment))[: self._most_changes]
        kinds = list(assignment)
        for place, candidates in enumerate(self._candidates):
            if place in changed_places:
                kinds[place] = candidates[self._rng.integers(len(candidates))]
        return tuple(kinds)

    def _changed_once(self, assignment: Shape) -> Iterator[Shape]:
        """Yield every assignment that differs from this in one place."""
        for place, candidates in enumerate(self._candidates):
            for candidate in candidates:
                if candidate is not assignment[place]:
                    yield (*assignment[:place], candidate, *assignment[place + 1 :])

    def _feeds_for(self, place: Place) -> list[ArmKind]:
        """List the kinds of bias feed that may go on a place."""
        could_be_a_feed = place.connection == "shunt" and place.kind in (None, "L", "feed")
        if not self._rules.bias or place.fitted or not could_be_a_feed:
            return []
        fed_end = 0 if self._rules.fed_ends[0] else 1
        feeds = self._bias.feeds(fed_end, place.values)
        if place.is_damped:
            feeds += [damped for feed in feeds for damped in feed.kind.variants(feed)]
        return list(dict.fromkeys(feed.kind for feed in feeds))

    def _elements_for(self, place: Place, has_track: bool) -> list[ArmKind]:
        """List all the candidates for a place but feeds. What is fitted there comes first."""
        if place.kind == "feed":
            return []
        if place.is_fixed or place.kind == "kept":
            element = place.fitted or fixed_element(place, self._rules, self._scale.frequency)
            return [self._kind_held_at(element, has_track)]
        if place.is_line:
            ohms = self._rules.line_range(self._scale.frequency, place.values)
            return [Restricted(LINES_BY_NAME[str(place.kind)], line_impedance=ohms, delay=place.delay)]
        if not place.fitted:
            return self._new_parts_for(place, has_track)

        kept = self._kind_held_at(place.fitted, has_track)
        replacements = self._new_parts_for(place, has_track)
        self._changes.update(replacements)
        return [kept, *replacements] if self._may_stay(place.fitted) else replacements

    def _may_stay(self, fitted: Element) -> bool:
        """Tell whether the rules allow an element that is fitted. They can forbid only inductors and capacitors."""
        if isinstance(fitted, Part) and fitted.kind != "R":
            return PART_KINDS[fitted.kind, fitted.connection] in self._rules.kinds
        return True

    def _new_parts_for(self, place: Place, has_track: bool) -> list[ArmKind]:
        """List the kinds of part that a place takes; and, unless it asks for values, the choice to leave it vacant.

        Each is an object of its own, so that one place's candidate is never taken for another's.
        """
        candidates: list[ArmKind] = []
        for letter in place.kind or "LC":
            if letter == "R":
                resistor = SHUNT_R if place.connection == "shunt" else SERIES_R
                candidates.append(Restricted(resistor, resistance=self._range_at(place, letter)))
                continue
            kind = PART_KINDS[letter, place.connection]
            if kind not in (*self._rules.kinds, self._rules.needed):
                continue
            if place.values:
                candidates.append(_within(kind, letter, self._range_at(place, letter)))
            else:
                candidates.append(Restricted(kind))
        if not place.values and not isinstance(place.fitted, Vacancy):
            candidates.append(Restricted(VACANCIES[place.connection]))
        if has_track:
            return [BehindTrack(candidate) for candidate in candidates]
        return candidates

    def _range_at(self, place: Place, letter: str) -> Bounds:
        """Return the range of a place's value, narrowed to the parts in stock."""
        within = place.values or ANY_VALUE
        if self._stock is None:
            return within
        values = [part.value for part in self._stock.between(letter, place.connection, within)]
        if not values:
            low, high = (engineering(end, UNITS[letter]) for end in within)
            raise InputError(
                f"Nothing in stock lies between {low} and {high}. Widen that place's range, or the stock's."
            )
        return min(values), max(values)

    def _kind_held_at(self, element: Element, has_track: bool) -> ArmKind:
        """Make the candidate that is exactly this element, behind the board's track if its place has one.

        The kernels vary a plain inductor or capacitor within its tolerance; all else they take as it is.
        """
        if has_track:
            element = with_track(element, self._rules.board.track)
        held: ArmKind
        if isinstance(element, Vacancy):
            held = Restricted(VACANCIES[element.connection], element)
        elif isinstance(element, Lumped) and element.kind != "R":
            kind = PART_KINDS[element.kind, element.connection]
            held = _within(kind, element.kind, (element.value, element.value), element)
        else:  # its chain matrix is tabulated, and includes the track
            self._fixed.append(element)
            return Restricted(FixedKind(len(self._fixed) - 1, element), element)
        return BehindTrack(held) if has_track else held


def unit_arm(kind: ArmKind) -> Arm:
    """Make an arm of a kind, with all its normalized values at 1."""
    return arm_from(kind, repeat(1.0))


def _within(kind: ArmKind, letter: str, values: Bounds, exact: Element | None = None) -> ArmKind:
    """Restrict a kind of inductor (L) or capacitor (C) to a range of values."""
    if letter == "L":
        return Restricted(kind, exact, inductance=values)
    return Restricted(kind, exact, capacitance=values)


def _fills_its_place(candidate: ArmKind) -> bool:
    """Tell whether a candidate is a part, the transformer, or whatever the place has been given already."""
    return bool(candidate.part_count or candidate.exact or candidate is TRANSFORMER)
