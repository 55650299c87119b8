"""Ladders in normalized form, as synthesis and search handle them.

A link is a code and a number x. For a part, x scales its immittance: the impedance of a series part, or the
admittance of a shunt part, is x p or x / p. So x = 0 always means that the part is absent, and a series
resonance is a straight line in x and not a curved valley. An element with two values takes two links.
"""

import math
from dataclasses import dataclass

from srft.circuit._elements import Element, Lumped, Transformer
from srft.circuit._ladder import Ladder
from srft.circuit._lines import Line
from srft.circuit._resonator import Resonator

# Plain integers, for the kernels. Bit 1 tells shunt from series, and bit 0 tells x / p from x p.
SERIES_L, SERIES_C, SHUNT_C, SHUNT_L, TRANSFORMER = range(5)
PARTS = (SERIES_L, SERIES_C, SHUNT_C, SHUNT_L)

# Each of these is followed by a link with the next code. A tank is a series L, then the C across it; a trap is a
# shunt C, then the L under it. A line is its impedance and a stub its admittance, then the length in radians.
TANK, TRAP, LINE, OPEN_STUB, SHORTED_STUB = range(6, 16, 2)
LINES = (LINE, OPEN_STUB, SHORTED_STUB)
_LINE_KINDS = {LINE: "line", OPEN_STUB: "open stub", SHORTED_STUB: "shorted stub"}

NOTCH = 16  # NOTCH + 2k is a tank at the k-th frequency that the user gave, and the code after it a trap
MOST_NOTCHES = 4
FIXED = NOTCH + 2 * MOST_NOTCHES  # this code and those above stand for two-ports that have nothing to choose

Link = tuple[int, float]
Draft = tuple[Link, ...]


def is_shunt(code: int) -> bool:
    return code in (SHUNT_C, SHUNT_L)


def is_inductor(code: int) -> bool:
    return code in (SERIES_L, SHUNT_L)


def blocks_dc(code: int) -> bool:
    """Whether the element makes a transmission zero at DC."""
    return code in (SERIES_C, SHUNT_L, SHORTED_STUB)


def code_of(kind: str, connection: str) -> int:
    return next(c for c in PARTS if is_inductor(c) == (kind == "L") and is_shunt(c) == (connection == "shunt"))


def part_like(code: int) -> int | None:
    """The plain part whose value a link's x means, if there is one."""
    if code >= NOTCH:
        return None if code >= FIXED else (SERIES_L, SHUNT_C)[code & 1]
    return code if code in PARTS else {TANK: SERIES_L, TANK + 1: SHUNT_C, TRAP: SHUNT_C, TRAP + 1: SERIES_L}.get(code)


def units(draft: Draft) -> list[Draft]:
    """The links of each element."""
    starts = [k for k, (code, _) in enumerate(draft) if not (TANK < code < NOTCH and code & 1)]
    return [draft[first:end] for first, end in zip(starts, [*starts[1:], len(draft)], strict=False)]


@dataclass(frozen=True)
class Scale:
    """The frequency at which p = j, the resistance that counts as 1, and the given notches' frequencies."""

    frequency: float
    resistance: float
    notches: tuple[float, ...] = ()

    def value(self, code: int, x: float) -> float:
        """Henry or farad."""
        return self._unit(code) * (1 / x if blocks_dc(code) else x)

    def x(self, code: int, value: float) -> float:
        ratio = value / self._unit(code)
        return ratio if not blocks_dc(code) else 1 / ratio if ratio else math.inf

    def part(self, code: int, x: float) -> Lumped:
        return Lumped("L" if is_inductor(code) else "C", "shunt" if is_shunt(code) else "series", self.value(code, x))

    def ladder(self, draft: Draft) -> Ladder:
        return Ladder(self._element(*unit) for unit in units(draft))

    def partner(self, code: int, x: float) -> float:
        """The x of the other part of a notch that the user gave."""
        return (self.frequency / self.notches[(code - NOTCH) // 2]) ** 2 / x

    def _element(self, link: Link, second: Link = (0, 0.0)) -> Element:
        (code, x), y = link, second[1]
        if code in PARTS:
            return self.part(code, x)
        if code == TRANSFORMER:
            return Transformer(x)
        if code in LINES:
            ohms, delay = self.resistance * (x if code == LINE else 1 / x), y / (2 * math.pi * self.frequency)
            return Line(_LINE_KINDS[code], ohms, delay)  # type: ignore[arg-type]
        if code >= NOTCH:
            code, y = (TANK, TRAP)[code & 1], self.partner(code, x)
        inductor, capacitor = (x, y) if code == TANK else (y, x)
        parts = (
            Lumped("L", "series", self.value(SERIES_L, inductor)),
            Lumped("C", "series", self.value(SHUNT_C, capacitor)),
        )
        return Resonator("series" if code == TANK else "shunt", *parts)

    def _unit(self, code: int) -> float:
        return (self.resistance if is_inductor(code) else 1 / self.resistance) / (2 * math.pi * self.frequency)
