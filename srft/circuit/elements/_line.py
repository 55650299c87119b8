"""Transmission lines and stubs, ideal or in microstrip, and their normalized form for the search."""

import math
from dataclasses import KW_ONLY, asdict, dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, one_of, positive_number
from srft._errors import InputError
from srft.circuit._chain import reciprocal_scattering
from srft.circuit._microstrip import (
    Artwork,
    Land,
    Substrate,
    dimensions,
    grounding_inductance,
    impedance_and_delay,
    open_end_extension,
    propagation,
    via_count,
)
from srft.circuit._units import engineering
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import ABSENT, LEAST_NEEDED, Arm, ArmKind, Bounds, Ranges, Scale
from srft.circuit.elements._chain_polynomials import LAMBDA, ONE, ChainPolynomials, arm_polynomials
from srft.circuit.elements._codes import LINE_CODES, OPEN_STUB_CODES, SHORTED_STUB_CODES
from srft.circuit.elements._element import Element, Entries, Factors, Nodes, Record, Stroke, Symbol
from srft.circuit.elements._spice_deck import BLEED, LOOP_BREAKER, SpiceDeck
from srft.circuit.elements._spice_tables import tabulated_ports
from srft.scattering._frequency import Z0, angular

LINE_KINDS = ("line", "open stub", "shorted stub")

# What the search first tries for a new element, normalized.
_STARTING_LINE_IMPEDANCES = (0.4, 1.0, 2.5)
_STARTING_STUB_ADMITTANCES = (0.3, 1.5)


@dataclass(frozen=True)
class Line(Element):
    """A transmission line in cascade, or a stub across the ladder.

    It is lossless, unless it has a `width`, a `length` and a `substrate`. Then it behaves as that microstrip.

    Parameters
    ----------
    kind : {"line", "open stub", "shorted stub"}
    value : float
        The characteristic impedance, in ohms.
    delay : float
        The delay one way, in seconds.
    width, length : float, optional
        The size of the strip, in metres.
    substrate : Substrate, optional
        The board that the strip is etched on.
    designator : str, optional
        The line's name on the board, such as "TL3".
    artwork : optional
        The copper around the strip, which the lines of a design come with. With it, open ends, vias, steps and
        junctions count too.

    Examples
    --------
    >>> print(Line("open stub", 35, 125e-12))
    shunt open stub 35 Ω, 125 ps
    """

    kind: Literal["line", "open stub", "shorted stub"]
    value: float
    delay: float
    _: KW_ONLY
    width: float | None = None
    length: float | None = None
    substrate: Substrate | None = None
    designator: str | None = None
    artwork: Artwork | None = None

    def __post_init__(self) -> None:
        if self.artwork and not self.substrate:
            raise InputError("Only a line on a substrate has artwork.")
        generic.check_designator(self.designator)
        one_of(self.kind, "A line's kind", LINE_KINDS)
        self._check_number("value", positive_number)
        self._check_number("delay", positive_number)
        if (self.width, self.length, self.substrate) != (None, None, None):
            self._check_number("width", positive_number)
            self._check_number("length", positive_number)
            if not isinstance(self.substrate, Substrate):
                raise InputError("A line with a width and a length needs a substrate, like srft.Substrate(3.66, 5e-4).")

    @property
    def connection(self) -> str:  # type: ignore[override]
        """How it stands in the ladder: "cascade" for a line, and "shunt" for a stub."""
        return "cascade" if self.kind == "line" else "shunt"

    @property
    def label(self) -> str:
        """The impedance and the delay in engineering units."""
        return f"{engineering(self.value, 'Ω')}, {engineering(self.delay, 's')}"


def as_microstrip(line: Line, substrate: Substrate, frequency: float) -> Line:
    """Turn a line into the strip that has its impedance and its delay at one frequency."""
    width, length = dimensions(substrate, line.value, line.delay, frequency)
    return replace(line, width=width, length=length, substrate=substrate)


def resized(line: Line, width: float, length: float, frequency: float) -> Line:
    """Give a strip another width and length, and the impedance and the delay that it then has at a frequency."""
    assert line.substrate
    impedance, delay = impedance_and_delay(line.substrate, width, length, frequency)
    return replace(line, value=impedance, delay=delay, width=width, length=length)


