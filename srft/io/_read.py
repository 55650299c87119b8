"""The one door for files of network data. No path ever reaches `skrf.Network`, which would unpickle it."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import skrf

from srft._arrays import positive_number, whole_number
from srft._errors import InputError, warn
from srft.io._file_names import NamedFile, Option, named_files
from srft.io._files import PathLike
from srft.io._origin import Origin, origin_of, remember
from srft.io._text import NO_MEMORY, FileFault, excerpt, read_text
from srft.io.reading._blocks import MOST_BLOCKS, Block, Request, block_names
from srft.io.reading._cells import split_headings
from srft.io.reading._formats import WANTED, blocks_of, lines_of, table_blocks, tables_in
from srft.io.reading._halves import Half, checked_half, joined_tables
from srft.io.reading._sweep import MOST_PORTS
from srft.scattering._frequency import make_network

_MOST_LISTED = 32


def read_network(
    path: PathLike | Sequence[PathLike],
    *,
    port: int | None = None,
    columns: str | Sequence[str] | None = None,
    z0: float | None = None,
    block: int | None = None,
) -> skrf.Network:
    """Read Touchstone, CITIfile, MDIF, a simulator's or analyser's export, or a table whose headings say what it is.

    path
        A file, or a list of tables that complete each other, such as a magnitude and a phase. Here and wherever
        else a file is named, those may be written `"magnitude.txt+phase.txt"`, and the options may follow a name,
        as in `"pair.s2p,port=2"`.
    port
        Take the reflection at this port, counted from 1, with the others in their reference impedances.
    columns
        Headings for a table that has none or unclear ones, like `"frequency (MHz), R, X"`. An empty
        name skips a column.
    z0
        What a table's reflections refer to. Otherwise it is what the table's title says, or else 50 ohm.
    block
        Which sweep to take from a file that has several, counted from 1.
    """
    return read_blocks(path, 1, port=port, columns=columns, z0=z0, block=block)[0]


def read_blocks(
    path: PathLike | Sequence[PathLike],
    most: int,
    *,
    port: int | None = None,
    columns: str | Sequence[str] | None = None,
    z0: float | None = None,
    block: int | None = None,
) -> list[skrf.Network]:
    """Read every sweep in a file, of which there may be `most`; or only the one that `block` chooses."""
    files = _files(path)
    name = "+".join(file.text for file in files)
    for file in files:  # what follows a name is the more particular, and so it wins
        port = _whole_option(file, "port") if "port" in file.options else port
        block = _whole_option(file, "block") if "block" in file.options else block
        z0 = _number_option(file, "z0") if "z0" in file.options else z0
    if len(files) == 1:
        columns = files[0].options.get("columns", columns)
    block = None if block is None else whole_number(block, "block", 1, MOST_BLOCKS)
    port = None if port is None else whole_number(port, "port", 1, MOST_PORTS)
    z0 = None if z0 is None else positive_number(z0, "z0")
    request = Request(port, _column_names(columns), z0)
    try:
        with np.errstate(all="ignore"):  # whatever overflows is refused by its line
            networks = _read(files, request, block, most)
    except FileFault as fault:
        raise fault.naming(name) from None
    except MemoryError:
        networks = []  # the error is raised once the traceback has let go of the memory
    if not networks:
        raise FileFault(NO_MEMORY).naming(name)
    for warning in request.warnings:
        warn(warning.located(name))
    return networks


def _files(given: PathLike | Sequence[PathLike]) -> list[NamedFile]:
    names = list(given) if isinstance(given, list | tuple) and given else [given]
    files = []
    for name in names:
        if not isinstance(name, str | os.PathLike):
            raise InputError(f"{name}: this is not the name of a file.")
        files += named_files(name)
    return files


def _number_option(file: NamedFile, keyword: str) -> float:
    try:
        return float(file.options[keyword].lower().removesuffix("ohm"))
    except ValueError:
        raise InputError(f"{file.text}: {keyword}= needs a number after it.") from None


def _whole_option(file: NamedFile, keyword: str) -> int:
    number = _number_option(file, keyword)
    if not number.is_integer():
        raise InputError(f"{file.text}: {keyword}= needs a whole number after it.")
    return int(number)


def _column_names(columns: str | Sequence[str] | None) -> list[str] | None:
    if columns is None:
        return None
    return split_headings(columns) if isinstance(columns, str) else list(map(str, columns))


def _read(files: list[NamedFile], request: Request, block: int | None, most: int) -> list[skrf.Network]:
    if len(files) == 1:
        blocks = blocks_of(read_text(files[0].path, WANTED), Path(files[0].path).name, request)
    else:
        blocks = _joined_blocks(files, request)
    names = block_names(blocks)
    paths = tuple(Path(file.path).expanduser().resolve() for file in files)
    given = "+".join(file.text for file in files)
    stem = "+".join(Path(file.path).stem for file in files)
    networks = []
    for k in _chosen(names, block, most):
        network = _at_port(*blocks[k].read())
        network.name = stem + (f" ({names[k]})" if len(blocks) > 1 else "")
        remember(network, origin_of(network)._replace(path=paths if len(paths) > 1 else paths[0], name=given))
        networks.append(network)
    return networks


def _joined_blocks(files: list[NamedFile], request: Request) -> list[Block]:
    """Join tables that complete each other. The request's columns name those of the whole."""
    halves = []
    for k, file in enumerate(files):
        share = None
        if request.columns and len(request.columns) == len(files) + 1:
            share = [request.columns[0], request.columns[k + 1]]
        try:
            halves.append(_halves_in(file, request, share))
        except FileFault as fault:
            if not fault.option:
                raise fault.naming(file.path) from None
            # An option for one of the files can only follow its name.
            texts = [other.text for other in files]
            named = fault.option.after_name("+".join(texts[: k + 1]), "".join(f"+{text}" for text in texts[k + 1 :]))
            raise InputError(f"{fault.located(file.path)} with {named}.") from None
    tables = joined_tables(halves)
    if request.columns:
        tables = [(variables, grid.renamed(request.columns)) for variables, grid in tables]
    return table_blocks(tables, request)


