"""The base class of a ladder's elements, and the operations that every kind of element supplies.

An element's class holds only what users see. Everything else is a generic function of this module, such as
`chain_entries` or `spice_lines`, for which the file of each kind registers its case.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from functools import partial, singledispatch
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from srft._arrays import Complexes, Floats, one_of, positive_number
from srft._deferred import Deferred
from srft._encoding import printable
from srft._errors import InputError
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._chain_polynomials import ONE, ChainPolynomials, P, arm_polynomials, normalized
from srft.circuit.elements._spice_deck import SpiceDeck
from srft.scattering._frequency import Z0, angular, in_hertz, two_by_two

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

Connection = Literal["series", "shunt"]
Entry = Any  # a number, or an array that broadcasts to [trial, frequency]
Entries = tuple[Entry, Entry, Entry, Entry]  # A, B, C and D of a chain matrix
Factors = Sequence[float | Floats]  # for each part, what its value is multiplied by: a number, or a column of trials
Record = dict[str, Any]  # an object of JSON
Nodes = tuple[str, str]
GROUND = "0"
TRACK = "track"  # the role of a line that is only the copper between two places, and no element of the design
SUPPLY = "supply"  # how the name of a node starts where a DC supply connects

_RESERVED_NAMES = ("load", "feed")  # a netlist calls its blocks of data so

not_negative = partial(positive_number, or_zero=True)


class Element(ABC):
    """One element of a ladder: a reciprocal two-port.

    `kind` says what it is, such as "L" or "open stub". `connection` is "series", "shunt", or "cascade" for a two-port
    that is neither. `part_count` is how much it counts towards the number of elements that a design may have.
    """

    kind: str
    connection: str
    part_count: ClassVar[int] = 1
    __dataclass_fields__: ClassVar[dict[str, Any]]  # every element is a frozen dataclass

    @property
    @abstractmethod
    def label(self) -> str:
        """The value in engineering units, such as "5.6 nH"."""

    def abcd(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """Compute the element's chain (ABCD) matrix, with its losses and what it has of the board.

        Parameters
        ----------
        frequency : skrf.Frequency or array_like
            The frequencies, in Hz.

        Returns
        -------
        ndarray of complex, shape (frequencies, 2, 2)

        Examples
        --------
        >>> from srft import Lumped
        >>> Lumped("R", "series", 10).abcd([1e9]).real.tolist()
        [[[1.0, 10.0], [0.0, 1.0]]]
        """
        return two_by_two(*chain_entries(self, in_hertz(frequency), nominal_factors(self)))

    def __str__(self) -> str:
        return printable(f"{self.connection} {self.kind} {self.label}".removeprefix("cascade "))

    def _check_number(self, field_name: str, check: Callable[[object, str], float]) -> None:
        """Check a numeric field, and keep it as a plain float, which every file format can print."""
        number = check(getattr(self, field_name), f"An element's {field_name}")
        object.__setattr__(self, field_name, number)


@dataclass(frozen=True)
class Part(Element):
    """A component with two terminals: an inductor, a capacitor or a resistor.

    `pad` is the capacitance to ground under each terminal that is not grounded. `via` is the inductance between a
    part in shunt and the ground. `track` is the delay of a 50 ohm track that leads to the part from the source's side.
    `designator` is the part's name on the board, such as C12.
    """

    kind: Literal["L", "C", "R"]
    connection: Connection
    value: float
    _: KW_ONLY
    pad: float = 0.0
    designator: str | None = None
    via: float = 0.0
    track: float = 0.0

    def __post_init__(self) -> None:
        check_designator(self.designator)
        one_of(self.kind, "A part's kind", tuple(UNITS))
        one_of(self.connection, "A part's connection", ("series", "shunt"))
        self._check_number("value", positive_number)
        for name in ("pad", "via", "track"):
            self._check_number(name, not_negative)

    @property
    def label(self) -> str:
        return engineering(self.value, UNITS[self.kind])

    def impedance(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """Compute the impedance between the part's terminals, with its losses but without its pads and via.

        Parameters
        ----------
        frequency : skrf.Frequency or array_like
            The frequencies, in Hz.

        Returns
        -------
        ndarray of complex, shape (frequencies,)
            The impedance in ohms.

        Examples
        --------
        >>> from srft import Lumped
        >>> print(Lumped("L", "series", 10e-9, q=50).impedance([1e9]).round(2))
        [1.26+62.83j]
        """
        return impedance_of(self, in_hertz(frequency), 1.0)


class Branch(NamedTuple):
    """A part, a line or a transformer between two nodes of a netlist.

    If the element is in cascade, each of the two nodes is a port against ground.
    """

    name: str
    element: Element
    nodes: Nodes
    pads: tuple[float, float] = (0.0, 0.0)  # farads to ground at each node; the element's `pad` is then not read
    role: str = ""  # what it is there for, if not to match


class Stroke(NamedTuple):
    """A piece of a symbol. An element runs from (0, 0) to (1, 0), and in cascade it has the ground at (x, -1)."""

    shape: str  # L, C, R, flipped L, line, arrow or wire; or, at one point, dot, pad or ground
    start: tuple[float, float] = (0, 0)
    end: tuple[float, float] = (1, 0)


class Symbol(NamedTuple):
    """How an element looks in a schematic."""

    strokes: Sequence[Stroke]
    caption: Sequence[str]  # line by line
    connection: str  # also "open" for a shunt element that is not grounded; "feed", "damper" and "device"
    side: Sequence[Symbol] = ()  # a ladder that leads away from the line, or from a device's common terminal
    across: Sequence[Symbol] = ()  # a device's feedback


@singledispatch
def chain_entries(element: Element, frequency: Floats, factors: Factors) -> Entries:
    """Compute A, B, C and D of the element's chain matrix, with the value of each part multiplied by its factor.

    The factors are in the order of `parts_in`. Columns of factors, [trial, 1], give entries of [trial, frequency].
    """
    raise NotImplementedError(element)


@singledispatch
def impedance_of(part: Part, frequency: Floats, factor: float | Floats) -> Complexes:
    """Compute the impedance between a part's terminals, with its value multiplied by `factor`."""
    raise NotImplementedError(part)


