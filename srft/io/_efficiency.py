"""Read an antenna's radiation or total efficiency, typed as a number or given in a table over frequency.

The total efficiency includes the mismatch at the antenna's feed, and the radiation efficiency does not. Which of them a
column holds is its kind: "radiation", "total", "plain" for a bare "Efficiency", or "unclear".
"""

import numbers
import os
import re
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft._errors import InputError, warn
from srft.io._files import PathLike
from srft.io._quantities import NUMBER
from srft.io._text import NO_MEMORY, FileFault, excerpt, plain_typography, read_text
from srft.io.efficiency._curve import Curve, as_ratio, read_curve
from srft.io.efficiency._headings import EXAMPLE_HEADING, kind_of_column, kinds_in_title
from srft.io.efficiency._layout import find_efficiency_grids
from srft.io.efficiency._mismatch import has_reflection
from srft.io.reading._formats import split_lines
from srft.io.reading._grid import Grid

# A typed efficiency: "0.6", "60%", "-2.2 dB". "0,6", "nan" and "inf" match too, to be refused and not taken for files.
_TYPED_EFFICIENCY = re.compile(rf"(?P<number>[-+]?(?:{NUMBER}|[0-9]+,[0-9]+|nan|inf))\s*(?P<unit>%|db|)", re.I)
_LONGEST_TYPED_EFFICIENCY = 300  # characters


class Stated(NamedTuple):
    """What the user says of an efficiency. It overrides what the headings of a file say."""

    kind: str = ""  # "radiation" or "total"
    unit: str = ""  # "%", "db" or "ratio"
    frequency_unit: str = ""  # "hz", "khz", "mhz", "ghz" or "thz"


class EfficiencyCurve(NamedTuple):
    """An efficiency at rising frequencies in Hz, above 0 and at most 1. A lone value holds at all frequencies."""

    frequency: Floats
    ratio: Floats
    kind: str  # "radiation" or "total"; where nothing says which, "beside S11" or "plain"
    unreflected: Floats | None = None  # 1 - |S11|^2, if the table gives that too


class _Column(NamedTuple):
    grid: Grid
    position: int  # in the grid, counted from 0


_NOTHING_STATED = Stated()


def parse_efficiency(given: str | float) -> float | None:
    """Read a typed efficiency as a ratio. Return None for text that is no number, such as a file's name.

    >>> parse_efficiency("60%"), parse_efficiency("-10 dB"), parse_efficiency("antenna.csv")
    (0.6, 0.1, None)
    """
    if isinstance(given, os.PathLike):
        return None
    ratio = np.nan
    if isinstance(given, str):
        if len(given) > _LONGEST_TYPED_EFFICIENCY:
            return None
        typed = _TYPED_EFFICIENCY.fullmatch(plain_typography(given).strip())
        if not typed:
            return None
        if "," not in typed["number"]:
            ratio = as_ratio(float(typed["number"]), typed["unit"].lower())
    elif isinstance(given, numbers.Real) and not isinstance(given, bool) and 0 < given <= 1:
        ratio = float(given)
    if not 0 < ratio <= 1:
        raise InputError(
            f"Cannot use the efficiency {given!r}: it must be above 0 and at most 1, or have a unit and be at most "
            "100% or 0dB. Write it like 0.6, 60% or -2.2dB."
        )
    return ratio


def read_efficiency(path: PathLike, stated: Stated = _NOTHING_STATED) -> EfficiencyCurve:
    """Read an efficiency over frequency. Of a file that has both kinds, take the stated one, or else the radiation."""
    try:
        lines = split_lines(read_text(path, f"a table saved as CSV, with a heading like {EXAMPLE_HEADING}"))
        curve, kind = _read_best_curve(find_efficiency_grids(lines), stated)
    except FileFault as fault:
        raise fault.naming(path) from None
    except MemoryError:
        raise FileFault(NO_MEMORY).naming(path) from None
    for warning in curve.warnings:
        warn(str(warning.naming(path)))
    return EfficiencyCurve(curve.frequency, curve.ratio, kind, curve.unreflected)


def _read_best_curve(grids: list[Grid], stated: Stated) -> tuple[Curve, str]:
    """Choose among the efficiencies in a file's tables, and return the curve with its `EfficiencyCurve.kind`."""
    columns_by_kind: dict[str, list[_Column]] = {}
    for grid in grids:
        for position in range(len(grid.headings)):
            columns_by_kind.setdefault(kind_of_column(grid, position), []).append(_Column(grid, position))

    if stated.kind:
        preferred_kinds = [stated.kind, "plain", "unclear", "radiation", "total"]
    else:
        preferred_kinds = ["radiation", "unclear", "plain", "total"]
    available_kinds = [kind for kind in preferred_kinds if kind in columns_by_kind]
    if not available_kinds:
        problem = f"no column is named as an efficiency. Name them like {EXAMPLE_HEADING}."
        raise FileFault(problem, grids[0].heading_line)
    kind = available_kinds[0]
    grid, position = columns_by_kind[kind][0]
    if kind == "unclear" and not stated.kind:
        raise FileFault(
            f"{excerpt(grid.headings[position])} may or may not be the radiation efficiency. Name the column to use "
            "'Radiation efficiency' or 'Total efficiency', with its unit.",
            grid.heading_line,
        )
    curve = _read_agreeing_columns(columns_by_kind[kind], stated)
    if stated.kind:
        return curve, stated.kind
    if kind != "plain":
        return curve, kind

    # The heading says only "Efficiency", so the rest of the file has to tell which.
    if "total" in columns_by_kind:
        is_total = _holds_same_curve(columns_by_kind["total"][0], curve, stated)
        return curve, "total" if is_total else "radiation"
    if "radiation" in kinds_in_title(grid):
        return curve, "radiation"
    if any(map(has_reflection, grids)):
        return curve, "beside S11"
    return curve, "plain"


def _read_agreeing_columns(columns: list[_Column], stated: Stated) -> Curve:
    """Read the first of the columns, and refuse the file if another says something else."""
    first, *others = [read_curve(grid, position, stated.unit, stated.frequency_unit) for grid, position in columns]
    for other in others:
        if not first.agrees_with(other):
            raise FileFault(
                f"{excerpt(other.heading)} differs from {excerpt(first.heading)} before it. Keep the efficiency of "
                "one port and one run in a file.",
                other.heading_line,
            )
    return first


def _holds_same_curve(column: _Column, curve: Curve, stated: Stated) -> bool:
    """Tell whether a column holds this curve again, perhaps in another unit."""
    try:
        other = read_curve(column.grid, column.position, given_unit="", given_frequency_unit=stated.frequency_unit)
    except FileFault:
        return False
    return curve.agrees_with(other)
