"""Read a file as text, whatever program saved it, and make text safe to quote in a message or write in a comment."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import BinaryIO

from srft._errors import InputError
from srft.io._file_names import Option, option_needed
from srft.io._files import PathLike

MOST_BYTES = 200_000_000
NO_MEMORY = "there is not enough memory to read it. Export fewer points or ports."

_CHUNK_BYTES = 2**20
_HEAD_BYTES = 400  # a file's type and encoding are judged by this much of it
_LONGEST_EXCERPT = 60

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# The binary protocols 2 to 5, or the text protocol's first class, dict or list: "(dp0".
_PICKLE_START = rb"\x80[\x02-\x05]|c[\w.]+\n\w+\np\d|\([dl]p\d"
# The opening tag of HTML or XML, perhaps after a byte-order mark: "<!DOCTYPE html>".
_WEB_PAGE_START = rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml)"
# The lines "Title:", "Date:" and "Plotname:", in ASCII or, as LTspice writes them, in UTF-16.
_SPICE_RAW_START = (
    rb"Title:[^\n]*\n(?:Command:[^\n]*\n)?Date:[^\n]*\n(?:Command|Plotname):"
    rb"|T\0i\0t\0l\0e\0:\0(?s:.*)\n\0P\0l\0o\0t"
)
_A_WEB_PAGE = "a web page, perhaps from a failed download"
# How files begin that are given by mistake, and what an error calls them.
_WRONG_FILE_TYPES = (
    (_PICKLE_START, "a Python pickle, which could run code if it were opened"),
    (rb"PK\x03\x04|\xd0\xcf\x11\xe0", "a spreadsheet or an archive"),  # .zip and .xlsx, or .xls
    (rb"\x1f\x8b|BZh\d|\xfd7zXZ", "compressed"),  # gzip, bzip2 or xz
    (rb"%PDF|\{\\rtf|\x89PNG|\xff\xd8\xff", "a document or a picture"),  # PDF, RTF, PNG or JPEG
    (_WEB_PAGE_START, _A_WEB_PAGE),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file"),
    (rb"\x89HDF", "an HDF5 file"),
    (rb"\x93NUMPY", "a NumPy array"),
    (_SPICE_RAW_START, "a SPICE raw file"),
    (rb"version https://git-lfs", "a Git LFS pointer and not the file itself"),
)

_PLAIN_CHARACTERS = str.maketrans(
    {
        "\N{MINUS SIGN}": "-",
        "\N{EN DASH}": "-",
        "\N{NO-BREAK SPACE}": " ",
        "\N{NARROW NO-BREAK SPACE}": " ",
        "\N{THIN SPACE}": " ",
        "\N{RIGHT SINGLE QUOTATION MARK}": "'",
        "\N{LEFT DOUBLE QUOTATION MARK}": '"',
        "\N{RIGHT DOUBLE QUOTATION MARK}": '"',
        "\N{BYTE ORDER MARK}": None,
        "\N{ZERO WIDTH SPACE}": None,
    }
)


class FileFault(Exception):
    """Something wrong in a file, raised by code that does not know the file's name. `line` counts from 1.

    Where an `option` mends it, the problem's last sentence is left open, and " with" and the option end it.
    """

    def __init__(self, problem: str, line: int | None = None, option: Option | None = None) -> None:
        super().__init__(problem)
        self.line = line
        self.option = option

    def located(self, path: PathLike) -> str:
        """Return the message with the file and the line in front of it."""
        if self.line is None:
            return f"{path}: {self}"
        return f"{path}, line {self.line}: {self}"

    def naming(self, path: PathLike) -> InputError:
        """Make the error that the user sees, which names the file."""
        if self.option:
            return option_needed(self.located(path), path, self.option)
        return InputError(self.located(path))


def read_text(path: PathLike, wanted: str, *, or_a_page: bool = False) -> str:
    """Read a text file in any usual encoding, and end its lines with plain newlines.

    A file that is not text raises a `FileFault`, which asks for `wanted` instead, such as "an MDIF file".
    So does a web page, unless `or_a_page` is set.
    """
    try:
        return _read_text(path, wanted, or_a_page)
    except MemoryError:
        raise FileFault(NO_MEMORY) from None


def plain_typography(text: str) -> str:
    """Undo what word processors do to minus signs, spaces and quotes."""
    return text if text.isascii() else text.translate(_PLAIN_CHARACTERS)


def one_line(text: str) -> str:
    """Rewrite text so that it cannot break out of a comment, in the ASCII that Touchstone and SPICE require."""
    decomposed = unicodedata.normalize("NFKD", text)
    spelled_out = decomposed.replace("Ω", "ohm").replace("μ", "u").replace("°", " deg")
    return "".join(map(_printable_ascii, spelled_out))


def excerpt(text: str) -> str:
    """Quote a piece of a file for a message, shortened if it is long."""
    if len(text) <= _LONGEST_EXCERPT:
        return repr(text.strip())
    return repr(text[: _LONGEST_EXCERPT - len("...")].strip() + "...")


def _printable_ascii(character: str) -> str:
    if unicodedata.combining(character):  # an accent, whose letter stays
        return ""
    if " " <= character <= "~":
        return character
    return " " if character.isspace() else "?"


def _read_text(path: PathLike, wanted: str, or_a_page: bool) -> str:
    raw = _read_bytes(path)
    for signature, file_type in _WRONG_FILE_TYPES:
        is_allowed = or_a_page and file_type == _A_WEB_PAGE
        if not is_allowed and re.match(signature, raw[:_HEAD_BYTES]):
            raise FileFault(f"it is {file_type}. Supply {wanted}.")
    text = _decode(raw).rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS
    if "\x00" in text:
        raise FileFault(f"it is a binary file. Supply {wanted}.")
    if not text.strip("\N{BYTE ORDER MARK} \t\r\n"):
        raise FileFault(f"it is empty. Supply {wanted}.")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removeprefix("\N{BYTE ORDER MARK}")


def _read_bytes(path: PathLike) -> bytes:
    """Read a whole file, and refuse one of more than `MOST_BYTES`."""
    try:
        location = Path(path).expanduser()
        with location.open("rb") as file:
            is_too_large = location.stat().st_size > MOST_BYTES
            raw = b"" if is_too_large else _read_up_to_limit(file)
    except OSError as error:
        raise FileFault(f"{error.strerror}. Check the name and the folder.") from None
    except (RuntimeError, TypeError, ValueError):
        raise FileFault("this is not the name of a file.") from None
    if is_too_large or len(raw) > MOST_BYTES:
        raise FileFault(f"it is over the limit of {MOST_BYTES // 10**6} MB. Export fewer points or ports.")
    return raw


def _read_up_to_limit(file: BinaryIO) -> bytes:
    """Read to the end, or to just past `MOST_BYTES`, since a pipe has no size to check beforehand."""
    chunks = []
    for _ in range(MOST_BYTES // _CHUNK_BYTES + 1):
        chunk = file.read(_CHUNK_BYTES)
        if not chunk:
            break
        chunks.append(chunk)
    return b"".join(chunks)


def _decode(raw: bytes) -> str:
    """Decode as UTF-32 or UTF-16 where the bytes show it, else as UTF-8, else in the Western code page of Windows."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, "replace")

    # UTF-16 without a mark shows itself by a zero in every other byte.
    head = raw[:_HEAD_BYTES]
    even_zeros = head[0::2].count(0)
    odd_zeros = head[1::2].count(0)
    if odd_zeros > len(head) / 4 > 4 * even_zeros:
        return raw.decode("utf-16-le", "replace")
    if even_zeros > len(head) / 4 > 4 * odd_zeros:
        return raw.decode("utf-16-be", "replace")

    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:  # a legacy code page; a wrong guess at it spoils only comments and unit signs
        return raw.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
