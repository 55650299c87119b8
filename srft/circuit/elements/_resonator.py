"""An inductor and a capacitor that resonate in one arm of a ladder, and so make a notch: a finite transmission zero.

In a series arm the two are in parallel, which is a *tank*. In a shunt arm they are in series, which is a *trap*.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from srft._arrays import Complexes, Floats, one_of
from srft._errors import InputError
from srft.circuit._units import engineering
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import VANISHED, Arm, ArmKind, Bounds, Draft, Ranges, Scale
from srft.circuit.elements._chain_polynomials import ChainPolynomials, P, arm_polynomials, normalized
from srft.circuit.elements._codes import NOTCH_CODES, TANK_CODES, TRAP_CODES
from srft.circuit.elements._element import (
    Branch,
    Connection,
    Element,
    Entries,
    Factors,
    Nodes,
    Part,
    Record,
    Stroke,
    Symbol,
    not_negative,
)
from srft.circuit.elements._lumped import PART_KINDS, SERIES_L, SHUNT_C, Lumped
from srft.scattering._frequency import angular

_LEAST_NOTCH = 0.02  # the size of a notch that is there because it was asked for; a smaller one is too narrow to build
_LEAST_LOSS = 1e-17  # of the inductor's reactance; exactly on a lossless notch there would be no chain matrix


@dataclass(frozen=True)
class Resonator(Element):
    """An inductor and a capacitor that stop the frequency at which they resonate.

    Parameters
    ----------
    connection : {"series", "shunt"}
        In series with the line, the two parts are in parallel. From the line to ground, they are in series.
    inductor, capacitor : Lumped
        The parts, with their losses. The connections, pads and vias that they were made with do not count.
    pad : float, optional
        The capacitance to ground at each end of the resonator that is not grounded, in farads.
    junction_pad : float, optional
        For a shunt resonator, the capacitance of both pads between its parts, in farads.
    via : float, optional
        For a shunt resonator, the inductance between its capacitor and the ground, in henries.

    Examples
    --------
    >>> from srft import Lumped
    >>> trap = Resonator("shunt", Lumped("L", "series", 1e-9), Lumped("C", "series", 1e-12))
    >>> print(trap, f"at {trap.value:.4g} Hz")
    shunt LC 1 nH, 1 pF at 5.033e+09 Hz
    """

    connection: Connection
    inductor: Part
    capacitor: Part
    _: KW_ONLY
    pad: float = 0.0
    junction_pad: float = 0.0
    via: float = 0.0
    kind = "LC"
    part_count = 2

    def __post_init__(self) -> None:
        one_of(self.connection, "A resonator's connection", ("series", "shunt"))
        for part, kind in ((self.inductor, "L"), (self.capacitor, "C")):
            if not isinstance(part, Part) or part.kind != kind:
                raise InputError("A resonator takes an inductor and then a capacitor, each like srft.Lumped.")
        for name in ("pad", "junction_pad", "via"):
            self._check_number(name, not_negative)
        if self.junction_pad and self.connection == "series":
            raise InputError("The parts of a series resonator lie side by side, so it has no junction_pad.")

    @property
    def value(self) -> float:
        """The frequency of the notch in Hz, with the parasitics, the pads and the via."""
        inductance = generic.apparent_value(self.inductor)
        capacitance = generic.apparent_value(self.capacitor)
        stray_capacitance = getattr(self.inductor, "parallel_capacitance", 0.0) + self.junction_pad
        lead_inductance = getattr(self.capacitor, "series_inductance", 0.0) + generic.via_under(self)
        # The reactances cancel where t = 1 / ω² solves t² - total t + inductor_lc capacitor_lc = 0. The notch is at
        # the larger root.
        inductor_lc = inductance * stray_capacitance
        capacitor_lc = capacitance * lead_inductance
        total = inductance * capacitance + inductor_lc + capacitor_lc
        t = (total + math.sqrt(total**2 - 4 * inductor_lc * capacitor_lc)) / 2
        return 1 / (2 * math.pi * math.sqrt(t))

    @property
    def label(self) -> str:
        """The values of the two parts in engineering units."""
        return f"{self.inductor.label}, {self.capacitor.label}"


def arm_impedances(arm: Resonator, frequency: Floats, factors: Factors) -> tuple[Complexes, Complexes]:
    """Compute the impedance of the inductor, and that of the capacitor and its via with the junction's pads across."""
    inductor_factor, capacitor_factor = factors
    z_inductor = generic.impedance_of(arm.inductor, frequency, inductor_factor)
    z_capacitor = generic.over_via(arm, generic.impedance_of(arm.capacitor, frequency, capacitor_factor), frequency)
    if arm.junction_pad:
        z_capacitor = z_capacitor / (1 + 1j * angular(frequency) * arm.junction_pad * z_capacitor)
    return z_inductor, z_capacitor


