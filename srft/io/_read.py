"""Read files of network data. All such reading comes through here, and the readers themselves are in `reading`.

No path ever reaches `skrf.Network`, which would unpickle the file. A file may hold several frequency sweeps, such as
those of a parameter sweep; each is called a block.
"""

import os
from collections.abc import Sequence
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
from srft.io.reading._blocks import MOST_BLOCKS, Block, ReadOptions, Table, block_names
from srft.io.reading._cells import split_headings
from srft.io.reading._formats import SUPPORTED_FILES, blocks_of, find_tables, split_lines, table_blocks
from srft.io.reading._halves import Half, join_halves, read_half
from srft.io.reading._sweep import MOST_PORTS
from srft.scattering._frequency import make_network

_MOST_LISTED_BLOCKS = 32
# A network is taken for an active device if it is this far from reciprocal, and some |Sij| is this large.
_LEAST_ASYMMETRY_OF_DEVICE = 0.5
_LEAST_GAIN_OF_DEVICE = 1.1


def read_network(
    path: PathLike | Sequence[PathLike],
    *,
    port: int | None = None,
    columns: str | Sequence[str] | None = None,
    z0: float | None = None,
    block: int | None = None,
) -> skrf.Network:
    """Read Touchstone, CITIfile, MDIF, a simulator's or analyser's export, or a table whose headings say what it is.

    Parameters
    ----------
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
        What a table's reflections refer to, in ohms. Otherwise it is what the table's title says, or else 50 ohm.
    block
        Which sweep to take from a file that has several, counted from 1.

    Returns
    -------
    skrf.Network
        The data at rising frequencies, named after the file.

    Raises
    ------
    InputError
        If the file cannot be read, or could be read in more than one way. The message names the line and the way out.

    Examples
    --------
    >>> import pathlib, tempfile, srft
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "antenna.csv")
    ...     _ = path.write_text("Frequency (MHz), R (ohm), X (ohm)\\n868, 20, -35\\n915, 31, 4\\n")
    ...     antenna = srft.read_network(path)
    >>> antenna.z[:, 0, 0].round(6).tolist()
    [(20-35j), (31+4j)]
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
    """Read every sweep in a file, of which there may be `most`; or only the one that `block` chooses.

    The other arguments are those of `read_network`.
    """
    files = _list_files(path)
    for file in files:  # an option after a file's name is the more particular, and so it wins over the keyword
        if "port" in file.options:
            port = _whole_number_option(file, "port")
        if "block" in file.options:
            block = _whole_number_option(file, "block")
        if "z0" in file.options:
            z0 = _number_option(file, "z0")
    if len(files) == 1:
        columns = files[0].options.get("columns", columns)
    block = None if block is None else whole_number(block, "block", 1, MOST_BLOCKS)
    port = None if port is None else whole_number(port, "port", 1, MOST_PORTS)
    z0 = None if z0 is None else positive_number(z0, "z0")
    options = ReadOptions(port, _column_names(columns), z0)

    name = _joined_name(files)
    try:
        with np.errstate(all="ignore"):  # a value that overflows is refused later, with its line
            networks = _read_networks(files, options, block, most)
    except FileFault as fault:
        raise fault.naming(name) from None
    except MemoryError:
        networks = []  # the error is raised once the traceback has let go of the memory
    if not networks:
        raise FileFault(NO_MEMORY).naming(name)
    for warning in options.warnings:
        warn(warning.located(name))
    return networks


def _list_files(given: PathLike | Sequence[PathLike]) -> list[NamedFile]:
    """List the files that a name or a list of names stands for, each with the options after its name."""
    names = list(given) if isinstance(given, list | tuple) and given else [given]
    files = []
    for name in names:
        if not isinstance(name, str | os.PathLike):
            raise InputError(f"{name}: this is not the name of a file.")
        files += named_files(name)
    return files


def _joined_name(files: list[NamedFile]) -> str:
    return "+".join(file.text for file in files)


def _number_option(file: NamedFile, keyword: str) -> float:
    """Read the number of an option after a file's name, such as z0=75ohm."""
    try:
        return float(file.options[keyword].lower().removesuffix("ohm"))
    except ValueError:
        raise InputError(f"{file.text}: {keyword}= needs a number after it.") from None


def _whole_number_option(file: NamedFile, keyword: str) -> int:
    number = _number_option(file, keyword)
    if not number.is_integer():
        raise InputError(f"{file.text}: {keyword}= needs a whole number after it.")
    return int(number)


def _column_names(columns: str | Sequence[str] | None) -> list[str] | None:
    if columns is None:
        return None
    if isinstance(columns, str):
        return split_headings(columns)
    return [str(name) for name in columns]


def _read_networks(files: list[NamedFile], options: ReadOptions, block: int | None, most: int) -> list[skrf.Network]:
    """Read the chosen blocks as networks that carry their names and their origin."""
    if len(files) == 1:
        blocks = blocks_of(read_text(files[0].path, SUPPORTED_FILES), Path(files[0].path).name, options)
    else:
        blocks = _join_files(files, options)
    names = block_names(blocks)
    paths = tuple(Path(file.path).expanduser().resolve() for file in files)
    origin_path = paths if len(paths) > 1 else paths[0]
    stem = "+".join(Path(file.path).stem for file in files)

    networks = []
    for index in _choose_blocks(names, block, most):
        network, port_to_pick = blocks[index].read()
        if port_to_pick is not None:
            network = _reflection_at_port(network, port_to_pick)
        network.name = f"{stem} ({names[index]})" if len(blocks) > 1 else stem
        remember(network, origin_of(network)._replace(path=origin_path, name=_joined_name(files)))
        networks.append(network)
    return networks


