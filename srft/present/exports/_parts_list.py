"""The parts list, as CSV."""

import csv
import io

from srft.analysis._circuit import Circuit
from srft.circuit.elements._element import Element, Part, Record, record_of
from srft.circuit.elements._switched import Switched
from srft.circuit.elements._transformer import Transformer
from srft.circuit.elements._vendor import VendorPart, fixture_warning
from srft.io._text import one_line
from srft.present.sentences._real_parts import IDEAL_TRANSFORMER


def parts_csv(circuit: Circuit) -> str:
    """A row for each branch: its label, then the same fields as in JSON, in SI units."""
    stress = {name: own._asdict() for name, own in (circuit.stress or {}).items()}
    rows = [
        row | ({"pad": max(pads)} if any(pads) else {}) | ({"role": role} if role else {}) | stress.get(name, {})
        for name, element, _, pads, role in circuit.netlist.branches
        for row in _rows(name, element)
    ]
    columns = dict.fromkeys(["name", "kind", "connection", "value", "label", *(key for row in rows for key in row)])
    page = io.StringIO()
    writer = csv.DictWriter(page, columns)
    writer.writeheader()
    writer.writerows({key: _inert(cell) for key, cell in row.items()} for row in rows)
    return page.getvalue()


def _rows(name: str, element: Element) -> list[Record]:
    """A switched part has one for each state."""
    if not isinstance(element, Switched):
        return [_row(name, element)]
    place: Record = {"kind": element.kind, "connection": element.connection}
    switch = element.switch._asdict() if element.switch else {"tunable": True}
    return [
        (_row(f"{name}.{state}", own) if isinstance(own, Part) else place | {"name": f"{name}.{state}", "label": own})
        | {"state": state}
        | switch
        for state, own in enumerate(element.positions, 1)
    ]


def _row(name: str, element: Element) -> Record:
    record: Record = {"name": name, "label": element.label} | record_of(element)
    if isinstance(element, VendorPart) and (warning := fixture_warning(element)):
        record |= {"apparent_value": element.data.apparent_value, "warning": warning}
    if isinstance(element, Transformer):
        record["warning"] = IDEAL_TRANSFORMER
    record = {
        key: value for key, value in record.items() if key not in ("designator", "meant_for", "artwork")
    }  # as its name says
    substrate: Record = record.pop("substrate", {})
    return record | substrate


def _inert(cell: object) -> object:
    """Text that a spreadsheet will not take for a formula."""
    if not isinstance(cell, str):
        return cell
    text = one_line(cell).strip()
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
