"""A result's S-parameters as a Touchstone file, with its parts in the comments.

A sheet is what a result hands over to be presented: its circuit, sentences, tables and charts.
"""

from srft._arrays import Floats
from srft.circuit._netlist import Netlist
from srft.circuit._units import engineering
from srft.circuit.elements._composite import named_members
from srft.circuit.elements._element import Element
from srft.io._files import PathLike
from srft.io._touchstone_writer import TouchstoneStyle
from srft.present._parts_table import detail_text
from srft.present._sheet import NetworkChoice, Sheet


def touchstone_text(
    sheet: Sheet, path: PathLike, part: NetworkChoice, grid: Floats | None, style: TouchstoneStyle
) -> str:
    """Write the whole result, or the `part` of it that `Sheet.network` takes.

    `grid` holds the frequencies in Hz. Without it, the sheet chooses them.
    """
    if grid is None:
        grid = sheet.export_sweep(part)
    network, description = sheet.network(part, grid)
    circuit = sheet.circuit
    if circuit.netlist.supplies:
        description += " The supplies are open at RF."
    comments = [
        f"srft: {sheet.title}",
        f"Worst gain {circuit.worst_gain_db:.3f} dB.",
        description,
        *_part_comments(circuit.netlist),
    ]
    return style.text(network, path, comments)


def _part_comments(netlist: Netlist) -> list[str]:
    """Write a line for each part, like "input L1: series L 2.2 nH, pads 50 fF". A lone network has no name."""
    comments = []
    for network in netlist.subcircuits:
        for element_name, element in network.elements:
            for name, member in named_members(element_name, element):
                comments.append(f"{network.name} {name}: {_describe(member)}".lstrip())
        if network.via:
            comments.append(f"{network.name}: vias of {engineering(network.via, 'H')} under the common terminal")
    return comments


def _describe(element: Element) -> str:
    kind_and_value, _, _ = str(element).partition(" (")  # the details repeat what stands in brackets
    details = detail_text(element)
    return f"{kind_and_value}, {details}" if details else kind_and_value
