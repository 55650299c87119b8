"""The ideal transformer, and its form for the search."""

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

_TURNS_RATIOS = (1e-3, 1e3)  # the least and the most that the search tries


@dataclass(frozen=True)
class Transformer(Element):
    """An ideal transformer.

    Parameters
    ----------
    value : float
        The turns on the source side for each turn on the load side. A negative ratio inverts the phase.

    Examples
    --------
    >>> print(Transformer(0.5))
    transformer 1:2
    """

    value: float
    kind = "transformer"
    connection = "cascade"
    part_count = 0

    def __post_init__(self) -> None:
        self._check_number("value", finite_number)
        if self.value == 0:
            raise InputError("A transformer's ratio cannot be zero.")

    @property
    def label(self) -> str:
        """The turns ratio, such as "1:2"."""
        return f"{self.value:.4g}:1" if abs(self.value) >= 1 else f"1:{1 / self.value:.4g}"


@generic.chain_entries.register
def _entries(transformer: Transformer, frequency: Floats, factors: Factors) -> Entries:
    return np.full(frequency.shape, transformer.value), 0, 0, 1 / transformer.value


@generic.chain_polynomials.register
def _polynomials(transformer: Transformer, frequency: float, resistance: float) -> ChainPolynomials:
    return ChainPolynomials(transformer.value * ONE, ZERO, ZERO, ONE / transformer.value, ONE)


@generic.dc_links.register
def _dc_links(transformer: Transformer, nodes: Nodes) -> list[Nodes]:
    """Let each winding ground its node."""
    return [(node, GROUND) for node in nodes]


@generic.spice_lines.register
def _spice(transformer: Transformer, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    """Write controlled sources: V senses the primary's current, E sets its voltage, and F drives the secondary."""
    primary, secondary = nodes
    turns = repr(transformer.value)
    return [
        f"V{name} {primary} {name}_a DC 0",
        f"E{name} {name}_a 0 {secondary} 0 {turns}",
        f"F{name} 0 {secondary} V{name} {turns}",
    ]


@generic.symbol_of.register
def _symbol(transformer: Transformer) -> Symbol:
    strokes = []
    for terminal, x, winding in ((0, 0.345, "L"), (1, 0.655, "flipped L")):
        strokes.append(Stroke("wire", (terminal, 0), (x, 0)))
        strokes.append(Stroke(winding, (x, 0), (x, -1)))
        strokes.append(Stroke("ground", (x, -1)))
    return Symbol(strokes, [f"ideal {transformer.label}"], transformer.connection)


@generic.details_of.register
def _details(transformer: Transformer) -> list[str]:
    return ["ideal"]


generic.RECORD_READERS["transformer"] = lambda record, vendor: generic.from_fields(Transformer, record)


class _TransformerKind(ArmKind):
    """A transformer as the search sees it. Its size is its turns ratio, and it only ever stands at the load."""

    part_count = 0

    def element(self, arm: Arm, scale: Scale) -> Transformer:
        return Transformer(arm.size)

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        return [_TURNS_RATIOS]


TRANSFORMER = _TransformerKind((TRANSFORMER_CODE,), "cascade")
