"""Transmission lines and stubs."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

import numpy as np

from srft._arrays import Floats, one_of, positive_number
from srft._errors import InputError
from srft.circuit._elements import Element, Entries, Factors, angular
from srft.circuit._microstrip import Substrate, dimensions, propagation
from srft.circuit._units import engineering

LINE_KINDS = ("line", "open stub", "shorted stub")


@dataclass(frozen=True)
class Line(Element):
    """A line in cascade, or a stub across the ladder. `value` is its impedance, and `delay` is one way.

    It is lossless, unless it has a `substrate`, a `width` and a `length`: then it behaves as that microstrip.

    >>> print(Line("open stub", 35, 125e-12))
    shunt open stub 35 Ω, 125 ps
    """

    kind: Literal["line", "open stub", "shorted stub"]
    value: float
    delay: float
    _: KW_ONLY
    width: float | None = None
    length: float | None = None
    substrate: Substrate | None = None

    def __post_init__(self) -> None:
        one_of(self.kind, "A line's kind", LINE_KINDS)
        self._settle("value", positive_number)
        self._settle("delay", positive_number)
        if (self.width, self.length, self.substrate) != (None, None, None):
            self._settle("width", positive_number)
            self._settle("length", positive_number)
            if not isinstance(self.substrate, Substrate):
                raise InputError("A line with a width and a length needs a substrate, like srft.Substrate(3.66, 5e-4).")

    @property
    def connection(self) -> str:  # type: ignore[override]
        return "cascade" if self.kind == "line" else "shunt"

    @property
    def label(self) -> str:
        return f"{engineering(self.value, 'Ω')}, {engineering(self.delay, 's')}"

    def _printed(self, substrate: Substrate, frequency: float) -> "Line":
        """As the microstrip that has its impedance and its delay at one frequency."""
        width, length = dimensions(substrate, self.value, self.delay, frequency)
        return replace(self, width=width, length=length, substrate=substrate)

    def _entries(self, frequency: Floats, factors: Factors) -> Entries:
        turn: Any = 1j * angular(frequency) * self.delay
        impedance: Any = self.value
        if self.substrate and self.width and self.length:
            impedance, per_metre = propagation(self.substrate, self.width, frequency)
            turn = per_metre * self.length
        if self.kind == "line":
            return np.cosh(turn), impedance * np.sinh(turn), np.sinh(turn) / impedance, np.cosh(turn)
        return 1, 0, (np.tanh(turn) if self.kind == "open stub" else 1 / np.tanh(turn)) / impedance, 1
