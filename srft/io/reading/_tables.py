"""Make a network of the columns of a CSV, TSV or text table.

A table may give its network several times over, as S11 beside R and X, say. Each such version is read, and they are
checked against each other.
"""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np
import skrf

from srft._arrays import Floats
from srft.io._file_names import Option
from srft.io._text import FileFault
from srft.io.reading._agreement import DisagreementError, Version, choose_version
from srft.io.reading._blocks import BlockData, PortChoice, ReadOptions, choose_ports, has_diagonal_entry
from srft.io.reading._columns import MAGNITUDE_PARTS, PARAMETERS, Columns, Pair
from srft.io.reading._equivalent_circuit import EquivalentCircuit
from srft.io.reading._grid import Grid
from srft.io.reading._incomplete import incomplete_table_fault
from srft.io.reading._reference import reference_in_title
from srft.io.reading._sweep import Sweep
from srft.scattering._frequency import Z0

_MAGNITUDE_TOLERANCE = 0.01  # for a reflection that two columns give, each with its rounding
# A heading that only a load-pull sweep has: "Pout (dBm)", "PAE".
_LOAD_PULL_HEADING = re.compile(r"(?i)(?<![a-z])(p_?out|pae)(?![a-z])")


def read_table(grid: Grid, options: ReadOptions) -> BlockData:
    """Read the largest matrix that a table's columns give, or else the equivalent circuit that they hold."""
    columns = Columns(_name_ambiguous_angle(grid, options.z0))
    columns.frequency_column()  # a table without one is refused for that before anything else
    if columns.circuit:
        choose_ports([(1, 1)], options.port)  # only to refuse another port than 1
        return BlockData(_read_equivalent_circuit(columns, columns.circuit, options.z0), None)
    if not columns.has_reflection():
        raise incomplete_table_fault(columns)

    parameter, (ports, port_to_pick) = _largest_matrix(columns, options.port)
    versions = _read_versions(columns, parameter, ports, options.z0)
    try:
        signed_versions = [_restore_sign_of_reactance(version, versions) for version in versions]
        chosen = choose_version(signed_versions, options.warnings)
    except DisagreementError as error:
        problem = f"{error} Remove the wrong columns; if those are the latter, skip them"
        raise columns.fault_offering_headings(problem, dict.fromkeys(error.columns, ""), error.line) from None
    warning = _warning_about_zeros(columns, chosen, is_named_by_user=bool(options.columns))
    if warning:
        options.warnings.append(warning)
    return BlockData(_make_network(chosen.sweep, grid), port_to_pick)


def _name_ambiguous_angle(grid: Grid, z0: float | None) -> Grid:
    """Decide whose angle a bare "Phase" is beside both |Z| and a reflection's magnitude, and rename it accordingly.

    It belongs to the one with which it gives the other. Any other table is returned as it is.
    """
    columns = Columns(grid)
    impedance_columns = columns.find_diagonal(("z",), ("mag", ""))
    reflection_columns = columns.find_diagonal(("s",), MAGNITUDE_PARTS)
    if len(columns.bare_angles) != 1 or not impedance_columns or not reflection_columns:
        return grid
    (angle_column,) = columns.bare_angles
    if _has_pair_without(columns, angle_column):
        return grid
    impedance_column = impedance_columns[0]
    reflection_column = reflection_columns[0]
    try:
        columns.settle_decimal_mark([impedance_column, reflection_column, angle_column])
        z_magnitude = columns.magnitude(impedance_column)
        reflection_magnitude = columns.magnitude(reflection_column)
        phasor = np.exp(1j * columns.radians(angle_column))
        reference = z0 or reference_in_title(grid.title)
    except FileFault:
        return grid  # reading it will say why, if those columns are needed

    # Either choice gives an angle of Z, and with |Z| that must give the reflection's magnitude again.
    normalized_z = (1 + reflection_magnitude * phasor) / (1 - reflection_magnitude * phasor)
    z_phasor_by_owner = {reflection_column: normalized_z / np.abs(normalized_z), impedance_column: phasor}
    for owner, z_phasor in z_phasor_by_owner.items():
        z = z_magnitude * z_phasor
        implied_magnitude = np.abs((z - reference) / (z + reference))
        if np.median(np.abs(implied_magnitude - reflection_magnitude)) < _MAGNITUDE_TOLERANCE:
            headings = list(grid.headings)
            headings[angle_column] = f"{columns.meanings[owner].symbol} {headings[angle_column]}"
            return grid._replace(headings=headings)
    return grid


