"""Read a column of a table as an efficiency over frequency, and check its numbers against their units."""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.circuit._units import engineering
from srft.io._quantities import HERTZ_EXPONENTS
from srft.io._text import FileFault, excerpt
from srft.io.efficiency._headings import EXAMPLE_HEADING, unit_of_column
from srft.io.efficiency._mismatch import unreflected_shares
from srft.io.reading._decimal_marks import find_decimal_mark, with_decimal_point
from srft.io.reading._grid import Grid
from srft.io.reading._headings import is_frequency_heading, meaning_of
from srft.io.reading._numbers import SIGNED_NUMBER
from srft.io.reading._sweep import HIGHEST_FREQUENCY, in_hertz

_HIGHEST_RATIO = 1.02  # a measurement or a simulation may overshoot 1 by this much
_HIGHEST_DB = 100  # far more would overflow before it could be refused

# The unit at the end of a cell: "%" in "48%", "MHz" in "820MHz".
_UNIT_IN_CELL = re.compile(r"(?i)(?:%|db|[kmgt]?hz)$")
# A title's statement of the frequency unit: "Frequencies are in MHz", "Freq unit: GHz".
_FREQUENCY_UNIT_IN_TITLE = re.compile(r"(?i)freq\w*(?: units?)?(?: (?:is|are))?(?: in)?\W{1,3}([kmgt]?hz)\b")


class Curve(NamedTuple):
    """The efficiency that a column gives, at rising frequencies in Hz."""

    heading: str
    heading_line: int | None
    frequency: Floats
    ratio: Floats
    unreflected: Floats | None  # 1 - |S11|^2, if the table gives that too
    warnings: list[FileFault]

    def agrees_with(self, other: "Curve") -> bool:
        """Tell whether two curves have the same frequencies, and the same efficiencies but for rounding."""
        if not np.array_equal(self.frequency, other.frequency):
            return False
        return bool(_agree_within_rounding(self.ratio, other.ratio).all())


def as_ratio(value: float, unit: str) -> float:
    """Convert an efficiency in "%", "db" (10 log) or "db20" (20 log) to a ratio. With any other unit it is one."""
    if unit.startswith("db"):
        db_per_decade = 20 if unit == "db20" else 10
        return float(10 ** (min(value, _HIGHEST_DB) / db_per_decade))
    return value / 100 if unit == "%" else value


def read_curve(grid: Grid, column: int, given_unit: str, given_frequency_unit: str) -> Curve:
    """Read a column of efficiencies. Rows at one frequency must agree, and are averaged.

    The two units are those that the user gave, which override the table's. They are empty if none was given.
    """
    frequency_columns = [k for k, heading in enumerate(grid.headings) if is_frequency_heading(heading)]
    if not frequency_columns:
        raise FileFault(f"no column is named as the frequency. Name them like {EXAMPLE_HEADING}.", grid.heading_line)
    # Tables may stand side by side, so the nearest frequencies to the left are the ones that count.
    frequency_column = max((k for k in frequency_columns if k < column), default=frequency_columns[0])

    mark = _decimal_mark_of(grid, [frequency_column, column])
    frequency = _read_frequencies(grid, frequency_column, mark, given_frequency_unit)
    ratio, warnings = _read_ratios(grid, column, mark, given_unit or unit_of_column(grid, column))

    distinct_frequency, first_rows, group_of_row, row_counts = np.unique(
        frequency, return_index=True, return_inverse=True, return_counts=True
    )
    first_at_same_frequency = first_rows[group_of_row]
    agrees = _agree_within_rounding(ratio, ratio[first_at_same_frequency])
    if not agrees.all():
        row = int(agrees.argmin())
        raise FileFault(
            f"{engineering(frequency[row], 'Hz', 9)} is also on line {grid.lines[first_at_same_frequency[row]]}, with "
            "another efficiency. Keep one sweep in a file, with enough digits to tell its frequencies apart.",
            grid.lines[row],
        )
    mean_ratio = np.bincount(group_of_row, ratio) / row_counts

    unreflected = unreflected_shares(grid) if len(frequency_columns) == 1 else None
    if unreflected is not None:
        unreflected = unreflected[first_rows]
    return Curve(grid.headings[column], grid.heading_line, distinct_frequency, mean_ratio, unreflected, warnings)


def _agree_within_rounding(first: Floats, second: Floats) -> NDArray[np.bool_]:
    """Tell where ratios agree, allowing for rounding to whole per cent and to tenths of a dB, up to a fifth."""
    smaller = np.minimum(first, second)
    tolerance = np.minimum(0.005 + 0.012 * smaller, 0.2 * smaller)
    return np.asarray(np.abs(first - second) <= tolerance)


def _split_unit(cell: str) -> tuple[str, str]:
    """Return a cell's number, without the apostrophe by which a spreadsheet marks text, and its unit in lower case."""
    match = _UNIT_IN_CELL.search(cell)
    unit = match[0] if match else ""
    return cell.removesuffix(unit).strip().removeprefix("'"), unit.lower()