def _join_files(files: list[NamedFile], options: ReadOptions) -> list[Block]:
    """Join files whose tables complete each other. `options.columns` names the columns of the joined table."""
    halves_by_file = []
    for index, file in enumerate(files):
        fallback_columns = None
        if options.columns and len(options.columns) == len(files) + 1:  # the frequency, and a column from each file
            fallback_columns = [options.columns[0], options.columns[index + 1]]
        try:
            halves_by_file.append(_read_halves(file, options, fallback_columns))
        except FileFault as fault:
            raise _error_in_joined_file(fault, files, index) from None
    tables = join_halves(halves_by_file)
    if options.columns:
        tables = [Table(variables, grid.renamed(options.columns)) for variables, grid in tables]
    return table_blocks(tables, options)


def _error_in_joined_file(fault: FileFault, files: list[NamedFile], index: int) -> InputError:
    """Make the error for a fault in `files[index]`. An option for that file alone can only follow its name."""
    path = files[index].path
    if not fault.option:
        return fault.naming(path)
    later_names = "".join(f"+{file.text}" for file in files[index + 1 :])
    mended_name = fault.option.after_name(_joined_name(files[: index + 1]), later_names)
    return InputError(f"{fault.located(path)} with {mended_name}.")


def _read_halves(file: NamedFile, options: ReadOptions, fallback_columns: list[str] | None) -> list[Half]:
    """Read the incomplete tables of a file that is to be joined to others.

    `fallback_columns` are tried if its headings cannot be read and no columns follow its name.
    """
    text = read_text(file.path, SUPPORTED_FILES)
    file_columns = _column_names(file.options.get("columns"))
    if _is_whole_network(text, Path(file.path).name, file_columns):
        raise FileFault("it is a whole network, and a plus joins only tables that each lack something. Give it alone.")
    lines = split_lines(text)
    try:
        return [read_half(table) for table in find_tables(lines, replace(options, columns=file_columns))]
    except FileFault:
        if file_columns or not fallback_columns:
            raise
        return [read_half(table) for table in find_tables(lines, replace(options, columns=fallback_columns))]


def _is_whole_network(text: str, file_name: str, columns: list[str] | None) -> bool:
    try:
        blocks_of(text, file_name, ReadOptions(columns=columns))[0].read()
    except FileFault:
        return False
    return True


def _choose_blocks(names: list[str], block: int | None, most: int) -> Sequence[int]:
    """Return the indices of the blocks to read: the one that `block` numbers, or else all, if at most `most`."""
    if block is None and len(names) <= most:
        return range(len(names))
    if block is not None and block <= len(names):
        return [block - 1]
    if len(names) == 1:
        raise FileFault("it has only one block. Leave block= (--block) out.")

    listed = ", ".join(f"{number} {excerpt(name)}" for number, name in enumerate(names[:_MOST_LISTED_BLOCKS], 1))
    if len(names) > _MOST_LISTED_BLOCKS:
        listed += " and more"
    problem = f"it has {len(names)} blocks"
    if block is None and most > 1:
        problem += f", and a load may have {most} states"
    raise FileFault(f"{problem}: {listed}. Choose one", option=Option("block", "N"))


def _reflection_at_port(network: skrf.Network, port: int) -> skrf.Network:
    """Make the one-port that is seen at `port`, counted from 1, with the others in their reference impedances."""
    if port > network.nports:
        raise FileFault(f"it has no port {port}. Choose one from 1 to {network.nports}", option=Option("port", "N"))
    kept = slice(port - 1, port)
    one_port = make_network(network.f, network.s[:, kept, kept], network.z0[:, kept], waves=network.s_def)
    one_port.port_modes = network.port_modes[kept]
    if network.nports > 1:
        remember(one_port, _origin_of_port(network, port - 1))
    return one_port


def _origin_of_port(network: skrf.Network, port_index: int) -> Origin:
    """Note that a port is an active device's, or else what share of the power that it accepts leaves by the others.

    For port k the share is the sum of |Sik|^2 over the other ports i, divided by 1 - |Skk|^2.
    """
    s = network.s
    if network.s_def != "power":
        s = skrf.network.s2s(s, network.z0, "power", network.s_def)
    asymmetry = np.abs(s - s.swapaxes(1, 2)).max(axis=(1, 2))
    if np.median(asymmetry) > _LEAST_ASYMMETRY_OF_DEVICE and (np.abs(s) > _LEAST_GAIN_OF_DEVICE).any():
        return Origin(is_device=True)

    leaving = np.abs(s[:, :, port_index]) ** 2
    coupled = np.delete(leaving, port_index, axis=1).sum(axis=1)
    accepted = np.maximum(1 - leaving[:, port_index], 1e-12)
    return Origin(coupled=(network.f.copy(), np.minimum(coupled / accepted, 1)))
