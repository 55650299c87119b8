"""The things that a ladder is made of."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any, ClassVar, Literal

import numpy as np
from quantiphy import Quantity

from srft._arrays import Complexes, Floats, finite_number, one_of, positive_number
from srft._errors import InputError
from srft.scattering._frequency import two_by_two

Connection = Literal["series", "shunt"]
UNITS = {"L": "H", "C": "F", "R": "Ω"}

# Stands in for DC, where a series capacitor has no chain matrix. It moves no S-parameter by 1e-9.
LOWEST_FREQUENCY = 1e-6


def engineering(value: float, unit: str, digits: int = 4) -> str:
    """A number as an engineer writes it. Capacitors under 1 pF stay in pF down to 0.01 pF.

    >>> engineering(5.9389e-9, "H"), engineering(4.7735e-13, "F")
    ('5.939 nH', '0.4773 pF')
    """
    if (unit == "F" and 1e-14 <= value < 1e-12) or (unit == "H" and 1e-10 <= value < 1e-9):
        return f"{value * 1e12:.{digits}g} pF" if unit == "F" else f"{value * 1e9:.{digits}g} nH"
    return str(Quantity(value, unit).render(prec=digits - 1))


def angular(frequency: Floats) -> Floats:
    return 2 * np.pi * np.maximum(frequency, LOWEST_FREQUENCY)


def arm_matrix(connection: str, impedance: Complexes) -> Complexes:
    """The chain matrix of an impedance in series with the line or across it."""
    return two_by_two(1, impedance, 0, 1) if connection == "series" else two_by_two(1, 0, 1 / impedance, 1)


class Element(ABC):
    """One link of a ladder: a reciprocal two-port with a `kind` and a `connection`."""

    kind: str
    connection: str
    part_count: ClassVar[int] = 1
    __dataclass_fields__: ClassVar[dict[str, Any]]  # every element is a frozen dataclass

    @abstractmethod
    def abcd(self, frequency: Floats) -> Complexes:
        """The chain matrix at each frequency in Hz."""

    @property
    @abstractmethod
    def label(self) -> str:
        """The value in engineering units."""

    def __str__(self) -> str:
        return f"{self.connection} {self.kind} {self.label}".removeprefix("cascade ")

    def _settle(self, field: str, check: Callable[[object, str], float]) -> None:
        """Check a field, and keep it as a plain float, which every file format can print."""
        object.__setattr__(self, field, check(getattr(self, field), f"An element's {field}"))


@dataclass(frozen=True)
class Lumped(Element):
    """An inductor, a capacitor or a resistor, in henry, farad or ohm.

    Its loss lies in series with it: a fixed `resistance`, and its reactance over a constant `q`.

    >>> print(Lumped("L", "series", 5.6e-9, q=40))
    series L 5.6 nH
    """

    kind: Literal["L", "C", "R"]
    connection: Connection
    value: float
    _: KW_ONLY
    resistance: float = 0.0
    q: float | None = None

    def __post_init__(self) -> None:
        one_of(self.kind, "A part's kind", tuple(UNITS))
        one_of(self.connection, "A part's connection", ("series", "shunt"))
        self._settle("value", positive_number)
        self._settle("resistance", partial(positive_number, or_zero=True))
        if self.q is not None:
            self._settle("q", positive_number)

    def impedance(self, frequency: Floats) -> Complexes:
        omega = angular(frequency)
        if self.kind == "R":
            return np.full(omega.shape, self.value + self.resistance, np.complex128)
        reactance = omega * self.value if self.kind == "L" else -1 / (omega * self.value)
        loss = self.resistance + (np.abs(reactance) / self.q if self.q else 0)
        return np.asarray(loss + 1j * reactance, np.complex128)

    def abcd(self, frequency: Floats) -> Complexes:
        return arm_matrix(self.connection, self.impedance(frequency))

    @property
    def label(self) -> str:
        return engineering(self.value, UNITS[self.kind])


@dataclass(frozen=True)
class Transformer(Element):
    """An ideal transformer with `value` turns on the source side for each turn on the load side."""

    value: float
    kind = "transformer"
    connection = "cascade"
    part_count = 0

    def __post_init__(self) -> None:
        self._settle("value", finite_number)
        if self.value == 0:
            raise InputError("A transformer's ratio cannot be zero.")

    def abcd(self, frequency: Floats) -> Complexes:
        return two_by_two(np.full(frequency.shape, self.value), 0, 0, 1 / self.value)

    @property
    def label(self) -> str:
        return f"{self.value:.4g}:1" if abs(self.value) >= 1 else f"1:{1 / self.value:.4g}"