def _halves_in(file: NamedFile, request: Request, share_of_columns: list[str] | None) -> list[Half]:
    text = read_text(file.path, WANTED)
    alone = Request(None, _column_names(file.options.get("columns")), None)
    if _can_be_read_alone(text, Path(file.path).name, alone):
        raise FileFault("it is a whole network, and a plus joins only tables that each lack something. Give it alone.")
    lines = lines_of(text)
    try:
        return [checked_half(table) for table in tables_in(lines, replace(request, columns=alone.columns))]
    except FileFault:
        if alone.columns or not share_of_columns:
            raise
        return [checked_half(table) for table in tables_in(lines, replace(request, columns=share_of_columns))]


def _can_be_read_alone(text: str, name: str, request: Request) -> bool:
    with suppress(FileFault):
        blocks_of(text, name, request)[0].read()
        return True
    return False


def _chosen(names: list[str], block: int | None, most: int) -> Sequence[int]:
    if block is None and len(names) <= most:
        return range(len(names))
    if block is not None and block <= len(names):
        return [block - 1]
    if len(names) == 1:
        raise FileFault("it has only one block. Leave block= (--block) out.")
    listed = ", ".join(f"{k} {excerpt(name)}" for k, name in enumerate(names[:_MOST_LISTED], 1))
    excess = f", and a load may have {most} states" if block is None and most > 1 else ""
    raise FileFault(
        f"it has {len(names)} blocks{excess}: {listed}{' and more' if names[_MOST_LISTED:] else ''}. Choose one",
        option=Option("block", "N"),
    )


def _at_port(network: skrf.Network, port: int | None) -> skrf.Network:
    """The reflection at one port, with the others in their reference impedances."""
    if port is None:
        return network
    if port > network.nports:
        raise FileFault(f"it has no port {port}. Choose one from 1 to {network.nports}", option=Option("port", "N"))
    own = slice(port - 1, port)
    chosen = make_network(network.f, network.s[:, own, own], network.z0[:, own], waves=network.s_def)
    chosen.port_modes = network.port_modes[own]
    if network.nports > 1:
        remember(chosen, _other_ports(network, port - 1))
    return chosen


def _other_ports(network: skrf.Network, port: int) -> Origin:
    """What becomes of the power that goes into one port."""
    s = network.s if network.s_def == "power" else skrf.network.s2s(network.s, network.z0, "power", network.s_def)
    leaving = np.abs(s[:, :, port]) ** 2
    if np.median(np.abs(s - s.swapaxes(1, 2)).max(axis=(1, 2))) > 0.5 and (np.abs(s) > 1.1).any():
        return Origin(is_device=True)
    share = np.delete(leaving, port, axis=1).sum(axis=1) / np.maximum(1 - leaving[:, port], 1e-12)
    return Origin(coupled=(network.f.copy(), np.minimum(share, 1)))
