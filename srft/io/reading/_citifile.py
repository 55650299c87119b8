"""Read CITIfile, which network analysers and ADS write.

A file is a series of packages. Each begins with CITIFILE, declares its variables (VAR) and its data arrays (DATA), and
then lists the values of the variables and of the arrays, in the same order.

The lines are checked and sorted into sweeps here, and scikit-rf's reader unpacks each sweep. Given a whole file, it
would know neither segment lists nor packages, and would attach the wrong values of two variables to the sweeps.
"""

import io
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np
import skrf

from srft._arrays import Complexes, Floats, Integers
from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import Axis, Block, BlockData, ReadOptions, check_block_count, split_parameter_sweep
from srft.io.reading._matrix_names import choose_matrix, has_reflection, is_frequency, no_network_fault
from srft.io.reading._numbers import check_list_length, parse_point_count, split_numbers
from srft.io.reading._reference import reference_in_title
from srft.io.reading._sweep import Row, Sweep, check_point_count

_COMPLEX_FORMS = ("RI", "MAGANGLE", "DBANGLE")
_CLOSING_KEYWORDS = {"BEGIN": "END", "VAR_LIST_BEGIN": "VAR_LIST_END", "SEG_LIST_BEGIN": "SEG_LIST_END"}
_LINES_AT_ONCE = 10_000  # scikit-rf's time grows with the square of this


class _Variable(NamedTuple):
    name: str
    value_count: int


class _List(NamedTuple):
    """The rows between a keyword such as BEGIN, which stands on `line`, and the one that closes it."""

    keyword: str
    line: int
    rows: list[Row]


class _Array(NamedTuple):
    """A complex data array, such as S[1,1], with two numbers in each row."""

    form: str  # one of _COMPLEX_FORMS
    rows: list[Row]


@dataclass
class _Package:
    """All from a line CITIFILE to the next."""

    line: int
    labels: dict[str, str] = field(default_factory=dict)  # its NAME and its CONSTANTs
    remarks: list[Row] = field(default_factory=list)
    variables: list[_Variable] = field(default_factory=list)
    array_forms: dict[str, str] = field(default_factory=dict)  # the form of each data array, by its name
    variable_lists: list[_List] = field(default_factory=list)
    data_lists: list[_List] = field(default_factory=list)

    def add_statement(self, row: Row, keyword: str, words: list[str], later_rows: Iterator[Row]) -> None:
        """Take in a row, given as its keyword and the words after that. A list is taken from `later_rows`."""
        if row.text[0] in "#!" or keyword in ("COMMENT", "CONSTANT"):
            self.remarks.append(row)
            if keyword == "CONSTANT" and len(words) == 2:
                self.labels[words[0]] = words[1]
        elif keyword == "NAME":
            self.labels["NAME"] = " ".join(words)
        elif keyword == "VAR" and len(words) >= 2:
            self.variables.append(_Variable(words[0], parse_point_count(words[-1], row.line)))
        elif keyword == "DATA" and len(words) >= 2:
            self.array_forms["".join(words[:-1])] = words[-1].upper()
        elif keyword == "BEGIN":
            self.data_lists.append(_take_list(keyword, row.line, later_rows))
        elif keyword in ("VAR_LIST_BEGIN", "SEG_LIST_BEGIN"):
            self.variable_lists.append(_take_list(keyword, row.line, later_rows))
        else:
            raise FileFault(f"{excerpt(row.text)} is no line of a CITIfile. Correct or remove it.", row.line)

    def axes(self) -> list[Axis]:
        """Read the values of each variable."""
        if len(self.variable_lists) != len(self.variables):
            raise FileFault(
                "this package does not list the values of each VAR, so its frequencies are unknown. Save it with "
                "its frequency list, or as Touchstone.",
                self.line,
            )
        pairs = zip(self.variables, self.variable_lists, strict=True)
        return [Axis(variable.name, _read_variable(variable, value_list)) for variable, value_list in pairs]

    def complex_arrays(self) -> dict[str, _Array]:
        """Return the complex data arrays by their names, after checking their lengths."""
        if len(self.data_lists) != len(self.array_forms):
            raise FileFault(
                f"this package names {len(self.array_forms)} DATA arrays and holds {len(self.data_lists)}. The file "
                "is cut off or damaged: export it again.",
                self.line,
            )
        point_count = math.prod(variable.value_count for variable in self.variables)
        arrays = {}
        for (name, form), data_list in zip(self.array_forms.items(), self.data_lists, strict=True):
            if form in _COMPLEX_FORMS:
                check_list_length(name, len(data_list.rows), point_count, data_list.line)
                arrays[name] = _Array(form, data_list.rows)
        return arrays

    def continues(self, earlier: "_Package") -> bool:
        """Tell whether this holds further arrays of the same measurement. Analysers may save a package for each."""
        return (
            self.labels.get("NAME") == earlier.labels.get("NAME")
            and self.variables == earlier.variables
            and self.array_forms.keys().isdisjoint(earlier.array_forms)
            and self.axes() == earlier.axes()
        )


