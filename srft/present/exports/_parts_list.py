"""The parts list, as CSV."""

import csv
import io

from srft.analysis._circuit import Circuit
from srft.circuit.elements._element import Element, Part, Record, record_of, via_under
from srft.circuit.elements._switched import Switched
from srft.circuit.elements._transformer import Transformer
from srft.circuit.elements._vendor import VendorPart, fixture_warning
from srft.circuit.parts._packages import Package
from srft.io._text import one_line
from srft.present.sentences._real_parts import IDEAL_TRANSFORMER, construction_of

_FIRST_COLUMNS = ("name", "kind", "connection", "value", "label")
# The row's name already tells the designator, and the kind that an empty place was meant for. Artwork is for layouts.
_FIELDS_LEFT_OUT = ("designator", "meant_for", "artwork")
_FORMULA_STARTS = ("=", "+", "-", "@")


def parts_csv(circuit: Circuit) -> str:
    """Write a row for each branch of the netlist: its name and label, then the same fields as in JSON, in SI units."""
    rows = _circuit_rows(circuit)
    columns = list(_FIRST_COLUMNS)
    for row in rows:
        columns += [key for key in row if key not in columns]

    output = io.StringIO()
    writer = csv.DictWriter(output, columns)
    writer.writeheader()
    for row in rows:
        writer.writerow({key: _safe_cell(cell) for key, cell in row.items()})
    return output.getvalue()


def _circuit_rows(circuit: Circuit) -> list[Record]:
    """Make the rows of every branch but the tracks, with its pads, via, role and stress where it has them."""
    stresses = circuit.stress or {}
    rows = []
    for branch in circuit.netlist.without_tracks:
        branch_fields: Record = {}
        if any(branch.pads):
            branch_fields["pad"] = max(branch.pads)
        if via_under(branch.element):
            branch_fields["via"] = via_under(branch.element)
        if branch.role:
            branch_fields["role"] = branch.role
        if branch.name in stresses:
            branch_fields |= stresses[branch.name]._asdict()

        if isinstance(branch.element, Switched):
            element_rows = _switched_rows(branch.name, branch.element, circuit.package)
        else:
            element_rows = [_element_row(branch.name, branch.element, circuit.package)]
        rows += [row | branch_fields for row in element_rows]
    return rows


def _switched_rows(name: str, element: Switched, package: Package | None) -> list[Record]:
    """Make a row for each state of a switched or tunable part. In a state it is a part, "open" or "short"."""
    switch_fields = element.switch._asdict() if element.switch else {"tunable": True}
    rows = []
    for state, position in enumerate(element.positions, 1):
        row_name = f"{name}.{state}"
        if isinstance(position, Part):
            row = _element_row(row_name, position, package)
        else:
            row = {"kind": element.kind, "connection": element.connection, "name": row_name, "label": position}
        rows.append(row | {"state": state} | switch_fields)
    return rows


def _element_row(name: str, element: Element, package: Package | None) -> Record:
    row: Record = {"name": name, "label": element.label} | record_of(element)
    construction = construction_of(element, package)
    if construction:
        row["construction"] = construction
    if isinstance(element, VendorPart):
        warning = fixture_warning(element)
        if warning:
            row["apparent_value"] = element.data.apparent_value
            row["warning"] = warning
    if isinstance(element, Transformer):
        row["warning"] = IDEAL_TRANSFORMER
    for key in _FIELDS_LEFT_OUT:
        row.pop(key, None)
    substrate_fields: Record = row.pop("substrate", {})  # each gets a column of its own
    return row | substrate_fields


def _safe_cell(cell: object) -> object:
    """Put text on one line, and quote it if a spreadsheet would take it for a formula."""
    if not isinstance(cell, str):
        return cell
    text = one_line(cell).strip()
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
