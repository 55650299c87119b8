"""Cut a line of a table into cells, and tell rows of numbers from comments and other text."""

import csv
import re

COMMENT_MARKS = "#!%"
LONGEST_QUOTED_LINE = 130_000  # HFSS's heading for a parameter sweep is long; the csv module stops at 2**17

# The start of a number, real or complex: "-1", ",5", "(20-35j)".
NUMBER_START = re.compile(r"[-+(]?[.,]?\d")
# A tab or more than one space, as between headings that have single spaces in them.
WIDE_GAP = re.compile(r"\s{2,}|\t")
# A comma, semicolon or tab between headings, but not the comma in "S(1,1)" or "S1,1".
_HEADING_SEPARATOR = re.compile(r"[,;\t](?![^(\[]*[)\]])(?!(?<=[SZYszy]\d,)\d)")
# What a spreadsheet shows in place of a value, in several languages: "#VALUE!", "#¡DIV/0!", "#N/A", "####", "Err:502".
_SPREADSHEET_ERROR = re.compile(r"#[¡¿]?[^\W\d_][\w/.]{1,14}[!?]|#N[/.]?[ABDV]|#{3,}|(?:Err|Fehler):\d{3}")


def split_headings(text: str) -> list[str]:
    """Split headings at commas, semicolons and tabs, but not inside a name like S(1,1).

    >>> split_headings("Hz, dB(S(1,1)), ang S1,1")
    ['Hz', 'dB(S(1,1))', 'ang S1,1']
    """
    return [cell.strip() for cell in _HEADING_SEPARATOR.split(text)]


def split_cells(line: str, delimiter: str) -> list[str]:
    """Split a line into cells without their quotes and spaces. The delimiter " " stands for any run of white space."""
    if delimiter == " ":
        return [cell.strip('"') for cell in line.split()]
    if '"' in line and len(line) < LONGEST_QUOTED_LINE:
        cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def is_number(cell: str) -> bool:
    """Tell whether a cell begins as a number does, perhaps after the apostrophe by which a spreadsheet marks text."""
    return NUMBER_START.match(cell.lstrip("'")) is not None


def count_numbers(cells: list[str]) -> int:
    return sum(map(is_number, cells))


def find_delimiter(lines: list[str], column_count: int) -> str | None:
    """Find the delimiter that cuts some line into exactly so many numbers, at least two; None if there is none."""
    if column_count < 2:
        return None
    for delimiter in ("\t", ";", " ", ","):
        for line in lines:
            cells = split_cells(line, delimiter)
            if len(cells) == column_count and all(map(is_number, cells)):
                return delimiter
    return None


def find_spreadsheet_error(cells: list[str]) -> str | None:
    """Return the first cell that is an error such as #VALUE!, or None.

    Hashes alone count only among numbers, where they are a number too wide for its cell. Elsewhere they draw a rule.
    """
    for cell in cells:
        if not _SPREADSHEET_ERROR.fullmatch(cell):
            continue
        is_only_hashes = not cell.strip("#")
        if not is_only_hashes or count_numbers(cells) >= max(len(cells) - 1, 1):
            return cell
    return None


def is_comment(line: str, cells: list[str]) -> bool:
    """Tell whether a line that is not blank is a comment. A row that begins with #VALUE! only looks like one."""
    return line.lstrip()[0] in COMMENT_MARKS and find_spreadsheet_error(cells) != cells[0]
