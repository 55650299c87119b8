"""Inductors, capacitors and resistors with a lumped model of their losses, and their normalized form for the search."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np

from srft._arrays import Complexes, Floats, positive_number
from srft._errors import InputError
from srft.circuit._units import engineering
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import ABSENT, LEAST_NEEDED, Arm, ArmKind, Bounds, Ranges, Scale
from srft.circuit.elements._chain_polynomials import unit_value
from srft.circuit.elements._codes import (
    SERIES_C_CODE,
    SERIES_L_CODE,
    SERIES_R_CODE,
    SHUNT_C_CODE,
    SHUNT_L_CODE,
    SHUNT_R_CODE,
)
from srft.circuit.elements._element import GROUND, Connection, Element, Nodes, Part, Record, not_negative
from srft.circuit.elements._spice_constant_q import REFERENCE_FREQUENCY, loss_subcircuit
from srft.circuit.elements._spice_deck import LOOP_BREAKER, SpiceDeck
from srft.circuit.elements._spice_skin_effect import skin_effect_sections
from srft.scattering._frequency import angular

_LARGEST_SIZE = 1e5  # of a normalized part


@dataclass(frozen=True)
class Lumped(Part):
    """An inductor, a capacitor or a resistor, with its losses and parasitics.

    Parameters
    ----------
    kind : {"L", "C", "R"}
    connection : {"series", "shunt"}
    value : float
        The inductance, capacitance or resistance, in henries, farads or ohms.
    pad : float, optional
        The capacitance to ground under each terminal that is not grounded, in farads.
    designator : str, optional
        The part's name on the board, such as "C12".
    via : float, optional
        For a part in shunt, the inductance between it and the ground, in henries.
    track : float, optional
        The delay of a 50 ohm track that leads to the part from the source's side, in seconds.
    resistance : float, optional
        A fixed loss in series with the part, in ohms.
    q : float, optional
        The quality factor, which adds the reactance over `q` to the series loss. It is the same at all frequencies,
        unless there is a `skin_frequency`.
    skin_frequency : float, optional
        For an inductor, the frequency in Hz at which it has its `q`. The Q then grows with the root of frequency.
    series_inductance : float, optional
        An inductance in series with the part and its loss, in henries.
    parallel_capacitance : float, optional
        A capacitance across all of these, in farads.

    Examples
    --------
    >>> print(Lumped("L", "series", 5.6e-9, q=40))
    series L 5.6 nH
    """

    _: KW_ONLY
    resistance: float = 0.0
    q: float | None = None
    skin_frequency: float | None = None
    series_inductance: float = 0.0
    parallel_capacitance: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("resistance", "series_inductance", "parallel_capacitance"):
            self._check_number(name, not_negative)
        for name in ("q", "skin_frequency"):
            if getattr(self, name) is not None:
                self._check_number(name, positive_number)
        if self.skin_frequency and not (self.q and self.kind == "L"):
            raise InputError("A skin_frequency is where an inductor has its q. Give both, to an inductor.")


def scaling_impedance(part: Lumped, frequency: Floats) -> Complexes:
    """Compute the share of a part's impedance that scales with its value: the reactance, and the loss of its Q."""
    omega = angular(frequency)
    if part.kind == "R":
        return np.full(omega.shape, complex(part.value))
    dissipation_factor: float | Floats = 1 / part.q if part.q else 0.0
    if part.skin_frequency:
        dissipation_factor = dissipation_factor * np.sqrt(2 * np.pi * part.skin_frequency / omega)
    if part.kind == "L":
        return np.asarray(omega * part.value * (dissipation_factor + 1j))
    return np.asarray((dissipation_factor - 1j) / (omega * part.value))


def parasitics(part: Lumped, frequency: Floats) -> tuple[Complexes, Complexes]:
    """Compute what does not scale with a part's value: the impedance in series, and the admittance across it all."""
    p = (1j * angular(frequency)).astype(np.complex128)
    return part.resistance + p * part.series_inductance, p * part.parallel_capacitance


@generic.impedance_of.register
def _impedance(part: Lumped, frequency: Floats, factor: float | Floats) -> Complexes:
    impedance_factor = 1 / factor if part.kind == "C" else factor
    impedance = impedance_factor * scaling_impedance(part, frequency)
    if not (part.resistance or part.series_inductance or part.parallel_capacitance):
        return np.asarray(impedance)
    series_impedance, parallel_admittance = parasitics(part, frequency)
    if not part.parallel_capacitance:
        return np.asarray(impedance + series_impedance)
    return np.asarray(1 / (1 / (impedance + series_impedance) + parallel_admittance))


@generic.details_of.register
def _details(part: Lumped) -> list[str]:
    details = []
    if part.q and part.skin_frequency:
        details.append(f"Q {round(part.q, 1):g} at {engineering(part.skin_frequency, 'Hz')}")
    elif part.q:
        details.append(f"Q {round(part.q, 1):g}")
    if part.resistance:
        details.append(f"ESR {engineering(part.resistance, 'Ω', 3)}")
    parasitic = part.parallel_capacitance if part.kind == "L" else part.series_inductance
    if parasitic and part.kind != "R":
        self_resonance = 1 / (2 * math.pi * math.sqrt(part.value * parasitic))
        details.append(f"SRF {engineering(self_resonance, 'Hz', 2)}")
    return details