def _decimal_mark_of(grid: Grid, columns: list[int]) -> str:
    numbers = []
    for line, row in zip(grid.lines, grid.rows, strict=True):
        for column in columns:
            number, _ = _split_unit(row[column])
            numbers.append((line, number))
    return find_decimal_mark(numbers, grid.delimiter)


def _numbers_and_units(
    grid: Grid, column: int, mark: str, quantity: str, allowed_units: Collection[str]
) -> list[tuple[str, str]]:
    """Split each cell into a number with a decimal point and a unit, if any. `quantity` names it in an error."""
    cells = []
    for line, row in zip(grid.lines, grid.rows, strict=True):
        number, unit = _split_unit(row[column])
        number = with_decimal_point(number, mark)
        if not SIGNED_NUMBER.fullmatch(number) or (unit and unit not in allowed_units):
            raise FileFault(f"cannot read {excerpt(row[column])} as {quantity}. Correct or remove it.", line)
        cells.append((number, unit))
    return cells


def _frequency_exponent(grid: Grid, column: int, given_unit: str) -> int | None:
    """Find the power of ten of a frequency column's unit: the user's, else the heading's, else the title's."""
    if given_unit:
        return HERTZ_EXPONENTS[given_unit]
    meaning = meaning_of(grid.headings[column])
    if meaning and meaning.exponent is not None:
        return meaning.exponent
    title_units = {unit.lower() for unit in _FREQUENCY_UNIT_IN_TITLE.findall(grid.title)}
    if len(title_units) == 1:
        return HERTZ_EXPONENTS[title_units.pop()]
    return None


def _read_frequencies(grid: Grid, column: int, mark: str, given_unit: str) -> Floats:
    """Read the frequency of each row in Hz. A unit in a cell overrides that of the heading or the title."""
    column_exponent = _frequency_exponent(grid, column, given_unit)
    cells = _numbers_and_units(grid, column, mark, "a frequency", HERTZ_EXPONENTS)
    frequencies = []
    for line, (number, unit) in zip(grid.lines, cells, strict=True):
        if unit and given_unit and unit != given_unit:
            raise FileFault("the frequency has another unit than the one after the file's name. Drop that one.", line)
        exponent = HERTZ_EXPONENTS.get(unit, column_exponent)
        if exponent is None:
            raise FileFault(
                "the frequency has no unit. Add ',Hz', ',kHz', ',MHz' or ',GHz' to the file's name, and ',total' "
                "too if the efficiency includes the mismatch, as a chamber's mostly does.",
                line,
            )
        frequency = in_hertz(number, exponent)
        if not 0 <= frequency < HIGHEST_FREQUENCY:
            raise FileFault("the frequency is negative or absurdly high. Check its unit.", line)
        frequencies.append(frequency)
    return np.array(frequencies)


def _read_ratios(grid: Grid, column: int, mark: str, column_unit: str) -> tuple[Floats, list[FileFault]]:
    """Read the efficiency of each row as a ratio of at most 1, and return those with any warnings."""
    cells = _numbers_and_units(grid, column, mark, "an efficiency", ("%", "db"))
    cells_have_units = any(unit for _, unit in cells)
    ratios = []
    for line, row, (number, cell_unit) in zip(grid.lines, grid.rows, cells, strict=True):
        ratio = as_ratio(float(number), column_unit or cell_unit)
        problem = _problem_with_ratio(ratio, cell_unit, column_unit, cells_have_units)
        if problem:
            raise FileFault(f"the efficiency {excerpt(row[column])} {problem}", line)
        ratios.append(ratio)

    warnings = []
    highest, line = max(zip(ratios, grid.lines, strict=True))
    if highest > 1:
        warnings.append(FileFault(f"the efficiency reaches {highest:.6g}. What is over 1 is taken as 1.", line))
    if column_unit == "%" and highest <= _HIGHEST_RATIO / 100 and not cells_have_units:
        doubt = f"the efficiency is at most {100 * highest:.3g} %, and is taken so. If these are ratios, remove the %."
        warnings.append(FileFault(doubt, grid.heading_line))
    return np.minimum(ratios, 1.0), warnings


def _problem_with_ratio(ratio: float, cell_unit: str, column_unit: str, cells_have_units: bool) -> str | None:
    """Say what is wrong with a cell's efficiency, as the end of a sentence; None if nothing is."""
    if cell_unit and column_unit and not column_unit.startswith(cell_unit):
        return "has another unit than is stated for its column. Use one unit throughout."
    has_unit = cell_unit or column_unit
    may_be_ratio = 0 <= ratio <= _HIGHEST_RATIO and not cells_have_units
    if not has_unit and not may_be_ratio:
        return (
            "has no unit, and may be in per cent or dB. Put (%) or (dB) in the heading, or add ',%' or ',dB' to "
            "the file's name."
        )
    if ratio > _HIGHEST_RATIO:
        return "is over 100 %. Check the unit; in dB an efficiency is negative."
    if ratio <= 0:
        return "is not above zero. Check the unit, or remove this frequency."
    return None
