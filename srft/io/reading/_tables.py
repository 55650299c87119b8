"""CSV, TSV and text tables from analysers, solvers and spreadsheets."""

import math
import re
from contextlib import suppress
from itertools import product

import numpy as np
import skrf

from srft._arrays import Complexes, Floats
from srft.io._quantities import HERTZ_EXPONENTS, NUMBER, parse_impedance
from srft.io._text import FileFault, excerpt
from srft.io.reading._cells import HEADING_EXAMPLE, Grid, decimal_mark, find_grid, with_point
from srft.io.reading._headings import Meaning, meaning_of
from srft.io.reading._reference import stated_reference
from srft.io.reading._sweep import Sweep, in_hertz
from srft.scattering._frequency import Z0

_SIZES, _ANGLES = ("db", "mag", "loss", "vswr"), ("deg", "rad", "angle")
_PAIRS = (("re", "im"), *product(_SIZES, _ANGLES), ("",))
_SIGNED = re.compile(rf"[-+]?{NUMBER}")
_WITH_UNIT = re.compile(rf"([-+]?{NUMBER})\s*([kmgt]?hz)?", re.I)
_RENAME = f"Name the columns like {HEADING_EXAMPLE}, in the file or as columns= (--columns)."

_Entry = tuple[int, int]


def read_table(
    lines: list[str], columns: list[str] | None, z0: float | None, port: int | None
) -> tuple[skrf.Network, int | None]:
    """The network, and the port that is still to be picked from it."""
    table = _Table(find_grid(lines, columns))
    parameter, entries = table.complete_entries()
    ports = sorted({number for entry in entries for number in entry})
    if len(entries) < len(ports) ** 2 or len(ports) == 1:
        own = [number for number in ports if (number, number) in entries]
        if port not in own and (port is not None or len(own) > 1):
            raise FileFault(
                f"it has reflections for port {' and '.join(map(str, own))}. Choose one with port= (--port)."
            )
        ports, port = [port or own[0]], None
    used = [entries[row, column] for row in ports for column in ports]
    table.settle_decimal_mark([column for pair in used for column in pair])
    matrices = np.stack([table.complex_values(pair) for pair in used], -1).reshape(-1, len(ports), len(ports))
    is_normalized = table.meanings[used[0][0]].is_normalized
    reference = np.full(matrices.shape[:2], z0 or Z0, np.complex128)
    if z0 is None and (parameter == "s" or is_normalized):
        reference[:] = table.reference()
    if parameter == "z" and len(ports) == 1:
        matrices[:, 0, 0] = table.with_sign_restored(matrices[:, 0, 0])
    sweep = Sweep(np.array(table.grid.lines), table.frequency(), matrices, reference, parameter, is_normalized)
    return sweep.network(), port