def _has_pair_without(columns: Columns, column: int) -> bool:
    """Tell whether the table gives some complex number without this column."""
    for pairs_by_entry in columns.pairs.values():
        for pairs in pairs_by_entry.values():
            if any(column not in pair for pair in pairs):
                return True
    return False


def _read_equivalent_circuit(columns: Columns, circuit: EquivalentCircuit, z0: float | None) -> skrf.Network:
    columns.settle_decimal_mark(list(circuit.columns))
    frequency = columns.frequency()
    element = columns.written_numbers(circuit.element.column)
    loss = columns.written_numbers(circuit.loss.column)
    matrices = circuit.immittance(frequency, element, loss)[:, None, None]
    references = np.full((len(frequency), 1), z0 or Z0, np.complex128)
    return Sweep(np.array(columns.grid.lines), frequency, matrices, references, circuit.parameter).network()


def _largest_matrix(columns: Columns, wanted_port: int | None) -> tuple[str, PortChoice]:
    """Choose the parameter that covers the most ports, and its ports. Z needs no reference, so it wins a tie."""
    choices = {}
    faults = []
    for parameter in PARAMETERS:
        entries = columns.pairs[parameter]
        if has_diagonal_entry(entries):
            try:
                choices[parameter] = choose_ports(entries, wanted_port)
            except FileFault as fault:
                faults.append(fault)
    if not choices:
        raise faults[0]
    largest = max(choices, key=lambda parameter: len(choices[parameter].ports))
    return largest, choices[largest]


def _read_versions(columns: Columns, main_parameter: str, ports: list[int], z0: float | None) -> list[Version]:
    """Read the matrix of these ports in every way that the columns allow, beginning with the main parameter."""
    fillings = _ways_to_fill_matrix(columns, main_parameter, ports)
    for parameter in PARAMETERS:
        if parameter != main_parameter:
            fillings += _ways_to_fill_matrix(columns, parameter, ports)
    main_pairs, *other_fillings = fillings
    columns.settle_decimal_mark([column for pair in main_pairs for column in pair])
    frequency = columns.frequency()
    versions = [_read_version(columns, main_pairs, ports, frequency, z0)]
    for pairs in other_fillings:
        with suppress(FileFault):  # columns that cannot be read contradict nothing
            versions.append(_read_version(columns, pairs, ports, frequency, z0))
    return versions


def _ways_to_fill_matrix(columns: Columns, parameter: str, ports: list[int]) -> list[list[Pair]]:
    """List ways to choose a pair of columns for each entry, row after row, so that every pair is in one of them.

    The first way takes each entry's first pair, and so on. An entry that runs out of pairs repeats its last.
    """
    pairs_by_entry = [columns.pairs[parameter].get(entry, []) for entry in product(ports, ports)]
    if not all(pairs_by_entry):
        return []
    fillings = []
    for k in range(max(map(len, pairs_by_entry))):
        fillings.append([pairs[min(k, len(pairs) - 1)] for pairs in pairs_by_entry])
    return fillings