@generic.parts_in.register
def _parts(arm: Resonator) -> tuple[Part, ...]:
    return arm.inductor, arm.capacitor


@generic.with_parts.register
def _with_parts(arm: Resonator, parts: Sequence[Part]) -> Element:
    """Replace the parts. The pads that they come with pass to the resonator, unless it has larger ones."""
    inductor, capacitor = (replace(part, connection="series", pad=0.0, via=0.0, track=0.0) for part in parts)
    new_pad = parts[0].pad
    junction_pad = max(arm.junction_pad, 2 * new_pad) if arm.connection == "shunt" else 0.0
    return replace(arm, inductor=inductor, capacitor=capacitor, pad=max(arm.pad, new_pad), junction_pad=junction_pad)


@generic.chain_entries.register
def _entries(arm: Resonator, frequency: Floats, factors: Factors) -> Entries:
    z_inductor, z_capacitor = arm_impedances(arm, frequency, factors)
    z_sum = z_inductor + z_capacitor + _LEAST_LOSS * abs(z_inductor)
    impedance = z_inductor * z_capacitor / z_sum if arm.connection == "series" else z_sum
    return generic.arm_entries(arm.connection, impedance, arm.pad, frequency)


@generic.chain_polynomials.register
def _polynomials(arm: Resonator, frequency: float, resistance: float) -> ChainPolynomials:
    """Use the immittance r p / (p² + 1 / LC), where r is 1 / C for a tank and 1 / L for a trap."""
    inductance = normalized("L", generic.apparent_value(arm.inductor), frequency, resistance)
    capacitance = normalized("C", generic.apparent_value(arm.capacitor), frequency, resistance)
    residue = 1 / capacitance if arm.connection == "series" else 1 / inductance
    denominator = np.array([[1 / (inductance * capacitance)], [0], [1]])
    return arm_polynomials(arm.connection, residue * P, denominator)


@generic.branches_of.register
def _branches(arm: Resonator, name: str, nodes: Nodes) -> list[Branch]:
    inductor = replace(arm.inductor, connection=arm.connection, via=0.0, track=0.0)
    capacitor = replace(arm.capacitor, connection=arm.connection, via=generic.via_under(arm), track=0.0)
    if arm.connection == "series":
        inductor_nodes = capacitor_nodes = nodes
    else:
        middle = f"{name}_m"
        inductor_nodes = (nodes[0], middle)
        capacitor_nodes = (middle, nodes[1])
    return [
        Branch(f"{name}.L", inductor, inductor_nodes, generic.pads_at(nodes, arm.pad)),
        Branch(f"{name}.C", capacitor, capacitor_nodes, (arm.junction_pad, 0.0)),
    ]


@generic.details_of.register
def _details(arm: Resonator) -> list[str]:
    details = [f"notch at {engineering(arm.value, 'Hz')}"]
    for part in _parts(arm):
        part_details = generic.details_of(part)
        if part_details:
            details.append(f"{part.kind} {', '.join(part_details)}")
    return details


@generic.symbol_of.register
def _symbol(arm: Resonator) -> Symbol:
    if arm.connection == "series":
        strokes = _tank_strokes()
    else:
        joint = (0.62, 0)
        strokes = [Stroke("L", (0, 0), joint), Stroke("C", joint, (1, 0))]
    return Symbol(strokes, [arm.inductor.label, arm.capacitor.label], arm.connection)


def _tank_strokes() -> list[Stroke]:
    """Draw an inductor on the line, with a capacitor beside it."""
    left, right = 0.17, 0.83
    capacitor_y = -0.42
    strokes = [Stroke("L", (left, 0), (right, 0)), Stroke("C", (left, capacitor_y), (right, capacitor_y))]
    for terminal, x in ((0, left), (1, right)):
        strokes.append(Stroke("wire", (terminal, 0), (x, 0)))
        strokes.append(Stroke("wire", (x, 0), (x, capacitor_y)))
        strokes.append(Stroke("dot", (x, 0)))
    return strokes


@generic.record_of.register
def _record(arm: Resonator) -> Record:
    parts = {"inductor": generic.record_of(arm.inductor), "capacitor": generic.record_of(arm.capacitor)}
    return generic.record_of_fields(arm) | {"value": arm.value} | parts


def _from_record(record: Record, vendor: Mapping[str, object]) -> Element:
    parts = {name: generic.element_from(record[name], vendor) for name in ("inductor", "capacitor")}
    return generic.from_fields(Resonator, record | parts)