class _Table:
    def __init__(self, grid: Grid) -> None:
        self.grid, self._mark = grid, "."
        self.meanings = {k: meaning for k, heading in enumerate(grid.headings) if (meaning := meaning_of(heading))}
        frequencies = [k for k, meaning in self.meanings.items() if meaning.parameter == "f"]
        if not frequencies:
            raise self._fault(f"no column is named as the frequency. {_RENAME}")
        self._frequency_column = frequencies[0]
        self._lend_parameters()

    def complete_entries(self, parameters: str = "zsy") -> tuple[str, dict[_Entry, tuple[int, ...]]]:
        """The parameter to use, and the columns of each of its entries. Impedance needs no reference, so it leads."""
        places: dict[tuple[str, _Entry, str], list[int]] = {}
        for k, meaning in self.meanings.items():
            if meaning.part or any(re.search(r"[ijIJ]", row[k]) for row in self.grid.rows[:50]):
                places.setdefault((meaning.parameter, meaning.entry, meaning.part), []).append(k)
        for parameter in parameters:
            entries: dict[_Entry, tuple[int, ...]] = {}
            for entry, parts in product({key[1] for key in places if key[0] == parameter}, _PAIRS):
                found = [places.get((parameter, entry, part), []) for part in parts]
                if all(found) and entry not in entries:
                    if twins := next((columns for columns in found if len(columns) > 1), None):
                        names = " and ".join(excerpt(self.grid.headings[k]) for k in twins[:2])
                        raise self._fault(f"{names} mean the same. Remove one, or leave its name empty in columns=.")
                    entries[entry] = tuple(columns[0] for columns in found)
            if any(row == column for row, column in entries):
                return parameter, entries
        raise self._fault(self._what_is_missing())

    def settle_decimal_mark(self, columns: list[int]) -> None:
        rows = zip(self.grid.lines, self.grid.rows, strict=True)
        wanted = [k for k in (self._frequency_column, *columns) if k == self._frequency_column or self.meanings[k].part]
        cells = [(line, row[k]) for line, row in rows for k in wanted]
        self._mark = decimal_mark(cells, self.grid.delimiter)

    def frequency(self) -> Floats:
        heading_exponent, hertz = self.meanings[self._frequency_column].exponent, []
        if heading_exponent is None and (stated := re.search(r"(?i)freq\w* unit\W{1,3}([kmgt]?hz)", self.grid.title)):
            heading_exponent = HERTZ_EXPONENTS[stated[1].lower()]
        for line, cell in self._cells(self._frequency_column):
            if not (found := _WITH_UNIT.fullmatch(cell)):
                raise FileFault(f"cannot read {excerpt(cell)} as a frequency. Correct or remove the row.", line)
            exponent = HERTZ_EXPONENTS[found[2].lower()] if found[2] else heading_exponent
            if exponent is None:
                raise self._fault(f"the frequency column has no unit. {_RENAME}")
            hertz.append(in_hertz(found[1], exponent))
        return np.array(hertz)

    def complex_values(self, columns: tuple[int, ...]) -> Complexes:
        if len(columns) == 1:
            return self._whole_numbers(columns[0])
        first, second = (self._numbers(k) for k in columns)
        if self.meanings[columns[0]].part == "re":
            return np.asarray(first + 1j * second)
        return np.asarray(self._size(columns[0], first) * np.exp(1j * self._radians(columns[1], second)))

    def reference(self) -> Complexes | complex:
        columns = {meaning.part: k for k, meaning in self.meanings.items() if meaning.parameter == "reference"}
        if not columns:
            return stated_reference(self.grid.title)
        if "re" not in columns or ("im" in columns and self._numbers(columns["im"]).any()):
            raise self._fault("its reference impedance is not real, and it names no wave definition. Export Z instead.")
        return self._numbers(columns["re"])[:, None].astype(np.complex128)

    def with_sign_restored(self, impedance: Complexes) -> Complexes:
        """Some analysers give X without its sign, beside a reflection whose phase has it."""
        if (impedance.imag >= 0).all():
            with suppress(FileFault, KeyError):  # there is no such reflection
                is_capacitive = self.complex_values(self.complete_entries("s")[1][1, 1]).imag < 0
                return np.where(is_capacitive, impedance.conj(), impedance)
        return impedance

    def _lend_parameters(self) -> None:
        """A bare "Phase" belongs to the magnitude just before it, or to the only one."""
        sizes = {k: meaning for k, meaning in self.meanings.items() if meaning.part in _SIZES and meaning.parameter}
        for k, meaning in list(self.meanings.items()):
            if not meaning.parameter and meaning.part in _ANGLES:
                owners = {(size.parameter, size.entry) for size in sizes.values()}
                if len(owners) > 1 and k - 1 in sizes and len({parameter for parameter, _ in owners}) == 1:
                    owners = {(sizes[k - 1].parameter, sizes[k - 1].entry)}
                if len(owners) == 1:
                    parameter, entry = owners.pop()
                    self.meanings[k] = Meaning(parameter, meaning.part, entry)

    def _cells(self, column: int) -> list[tuple[int, str]]:
        rows = zip(self.grid.lines, self.grid.rows, strict=True)
        return [(line, with_point(row[column].lstrip("'"), self._mark)) for line, row in rows]

    def _numbers(self, column: int) -> Floats:
        cells = self._cells(column)
        for line, cell in cells:
            if not _SIGNED.fullmatch(cell):
                raise self._bad_cell(line, cell, column)
        return np.array([float(cell) for _, cell in cells]) * 10.0 ** (self.meanings[column].exponent or 0)

    def _whole_numbers(self, column: int) -> Complexes:
        values = []
        for line, cell in self._cells(column):
            if (value := parse_impedance(cell.replace(",", "."))) is None:
                raise self._bad_cell(line, cell, column)
            values.append(value)
        return np.asarray(np.array(values) * 10.0 ** (self.meanings[column].exponent or 0), np.complex128)

    def _size(self, column: int, values: Floats) -> Floats:
        part = self.meanings[column].part
        if part == "loss":  # instruments disagree on its sign, but a load reflects less than it gets
            return np.asarray(10 ** (-values * np.sign(np.median(values) or 1) / 20))
        if part == "db":
            return np.asarray(10 ** (values / 20))
        if (values < (1 if part == "vswr" else 0)).any():
            raise self._fault(
                f"{excerpt(self.grid.headings[column])} has values too low for it. If they are in dB, say so. {_RENAME}"
            )
        return (values - 1) / (values + 1) if part == "vswr" else values

    def _radians(self, column: int, values: Floats) -> Floats:
        part = self.meanings[column].part
        if part == "angle" and np.abs(values).max() <= 2 * math.pi:
            raise self._fault(f"{excerpt(self.grid.headings[column])} may be in degrees or in radians. {_RENAME}")
        return values if part == "rad" else np.radians(values)

    def _what_is_missing(self) -> str:
        known = [meaning for meaning in self.meanings.values() if meaning.parameter != "f"]
        parts = {meaning.part for meaning in known}
        unknown = [
            excerpt(heading) for k, heading in enumerate(self.grid.headings) if heading and k not in self.meanings
        ]
        if unknown:
            names = ", ".join(unknown[:4])
            return f"without {names}, which cannot be used, it has no full pair such as R and signed X. {_RENAME}"
        if parts & set(_SIZES) and not parts & {*_ANGLES, "re", "im"}:
            return "it has a magnitude but no phase, and matching needs both. Export S11 with its phase, or R and X."
        if any(not meaning.parameter for meaning in known):
            return f"the headings do not say whether these are reflections or impedances. {_RENAME}"
        return f"it lacks a full pair of columns: R and signed X, real and imaginary, or magnitude and angle. {_RENAME}"

    def _bad_cell(self, line: int, cell: str, column: int) -> FileFault:
        what = excerpt(cell) if cell else "an empty cell"
        return FileFault(
            f"cannot read {what} under {excerpt(self.grid.headings[column])}. Correct or remove the row.", line
        )

    def _fault(self, problem: str) -> FileFault:
        return FileFault(problem, self.grid.heading_line)
