"""Transmission lines and stubs."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from srft._arrays import Floats, one_of, positive_number
from srft.circuit._elements import Element, Entries, Factors, angular
from srft.circuit._units import engineering

LINE_KINDS = ("line", "open stub", "shorted stub")


@dataclass(frozen=True)
class Line(Element):
    """A lossless line in cascade, or a stub across the ladder. `value` is its impedance, and `delay` is one way.

    >>> print(Line("open stub", 35, 125e-12))
    shunt open stub 35 Ω, 125 ps
    """

    kind: Literal["line", "open stub", "shorted stub"]
    value: float
    delay: float

    def __post_init__(self) -> None:
        one_of(self.kind, "A line's kind", LINE_KINDS)
        self._settle("value", positive_number)
        self._settle("delay", positive_number)

    @property
    def connection(self) -> str:  # type: ignore[override]
        return "cascade" if self.kind == "line" else "shunt"

    @property
    def label(self) -> str:
        return f"{engineering(self.value, 'Ω')}, {engineering(self.delay, 's')}"

    def _entries(self, frequency: Floats, factors: Factors) -> Entries:
        turn, impedance = 1j * angular(frequency) * self.delay, self.value
        if self.kind == "line":
            return np.cosh(turn), impedance * np.sinh(turn), np.sinh(turn) / impedance, np.cosh(turn)
        return 1, 0, (np.tanh(turn) if self.kind == "open stub" else 1 / np.tanh(turn)) / impedance, 1
