"""The command that reproduces a design. It is a call in Python, which starts with "srft.", or a command line."""

import os
import re
from collections.abc import Mapping
from pathlib import PureWindowsPath

import numpy as np
import skrf

from srft.io._library import Library

_LIBRARY_ARGUMENT = re.compile(
    r"""
    (?P<keyword> \bparts= | --parts[ ] )
    (?: (?P<quote>['"]) (?P<quoted_path>.+?) (?P=quote) | (?P<bare_path>\S+) )
    """,
    re.VERBOSE,
)
_BEFORE_A_CLASS_NAME = re.compile(r"\b(?=[A-Z]\w+\()")


def call_text(function: str, *arguments: object, **options: object) -> str:
    """Write a call of one of srft's functions as Python source, without the options that are not set."""
    texts = [as_source(argument) for argument in arguments]
    for name, value in options.items():
        if not _is_unset(value):
            texts.append(f"{name}={as_source(value)}")
    return f"srft.{function}({', '.join(texts)})"


def followed_by(command: str, step: str) -> str:
    """Add a step that is taken in Python on a command's result, like ".runners_up[0]". No command stays none."""
    if not command:
        return ""
    if _is_python(command):
        return command + step
    return f"{command}\n# then, in Python, on that design: {step}"


def with_changes_by_hand(command: str, changes: Mapping[str, float]) -> str:
    """Extend a command by the call of `analyze` that gives some of its design's parts other values."""
    if _is_python(command):
        return f"srft.analyze({command}, changed={as_source(changes)})"
    return followed_by(command, f"srft.analyze(design, changed={as_source(changes)})")


def without_library_path(command: str) -> str:
    """Cut the absolute path of a library down to its last name, since a design file carries that library itself."""

    def shortened(argument: re.Match[str]) -> str:
        quote = argument["quote"] or ""
        path = argument["quoted_path"] or argument["bare_path"]
        location = PureWindowsPath(path)  # it takes either kind of slash
        if location.root:
            path = location.name
        return f"{argument['keyword']}{quote}{path}{quote}"

    return _LIBRARY_ARGUMENT.sub(shortened, command)


def as_source(value: object) -> str:
    """Write a value as Python source. A function, or data that came from no file, becomes a name in angle brackets."""
    if isinstance(value, Library):
        value = value.folder
    if isinstance(value, os.PathLike):
        return repr(os.fspath(value))
    if isinstance(value, np.ndarray | np.generic):
        return repr(value.tolist())
    if isinstance(value, skrf.Network) or callable(value):
        name = getattr(value, "name", None) or getattr(value, "__name__", "data").strip("<>")
        return f"<{name}>"

    # The exact types are asked for, since a subclass, like a ladder or a named tuple, writes itself.
    if type(value) is list:
        return "[" + ", ".join(as_source(item) for item in value) + "]"
    if type(value) is tuple:
        return "(" + ", ".join(as_source(item) for item in value) + ")"
    if type(value) is dict:
        return "{" + ", ".join(f"{as_source(key)}: {as_source(item)}" for key, item in value.items()) + "}"
    if type(value).__module__.startswith("srft."):
        return _BEFORE_A_CLASS_NAME.sub("srft.", repr(value))
    return repr(value)


def _is_python(command: str) -> bool:
    return command.startswith("srft.")


def _is_unset(value: object) -> bool:
    return value is None or value is False or (isinstance(value, list | tuple) and not value)
