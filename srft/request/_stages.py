"""The devices of an amplifier, what they work between, and the frequencies at which it is judged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srft._arrays import Complexes, Floats
from srft._errors import InputError
from srft.circuit._termination import Termination
from srft.circuit._two_port import Measured
from srft.request._bands import Band
from srft.request._one_or_many import as_list
from srft.request._points import FINE_STEPS, Points, band_grid, sweep_over, within_data
from srft.request._setting import Setting, passive
from srft.request._terminations import TwoPort, two_port

MOST_DEVICES = 8


@dataclass(frozen=True)
class Stages:
    """An amplifier's devices from input to output, with its source, its load and its bands.

    The gain is judged in the bands, but the stability wherever there are data.
    """

    devices: tuple[Measured, ...]
    ends: Setting
    for_any_ends: bool = False  # whether stability is judged beyond the data of source and load, with 50 ohm for them

    @cached_property
    def reach(self) -> Band:
        """The span in which stability is judged: that which all the data share, or with `for_any_ends` the devices'."""
        return self.reach_of_devices if self.for_any_ends else _shared_span(self._grids)

    @property
    def reach_of_devices(self) -> Band:
        """The span that the data of all the devices share."""
        return _shared_span([device.frequency for device in self.devices])

    @cached_property
    def everywhere(self) -> Floats:
        """The frequencies at which stability is judged: all of the `reach`, with the points of the bands."""
        logarithmic = np.geomspace(self.reach.low, self.reach.high, FINE_STEPS // 4)[1:-1]  # it fills the low end
        across_reach = band_grid(self.reach, [*self._grids, logarithmic], FINE_STEPS)
        return np.union1d(across_reach, self.points_in_bands.frequency)

    @cached_property
    def sweep(self) -> Floats:
        """The frequencies of a table of results: those of all the devices, as far as all the data reach."""
        device_frequencies = np.unique(np.concatenate([device.frequency for device in self.devices]))
        return sweep_over([device_frequencies, *self._grids], self.ends.bands)

    @cached_property
    def points_in_bands(self) -> Points:
        """The points in the bands and the stop bands."""
        return self.ends.points_on(self._grids)

    @cached_property
    def points(self) -> Points:
        """The bands' points, and then those outside them, where only stability counts."""
        return self.points_at(self.everywhere)

    def points_at(self, frequency: Floats) -> Points:
        """Return the bands' points, and after them those of the other frequencies, numbered as one further band."""
        inside = self.points_in_bands
        outside = np.setdiff1d(frequency, inside.frequency)
        if not len(outside):
            return inside
        further_band = np.full(len(outside), inside.band[-1] + 1)
        return inside + replace(self.ends_at(outside), band=further_band)

    def ends_at(self, frequency: Floats) -> Points:
        """Make points anywhere within the `reach`, with nothing asked. Beyond its data, an end is 50 ohm."""
        between_50_ohm = self.ends.without_end(0).without_end(1)
        return replace(
            between_50_ohm.at(frequency),
            source=_reflection_or_matched(self.ends.source, frequency),
            load=_reflection_or_matched(self.ends.load, frequency),
        )

    @property
    def knows_noise(self) -> bool:
        """Whether every device has noise data throughout the bands."""
        return all(device.knows_noise(band.low, band.high) for device in self.devices for band in self.ends.bands)

    @property
    def _grids(self) -> list[Floats]:
        """The frequencies of all the data. That of a constant source or load is empty."""
        return [*(device.frequency for device in self.devices), *self.ends.grids]


def read_stages(
    devices: TwoPort | Measured | Sequence[TwoPort | Measured], ends: Setting, for_any_ends: bool = False
) -> Stages:
    """Read one device or several, and refuse ends and bands that an amplifier cannot have."""
    given = as_list(devices)
    if not 1 <= len(given) <= MOST_DEVICES:
        raise InputError(f"An amplifier has 1 to {MOST_DEVICES} devices, not {len(given)}.")
    if len(ends.loads) > 1:
        raise InputError("An amplifier has one load, not several states.")
    if any(band.max_vswr for band in ends.bands):
        raise InputError("An amplifier has a VSWR at each port. Give max_input_vswr or max_output_vswr, not a band's.")
    if any(band.low == 0 for band in ends.bands):
        raise InputError("An amplifier's band cannot start at DC. Raise its lower edge.")
    measured = tuple(two_port(device, "device", (*ends.bands, *ends.stop_bands)) for device in given)
    return Stages(measured, ends.with_files(*given), for_any_ends)


def device_grid(device: Measured) -> Floats:
    """Make a grid across all of a device's data above DC."""
    return band_grid(_shared_span([device.frequency]), [device.frequency])


def _shared_span(grids: Sequence[Floats]) -> Band:
    """Find the span that the grids share. DC is left out, as there a good gate reflects everything."""
    above_dc = [grid[grid > 0] for grid in grids if len(grid)]
    return Band(max(grid[0] for grid in above_dc), min(grid[-1] for grid in above_dc))


def _reflection_or_matched(end: Termination, frequency: Floats) -> Complexes:
    """Return the reflection of a source or a load, and 0 beyond its data."""
    is_known = True if end.is_constant else within_data(end.frequency, frequency)
    return passive(end.at(frequency)) * is_known
