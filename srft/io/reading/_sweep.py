"""What every reader ends with: rows in any order become one checked sweep."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import skrf

from srft._arrays import Complexes, Floats, Integers
from srft.circuit._units import engineering
from srft.io._text import FileFault
from srft.scattering._frequency import MOST_POINTS, make_network

MOST_PORTS = 64
_HIGHEST_FREQUENCY = 1e15
REPEATABILITY = 0.05  # of S, between two readings at one frequency


class Row(NamedTuple):
    line: int
    text: str


def in_hertz(number: str, exponent: int) -> float:
    """Scaled as a decimal, so that 0.85 GHz is exactly 850 MHz."""
    value = float(number)
    return float(Decimal(number).scaleb(exponent)) if exponent and 0 < abs(value) < 1e30 else value


def likely_unit(lowest: float) -> str:
    """Guess the unit of a sweep that starts at this bare number, for a refusal to offer."""
    if lowest >= 100_000:
        return "Hz"
    return "MHz" if lowest >= 20 else "GHz"


def check_points(count: int) -> None:
    if count > MOST_POINTS:
        raise FileFault(f"it has over {MOST_POINTS:,} points, which is the limit. Export fewer.")


@dataclass(frozen=True)
class Sweep:
    lines: Integers
    frequency: Floats
    matrices: Complexes
    z0: Complexes  # for each row and port
    parameter: str = "s"
    is_normalized: bool = False
    waves: str = "power"

    def scattering(self) -> Complexes:
        """The S-parameters, row by row."""
        self._check(
            (self.frequency >= 0) & (self.frequency < _HIGHEST_FREQUENCY),
            "the frequency is negative or absurdly high. Check its unit.",
        )
        self._check(np.abs(self.matrices).max(axis=(1, 2)) < 1e100, "a value is too large to be real. Remove the row.")
        self._check(
            ((self.z0.real > 1e-9) & (np.abs(self.z0) < 1e12)).all(axis=1),
            "the reference impedance needs a positive real part. Export with a 50 ohm reference.",
        )
        s = self._converted()
        self._check(np.isfinite(s).all(axis=(1, 2)), "these values have no S-parameters. Remove the row.")
        return s

    def network(self) -> skrf.Network:
        s = self.scattering()
        frequency, first, group, counts = np.unique(
            self.frequency, return_index=True, return_inverse=True, return_counts=True
        )
        differs = (np.abs(s - s[first][group]) > REPEATABILITY * np.maximum(1, np.abs(s))).any(axis=(1, 2))
        if (differs := differs | (self.z0 != self.z0[first][group]).any(axis=1)).any():
            row = differs.argmax()
            raise FileFault(
                f"{engineering(self.frequency[row], 'Hz', 9)} is also on line {self.lines[first[group[row]]]}, with "
                "other values. Keep one sweep in a file, with enough digits to tell its frequencies apart.",
                self.lines[row],
            )
        total = np.zeros_like(s[first])
        np.add.at(total, group, s)
        return make_network(frequency, total / counts[:, None, None], self.z0[first], waves=self.waves)

    def _converted(self) -> Complexes:
        if self.parameter == "s":
            return self.matrices
        z0 = np.ones_like(self.z0) if self.is_normalized else self.z0
        try:
            if self.parameter in "zy":
                return np.asarray(getattr(skrf.network, f"{self.parameter}2s")(self.matrices, z0, self.waves))
            return self._from_hybrid(z0)
        except np.linalg.LinAlgError:
            raise FileFault(
                f"its {self.parameter.upper()}-parameters have no S-parameters. Export S instead."
            ) from None

    def _from_hybrid(self, z0: Complexes) -> Complexes:
        """From the waves themselves, as scikit-rf goes by way of a Z matrix, which a series part lacks."""
        gives_voltage = np.array([[self.parameter == "h"], [self.parameter == "g"]])
        voltage = np.where(gives_voltage, self.matrices, np.eye(2))
        current = np.where(gives_voltage, np.eye(2), self.matrices)
        z = z0[:, :, None]
        scale = {"power": z.real**-0.5, "pseudo": z.real**0.5 / np.abs(z), "traveling": z**-0.5}[self.waves]
        leaving = scale * (voltage - (z.conj() if self.waves == "power" else z) * current)
        return np.asarray(leaving @ np.linalg.inv(scale * (voltage + z * current)))

    def _check(self, holds: np.ndarray | np.bool_, problem: str) -> None:
        if not holds.all():
            raise FileFault(problem, self.lines[np.argmin(holds)])
