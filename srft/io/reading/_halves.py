"""One sweep whose columns were saved in several files, such as its magnitude in one and its phase in another."""

from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.circuit._units import engineering
from srft.io._file_names import Option
from srft.io._text import FileFault
from srft.io.reading._blocks import Table
from srft.io.reading._cells import Grid
from srft.io.reading._columns import Columns

_SAME_FREQUENCY = 1e-6  # relative, for files that were saved with different numbers of digits


class Half(NamedTuple):
    """One file's share of a sweep, with decimal points and rising frequencies."""

    variables: dict[str, str]
    grid: Grid
    frequency: Floats
    frequency_column: int


def checked_half(table: Table) -> Half:
    """Read a table's numbers while a fault can still name the file that it is in."""
    variables, grid = table
    columns = Columns(grid)
    frequency_column = columns.frequency_column()
    used = [k for k, meaning in columns.meanings.items() if meaning.part]
    if not used:
        problem = (
            "its headings do not say what it holds. Name its columns, like 'Hz, S11 dB' or 'MHz, S11 deg', and leave "
            "the others' names empty,"
        )
        raise columns.fault(problem, Option("columns", "NAMES"))
    columns.settle_decimal_mark(used)
    frequency = columns.frequency()
    for column in used:
        columns.plain_numbers(column)
    cells = [[cell for _, cell in columns.cells(k)] for k in range(len(grid.headings))]
    order = np.argsort(frequency, kind="stable")
    rows = [[column[k] for column in cells] for k in order]
    lines = [grid.lines[k] for k in order]
    tidied = Grid(grid.title, grid.headings, None, lines, rows, "\t")
    return Half(variables, tidied, frequency[order], frequency_column)


def joined_tables(files: list[list[Half]]) -> list[Table]:
    """Put the files' columns side by side, sweep by sweep."""
    if len({len(halves) for halves in files}) > 1:
        raise FileFault("the files have different numbers of sweeps. Export each of them from the same runs.")
    tables = []
    for first, *others in zip(*files, strict=True):
        grid = first.grid
        for other in others:
            _check_same_sweep(first, other)
            grid = grid.beside(other.grid, other.frequency_column)
        tables.append((first.variables, grid))
    return tables


def _check_same_sweep(first: Half, second: Half) -> None:
    for name in first.variables.keys() & second.variables.keys() - {""}:
        if first.variables[name] != second.variables[name]:
            raise FileFault(f"the files are for different values of {name}. Export each of them from the same runs.")
    way_out = "Export each of them from the same sweep."
    if len(first.frequency) != len(second.frequency):
        raise FileFault(f"one file has {len(first.frequency)} frequencies, another {len(second.frequency)}. {way_out}")
    differs = ~np.isclose(first.frequency, second.frequency, rtol=_SAME_FREQUENCY, atol=0)
    if differs.any():
        here, there = (engineering(half.frequency[differs.argmax()], "Hz", 9) for half in (first, second))
        raise FileFault(f"one file has {here} where another has {there}. {way_out}")
