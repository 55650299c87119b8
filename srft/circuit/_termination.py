"""A source or a load, known by its reflection coefficient; and how tabulated data are checked and interpolated."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from srft._arrays import Complexes, Floats, has_equal_fields
from srft._deferred import Deferred
from srft._errors import InputError
from srft.scattering._frequency import MOST_POINTS, Z0

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

EDGE_SLACK = 1e-9  # a band may end this far, relatively, outside data that were rounded on their way to a file

# How the harmonics' rows of a load-pull table are told from the fundamental's.
_NEARLY_AN_OCTAVE = 1.96  # they lie at least this many times as high as its first row
_HARMONIC_POWER = 0.5  # and accept less than this of the share of the power that any of its rows accepts


def covers(known: Floats, low: float, high: float) -> bool:
    """Tell whether data at the rising frequencies `known` reach from `low` to `high`."""
    return bool(known[0] * (1 - EDGE_SLACK) <= low and high <= known[-1] * (1 + EDGE_SLACK))


def interpolate(known: Floats, values: Complexes, wanted: Floats) -> Complexes:
    """Interpolate values along axis 0 from the frequencies `known` to the frequencies `wanted`.

    The result is exact on the data's points and a cubic spline between them. Outside the data, the nearer end holds.
    """
    wanted = np.clip(wanted, known[0], known[-1])
    next_point = np.searchsorted(known, wanted)
    result = values[next_point]
    is_between = known[next_point] != wanted
    if is_between.any():
        from scipy.interpolate import CubicSpline  # slow to import, and dense data never need it

        result[is_between] = CubicSpline(known, values)(wanted[is_between])
    return result


def scattering_at_50_ohm(network: skrf.Network, name: str) -> tuple[Floats, Complexes]:
    """Check a user's Network, and return its frequencies and its S-parameters renormalized to 50 ohms."""
    frequency = np.array(network.f, np.float64)
    if not 0 < len(frequency) <= MOST_POINTS:
        raise InputError(f"There must be 1 to {MOST_POINTS:,} points in {name}, not {len(frequency):,}.")
    if not (np.isfinite(network.s).all() and np.isfinite(frequency).all()):
        raise InputError(f"There are NaN or infinite values in {name}; remove those points.")
    if frequency[0] < 0 or (np.diff(frequency) <= 0).any():
        raise InputError(f"The frequencies of {name} do not rise from point to point; sort them, without repeats.")
    if not (np.isfinite(network.z0).all() and (network.z0.real > 0).all()):
        raise InputError(f"The reference impedance of {name} must have a positive real part.")
    if (network.z0 == Z0).all():
        return frequency, np.array(network.s, np.complex128)
    return frequency, skrf.network.renormalize_s(network.s, network.z0, Z0, "power", network.s_def)


@dataclass(frozen=True, eq=False)
class Termination:
    """A source or a load: its reflections against 50 ohms at rising frequencies.

    A constant impedance has one reflection and no frequencies.
    """

    name: str
    frequency: Floats
    reflection: Complexes
    coupled: Floats = field(default_factory=lambda: np.empty(0))
    """For one port of several: at each frequency, the share of the power that it takes which leaves by the others."""
    is_device: bool = False
    """Whether it is known to stand for a transistor, which needs its bias."""
    efficiency: Floats = field(default_factory=lambda: np.empty((2, 0)))
    """For an antenna: a row of frequencies, and a row of radiation efficiencies. A lone column holds everywhere."""

    @classmethod
    def constant(cls, impedance: complex) -> Termination:
        """Make the termination that has the same impedance at all frequencies."""
        text = f"{impedance.real:g}"
        if impedance.imag:
            text += f"{impedance.imag:+g}j"
        reflection = (impedance - Z0) / (impedance + Z0)
        return cls(f"{text} Ω", np.empty(0), np.array([reflection]))

    @property
    def is_constant(self) -> bool:
        return len(self.frequency) == 0

    @cached_property
    def fundamental_rows(self) -> int:
        """How many points come before the harmonics of a transistor's load-pull table; all, if there are none.

        The harmonics lie an octave up or more, and accept far less power.
        """
        if self.is_device:
            accepted = 1 - np.abs(self.reflection) ** 2
            for row in range(1, len(self.frequency)):
                is_an_octave_up = self.frequency[row] >= _NEARLY_AN_OCTAVE * self.frequency[0]
                if is_an_octave_up and accepted[row:].max() < _HARMONIC_POWER * accepted[:row].min():
                    return row
        return len(self.frequency)

    def at(self, frequency: Floats) -> Complexes:
        """Interpolate the reflection."""
        if self.is_constant:
            return np.full(len(frequency), self.reflection[0])
        rows = self.fundamental_rows
        reflection = interpolate(self.frequency[:rows], self.reflection[:rows], frequency)
        if rows < len(self.frequency):  # a spline through the harmonics would bend the fundamental's curve
            is_above_fundamental = frequency > self.frequency[rows - 1]
            linear = np.interp(frequency[is_above_fundamental], self.frequency, self.reflection)
            reflection[is_above_fundamental] = linear

        # Between passive points near the rim of the Smith chart, a spline may swing only half way out to the rim.
        linear_magnitude = np.interp(frequency, self.frequency, np.abs(self.reflection))
        largest_magnitude = np.maximum(linear_magnitude, (1 + linear_magnitude) / 2)
        return np.asarray(reflection / np.maximum(1, np.abs(reflection) / largest_magnitude))

    @property
    def efficiency_grid(self) -> Floats:
        """The frequencies at which the radiation efficiency is given; none, if one value holds everywhere."""
        return self.efficiency[0] if self.efficiency.shape[1] > 1 else np.empty(0)

    def efficiency_at(self, frequency: Floats) -> Floats:
        """Interpolate the radiation efficiency, as a ratio. It is 1 if none was given."""
        if not self.efficiency.size:
            return np.ones(len(frequency))
        known, efficiencies = self.efficiency
        return np.asarray(np.interp(frequency, known, efficiencies))

    def __eq__(self, other: object) -> bool:
        return has_equal_fields(self, other)
