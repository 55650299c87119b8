"""Analysers' exports in which each trace is a table of its own, under the settings that it was measured with."""

import re
from itertools import pairwise
from typing import NamedTuple

from srft.io._text import FileFault
from srft.io.reading._blocks import Request, Table, check_blocks
from srft.io.reading._cells import Grid, find_heading, grid_under, split_cells
from srft.io.reading._columns import Columns
from srft.io.reading._instruments import Trace, is_formatted_data, plain_headings, setting
from srft.io.reading._numbers import SIGNED

_ROW = re.compile(r"""\s*(?:P_\d+[,;\t])?["']?[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?(?:[kMG]?Hz)?"?(?:[\s,;|]|$)""")
_FARTHEST_HEADING = 8  # lines above the numbers
_MOST_JOINED_COLUMNS = 200  # all the traces of an eight-port have fewer


class _Heading(NamedTuple):
    line: int  # counted from 1, so also the index of the line below
    delimiter: str
    cells: list[str]
    first_row: int


class _Sweep(NamedTuple):
    name: str  # of its first trace
    grid: Grid


def trace_tables(lines: list[str], request: Request) -> list[Table]:
    """Put traces that complete each other side by side. Gives nothing if the lines are just one ordinary table."""
    traces = _traces(lines)
    names = [plain_headings(trace, request.warnings) for trace in traces]
    if len(traces) < 2 and not any(names):
        return []
    sweeps: list[_Sweep] = []
    for trace, headings in zip(traces, names, strict=True):
        grid = trace.grid._replace(headings=headings or trace.grid.headings)
        joined = _joined(sweeps[-1].grid, grid) if sweeps else None
        if joined:
            sweeps[-1] = sweeps[-1]._replace(grid=joined)
        else:
            name = setting(trace.settings, "trace name") or setting(trace.settings, "trace")
            sweeps.append(_Sweep(name, grid))
    if request.columns:
        fitting = [sweep for sweep in sweeps if len(sweep.grid.headings) == len(request.columns)]
        sweeps = [sweep._replace(grid=sweep.grid.renamed(request.columns)) for sweep in fitting or sweeps[-1:]]
    complete = [sweep for sweep in sweeps if Columns(sweep.grid).is_complete()]
    if not complete:
        complete = [_most_telling(sweeps)]
    return [({"": sweep.name}, sweep.grid) for sweep in complete]


def _traces(lines: list[str]) -> list[Trace]:
    is_row = [bool(_ROW.match(line)) for line in lines]
    headings = _headings(lines, is_row)
    traces: list[Trace] = []
    start = 0
    for k, heading in enumerate(headings):
        end = len(lines)
        if k + 1 < len(headings):
            end = headings[k + 1].line - 1
            while not is_row[end - 1]:  # the next trace's settings
                end -= 1
        cells = heading.cells
        if is_formatted_data(cells):
            has_third_column = any(split_cells(lines[heading.first_row], heading.delimiter)[2:])
            cells = [*cells[:2], cells[1]] if has_third_column else cells[:2]
        grid = grid_under(cells, lines[heading.line : end], 0, heading.delimiter, heading.line)
        settings = "\n".join([*lines[start : heading.line - 1], "", *lines[heading.line : heading.first_row]])
        first_settings = traces[0].settings if traces else settings
        title = f"{first_settings}\n{settings}" if traces else settings
        traces.append(Trace(grid._replace(title=title, heading_line=heading.line), settings, first_settings))
        start = end
    return traces


def _headings(lines: list[str], is_row: list[bool]) -> list[_Heading]:
    """Find the nearest heading above each run of numbers. A run without one goes on from the run before."""
    headings = []
    runs = [k for k in range(1, len(lines)) if is_row[k] and not is_row[k - 1]]
    for first_row in runs:
        for top in reversed(range(max(first_row - _FARTHEST_HEADING, 0), first_row)):
            if is_row[top]:
                break
            found = find_heading(lines[top : first_row + 1]) if lines[top].strip() else None
            if found and not _is_setting(found[2]):
                index, delimiter, cells = found
                headings.append(_Heading(top + index + 1, delimiter, cells, first_row))
                check_blocks(len(headings))
                break
    return headings


def _is_setting(cells: list[str]) -> bool:
    """Whether a line that names a frequency is like `Start Frequency,8e8` or `FREQ UNIT Hz,` and so no heading."""
    return sum(map(bool, cells)) < 2 or any(map(SIGNED.fullmatch, cells))


def _joined(left: Grid, right: Grid) -> Grid | None:
    """Join a trace to those before it; None if it has other frequencies, or other numbers for one of their columns."""
    left_columns, right_columns = Columns(left), Columns(right)
    frequency = right_columns.frequency_column()
    if _cells(left, left_columns.frequency_column()) != _cells(right, frequency):
        return None
    if left_columns.meanings[left_columns.frequency_column()] != right_columns.meanings[frequency]:
        return None
    if len(left.headings) > _MOST_JOINED_COLUMNS:
        return None
    places = {meaning: k for k, meaning in left_columns.meanings.items()}
    for k, meaning in right_columns.meanings.items():
        if meaning in places and _cells(left, places[meaning]) != _cells(right, k):
            return None
    return left.beside(right, frequency)


def _cells(grid: Grid, column: int) -> list[str]:
    return [row[column] for row in grid.rows]


def _most_telling(sweeps: list[_Sweep]) -> _Sweep:
    """Choose the sweep whose refusal says most, where none is complete."""
    halves = [sweep for sweep in sweeps if Columns(sweep.grid).having("szy", ("db", "mag", "deg", "rad", "re", "im"))]
    for first, second in pairwise(halves):
        if [row[0] for row in first.grid.rows] != [row[0] for row in second.grid.rows]:
            raise FileFault(
                f"this trace has other frequencies than the one on line {first.grid.heading_line}. Export both from "
                "one sweep.",
                second.grid.heading_line,
            )
    return max(halves or sweeps, key=lambda sweep: len(sweep.grid.rows))
