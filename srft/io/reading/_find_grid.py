"""Find the heading and the rows of a table in delimited text, among titles, comments and closing lines."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from srft.io._text import FileFault, excerpt
from srft.io.reading._cells import (
    COMMENT_MARKS,
    LONGEST_QUOTED_LINE,
    NUMBER_START,
    WIDE_GAP,
    count_numbers,
    find_spreadsheet_error,
    is_comment,
    is_number,
    split_cells,
    split_headings,
)
from srft.io.reading._grid import COLUMNS_OPTION, EXAMPLE_HEADINGS, Grid, naming_advice
from srft.io.reading._headings import is_frequency_heading, meaning_of
from srft.io.reading._numbers import SIGNED_NUMBER
from srft.io.reading._sweep import check_point_count

MOST_TITLE_LINES = 2000
_DELIMITERS = ("\t", ";", "|", ",", " ")
_LONGEST_HEADING_LINE = 5000
_FARTHEST_FIRST_ROW = 11  # lines below the heading

# A quick test of whether a line may name a frequency: "f", "f_MHz", "Fréquence", "GHz", "Stimulus".
_MAY_NAME_FREQUENCY = re.compile(r"(?i)\bf\b|f_|fr[eé]|hz|stimulus")
# A heading among others that only spaces part, in quotes or with its unit: '"S11 dB"', "Freq / GHz", "R (ohm)".
_HEADING_AMONG_SPACES = re.compile(r'"[^"]*"|[^\s(\[]+(?:\s?/\s?\w+|\s?\([^)]*\)+|\s?\[[^\]]*\])*')
# The label of a row that sums a table up: "Average:", "Maximum".
_SUMMARY_LABEL = re.compile(r"(?i)(total|sum|average|mean|min|max)\w*:?")


class Heading(NamedTuple):
    """The line that names the columns of a table."""

    line: int  # counted from 1, and so also the index of the line below. If a row of units follows, this is its line.
    delimiter: str
    cells: list[str]


def find_grid(lines: list[str], columns: list[str] | None) -> Grid:
    """Find the one table in the lines. `columns` stands in for the file's heading, whether or not it has one."""
    if columns:
        grid = _grid_with_given_headings(lines, columns)
        return grid._replace(title="\n".join(lines[: grid.lines[0] - 1]))

    heading = find_heading(lines)
    if heading is None:
        first_row, delimiter = _find_first_row(lines, 3)
        advice = naming_advice(len(split_cells(lines[first_row], delimiter)))
        problem = "no heading above these numbers names a frequency column, so what they mean is unknown."
        raise FileFault(f"{problem} {advice}", first_row + 1, COLUMNS_OPTION)
    grid = grid_under(heading.cells, lines, heading.line, heading.delimiter)
    title_lines = lines[: heading.line - 1] + lines[heading.line : grid.lines[0] - 1]
    return grid._replace(title="\n".join(title_lines), heading_line=heading.line)


def find_heading(lines: list[str], is_known: Callable[[str], object] = meaning_of) -> Heading | None:
    """Find the line above some numbers that names a frequency, and the most columns for which `is_known` is true."""
    best_heading = None
    most_known = 0
    for index in range(min(len(lines), MOST_TITLE_LINES)):
        for heading in _possible_headings(lines, index):
            if len(heading.cells) < 2 or not any(map(is_frequency_heading, heading.cells)):
                continue
            known_count = sum(bool(is_known(cell)) for cell in heading.cells)
            if known_count > most_known:
                best_heading = heading
                most_known = known_count
    return best_heading


def grid_under(headings: list[str], lines: list[str], start: int, delimiter: str, lines_above: int = 0) -> Grid:
    """Make a grid of the rows of numbers from `lines[start]` on. Text may stand before and after them, but not between.

    If `lines` is only a piece of the file, `lines_above` is the number of lines before that piece.
    """
    width = len(headings)
    frequency_column = next((k for k, heading in enumerate(headings) if is_frequency_heading(heading)), 0)
    row_lines = []
    rows: list[list[str]] = []
    interruption = None  # the first line of text after the numbers began
    for line_number, line in enumerate(lines[start:], lines_above + start + 1):
        cells = split_cells(line, delimiter)
        if not any(cells) or is_comment(line, cells) or cells == headings:
            continue
        has_frequency = frequency_column < len(cells) and is_number(cells[frequency_column])
        if not has_frequency:
            _refuse_if_damaged_row(cells, line_number)
            if rows and interruption is None:
                interruption = line_number
            continue
        if interruption is not None:
            raise FileFault("the table breaks off here and goes on below. Keep one table in a file.", interruption)
        if any(cells[width:]):
            raise FileFault(
                f"this row has {len(cells)} cells under {width} headings. Name every column, or if commas "
                "mark both cells and decimals, save the file with semicolons between the cells.",
                line_number,
            )
        padding = [""] * (width - len(cells))
        rows.append(cells + padding)
        row_lines.append(line_number)
        check_point_count(len(rows))
    if not rows:
        raise FileFault("there are no numbers under the heading. Export the data again.", lines_above + start)
    return Grid("", headings, None, row_lines, rows, delimiter)


