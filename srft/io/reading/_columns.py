"""Find which columns of a table belong together as complex numbers, and read the numbers in them.

A column holds a part of a parameter. The parameter is "s", "z" or "y", and the part is "re", "im", one of
`MAGNITUDE_PARTS` or `ANGLE_PARTS`, or "" for the whole complex number. Columns are counted from 0.
"""

import re
from collections.abc import Collection
from itertools import product

import numpy as np

from srft._arrays import Complexes, Floats
from srft.io._file_names import Option
from srft.io._quantities import HERTZ_EXPONENTS, NUMBER, parse_impedance
from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import Entry, has_diagonal_entry
from srft.io.reading._decimal_marks import find_decimal_mark, with_decimal_point
from srft.io.reading._equivalent_circuit import find_equivalent_circuit
from srft.io.reading._grid import COLUMNS_OPTION, Grid, naming_advice
from srft.io.reading._headings import Meaning, is_memory_trace, meaning_of
from srft.io.reading._numbers import SIGNED_NUMBER
from srft.io.reading._sweep import in_hertz, likely_frequency_unit

PARAMETERS = ("z", "s", "y")  # in the order of preference; Z comes first as it needs no reference
MAGNITUDE_PARTS = ("db", "mag", "loss", "vswr")
ANGLE_PARTS = ("deg", "rad", "angle")  # the last has no unit
_PARTS_OF_A_PAIR = (("re", "im"), *product(MAGNITUDE_PARTS, ANGLE_PARTS), ("",))
_SAMPLED_ROWS = 50  # to see whether a column holds complex numbers

# A frequency, perhaps with its unit: "868", "868 MHz".
_FREQUENCY_CELL = re.compile(rf"([-+]?{NUMBER})\s*([kmgt]?hz)?", re.I)
# A title's statement of the frequency unit: "FREQ UNIT Hz", "Frequency unit: MHz".
_FREQUENCY_UNIT_IN_TITLE = re.compile(r"(?i)freq\w* unit\W{1,3}([kmgt]?hz)")
# What would break up a name inside the option `columns`: a quote, a separator or a plus, but not the comma of "S1,1".
_UNSAFE_IN_OPTION = re.compile(r'[";\t+]|,(?!\d)')

Pair = tuple[int, ...]
"""The two columns that give a complex number, with the real part or the magnitude first; or one that holds it whole."""


