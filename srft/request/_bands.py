"""Passbands and stop bands, and how they are read from what a user gives."""

import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any

import numpy as np

from srft._arrays import finite_number, positive_number
from srft._errors import InputError
from srft.circuit._chain import vswr
from srft.circuit._units import engineering, span_text
from srft.io._quantities import NUMBER, parse_number, parse_span

MOST_BANDS = 32
_BAND_SETTING = re.compile(rf"\s*(?P<name>weight|offset|vswr|rl)\s*=\s*(?P<number>[-+]?{NUMBER})\s*(?:dB)?\s*", re.I)
_STOP_BAND = re.compile(rf"(?P<span>.*):\s*(?P<rejection>{NUMBER})\s*(?:dB)?\s*", re.I)


@dataclass(frozen=True)
class _Span:
    """The edges of a band in Hz, with the checks that passbands and stop bands share."""

    low: float
    high: float

    def __post_init__(self) -> None:
        # All the fields, those of a subclass too, become plain floats, which every file format can print.
        for name, value in vars(self).items():
            if name == "max_vswr" and value is None:
                continue
            object.__setattr__(self, name, finite_number(value, f"A band's {name}"))
        parse_span((self.low, self.high), "Hz", "the band")  # raises unless they are the edges of a band

    def __str__(self) -> str:
        return span_text(self.low, self.high)


@dataclass(frozen=True)
class Band(_Span):
    """A passband. A design minimizes the largest `weight * (loss_db - offset_db)` in its bands.

    Wherever a band is asked for, it may also be text: `"791-960MHz"`, `"791-960MHz,weight=2"` or
    `"1710-1990MHz,offset=1dB"`. A ceiling on the VSWR is `",vswr=2"`, or `",rl=10dB"` as a least return loss.

    Parameters
    ----------
    low, high : float
        The edges in Hz.
    weight : float
        How much the band's loss counts. A weight of 2 asks for half the loss of the other bands.
    offset_db : float
        How much more loss the band is allowed than the others.
    max_vswr : float, optional
        A ceiling on the VSWR in this band.

    Examples
    --------
    >>> Band(791e6, 960e6, weight=2).weight
    2.0
    """

    _: KW_ONLY
    weight: float = 1.0
    offset_db: float = 0.0
    max_vswr: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.max_vswr is not None:
            read_vswr(self.max_vswr)
        positive_number(self.weight, "A band's weight")


@dataclass(frozen=True)
class StopBand(_Span):
    """A band in which the gain must be `-rejection_db` or less.

    Wherever a stop band is asked for, it may also be text, like `"3.6-4.4GHz:30dB"`.

    Parameters
    ----------
    low, high : float
        The edges in Hz.
    rejection_db : float
        The least loss in the band, above zero.

    Examples
    --------
    >>> StopBand(3.6e9, 4.4e9, 30).rejection_db
    30.0
    """

    rejection_db: float

    def __post_init__(self) -> None:
        super().__post_init__()
        positive_number(self.rejection_db, "A stop band's rejection in dB")


OneBand = str | Band | tuple[float, float]
Bands = OneBand | Sequence[OneBand]
StopBands = str | StopBand | Sequence[str | StopBand]


def parse_bands(given: Bands) -> tuple[Band, ...]:
    """Read one passband or several."""
    bands = tuple(_read_band(entry) for entry in _entries_of(given, "band"))
    if not bands:
        raise InputError("No band was given; give at least one, like 2.4-2.5GHz.")
    return bands


def parse_stop_bands(given: StopBands, bands: Sequence[Band]) -> tuple[StopBand, ...]:
    """Read any number of stop bands, and refuse one that overlaps one of the passbands."""
    stop_bands = tuple(_read_stop_band(entry) for entry in _entries_of(given, "stop band"))
    for stop_band in stop_bands:
        for band in bands:
            if overlap(stop_band, band):
                raise InputError(f"The stop band {stop_band} overlaps the band {band}; leave a gap between them.")
    return stop_bands


def overlap(first: Band | StopBand, second: Band | StopBand) -> bool:
    """Tell whether two bands share a frequency, if only an edge."""
    return first.low <= second.high and second.low <= first.high


def check_notches(notches: Sequence[float], bands: Sequence[Band]) -> None:
    """Refuse a notch whose frequency lies in a passband."""
    for notch in notches:
        for band in bands:
            if band.low <= notch <= band.high:
                raise InputError(f"The notch at {engineering(notch, 'Hz')} lies in the band {band}; move it out.")


def read_vswr(given: str | float) -> float:
    """Read a ceiling on the VSWR, like 2 or "2:1"."""
    return parse_number(given, "A ceiling on the VSWR", 1.001, 1000, ":1")


def vswr_for_return_loss(given: str | float) -> float:
    """Read a least return loss in dB, and return the ceiling on the VSWR that means the same."""
    return_loss_db = parse_number(given, "A least return loss in dB", 0.02, 60, "dB")
    reflection = 10 ** (-return_loss_db / 20)
    return float(vswr(np.array(reflection)))


def _entries_of(given: Any, name: str) -> list[object]:
    """List the bands in an argument, still unread. A list with numbers in it is the edges of a single band."""
    if isinstance(given, str | _Span):
        return [given]
    try:
        entries = list(given)
    except TypeError:
        raise InputError(f"Cannot read the {name} {given!r}; write it with its unit, like 2.4-2.5GHz.") from None
    if any(isinstance(entry, Real) for entry in entries):
        return [tuple(entries)]
    if len(entries) > MOST_BANDS:
        raise InputError(f"There are {len(entries)} {name}s; the limit is {MOST_BANDS}.")
    return entries


def _read_band(given: Any) -> Band:
    """Read a pair of edges, or text like "791-960MHz,weight=2"."""
    if isinstance(given, Band):
        return given
    if not isinstance(given, str):
        return Band(*parse_span(given, "Hz", "the band"))
    span, *terms = given.split(",")
    settings = {}
    for term in terms:
        match = _BAND_SETTING.fullmatch(term)
        if not match:
            raise InputError(
                f"Cannot read {term.strip()!r} in the band {given!r}. Only weight=2, offset=1dB, vswr=2 or "
                "rl=10dB may follow a comma; use a decimal point, and give several bands one by one."
            )
        name = match["name"].lower()
        if name == "rl":
            settings["max_vswr"] = vswr_for_return_loss(match["number"])
        elif name == "vswr":
            settings["max_vswr"] = float(match["number"])
        elif name == "offset":
            settings["offset_db"] = float(match["number"])
        else:
            settings["weight"] = float(match["number"])
    return Band(*parse_span(span, "Hz", "the band"), **settings)


def _read_stop_band(given: object) -> StopBand:
    if isinstance(given, StopBand):
        return given
    match = _STOP_BAND.fullmatch(given) if isinstance(given, str) else None
    if not match:
        raise InputError(f"Cannot read the stop band {given!r}; write it with its rejection, like 3.6-4.4GHz:30dB.")
    low, high = parse_span(match["span"], "Hz", "the stop band")
    return StopBand(low, high, float(match["rejection"]))
