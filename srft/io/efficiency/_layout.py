"""Find the tables in a file of efficiencies, whether the frequencies run down a column or along a row."""

import re
from typing import NamedTuple

from srft.io._text import FileFault
from srft.io.efficiency._headings import EXAMPLE_HEADING, kind_of_heading, kinds_in_title
from srft.io.reading._cells import split_cells
from srft.io.reading._cst import cst_tables
from srft.io.reading._find_grid import MOST_TITLE_LINES, Heading, find_grid, find_heading, grid_under
from srft.io.reading._grid import Grid
from srft.io.reading._headings import is_frequency_heading

# The start of a line of numbers: " -2.2".
_STARTS_WITH_NUMBER = re.compile(r"\s*[-+.]?\d")
# The space between a number and its unit, which must not part two cells: that in "820 MHz" or "48 %".
_SPACE_BEFORE_UNIT = re.compile(r"(?i)(?<=\d) (?=(?:%|db|[kmgt]?hz)(?!\w))")
# Any digit but 1, which a heading may have as in "S11" or "Port 1".
_DIGIT_OTHER_THAN_1 = re.compile(r"[02-9]")
# A line that is neither blank nor a comment: "Gain".
_LINE_OF_TEXT = re.compile(r"(?m)^[ \t]*[^\s#!%]")
# A letter before any digit, as at the start of '"Efficiency (%)",48,61'.
_STARTS_WITH_WORD = re.compile(r"\W*[^\W\d]")
# The start of a cell that holds a number: "-2,2", ".48".
_NUMBER_CELL = re.compile(r"[-+]?[.,]?\d")
# The start of a cell that holds a frequency, which has no sign: "820", ".82".
_FREQUENCY_CELL = re.compile(r"\.?\d")


class _NamedRow(NamedTuple):
    """A line with a name and then numbers, like `Efficiency (%), 48, 61`."""

    line: int
    name: str
    values: list[str]


def find_efficiency_grids(lines: list[str]) -> list[Grid]:
    """Find each curve of a CST export, or else the file's one table. Each grid has a row for each frequency."""
    tables = cst_tables(lines, None, curves_apart=True)
    if tables:
        return [table.grid for table in tables]
    return [_find_table(lines)]


def _find_table(lines: list[str]) -> Grid:
    """Find the table. One that runs down is preferred, since a summary above it may look like one that runs across."""
    lines = [_SPACE_BEFORE_UNIT.sub("", line) if _STARTS_WITH_NUMBER.match(line) else line for line in lines]
    heading = find_heading(lines, _is_frequency_or_efficiency)
    if heading and any(map(kind_of_heading, heading.cells)):
        return _table_under_heading(lines, heading)
    transposed = _table_across(lines)
    if transposed:
        return transposed
    if heading:
        return _table_under_heading(lines, heading)
    return _table_without_heading(lines)


def _is_frequency_or_efficiency(heading: str) -> bool:
    return is_frequency_heading(heading) or bool(kind_of_heading(heading))


def _table_under_heading(lines: list[str], heading: Heading) -> Grid:
    """Take the rows under a heading. Further lines of the heading, such as a row of units, are joined to its cells."""
    headings = heading.cells
    grid = grid_under(headings, lines, heading.line, heading.delimiter)
    title_lines = lines[: heading.line - 1]
    for line in lines[heading.line : grid.lines[0] - 1]:
        cells = split_cells(line.lstrip("#!"), heading.delimiter)
        if len(cells) == len(headings) and not _DIGIT_OTHER_THAN_1.search(line):
            headings = [f"{above} {cell}".strip() for above, cell in zip(headings, cells, strict=True)]
        else:
            title_lines.append(line)
    return grid._replace(title="\n".join(title_lines), headings=headings, heading_line=heading.line)


def _table_without_heading(lines: list[str]) -> Grid:
    """Take two bare columns as frequency and efficiency, unless text above them may name something else."""
    problem = f"no heading names a frequency and an efficiency. Put one like {EXAMPLE_HEADING} above the numbers."
    try:
        grid = find_grid(lines, ["Frequency", "Value"])
    except FileFault as fault:
        raise FileFault(problem, fault.line) from None
    if not kinds_in_title(grid) and _LINE_OF_TEXT.search(grid.title):
        raise FileFault(problem, grid.lines[0])
    return grid._replace(heading_line=grid.lines[0])


def _table_across(lines: list[str]) -> Grid | None:
    """Find a table with a column for each frequency, as chambers write, and transpose it; None if there is none."""
    for delimiter in "\t;,":
        rows = _named_rows(lines, delimiter)
        frequency_rows = [row for row in rows if is_frequency_heading(row.name) and len(row.values) > 1]
        if not frequency_rows:
            continue
        frequencies = frequency_rows[0]
        efficiencies = [row for row in rows if row.line > frequencies.line and kind_of_heading(row.name)]
        if not efficiencies or not all(map(_FREQUENCY_CELL.match, frequencies.values)):
            continue
        if len(frequency_rows) > 1:
            problem = "a second row of frequencies begins here. Keep one table in a file."
            raise FileFault(problem, frequency_rows[1].line)
        title = "\n".join(lines[: frequencies.line])
        return _transpose(frequencies, efficiencies, title, delimiter)
    return None


def _transpose(frequencies: _NamedRow, efficiencies: list[_NamedRow], title: str, delimiter: str) -> Grid:
    """Make a column of each of these rows, with its name as the heading."""
    count = len(frequencies.values)
    for row in efficiencies:
        if len(row.values) != count:
            problem = f"this row has {len(row.values)} values for {count} frequencies. Give one for each."
            raise FileFault(problem, row.line)
    columns = [frequencies, *efficiencies]
    headings = [column.name for column in columns]
    rows = [[column.values[k] for column in columns] for k in range(count)]
    return Grid(title, headings, frequencies.line, [efficiencies[0].line] * count, rows, delimiter)


def _named_rows(lines: list[str], delimiter: str) -> list[_NamedRow]:
    """Find the lines that have words and then numbers. The last two cells before the numbers make the name."""
    rows = []
    for line_number, line in enumerate(lines[:MOST_TITLE_LINES], 1):
        if not _STARTS_WITH_WORD.match(line[:100]):
            continue
        cells = split_cells(line.rstrip(f" {delimiter}"), delimiter)
        first_number = next((k for k, cell in enumerate(cells) if _NUMBER_CELL.match(cell)), 0)
        if first_number > 0:
            name = " ".join(cells[:first_number][-2:]).strip()
            rows.append(_NamedRow(line_number, name, cells[first_number:]))
    return rows