def is_citifile(first_lines: list[str]) -> bool:
    return any(line.upper().split()[:1] == ["CITIFILE"] for line in first_lines[:3])


def citifile_blocks(lines: list[str], options: ReadOptions) -> list[Block]:
    """List the frequency sweeps of every package that holds a network."""
    options.refuse_columns("a CITIfile")
    packages = _merge_continued(_parse_packages(lines))
    blocks = []
    for package in packages:
        blocks += _package_blocks(package, options)
        check_block_count(len(blocks))
    if not blocks:
        contents = [f"{name} {form}" for package in packages for name, form in package.array_forms.items()]
        raise no_network_fault("a CITIfile", contents)
    return blocks


def _package_blocks(package: _Package, options: ReadOptions) -> list[Block]:
    """List a sweep for each value of the variables besides the frequency; none if the package holds no network."""
    frequency_axis = next((k for k, variable in enumerate(package.variables) if is_frequency(variable.name)), None)
    complex_names = [name for name, form in package.array_forms.items() if form in _COMPLEX_FORMS]
    if frequency_axis is None or not has_reflection(complex_names):
        return []
    arrays = package.complex_arrays()
    axes = package.axes()
    frequency = np.array(axes[frequency_axis].values)
    blocks = []
    for variables, positions in split_parameter_sweep(axes, frequency_axis):
        read = partial(_read_sweep, package, arrays, frequency, positions, options)
        blocks.append(Block(package.labels | variables, read))
    return blocks


def _parse_packages(lines: list[str]) -> list[_Package]:
    packages: list[_Package] = []
    opening_remarks: list[Row] = []  # what stands above the first package belongs to it
    rows = _filled_rows(lines)
    for row in rows:
        first_word, *words = row.text.split() or [""]
        keyword = first_word.upper()
        if keyword == "CITIFILE":
            packages.append(_Package(row.line, remarks=[] if packages else opening_remarks))
            check_block_count(len(packages))
        elif packages:
            packages[-1].add_statement(row, keyword, words, rows)
        else:
            opening_remarks.append(row)
    return packages


def _filled_rows(lines: list[str]) -> Iterator[Row]:
    """Yield the lines that are not empty, without the delimiters that a spreadsheet leaves at their ends."""
    for line_number, line in enumerate(lines, 1):
        text = line.strip(" \t,;")
        if text:
            yield Row(line_number, text)


def _take_list(keyword: str, line: int, later_rows: Iterator[Row]) -> _List:
    """Consume the rows of the list that the keyword on this line opens, up to its closing keyword."""
    closing_keyword = _CLOSING_KEYWORDS[keyword]
    rows: list[Row] = []
    for row in later_rows:
        if row.text.upper() == closing_keyword:
            return _List(keyword, line, rows)
        if row.text[0] not in "#!":
            rows.append(row)
    raise FileFault(f"this list has no {closing_keyword}. The file is cut off: export it again.", line)


