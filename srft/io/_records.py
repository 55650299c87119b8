"""Elements as plain dictionaries, for JSON."""

from dataclasses import fields
from typing import Any

from srft.circuit._elements import Element
from srft.circuit._ladder import Ladder

Record = dict[str, Any]


def ladder_records(ladder: Ladder) -> list[Record]:
    return [_element_record(element) for element in ladder]


def _element_record(element: Element) -> Record:
    """Its kind, its connection, and every field that is not at its default."""
    own = {f.name: getattr(element, f.name) for f in fields(element) if getattr(element, f.name) != f.default}
    return {"kind": element.kind, "connection": element.connection} | own
