"""Which columns of a table belong together as complex numbers, and the numbers in them."""

import re
from itertools import product

import numpy as np

from srft._arrays import Complexes, Floats
from srft.io._file_names import Option
from srft.io._quantities import HERTZ_EXPONENTS, NUMBER, parse_impedance
from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import Entry
from srft.io.reading._cells import Grid, decimal_mark, example_headings, with_point
from srft.io.reading._equivalent_circuit import find_circuit
from srft.io.reading._headings import Meaning, is_memory, meaning_of
from srft.io.reading._numbers import SIGNED
from srft.io.reading._sweep import in_hertz, likely_unit

SIZES = ("db", "mag", "loss", "vswr")
ANGLES = ("deg", "rad", "angle")
_PAIRS = (("re", "im"), *product(SIZES, ANGLES), ("",))
_WITH_UNIT = re.compile(rf"([-+]?{NUMBER})\s*([kmgt]?hz)?", re.I)

Pair = tuple[int, ...]  # the columns that give one complex number


class Columns:
    """A table whose headings have been understood."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._mark = "."
        self.meanings = _meanings(grid.headings)
        self.lent_angles = {k for k, meaning in self.meanings.items() if _is_bare_angle(meaning)}
        self._lend_parameters()
        self.pairs = self._find_pairs()
        if not self.has_reflection():
            self._take_bare_immittances_as_sizes()
            self._lend_parameters()
            self.pairs = self._find_pairs()
        self.circuit = None if self.has_reflection() else find_circuit(grid.headings)

    def has_reflection(self) -> bool:
        return any(row == column for entries in self.pairs.values() for row, column in entries)

    def is_complete(self) -> bool:
        """Whether the columns give at least one port's load."""
        return self.has_reflection() or self.circuit is not None

    def having(self, parameters: str, parts: tuple[str, ...]) -> list[int]:
        """The columns with one of those parts of a port's own S, Z or Y."""
        return [
            k
            for k, meaning in self.meanings.items()
            if meaning.parameter in tuple(parameters) and meaning.part in parts and len(set(meaning.entry)) == 1
        ]

    def frequency_column(self) -> int:
        for k, meaning in self.meanings.items():
            if meaning.parameter == "f":
                return k
        raise self.naming_fault("no column is named as the frequency.")

    def settle_decimal_mark(self, columns: list[int]) -> None:
        """Judge by the frequency and these columns, but not by complex numbers, whose commas may part their halves."""
        wanted = [self.frequency_column()]
        wanted += [k for k in columns if k not in self.meanings or self.meanings[k].part]
        rows = zip(self.grid.lines, self.grid.rows, strict=True)
        self._mark = decimal_mark([(line, row[k]) for line, row in rows for k in wanted], self.grid.delimiter)

    def frequency(self) -> Floats:
        column = self.frequency_column()
        heading_exponent = self.meanings[column].exponent
        stated = re.search(r"(?i)freq\w* unit\W{1,3}([kmgt]?hz)", self.grid.title)
        if heading_exponent is None and stated:
            heading_exponent = HERTZ_EXPONENTS[stated[1].lower()]
        hertz = []
        for line, cell in self.cells(column):
            found = _WITH_UNIT.fullmatch(cell)
            if not found:
                raise FileFault(f"cannot read {excerpt(cell)} as a frequency. Correct or remove the row.", line)
            exponent = HERTZ_EXPONENTS[found[2].lower()] if found[2] else heading_exponent
            if exponent is None:
                unit = likely_unit(float(found[1]))
                problem = f"the frequency column has no unit. If it is {unit}, say so"
                raise self.renaming_fault(problem, {column: f"Frequency ({unit})"})
            hertz.append(in_hertz(found[1], exponent))
        return np.array(hertz)

    def cells(self, column: int) -> list[tuple[int, str]]:
        """The line and the text of each cell, with decimal points."""
        rows = zip(self.grid.lines_of(column), self.grid.rows, strict=True)
        return [(line, with_point(row[column].lstrip("'"), self._mark)) for line, row in rows]

    def plain_numbers(self, column: int) -> Floats:
        """The numbers as they are written, whatever their unit."""
        cells = self.cells(column)
        for line, cell in cells:
            if not SIGNED.fullmatch(cell):
                raise self._bad_cell(line, cell, column)
        return np.array([float(cell) for _, cell in cells])

    def numbers(self, column: int) -> Floats:
        return np.asarray(self.plain_numbers(column) * 10.0 ** (self.meanings[column].exponent or 0))

    def complex_values(self, pair: Pair) -> Complexes:
        if len(pair) == 1:
            return self._whole_numbers(pair[0])
        first, second = pair
        if self.meanings[first].part == "re":
            return np.asarray(self.numbers(first) + 1j * self.numbers(second))
        return np.asarray(self.size(first) * np.exp(1j * self.radians(second)))

    def size(self, column: int) -> Floats:
        values = self.numbers(column)
        meaning = self.meanings[column]
        if meaning.part == "loss":  # instruments disagree on its sign, but a load reflects less than it gets
            return np.asarray(10 ** (-values * np.sign(np.median(values) or 1) / 20))
        if meaning.part == "db":
            return np.asarray(10 ** (values / 20))
        if (values < (1 if meaning.part == "vswr" else 0)).any():
            problem = f"{self.quoted(column)} has values too low for it. If they are in dB, say so"
            raise self.renaming_fault(problem, {column: f"{meaning.symbol} (dB)"})
        return (values - 1) / (values + 1) if meaning.part == "vswr" else values

    def radians(self, column: int) -> Floats:
        values = self.numbers(column)
        meaning = self.meanings[column]
        if meaning.part == "angle" and 0 < np.abs(values).max() <= 2 * np.pi:
            problem = (
                f"{self.quoted(column)} may be in degrees or in radians. Put (deg) or (rad) in its heading; "
                "if it is radians, say so"
            )
            raise self.renaming_fault(problem, {column: f"{meaning.symbol} (rad)"})
        return values if meaning.part == "rad" else np.radians(values)

    def check_for_twin(self, column: int) -> None:
        """Refuse a later column that means the same and has other numbers."""
        for other, meaning in self.meanings.items():
            if other <= column or meaning[:3] != self.meanings[column][:3] or not self._is_filled(other):
                continue
            if meaning != self.meanings[column] or any(row[other] != row[column] for row in self.grid.rows):
                problem = f"{self.quoted(column)} and {self.quoted(other)} mean the same. Remove one, or skip it"
                raise self.renaming_fault(problem, {other: ""})

    def quoted(self, column: int) -> str:
        return excerpt(self.grid.headings[column])

    def fault(self, problem: str, option: Option | None = None) -> FileFault:
        return FileFault(problem, self.grid.heading_line, option)

    def renaming_fault(self, problem: str, changes: dict[int, str], line: int | None = None) -> FileFault:
        """Make a refusal that ends with the table's own headings, changed so that it can be read."""
        names = []
        for k, heading in enumerate(self.grid.headings):
            is_needed = k in self.meanings or (self.circuit is not None and k in self.circuit.columns)
            names.append(changes.get(k, heading if is_needed else ""))
        value = ", ".join(re.sub(r'[";\t+]|,(?!\d)', " ", name) for name in names)
        return FileFault(problem, line or self.grid.heading_line, Option("columns", value))

    def naming_fault(self, problem: str) -> FileFault:
        """Make a refusal for a table whose headings give no hint of what they should be."""
        advice, option = example_headings(len(self.grid.headings))
        return self.fault(f"{problem} {advice}", option)

    def _lend_parameters(self) -> None:
        """A bare "Phase" belongs to the only magnitude, or to the one just before it."""
        sizes = {k: meaning for k, meaning in self.meanings.items() if meaning.part in SIZES and meaning.parameter}
        every = {(size.parameter, size.entry) for size in sizes.values()}
        follows = len(self.lent_angles) > 1 or len({parameter for parameter, _ in every}) == 1
        for k in self.lent_angles:
            owners = {(sizes[k - 1].parameter, sizes[k - 1].entry)} if follows and k - 1 in sizes else every
            if len(owners) == 1:
                ((parameter, entry),) = owners
                self.meanings[k] = Meaning(parameter, self.meanings[k].part, entry)

    def _take_bare_immittances_as_sizes(self) -> None:
        """Impedance analysers write "Z (ohm)" over the magnitude. A lone Y may be anything."""
        for k in self.having("zy", ("",)):
            if not self._is_filled(k) and self.grid.headings[k].lower() != "y":
                self.meanings[k] = self.meanings[k]._replace(part="mag")

    def _find_pairs(self) -> dict[str, dict[Entry, list[Pair]]]:
        places: dict[tuple[str, Entry, str], int] = {}
        for k, meaning in self.meanings.items():
            if self._is_filled(k):
                places.setdefault((meaning.parameter, meaning.entry, meaning.part), k)
        pairs: dict[str, dict[Entry, list[Pair]]] = {parameter: {} for parameter in "zsy"}
        for (parameter, entry), parts in product(dict.fromkeys(key[:2] for key in places), _PAIRS):
            if parameter in pairs and all((parameter, entry, part) in places for part in parts):
                pairs[parameter].setdefault(entry, []).append(tuple(places[parameter, entry, part] for part in parts))
        return pairs

    def _is_filled(self, column: int) -> bool:
        """A heading that names no part counts only over complex numbers."""
        return bool(self.meanings[column].part) or any(re.search(r"[ijIJ]", row[column]) for row in self.grid.rows[:50])

    def _whole_numbers(self, column: int) -> Complexes:
        values = []
        for line, cell in self.cells(column):
            value = parse_impedance(cell.replace(",", "."))
            if value is None:
                raise self._bad_cell(line, cell, column)
            values.append(value)
        return np.asarray(np.array(values) * 10.0 ** (self.meanings[column].exponent or 0), np.complex128)

    def _bad_cell(self, line: int, cell: str, column: int) -> FileFault:
        what = excerpt(cell) if cell else "an empty cell"
        return FileFault(f"cannot read {what} under {self.quoted(column)}. Correct or remove the row.", line)


def _meanings(headings: list[str]) -> dict[int, Meaning]:
    """Find what each column means. An analyser's memory traces count only where there are no others."""
    meanings = {}
    for k, heading in enumerate(headings):
        meaning = meaning_of(heading)
        if meaning:
            meanings[k] = meaning
    live = {k: meaning for k, meaning in meanings.items() if not is_memory(headings[k])}
    live_kinds = {meaning[:3] for meaning in live.values()}
    return {k: meaning for k, meaning in meanings.items() if k in live or meaning[:3] not in live_kinds}


def _is_bare_angle(meaning: Meaning) -> bool:
    return not meaning.parameter and meaning.part in ANGLES
