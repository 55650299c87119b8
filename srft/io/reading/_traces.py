"""Read analysers' exports in which each trace is a separate table, under the settings that it was measured with.

Traces on the same frequencies complete each other, as a magnitude and a phase do, and are joined into one sweep.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from srft.io._text import FileFault
from srft.io.reading._blocks import ReadOptions, Table, check_block_count
from srft.io.reading._cells import split_cells
from srft.io.reading._columns import PARAMETERS, Columns
from srft.io.reading._find_grid import Heading, find_heading, grid_under
from srft.io.reading._grid import Grid
from srft.io.reading._instruments import Trace, has_siglent_headings, plain_headings, setting_value
from srft.io.reading._numbers import SIGNED_NUMBER

# The start of a row of data: a number, perhaps quoted, with a unit or after a point's label: "8e8,", "P_1;800MHz;".
_DATA_ROW = re.compile(r"""\s*(?:P_\d+[,;\t])?["']?[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?(?:[kMG]?Hz)?"?(?:[\s,;|]|$)""")
_FARTHEST_HEADING = 8  # lines above the numbers
_MOST_JOINED_COLUMNS = 200  # all the traces of an eight-port have fewer
_PARTS_OF_COMPLEX = ("db", "mag", "deg", "rad", "re", "im")


class _TraceStart(NamedTuple):
    heading: Heading
    first_row: int  # the index of the first line of numbers


class _JoinedTraces(NamedTuple):
    name: str  # of the first of them
    grid: Grid


def trace_tables(lines: list[str], options: ReadOptions) -> list[Table]:
    """Make a table of each set of traces that give a load together; none if the lines are just one ordinary table.

    If no set gives a load, the nearest one is returned, so that reading it will say what it lacks.
    """
    traces = _find_traces(lines)
    instrument_headings = [plain_headings(trace, options.warnings) for trace in traces]
    if len(traces) < 2 and not any(instrument_headings):
        return []

    sweeps: list[_JoinedTraces] = []
    for trace, headings in zip(traces, instrument_headings, strict=True):
        grid = trace.grid._replace(headings=headings or trace.grid.headings)
        joined = _join_if_compatible(sweeps[-1].grid, grid) if sweeps else None
        if joined:
            sweeps[-1] = sweeps[-1]._replace(grid=joined)
        else:
            name = setting_value(trace.settings, "trace name") or setting_value(trace.settings, "trace")
            sweeps.append(_JoinedTraces(name, grid))
    if options.columns:
        sweeps = _rename_columns(sweeps, options.columns)

    complete = [sweep for sweep in sweeps if Columns(sweep.grid).is_complete()]
    if not complete:
        complete = [_nearest_to_complete(sweeps)]
    return [Table({"": sweep.name}, sweep.grid) for sweep in complete]


def _find_traces(lines: list[str]) -> list[Trace]:
    """Cut the lines into traces, each with its settings, its heading and its rows."""
    is_data_row = [bool(_DATA_ROW.match(line)) for line in lines]
    starts = _find_trace_starts(lines, is_data_row)
    traces: list[Trace] = []
    previous_end = 0
    for k, (heading, first_row) in enumerate(starts):
        end = len(lines)
        if k + 1 < len(starts):
            end = starts[k + 1].heading.line - 1
            while not is_data_row[end - 1]:  # the next trace's settings
                end -= 1
        headings = _column_headings(heading, lines[first_row])
        grid = grid_under(headings, lines[heading.line : end], 0, heading.delimiter, heading.line)

        # An empty line stands in for the heading, so that a fault in the settings can name its line.
        settings = "\n".join([*lines[previous_end : heading.line - 1], "", *lines[heading.line : first_row]])
        first_settings = traces[0].settings if traces else settings
        title = f"{first_settings}\n{settings}" if traces else settings
        traces.append(Trace(grid._replace(title=title, heading_line=heading.line), settings, first_settings))
        previous_end = end
    return traces


def _column_headings(heading: Heading, first_row: str) -> list[str]:
    """Return the heading's cells. Siglent's second one is repeated over a third column, which it leaves unnamed."""
    if not has_siglent_headings(heading.cells):
        return heading.cells
    has_third_column = any(split_cells(first_row, heading.delimiter)[2:])
    if has_third_column:
        return [*heading.cells[:2], heading.cells[1]]
    return heading.cells[:2]


def _find_trace_starts(lines: list[str], is_data_row: list[bool]) -> list[_TraceStart]:
    """Find each run of numbers that has a heading above it. A run without one goes on from the run before."""
    starts = []
    for index in range(1, len(lines)):
        if is_data_row[index] and not is_data_row[index - 1]:
            heading = _nearest_heading_above(index, lines, is_data_row)
            if heading:
                starts.append(_TraceStart(heading, index))
                check_block_count(len(starts))
    return starts


def _nearest_heading_above(first_row: int, lines: list[str], is_data_row: list[bool]) -> Heading | None:
    for top in reversed(range(max(first_row - _FARTHEST_HEADING, 0), first_row)):
        if is_data_row[top]:
            return None
        if not lines[top].strip():
            continue
        heading = find_heading(lines[top : first_row + 1])
        if heading and not _is_setting(heading.cells):
            return heading._replace(line=top + heading.line)
    return None


def _is_setting(cells: list[str]) -> bool:
    """Tell whether a line that names a frequency is no heading, but like `Start Frequency,8e8` or `FREQ UNIT Hz,`."""
    filled_cells = [cell for cell in cells if cell]
    return len(filled_cells) < 2 or any(map(SIGNED_NUMBER.fullmatch, cells))


def _join_if_compatible(left: Grid, right: Grid) -> Grid | None:
    """Join a trace to those before it; None if it has other frequencies, or other numbers for one of their columns."""
    left_columns = Columns(left)
    right_columns = Columns(right)
    right_frequency = right_columns.frequency_column()
    left_frequency = left_columns.frequency_column()
    has_same_unit = left_columns.meanings[left_frequency] == right_columns.meanings[right_frequency]
    if not has_same_unit or left.column_cells(left_frequency) != right.column_cells(right_frequency):
        return None
    if len(left.headings) > _MOST_JOINED_COLUMNS:
        return None
    left_column_of = {meaning: column for column, meaning in left_columns.meanings.items()}
    for column, meaning in right_columns.meanings.items():
        if meaning in left_column_of and left.column_cells(left_column_of[meaning]) != right.column_cells(column):
            return None
    return left.joined_with(right, right_frequency)


def _rename_columns(sweeps: list[_JoinedTraces], columns: list[str]) -> list[_JoinedTraces]:
    """Keep the sweeps that have as many columns as the user named, under those names. If none has, refuse the last."""
    fitting = [sweep for sweep in sweeps if len(sweep.grid.headings) == len(columns)]
    return [sweep._replace(grid=sweep.grid.renamed(columns)) for sweep in fitting or sweeps[-1:]]


def _nearest_to_complete(sweeps: list[_JoinedTraces]) -> _JoinedTraces:
    """Choose, where no sweep gives a load, the longest that holds half of one, or else the longest of all.

    Halves that stayed apart because their frequencies differ are refused for that.
    """
    halves = [sweep for sweep in sweeps if Columns(sweep.grid).find_diagonal(PARAMETERS, _PARTS_OF_COMPLEX)]
    for first, second in pairwise(halves):
        if first.grid.column_cells(0) != second.grid.column_cells(0):
            raise FileFault(
                f"this trace has other frequencies than the one on line {first.grid.heading_line}. Export both from "
                "one sweep.",
                second.grid.heading_line,
            )
    return max(halves or sweeps, key=lambda sweep: len(sweep.grid.rows))
