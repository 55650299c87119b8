"""Two elements for antennas with several ports: the mark that ends a port's ladder, and a short across a port."""

from dataclasses import dataclass

import numpy as np

from srft._arrays import Floats
from srft.circuit.elements import _element as generic
from srft.circuit.elements._element import Element, Entries, Factors, Nodes, Record, Stroke, Symbol
from srft.circuit.elements._spice_deck import LOOP_BREAKER, SpiceDeck


@dataclass(frozen=True)
class PortMark(Element):
    """The end of one port's ladder, where the ladders of all an antenna's ports are kept in one sequence.

    Electrically it is a plain connection.
    """

    kind = "port"
    connection = "cascade"
    part_count = 0
    label = ""


@generic.chain_entries.register
def _mark_entries(mark: PortMark, frequency: Floats, factors: Factors) -> Entries:
    return 1, 0, np.zeros(len(frequency), np.complex128), 1


@dataclass(frozen=True)
class Grounding(Element):
    """A link of 0 Ω to ground. A true short has no chain matrix, so it is computed as the tiny `LOOP_BREAKER`."""

    kind = "R"
    connection = "shunt"
    part_count = 0
    value = 0.0
    label = "0 Ω link"


@generic.chain_entries.register
def _grounding_entries(link: Grounding, frequency: Floats, factors: Factors) -> Entries:
    return 1, 0, np.full(len(frequency), 1 / LOOP_BREAKER + 0j), 1


@generic.spice_lines.register
def _spice(link: Grounding, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    start, end = nodes
    return [f"{name} {start} {end} {LOOP_BREAKER:g}"]


@generic.symbol_of.register
def _symbol(link: Grounding) -> Symbol:
    return Symbol([Stroke("R")], [link.label], "shunt")


@generic.record_of.register
def _record(link: Grounding) -> Record:
    return generic.record_of_fields(link) | {"value": 0.0}


generic.RECORD_READERS["grounding"] = lambda record, vendor: Grounding()
