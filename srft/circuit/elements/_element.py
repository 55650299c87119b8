"""What every kind of element supplies.

A class holds what users see. All else is a generic function here, which each kind's file registers for its class.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from functools import partial, singledispatch
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from numpy.typing import ArrayLike

from srft._arrays import Complexes, Floats, one_of, positive_number
from srft._deferred import Deferred
from srft._encoding import printable
from srft._errors import InputError
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._chain_polynomials import ONE, ChainPolynomials, P, arm_polynomials, normalized
from srft.circuit.elements._spice_deck import SpiceDeck
from srft.scattering._frequency import angular, in_hertz, two_by_two

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

Connection = Literal["series", "shunt"]
Entries = tuple[Any, Any, Any, Any]  # A, B, C and D, each a number or an array
Factors = Sequence[float | Floats]
Record = dict[str, Any]
Nodes = tuple[str, str]
GROUND = "0"
SUPPLY = "supply"  # how the name of a node starts where a DC supply connects

not_negative = partial(positive_number, or_zero=True)


class Element(ABC):
    """One link of a ladder: a reciprocal two-port with a `kind` and a `connection`."""

    kind: str
    connection: str
    part_count: ClassVar[int] = 1
    __dataclass_fields__: ClassVar[dict[str, Any]]  # every element is a frozen dataclass

    @property
    @abstractmethod
    def label(self) -> str:
        """The value in engineering units."""

    def abcd(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """The chain matrix at each frequency in Hz."""
        return two_by_two(*chain_entries(self, in_hertz(frequency), [1.0] * len(parts_in(self))))

    def __str__(self) -> str:
        return printable(f"{self.connection} {self.kind} {self.label}".removeprefix("cascade "))

    def _settle(self, name: str, check: Callable[[object, str], float]) -> None:
        """Check a field, and keep it as a plain float, which every file format can print."""
        object.__setattr__(self, name, check(getattr(self, name), f"An element's {name}"))


@dataclass(frozen=True)
class Part(Element):
    """A component with two terminals. `pad` is the capacitance to ground under each terminal that is not grounded.

    A `designator` is its name on the board.
    """

    kind: Literal["L", "C", "R"]
    connection: Connection
    value: float
    _: KW_ONLY
    pad: float = 0.0
    designator: str | None = None

    def __post_init__(self) -> None:
        check_designator(self.designator)
        one_of(self.kind, "A part's kind", tuple(UNITS))
        one_of(self.connection, "A part's connection", ("series", "shunt"))
        self._settle("value", positive_number)
        self._settle("pad", not_negative)

    @property
    def label(self) -> str:
        return engineering(self.value, UNITS[self.kind])

    def impedance(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """Between its terminals, at frequencies in Hz."""
        return impedance_of(self, in_hertz(frequency), 1.0)


class Branch(NamedTuple):
    """A part, a line or a transformer between two nodes. In cascade, each node is a port against ground."""

    name: str
    element: Element
    nodes: Nodes
    pads: tuple[float, float] = (0.0, 0.0)  # to ground at each node, in place of the element's own
    role: str = ""  # what it is there for, if not to match


class Stroke(NamedTuple):
    """A piece of a symbol. An element runs from (0, 0) to (1, 0), and in cascade it has the ground at (x, -1)."""

    shape: str  # L, C, R, flipped L, line, arrow or wire; or, at one point, dot, pad or ground
    start: tuple[float, float] = (0, 0)
    end: tuple[float, float] = (1, 0)


class Symbol(NamedTuple):
    strokes: Sequence[Stroke]
    caption: Sequence[str]
    connection: str  # also "open" for a shunt arm that is not grounded; "feed", "damper" and "device"
    side: Sequence[Symbol] = ()  # a ladder that leads away from the line, or from a device's common terminal
    across: Sequence[Symbol] = ()  # a device's feedback


@singledispatch
def chain_entries(element: Element, frequency: Floats, factors: Factors) -> Entries:
    """The chain matrix with the value of each of its parts scaled. A column of factors gives a row for each."""
    raise NotImplementedError(element)


@singledispatch
def impedance_of(part: Part, frequency: Floats, factor: float | Floats) -> Complexes:
    raise NotImplementedError(part)


@singledispatch
def apparent_value(part: Part) -> float:
    """What it acts as at low frequency."""
    return part.value


@singledispatch
def parts_in(element: Element) -> tuple[Part, ...]:
    """What is soldered on, and so has a tolerance."""
    return (element,) if isinstance(element, Part) else ()


@singledispatch
def part_names(element: Element, name: str) -> list[str]:
    return [branch.name for branch in branches_of(element, name, (name, name)) if isinstance(branch.element, Part)]


@singledispatch
def with_parts(element: Element, parts: Sequence[Part]) -> Element:
    """With others in the place of its own."""
    return parts[0] if parts else element


@singledispatch
def in_each_mode(element: Element) -> tuple[Element, ...]:
    """What it is in each mode of its circuit, such as with the supply open and shorted. Most have one for all."""
    return (element,)


@singledispatch
def branches_of(element: Element, name: str, nodes: Nodes) -> list[Branch]:
    """What it is in a netlist."""
    return [Branch(name, element, nodes, pads_at(nodes, element.pad if isinstance(element, Part) else 0.0))]


@singledispatch
def dc_links(element: Element, nodes: Nodes) -> list[Nodes]:
    """The pairs of nodes between which a branch conducts."""
    return [] if element.kind == "C" else [nodes]


@singledispatch
def chain_polynomials(element: Element, frequency: float, resistance: float) -> ChainPolynomials:
    """Without losses and pads, normalized to that frequency and resistance."""
    raise NotImplementedError(element)


@singledispatch
def record_of(element: Element) -> Record:
    """For JSON, the parts list and the design file. `RECORD_READERS` turn it back."""
    return own_fields(element)


@singledispatch
def spice_lines(element: Element, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    """Of a branch, without its pads."""
    raise NotImplementedError(element)


@singledispatch
def symbol_of(element: Element) -> Symbol:
    return Symbol([Stroke(element.kind)], [element.label], element.connection)


@singledispatch
def details_of(element: Element) -> list[str]:
    """What a table says of it beside its label."""
    return []


RECORD_READERS: dict[str, Callable[[Record, Mapping[str, Any]], Element]] = {}
"""By kind. Each takes the record and the vendors' data by name."""


