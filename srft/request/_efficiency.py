"""From whatever a user calls an antenna's efficiency to a curve, with what the user says of it."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from srft._arrays import Floats
from srft._errors import InputError
from srft.circuit._termination import Termination
from srft.io._efficiency import EfficiencyCurve, Stated, parse_efficiency, read_efficiency
from srft.io._files import PathLike
from srft.io._origin import input_files
from srft.io._quantities import HERTZ_EXPONENTS, parse_quantity
from srft.io._read import read_network
from srft.request._bands import Band, StopBand
from srft.request._terminations import check_coverage, sampled, short_file_name

Efficiency: TypeAlias = float | PathLike | Mapping[Any, Any] | Callable[[Any], Any]
"""A ratio, text like `"60%"` or `"-2.2dB"`, a file, a dictionary from frequency to those, or a function of Hz.

Text may end in words that say what it is, like `"chamber.txt,total,MHz"`. Any form may be given as `{"total": ...}`.
"""

_KINDS = ("radiation", "total")
_FIELD_OF_WORD = {
    **dict.fromkeys(_KINDS, "kind"),
    **dict.fromkeys(("%", "db", "ratio"), "unit"),
    **dict.fromkeys(HERTZ_EXPONENTS, "frequency_unit"),
}


class GivenEfficiency(NamedTuple):
    """An efficiency as it was given, which may still hold the mismatch."""

    name: str  # for messages
    curve: EfficiencyCurve
    measured_with: Termination | None = None  # the reflection that goes with a total efficiency, if the user names one
    files: tuple[Path, ...] = ()


def read_given(given: Efficiency, bands: Sequence[Band | StopBand]) -> GivenEfficiency:
    """Read any form of `Efficiency`. A function is sampled over the bands."""
    given, words = _split_words(given)
    reflection_file = words.pop("s11", None)
    measured_with = None
    if reflection_file is not None:
        if words.setdefault("kind", "total") != "total":
            raise InputError("A radiation efficiency holds no mismatch, so it takes no s11=. Drop one of the two.")
        measured_with = _read_reflection(reflection_file)
    stated = Stated(**words)
    if isinstance(given, os.PathLike) or (isinstance(given, str) and parse_efficiency(given) is None):
        name = f"The efficiency in {Path(given).name}"
        return GivenEfficiency(name, read_efficiency(given, stated), measured_with, input_files(given, reflection_file))
    if stated.unit or stated.frequency_unit:
        raise InputError("Only a file's name is followed by units. Write an efficiency like 60% or -2.2dB,total.")
    frequency, ratio = _table_without_file(given, bands)
    curve = EfficiencyCurve(frequency, ratio, stated.kind or "radiation")
    return GivenEfficiency("The efficiency", curve, measured_with, input_files(reflection_file))


def with_table(load: Termination, table: Floats, bands: Sequence[Band | StopBand]) -> Termination:
    """Give the load its radiation efficiency, as a row of frequencies over a row of ratios. It must cover the bands."""
    load = replace(load, efficiency=table)
    if len(load.efficiency_grid):  # a single number holds at all frequencies
        for band in bands:
            check_coverage(load.efficiency_grid, "the radiation efficiency", band.low, band.high)
    return load


def _split_words(given: Efficiency) -> tuple[Efficiency, dict[str, str]]:
    """Separate an efficiency from what is said of it. The words are keyed by the fields of `Stated`, and "s11"."""
    words: dict[str, str] = {}
    if isinstance(given, Mapping) and len(given) == 1:
        key = next(iter(given))
        if key in _KINDS:  # as in {"total": "60%"}
            words["kind"] = key
            given = given[key]
    # Words are taken off the end only until a file is left, as the name of a file may itself hold commas.
    while isinstance(given, str) and "," in given and not input_files(given):
        before, _, word = given.rpartition(",")
        word = word.strip()
        if word.lower().startswith("s11="):
            field = "s11"
            value = word.partition("=")[2].strip()
        elif word.lower() in _FIELD_OF_WORD:
            value = word.lower()
            field = _FIELD_OF_WORD[value]
        elif _begins_with_efficiency(before):
            raise InputError(
                f"Cannot read {word!r} after the efficiency {before}. It may be followed by total or radiation, by "
                "%, dB or ratio, by a unit of frequency like MHz, and by s11=FILE."
            )
        else:
            break
        if words.setdefault(field, value) != value:
            raise InputError(f"The efficiency is said to be both {value} and {words[field]}. Drop one.")
        given = before.strip()
    return given, words


def _begins_with_efficiency(text: str) -> bool:
    """Tell whether the text up to its first comma is a file or an efficiency."""
    first = text.partition(",")[0].strip()
    if input_files(first):
        return True
    if first.lstrip("+-").isdigit():
        return False  # the comma may be a decimal one, as in 0,6
    return parse_efficiency(first) is not None


def _read_reflection(path: str) -> Termination:
    """Read a one-port, and leave it on the reference impedance of its file, as that is what fed the antenna."""
    network = read_network(path)
    if network.nports != 1:
        raise InputError(f"The file after s11= must be a one-port, but {path} has {network.nports} ports.")
    return Termination(short_file_name(path), network.f, network.s[:, 0, 0])


def _table_without_file(given: Efficiency, bands: Sequence[Band | StopBand]) -> Floats:
    """Turn a dictionary, a function or a number into a row of frequencies over a row of ratios.

    A number makes a single column, at 0 Hz.
    """
    if isinstance(given, Mapping) and given:
        ratio_at = {}
        for key, value in given.items():
            hertz = parse_quantity(key, "Hz", "an efficiency's frequency")
            ratio_at[hertz] = _read_ratio(value)
        return np.array(sorted(ratio_at.items())).T
    if callable(given):
        frequency, ratios = sampled(given, bands, "efficiency", "ratio")
        if ratios.imag.any() or not ((ratios.real > 0) & (ratios.real <= 1)).all():
            raise InputError("The efficiency function must return ratios above 0 and up to 1, not per cent or dB.")
        return np.array([frequency, ratios.real])
    return np.array([[0.0], [_read_ratio(given)]])


def _read_ratio(given: object) -> float:
    if isinstance(given, np.generic):
        given = given.item()
    ratio = parse_efficiency(given) if isinstance(given, str | float | int) else None
    if ratio is None:
        raise InputError(f"Cannot read the efficiency {given!r}; write it like 0.6, '60%' or '-2.2dB'.")
    return ratio
