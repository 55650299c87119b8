"""Read the datasets of Qucs and Qucs-S.

A dataset is a series of vectors with a value on each line. An independent one, `<indep frequency 201>`, is a swept
variable with its length. A dependent one, `<dep S[1,1] frequency C1>`, is a result with the variables that it is over.
"""

import math
import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import skrf

from srft._arrays import Complexes, Integers
from srft.io._quantities import NUMBER
from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import Axis, Block, BlockData, ReadOptions, split_parameter_sweep
from srft.io.reading._matrix_names import choose_matrix, has_reflection, is_frequency, no_network_fault
from srft.io.reading._noise import attach_noise
from srft.io.reading._numbers import check_list_length, parse_point_count
from srft.io.reading._sweep import Row, Sweep, check_point_count
from srft.io.reading._touchstone_header import OptionLine
from srft.scattering._frequency import Z0

# The line that opens a vector: "<indep frequency 201>", "<dep S[1,1] frequency>".
_OPENING_TAG = re.compile(r"<(?P<tag>indep|dep)\s+(?P<name>\S+)(?P<arguments>(?:\s[^>]*)?)>")
# A real or a complex value: "+1.0e+09", "+2.1e-01-j3.5e-01".
_VALUE = re.compile(rf"([-+]?{NUMBER})(?:([-+])[ij]({NUMBER}))?")


class _Vector(NamedTuple):
    line: int  # of its opening tag
    axis_names: list[str]  # the variables that a dependent vector is over, of which the first runs fastest
    rows: list[Row]


def is_qucs_dataset(first_lines: list[str]) -> bool:
    return any(line.lower().startswith("<qucs dataset") for line in first_lines[:3])


def qucs_blocks(lines: list[str], options: ReadOptions) -> list[Block]:
    """List a frequency sweep for each value of the other swept variables."""
    options.refuse_columns("a Qucs dataset")
    independent, dependent = _parse_vectors(lines)
    over_frequency = {name: vector for name, vector in dependent.items() if any(map(is_frequency, vector.axis_names))}
    if not has_reflection(over_frequency):
        raise no_network_fault("a Qucs dataset", dependent)

    # The first entry of the matrix says which variables were swept.
    first_entry = over_frequency[choose_matrix(over_frequency, options).entry_names[0]]
    for name in first_entry.axis_names:
        if name not in independent:
            raise FileFault(f"the values of {excerpt(name)} are missing. Run the simulation again.", first_entry.line)
    axes = []
    for name in reversed(first_entry.axis_names):
        axes.append(Axis(name, _parse_values(independent[name].rows).real.tolist()))
    vectors = {name: vector for name, vector in over_frequency.items() if vector.axis_names == first_entry.axis_names}
    point_count = math.prod(len(axis.values) for axis in axes)
    for name, vector in vectors.items():
        check_list_length(name, len(vector.rows), point_count, vector.line)

    frequency_axis = next(k for k, axis in enumerate(axes) if is_frequency(axis.name))
    frequency = axes[frequency_axis].values
    return [
        Block(variables, partial(_read_sweep, vectors, frequency, positions, options))
        for variables, positions in split_parameter_sweep(axes, frequency_axis)
    ]


def _parse_vectors(lines: list[str]) -> tuple[dict[str, _Vector], dict[str, _Vector]]:
    """Return the independent and the dependent vectors, by their names."""
    independent = {}
    dependent = {}
    rows = _significant_rows(lines)
    for row in rows:
        opening = _OPENING_TAG.fullmatch(row.text)
        if not opening:
            raise FileFault(f"{excerpt(row.text)} is no line of a Qucs dataset. Correct or remove it.", row.line)
        tag, name, arguments = opening.groups()
        value_rows = _take_rows_until(f"</{tag}>", rows, row.line)
        if tag == "indep":
            check_list_length(name, len(value_rows), parse_point_count(arguments.strip(), row.line), row.line)
            check_point_count(len(value_rows))
            independent[name] = _Vector(row.line, [], value_rows)
        else:
            dependent[name] = _Vector(row.line, arguments.split(), value_rows)
    return independent, dependent


def _significant_rows(lines: list[str]) -> Iterator[Row]:
    """Yield the lines that are neither empty, nor comments, nor the dataset's title."""
    for line_number, text in enumerate(map(str.strip, lines), 1):
        if text and text[0] != "#" and not text.lower().startswith("<qucs dataset"):
            yield Row(line_number, text)


def _take_rows_until(closing_tag: str, later_rows: Iterator[Row], opening_line: int) -> list[Row]:
    rows: list[Row] = []
    for row in later_rows:
        if row.text == closing_tag:
            return rows
        rows.append(row)
    raise FileFault(f"this list has no {closing_tag}. The file is cut off: run the simulation again.", opening_line)


def _parse_values(rows: list[Row]) -> Complexes:
    values = []
    for row in rows:
        match = _VALUE.fullmatch(row.text)
        if not match:
            raise FileFault(f"{excerpt(row.text)} is not a number. Correct it, or run the simulation again.", row.line)
        real, sign, imaginary = match.groups()
        values.append(complex(float(real), float(sign + imaginary) if sign else 0))
    return np.array(values, np.complex128)


def _values_at(vector: _Vector, positions: Integers) -> Complexes:
    return _parse_values([vector.rows[k] for k in positions])


def _read_sweep(
    vectors: dict[str, _Vector], frequency: list[float], positions: Integers, options: ReadOptions
) -> BlockData:
    """Read the frequency sweep that lies at these positions in the vectors."""
    matrix = choose_matrix(vectors, options)
    entries = [_values_at(vectors[name], positions) for name in matrix.entry_names]
    values = np.stack(entries, -1).reshape(-1, matrix.port_count, matrix.port_count)
    if matrix.reference_names:
        z0 = np.stack([_values_at(vectors[name], positions) for name in matrix.reference_names], -1)
    else:
        z0 = np.full(values.shape[:2], options.z0 or Z0, np.complex128)
    first_entry = vectors[matrix.entry_names[0]]
    lines = np.array([first_entry.rows[k].line for k in positions])
    network = Sweep(lines, np.array(frequency), values, z0, matrix.parameter).network()
    if matrix.port_count == 2 and vectors.keys() >= {"Fmin", "Sopt", "Rn"}:
        options.warnings.extend(_attach_noise_vectors(network, vectors, frequency, positions, z0[0, 0]))
    return BlockData(network, matrix.port_to_pick)


def _attach_noise_vectors(
    network: skrf.Network, vectors: dict[str, _Vector], frequency: list[float], positions: Integers, z0: complex
) -> list[FileFault]:
    """Give a two-port its noise parameters, and return the warnings about any that were left out.

    They are rewritten as the noise rows of a Touchstone file, so that the same checks apply.
    """
    try:
        noise_factor = _values_at(vectors["Fmin"], positions).real
        gamma_opt = _values_at(vectors["Sopt"], positions)
        rn = _values_at(vectors["Rn"], positions).real
    except FileFault as fault:
        return [FileFault(f"the noise data are left out, as {fault}", fault.line)]
    table = np.column_stack([frequency, 10 * np.log10(noise_factor), gamma_opt.real, gamma_opt.imag, rn])
    rows = []
    for position, numbers in zip(positions, table, strict=True):
        rows.append(Row(vectors["Fmin"].rows[position].line, " ".join(map(str, numbers))))
    return attach_noise(network, rows, OptionLine("hz", reference=(z0,)), is_rn_normalized=False, form="ri")
