"""The frequencies at which a network is judged, and the grids on which it is tabulated and plotted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Complexes, Floats, Integers
from srft.circuit._chain import mismatch
from srft.circuit._termination import covers
from srft.circuit.elements._arm import Scale
from srft.request._bands import Band, StopBand
from srft.scattering._frequency import Z0

# A ladder of 12 parts has at most 13 ripples, so between this many points in a passband no dip can hide.
LEAST_STEPS = 128
FINE_STEPS = 512  # outside the passbands, where nothing keeps a network's resonances broad
_THINNED_STEPS_OUTSIDE = 24  # what `Points.thinned` leaves of a stretch that is in no band
_MARGIN = 0.35  # how far a plot reaches beyond the bands on either side, as a share of their span
_SWEEP_POINTS = 401  # where no data give a grid
_ROUNDING = 1e-9  # frequencies that differ by a smaller share are the same


@dataclass(frozen=True, eq=False)
class Points:
    """A table with a row for each frequency at which a network is judged: what is known there, and what is asked.

    The rows run band after band, and state after state. A state is one of the load's sets of data, such as an antenna
    in free space or in the hand. A mode is a condition of the network itself: its bias supplies open or shorted, or a
    position of its switches. Indexing takes some of the rows, and `+` joins two tables.
    """

    frequency: Floats
    source: Complexes  # the reflection to 50 ohm
    load: Complexes  # the same, as seen through any feed
    band: Integers  # counts the passbands first, and then the stop bands
    weight: Floats  # of the loss; negative in a stop band, where loss is wanted, and zero outside all bands
    offset_db: Floats  # the loss that a passband is allowed, or the rejection that a stop band needs
    state: Integers
    feed_loss_db: Floats  # what is lost behind the reflection `load`: in a feed, and in an antenna before it radiates
    max_vswr: Floats  # infinite where there is no ceiling
    mode: Integers
    targets: Complexes  # [point, end]: the reflection that the source or the load wants to see at a harmonic, or 0

    def __len__(self) -> int:
        return len(self.frequency)

    def __getitem__(self, index: Integers) -> Self:
        return type(self)(*(getattr(self, column.name)[index] for column in fields(self)))

    def __add__(self, other: Self) -> Self:
        names = [column.name for column in fields(self)]
        return type(self)(*(np.concatenate([getattr(self, name), getattr(other, name)]) for name in names))

    @property
    def driven(self) -> Integers:
        """At each point, the index of the netlist's port that gets the power."""
        return np.zeros(len(self), np.int64)

    def at_ports(self, count: int) -> Complexes:
        """Return the reflections that end a netlist's `count` ports, indexed [point, port]."""
        return np.stack([self.source, self.load][:count], axis=1)

    def in_modes(self, count: int) -> Self:
        """Repeat all the points, once for each of `count` modes."""
        points = self
        for mode in range(1, count):
            points = points + replace(self, mode=self.mode + mode)
        return points

    @cached_property
    def passing(self) -> Self:
        """The points in the passbands."""
        return self[np.flatnonzero(self.weight > 0)]

    @cached_property
    def scale(self) -> Scale:
        """The frequency and the resistance to which the search normalizes.

        They are the geometric middle of the passbands, and the geometric mean of |Z| of the source and the load.
        """
        passing = self.passing
        high = passing.frequency.max()
        low = max(passing.frequency.min(), high / 4)  # a band may start at DC
        reflections = np.concatenate([passing.source, passing.load])
        normalized_impedances = (1 + reflections) / (1 - reflections)
        level = np.exp(np.mean(np.log(np.abs(normalized_impedances))))
        return Scale(float(np.sqrt(high * low)), float(Z0 * level))

    @cached_property
    def mismatch(self) -> float:
        """The median ratio of reflected to delivered power, without a network."""
        reflected = np.abs(mismatch(self.source, self.load)) ** 2
        return float(np.median(reflected / (1 - reflected)))

    @property
    def stretch(self) -> Integers:
        """A label for each point, which is the same within one band of one state in one mode: within a stretch."""
        return (self.mode * 100 + self.state) * 1000 + self.band  # there are fewer states and bands than these factors

    @property
    def runs(self) -> Integers:
        """The label `stretch` at the points in passbands, and -1 at the others."""
        return np.where(self.weight > 0, self.stretch, -1)

    def thinned(self, count: int) -> Integers:
        """Choose the indices of a few points that stand for all: about `count` for one band, and more for several.

        In a band they crowd towards the edges, as the ripples of a Chebyshev response do. Outside the bands they are
        evenly spaced.
        """
        band_count = self.band.max() + 1
        per_band = max(5, round(count / band_count**0.75))
        chebyshev_nodes = (1 - np.cos(np.arange(per_band) * (np.pi / (per_band - 1)))) / 2  # from 0 to 1
        chosen = []
        for first, size in self._stretches:
            if self.weight[first]:
                frequency = self.frequency[first : first + size]
                wanted = frequency[0] + chebyshev_nodes * (frequency[-1] - frequency[0])
                offsets = np.interp(wanted, frequency, np.arange(size))
            else:
                mode_count = self.mode[-1] + 1
                evenly_spaced = np.linspace(0, size - 1, _THINNED_STEPS_OUTSIDE + 1)
                offsets = evenly_spaced[self.mode[first] :: mode_count]  # the modes take turns
            chosen.append(first + offsets)
        indices = np.concatenate(chosen).round()
        return np.array(sorted(set(indices.tolist())), np.int64)

    @cached_property
    def _stretches(self) -> list[tuple[int, int]]:
        """For each band of each state and mode, the index of its first point and how many it has."""
        _, firsts, sizes = np.unique(self.stretch, return_index=True, return_counts=True)
        return list(zip(firsts.tolist(), sizes.tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class AntennaPoints(Points):
    """The points of an antenna with a ladder at each of its ports. Each row is for one feed in one state.

    A feed is a port that a radio drives. The column `load` is that feed's reflection with 50 ohm at the other ports.
    """

    feed: Integers  # the antenna's port, from 0
    scattering: Complexes  # [point, port, port]: the antenna's S-parameters
    ends: Complexes  # [point, port]: the reflection behind each ladder
    is_feed: NDArray[np.bool_]  # [point, port]

    @property
    def driven(self) -> Integers:
        """At each point, the index of the netlist's port that gets the power. Only the feeds are ports of it."""
        feeds_up_to_port = self.is_feed.cumsum(axis=1)
        return np.asarray(feeds_up_to_port[np.arange(len(self)), self.feed] - 1)

    def at_ports(self, count: int) -> Complexes:
        return self.source[:, None].repeat(count, axis=1)

    @property
    def weights(self) -> Complexes:
        """The factors of voltage and current in the wave that each end sends, indexed [2, point, port].

        Voltage and current are normalized to 50 ohm. At a feed the wave is a power wave; another end may be lossless,
        so its wave is not scaled.
        """
        power_scale = np.sqrt(np.where(self.is_feed, 1 - abs(self.ends) ** 2, 1))
        return np.asarray(np.array([1 - self.ends, 1 + self.ends]) / (2 * power_scale))


class BandGoal(NamedTuple):
    """What a band asks at each of its points, as the columns of `Points` with these names hold it."""

    weight: float
    offset_db: float
    max_vswr: float

    @classmethod
    def of(cls, band: Band | StopBand) -> "BandGoal":
        if isinstance(band, Band):
            return cls(band.weight, band.offset_db, band.max_vswr or np.inf)
        return cls(weight=-1.0, offset_db=band.rejection_db, max_vswr=np.inf)


def steps_for(band: Band | StopBand) -> int:
    """Return the least number of steps in which a band is swept when it is judged."""
    return LEAST_STEPS if isinstance(band, Band) else FINE_STEPS


def band_grid(band: Band | StopBand, data: Iterable[Floats], steps: int = LEAST_STEPS) -> Floats:
    """Make a grid of the band's edges and of all the data's frequencies inside it.

    A gap that is wider than 1/steps of the band is divided evenly.
    """
    inside = [grid[(grid > band.low) & (grid < band.high)] for grid in data]
    known = np.unique(np.concatenate([[band.low, band.high], *inside]))
    if len(known) == 1:
        return known
    gaps_in_steps = np.diff(known) / (band.high - band.low) * steps
    divisions = np.ceil(gaps_in_steps - 1e-6).clip(min=1)  # rounding may not add a division
    index_of_known = np.append(0, np.cumsum(divisions))
    return np.asarray(np.interp(np.arange(index_of_known[-1] + 1), index_of_known, known), np.float64)


def around(data: Iterable[Floats], inside: Floats, count: int) -> Floats:
    """Add `count` even steps to the frequencies `inside`, across them and some way beyond, within all the data.

    An empty grid among the data stands for something that is known at all frequencies.
    """
    margin = np.ptp(inside) * _MARGIN
    if not margin:  # there is a single frequency
        margin = inside.max() / 4
    low = max(inside.min() - margin, 0)
    high = inside.max() + margin
    for grid in data:
        if len(grid):
            low = max(low, grid[0])
            high = min(high, grid[-1])
    return merge_grids(np.unique(inside), np.linspace(low, high, count))


def sweep_over(data: Sequence[Floats], bands: Sequence[Band | StopBand]) -> Floats:
    """Choose the frequencies of a table of results: those of the first data, as far as the other data reach.

    If the sweep has to be cut short, the edges of the bands are added to it. Without any data it covers the bands and
    their surroundings.
    """
    edges = np.unique([[band.low, band.high] for band in bands])
    grids = [grid for grid in data if len(grid)]
    if not grids:
        return around([], edges, _SWEEP_POINTS)
    sweep = grids[0]
    for grid in grids[1:]:
        if not covers(grid, sweep[0], sweep[-1]):
            sweep = merge_grids(edges, sweep[(sweep >= grid[0]) & (sweep <= grid[-1])])
    return sweep


def merge_grids(kept: Floats, more: Floats) -> Floats:
    """Merge two rising grids, but leave out the points of `more` that differ from one of `kept` by rounding alone."""
    kept_below = np.searchsorted(kept, more * (1 - _ROUNDING))
    kept_up_to = np.searchsorted(kept, more * (1 + _ROUNDING), "right")
    is_new = kept_below == kept_up_to
    return np.union1d(kept, more[is_new])


def within_data(known: Floats, frequency: Floats) -> NDArray[np.bool_]:
    """Mark the frequencies that lie within the span of the `known` ones, or miss it by rounding alone."""
    return np.asarray((frequency >= known[0] * (1 - _ROUNDING)) & (frequency <= known[-1] * (1 + _ROUNDING)))


def averaging_shares(frequency: Floats) -> Floats:
    """Compute each point's share in the mean over a band, by the trapezoidal rule."""
    widths = np.convolve(np.diff(frequency), [0.5, 0.5]) if len(frequency) > 1 else np.ones(1)
    return np.asarray(widths / widths.sum())
