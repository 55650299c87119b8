"""A match's request, carried over to another measurement, other bands or other options."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from srft.circuit._termination import Termination
from srft.request._bands import Band, Bands, StopBands, parse_bands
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
    old_bands = [
        replace(band, max_vswr=None) if has_new_ceiling or band.max_vswr == old.rules.vswr_ceiling else band
        for band in old.setting.bands
    ]
    bands = _bands_with_ceilings(old_bands, ends.band, request.rules.vswr_ceiling)
    setting = request.setting.carried_to(
        load, bands, ends.source, ends.stop_band, ends.feed, ends.fixture, balanced_ends
    )
    if ends.load is None:
        setting = replace(setting, deembedded=old.setting.deembedded or setting.deembedded)
    request = request.with_ends(setting).with_input_files(request.setting.files)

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


def _bands_with_ceilings(as_asked: Sequence[Band], given: Bands | None, ceiling: float | None) -> list[Band]:
    """Give each band its ceiling on the VSWR: the one that it names, or one that it overlaps, or the request's.

    `as_asked` are the old bands, with only the ceilings that they named themselves.
    """
    bands = []
    for band in as_asked if given is None else parse_bands(given):
        inherited = None
        if given is not None:
            overlapped = (known for known in as_asked if known.low <= band.high and band.low <= known.high)
            inherited = min((known.max_vswr for known in overlapped if known.max_vswr), default=None)
        bands.append(replace(band, max_vswr=band.max_vswr or inherited or ceiling))
    return bands
