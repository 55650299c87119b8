"""From the columns of a CSV, TSV or text table to a network."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np
import skrf

from srft._arrays import Floats
from srft.io._file_names import Option
from srft.io._text import FileFault
from srft.io.reading._agreement import DisagreementError, Version, agreed
from srft.io.reading._blocks import Found, Request, ports_to_read
from srft.io.reading._cells import Grid
from srft.io.reading._columns import SIZES, Columns, Pair
from srft.io.reading._equivalent_circuit import Circuit
from srft.io.reading._incomplete import what_is_missing
from srft.io.reading._reference import stated_reference
from srft.io.reading._sweep import Sweep
from srft.scattering._frequency import Z0

_SAME_SIZE = 0.01  # of a reflection that two columns give, each with its own rounding
_LOAD_PULL = re.compile(r"(?i)(?<![a-z])(p_?out|pae)(?![a-z])")


def read_table(grid: Grid, request: Request) -> Found:
    columns = Columns(_with_owner_of_angle(grid, request.z0))
    columns.frequency_column()
    if columns.circuit:
        ports_to_read([(1, 1)], request.port)
        return _from_circuit(columns, columns.circuit, request.z0), None
    if not columns.has_reflection():
        raise what_is_missing(columns)

    parameter, ports, port = _fullest_matrix(columns, request.port)
    leading, *others = _choices(columns, parameter, ports) + [
        choice for other in "zsy" if other != parameter for choice in _choices(columns, other, ports)
    ]
    columns.settle_decimal_mark([column for pair in leading for column in pair])
    frequency = columns.frequency()
    versions = [_version(columns, leading, ports, frequency, request.z0)]
    for choice in others:
        with suppress(FileFault):  # columns that cannot be read contradict nothing
            versions.append(_version(columns, choice, ports, frequency, request.z0))
    try:
        chosen = agreed([_with_sign_restored(version, versions) for version in versions], request.warnings)
    except DisagreementError as error:
        problem = f"{error} Remove the wrong columns; if those are the latter, skip them"
        raise columns.renaming_fault(problem, dict.fromkeys(error.columns, ""), error.line) from None
    request.warnings.extend(_doubts(columns, chosen, bool(request.columns)))
    return _network(chosen.sweep, grid), port


def _network(sweep: Sweep, grid: Grid) -> skrf.Network:
    try:
        return sweep.network()
    except FileFault as fault:
        if len(set(sweep.frequency)) == len(sweep.frequency) or not any(map(_LOAD_PULL.search, grid.headings)):
            raise
        raise FileFault(
            "it is a load-pull sweep, with several loads at one frequency. Keep only the row that you want at each "
            "frequency, as a table of targets.",
            fault.line,
        ) from None


def _doubts(columns: Columns, chosen: Version, is_named_by_user: bool) -> list[FileFault]:
    """Warn of zeros that an analyser writes for what it did not measure."""
    values = chosen.sweep.matrices
    is_reflection = chosen.sweep.parameter == "s"
    is_flat = (values == values[0]).all()
    if not (is_flat or values.imag.any()) and (is_reflection or is_named_by_user):
        return [
            FileFault(
                f"the phase that {chosen.headings} give is zero throughout, as when an analyser saves only a "
                "magnitude. If so, the load is wrong: export it with its phase."
            )
        ]
    has_transmission = any(row != column for row, column in columns.pairs["s"])
    if is_reflection and has_transmission and len(values) > 1 and not values.any():
        return [
            FileFault(
                f"{chosen.headings} are zero throughout, as when an analyser measured only transmission. If so, the "
                "load is wrong: measure its reflection."
            )
        ]
    return []


def _from_circuit(columns: Columns, circuit: Circuit, z0: float | None) -> skrf.Network:
    columns.settle_decimal_mark(list(circuit.columns))
    frequency = columns.frequency()
    values = circuit.immittance(frequency, *map(columns.plain_numbers, circuit.columns))
    reference = np.full((len(frequency), 1), z0 or Z0, np.complex128)
    return Sweep(np.array(columns.grid.lines), frequency, values[:, None, None], reference, circuit.parameter).network()


def _with_owner_of_angle(grid: Grid, z0: float | None) -> Grid:
    """Name a bare "Phase" beside both |Z| and a reflection's size after the one with which it gives the other."""
    columns = Columns(grid)
    impedances = columns.having("z", ("mag", ""))
    reflections = columns.having("s", SIZES)
    pairs = [pair for entries in columns.pairs.values() for found in entries.values() for pair in found]
    has_own_pair = any(columns.lent_angles.isdisjoint(pair) for pair in pairs)
    if has_own_pair or len(columns.lent_angles) != 1 or not (impedances and reflections):
        return grid
    (angle,) = columns.lent_angles
    try:
        columns.settle_decimal_mark([impedances[0], reflections[0], angle])
        ohms = columns.size(impedances[0])
        size = columns.size(reflections[0])
        turn = np.exp(1j * columns.radians(angle))
        reference = z0 or stated_reference(grid.title)
    except FileFault:
        return grid  # reading it will say why, if those columns are needed

    # Each way gives an angle of Z, and with |Z| that must give the reflection's size again.
    from_reflection = (1 + size * turn) / (1 - size * turn)
    for column, z_turn in ((reflections[0], from_reflection / np.abs(from_reflection)), (impedances[0], turn)):
        z = ohms * z_turn
        if np.median(np.abs(np.abs((z - reference) / (z + reference)) - size)) < _SAME_SIZE:
            headings = list(grid.headings)
            headings[angle] = f"{columns.meanings[column].symbol} {headings[angle]}"
            return grid._replace(headings=headings)
    return grid


