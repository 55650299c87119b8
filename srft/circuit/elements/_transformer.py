"""The ideal transformer."""

from dataclasses import dataclass

import numpy as np

from srft._arrays import Floats, finite_number
from srft._errors import InputError
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import Arm, ArmKind, Bounds, Ranges, Scale
from srft.circuit.elements._chain_polynomials import ONE, ZERO, ChainPolynomials
from srft.circuit.elements._codes import TRANSFORMER_CODE
from srft.circuit.elements._element import GROUND, Element, Entries, Factors, Nodes, Stroke, Symbol
from srft.circuit.elements._spice_deck import SpiceDeck


@dataclass(frozen=True)
class Transformer(Element):
    """An ideal transformer with `value` turns on the source side for each turn on the load side."""

    value: float
    kind = "transformer"
    connection = "cascade"
    part_count = 0

    def __post_init__(self) -> None:
        self._settle("value", finite_number)
        if self.value == 0:
            raise InputError("A transformer's ratio cannot be zero.")

    @property
    def label(self) -> str:
        return f"{self.value:.4g}:1" if abs(self.value) >= 1 else f"1:{1 / self.value:.4g}"


@generic.chain_entries.register
def _entries(transformer: Transformer, frequency: Floats, factors: Factors) -> Entries:
    return np.full(frequency.shape, transformer.value), 0, 0, 1 / transformer.value


@generic.chain_polynomials.register
def _polynomials(transformer: Transformer, frequency: float, resistance: float) -> ChainPolynomials:
    return transformer.value * ONE, ZERO, ZERO, ONE / transformer.value, ONE


@generic.dc_links.register
def _dc_links(transformer: Transformer, nodes: Nodes) -> list[Nodes]:
    return [(node, GROUND) for node in nodes]


@generic.spice_lines.register
def _spice(transformer: Transformer, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    (start, end), turns = nodes, repr(transformer.value)
    return [f"V{name} {start} {name}_a DC 0", f"E{name} {name}_a 0 {end} 0 {turns}", f"F{name} 0 {end} V{name} {turns}"]


@generic.symbol_of.register
def _symbol(transformer: Transformer) -> Symbol:
    strokes = []
    for outer, x, winding in ((0, 0.345, "L"), (1, 0.655, "flipped L")):
        strokes += [Stroke("wire", (outer, 0), (x, 0)), Stroke(winding, (x, 0), (x, -1)), Stroke("ground", (x, -1))]
    return Symbol(strokes, [f"ideal {transformer.label}"], transformer.connection)


@generic.details_of.register
def _details(transformer: Transformer) -> list[str]:
    return ["ideal"]


generic.RECORD_READERS["transformer"] = lambda record, _: generic.from_fields(Transformer, record)


class _TransformerKind(ArmKind):
    """The size is its ratio. It only ever stands at the load."""

    part_count = 0

    def element(self, arm: Arm, scale: Scale) -> Transformer:
        return Transformer(arm.size)

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        return [(1e-3, 1e3)]


TRANSFORMER = _TransformerKind((TRANSFORMER_CODE,), "cascade")
