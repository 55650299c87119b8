"""The reflection that a table gives beside an efficiency, as the share of the available power that is not reflected."""

import numpy as np

from srft._arrays import Floats
from srft.io._text import FileFault
from srft.io.reading._cells import Grid, decimal_mark, with_point
from srft.io.reading._headings import Meaning, meaning_of


def has_reflection(grid: Grid) -> bool:
    """Tell whether a column holds S11, a return loss or a VSWR."""
    return bool(_reflection_columns(grid))


def unreflected_shares(grid: Grid) -> Floats | None:
    """Return 1 - |S11|^2 for each row, or None unless the table gives the size of one port's reflection plainly."""
    columns = _reflection_columns(grid)
    if len({meaning.entry for meaning in columns.values()}) != 1:
        return None
    parts: dict[str, Floats] = {}
    for column, meaning in columns.items():
        values = _values(grid, column)
        if values is None or meaning.part in parts:
            return None
        parts[meaning.part] = values
    magnitude = _magnitude(parts)
    if magnitude is None:
        return None
    return np.asarray(1 - np.minimum(magnitude, 1) ** 2)


def _reflection_columns(grid: Grid) -> dict[int, Meaning]:
    columns = {}
    for column, heading in enumerate(grid.headings):
        meaning = meaning_of(heading)
        if meaning and meaning.parameter == "s" and meaning.entry[0] == meaning.entry[1]:
            columns[column] = meaning
    return columns


def _values(grid: Grid, column: int) -> Floats | None:
    """Return the numbers of a column, or None if a cell holds anything else."""
    cells = [row[column] for row in grid.rows]
    try:
        mark = decimal_mark(list(zip(grid.lines, cells, strict=True)), grid.delimiter)
        values = np.array([float(with_point(cell, mark)) for cell in cells])
    except (FileFault, ValueError):
        return None
    return values if (np.abs(values) < 1e9).all() else None


def _magnitude(parts: dict[str, Floats]) -> Floats | None:
    """Work out |S11| from columns that are keyed as `Meaning.part` is."""
    if "re" in parts and "im" in parts:
        return np.hypot(parts["re"], parts["im"])
    for part, values in parts.items():
        # A heading often leaves the unit out, but a magnitude is negative only in dB.
        is_in_db = part in ("db", "loss") or (part in ("", "mag") and np.median(values) < 0)
        if is_in_db:
            return 10 ** (-np.abs(values) / 20)
        if part == "mag" and values.max() < 1.1:
            return values
        if part == "vswr" and values.min() >= 1:
            return (values - 1) / (values + 1)
    return None
