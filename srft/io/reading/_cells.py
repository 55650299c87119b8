"""Finding the heading and the rows in delimited text, and reading numbers as each locale writes them."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

from srft.io._file_names import Option
from srft.io._text import FileFault, excerpt
from srft.io.reading._headings import meaning_of
from srft.io.reading._numbers import SIGNED
from srft.io.reading._sweep import check_points

HEADING_EXAMPLE = "'Frequency (MHz), R (ohm), X (ohm)' or 'Frequency (Hz), S11 (dB), S11 (deg)'"
_DELIMITERS = ("\t", ";", "|", ",", " ")
_MOST_TITLE_LINES = 2000
_LONGEST_LINE = 5000
_LONGEST_QUOTED_LINE = 130_000  # HFSS's heading for a parameter sweep is long; the csv module stops at 2**17
_COMMENT_MARKS = "#!%"
_NUMERIC = re.compile(r"[-+(]?[.,]?\d")
_SPREADSHEET_ERROR = re.compile(r"#[¡¿]?[^\W\d_][\w/.]{1,14}[!?]|#N[/.]?[ABDV]|#{3,}|(?:Err|Fehler):\d{3}")
_SPACED_HEADING = re.compile(r'"[^"]*"|[^\s(\[]+(?:\s?/\s?\w+|\s?\([^)]*\)+|\s?\[[^\]]*\])*')
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark} ']\d{{3}})+") for mark in ".,"}


class Grid(NamedTuple):
    title: str
    headings: list[str]
    heading_line: int | None
    lines: list[int]
    rows: list[list[str]]
    delimiter: str
    other_lines: Mapping[int, list[int]] = MappingProxyType({})  # of columns that were joined on from further down

    def lines_of(self, column: int) -> list[int]:
        return self.other_lines.get(column, self.lines)

    def renamed(self, columns: list[str]) -> "Grid":
        if len(columns) != len(self.headings):
            advice, option = example_headings(len(self.headings))
            raise FileFault(f"it has {len(self.headings)} columns, not {len(columns)}. {advice}", option=option)
        return self._replace(headings=columns)

    def beside(self, other: "Grid", frequency_column: int) -> "Grid":
        """Add the columns of another table with the same frequencies, but for its frequency column."""
        added = [k for k in range(len(other.headings)) if k != frequency_column]
        width = len(self.headings)  # a row may have empty cells beyond it
        rows = [left[:width] + [right[k] for k in added] for left, right in zip(self.rows, other.rows, strict=True)]
        other_lines = {place: other.lines_of(k) for place, k in enumerate(added, width)}
        return self._replace(
            title=self.title if other.title == self.title else f"{self.title}\n{other.title}",
            headings=self.headings + [other.headings[k] for k in added],
            rows=rows,
            other_lines={**self.other_lines, **other_lines},
        )


def example_headings(width: int) -> tuple[str, Option]:
    """Say how to name a table's columns, where nothing shows what they are. The option ends the sentence."""
    if width == 2:
        examples = "'Frequency (MHz), S11 (dB)' or 'Frequency (Hz), S11 (deg)'"
    else:
        examples = f"'Frequency (Hz), |Z| (ohm), Phase (deg)', {HEADING_EXAMPLE}"
    skipping = ", and leave the others' names empty" if width > 3 else ""
    return f"Say what they are, like {examples}{skipping}: in a heading, or", Option("columns", "NAMES")


def find_grid(lines: list[str], columns: list[str] | None) -> Grid:
    """Find the one table in the lines. `columns` stands in for the file's own heading, if it has one."""
    if columns:
        return _grid_with_names(lines, columns)
    heading = find_heading(lines)
    if heading is None:
        first, delimiter = _first_numbers(lines, 3)
        advice, option = example_headings(len(split_cells(lines[first], delimiter)))
        problem = "no heading above these numbers names a frequency column, so what they mean is unknown."
        raise FileFault(f"{problem} {advice}", first + 1, option)
    index, delimiter, headings = heading
    grid = grid_under(headings, lines, index + 1, delimiter)
    title = [line for k, line in enumerate(lines[: grid.lines[0] - 1]) if k != index]
    return grid._replace(title="\n".join(title), heading_line=index + 1)


def _grid_with_names(lines: list[str], columns: list[str]) -> Grid:
    try:
        first, delimiter = _first_numbers(lines, len(columns))
        grid = grid_under(columns, lines, first, delimiter)
    except FileFault:  # numbers in the title, or rows that start with a label, so go by the file's own heading
        heading = find_heading(lines)
        if heading is None or len(heading[2]) != len(columns):
            raise
        index, delimiter, _ = heading
        grid = grid_under(columns, lines, index + 1, delimiter)
    return grid._replace(title="\n".join(lines[: grid.lines[0] - 1]))