def split_off_track(element: Element) -> tuple[Line | None, Element]:
    """Separate an element from the track that leads to it, which becomes a line. That is None if there is no track."""
    delay = generic.track_ahead_of(element)
    if not delay:
        return None, element
    return Line("line", Z0, delay), replace(element, track=0.0)


class _EndEffects(NamedTuple):
    """How the end of an etched stub differs from an ideal open or short."""

    extension: float = 0.0  # the metres by which fringing makes an open stub seem longer
    via_inductance: float = 0.0  # under a shorted stub


def _end_effects(line: Line) -> _EndEffects:
    """Compute the effects of a stub's end. They count only for a strip that has its artwork."""
    if not (line.artwork and line.substrate and line.width) or line.kind == "line":
        return _EndEffects()
    if line.kind == "open stub":
        return _EndEffects(extension=open_end_extension(line.substrate, line.width))
    return _EndEffects(via_inductance=grounding_inductance(line.substrate, line.width))


@generic.chain_entries.register
def _entries(line: Line, frequency: Floats, factors: Factors) -> Entries:
    """Apply the equations of a line with the propagation constant γ and the length l."""
    end = _end_effects(line)
    impedance: float | Complexes
    if line.substrate and line.width and line.length:
        impedance, gamma = propagation(line.substrate, line.width, frequency)
        gamma_l = gamma * (line.length + end.extension)
    else:
        impedance = line.value
        gamma_l = np.asarray(1j * angular(frequency) * line.delay)

    if line.kind == "line":
        return np.cosh(gamma_l), impedance * np.sinh(gamma_l), np.sinh(gamma_l) / impedance, np.cosh(gamma_l)
    tanh = np.tanh(gamma_l)
    if line.kind == "open stub":
        return 1, 0, tanh / impedance, 1
    normalized_load = 1j * angular(frequency) * end.via_inductance / impedance
    return 1, 0, (1 + normalized_load * tanh) / (normalized_load + tanh) / impedance, 1


@generic.chain_polynomials.register
def _polynomials(line: Line, frequency: float, resistance: float) -> ChainPolynomials:
    """Write the matrix in Richards' variable λ = tanh γl. A line's divisor, the root of 1 - λ², is left out."""
    z = line.value / resistance
    if line.kind == "line":
        return ChainPolynomials(ONE, z * LAMBDA, LAMBDA / z, ONE, ONE)
    if line.kind == "open stub":
        return arm_polynomials("shunt", LAMBDA / z, ONE)
    return arm_polynomials("shunt", ONE / z, LAMBDA)


@generic.dc_links.register
def _dc_links(line: Line, nodes: Nodes) -> list[Nodes]:
    return [] if line.kind == "open stub" else [nodes]


@generic.details_of.register
def _details(line: Line) -> list[str]:
    if not (line.width and line.length):
        return [f"a quarter wave at {engineering(1 / (4 * line.delay), 'Hz')}"]
    size = f"{1e3 * line.width:.3f} mm wide, {1e3 * line.length:.3f} mm long"
    if line.artwork and line.kind == "shorted stub":
        vias = via_count(line.width)
        size += " to 1 via" if vias == 1 else f" to {vias} vias"
    return [size]


@generic.symbol_of.register
def _symbol(line: Line) -> Symbol:
    if line.width and line.length:
        caption = [f"w {1e3 * line.width:.2f} mm", f"l {1e3 * line.length:.2f} mm"]
    else:
        caption = line.label.split(", ")
    connection = "open" if line.kind == "open stub" else line.connection
    return Symbol([Stroke("line")], caption, connection)


@generic.record_of.register
def _record(line: Line) -> Record:
    record = generic.record_of_fields(line)
    if line.substrate:
        record["substrate"] = asdict(line.substrate)
    if line.artwork:
        record["artwork"] = line.artwork._asdict() | {"land": line.artwork.land._asdict()}
    return record


def _from_record(record: Record, vendor: object) -> Element:
    fields = dict(record)
    if "substrate" in record:
        fields["substrate"] = Substrate(**record["substrate"])
    if record.get("artwork"):
        fields["artwork"] = _artwork_from(record["artwork"])
    return generic.from_fields(Line, fields)


