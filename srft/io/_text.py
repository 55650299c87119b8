"""From a path to text, whatever saved it; and from a user's text to something safe to write."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from srft._errors import InputError
from srft.io._file_names import Option, option_needed
from srft.io._files import PathLike

MOST_BYTES = 200_000_000
NO_MEMORY = "there is not enough memory to read it. Export fewer points or ports."

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_A_PAGE = "a web page, perhaps from a failed download"
_NOT_DATA = (
    (rb"\x80[\x02-\x05]|c[\w.]+\n\w+\np\d|\([dl]p\d", "a Python pickle, which could run code if it were opened"),
    (rb"PK\x03\x04|\xd0\xcf\x11\xe0", "a spreadsheet or an archive"),
    (rb"\x1f\x8b|BZh\d|\xfd7zXZ", "compressed"),
    (rb"%PDF|\{\\rtf|\x89PNG|\xff\xd8\xff", "a document or a picture"),
    (rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml)", _A_PAGE),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file"),
    (rb"\x89HDF", "an HDF5 file"),
    (rb"\x93NUMPY", "a NumPy array"),
    (
        rb"Title:[^\n]*\n(?:Command:[^\n]*\n)?Date:[^\n]*\n(?:Command|Plotname):|T\0i\0t\0l\0e\0:\0(?s:.*)\n\0P\0l\0o\0t",
        "a SPICE raw file",
    ),
    (rb"version https://git-lfs", "a Git LFS pointer and not the file itself"),
)
_TYPOGRAPHY = str.maketrans(
    {
        "\u2212": "-",
        "\u2013": "-",
        "\xa0": " ",
        "\u202f": " ",
        "\u2009": " ",
        "\u2019": "'",
        "\u201c": '"',
        "\u201d": '"',
        "\ufeff": None,
        "\u200b": None,
    }
)


class FileFault(Exception):
    """Something wrong in a file whose name the raiser does not know.

    Where an `option` mends it, the problem's last sentence is left open, and " with" and the option end it.
    """

    def __init__(self, problem: str, line: int | None = None, option: Option | None = None) -> None:
        super().__init__(problem)
        self.line = line
        self.option = option

    def located(self, path: PathLike) -> str:
        return f"{path}{'' if self.line is None else f', line {self.line}'}: {self}"

    def naming(self, path: PathLike) -> InputError:
        if self.option:
            return option_needed(self.located(path), path, self.option)
        return InputError(self.located(path))


def read_text(path: PathLike, wanted: str, *, or_a_page: bool = False) -> str:
    """The text of a file, with plain newlines. `wanted` says what to supply instead of a file that is none."""
    try:
        return _read_text(path, wanted, or_a_page)
    except MemoryError:
        raise FileFault(NO_MEMORY) from None


def _read_text(path: PathLike, wanted: str, or_a_page: bool) -> str:
    try:
        with Path(path).expanduser().open("rb") as file:
            too_large = Path(path).expanduser().stat().st_size > MOST_BYTES
            raw = b"" if too_large else b"".join(_chunks(file))
    except OSError as error:
        raise FileFault(f"{error.strerror}. Check the name and the folder.") from None
    except (RuntimeError, TypeError, ValueError):
        raise FileFault("this is not the name of a file.") from None
    if too_large or len(raw) > MOST_BYTES:
        raise FileFault(f"it is over the limit of {MOST_BYTES // 10**6} MB. Export fewer points or ports.")
    for signature, what in _NOT_DATA:
        if re.match(signature, raw[:400]) and not (or_a_page and what is _A_PAGE):
            raise FileFault(f"it is {what}. Supply {wanted}.")
    text = _decode(raw).rstrip("\x00\x1a")
    if "\x00" in text:
        raise FileFault(f"it is a binary file. Supply {wanted}.")
    if not text.strip("\ufeff \t\r\n"):
        raise FileFault(f"it is empty. Supply {wanted}.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").removeprefix("\ufeff")


def plain_typography(text: str) -> str:
    """Undo what word processors do to minus signs, spaces and quotes."""
    return text if text.isascii() else text.translate(_TYPOGRAPHY)


def one_line(text: str) -> str:
    """Text that cannot break out of a comment, in the ASCII that Touchstone and SPICE require."""
    spelled = unicodedata.normalize("NFKD", text).replace("Ω", "ohm").replace("μ", "u").replace("°", " deg")
    return "".join(
        c if " " <= c <= "~" else " " if c.isspace() else "?" for c in spelled if not unicodedata.combining(c)
    )


def excerpt(text: str) -> str:
    """A piece of a file, fit to quote in a message."""
    return repr(text.strip() if len(text) <= 60 else text[:57].strip() + "...")


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    """A pipe has no size to check, so reading stops just past the limit."""
    return islice(iter(partial(file.read, 2**20), b""), MOST_BYTES // 2**20 + 1)


def _decode(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, "replace")
    head = raw[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4 > 4 * head[1 - offset :: 2].count(0):
            return raw.decode(encoding, "replace")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:  # a legacy code page, which only comments and unit signs can feel
        return raw.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
