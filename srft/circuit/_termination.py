"""A source or a load: one reflection coefficient at each frequency."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from srft._arrays import Complexes, Floats, has_equal_arrays
from srft._deferred import Deferred
from srft._errors import InputError
from srft.scattering._frequency import MOST_POINTS, Z0

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

_HARMONIC = 0.5  # of the share of the power that the fundamental's rows take
EDGE_SLACK = 1e-9  # a band may end this far, relatively, outside data that were rounded on their way to a file


def covers(known: Floats, low: float, high: float) -> bool:
    return bool(known[0] * (1 - EDGE_SLACK) <= low and high <= known[-1] * (1 + EDGE_SLACK))


def interpolate(known: Floats, values: Complexes, wanted: Floats) -> Complexes:
    """Values along axis 0 at frequencies within the data: exact on its points, a cubic spline between."""
    wanted = np.clip(wanted, known[0], known[-1])
    nearest = np.searchsorted(known, wanted)
    result = values[nearest]
    between = known[nearest] != wanted
    if between.any():
        from scipy.interpolate import CubicSpline  # slow to import, and dense data never need it

        result[between] = CubicSpline(known, values)(wanted[between])
    return result


def scattering_at_50_ohm(network: skrf.Network, name: str) -> tuple[Floats, Complexes]:
    """A user's Network as rising frequencies and finite S-parameters, whatever its reference."""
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
    """Reflections to 50 ohm at rising frequencies; or one reflection and no frequencies, if constant."""

    name: str
    frequency: Floats
    reflection: Complexes
    coupled: Floats = field(default_factory=lambda: np.empty(0))
    """For one port of several: at each frequency, the share of the power that it takes which leaves by the others."""
    is_device: bool = False
    """Whether it is known to stand for a transistor, which needs its bias."""
    efficiency: Floats = field(default_factory=lambda: np.empty((2, 0)))
    """For an antenna: a row of frequencies, and one of the shares that it radiates. A lone column holds for all."""

    @classmethod
    def constant(cls, impedance: complex) -> Termination:
        text = f"{impedance.real:g}" + (f"{impedance.imag:+g}j" if impedance.imag else "")
        return cls(f"{text} Ω", np.empty(0), np.array([(impedance - Z0) / (impedance + Z0)]))

    @property
    def is_constant(self) -> bool:
        return not len(self.frequency)

    @cached_property
    def fundamental_rows(self) -> int:
        """How many rows come before a pull table's harmonics, which lie an octave up and take far less power."""
        taken = 1 - np.abs(self.reflection) ** 2
        for first in range(1, len(self.frequency) if self.is_device else 0):
            if (
                self.frequency[first] >= 1.96 * self.frequency[0]
                and taken[first:].max() < _HARMONIC * taken[:first].min()
            ):
                return first
        return len(self.frequency)

    def at(self, frequency: Floats) -> Complexes:
        if self.is_constant:
            return np.full(len(frequency), self.reflection[0])
        own = slice(self.fundamental_rows)
        reflection = interpolate(self.frequency[own], self.reflection[own], frequency)
        if own.stop < len(self.frequency):  # a spline through the harmonics' rows would bend the fundamental's
            beyond = frequency > self.frequency[own][-1]
            reflection[beyond] = np.interp(frequency[beyond], self.frequency, self.reflection)
        # Between passive points near the rim of the chart, a spline may not swing out to the rim.
        rim = np.interp(frequency, self.frequency, np.abs(self.reflection))
        farthest = np.maximum(rim, (1 + rim) / 2)
        return np.asarray(reflection / np.maximum(1, np.abs(reflection) / farthest))

    @property
    def efficiency_grid(self) -> Floats:
        """Empty if it holds at all frequencies."""
        return self.efficiency[0] if self.efficiency.shape[1] > 1 else np.empty(0)

    def efficiency_at(self, frequency: Floats) -> Floats:
        return np.interp(frequency, *self.efficiency) if self.efficiency.size else np.ones(len(frequency))

    def __eq__(self, other: object) -> bool:
        return has_equal_arrays(self, other)