generic.RECORD_READERS["LC"] = _from_record


class ResonatorKind(ArmKind):
    """A tank or a trap as the search sees it, free to resonate anywhere.

    A tank is a series L with a C across it, and a trap is a shunt C with an L in series. The arm's size is the
    normalized value of that main part, and its second variable is that of the other. `parts` has their kinds.
    """

    connection: Connection
    part_count = 2

    def __init__(self, codes: tuple[int, ...], connection: Connection) -> None:
        super().__init__(codes, connection)
        self.parts = (SERIES_L, SHUNT_C) if connection == "series" else (SHUNT_C, SERIES_L)

    def tuned(self, size: float, notch: float) -> Arm:
        """Build the arm of a given size that resonates at the normalized frequency `notch`."""
        return Arm(self, size, 1 / (size * notch**2))

    def element(self, arm: Arm, scale: Scale) -> Resonator:
        if self.connection == "series":
            inductor_size, capacitor_size = arm.size, arm.second
        else:
            capacitor_size, inductor_size = arm.size, arm.second
        inductor = Lumped("L", "series", SERIES_L.value(inductor_size, scale))
        capacitor = Lumped("C", "series", SHUNT_C.value(capacitor_size, scale))
        return Resonator(self.connection, inductor, capacitor)

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        least, most = ranges.capacitance
        pads = 2 * ranges.pad if self.connection == "shunt" else 0.0  # which count as part of a trap's capacitor
        least = min(max(least, ranges.least_tuning, pads), most)
        padded_ranges = ranges._replace(capacitance=(least + pads, most + pads))
        return [bounds for part in self.parts for bounds in part.bounds(padded_ranges, scale)]

    def unit_parts(self, scale: Scale) -> list[Lumped]:
        free_parts = self.parts[: len(self.codes)]
        return [part.unit_parts(scale)[0] for part in free_parts]

    def remains(self, arm: Arm) -> Draft:
        """Keep the main part, unless it is the one that has vanished."""
        return (Arm(self.parts[0], arm.size),) if arm.size > VANISHED else ()

    def reductions(self, arm: Arm) -> list[Draft]:
        """Keep either part alone."""
        main_kind = self.parts[0]
        other_kind = PART_KINDS[self.parts[1].letter, self.connection]
        return [(Arm(main_kind, arm.size),), (Arm(other_kind, 1 / arm.second),)]

    def counterpart(self, arm: Arm) -> Arm:
        """Swap a tank for the trap with the same notch, and a trap for the tank."""
        return arm._replace(kind=TRAP if self is TANK else TANK)

    def relevelled(self, arm: Arm, divisor: float) -> Arm:
        factor = divisor if self.connection == "shunt" else 1 / divisor
        second = arm.second / factor if self.has_second else 1.0
        return Arm(self, arm.size * factor, second)


class NotchKind(ResonatorKind):
    """A tank or a trap that stays tuned to `scale.notches[index]`, which the user gave, and so has one variable."""

    def __init__(self, code: int, connection: Connection, index: int) -> None:
        super().__init__((code,), connection)
        self.index = index

    def element(self, arm: Arm, scale: Scale) -> Resonator:
        return super().element(arm._replace(second=self._resonating_size(arm.size, scale)), scale)

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        """Bound the main part so that the other, which resonates with it, is within its range too."""
        (main_low, main_high), (other_low, other_high) = super().bounds(ranges, scale)
        low = max(main_low, _LEAST_NOTCH, self._resonating_size(other_high, scale))
        high = min(main_high, self._resonating_size(other_low, scale))
        if low > high:
            raise InputError("No inductor and capacitor within the ranges resonate at a notch. Widen the ranges.")
        return [(low, high)]

    def reductions(self, arm: Arm) -> list[Draft]:
        """Offer none, since the notch was asked for."""
        return []

    def counterpart(self, arm: Arm) -> Arm:
        tank, trap = NOTCHES[self.index]
        return Arm(trap if self is tank else tank, arm.size)

    def _resonating_size(self, size: float, scale: Scale) -> float:
        """Return the size of the part that resonates at the notch with a part of the given size."""
        return (scale.frequency / scale.notches[self.index]) ** 2 / size


TANK = ResonatorKind(TANK_CODES, "series")
TRAP = ResonatorKind(TRAP_CODES, "shunt")
NOTCHES = [  # a tank and a trap for each frequency that the user may give
    (NotchKind(tank_code, "series", index), NotchKind(trap_code, "shunt", index))
    for index, (tank_code, trap_code) in enumerate(NOTCH_CODES)
]
