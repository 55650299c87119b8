"""What every reader ends with: rows in any order become one checked sweep."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import skrf

from srft._arrays import Complexes, Floats, Integers
from srft.circuit._units import engineering
from srft.io._text import FileFault
from srft.scattering._frequency import MOST_POINTS, make_network

MOST_PORTS = 64
_HIGHEST_FREQUENCY = 1e15
_REPEATABILITY = 0.05  # of S, between two readings at one frequency


def in_hertz(number: str, exponent: int) -> float:
    """Scaled as a decimal, so that 0.85 GHz is exactly 850 MHz."""
    value = float(number)
    return float(Decimal(number).scaleb(exponent)) if exponent and 0 < abs(value) < 1e30 else value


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

    def network(self) -> skrf.Network:
        self._check(
            (self.frequency >= 0) & (self.frequency < _HIGHEST_FREQUENCY),
            "the frequency is negative or absurdly high. Check its unit.",
        )
        self._check(np.abs(self.matrices).max(axis=(1, 2)) < 1e100, "a value is too large to be real. Remove the row.")
        self._check(
            ((self.z0.real > 1e-9) & (np.abs(self.z0) < 1e12)).all(axis=1),
            "the reference impedance needs a positive real part. Export with a 50 ohm reference.",
        )
        s = self._scattering()
        self._check(np.isfinite(s).all(axis=(1, 2)), "these values have no S-parameters. Remove the row.")

        frequency, first, group, counts = np.unique(
            self.frequency, return_index=True, return_inverse=True, return_counts=True
        )
        differs = (np.abs(s - s[first][group]) > _REPEATABILITY * np.maximum(1, np.abs(s))).any(axis=(1, 2))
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

    def _scattering(self) -> Complexes:
        if self.parameter == "s":
            return self.matrices
        z0 = np.ones_like(self.z0) if self.is_normalized else self.z0
        try:
            if self.parameter in "zy":
                return np.asarray(getattr(skrf.network, f"{self.parameter}2s")(self.matrices, z0, self.waves))
            hybrid = self.matrices if self.parameter == "h" else np.linalg.inv(self.matrices)
            return np.asarray(skrf.network.h2s(hybrid, z0))
        except np.linalg.LinAlgError:
            raise FileFault(
                f"its {self.parameter.upper()}-parameters have no S-parameters. Export S instead."
            ) from None

    def _check(self, holds: np.ndarray | np.bool_, problem: str) -> None:
        if not holds.all():
            raise FileFault(problem, self.lines[np.argmin(holds)])