def _merge_continued(packages: list[_Package]) -> list[_Package]:
    """Merge each package that continues a measurement into the one before it."""
    merged = packages[:1]
    for package in packages[1:]:
        if package.continues(merged[-1]):
            merged[-1].array_forms |= package.array_forms
            merged[-1].data_lists += package.data_lists
        else:
            merged.append(package)
    return merged


def _read_variable(variable: _Variable, value_list: _List) -> list[float]:
    """Read a variable's values, which are listed one by one, or as linear segments `SEG start stop points`."""
    check_point_count(variable.value_count)
    if value_list.keyword == "VAR_LIST_BEGIN":
        check_list_length(variable.name, len(value_list.rows), variable.value_count, value_list.line)
        return [float(split_numbers(row.text, row.line, 1)[0]) for row in value_list.rows]

    segments = []
    for row in value_list.rows:
        start, stop, points = split_numbers(row.text.upper().removeprefix("SEG"), row.line, 3)
        segments.append((float(start), float(stop), parse_point_count(points, row.line)))
    total_points = sum(points for _, _, points in segments)
    check_list_length(variable.name, total_points, variable.value_count, value_list.line)
    values = []
    for segment in segments:
        values += np.linspace(*segment).tolist()
    return values


def _read_sweep(
    package: _Package, arrays: dict[str, _Array], frequency: Floats, positions: Integers, options: ReadOptions
) -> BlockData:
    """Read the frequency sweep that lies at these positions in the package's arrays."""
    matrix = choose_matrix(arrays, options)
    values = _unpack_matrices([arrays[name] for name in matrix.entry_names], positions)
    if matrix.reference_names:
        z0 = np.hstack([_unpack_matrices([arrays[name]], positions)[:, 0] for name in matrix.reference_names])
    else:
        z0 = np.full(values.shape[:2], options.z0 or _reference_in_remarks(package.remarks), np.complex128)
    first_entry = arrays[matrix.entry_names[0]]
    lines = np.array([first_entry.rows[k].line for k in positions])
    network = Sweep(lines, frequency, values, z0, matrix.parameter).network()
    return BlockData(network, matrix.port_to_pick)


def _reference_in_remarks(remarks: list[Row]) -> complex:
    """Find the reference impedance that the remarks state. They stay on their lines, so that a fault can name one."""
    text_by_line = {row.line: row.text for row in remarks}
    last_line = max(text_by_line, default=0)
    return reference_in_title("\n".join(text_by_line.get(line, "") for line in range(1, last_line + 1)))


def _unpack_matrices(entries: list[_Array], positions: Integers) -> Complexes:
    """Make the matrices (positions, ports, ports) from the arrays of their entries, which are given row after row.

    scikit-rf is told that they are S-parameters, at frequencies that count the rows, so that it converts nothing else.
    """
    port_count = math.isqrt(len(entries))
    batch_count = min(len(positions), 1 + len(positions) * len(entries) // _LINES_AT_ONCE)
    matrices = []
    for batch in np.array_split(positions, batch_count):
        lines = [f"VAR FREQ MAG {len(batch)}"]
        for k, entry in enumerate(entries):
            lines.append(f"DATA S[{k // port_count + 1},{k % port_count + 1}] {entry.form}")
        lines.append("VAR_LIST_BEGIN")
        lines.extend(map(str, range(len(batch))))
        for entry in entries:
            lines.append("BEGIN")
            for position in batch:
                row = entry.rows[position]
                lines.append(",".join(split_numbers(row.text, row.line, 2)))
        stream = io.StringIO("\n".join(lines))
        stream.name = "tidied.cti"
        matrices.append(skrf.io.Citi(stream).networks[0].s)
    return np.concatenate(matrices)
