"""What the name of a data file may carry: options for reading it, and further files that complete it.

`pair.s2p,port=2` and `magnitude.txt+phase.txt` work wherever a file is named, so no argument needs options of its own.
"""

import os
import re
from typing import NamedTuple

from srft._errors import InputError
from srft.io._files import PathLike

FLAGS = {"port": "--port", "block": "--block", "columns": "--columns", "z0": "--table-z0"}
_OPTION = re.compile(rf", ?({'|'.join(FLAGS)})=")
_MOST_PLUS_SIGNS = 100


class NamedFile(NamedTuple):
    text: str  # as it was given
    path: str
    options: dict[str, str]


class Option(NamedTuple):
    """One of `read_network`'s keywords, with the value that a refusal advises."""

    keyword: str
    value: str

    def _literal(self) -> str:
        return f'"{self.value}"' if self.keyword == "columns" else self.value

    def in_python(self) -> str:
        return f"srft.read_network(path, {self.keyword}={self._literal()}) ({FLAGS[self.keyword]})"

    def as_flag(self) -> str:
        return f"{FLAGS[self.keyword]} {self._literal()}"

    def after_name(self, name: PathLike, rest: str = "") -> str:
        return f'the file name "{name},{self.keyword}={self.value}{rest}"'


class OptionNeededError(InputError):
    """A refusal that an option mends. It keeps its parts, so that a command can spell the option its own way."""

    problem: str
    name: str
    option: Option


def option_needed(problem: str, name: PathLike, option: Option) -> OptionNeededError:
    """Make the error whose last sentence, which `problem` leaves open, ends with the option."""
    error = OptionNeededError(f"{problem} with {option.in_python()}.")
    error.problem = problem
    error.name = str(name)
    error.option = option
    return error


def named_files(name: PathLike) -> list[NamedFile]:
    """Split a name into its files and their options. A file that really has such a name is taken as it is."""
    text = str(os.fspath(name))
    if _exists(text) or text.count("+") > _MOST_PLUS_SIGNS:
        return [NamedFile(text, text, {})]
    files = []
    pieces: list[str] = []
    for piece in text.split("+"):
        pieces.append(piece)
        file = _with_options("+".join(pieces))
        if _exists(file.path) and not os.path.isdir(file.path):  # noqa: PTH112
            files.append(file)
            pieces = []
    if pieces:  # reading it will say that it is missing
        files.append(_with_options("+".join(pieces)))
    return files


def _with_options(text: str) -> NamedFile:
    if _exists(text):
        return NamedFile(text, text, {})
    path, *terms = _OPTION.split(text)
    return NamedFile(text, path, dict(zip(terms[::2], terms[1::2], strict=True)))


def _exists(text: str) -> bool:
    # Unlike pathlib, os.path never raises on text that is no file's name.
    return "\0" not in text and os.path.exists(os.path.expanduser(text))  # noqa: PTH110, PTH111
