"""What is known of a Network beyond its S-parameters, from how it was read or made."""

import os
from pathlib import Path
from typing import NamedTuple

from srft._arrays import Floats
from srft.io._file_names import named_files

_KEY = "_srft_origin"


class Origin(NamedTuple):
    path: Path | tuple[Path, ...] | None = None  # its file or files, so that no design made from it overwrites them
    coupled: tuple[Floats, Floats] | None = None  # frequencies, and the share of its power that leaves by other ports
    is_device: bool = False
    name: str = ""  # by which it was read, with any options after it


def origin_of(given: object) -> Origin:
    return getattr(given, _KEY, Origin())


def remember(network: object, origin: Origin) -> None:
    vars(network)[_KEY] = origin


def input_files(*given: object) -> tuple[Path, ...]:
    """The files that the arguments name or were read from."""
    paths: list[str | Path] = []
    for item in given:
        read_from = origin_of(item).path
        if isinstance(item, str | os.PathLike):
            paths += [file.path for file in named_files(item)]
        elif read_from:
            paths += read_from if isinstance(read_from, tuple) else [read_from]
    # Unlike pathlib, os.path never raises on text that is no file's name.
    expanded = (os.path.expanduser(path) for path in paths)  # noqa: PTH111
    return tuple(Path(path).resolve() for path in expanded if os.path.isfile(path))  # noqa: PTH113