@singledispatch
def apparent_value(part: Part) -> float:
    """Return the value that a part shows at low frequency. A vendor's data may differ from its marked value."""
    return part.value


@singledispatch
def parts_in(element: Element) -> tuple[Part, ...]:
    """List the element's parts: what is soldered on, and so has a tolerance."""
    return (element,) if isinstance(element, Part) else ()


@singledispatch
def part_names(element: Element, name: str) -> list[str]:
    """Name the parts of the element that is called `name`, in the order of `parts_in`."""
    branches = branches_of(element, name, (name, name))  # any nodes will do
    return [branch.name for branch in branches if isinstance(branch.element, Part)]


@singledispatch
def with_parts(element: Element, parts: Sequence[Part]) -> Element:
    """Return the element with its parts replaced by `parts`, which are in the order of `parts_in`.

    A part comes with its own pads, via and track. An element that has those for all its parts together keeps them.
    """
    return parts[0] if parts else element


@singledispatch
def in_each_mode(element: Element) -> tuple[Element, ...]:
    """List what the element is in each mode of its circuit. Most elements are the same in all, and give one entry.

    A mode is a condition in which the circuit has to work: a state of its switches, or its DC supplies open or shorted.
    """
    return (element,)


@singledispatch
def branches_of(element: Element, name: str, nodes: Nodes) -> list[Branch]:
    """Break the element that lies between two nodes down into the branches of a netlist."""
    pad = element.pad if isinstance(element, Part) else 0.0
    return [Branch(name, element, nodes, pads_at(nodes, pad))]


@singledispatch
def dc_links(element: Element, nodes: Nodes) -> list[Nodes]:
    """List the pairs of nodes between which the element of a branch conducts DC."""
    return [] if element.kind == "C" else [nodes]


@singledispatch
def chain_polynomials(element: Element, frequency: float, resistance: float) -> ChainPolynomials:
    """Write the chain matrix as polynomials, without losses and pads, normalized to a frequency and a resistance."""
    raise NotImplementedError(element)


@singledispatch
def record_of(element: Element) -> Record:
    """Describe the element for JSON, the parts list and the design file. `element_from` is the inverse."""
    return record_of_fields(element)


