"""Parse what the name of a data file may carry: options for reading it, and further files that complete it.

`pair.s2p,port=2` and `magnitude.txt+phase.txt` work wherever a file is named, so no argument needs options of its own.
"""

import os
import re
from typing import NamedTuple

from srft._errors import InputError
from srft.io._files import PathLike

# The command line's flag for each keyword of `read_network`.
FLAGS = {"port": "--port", "block": "--block", "columns": "--columns", "z0": "--table-z0"}
# The start of an option after a file's name, with its keyword captured: ",port=" in "pair.s2p,port=2".
_OPTION_START = re.compile(rf", ?({'|'.join(FLAGS)})=")
_MOST_PLUS_SIGNS = 100


class NamedFile(NamedTuple):
    """A file and the options that follow its name."""

    text: str  # as it was given, like "pair.s2p,port=2"
    path: str  # like "pair.s2p"
    options: dict[str, str]  # like {"port": "2"}


class Option(NamedTuple):
    """A keyword of `read_network`, with the value that an error message advises for it."""

    keyword: str
    value: str

    def in_python(self) -> str:
        """Spell the option as a call of `read_network`, with its flag in brackets."""
        return f"srft.read_network(path, {self.keyword}={self._literal()}) ({FLAGS[self.keyword]})"

    def as_flag(self) -> str:
        """Spell the option as it stands on the command line."""
        return f"{FLAGS[self.keyword]} {self._literal()}"

    def after_name(self, name: PathLike, rest: str = "") -> str:
        """Spell the option as part of a file's name. `rest` is what follows it, such as "+phase.txt"."""
        return f'the file name "{name},{self.keyword}={self.value}{rest}"'

    def _literal(self) -> str:
        return f'"{self.value}"' if self.keyword == "columns" else self.value


class OptionNeededError(InputError):
    """An error that an option mends. It keeps its parts, so that a command can spell the option in another way."""

    problem: str
    name: str  # of the file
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

    # A plus may also be part of a name, so pieces are gathered until they name a file that exists.
    files = []
    pieces: list[str] = []
    for piece in text.split("+"):
        pieces.append(piece)
        file = _split_options("+".join(pieces))
        if _exists(file.path) and not os.path.isdir(file.path):  # noqa: PTH112
            files.append(file)
            pieces = []
    if pieces:  # reading this file will say that it is missing
        files.append(_split_options("+".join(pieces)))
    return files


def _split_options(text: str) -> NamedFile:
    """Separate the path of a single file from the options after it."""
    if _exists(text):
        return NamedFile(text, text, {})
    path, *terms = _OPTION_START.split(text)
    keywords = terms[::2]
    values = terms[1::2]
    return NamedFile(text, path, dict(zip(keywords, values, strict=True)))


def _exists(text: str) -> bool:
    # Unlike pathlib, os.path never raises on text that is no file's name.
    return "\0" not in text and os.path.exists(os.path.expanduser(text))  # noqa: PTH110, PTH111
