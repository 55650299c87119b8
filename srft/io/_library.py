"""Read a library of vendors' inductors and capacitors from Touchstone and MDIF files."""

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
from srft.io.reading._blocks import Block, ReadOptions, block_names
from srft.io.reading._formats import split_lines
from srft.io.reading._mdif import mdif_blocks

MOST_PARTS = 5000
_MDIF_ENDINGS = (".mdf", ".mdif")
_MODEL_ENDINGS = (".s2p", *_MDIF_ENDINGS)


@dataclass(frozen=True, repr=False)
class Library:
    """The vendors' inductors and capacitors that `read_parts` found.

    Attributes
    ----------
    parts
        The usable parts. A part's `connection` is how it was measured; a design may use it in series or in shunt.
    notes
        The models that were left out, and why, and those whose data are not of the marked value.
    files
        Every file that was read.
    folder
        The folder or the file that the library was read from; empty if it was made from parts.
    left_out_count
        How many models could not be used.
    """

    parts: tuple[VendorPart, ...]
    notes: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()
    folder: Path | str = ""
    left_out_count: int = 0

    def __repr__(self) -> str:
        inductors = sum(part.kind == "L" for part in self.parts)
        capacitors = len(self.parts) - inductors
        return f"<Library: {inductors} inductors, {capacitors} capacitors, {self.left_out_count} left out>"


class _Model(NamedTuple):
    """The model of a part that is yet to be read: a Touchstone file, or a block of an MDIF file."""

    name_suffix: str  # follows the file's name to tell its blocks apart, like " (C=2p)"
    read: Callable[[], tuple[skrf.Network, Marking]]  # the marking is what the name and comments say of the part


def read_parts(folder: PathLike) -> Library:
    """Read vendors' models of inductors and capacitors, to design with many times.

    Parameters
    ----------
    folder
        A folder that holds .s2p files and MDIF files (.mdf or .mdif) at any depth, or one such file.
        Each block of an MDIF file is a part.

    Returns
    -------
    Library
        The parts, to give as `parts=` to a design. A part is named after its file, with the folders that lead to it
        if that name is taken twice. The library's `notes` say which models were left out, and why.

    Raises
    ------
    InputError
        If no model is a usable inductor or capacitor, or if there are over 5000 models.

    Examples
    --------
    >>> import tempfile, numpy, srft
    >>> inductor = srft.Ladder([srft.Lumped("L", "series", 10e-9)])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     inductor.network(numpy.linspace(1e8, 3e9, 30)).write_touchstone(f"{folder}/10nH.s2p")
    ...     srft.read_parts(folder)
    <Library: 1 inductors, 0 capacitors, 0 left out>
    """
    root, paths = _find_model_files(folder)
    _check_model_count(folder, len(paths))
    stem_counts = Counter(path.stem for path in paths)
    parts = []
    notes = []
    model_count = 0
    for path in paths:
        relative_path = path.relative_to(root).as_posix()
        file_name = path.stem if stem_counts[path.stem] == 1 else relative_path
        try:
            models = _list_models(path)
        except FileFault as fault:
            notes.append(_left_out_note(relative_path, path, fault.naming(path)))
            model_count += 1
            continue
        model_count += len(models)
        _check_model_count(folder, model_count)

        for model in models:
            part_name = " ".join((file_name + model.name_suffix).split())
            label = relative_path + model.name_suffix
            try:
                network, marking = model.read()
                part, remark = identify(Measured.of(network, part_name, "part"), marking)
            except InputError as error:
                notes.append(_left_out_note(label, path, error))
                continue
            parts.append(part)
            if remark:
                notes.append(f"{label} {remark}, and it is listed as that.")
    if not parts:
        raise InputError(f"No model in {folder} is a usable inductor or capacitor. {notes[0]}")
    files = tuple(path.resolve() for path in paths)
    return Library(tuple(parts), tuple(notes), files, Path(folder), left_out_count=model_count - len(parts))


def _find_model_files(folder: PathLike) -> tuple[Path, list[Path]]:
    """Return the folder that the parts' names start from, and the files of models in it."""
    try:
        given = Path(folder).expanduser()
        root = given if given.is_dir() else given.parent
        candidates = given.rglob("*") if given.is_dir() else [given]
        paths = [path for path in candidates if path.suffix.lower() in _MODEL_ENDINGS and path.is_file()]
    except (OSError, RuntimeError, TypeError, ValueError):
        paths = []
    if not paths:
        raise InputError(
            f"{folder} is not a folder with .s2p files or MDIF files (.mdf, .mdif) in it, nor such a file. "
            "Give the folder of the vendor's models."
        )
    return root, sorted(paths)


def _check_model_count(folder: PathLike, count: int) -> None:
    if count > MOST_PARTS:
        raise InputError(f"{folder} has over {MOST_PARTS} models, which is the limit. Give one series' folder.")


def _left_out_note(label: str, path: Path, error: InputError) -> str:
    """Say why a model was left out, without the full path with which the error begins."""
    reason = str(error).removeprefix(str(path)).strip(" ,:.")
    return f"{label} was left out: {reason}."


def _list_models(path: Path) -> list[_Model]:
    """List the single model of a Touchstone file, or a model for each block of an MDIF file."""
    if path.suffix.lower() not in _MDIF_ENDINGS:
        return [_Model("", partial(_read_touchstone_model, path))]
    lines = split_lines(read_text(path, "an MDIF file"))
    blocks = mdif_blocks(lines, ReadOptions())
    if len(blocks) == 1:
        naming_variables = {"file": path.stem} | blocks[0].variables
        return [_Model("", partial(_read_mdif_model, path, blocks[0], naming_variables))]

    # What all blocks share, such as the size of a pad, is no part's value.
    shared = set.intersection(*(set(block.variables.items()) for block in blocks))
    models = []
    for block, block_name in zip(blocks, block_names(blocks), strict=True):
        naming_variables = {name: value for name, value in block.variables.items() if (name, value) not in shared}
        models.append(_Model(f" ({block_name})", partial(_read_mdif_model, path, block, naming_variables)))
    return models


def _read_touchstone_model(path: Path) -> tuple[skrf.Network, Marking]:
    network = read_network(path)
    return network, read_marking(path.stem, network.comments or "")


def _read_mdif_model(path: Path, block: Block, naming_variables: dict[str, str]) -> tuple[skrf.Network, Marking]:
    """Read a block of an MDIF file. `naming_variables` are those of its variables that may state the part's value."""
    try:
        with np.errstate(all="ignore"):  # a value that overflows is refused later, with its line
            network = block.read().network
    except FileFault as fault:
        raise fault.naming(path) from None
    assignments = [f"{name}={value}" for name, value in block.variables.items()]
    remarks = "\n".join([network.comments or "", *assignments, path.stem])
    return network, read_block_marking(naming_variables, remarks)