class Columns:
    """A table whose headings have been understood.

    Attributes
    ----------
    meanings
        What each column holds, for those that are understood.
    bare_angles
        The columns with a heading like "Phase", which does not say whose angle it is.
    pairs
        For each parameter and each entry of its matrix, all the pairs of columns that give it.
    circuit
        The columns of an equivalent circuit, such as Ls and Rs. They are sought only if no pair gives a reflection.
    """

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._decimal_mark = "."
        self.meanings = _find_meanings(grid.headings)
        self.bare_angles = {column for column, meaning in self.meanings.items() if _is_bare_angle(meaning)}
        self._assign_bare_angles()
        self.pairs = self._find_pairs()
        if not self.has_reflection():
            self._take_bare_immittances_as_magnitudes()
            self._assign_bare_angles()
            self.pairs = self._find_pairs()
        self.circuit = None if self.has_reflection() else find_equivalent_circuit(grid.headings)

    def has_reflection(self) -> bool:
        """Tell whether some pair gives a diagonal entry of S, Z or Y, such as S11."""
        return any(has_diagonal_entry(entries) for entries in self.pairs.values())

    def is_complete(self) -> bool:
        """Tell whether the columns give at least one port's load."""
        return self.has_reflection() or self.circuit is not None

    def find_diagonal(self, parameters: Collection[str], parts: Collection[str]) -> list[int]:
        """List the columns that hold one of these parts of a diagonal entry of one of these parameters."""
        return [
            column
            for column, meaning in self.meanings.items()
            if meaning.parameter in parameters and meaning.part in parts and meaning.is_diagonal
        ]

    def frequency_column(self) -> int:
        """Return the first column of frequencies, and refuse a table without any."""
        for column, meaning in self.meanings.items():
            if meaning.parameter == "f":
                return column
        raise self.fault_asking_for_headings("no column is named as the frequency.")

    def settle_decimal_mark(self, columns: list[int]) -> None:
        """Decide the decimal mark from the frequencies and these columns. Call this before reading any numbers."""
        judged_columns = [self.frequency_column()]
        for column in columns:
            is_complex = column in self.meanings and not self.meanings[column].part
            if not is_complex:  # there a comma may part the real from the imaginary
                judged_columns.append(column)
        rows = zip(self.grid.lines, self.grid.rows, strict=True)
        cells = ((line, row[column]) for line, row in rows for column in judged_columns)
        self._decimal_mark = find_decimal_mark(cells, self.grid.delimiter)

    def frequency(self) -> Floats:
        """Read the frequency of each row in Hz. Its unit is that in the cell, else the heading's, else the title's."""
        column = self.frequency_column()
        column_exponent = self.meanings[column].exponent
        title_unit = _FREQUENCY_UNIT_IN_TITLE.search(self.grid.title)
        if column_exponent is None and title_unit:
            column_exponent = HERTZ_EXPONENTS[title_unit[1].lower()]
        frequencies = []
        for line, cell in self.cells(column):
            match = _FREQUENCY_CELL.fullmatch(cell)
            if not match:
                raise FileFault(f"cannot read {excerpt(cell)} as a frequency. Correct or remove the row.", line)
            number, unit = match.groups()
            exponent = HERTZ_EXPONENTS[unit.lower()] if unit else column_exponent
            if exponent is None:
                guess = likely_frequency_unit(float(number))
                problem = f"the frequency column has no unit. If it is {guess}, say so"
                raise self.fault_offering_headings(problem, {column: f"Frequency ({guess})"})
            frequencies.append(in_hertz(number, exponent))
        return np.array(frequencies)

    def cells(self, column: int) -> list[tuple[int, str]]:
        """List the line and the text of each cell, rewritten with a decimal point."""
        rows = zip(self.grid.column_lines(column), self.grid.rows, strict=True)
        return [(line, with_decimal_point(row[column].lstrip("'"), self._decimal_mark)) for line, row in rows]

    def written_numbers(self, column: int) -> Floats:
        """Read the numbers as they are written, whatever their unit."""
        cells = self.cells(column)
        for line, cell in cells:
            if not SIGNED_NUMBER.fullmatch(cell):
                raise self._unreadable_cell_fault(line, cell, column)
        return np.array([float(cell) for _, cell in cells])

    def numbers(self, column: int) -> Floats:
        """Read the numbers, scaled by the prefix of their unit, as from kilohms to ohms."""
        return np.asarray(self.written_numbers(column) * self._unit_scale(column))

    def complex_values(self, pair: Pair) -> Complexes:
        """Read the complex number that a pair of columns gives in each row."""
        if len(pair) == 1:
            return self._complex_cells(pair[0])
        first, second = pair
        if self.meanings[first].part == "re":
            return np.asarray(self.numbers(first) + 1j * self.numbers(second))
        return np.asarray(self.magnitude(first) * np.exp(1j * self.radians(second)))

    def magnitude(self, column: int) -> Floats:
        """Read a column of magnitudes, dB, return losses or VSWRs as linear magnitudes."""
        values = self.numbers(column)
        meaning = self.meanings[column]
        if meaning.part == "loss":  # instruments disagree on its sign, but a load reflects less than it gets
            sign = np.sign(np.median(values) or 1)
            return np.asarray(10 ** (-values * sign / 20))
        if meaning.part == "db":
            return np.asarray(10 ** (values / 20))
        lowest_possible = 1 if meaning.part == "vswr" else 0
        if (values < lowest_possible).any():
            problem = f"{self.quoted_heading(column)} has values too low for it. If they are in dB, say so"
            raise self.fault_offering_headings(problem, {column: f"{meaning.symbol} (dB)"})
        if meaning.part == "vswr":
            return (values - 1) / (values + 1)
        return values

    def radians(self, column: int) -> Floats:
        """Read a column of angles in radians. Without a unit they are degrees, but are refused if they stay small."""
        values = self.numbers(column)
        meaning = self.meanings[column]
        if meaning.part == "angle" and 0 < np.abs(values).max() <= 2 * np.pi:
            problem = (
                f"{self.quoted_heading(column)} may be in degrees or in radians. Put (deg) or (rad) in its heading; "
                "if it is radians, say so"
            )
            raise self.fault_offering_headings(problem, {column: f"{meaning.symbol} (rad)"})
        return values if meaning.part == "rad" else np.radians(values)

    def refuse_conflicting_duplicate(self, column: int) -> None:
        """Refuse a later column that holds the same quantity as this one, with other numbers or another unit."""
        meaning = self.meanings[column]
        for other, other_meaning in self.meanings.items():
            if other <= column or other_meaning.quantity != meaning.quantity or not self._is_usable(other):
                continue
            if other_meaning != meaning or self.grid.column_cells(other) != self.grid.column_cells(column):
                both = f"{self.quoted_heading(column)} and {self.quoted_heading(other)}"
                raise self.fault_offering_headings(f"{both} mean the same. Remove one, or skip it", {other: ""})

    def quoted_heading(self, column: int) -> str:
        return excerpt(self.grid.headings[column])

    def fault(self, problem: str, option: Option | None = None) -> FileFault:
        """Make a fault that points at the line of the headings."""
        return FileFault(problem, self.grid.heading_line, option)

    def fault_offering_headings(self, problem: str, new_headings: dict[int, str], line: int | None = None) -> FileFault:
        """Make a fault that ends with the option `columns`: the table's headings, changed so that it can be read."""
        names = []
        for column, heading in enumerate(self.grid.headings):
            is_in_circuit = self.circuit is not None and column in self.circuit.columns
            if column in new_headings:
                names.append(new_headings[column])
            elif column in self.meanings or is_in_circuit:
                names.append(heading)
            else:
                names.append("")
        value = ", ".join(_UNSAFE_IN_OPTION.sub(" ", name) for name in names)
        return FileFault(problem, line or self.grid.heading_line, Option("columns", value))

    def fault_asking_for_headings(self, problem: str) -> FileFault:
        """Make a fault for a table whose headings give no hint of what they should be."""
        return self.fault(f"{problem} {naming_advice(len(self.grid.headings))}", COLUMNS_OPTION)

    def _assign_bare_angles(self) -> None:
        """Give each bare "Phase" the parameter and entry of the only magnitude, or of the one just before it."""
        magnitudes = {
            column: (meaning.parameter, meaning.entry)
            for column, meaning in self.meanings.items()
            if meaning.part in MAGNITUDE_PARTS and meaning.parameter
        }
        # A lone angle beside the magnitudes of, say, both S and Z may be of either, wherever it stands.
        parameters = {parameter for parameter, _ in magnitudes.values()}
        position_decides = len(self.bare_angles) > 1 or len(parameters) == 1
        for column in self.bare_angles:
            follows_its_magnitude = position_decides and column - 1 in magnitudes
            candidates = {magnitudes[column - 1]} if follows_its_magnitude else set(magnitudes.values())
            if len(candidates) == 1:
                parameter, entry = candidates.pop()
                self.meanings[column] = Meaning(parameter, self.meanings[column].part, entry)

    def _take_bare_immittances_as_magnitudes(self) -> None:
        """Take real numbers under "Z (ohm)" as |Z|, as impedance analysers mean them. A lone Y may be anything."""
        for column in self.find_diagonal(("z", "y"), ("",)):
            if not self._is_usable(column) and self.grid.headings[column].lower() != "y":
                self.meanings[column] = self.meanings[column]._replace(part="mag")

    def _find_pairs(self) -> dict[str, dict[Entry, list[Pair]]]:
        """Pair the columns in every way that gives a complex number. Of those that mean the same, the first counts."""
        columns_by_entry: dict[tuple[str, Entry], dict[str, int]] = {}
        for column, meaning in self.meanings.items():
            if meaning.parameter in PARAMETERS and self._is_usable(column):
                column_of_part = columns_by_entry.setdefault((meaning.parameter, meaning.entry), {})
                column_of_part.setdefault(meaning.part, column)

        pairs: dict[str, dict[Entry, list[Pair]]] = {parameter: {} for parameter in PARAMETERS}
        for (parameter, entry), column_of_part in columns_by_entry.items():
            for parts in _PARTS_OF_A_PAIR:
                if all(part in column_of_part for part in parts):
                    pair = tuple(column_of_part[part] for part in parts)
                    pairs[parameter].setdefault(entry, []).append(pair)
        return pairs

    def _is_usable(self, column: int) -> bool:
        """Tell whether a column's heading names a part, or else its cells hold complex numbers."""
        if self.meanings[column].part:
            return True
        return any(re.search(r"[ijIJ]", row[column]) for row in self.grid.rows[:_SAMPLED_ROWS])

    def _unit_scale(self, column: int) -> float:
        return 10.0 ** (self.meanings[column].exponent or 0)

    def _complex_cells(self, column: int) -> Complexes:
        """Read a column whose cells are complex numbers like 20-35j."""
        values = []
        for line, cell in self.cells(column):
            value = parse_impedance(cell.replace(",", "."))
            if value is None:
                raise self._unreadable_cell_fault(line, cell, column)
            values.append(value)
        return np.asarray(np.array(values) * self._unit_scale(column), np.complex128)

    def _unreadable_cell_fault(self, line: int, cell: str, column: int) -> FileFault:
        content = excerpt(cell) if cell else "an empty cell"
        return FileFault(f"cannot read {content} under {self.quoted_heading(column)}. Correct or remove the row.", line)


def _find_meanings(headings: list[str]) -> dict[int, Meaning]:
    """Find what each column means. An analyser's memory trace counts only if no live trace holds the same quantity."""
    meanings = {}
    for column, heading in enumerate(headings):
        meaning = meaning_of(heading)
        if meaning:
            meanings[column] = meaning
    memory_columns = {column for column in meanings if is_memory_trace(headings[column])}
    live_quantities = {meaning.quantity for column, meaning in meanings.items() if column not in memory_columns}
    for column in memory_columns:
        if meanings[column].quantity in live_quantities:
            del meanings[column]
    return meanings


def _is_bare_angle(meaning: Meaning) -> bool:
    return not meaning.parameter and meaning.part in ANGLE_PARTS
