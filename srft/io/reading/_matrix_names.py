"""Choose which of a simulator's named arrays, such as S[1,2] or PortZ[1], make up the network."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import Entry, ReadOptions, choose_ports, has_diagonal_entry
from srft.io.reading._touchstone_header import checked_port_count

# These patterns match names in lower case.
# An entry of S, Z or Y, with a separator between its port numbers or without: "s[1,2]", "s_1_2", "s12", "z(11)".
_MATRIX_ENTRY = re.compile(r"([szy])(?:[\[(_]?([0-9]{1,2})[,_]([0-9]{1,2})[\])]?|[\[(]?([0-9])([0-9])[\])]?)")
# A port's reference impedance: "portz[2]", or "portz" for port 1.
_PORT_REFERENCE = re.compile(r"portz(?:[\[(]([0-9]{1,2})[\])])?")
# A name that is wrapped as a voltage: "v(s_1_1)".
_WRAPPED_AS_VOLTAGE = re.compile(r"^v\((.*)\)$")

# The parameter that each name without port numbers stands for.
_ONE_PORT_NAMES = {"s": "s", "z": "z", "zin": "z", "y": "y", "yin": "y"}
_MOST_QUOTED_NAMES = 6


class Matrix(NamedTuple):
    """The names of the arrays that make up a network."""

    parameter: str  # "s", "z" or "y"
    port_count: int
    entry_names: list[str]  # row after row
    reference_names: list[str]  # one for each port, or none
    port_to_pick: int | None  # the port of this matrix whose reflection the user wants, counted from 1


def is_frequency(name: str) -> bool:
    return name.lower() in ("f", "freq", "frequency", "acfrequency")


def has_reflection(names: Iterable[str]) -> bool:
    """Tell whether some name is that of a diagonal entry of S, Z or Y."""
    return bool(_find_matrices(names))


def no_network_fault(format_name: str, names: Iterable[str]) -> FileFault:
    """Make the fault for a file that has no network, but only arrays of these names."""
    problem = f"it is {format_name}, but has no reflection, Z or Y with its phase over frequency"
    distinct_names = list(dict.fromkeys(names))
    if distinct_names:
        problem += ", only " + ", ".join(map(excerpt, distinct_names[:_MOST_QUOTED_NAMES]))
    return FileFault(f"{problem}. Export S-parameters as complex numbers.")


def choose_matrix(names: Collection[str], options: ReadOptions) -> Matrix:
    """Choose the arrays of S if they are there, else those of Z or Y. The names must pass `has_reflection`."""
    parameter, name_of_entry = next(iter(_find_matrices(names).items()))
    ports, port_to_pick = choose_ports(name_of_entry, options.port)
    reference_names = _reference_names(names, ports, options)
    entry_names = [name_of_entry[row, column] for row in ports for column in ports]
    return Matrix(parameter, checked_port_count(len(ports)), entry_names, reference_names, port_to_pick)


def _reference_names(names: Iterable[str], ports: list[int], options: ReadOptions) -> list[str]:
    """List the array that holds each port's reference impedance; none if the file has no such arrays."""
    name_of_port = {}
    for name in names:
        match = _PORT_REFERENCE.fullmatch(name.lower())
        if match:
            name_of_port[int(match[1] or 1)] = name
    if not name_of_port:
        return []
    if options.z0:
        raise FileFault("it states its own reference impedances. Leave z0= (--table-z0) out.")
    missing = [port for port in ports if port not in name_of_port]
    if missing:
        raise FileFault(f"it gives PortZ, but not for port {min(missing)}. Export it for every port.")
    return [name_of_port[port] for port in ports]


def _find_matrices(names: Iterable[str]) -> dict[str, dict[Entry, str]]:
    """Sort the names by parameter, in the order S, Z, Y, and by entry. A parameter needs a diagonal entry to count.

    An entry is (2, 1) for S21. Names without port numbers, like Zin, count only if no other does.
    """
    numbered: dict[str, dict[Entry, str]] = {parameter: {} for parameter in "szy"}
    unnumbered = {}
    for name in names:
        last_word = name.lower().rpartition(".")[2]  # Qucs-S writes ac.v(s_1_1)
        plain_name = _WRAPPED_AS_VOLTAGE.sub(r"\1", last_word)
        match = _MATRIX_ENTRY.fullmatch(plain_name)
        if match:
            parameter, row, column = (group for group in match.groups() if group)
            first_name = numbered[parameter].setdefault((int(row), int(column)), name)
            if first_name != name:
                raise FileFault(f"{excerpt(first_name)} and {excerpt(name)} mean the same. Export one of them.")
        elif plain_name in _ONE_PORT_NAMES:
            unnumbered[_ONE_PORT_NAMES[plain_name]] = name
    matrices = {parameter: entries for parameter, entries in numbered.items() if has_diagonal_entry(entries)}
    if matrices:
        return matrices
    return {parameter: {(1, 1): unnumbered[parameter]} for parameter in "szy" if parameter in unnumbered}
