"""Check numbers as programs write them, so that a fault can name its line."""

import re

from srft.io._quantities import NUMBER
from srft.io._text import FileFault, excerpt

# A decimal number, perhaps with a sign: "-1.5e-3".
SIGNED_NUMBER = re.compile(rf"[-+]?{NUMBER}")
# A whole number above zero, of at most twelve digits: "201".
_POSITIVE_COUNT = re.compile(r"0*[1-9][0-9]{0,11}")


def split_numbers(text: str, line: int, count: int | None = None) -> list[str]:
    """Split a line at spaces, commas and semicolons. Each word must be a number, and there must be `count` if given."""
    words = text.replace(",", " ").replace(";", " ").split()
    for word in words:
        if not SIGNED_NUMBER.fullmatch(word):
            raise FileFault(f"{excerpt(word)} is not a number. Correct it, or export the file again.", line)
    if count is not None and len(words) != count:
        raise FileFault(
            f"this line has {len(words)} numbers and needs {count}, with decimal points. Correct it, or export the "
            "file again.",
            line,
        )
    return words


def parse_point_count(word: str, line: int) -> int:
    """Read the number of points that a file states for a list."""
    if not _POSITIVE_COUNT.fullmatch(word):
        raise FileFault(f"{excerpt(word)} is not a number of points. Correct it, or export the file again.", line)
    return int(word)


def check_list_length(name: str, length: int, stated_length: int, line: int) -> None:
    """Refuse a list that has another number of values than the file states."""
    if length != stated_length:
        raise FileFault(
            f"{excerpt(name)} has {length} values and should have {stated_length}. The file is cut off or damaged: "
            "export it again.",
            line,
        )
