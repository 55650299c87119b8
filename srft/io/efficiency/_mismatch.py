"""Read the reflection that a table gives beside an efficiency, as the share of the power that is not reflected."""

import numpy as np

from srft._arrays import Floats
from srft.io._text import FileFault
from srft.io.reading._decimal_marks import find_decimal_mark, with_decimal_point
from srft.io.reading._grid import Grid
from srft.io.reading._headings import Meaning, meaning_of

_LARGEST_NUMBER = 1e9  # no reflection, loss or VSWR is as large
_LARGEST_LINEAR_REFLECTION = 1.1


def has_reflection(grid: Grid) -> bool:
    """Tell whether a column holds S11, a return loss or a VSWR."""
    return bool(_reflection_columns(grid))


def unreflected_shares(grid: Grid) -> Floats | None:
    """Return 1 - |S11|^2 for each row, or None unless the table clearly gives one port's reflection magnitude."""
    columns = _reflection_columns(grid)
    matrix_entries = {meaning.entry for meaning in columns.values()}
    if len(matrix_entries) != 1:
        return None
    values_by_part: dict[str, Floats] = {}
    for column, meaning in columns.items():
        values = _read_numbers(grid, column)
        if values is None or meaning.part in values_by_part:
            return None
        values_by_part[meaning.part] = values
    magnitude = _reflection_magnitude(values_by_part)
    if magnitude is None:
        return None
    return np.asarray(1 - np.minimum(magnitude, 1) ** 2)


def _reflection_columns(grid: Grid) -> dict[int, Meaning]:
    """Find the columns that hold some part of a reflection, with what each heading means."""
    columns = {}
    for column, heading in enumerate(grid.headings):
        meaning = meaning_of(heading)
        if meaning and meaning.parameter == "s" and meaning.is_diagonal:
            columns[column] = meaning
    return columns


def _read_numbers(grid: Grid, column: int) -> Floats | None:
    """Return the numbers of a column, or None if a cell holds anything else."""
    cells = grid.column_cells(column)
    try:
        mark = find_decimal_mark(zip(grid.lines, cells, strict=True), grid.delimiter)
        values = np.array([float(with_decimal_point(cell, mark)) for cell in cells])
    except (FileFault, ValueError):
        return None
    return values if (np.abs(values) < _LARGEST_NUMBER).all() else None


def _reflection_magnitude(values_by_part: dict[str, Floats]) -> Floats | None:
    """Work out |S11| from the columns "re" and "im", or from "db", "loss", "mag", "vswr" or "" (a bare S11)."""
    if "re" in values_by_part and "im" in values_by_part:
        return np.hypot(values_by_part["re"], values_by_part["im"])
    for part, values in values_by_part.items():
        # A heading often leaves the unit out, but a magnitude is negative only in dB.
        is_in_db = part in ("db", "loss") or (part in ("", "mag") and np.median(values) < 0)
        if is_in_db:
            return 10 ** (-np.abs(values) / 20)
        if part == "mag" and values.max() < _LARGEST_LINEAR_REFLECTION:
            return values
        if part == "vswr" and values.min() >= 1:
            return (values - 1) / (values + 1)
    return None