@generic.spice_lines.register
def _spice(part: Lumped, name: str, nodes: Nodes, deck: SpiceDeck) -> list[str]:
    """Write the part and its losses as sections in series, with any parallel capacitance across them all."""
    start, end = nodes
    sections = _spice_sections(part, name, deck, is_grounded=end == GROUND)
    inner_nodes = [f"{name}_{k}" for k in range(1, len(sections))]
    joints = [start, *inner_nodes, end]
    lines = []
    for k, section in enumerate(sections):
        for component, value in section.items():
            lines.append(f"{component} {joints[k]} {joints[k + 1]} {value}")
    if part.parallel_capacitance:
        lines.append(f"Cp{name} {start} {end} {part.parallel_capacitance!r}")
    return lines


def _spice_sections(part: Lumped, name: str, deck: SpiceDeck, *, is_grounded: bool) -> list[dict[str, str]]:
    """List the sections that lie in series in a part's model. Each has the values of parallel components by name."""
    sections = [{name: repr(part.value)}]
    if part.skin_frequency:
        sections = skin_effect_sections(name, deck.bands, scaling_impedance(part, deck.bands))
    elif part.q and part.kind != "R":
        subcircuit = f"{deck.name}_loss_of_{part.kind}"
        deck.subcircuits[subcircuit] = loss_subcircuit(subcircuit, part.kind, deck.sweep)
        ohms = scaling_impedance(part, np.array([REFERENCE_FREQUENCY])).real.item()
        sections.append({f"X{name}": f"{subcircuit} params: ohms={ohms!r}"})
    if part.resistance:
        sections.append({f"R{name}": repr(part.resistance)})
    elif part.kind == "L" and is_grounded:
        sections.append({f"R{name}": repr(LOOP_BREAKER)})
    if part.series_inductance:
        sections.append({f"Ls{name}": repr(part.series_inductance)})
    return sections


def _from_record(record: Record, vendor: object) -> Element:
    return generic.from_fields(Lumped, record)


generic.RECORD_READERS.update(L=_from_record, C=_from_record, R=_from_record)


def _size_bounds(low: float, high: float, least: float) -> Bounds:
    """Narrow a range of sizes to between `least` and `_LARGEST_SIZE`, as far as that leaves any of it."""
    return max(low, min(least, high)), min(high, max(_LARGEST_SIZE, low))


def _reciprocal(number: float) -> float:
    return 1 / number if number else math.inf


class PartKind(ArmKind):
    """An inductor or a capacitor, in series or in shunt, as the search sees it.

    Its size x scales its normalized immittance, which is the impedance in series and the admittance in shunt. That is
    x p for a series L or a shunt C, and x / p for a series C or a shunt L. So a size of 0 always means that the part is
    absent, and a series resonance is a straight line among the variables and not a curved valley.
    """

    connection: Connection

    def __init__(self, code: int, connection: Connection, letter: Literal["L", "C"]) -> None:
        super().__init__((code,), connection)
        self.letter = letter
        self.blocks_dc = (letter == "C") == (connection == "series")
        if self.blocks_dc:
            self.at_dc = "blocks" if letter == "C" else "shorts"

    def value(self, size: float, scale: Scale) -> float:
        """Convert a size to henries or farads."""
        normalized_value = 1 / size if self.blocks_dc else size
        return unit_value(self.letter, scale.frequency, scale.resistance) * normalized_value

    def element(self, arm: Arm, scale: Scale) -> Lumped:
        return Lumped(self.letter, self.connection, self.value(arm.size, scale))

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        values = ranges.inductance if self.letter == "L" else ranges.capacitance
        sizes = [value / self.value(1.0, scale) for value in values]
        if self.blocks_dc:
            sizes = [_reciprocal(size) for size in sizes]
        low, high = sorted(sizes)
        least = LEAST_NEEDED if self is ranges.needed else ABSENT
        return [_size_bounds(low, high, least)]

    def unit_parts(self, scale: Scale) -> list[Lumped]:
        return [self.element(Arm(self, 1.0), scale)]


SERIES_L = PartKind(SERIES_L_CODE, "series", "L")
SERIES_C = PartKind(SERIES_C_CODE, "series", "C")
SHUNT_C = PartKind(SHUNT_C_CODE, "shunt", "C")
SHUNT_L = PartKind(SHUNT_L_CODE, "shunt", "L")
PARTS = (SERIES_L, SERIES_C, SHUNT_C, SHUNT_L)
PART_KINDS: dict[tuple[str, str], PartKind] = {(kind.letter, kind.connection): kind for kind in PARTS}


class _ResistorKind(ArmKind):
    """A resistor as the search sees it. Its size is its normalized resistance in series, or conductance in shunt."""

    connection: Connection

    def __init__(self, code: int, connection: Connection) -> None:
        super().__init__((code,), connection)
        self.at_dc = "shorts" if connection == "shunt" else "passes"

    def element(self, arm: Arm, scale: Scale) -> Lumped:
        normalized_resistance = arm.size if self.connection == "series" else 1 / arm.size
        return Lumped("R", self.connection, scale.resistance * normalized_resistance)

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        low, high = (ohms / scale.resistance for ohms in ranges.resistance)
        if self.connection == "shunt":
            low, high = 1 / high, _reciprocal(low)
        return [_size_bounds(low, high, ABSENT)]

    def unit_parts(self, scale: Scale) -> list[Lumped]:
        return [self.element(Arm(self, 1.0), scale)]


SERIES_R = _ResistorKind(SERIES_R_CODE, "series")
SHUNT_R = _ResistorKind(SHUNT_R_CODE, "shunt")
RESISTORS = (SERIES_R, SHUNT_R)
