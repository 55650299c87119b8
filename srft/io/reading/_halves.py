"""Join a sweep whose columns were saved in several files, such as its magnitude in one and its phase in another.

A half is one file's share of the columns, however many files there are.
"""

from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.circuit._units import engineering
from srft.io._text import FileFault
from srft.io.reading._blocks import Table
from srft.io.reading._columns import Columns
from srft.io.reading._grid import COLUMNS_OPTION, Grid

_FREQUENCY_TOLERANCE = 1e-6  # relative, for files that were saved with different numbers of digits


class Half(NamedTuple):
    """One file's share of a sweep, with decimal points and rising frequencies."""

    variables: dict[str, str]  # of the parameter sweep that it is a step of, if any
    grid: Grid
    frequency: Floats  # in Hz
    frequency_column: int


def read_half(table: Table) -> Half:
    """Check one file's table and sort it by frequency, before the joining, so that an error can name the file."""
    grid = table.grid
    columns = Columns(grid)
    frequency_column = columns.frequency_column()
    data_columns = [column for column, meaning in columns.meanings.items() if meaning.part]  # dB, phase and so on
    if not data_columns:
        problem = (
            "its headings do not say what it holds. Name its columns, like 'Hz, S11 dB' or 'MHz, S11 deg', and leave "
            "the others' names empty,"
        )
        raise columns.fault(problem, COLUMNS_OPTION)
    columns.settle_decimal_mark(data_columns)
    frequency = columns.frequency()
    for column in data_columns:
        columns.written_numbers(column)  # only to refuse a cell that is no number

    cells_by_column = []
    for column in range(len(grid.headings)):
        cells_by_column.append([cell for _, cell in columns.cells(column)])
    order = np.argsort(frequency, kind="stable")
    rows = [[cells[k] for cells in cells_by_column] for k in order]
    lines = [grid.lines[k] for k in order]
    sorted_grid = Grid(grid.title, grid.headings, None, lines, rows, "\t")
    return Half(table.variables, sorted_grid, frequency[order], frequency_column)


def join_halves(halves_by_file: list[list[Half]]) -> list[Table]:
    """Put the files' columns side by side, sweep by sweep."""
    sweep_counts = {len(halves) for halves in halves_by_file}
    if len(sweep_counts) > 1:
        raise FileFault("the files have different numbers of sweeps. Export each of them from the same runs.")
    tables = []
    for first, *others in zip(*halves_by_file, strict=True):
        grid = first.grid
        for other in others:
            _check_same_sweep(first, other)
            grid = grid.joined_with(other.grid, other.frequency_column)
        tables.append(Table(first.variables, grid))
    return tables


def _check_same_sweep(first: Half, second: Half) -> None:
    """Refuse halves that differ in their frequencies, or in a variable that both state."""
    # The key "" holds the name of a trace, which may well differ.
    shared_variables = first.variables.keys() & (second.variables.keys() - {""})
    for name in shared_variables:
        if first.variables[name] != second.variables[name]:
            raise FileFault(f"the files are for different values of {name}. Export each of them from the same runs.")

    advice = "Export each of them from the same sweep."
    if len(first.frequency) != len(second.frequency):
        raise FileFault(f"one file has {len(first.frequency)} frequencies, another {len(second.frequency)}. {advice}")
    differs = ~np.isclose(first.frequency, second.frequency, rtol=_FREQUENCY_TOLERANCE, atol=0)
    if differs.any():
        row = differs.argmax()
        in_first = engineering(first.frequency[row], "Hz", 9)
        in_second = engineering(second.frequency[row], "Hz", 9)
        raise FileFault(f"one file has {in_first} where another has {in_second}. {advice}")
