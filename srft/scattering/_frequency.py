"""Frequency grids, and scikit-rf networks on them."""

from __future__ import annotations

from bisect import bisect
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from srft._arrays import Complexes, Floats, real_vector
from srft._deferred import Deferred
from srft._errors import InputError

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

MOST_POINTS = 1_000_001
Z0 = 50.0  # the reference of every reflection coefficient that does not name another
LOWEST_FREQUENCY = 1e-6  # stands in for DC, where a series capacitor has no chain matrix; it moves no S by 1e-9

_UNITS = ("Hz", "kHz", "MHz", "GHz")
_UNIT_THRESHOLDS = (1e3, 1e6, 1e9)


def in_hertz(frequency: skrf.Frequency | ArrayLike) -> Floats:
    """Return frequencies as an array of numbers in Hz. They may be in any order, and the array may be the one given."""
    if isinstance(frequency, np.ndarray) and frequency.dtype == np.float64 and frequency.ndim == 1:
        return frequency  # the search passes these by the thousand
    numbers = frequency.f if isinstance(frequency, skrf.Frequency) else frequency
    return real_vector(np.atleast_1d(numbers), "frequency")


def hertz(frequency: skrf.Frequency | ArrayLike) -> Floats:
    """Check that a user's frequencies rise from zero or above, and return a copy of them in Hz."""
    grid = in_hertz(frequency)
    if len(grid) > MOST_POINTS:
        raise InputError(f"There are {len(grid):,} frequencies; the limit is {MOST_POINTS:,}.")
    is_in_range = len(grid) > 0 and grid.item(0) >= 0 and grid.item(-1) < np.inf
    if not (is_in_range and (grid[1:] > grid[:-1]).all()):
        real_vector(grid, "frequency")  # raises a more exact error if the grid is empty or not finite
        raise InputError("frequency must rise from point to point, in Hz, starting at zero or above.")
    return grid.copy()


def make_network(
    frequency: Floats, s: Complexes, z0: ArrayLike, name: str | None = None, *, waves: str = "power"
) -> skrf.Network:
    """Make a Network that shows its frequencies in a fitting unit. `waves` is scikit-rf's `s_def`."""
    references = z0 if isinstance(z0, float) else np.full(s.shape[:2], z0, np.complex128)
    network = skrf.Network(f_unit="Hz", s=s, z0=references, name=name, s_def=waves)
    network.frequency = frequency  # as an array, which unlike a Frequency is not built twice
    network.frequency.unit = _UNITS[bisect(_UNIT_THRESHOLDS, frequency.item(-1))]
    return network


def two_by_two(a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike) -> Complexes:
    """Stack four numbers or arrays into the matrices [[a, b], [c, d]], one for each frequency."""
    entries = np.stack(np.broadcast_arrays(a, b, c, d), axis=-1)
    return entries.reshape(*entries.shape[:-1], 2, 2).astype(np.complex128, copy=False)


def angular(frequency: Floats) -> Floats:
    """Convert Hz to rad/s, with `LOWEST_FREQUENCY` in the place of DC."""
    return 2 * np.pi * np.maximum(frequency, LOWEST_FREQUENCY)