def element_from(record: Record, vendor: Mapping[str, Any]) -> Element:
    marks = {"vendor": "part" in record, "printed": "printed" in record, "switched": "states" in record}
    marks |= {"grounding": record.get("value") == 0 and (record["kind"], record["connection"]) == ("R", "shunt")}
    marks |= {"vacant": record.get("value") == 0}
    if (kind := next(filter(marks.get, marks), record["kind"])) not in RECORD_READERS:
        raise InputError(f"An element is of the unknown kind {kind!r}.")
    return RECORD_READERS[kind](record, vendor)


def own_fields(element: Element) -> Record:
    """Its kind, its connection, and every field that is not at its default."""
    own = {f.name: getattr(element, f.name) for f in fields(element) if getattr(element, f.name) != f.default}
    return {"kind": element.kind, "connection": element.connection} | own


def from_fields(cls: type[Element], record: Record) -> Element:
    implied = {"kind", "connection", "value"} - {f.name for f in fields(cls)}
    return cls(**{key: value for key, value in record.items() if key not in implied})


def check_designator(name: str | None) -> None:
    if name is not None and not (re.fullmatch(r"[A-Za-z]\w{0,15}", name, re.A) and name not in ("load", "feed")):
        raise InputError(f"Cannot use {name!r} as a designator; write it like C12 or Z1.")


def pads_at(nodes: Nodes, pad: float) -> tuple[float, float]:
    return pad, 0.0 if nodes[1] == GROUND else pad


def arm_entries(connection: str, impedance: Complexes, pad: float, frequency: Floats) -> Entries:
    """An impedance in series with the line or across it, with the capacitance of a pad at each live end."""
    pads = 1j * pad * angular(frequency) if pad else None
    if connection == "shunt":
        return 1, 0, 1 / impedance if pads is None else 1 / impedance + pads, 1
    if pads is None:
        return 1, impedance, 0, 1
    diagonal = 1 + impedance * pads
    return diagonal, impedance, pads * (1 + diagonal), diagonal


@chain_entries.register
def _part_entries(part: Part, frequency: Floats, factors: Factors) -> Entries:
    return arm_entries(part.connection, impedance_of(part, frequency, factors[0]), part.pad, frequency)


@chain_polynomials.register
def _part_polynomials(part: Part, frequency: float, resistance: float) -> ChainPolynomials:
    size, rises = (
        normalized(part.kind, apparent_value(part), frequency, resistance),
        (part.kind == "L") == (part.connection == "series"),
    )
    return arm_polynomials(part.connection, *((size * P, ONE) if rises else (ONE / size, P)))
