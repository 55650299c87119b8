"""The parts list, as CSV."""

import csv
import io
from collections.abc import Iterable

from srft.circuit._elements import Element
from srft.io._records import element_record
from srft.io._text import one_line


def parts_csv(parts: Iterable[tuple[str, Element]]) -> str:
    """A row for each named part: its label, then the same fields as in JSON, in SI units."""
    rows = [{"name": name, "label": part.label} | element_record(part) for name, part in parts]
    columns = dict.fromkeys(["name", "kind", "connection", "value", "label", *(key for row in rows for key in row)])
    page = io.StringIO()
    writer = csv.DictWriter(page, columns)
    writer.writeheader()
    writer.writerows({key: _inert(cell) for key, cell in row.items()} for row in rows)
    return page.getvalue()


def _inert(cell: object) -> object:
    """Text that a spreadsheet will not take for a formula."""
    if not isinstance(cell, str):
        return cell
    text = one_line(cell).strip()
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