def _with_sign_restored(version: Version, versions: list[Version]) -> Version:
    """Some analysers give X without its sign, beside a reflection whose phase has it."""
    sweep = version.sweep
    reflection = next((other.s for other in versions if other.sweep.parameter == "s" and other.is_passive), None)
    if sweep.parameter != "z" or sweep.matrices.shape[1] > 1 or reflection is None or (sweep.matrices.imag < 0).any():
        return version
    sweep = replace(sweep, matrices=np.where(reflection.imag < 0, sweep.matrices.conj(), sweep.matrices))
    return version._replace(sweep=sweep, s=sweep.scattering())


def _fullest_matrix(columns: Columns, port: int | None) -> tuple[str, list[int], int | None]:
    """Choose the parameter, its ports, and the one still to be picked. Z needs no reference, so it wins a tie."""
    found = []
    faults = []
    for parameter in "zsy":
        if any(row == column for row, column in columns.pairs[parameter]):
            try:
                found.append((parameter, *ports_to_read(columns.pairs[parameter], port)))
            except FileFault as fault:
                faults.append(fault)
    if not found:
        raise faults[0]
    return max(found, key=lambda matrix: len(matrix[1]))


def _choices(columns: Columns, parameter: str, ports: list[int]) -> list[list[Pair]]:
    """List the ways to fill the matrix, so that every pair of columns is in one of them."""
    entries = [columns.pairs[parameter].get(entry, []) for entry in product(ports, ports)]
    count = max(map(len, entries)) if all(entries) else 0
    return [[pairs[min(k, len(pairs) - 1)] for pairs in entries] for k in range(count)]


def _version(columns: Columns, choice: list[Pair], ports: list[int], frequency: Floats, z0: float | None) -> Version:
    used = [column for pair in choice for column in pair]
    for column in used:
        columns.check_for_twin(column)
    meaning = columns.meanings[used[0]]
    matrices = np.stack([columns.complex_values(pair) for pair in choice], -1).reshape(-1, len(ports), len(ports))
    references = np.full(matrices.shape[:2], z0 or Z0, np.complex128)
    if z0 is None and (meaning.parameter == "s" or meaning.is_normalized):
        for k, port in enumerate(ports):
            references[:, k] = _reference(columns, port)
    lines = np.array(columns.grid.lines)
    sweep = Sweep(lines, frequency, matrices, references, meaning.parameter, meaning.is_normalized)
    return Version(
        " and ".join(map(columns.quoted, choice[0])) + (" and the rest" if choice[1:] else ""),
        used,
        sweep,
        sweep.scattering(),
        not columns.lent_angles.isdisjoint(used),
        any(columns.meanings[k].part == "vswr" for k in used),
    )


def _reference(columns: Columns, port: int) -> Floats | complex:
    stated = {k: meaning for k, meaning in columns.meanings.items() if meaning.parameter == "reference"}
    if not stated:
        return stated_reference(columns.grid.title)
    if len({meaning.entry for meaning in stated.values()}) > 1:
        stated = {k: meaning for k, meaning in stated.items() if meaning.entry == (port, port)}
    real = [columns.numbers(k) for k in stated if stated[k].part == "re"]
    imaginary = [columns.numbers(k) for k in stated if stated[k].part == "im"]
    if not stated or any((other != real[0]).any() for other in real):
        raise columns.fault(f"it does not give one reference impedance for port {port}. Say it", Option("z0", "OHMS"))
    if not real or np.any(imaginary):
        raise columns.fault("its reference impedance is not real, and it names no wave definition. Export Z instead.")
    return real[0]
