"""Ladders in normalized form, as synthesis and search handle them.

A part is a code and a number x that scales its immittance: the impedance of a series part, or
the admittance of a shunt part, is x p or x / p. So x = 0 always means that the part is absent, and
a series resonance is a straight line in x and not a curved valley.
"""

import math
from dataclasses import dataclass

from srft.circuit._elements import Element, Lumped, Part, Transformer
from srft.circuit._ladder import Ladder

# Plain integers, for the kernels. Bit 1 tells shunt from series, and bit 0 tells x / p from x p.
SERIES_L, SERIES_C, SHUNT_C, SHUNT_L, TRANSFORMER = range(5)
FIXED = 16  # this code and those above stand for two-ports that have nothing to choose
PARTS = (SERIES_L, SERIES_C, SHUNT_C, SHUNT_L)

Link = tuple[int, float]
Draft = tuple[Link, ...]


def is_shunt(code: int) -> bool:
    return code in (SHUNT_C, SHUNT_L)


def is_inductor(code: int) -> bool:
    return code in (SERIES_L, SHUNT_L)


def blocks_dc(code: int) -> bool:
    """Whether the part makes a transmission zero at DC rather than at infinity."""
    return code in (SERIES_C, SHUNT_L)


def code_of(kind: str, connection: str) -> int:
    return next(c for c in PARTS if is_inductor(c) == (kind == "L") and is_shunt(c) == (connection == "shunt"))


@dataclass(frozen=True)
class Scale:
    """The frequency at which p = j, and the resistance that counts as 1."""

    frequency: float
    resistance: float

    def value(self, code: int, x: float) -> float:
        """Henry or farad."""
        return self._unit(code) * (1 / x if blocks_dc(code) else x)

    def x(self, code: int, value: float) -> float:
        ratio = value / self._unit(code)
        return ratio if not blocks_dc(code) else 1 / ratio if ratio else math.inf

    def element(self, code: int, x: float) -> Element:
        if code == TRANSFORMER:
            return Transformer(x)
        return Lumped("L" if is_inductor(code) else "C", "shunt" if is_shunt(code) else "series", self.value(code, x))

    def ladder(self, draft: Draft) -> Ladder:
        return Ladder(self.element(*link) for link in draft)

    def draft(self, ladder: Ladder) -> Draft:
        return tuple(map(self._link, ladder))

    def _link(self, element: Element) -> Link:
        if isinstance(element, Transformer):
            return TRANSFORMER, element.value
        assert isinstance(element, Part)
        code = code_of(element.kind, element.connection)
        return code, self.x(code, element.value)

    def _unit(self, code: int) -> float:
        return (self.resistance if is_inductor(code) else 1 / self.resistance) / (2 * math.pi * self.frequency)
