"""Attach to a Network what is known of it beyond its S-parameters, from how it was read or made."""

import os
from pathlib import Path
from typing import NamedTuple

from srft._arrays import Floats
from srft.io._file_names import named_files

_ATTRIBUTE = "_srft_origin"


class Origin(NamedTuple):
    """Where a network came from."""

    # Its file or files, so that no design made from it overwrites them.
    path: Path | tuple[Path, ...] | None = None
    # For a port of a passive multiport: frequencies in Hz, and the share of accepted power that leaves by other ports.
    coupled: tuple[Floats, Floats] | None = None
    # Whether it stands for a port of an active device, such as a transistor.
    is_device: bool = False
    # The name by which it was read, with any options after it.
    name: str = ""


def origin_of(given: object) -> Origin:
    """Return the origin that `remember` attached to an object, or else an empty one."""
    return getattr(given, _ATTRIBUTE, Origin())


def remember(network: object, origin: Origin) -> None:
    """Attach an origin to a network, for `origin_of` to find."""
    vars(network)[_ATTRIBUTE] = origin


def input_files(*given: object) -> tuple[Path, ...]:
    """List the existing files that the arguments name or were read from."""
    paths: list[str | Path] = []
    for argument in given:
        read_from = origin_of(argument).path
        if isinstance(argument, str | os.PathLike):
            paths.extend(file.path for file in named_files(argument))
        elif isinstance(read_from, tuple):
            paths.extend(read_from)
        elif read_from:
            paths.append(read_from)
    # Unlike pathlib, os.path never raises on text that is no file's name.
    expanded = (os.path.expanduser(path) for path in paths)  # noqa: PTH111
    return tuple(Path(path).resolve() for path in expanded if os.path.isfile(path))  # noqa: PTH113
