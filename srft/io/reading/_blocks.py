"""What all readers share: the options for reading a file, and the blocks that they answer with.

A block is one frequency sweep. A file may have many, as from a parameter sweep, and each is read only if it is wanted.
"""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np
import skrf

from srft._arrays import Integers
from srft.io._file_names import Option
from srft.io._text import FileFault
from srft.io.reading._grid import Grid

MOST_BLOCKS = 10_000

Entry = tuple[int, int]
"""The row and the column of an entry in a matrix, counted from 1: (2, 1) for S21."""


@dataclass(frozen=True)
class ReadOptions:
    """The user's options for reading a file, as `read_network` takes them, and the warnings that reading it brings."""

    port: int | None = None  # the port whose reflection is wanted, counted from 1
    columns: list[str] | None = None  # headings to use in place of the file's
    z0: float | None = None  # the reference impedance of a file that does not state it
    warnings: list[FileFault] = field(default_factory=list)  # the readers add to these

    def refuse_columns(self, format_name: str) -> None:
        """Refuse the option `columns`, if it was given, for a format that has no use for it."""
        if self.columns:
            raise FileFault(f"it is {format_name}, which names its own data. Leave columns= (--columns) out.")


class BlockData(NamedTuple):
    """What reading a block gives."""

    network: skrf.Network
    port_to_pick: int | None  # the port of this network whose reflection the caller is still to take, counted from 1


class Block(NamedTuple):
    """A frequency sweep that has been found in a file, but not yet read."""

    variables: dict[str, str]  # what sets it apart, like {"C": "2p"}; a bare name has the key ""
    read: Callable[[], BlockData]


class Table(NamedTuple):
    """A frequency sweep as cells of text, with the values that the swept variables have in it."""

    variables: dict[str, str]
    grid: Grid


class Axis(NamedTuple):
    """A variable of a parameter sweep, which may be the frequency, with the values that it takes."""

    name: str
    values: list[float]


class PortChoice(NamedTuple):
    """The ports of a file whose matrix is to be read."""

    ports: list[int]  # as the file numbers them
    port_to_pick: int | None  # the position among these, from 1, of the port whose reflection is wanted


def check_block_count(count: int) -> None:
    if count > MOST_BLOCKS:
        raise FileFault(f"it has over {MOST_BLOCKS:,} blocks, which is the limit. Export fewer sweeps.")


def block_names(blocks: Sequence[Block]) -> list[str]:
    """Name each block by the variables that differ between blocks, like "C=2p". Add numbers if that is not enough."""
    varied: set[str] = set()
    for block in blocks:
        differences = block.variables.items() ^ blocks[0].variables.items()
        varied.update(variable for variable, _ in differences)

    names = []
    for block in blocks:
        assignments = [f"{name}={value}".strip("=") for name, value in block.variables.items() if name in varied]
        names.append(", ".join(assignments))
    if all(names) and len(set(names)) == len(names):
        return names
    return [f"block {number}, {name}".removesuffix(", ") for number, name in enumerate(names, 1)]


def split_parameter_sweep(axes: Sequence[Axis], frequency_axis: int) -> Iterator[tuple[dict[str, str], Integers]]:
    """Split a sweep over several variables into frequency sweeps.

    The data are a flat list in which the last axis runs fastest. For each combination of the other variables, yield
    their values and the positions in that list of the points along `axes[frequency_axis]`.
    """
    sizes = [len(axis.values) for axis in axes]
    check_block_count(math.prod(sizes) // sizes[frequency_axis])
    strides = [math.prod(sizes[k + 1 :]) for k in range(len(sizes))]
    other_axes = [k for k in range(len(axes)) if k != frequency_axis]
    offsets = strides[frequency_axis] * np.arange(sizes[frequency_axis])
    for steps in product(*(range(sizes[k]) for k in other_axes)):
        variables = {}
        start = 0
        for k, step in zip(other_axes, steps, strict=True):
            variables[axes[k].name] = f"{axes[k].values[step]:.9g}"
            start += strides[k] * step
        yield variables, start + offsets


def has_diagonal_entry(entries: Collection[Entry]) -> bool:
    """Tell whether some entry, such as S11 or Z22, describes a port by itself."""
    return any(row == column for row, column in entries)


def choose_ports(entries: Collection[Entry], wanted_port: int | None) -> PortChoice:
    """Choose all ports if the file's entries fill their matrix, and otherwise a single port whose reflection it has."""
    ports = sorted({port for entry in entries for port in entry})
    if len(ports) > 1 and len(entries) == len(ports) ** 2:
        if wanted_port is None:
            return PortChoice(ports, None)
        if wanted_port in ports:
            return PortChoice(ports, ports.index(wanted_port) + 1)

    ports_with_reflection = [port for port in ports if (port, port) in entries]
    if wanted_port is None and len(ports_with_reflection) == 1:
        return PortChoice(ports_with_reflection, None)
    if wanted_port is not None and wanted_port in ports_with_reflection:
        return PortChoice([wanted_port], None)
    missing = "" if wanted_port is None else f"no port {wanted_port}, but "
    listed = " and ".join(map(str, ports_with_reflection))
    raise FileFault(f"it has {missing}reflections for port {listed}. Choose one", option=Option("port", "N"))