def _refuse_if_damaged_row(cells: list[str], line: int) -> None:
    """Refuse a line without a frequency, unless it is only text or a summary such as an average."""
    first_filled_cell = next(cell for cell in cells if cell)
    if _SUMMARY_LABEL.fullmatch(first_filled_cell):
        return
    error = find_spreadsheet_error(cells)
    if error:
        raise FileFault(f"this row has the spreadsheet error {excerpt(error)}. Correct or remove it.", line)
    if count_numbers(cells) >= 2:
        raise FileFault("this row has numbers but no frequency. Complete it or remove it.", line)


def _grid_with_given_headings(lines: list[str], columns: list[str]) -> Grid:
    try:
        first_row, delimiter = _find_first_row(lines, len(columns))
        return grid_under(columns, lines, first_row, delimiter)
    except FileFault:  # numbers in the title, or rows that start with a label, so go by where the file's heading is
        heading = find_heading(lines)
        if heading is None or len(heading.cells) != len(columns):
            raise
        return grid_under(columns, lines, heading.line, heading.delimiter)


def _find_first_row(lines: list[str], column_count: int) -> tuple[int, str]:
    """Return the index and the delimiter of the first row that has so many numbers, or else at least two."""
    for least_numbers in (column_count, 2):
        for index, line in enumerate(lines[:MOST_TITLE_LINES]):
            if not NUMBER_START.match(line.lstrip('"\t ;,|')):
                continue
            for delimiter in _DELIMITERS:
                cells = split_cells(line, delimiter)
                if count_numbers(cells) >= least_numbers:
                    return _include_damaged_rows(lines, index, delimiter), delimiter
    raise FileFault(f"it is neither Touchstone nor a table of numbers with a heading like {EXAMPLE_HEADINGS}.")


def _include_damaged_rows(lines: list[str], first_sound_row: int, delimiter: str) -> int:
    """Move the index of a table's start up over any damaged rows, so that they are not passed over as a title."""
    column_count = len(split_cells(lines[first_sound_row], delimiter))
    start = first_sound_row
    while start > 0 and _is_damaged_row(lines[start - 1], delimiter, column_count):
        start -= 1
    return start


def _is_damaged_row(line: str, delimiter: str, column_count: int) -> bool:
    """Tell whether a line has a spreadsheet error, or fits the table but for one cell."""
    cells = split_cells(line, delimiter)
    if not any(cells) or is_comment(line, cells):
        return False
    if find_spreadsheet_error(cells):
        return True
    number_count = sum(bool(SIGNED_NUMBER.fullmatch(cell.replace(",", "."))) for cell in cells)
    return len(cells) == column_count and number_count >= max(2, column_count - 1)


def _possible_headings(lines: list[str], index: int) -> Iterator[Heading]:
    """Yield each way to read `lines[index]` as a heading, with any delimiter that finds numbers below it."""
    line = lines[index]
    longest = LONGEST_QUOTED_LINE if index == 0 and line.startswith('"') else _LONGEST_HEADING_LINE
    if len(line) > longest or not _MAY_NAME_FREQUENCY.search(line):
        return
    nearby = lines[index + 1 : index + 1 + _FARTHEST_FIRST_ROW]
    below = [text for text in nearby if text.strip() and text.strip()[0] not in COMMENT_MARKS]
    for delimiter in _DELIMITERS:
        rows = (split_cells(text, delimiter) for text in below)
        first_row = next((row for row in rows if count_numbers(row) >= 2), None)
        if first_row is None:
            continue
        for cells in _ways_to_split_heading(line, delimiter, len(first_row)):
            yield _join_row_of_units(Heading(index + 1, delimiter, cells), lines[index + 1])


def _ways_to_split_heading(line: str, delimiter: str, column_count: int) -> Iterator[list[str]]:
    """Yield the ways to cut a heading into cells. Spaces allow several, so there the cells must be `column_count`."""
    line = line.lstrip(COMMENT_MARKS)
    if line.startswith('/"'):  # AntScope's NWL
        line = line.strip("/ ")
    if len(line) > _LONGEST_HEADING_LINE:
        yield split_cells(line, delimiter)
    elif delimiter == " ":
        for cells in (_HEADING_AMONG_SPACES.findall(line), WIDE_GAP.split(line.strip()), split_headings(line)):
            if len(cells) == column_count:
                yield [cell.strip('"') for cell in cells]
    elif delimiter == "," and '"' not in line:
        yield split_headings(line)
    else:
        yield split_cells(line, delimiter)


def _join_row_of_units(heading: Heading, next_line: str) -> Heading:
    """Join the next line to the heading, cell by cell, if it holds the units."""
    width = len(heading.cells)
    delimiter = heading.delimiter
    # A percent sign at the start is a comment mark, unless it is the unit of the first column.
    starts_with_per_cent = next_line.startswith("%" + delimiter) and len(split_cells(next_line, delimiter)) == width
    if not starts_with_per_cent:
        next_line = next_line.lstrip(COMMENT_MARKS)
    units = split_cells(next_line, delimiter)
    if len(units) != width or "hz" not in next_line.lower() or re.search(r"\d", next_line):
        return heading
    cells = [f"{cell} {unit}" for cell, unit in zip(heading.cells, units, strict=True)]
    return Heading(heading.line + 1, delimiter, cells)