def grid_under(headings: list[str], lines: list[str], first: int, delimiter: str, offset: int = 0) -> Grid:
    """The rows from `lines[first]` on. The file has `offset` more lines above these."""
    numbers, rows = [], []
    for number, cells in _rows(lines[first:], first + offset, delimiter, headings):
        numbers.append(number)
        rows.append(cells)
        check_points(len(rows))
    if not rows:
        raise FileFault("there are no numbers under the heading. Export the data again.", first + offset)
    return Grid("", headings, None, numbers, rows, delimiter)


def delimiter_of(lines: list[str], width: int) -> str | None:
    """The one that cuts some of the lines into so many numbers."""
    for delimiter in ("\t", ";", " ", ",") if width > 1 else ():
        if any(len(cells := split_cells(line, delimiter)) == width and _is_numbers(cells, width) for line in lines):
            return delimiter
    return None


def decimal_mark(cells: list[tuple[int, str]], delimiter: str) -> str:
    """Whether a point or a comma marks decimals, as shown by a number in which it cannot mark thousands."""
    proof: dict[str, tuple[int, str]] = {}
    doubt: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        for mark, other in (".,", ",."):
            if mark in cell and mark not in proof:
                if cell.count(mark) > 1 and _GROUPED[mark].match(cell):
                    proof.setdefault(other, (line, cell))
                elif cell.rfind(mark) > cell.rfind(other):
                    (doubt if _GROUPED[mark].fullmatch(cell) else proof).setdefault(mark, (line, cell))
    if len(proof) == 2:
        (_, first), (line, second) = sorted(proof.values())
        raise FileFault(
            f"{excerpt(second)} and {excerpt(first)} mark decimals differently. Use one mark throughout.", line
        )
    if not proof and (unclear := doubt.get(",") or (doubt.get(".") if delimiter == ";" else None)):
        raise FileFault(
            f"{excerpt(unclear[1])} may mark decimals or thousands. Write it without a thousands mark, or "
            "with another number of decimals.",
            unclear[0],
        )
    return next(iter(proof), ".")


def with_point(cell: str, mark: str) -> str:
    """A number with a decimal point and no marks between its thousands."""
    if grouped := _GROUPED["," if mark == "." else "."].match(cell):
        rest = cell[grouped.end() :]
        if not rest[:1].isdigit():
            cell = re.sub(r"[., ']", "", grouped[0]) + rest
    return cell.replace(",", ".") if mark == "," else cell


def split_headings(text: str) -> list[str]:
    """At commas or semicolons, but not those inside S(1,1)."""
    return [cell.strip() for cell in re.split(r"[,;\t](?![^(\[]*[)\]])(?!(?<=[SZYszy]\d,)\d)", text)]


def split_cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in line.split()]
    if '"' in line and len(line) < _LONGEST_QUOTED_LINE:
        return [
            cell.strip() for cell in next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
        ]
    return [cell.strip() for cell in line.split(delimiter)]


def _is_numbers(cells: list[str], least: int = 2) -> bool:
    return sum(bool(_NUMERIC.match(cell.lstrip("'"))) for cell in cells) >= least


def _spreadsheet_error(cells: list[str]) -> str | None:
    """Such as #VALUE!, which begins as a comment does. Hashes alone are a number too wide for its cell, or a rule."""
    for cell in cells:
        if _SPREADSHEET_ERROR.fullmatch(cell) and (cell.strip("#") or _is_numbers(cells, len(cells) - 1 or 1)):
            return cell
    return None


def _is_comment(line: str, cells: list[str]) -> bool:
    return line.lstrip()[0] in _COMMENT_MARKS and _spreadsheet_error(cells) != cells[0]


def _is_damaged_row(line: str, delimiter: str, width: int) -> bool:
    """Whether a line above the first sound row is a row too, and not a title."""
    cells = split_cells(line, delimiter)
    if not any(cells) or _is_comment(line, cells):
        return False
    numbers = sum(bool(SIGNED.fullmatch(cell.replace(",", "."))) for cell in cells)
    return bool(_spreadsheet_error(cells)) or (len(cells) == width and numbers >= max(2, width - 1))


