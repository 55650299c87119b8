"""A folder of vendors' models."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from srft._errors import InputError
from srft.circuit._elements import VendorPart
from srft.circuit._identify import identify
from srft.circuit._two_port import Measured
from srft.io._files import PathLike
from srft.io._read import read_network

MOST_PARTS = 5000


@dataclass(frozen=True, repr=False)
class Library:
    """What `read_parts` returns. A part's `connection` is how it was measured; a design may use it either way."""

    parts: tuple[VendorPart, ...]
    notes: tuple[str, ...]
    """The files that were left out, and why."""
    _with_fixture: frozenset[str]
    _files: tuple[Path, ...]
    _folder: Path

    def __repr__(self) -> str:
        inductors = sum(part.kind == "L" for part in self.parts)
        return f"<Library: {inductors} inductors, {len(self.parts) - inductors} capacitors, {len(self.notes)} left out>"


def read_parts(folder: PathLike) -> Library:
    """Read every .s2p file in a folder and below it as an inductor or a capacitor, to design with many times.

    A part is named after its file, with the folders that lead to it if that name is taken twice.
    """
    try:
        root = Path(folder).expanduser()
        paths = sorted(path for path in root.rglob("*.[sS]2[pP]") if path.is_file()) if root.is_dir() else None
    except (OSError, RuntimeError, TypeError, ValueError):
        paths = None
    if not paths:
        raise InputError(f"{folder} is not a folder with .s2p files in it. Give the folder of the vendor's models.")
    if len(paths) > MOST_PARTS:
        raise InputError(f"{folder} has {len(paths)} models, and the limit is {MOST_PARTS}. Give one series' folder.")
    stems = Counter(path.stem for path in paths)
    found, notes = [], []
    for path in paths:
        relative = path.relative_to(root).as_posix()
        name = " ".join((path.stem if stems[path.stem] == 1 else relative).split())
        try:
            found.append(identify(Measured.of(read_network(path), name, "part")))
        except InputError as error:
            notes.append(f"{relative} was left out: {str(error).removeprefix(str(path)).strip(' ,:.')}.")
    if not found:
        raise InputError(f"No file in {folder} is a usable inductor or capacitor. {notes[0]}")
    with_fixture = frozenset(one.part.name for one in found if one.has_fixture)
    return Library(
        tuple(one.part for one in found), tuple(notes), with_fixture, tuple(p.resolve() for p in paths), Path(folder)
    )
