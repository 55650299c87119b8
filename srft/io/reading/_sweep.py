"""The last step of every reader: check the rows of a sweep, which may come in any order, and make a network of them."""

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
HIGHEST_FREQUENCY = 1e15
LARGEST_VALUE = 1e100
HIGHEST_REFERENCE = 1e12  # ohms
REPEATABILITY = 0.05  # how far S may differ between two readings at one frequency
_LOWEST_REFERENCE = 1e-9


class Row(NamedTuple):
    """The text of a line of data, with its number in the file."""

    line: int
    text: str


def in_hertz(number: str, exponent: int) -> float:
    """Multiply a written number by 10**exponent, in decimal arithmetic so that 0.85 GHz is exactly 850 MHz."""
    value = float(number)
    if exponent and 0 < abs(value) < 1e30:  # an absurd number is left as it is, to be refused later
        return float(Decimal(number).scaleb(exponent))
    return value


def likely_frequency_unit(lowest: float) -> str:
    """Guess the unit of a sweep that starts at this bare number, for an error message to suggest."""
    if lowest >= 100_000:
        return "Hz"
    return "MHz" if lowest >= 20 else "GHz"


def check_point_count(count: int) -> None:
    if count > MOST_POINTS:
        raise FileFault(f"it has over {MOST_POINTS:,} points, which is the limit. Export fewer.")


@dataclass(frozen=True)
class Sweep:
    """The numbers of a frequency sweep as a file gives them, with a row for each reading."""

    lines: Integers  # the line of the file for each row
    frequency: Floats  # in Hz
    matrices: Complexes  # (rows, ports, ports)
    z0: Complexes  # (rows, ports)
    parameter: str = "s"  # what the matrices hold: "s", "z", "y", "h" or "g"
    is_normalized: bool = False  # whether Z, Y, H or G are relative to z0
    waves: str = "power"  # scikit-rf's name for the definition of S: "power", "pseudo" or "traveling"

    def scattering(self) -> Complexes:
        """Check the rows, and return their S-parameters in the file's order."""
        is_frequency_sound = (self.frequency >= 0) & (self.frequency < HIGHEST_FREQUENCY)
        self._require(is_frequency_sound, "the frequency is negative or absurdly high. Check its unit.")
        is_value_sound = np.abs(self.matrices).max(axis=(1, 2)) < LARGEST_VALUE
        self._require(is_value_sound, "a value is too large to be real. Remove the row.")
        is_reference_sound = (self.z0.real > _LOWEST_REFERENCE) & (np.abs(self.z0) < HIGHEST_REFERENCE)
        self._require(
            is_reference_sound.all(axis=1),
            "the reference impedance needs a positive real part. Export with a 50 ohm reference.",
        )
        s = self._convert_to_s()
        self._require(np.isfinite(s).all(axis=(1, 2)), "these values have no S-parameters. Remove the row.")
        return s

    def network(self) -> skrf.Network:
        """Make the network, at rising frequencies. Rows at one frequency must agree, and are averaged."""
        s = self.scattering()
        frequency, first_rows, group_of_row, row_counts = np.unique(
            self.frequency, return_index=True, return_inverse=True, return_counts=True
        )
        self._check_repeated_rows(s, first_rows[group_of_row])
        total = np.zeros_like(s[first_rows])
        np.add.at(total, group_of_row, s)
        return make_network(frequency, total / row_counts[:, None, None], self.z0[first_rows], waves=self.waves)

    def _check_repeated_rows(self, s: Complexes, first_at_same_frequency: Integers) -> None:
        """Refuse a row that differs from the first one at its frequency, whose index is given for each row."""
        tolerance = REPEATABILITY * np.maximum(1, np.abs(s))
        s_differs = (np.abs(s - s[first_at_same_frequency]) > tolerance).any(axis=(1, 2))
        z0_differs = (self.z0 != self.z0[first_at_same_frequency]).any(axis=1)
        differs = s_differs | z0_differs
        if differs.any():
            row = differs.argmax()
            earlier_line = self.lines[first_at_same_frequency[row]]
            raise FileFault(
                f"{engineering(self.frequency[row], 'Hz', 9)} is also on line {earlier_line}, with "
                "other values. Keep one sweep in a file, with enough digits to tell its frequencies apart.",
                self.lines[row],
            )

    def _convert_to_s(self) -> Complexes:
        if self.parameter == "s":
            return self.matrices
        z0 = np.ones_like(self.z0) if self.is_normalized else self.z0
        try:
            if self.parameter == "z":
                return np.asarray(skrf.network.z2s(self.matrices, z0, self.waves))
            if self.parameter == "y":
                return np.asarray(skrf.network.y2s(self.matrices, z0, self.waves))
            return self._hybrid_to_s(z0)
        except np.linalg.LinAlgError:
            problem = f"its {self.parameter.upper()}-parameters have no S-parameters. Export S instead."
            raise FileFault(problem) from None

    def _hybrid_to_s(self, z0: Complexes) -> Complexes:
        """Convert H or G to S from the waves themselves. scikit-rf goes by way of Z, which a series part lacks.

        H gives V1 and I2 from I1 and V2, and G the reverse. Setting each of the two inputs to 1 in turn gives matrices
        V and I. Then S = B A^-1, with the waves A = k (V + z0 I) and B = k (V - z0 I); for power waves, z0* in B.
        """
        gives_voltage = np.array([[self.parameter == "h"], [self.parameter == "g"]])  # at port 1, and at port 2
        voltage = np.where(gives_voltage, self.matrices, np.eye(2))
        current = np.where(gives_voltage, np.eye(2), self.matrices)
        z = z0[:, :, None]
        scale = {"power": z.real**-0.5, "pseudo": z.real**0.5 / np.abs(z), "traveling": z**-0.5}[self.waves]
        z_of_reflected = z.conj() if self.waves == "power" else z
        incident = scale * (voltage + z * current)
        reflected = scale * (voltage - z_of_reflected * current)
        return np.asarray(reflected @ np.linalg.inv(incident))

    def _require(self, holds_by_row: np.ndarray | np.bool_, problem: str) -> None:
        """Raise the problem, with the line of the first row for which the condition does not hold."""
        if not holds_by_row.all():
            raise FileFault(problem, self.lines[np.argmin(holds_by_row)])
