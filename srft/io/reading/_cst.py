"""Find the tables in CST's text export, where each curve of each simulation run is a table, one under the other."""

import re
from itertools import pairwise

from srft.io._text import FileFault
from srft.io.reading._blocks import Table, check_block_count
from srft.io.reading._cells import WIDE_GAP, find_delimiter
from srft.io.reading._find_grid import grid_under
from srft.io.reading._grid import Grid
from srft.io.reading._headings import meaning_of

# The start of a curve's heading: 'Frequency / GHz ' or '#"Frequency / GHz",'.
_HEADING_START = re.compile(r'\s*#?\s*"?Frequency / \w+"?[\s,;]', re.I)
# The dashes under a heading: "#-----".
_RULE = re.compile(r"\s*#?-{5}")
# The line above a heading that gives the run's design variables: "#Parameters = {L=30; w=2}".
_PARAMETERS_LINE = re.compile(r"\s*#\s*Parameters\s*=\s*\{(.*)\}\s*")
# What names the run after a curve's name: " (L=30)", " (3)" or " [3]", but not a unit like " (dB20)".
_RUN_LABEL = re.compile(r" \((?!(?:dB|deg|rad|[kK]?[oO]hm)\w*\))([^()]*[0-9=][^()]*)\)| \[([0-9]+)\]")
# Two ports, each with its first mode: "2(1),1(1)" in "S2(1),1(1)".
_PORTS_WITH_FIRST_MODE = re.compile(r"(?<=[SZY])([0-9]+)\(1\),([0-9]+)\(1\)")
# A cell in double quotes: '"S1,1 [Re]"'.
_QUOTED_CELL = re.compile(r'"([^"]*)"')

_LATEST_FIRST_HEADING = 100  # lines from the top
_SAMPLED_ROWS = 10  # to find the delimiter


def cst_tables(lines: list[str], columns: list[str] | None, *, curves_apart: bool = False) -> list[Table]:
    """Make a table of each run, with its curves side by side; none if the text is not CST's.

    With `curves_apart`, each curve stays a separate table. `columns` replaces the headings of every table.
    """
    starts = _find_curve_starts(lines)
    if not starts:
        return []
    # A design variable named Z0 need not be the reference of the curves, so the title leaves the variables out.
    title = "\n".join("" if _PARAMETERS_LINE.fullmatch(line) else line for line in lines[: starts[0]])

    grids_by_run: dict[tuple[tuple[str, str], ...], list[Grid]] = {}
    for start, end in pairwise([*starts, len(lines)]):
        heading = lines[start].strip().lstrip("#").strip()
        curve = _read_curve(heading, lines[start:end], start, title)
        if curve is None:
            if len(starts) == 1:
                return []
            raise FileFault("the numbers below do not fit this heading. Export the curves again.", start + 1)
        line_above = lines[start - 1] if start > 0 else ""
        variables = _run_variables(line_above, heading)
        grids = grids_by_run.setdefault(tuple(variables.items()), [])
        if curves_apart or not grids or curve.headings[1] in grids[-1].headings:  # a repeated curve starts a new table
            grids.append(curve)
        else:
            grids[-1] = _join_curve(grids[-1], curve)

    tables = []
    for run, grids in grids_by_run.items():
        for grid in grids:
            tables.append(Table(dict(run), grid.renamed(columns) if columns else grid))
    return tables


def _find_curve_starts(lines: list[str]) -> list[int]:
    """List the indices of the headings that have a rule of dashes under them."""
    if not any(map(_HEADING_START.match, lines[:_LATEST_FIRST_HEADING])):
        return []
    starts = [k for k, line in enumerate(lines[:-2]) if _HEADING_START.match(line) and _RULE.match(lines[k + 1])]
    check_block_count(len(starts))
    return starts


def _read_curve(heading: str, curve_lines: list[str], lines_above: int, title: str) -> Grid | None:
    """Make a grid of a curve's lines, which begin with its heading and the rule; None if the numbers do not fit."""
    cells = _QUOTED_CELL.findall(heading) or WIDE_GAP.split(heading)
    first_row = 2
    delimiter = find_delimiter(curve_lines[first_row : first_row + _SAMPLED_ROWS], len(cells))
    if delimiter is None:
        return None
    grid = grid_under(cells, curve_lines, first_row, delimiter, lines_above)
    return grid._replace(title=title, headings=_plain_headings(grid), heading_line=lines_above + 1)


def _run_variables(line_above: str, heading: str) -> dict[str, str]:
    """Read a run's variables from the line above its heading, or else from the heading. A bare number is its "run"."""
    parameters = _PARAMETERS_LINE.fullmatch(line_above)
    label = _RUN_LABEL.search(heading)
    if parameters:
        assignments = parameters[1].split(";")
    elif label:
        assignments = (label[1] or label[2]).split(",")
    else:
        assignments = []
    variables = {}
    for assignment in assignments:
        name, _, value = assignment.strip().rpartition("=")
        variables[name or "run"] = value
    return variables


def _plain_headings(grid: Grid) -> list[str]:
    """Rewrite CST's headings as those of an ordinary table, without the labels of runs and modes."""
    headings = grid.headings[:1]
    last_curve = None  # the meaning of the latest column of data
    for column, cell in enumerate(grid.headings[1:], 1):
        heading = _RUN_LABEL.sub("", cell)
        heading = _PORTS_WITH_FIRST_MODE.sub(r"\1,\2", heading)
        meaning = meaning_of(heading)
        if meaning and meaning.parameter == "reference" and last_curve:  # it belongs to the curve before it
            port = last_curve.entry[0]
            heading = f"Z0({port}) {meaning.part}" if last_curve.is_diagonal else ""
        elif meaning:
            last_curve = meaning
            if heading.endswith("[Magnitude]") and meaning.parameter == "s" and grid.has_negative_cell(column):
                heading = heading.replace("[Magnitude]", "[Magnitude in dB]")  # a plot in dB keeps that label
        headings.append(heading)
    return headings


def _join_curve(run: Grid, curve: Grid) -> Grid:
    """Put a curve beside the earlier ones of its run, whose frequencies it must have."""
    if run.headings[0] != curve.headings[0] or run.column_cells(0) != curve.column_cells(0):
        raise FileFault(
            f"this curve has other frequencies than the one on line {run.heading_line}. Export both from one run.",
            curve.heading_line,
        )
    return run.joined_with(curve, 0)
