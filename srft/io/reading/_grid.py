"""A table as cells of text under headings, which remembers where in its file each row stood."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from srft.io._file_names import Option
from srft.io._text import FileFault

EXAMPLE_HEADINGS = "'Frequency (MHz), R (ohm), X (ohm)' or 'Frequency (Hz), S11 (dB), S11 (deg)'"
COLUMNS_OPTION = Option("columns", "NAMES")


class Grid(NamedTuple):
    """The cells of a table, not yet read as numbers. Lines of the file count from 1, and columns from 0."""

    title: str  # the text above the table
    headings: list[str]  # an empty one marks a column that is to be skipped
    heading_line: int | None
    lines: list[int]  # the line of each row
    rows: list[list[str]]
    delimiter: str
    joined_column_lines: Mapping[int, list[int]] = MappingProxyType({})  # for columns that came from another table

    def column_cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def column_lines(self, column: int) -> list[int]:
        """Return the line of the file on which each cell of a column stood."""
        return self.joined_column_lines.get(column, self.lines)

    def has_negative_cell(self, column: int) -> bool:
        return any(row[column].startswith("-") for row in self.rows)

    def renamed(self, headings: list[str]) -> "Grid":
        """Return the table under the user's headings, of which there must be one for each column."""
        width = len(self.headings)
        if len(headings) != width:
            problem = f"it has {width} columns, not {len(headings)}. {naming_advice(width)}"
            raise FileFault(problem, option=COLUMNS_OPTION)
        return self._replace(headings=headings)

    def joined_with(self, other: "Grid", other_frequency_column: int) -> "Grid":
        """Add on the right the columns of another table with the same frequencies, but for its frequency column."""
        added = [k for k in range(len(other.headings)) if k != other_frequency_column]
        width = len(self.headings)  # a row may have empty cells beyond this
        rows = []
        for left, right in zip(self.rows, other.rows, strict=True):
            rows.append(left[:width] + [right[k] for k in added])
        joined_column_lines = dict(self.joined_column_lines)
        for new_column, old_column in enumerate(added, width):
            joined_column_lines[new_column] = other.column_lines(old_column)
        return self._replace(
            title=self.title if other.title == self.title else f"{self.title}\n{other.title}",
            headings=self.headings + [other.headings[k] for k in added],
            rows=rows,
            joined_column_lines=joined_column_lines,
        )


def naming_advice(column_count: int) -> str:
    """Say how to name a table's columns, where nothing shows what they are. `COLUMNS_OPTION` ends the sentence."""
    if column_count == 2:
        examples = "'Frequency (MHz), S11 (dB)' or 'Frequency (Hz), S11 (deg)'"
    else:
        examples = f"'Frequency (Hz), |Z| (ohm), Phase (deg)', {EXAMPLE_HEADINGS}"
    skipping = ", and leave the others' names empty" if column_count > 3 else ""
    return f"Say what they are, like {examples}{skipping}: in a heading, or"
