"""Ways to get from one ladder to another that is worth polishing."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from srft.circuit._arms import (
    FIXED,
    LINE,
    LINES,
    NOTCH,
    PARTS,
    SERIES_C,
    SERIES_L,
    SHORTED_STUB,
    SHUNT_C,
    SHUNT_L,
    TANK,
    TRANSFORMER,
    TRAP,
    Draft,
    Link,
    is_shunt,
    units,
)

Shape = tuple[int, ...]

ABSENT = 1e-6  # the least x; a part or a length that sinks to it has no effect
_QUARTER_WAVE = math.pi / 2
_PARTS_IN = {
    code: 0 if code in (TRANSFORMER, *(line + 1 for line in LINES)) else 1 + (code >= NOTCH) for code in range(FIXED)
}


def shape_of(draft: Draft) -> Shape:
    return tuple([code for code, _ in draft])


def part_count(draft: Draft) -> int:
    return sum([_PARTS_IN.get(code, 0) for code, _ in draft])


@dataclass(frozen=True)
class Moves:
    codes: tuple[int, ...]  # the parts and lines that may be used
    twins: frozenset[int]  # parts of which two in one arm can do what one cannot
    notches: tuple[float, ...] = ()  # normalized frequencies at which a free notch is worth trying
    is_commensurate: bool = False

    def tidied(self, draft: Iterable[Link]) -> Draft:
        """The same ladder with each arm's parts in a fixed order, and like parts of one arm made one."""
        links: list[Link] = []
        for link in draft:
            code, place = link[0], len(links)
            while place and links[place - 1][0] == code + 1 and code in (SERIES_L, SHUNT_C):
                place -= 1
            if place and links[place - 1][0] == code and code in PARTS and code not in self.twins:
                links[place - 1] = code, links[place - 1][1] + link[1]
            else:
                links.insert(place, link)
        return tuple(links)

    def without_absent(self, draft: Draft) -> Draft:
        if all([x > 2 * ABSENT for _, x in draft]):  # noqa: C419  (a list is quicker here)
            return draft
        return self.tidied(link for unit in units(draft) for link in _what_is_left(unit))

    def insertions(self, draft: Draft, x: float) -> Iterator[Draft]:
        """One more part or line, of size x, in every place where it makes a new ladder."""
        for place, code in _gaps(self, shape_of(draft)):
            for unit in self.new(code, x, draft):
                yield self.tidied((*draft[:place], *unit, *draft[place:]))

    def notchings(self, draft: Draft) -> Iterator[Draft]:
        """One more part, that makes a resonator of a part and leaves it much the same in the band."""
        for place, (code, x) in enumerate(draft):
            for notch in self.notches if code in PARTS else ():
                # Below its notch a resonator is like x p, and above it like x / p.
                size = x * (1 - notch**-2) if code in (SERIES_L, SHUNT_C) else x * (notch**-2 - 1)
                if size > 0:
                    yield (
                        *draft[:place],
                        *_resonator(TRAP if is_shunt(code) else TANK, size, notch),
                        *draft[place + 1 :],
                    )

    def pairs(self, draft: Draft, x: float) -> Iterator[Draft]:
        """Two more parts: one part cut in halves with a new one between them, or a small resonator."""
        for before, unit, after in _each_unit(draft):
            for code in self.codes if unit[0][0] in PARTS else ():
                if code not in PARTS or is_shunt(code) != is_shunt(unit[0][0]):
                    half = (unit[0][0], unit[0][1] / 2)
                    yield self.tidied((*before, half, *self.new(code, x, draft)[0], half, *after))
        for place in _places(draft):
            for notch in self.notches:
                for code in (TANK, TRAP):
                    yield (*draft[:place], *_resonator(code, x, notch), *draft[place:])

    def removals(self, draft: Draft) -> Iterator[Draft]:
        for before, unit, after in _each_unit(draft):
            code = unit[0][0]
            if code in (TANK, TRAP):
                coil, capacitor = (SERIES_L, SERIES_C) if code == TANK else (SHUNT_C, SHUNT_L)
                yield self.tidied((*before, (coil, unit[0][1]), *after))
                yield self.tidied((*before, (capacitor, 1 / unit[1][1]), *after))
            elif code < NOTCH:
                yield self.tidied(before + after)

    def swaps(self, draft: Draft) -> Iterator[Draft]:
        """One element exchanged for another kind, or for its neighbour."""
        for before, unit, after in _each_unit(draft):
            old, x = unit[0]
            if old >= NOTCH:
                others: Sequence[Draft] = [((old ^ 1, x),)]
            elif old in (TANK, TRAP):
                others = [((TANK + TRAP - old, x), (TANK + TRAP - old + 1, unit[1][1]))]
            else:
                size = min(x, 0.3) if old in PARTS else 0.3
                others = [
                    new for code in self.codes if code != old or old in LINES for new in self.new(code, size, draft)
                ]
            yield from (self.tidied((*before, *other, *after)) for other in others)
            if after and (neighbour := units(after)[0])[0][0] != TRANSFORMER and neighbour[0][0] >> 1 != old >> 1:
                yield self.tidied((*before, *neighbour, *unit, *after[len(neighbour) :]))

    def at_random(self, count: int, rng: np.random.Generator) -> Draft:
        draft: Draft = ()
        for code in rng.choice(self.codes, count).tolist():
            choices = self.new(code, math.exp(rng.normal(-0.7, 1)), draft)
            draft += choices[rng.integers(len(choices))]
        return self.tidied(draft)

    def new(self, code: int, x: float, draft: Draft) -> list[Draft]:
        """The ways to start an element whose effect is about x."""
        if code in PARTS:
            return [((code, x),)]
        lengths = [length for other, length in draft if other - 1 in LINES and self.is_commensurate]
        length = lengths[0] if lengths else _QUARTER_WAVE if code == SHORTED_STUB else x
        return [((code, level), (code + 1, length)) for level in ((0.4, 1.0, 2.5) if code == LINE else (0.3, 1.5))]


def _resonator(code: int, x: float, notch: float) -> Draft:
    return (code, x), (code + 1, 1 / (x * notch**2))


def _what_is_left(unit: Draft) -> Draft:
    code, x = unit[0]
    if min(x, unit[-1][1]) > 2 * ABSENT:
        return unit
    return ((SERIES_L if code == TANK else SHUNT_C, x),) if code in (TANK, TRAP) and x > 2 * ABSENT else ()


def _places(draft: Draft) -> list[int]:
    """Where an element may go: between any two, but not after the transformer."""
    return [len(before) for before, _, _ in _each_unit(draft)] + [len(draft) - (TRANSFORMER in shape_of(draft))]


def _each_unit(draft: Draft) -> Iterator[tuple[Draft, Draft, Draft]]:
    place = 0
    for unit in units(draft):
        if unit[0][0] != TRANSFORMER:
            yield draft[:place], unit, draft[place + len(unit) :]
        place += len(unit)


@lru_cache(maxsize=4096)
def _gaps(moves: Moves, shape: Shape) -> list[tuple[int, int]]:
    """One place and kind for each longer ladder that a new element can make."""
    draft = tuple((code, 1.0) for code in shape)
    gaps = {
        (moves.tidied((*draft[:place], (code, 1.0), *draft[place:])), code in LINES and place): (place, code)
        for place in _places(draft)
        for code in moves.codes
    }
    return [gap for (longer, _), gap in gaps.items() if len(longer) > len(draft)]
