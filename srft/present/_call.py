"""The call that reproduces a design, as Python source."""

import os
import re
from collections.abc import Mapping
from pathlib import PureWindowsPath

import numpy as np
import skrf

from srft.io._library import Library


def call_text(function: str, *arguments: object, **options: object) -> str:
    """A call as Python source, with a name in angle brackets for data that came from no file."""
    named = (f"{name}={as_source(value)}" for name, value in options.items() if not _is_unset(value))
    return f"srft.{function}({', '.join([*map(as_source, arguments), *named])})"


def followed_by(command: str, step: str) -> str:
    """A call or a command line, and a step taken in Python on its result."""
    if not command or command.startswith("srft."):
        return command and command + step
    return f"{command}\n# then, in Python, on that design: {step}"


def with_changes_by_hand(command: str, changes: Mapping[str, float]) -> str:
    if command.startswith("srft."):
        return f"srft.analyze({command}, changed={as_source(changes)})"
    return followed_by(command, f"srft.analyze(design, changed={as_source(changes)})")


def without_library_path(command: str) -> str:
    """Cut the absolute path of a library down to its last name, since a design file carries that library itself."""

    def shortened(found: re.Match[str]) -> str:
        keyword, quote, path = found[1], found[2] or "", found[3] or found[4]
        location = PureWindowsPath(path)  # it takes either kind of slash
        return keyword + quote + (location.name if location.root else path) + quote

    return re.sub(r"""(\bparts=|--parts )(?:(['"])(.+?)\2|(\S+))""", shortened, command)


def _is_unset(value: object) -> bool:
    return value is None or value is False or (isinstance(value, tuple) and not value)


def as_source(value: object) -> str:
    if isinstance(value, Library):
        value = value.folder
    if isinstance(value, os.PathLike):
        return repr(os.fspath(value))
    if isinstance(value, np.ndarray | np.generic):
        return repr(value.tolist())
    if isinstance(value, skrf.Network) or callable(value):
        return f"<{getattr(value, 'name', None) or getattr(value, '__name__', 'data').strip('<>')}>"
    if type(value) in (list, tuple):
        items = ", ".join(map(as_source, value))  # type: ignore[call-overload]
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if type(value) is dict:
        return "{" + ", ".join(f"{as_source(key)}: {as_source(own)}" for key, own in value.items()) + "}"
    if type(value).__module__.startswith("srft."):
        return re.sub(r"\b(?=[A-Z]\w+\()", "srft.", repr(value))
    return repr(value)