def _read_version(
    columns: Columns, pairs: list[Pair], ports: list[int], frequency: Floats, z0: float | None
) -> Version:
    """Read the matrix whose entries, row after row, are in these pairs of columns."""
    used_columns = [column for pair in pairs for column in pair]
    for column in used_columns:
        columns.refuse_conflicting_duplicate(column)
    meaning = columns.meanings[used_columns[0]]
    entries = [columns.complex_values(pair) for pair in pairs]
    matrices = np.stack(entries, -1).reshape(-1, len(ports), len(ports))
    references = np.full(matrices.shape[:2], z0 or Z0, np.complex128)
    if z0 is None and (meaning.parameter == "s" or meaning.is_normalized):
        for k, port in enumerate(ports):
            references[:, k] = _reference_of_port(columns, port)
    lines = np.array(columns.grid.lines)
    sweep = Sweep(lines, frequency, matrices, references, meaning.parameter, meaning.is_normalized)

    headings = " and ".join(map(columns.quoted_heading, pairs[0]))
    if len(pairs) > 1:
        headings += " and the rest"
    return Version(
        headings,
        used_columns,
        sweep,
        sweep.scattering(),
        is_angle_assumed=not columns.bare_angles.isdisjoint(used_columns),
        is_from_vswr=any(columns.meanings[column].part == "vswr" for column in used_columns),
    )


def _reference_of_port(columns: Columns, port: int) -> Floats | complex:
    """Return a port's reference impedance: that of each row if a column gives it, or else the title's."""
    meanings = {column: meaning for column, meaning in columns.meanings.items() if meaning.parameter == "reference"}
    if not meanings:
        return reference_in_title(columns.grid.title)
    differs_by_port = len({meaning.entry for meaning in meanings.values()}) > 1
    if differs_by_port:
        meanings = {column: meaning for column, meaning in meanings.items() if meaning.entry == (port, port)}
    real_parts = [columns.numbers(column) for column in meanings if meanings[column].part == "re"]
    imaginary_parts = [columns.numbers(column) for column in meanings if meanings[column].part == "im"]
    if not meanings or any((other != real_parts[0]).any() for other in real_parts):
        raise columns.fault(f"it does not give one reference impedance for port {port}. Say it", Option("z0", "OHMS"))
    if not real_parts or np.any(imaginary_parts):
        raise columns.fault("its reference impedance is not real, and it names no wave definition. Export Z instead.")
    return real_parts[0]


def _restore_sign_of_reactance(version: Version, all_versions: list[Version]) -> Version:
    """Give an X that is never negative the sign of Im S11 from another version, as some analysers drop it."""
    sweep = version.sweep
    is_one_port_z = sweep.parameter == "z" and sweep.matrices.shape[1] == 1
    if not is_one_port_z or (sweep.matrices.imag < 0).any():
        return version
    for other in all_versions:
        if other.sweep.parameter == "s" and other.is_passive:
            signed = replace(sweep, matrices=np.where(other.s.imag < 0, sweep.matrices.conj(), sweep.matrices))
            return version._replace(sweep=signed, s=signed.scattering())
    return version


def _warning_about_zeros(columns: Columns, chosen: Version, is_named_by_user: bool) -> FileFault | None:
    """Make a warning if the data look like the zeros that an analyser writes for what it did not measure."""
    values = chosen.sweep.matrices
    is_reflection = chosen.sweep.parameter == "s"
    is_constant = (values == values[0]).all()
    is_real = not values.imag.any()
    if is_real and not is_constant and (is_reflection or is_named_by_user):
        return FileFault(
            f"the phase that {chosen.headings} give is zero throughout, as when an analyser saves only a "
            "magnitude. If so, the load is wrong: export it with its phase."
        )
    has_transmission = any(row != column for row, column in columns.pairs["s"])
    if is_reflection and has_transmission and len(values) > 1 and not values.any():
        return FileFault(
            f"{chosen.headings} are zero throughout, as when an analyser measured only transmission. If so, the "
            "load is wrong: measure its reflection."
        )
    return None


def _make_network(sweep: Sweep, grid: Grid) -> skrf.Network:
    """Make the sweep's network. If that fails because the table is a load-pull sweep, say so."""
    try:
        return sweep.network()
    except FileFault as fault:
        repeats_frequencies = len(set(sweep.frequency)) < len(sweep.frequency)
        if repeats_frequencies and any(map(_LOAD_PULL_HEADING.search, grid.headings)):
            raise FileFault(
                "it is a load-pull sweep, with several loads at one frequency. Keep only the row that you want at each "
                "frequency, as a table of targets.",
                fault.line,
            ) from None
        raise