def _artwork_from(record: Record) -> Artwork:
    source_width = positive_number(record["source_width"], "A port's width")
    load_width = positive_number(record["load_width"], "A port's width")
    pad_sizes = [positive_number(record["land"][name], "A pad's size") for name in Land._fields]
    return Artwork(source_width, load_width, Land(*pad_sizes))


generic.RECORD_READERS.update(dict.fromkeys(LINE_KINDS, _from_record))


@generic.spice_lines.register
def _spice(line: Line, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    """Write an ideal line. A microstrip is followed by a small table for what its loss and its dispersion add."""
    end = _end_effects(line)
    far_node = nodes[1] if line.kind == "line" else f"{name}_end"
    if line.length:
        delay = line.delay * (1 + end.extension / line.length)
        ideal = Line("line", line.value, delay)
        real = replace(line, kind="line", length=line.length + end.extension)
        difference = np.linalg.inv(ideal.abcd(deck.grid)) @ real.abcd(deck.grid)
        ideal_end = f"{name}_ideal"
        table = tabulated_ports(reciprocal_scattering(difference, Z0), name, (ideal_end, far_node), deck)
    else:
        delay = line.delay
        ideal_end = far_node
        table = []
    ideal_line = f"{name} {nodes[0]} 0 {ideal_end} 0 Z0={line.value!r} TD={delay!r}"
    return [ideal_line, *table, *_spice_stub_end(line, name, far_node, end.via_inductance)]


def _spice_stub_end(line: Line, name: str, node: str, via_inductance: float) -> list[str]:
    """Write what terminates a stub at its far node. A line in cascade has nothing there."""
    if line.kind == "line":
        return []
    if line.kind == "open stub":
        return [f"R{name} {node} 0 {BLEED:g}"]
    if via_inductance:
        return [f"Lvias{name} {node} {name}_vias {via_inductance!r}", f"R{name} {name}_vias 0 {LOOP_BREAKER:g}"]
    return [f"R{name} {node} 0 {LOOP_BREAKER:g}"]


class _LineKind(ArmKind):
    """A line or a stub as the search sees it.

    Its size is a line's normalized impedance or a stub's normalized admittance. Its second variable is its length in
    radians at the scale's frequency.
    """

    is_line = True

    def __init__(self, codes: tuple[int, ...], name: Literal["line", "open stub", "shorted stub"]) -> None:
        super().__init__(codes, "cascade" if name == "line" else "shunt")
        self._name = name
        self.blocks_dc = name == "shorted stub"
        self.at_dc = "shorts" if self.blocks_dc else "passes"

    def element(self, arm: Arm, scale: Scale) -> Line:
        normalized_impedance = arm.size if self is LINE else 1 / arm.size
        delay = arm.second / (2 * math.pi * scale.frequency)
        return Line(self._name, scale.resistance * normalized_impedance, delay)

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        low, high = (ohms / scale.resistance for ohms in ranges.line_impedance)
        sizes = (low, high) if self is LINE else (1 / high, 1 / low)
        if ranges.delay:
            shortest, longest = (max(2 * math.pi * scale.frequency * delay, ABSENT) for delay in ranges.delay)
        else:
            shortest = LEAST_NEEDED if self.blocks_dc else ABSENT
            longest = math.pi
        return [sizes, (shortest, longest)]

    def starts(self, size: float, common_length: float | None = None) -> list[Arm]:
        if common_length is not None:
            length = common_length
        elif self is SHORTED_STUB:
            length = math.pi / 2  # at a quarter wave it has no effect
        else:
            length = size
        levels = _STARTING_LINE_IMPEDANCES if self is LINE else _STARTING_STUB_ADMITTANCES
        return [Arm(self, level, length) for level in levels]


LINE = _LineKind(LINE_CODES, "line")
OPEN_STUB = _LineKind(OPEN_STUB_CODES, "open stub")
SHORTED_STUB = _LineKind(SHORTED_STUB_CODES, "shorted stub")
LINES = (LINE, OPEN_STUB, SHORTED_STUB)
LINES_BY_NAME = dict(zip(LINE_KINDS, LINES, strict=True))