@singledispatch
def spice_lines(element: Element, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    """Write the element of one branch as lines of SPICE, without its pads and its via."""
    raise NotImplementedError(element)


@singledispatch
def symbol_of(element: Element) -> Symbol:
    """Describe how the element is drawn in a schematic."""
    return Symbol([Stroke(element.kind)], [element.label], element.connection)


@singledispatch
def details_of(element: Element) -> list[str]:
    """List the phrases that a table of parts shows beside the element's label, such as "Q 50"."""
    return []


RECORD_READERS: dict[str, Callable[[Record, Mapping[str, Any]], Element]] = {}
"""What builds an element from its record and the vendors' data by name. The keys are those of `_reader_key`."""


def element_from(record: Record, vendor: Mapping[str, Any]) -> Element:
    """Build the element that a record describes. `vendor` holds the `PartData` of vendors' parts by name."""
    key = _reader_key(record)
    if key not in RECORD_READERS:
        raise InputError(f"An element is of the unknown kind {key!r}.")
    return RECORD_READERS[key](record, vendor)


def _reader_key(record: Record) -> str:
    """Tell which class a record belongs to. Several share the kinds L, C and R, and differ in their other keys."""
    kind: str = record["kind"]
    has_no_value = record.get("value") == 0
    is_grounding = has_no_value and record["connection"] == "shunt" and kind == "R"
    if "part" in record:
        return "vendor"
    if "printed" in record:
        return "printed"
    if "states" in record:
        return "switched"
    if is_grounding:
        return "grounding"
    if has_no_value:
        return "vacant"
    return kind


def record_of_fields(element: Element) -> Record:
    """Record the element's kind, its connection, and every field that is not at its default."""
    record: Record = {"kind": element.kind, "connection": element.connection}
    for field in fields(element):
        value = getattr(element, field.name)
        if value != field.default:
            record[field.name] = value
    return record


def from_fields(cls: type[Element], record: Record) -> Element:
    """Call a class with a record's entries, but for a kind, a connection or a value that the class itself implies."""
    implied = {"kind", "connection", "value"} - {field.name for field in fields(cls)}
    return cls(**{key: value for key, value in record.items() if key not in implied})


def nominal_factors(element: Element) -> Factors:
    """Return the factors that leave each of the element's parts at its value."""
    return [1.0] * len(parts_in(element))


def check_designator(name: str | None) -> None:
    """Refuse a designator that could not stand in a netlist."""
    if name is None:
        return
    if not re.fullmatch(r"[A-Za-z]\w{0,15}", name, re.ASCII) or name in _RESERVED_NAMES:
        raise InputError(f"Cannot use {name!r} as a designator; write it like C12 or Z1.")


def pads_at(nodes: Nodes, pad: float) -> tuple[float, float]:
    """Return the pad capacitance at each of a branch's nodes. A grounded end has none."""
    return (pad, 0.0) if nodes[1] == GROUND else (pad, pad)


def arm_entries(connection: str, impedance: Complexes, pad: float, frequency: Floats) -> Entries:
    """Compute the chain matrix of an impedance in series with the line or across it.

    Each end that is not grounded has the capacitance `pad` to ground, which makes a series impedance a pi section.
    """
    if not pad:
        return (1, 0, 1 / impedance, 1) if connection == "shunt" else (1, impedance, 0, 1)
    pad_admittance = 1j * pad * angular(frequency)
    if connection == "shunt":
        return 1, 0, 1 / impedance + pad_admittance, 1
    diagonal = 1 + impedance * pad_admittance
    return diagonal, impedance, pad_admittance * (1 + diagonal), diagonal


def via_under(element: Element) -> float:
    """Return the inductance of the via that grounds an element. Only one in shunt can have any."""
    via: float = getattr(element, "via", 0.0)
    return via if element.connection == "shunt" else 0.0


def over_via(element: Element, impedance: Complexes, frequency: Floats) -> Complexes:
    """Add the reactance of an element's via, if it has one, to the impedance of what stands on that via."""
    via = via_under(element)
    return impedance + 1j * angular(frequency) * via if via else impedance


def track_ahead_of(element: Element) -> float:
    """Return the delay of the track that leads to an element. Only a part or an unused place can have one."""
    delay: float = getattr(element, "track", 0.0)
    return delay


def behind_track(delay: float, entries: Entries, frequency: Floats) -> Entries:
    """Put a lossless track of 50 ohm, with that delay in seconds, ahead of a two-port."""
    if not delay:
        return entries
    angle = angular(frequency) * delay
    cosine, j_sine = np.cos(angle), 1j * np.sin(angle)
    a, b, c, d = entries
    return (
        cosine * a + j_sine * Z0 * c,
        cosine * b + j_sine * Z0 * d,
        j_sine / Z0 * a + cosine * c,
        j_sine / Z0 * b + cosine * d,
    )


@chain_entries.register
def _part_entries(part: Part, frequency: Floats, factors: Factors) -> Entries:
    impedance = over_via(part, impedance_of(part, frequency, factors[0]), frequency)
    return behind_track(part.track, arm_entries(part.connection, impedance, part.pad, frequency), frequency)


@chain_polynomials.register
def _part_polynomials(part: Part, frequency: float, resistance: float) -> ChainPolynomials:
    """Use the immittance x p for a series L or a shunt C, and 1 / (x p) for a series C or a shunt L."""
    x = normalized(part.kind, apparent_value(part), frequency, resistance)
    rises_with_frequency = (part.kind == "L") == (part.connection == "series")
    if rises_with_frequency:
        return arm_polynomials(part.connection, x * P, ONE)
    return arm_polynomials(part.connection, ONE / x, P)
