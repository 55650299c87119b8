"""The tables that list a result's parts, one for each network.

A composite is an element made of several parts, its members, like a bias feed or a damping arm.
"""

from srft.circuit._ladder import Soldered
from srft.circuit._netlist import Netlist, Subcircuit
from srft.circuit._units import engineering
from srft.circuit.elements._composite import Composite, member_names, named_members
from srft.circuit.elements._element import Element, Part, branches_of, details_of
from srft.circuit.elements._lattice import Lattice
from srft.circuit.elements._line import Line
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.parts._board import board_under
from srft.present._text import Table, TextBlock


def parts_tables(netlist: Netlist) -> list[TextBlock]:
    """Tabulate the parts of every network, and those around each device that has any."""
    return [
        _parts_table(subcircuit)
        for subcircuit in netlist.subcircuits
        if subcircuit.branches or subcircuit in netlist.networks
    ]


def named_parts(name: str, element: Element) -> list[tuple[str, Element]]:
    """Split a balun or a composite into its parts, each with its name. Any other element stands alone."""
    if isinstance(element, Lattice):
        return [(branch.name, branch.element) for branch in branches_of(element, name, ("", ""))]
    return named_members(name, element)


def detail_text(element: Element) -> str:
    """Describe what an element has beyond its value, such as its losses, its dimensions and its pads and via."""
    details = list(details_of(element))
    if isinstance(element, Part | Vacancy) and element.pad:
        details.append(f"pads {engineering(element.pad, 'F')}")
    if isinstance(element, Soldered):
        board = board_under(element)
        if board.via:
            details.append(f"via {engineering(board.via, 'H')}")
        if board.link:
            details.append(f"link {engineering(board.link, 'H')}")
        if board.track:
            details.append(f"after {engineering(board.track, 's')} of track")
    return ", ".join(details)


def _parts_table(network: Subcircuit) -> TextBlock:
    """Tabulate one network's parts from the source to the load, or say that it has none."""
    if not network.elements:
        if network.name:
            return f"The {network.name} network has no parts."
        return "No parts: the load goes straight on the source."

    rows = []
    for element_name, element in network.elements:
        roles = _member_roles(element_name, element)
        for name, part in named_parts(element_name, element):
            connection = _connection_text(part, element)
            if roles.get(name):
                connection += f", {roles[name]}"
            rows.append((name, connection, part.label, detail_text(part)))
    table = Table((_first_heading(network), "connection", "value", "detail"), tuple(rows))
    has_details = any(detail for *_, detail in rows)
    return table if has_details else table.without_last_column()


def _member_roles(name: str, element: Element) -> dict[str, str]:
    """Say what each member of a composite is there for, by the member's name."""
    if not isinstance(element, Composite):
        return {}
    return dict(zip(member_names(name), element.roles, strict=True))


def _connection_text(part: Element, whole: Element) -> str:
    """Say how a part is connected. `whole` is the element that it belongs to, which may be the part itself."""
    if isinstance(part, Line):
        return part.kind
    if whole.connection == "shunt" and part.connection == "series":
        return "in a side arm"
    return part.connection


def _first_heading(network: Subcircuit) -> str:
    if network.name.startswith("around"):  # the parts around a device
        return network.name
    if network.name:
        return f"{network.name} network"
    is_differential = all(len(terminals) == 2 for terminals in network.pins)
    return "from the source, in each half" if is_differential else "from the source"
