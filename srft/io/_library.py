"""A library of vendors' models, read from Touchstone and MDIF files."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import skrf

from srft._errors import InputError
from srft.circuit._two_port import Measured
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._identify import identify
from srft.circuit.parts._marking import Marking, read_block_marking, read_marking
from srft.io._files import PathLike
from srft.io._read import read_network
from srft.io._text import FileFault, read_text
from srft.io.reading._blocks import Block, Request, block_names
from srft.io.reading._formats import lines_of
from srft.io.reading._mdif import mdif_blocks

MOST_PARTS = 5000
_MDIF_ENDINGS = (".mdf", ".mdif")


@dataclass(frozen=True, repr=False)
class Library:
    """What `read_parts` returns. A part's `connection` is how it was measured; a design may use it either way."""

    parts: tuple[VendorPart, ...]
    notes: tuple[str, ...] = ()
    """The models that were left out, and why, and those whose data are not of the marked value."""
    files: tuple[Path, ...] = ()
    folder: Path | str = ""
    """The folder or the file that it was read from; empty if it was made from parts."""
    left_out_count: int = 0

    def __repr__(self) -> str:
        inductors = sum(part.kind == "L" for part in self.parts)
        capacitors = len(self.parts) - inductors
        return f"<Library: {inductors} inductors, {capacitors} capacitors, {self.left_out_count} left out>"


class _Model(NamedTuple):
    """One file, or one block of a file, that is yet to be read."""

    block: str  # what follows the file's name to tell its blocks apart
    read: Callable[[], tuple[skrf.Network, Marking]]


def read_parts(folder: PathLike) -> Library:
    """Read vendors' models of inductors and capacitors, to design with many times.

    `folder` holds .s2p files and MDIF files (.mdf or .mdif) at any depth, or is one such file. Each block of an MDIF
    file is a part. A part is named after its file, with the folders that lead to it if that name is taken twice.
    """
    root, paths = _model_files(folder)
    _check_count(folder, len(paths))
    stems = Counter(path.stem for path in paths)
    parts, notes = [], []
    model_count = 0
    for path in paths:
        relative = path.relative_to(root).as_posix()
        file_name = path.stem if stems[path.stem] == 1 else relative
        try:
            models = _models_in(path)
        except FileFault as fault:
            notes.append(_left_out(relative, path, fault.naming(path)))
            model_count += 1
            continue
        model_count += len(models)
        _check_count(folder, model_count)
        for model in models:
            name = " ".join((file_name + model.block).split())
            try:
                network, marking = model.read()
                part, remark = identify(Measured.of(network, name, "part"), marking)
            except InputError as error:
                notes.append(_left_out(relative + model.block, path, error))
                continue
            parts.append(part)
            if remark:
                notes.append(f"{relative}{model.block} {remark}, and it is listed as that.")
    if not parts:
        raise InputError(f"No model in {folder} is a usable inductor or capacitor. {notes[0]}")
    files = tuple(path.resolve() for path in paths)
    return Library(tuple(parts), tuple(notes), files, Path(folder), left_out_count=model_count - len(parts))


def _model_files(folder: PathLike) -> tuple[Path, list[Path]]:
    """Return the folder that names start from, and the files of models in it."""
    try:
        given = Path(folder).expanduser()
        root, candidates = (given, given.rglob("*")) if given.is_dir() else (given.parent, [given])
        paths = [path for path in candidates if path.suffix.lower() in (".s2p", *_MDIF_ENDINGS) and path.is_file()]
    except (OSError, RuntimeError, TypeError, ValueError):
        paths = []
    if not paths:
        raise InputError(
            f"{folder} is not a folder with .s2p files or MDIF files (.mdf, .mdif) in it, nor such a file. "
            "Give the folder of the vendor's models."
        )
    return root, sorted(paths)


def _check_count(folder: PathLike, count: int) -> None:
    if count > MOST_PARTS:
        raise InputError(f"{folder} has over {MOST_PARTS} models, which is the limit. Give one series' folder.")


def _left_out(label: str, path: Path, error: InputError) -> str:
    return f"{label} was left out: {str(error).removeprefix(str(path)).strip(' ,:.')}."


def _models_in(path: Path) -> list[_Model]:
    if path.suffix.lower() not in _MDIF_ENDINGS:
        return [_Model("", partial(_read_touchstone, path))]
    blocks = mdif_blocks(lines_of(read_text(path, "an MDIF file")), Request(port=None, columns=None, z0=None))
    if len(blocks) == 1:
        return [_Model("", partial(_read_block, path, blocks[0], {"file": path.stem} | blocks[0].variables))]
    # What all blocks share, such as the size of a pad, is no part's value.
    shared = set.intersection(*(set(block.variables.items()) for block in blocks))
    models = []
    for block, name in zip(blocks, block_names(blocks), strict=True):
        varied = {label: text for label, text in block.variables.items() if (label, text) not in shared}
        models.append(_Model(f" ({name})", partial(_read_block, path, block, varied)))
    return models


def _read_touchstone(path: Path) -> tuple[skrf.Network, Marking]:
    network = read_network(path)
    return network, read_marking(path.stem, network.comments or "")


def _read_block(path: Path, block: Block, naming_variables: dict[str, str]) -> tuple[skrf.Network, Marking]:
    try:
        with np.errstate(all="ignore"):  # whatever overflows is refused by its line
            network, _ = block.read()
    except FileFault as fault:
        raise fault.naming(path) from None
    remarks = [network.comments or "", *(f"{label}={text}" for label, text in block.variables.items()), path.stem]
    return network, read_block_marking(naming_variables, "\n".join(remarks))
