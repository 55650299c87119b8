"""Read numbers as each locale writes them: with a point or a comma before the decimals, and marks between thousands."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from srft.io._text import FileFault, excerpt

# A whole number in groups of three digits, for each mark that may part them: "1,800,000", "1 800" or "1'800" for ",".
_GROUPED_THOUSANDS = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark} ']\d{{3}})+") for mark in ".,"}
_OTHER_MARK = {".": ",", ",": "."}


class _Cell(NamedTuple):
    line: int
    text: str


def find_decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str) -> str:
    """Tell whether "." or "," marks the decimals in these cells, each of which comes after the number of its line.

    A number in which the mark cannot part thousands is proof, such as "1,8" or "0,125". If there is none, a number
    like "1,800" is refused. So is "1.800" between semicolons, which the locales with decimal commas use.
    """
    proofs: dict[str, _Cell] = {}  # for each mark, the first cell which shows that it marks decimals
    doubts: dict[str, _Cell] = {}  # and the first in which it may mark either
    for line, cell in cells:
        for mark in ".,":
            if mark not in cell or mark in proofs:
                continue
            other_mark = _OTHER_MARK[mark]
            is_last_mark = cell.rfind(mark) > cell.rfind(other_mark)
            if cell.count(mark) > 1 and _GROUPED_THOUSANDS[mark].match(cell):
                proofs.setdefault(other_mark, _Cell(line, cell))
            elif is_last_mark and not _GROUPED_THOUSANDS[mark].fullmatch(cell):
                proofs[mark] = _Cell(line, cell)
            elif is_last_mark and mark not in doubts:
                doubts[mark] = _Cell(line, cell)

    if len(proofs) == 2:
        earlier, later = sorted(proofs.values())
        problem = f"{excerpt(later.text)} and {excerpt(earlier.text)} mark decimals differently."
        raise FileFault(f"{problem} Use one mark throughout.", later.line)
    if proofs:
        return next(iter(proofs))
    doubt = doubts.get(",")
    if doubt is None and delimiter == ";":
        doubt = doubts.get(".")
    if doubt is not None:
        raise FileFault(
            f"{excerpt(doubt.text)} may mark decimals or thousands. Write it without a thousands mark, or "
            "with another number of decimals.",
            doubt.line,
        )
    return "."


def with_decimal_point(cell: str, decimal_mark: str) -> str:
    """Rewrite a number with a decimal point, and without marks between its thousands.

    >>> with_decimal_point("1.800,5", ","), with_decimal_point("1,800.5", ".")
    ('1800.5', '1800.5')
    """
    grouped = _GROUPED_THOUSANDS[_OTHER_MARK[decimal_mark]].match(cell)
    if grouped:
        rest = cell[grouped.end() :]
        if not rest[:1].isdigit():
            cell = re.sub(r"[., ']", "", grouped[0]) + rest
    return cell.replace(",", ".") if decimal_mark == "," else cell
