"""A match's request, carried over to another measurement, other bands or other options."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from srft.circuit._termination import Termination
from srft.request._bands import Band, Bands, StopBands, overlap, parse_bands
from srft.request._feed import PassiveTwoPort
from srft.request._request import VSWR_CEILINGS, MatchRequest
from srft.request._setting import Setting
from srft.request._terminations import OnePort
from srft.request.options._options import is_given


class NewEnds(NamedTuple):
    """The arguments that replace a request's data and bands. What is None stays as it is."""

    load: OnePort | Sequence[OnePort | Termination] | None = None
    band: Bands | None = None
    source: OnePort | None = None
    stop_band: StopBands | None = None
    feed: PassiveTwoPort | None = None
    fixture: PassiveTwoPort | None = None


def carried_over(
    old: MatchRequest, ends: NewEnds, options: Mapping[str, Any], balanced_ends: Collection[str]
) -> tuple[MatchRequest, list[str]]:
    """Return the request with new ends and options, and a remark on each limit that cannot come along."""
    request = old.with_options(options)
    load = old.setting.loads if ends.load is None else ends.load
    has_new_ceiling = any(is_given(options.get(name)) for name in VSWR_CEILINGS)
    old_bands = []
    for band in old.setting.bands:
        # A band keeps a ceiling on the VSWR only if it named that itself, and no new one is given for all.
        loses_ceiling = has_new_ceiling or band.max_vswr == old.rules.vswr_ceiling
        old_bands.append(replace(band, max_vswr=None) if loses_ceiling else band)
    bands = _bands_with_ceilings(old_bands, ends.band, request.rules.vswr_ceiling)
    setting = request.setting.carried_to(
        load, bands, ends.source, ends.stop_band, ends.feed, ends.fixture, balanced_ends
    )
    if ends.load is None:  # the old loads are still without their fixture
        setting = replace(setting, deembedded=old.setting.deembedded or setting.deembedded)
    old_files = request.setting.files
    request = request.with_ends(setting).with_input_files(old_files)

    remarks = dropped_stop_band_remarks(old.setting, setting, ends)
    if old.setting.harmonic_region and not setting.harmonic_region:
        request = request.without_options("harmonics")
        remarks.append("These data have no rows for the harmonics, so the limits on the harmonics are left out.")
    return request, remarks


def dropped_stop_band_remarks(old: Setting, new: Setting, ends: NewEnds) -> list[str]:
    """Remark on each stop band that new bands have pushed out."""
    if ends.stop_band is not None:
        return []
    dropped = (stop for stop in old.stop_bands if stop not in new.stop_bands)
    return [f"The stop band {stop} overlaps the new bands, so it is left out." for stop in dropped]


def _bands_with_ceilings(old_bands: Sequence[Band], given: Bands | None, ceiling: float | None) -> list[Band]:
    """Return the given bands, or else the old ones, each with its ceiling on the VSWR.

    That is the ceiling which the band names, or else the lowest of the old bands that it overlaps, or else `ceiling`.
    """
    if given is None:
        return [replace(band, max_vswr=band.max_vswr or ceiling) for band in old_bands]
    bands = []
    for band in parse_bands(given):
        overlapped_ceilings = [old.max_vswr for old in old_bands if old.max_vswr and overlap(old, band)]
        inherited = min(overlapped_ceilings, default=ceiling)
        bands.append(replace(band, max_vswr=band.max_vswr or inherited))
    return bands