def _first_numbers(lines: list[str], width: int) -> tuple[int, str]:
    for least in dict.fromkeys((width, 2)):
        for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
            for delimiter in _DELIMITERS if _NUMERIC.match(line.lstrip('"\t ;,|')) else ():
                if _is_numbers(split_cells(line, delimiter), least):
                    while index and _is_damaged_row(lines[index - 1], delimiter, len(split_cells(line, delimiter))):
                        index -= 1
                    return index, delimiter
    raise FileFault(f"it is neither Touchstone nor a table of numbers with a heading like {HEADING_EXAMPLE}.")


def find_heading(lines: list[str], known: Callable[[str], object] = meaning_of) -> tuple[int, str, list[str]] | None:
    """The line that names a frequency and the most `known` columns; its delimiter; and its cells."""
    best, most = None, 0
    for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
        longest = _LONGEST_QUOTED_LINE if index == 0 and line.startswith('"') else _LONGEST_LINE
        if len(line) > longest or not re.search(r"(?i)\bf\b|f_|fr[eé]|hz|stimulus", line):
            continue
        below = [
            text for text in lines[index + 1 : index + 12] if text.strip() and text.strip()[0] not in _COMMENT_MARKS
        ]
        for delimiter in _DELIMITERS:
            rows = [split_cells(text, delimiter) for text in below]
            width = next((len(row) for row in rows if _is_numbers(row)), None)
            for cells in _readings(line, delimiter, width) if width else ():
                last, cells = _with_units(cells, lines, index, delimiter)
                meanings = [meaning for cell in cells if (meaning := meaning_of(cell))]
                count = sum(bool(known(cell)) for cell in cells)
                if len(cells) > 1 and any(m.parameter == "f" for m in meanings) and count > most:
                    best, most = (last, delimiter, cells), count
    return best


def _readings(line: str, delimiter: str, width: int) -> Iterator[list[str]]:
    """The ways to cut a heading line into cells."""
    line = line.lstrip(_COMMENT_MARKS)
    if line.startswith('/"'):  # AntScope's NWL
        line = line.strip("/ ")
    if len(line) > _LONGEST_LINE:
        yield split_cells(line, delimiter)
    elif delimiter == " ":
        for cells in (_SPACED_HEADING.findall(line), re.split(r"\s{2,}|\t", line.strip()), split_headings(line)):
            if len(cells) == width:
                yield [cell.strip('"') for cell in cells]
    elif delimiter == "," and '"' not in line:
        yield split_headings(line)
    else:
        yield split_cells(line, delimiter)


def _with_units(cells: list[str], lines: list[str], index: int, delimiter: str) -> tuple[int, list[str]]:
    """Join in a second heading row that holds the units."""
    following = lines[index + 1]
    is_per_cent = following.startswith("%" + delimiter) and len(split_cells(following, delimiter)) == len(cells)
    following = following if is_per_cent else following.lstrip(_COMMENT_MARKS)
    units = split_cells(following, delimiter)
    if len(units) == len(cells) and re.search(r"(?i)hz", following) and not re.search(r"\d", following):
        return index + 1, [f"{cell} {unit}" for cell, unit in zip(cells, units, strict=True)]
    return index, cells


def _rows(lines: list[str], offset: int, delimiter: str, headings: list[str]) -> Iterator[tuple[int, list[str]]]:
    """The rows of numbers. Words may stand before and after them, but not among them."""
    place = next((k for k, cell in enumerate(headings) if (m := meaning_of(cell)) and m.parameter == "f"), 0)
    interruption, has_begun = None, False
    for number, line in enumerate(lines, offset + 1):
        cells = split_cells(line, delimiter)
        if not any(cells) or _is_comment(line, cells) or cells == headings:
            continue
        if not _is_numbers(cells[place : place + 1], 1):
            is_summary = re.fullmatch(r"(?i)(total|sum|average|mean|min|max)\w*:?", next(filter(None, cells)))
            if not is_summary and (error := _spreadsheet_error(cells)):
                raise FileFault(f"this row has the spreadsheet error {excerpt(error)}. Correct or remove it.", number)
            if not is_summary and _is_numbers(cells):
                raise FileFault("this row has numbers but no frequency. Complete it or remove it.", number)
            interruption = interruption or (number if has_begun else None)
            continue
        if interruption:
            raise FileFault("the table breaks off here and goes on below. Keep one table in a file.", interruption)
        if any(cells[len(headings) :]):
            raise FileFault(
                f"this row has {len(cells)} cells under {len(headings)} headings. Name every column, or if commas "
                "mark both cells and decimals, save the file with semicolons between the cells.",
                number,
            )
        has_begun = True
        yield number, cells + [""] * (len(headings) - len(cells))
