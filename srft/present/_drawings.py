"""The records from which a circuit's schematic and its copper are drawn, made from its netlist."""

from srft.circuit._layout import Layout
from srft.circuit._n_port import NPort
from srft.circuit._netlist import Netlist, Subcircuit
from srft.circuit.elements._composite import Composite, named_members, with_suffix
from srft.circuit.elements._element import Element, Symbol, symbol_of
from srft.circuit.elements._lattice import Lattice, second_terminal
from srft.circuit.elements._line import Line
from srft.plot._charts import Copper, Schematic, SchematicRow
from srft.present._parts_table import named_parts

_Column = tuple[Symbol, Symbol | None]  # a symbol, and the one under it on the second line of a balanced circuit


def copper_of(layout: Layout, netlist: Netlist) -> Copper:
    """Pair a layout with the width and the length of each of its strips."""
    sizes = {}
    for branch in netlist.branches:
        line = branch.element
        if isinstance(line, Line) and line.width and line.length:
            sizes[branch.name] = (line.width, line.length)
    return Copper(layout, sizes)


def schematic_of(netlist: Netlist) -> Schematic:
    """List a circuit's captioned symbols from source to load. An antenna gets a row for each port's network."""
    source_is_balanced = len(netlist.networks[0].pins[0]) == 2
    load_is_balanced = len(netlist.networks[-1].pins[1]) == 2
    columns = []
    for network in netlist.subcircuits:
        for name, element in network.elements:
            columns += _columns_of(name, element, is_differential=source_is_balanced and load_is_balanced)

    # A device is captioned with its designator, and a bias feed with its supply. Both come in the netlist's order.
    labels_by_connection = {"device": (block.name for block in netlist.blocks), "feed": iter(netlist.supplies)}
    symbols = []
    lower_symbols = {}
    for index, (upper, lower) in enumerate(columns):
        if upper.connection in labels_by_connection:
            label = next(labels_by_connection[upper.connection])
            upper = upper._replace(caption=[label, *upper.caption])
            if lower:
                lower = lower._replace(caption=[second_terminal(label)])
        symbols.append(upper)
        if lower:
            lower_symbols[index] = lower

    is_antenna = isinstance(netlist.blocks[0].data, NPort)
    rows = [_antenna_row(network) for network in netlist.networks] if is_antenna else []
    return Schematic(symbols, lower_symbols, (source_is_balanced, load_is_balanced), rows)


def _columns_of(name: str, element: Element, is_differential: bool) -> list[_Column]:
    """Make the symbols of one element. A lattice balun takes two columns, and any other element one."""
    if isinstance(element, Lattice):
        symbols = [_captioned_symbol(part_name, part) for part_name, part in named_parts(name, element)]
        series_inductor, shunt_capacitor, series_capacitor, shunt_inductor = symbols
        series_column = (series_inductor, series_capacitor)
        shunt_column = (shunt_capacitor, shunt_inductor)
        if element.balanced_side == "load":
            return [series_column, shunt_column]
        return [shunt_column, series_column]
    if is_differential:
        upper = _captioned_symbol(with_suffix(name, "a"), element)
        lower = _captioned_symbol(with_suffix(name, "b"), element)
        return [(upper, lower)]
    return [(_captioned_symbol(name, element), None)]


def _captioned_symbol(name: str, element: Element) -> Symbol:
    """Make an element's symbol, with its name over its value. In a composite, each of the parts gets its own name."""
    symbol = symbol_of(element)
    if not isinstance(element, Composite):
        return symbol._replace(caption=[name, *symbol.caption])
    members = [_captioned_symbol(member_name, member) for member_name, member in named_members(name, element)]
    side_count = len(symbol.side)
    return symbol._replace(side=members[:side_count], across=members[side_count:])


def _antenna_row(network: Subcircuit) -> SchematicRow:
    """Label the network of "port 1" from "feed 1" to "antenna 1". That of a tuner port has no feed."""
    first_pin = network.pins[0][0]
    feed_label = network.name.replace("port", "feed") if first_pin.startswith("feed") else ""
    return SchematicRow(len(network.elements), feed_label, network.name.replace("port", "antenna"))
