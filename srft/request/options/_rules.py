"""What follows from the options, taken together."""

from dataclasses import dataclass, replace
from functools import cached_property

from srft._errors import InputError
from srft.circuit._microstrip import LIGHT, Land, impedance_range, planar_guide
from srft.circuit.elements._arm import ArmKind, Bounds, Shape
from srft.circuit.elements._line import LINE, LINES, SHORTED_STUB
from srft.circuit.elements._lumped import PART_KINDS, PARTS, SERIES_C, SHUNT_C, SHUNT_L
from srft.circuit.parts._losses import Losses
from srft.request.options._footprint import Place
from srft.request.options._options import ANY_VALUE, Options
from srft.request.options._tolerance import limits_for

WORTH_A_PART_DB = 0.002
_WORTH_A_REAL_PART_DB = 0.05
_NARROWEST = 2e-4  # what a board house etches without fuss
_LINE_OHMS = (10.0, 200.0)
_KINDS: dict[str, Shape] = {"lumped": PARTS, "lines": LINES, "mixed": (*PARTS, LINE)}


@dataclass(frozen=True)
class Rules(Options):
    elements: int
    may_switch: bool = False
    fed_ends: tuple[bool, bool] = (False, False)  # whether the source and the load are to get a bias feed

    @cached_property
    def losses(self) -> Losses:
        """A package's, less what is given. Either kind of loss in the capacitors takes the place of its ESR."""
        losses = self.package.losses if self.package else Losses()
        if self.inductor_q[0]:
            losses = replace(
                losses, inductor_q=self.inductor_q[0], inductor_q_frequency=self.inductor_q[1], skin_frequency=None
            )
        if self.capacitor_q[0] or self.capacitor_esr is not None:
            q, frequency = self.capacitor_q
            losses = replace(
                losses, capacitor_q=q, capacitor_q_frequency=frequency, capacitor_esr=self.capacitor_esr or 0.0
            )
        if self.pad is None and self.substrate:
            guide = planar_guide(self.substrate, self.land.width)
            return replace(
                losses, pad=float(f"{self.land.length * guide.permittivity**0.5 / (LIGHT * guide.impedance):.2g}")
            )
        return losses if self.pad is None else replace(losses, pad=self.pad)

    @property
    def vswr_ceiling(self) -> float | None:
        """The ceiling for the bands that have none of their own: the lower of the two ways to state it."""
        return min(filter(None, (self.max_vswr, self.min_return_loss_db)), default=None)

    @property
    def allowed_line_impedance(self) -> Bounds:
        return self.line_impedance or _LINE_OHMS

    @property
    def land(self) -> Land:
        return self.package.land if self.package else Land()

    @property
    def narrowest(self) -> float:
        return self.min_width or _NARROWEST

    @property
    def sets_pads(self) -> bool:
        return self.pad is not None or bool(self.package or self.substrate)

    @property
    def least_tuning_capacitance(self) -> float:
        """In a robust design, a resonator's capacitor strays by no more than a fifth."""
        return 5 * limits_for(self.tolerance.limits, "C")[1] if self.robust and self.tolerance else 0.0

    @property
    def worth_a_part_db(self) -> float:
        """What a part has to earn to stay."""
        return _WORTH_A_REAL_PART_DB if self.package else WORTH_A_PART_DB

    def series_of(self, kind: str) -> str:
        """The preferred values to use where there are no vendor's parts."""
        return self.values or (self.package.shelf(kind).series if self.package and kind != "R" else "E24")

    @property
    def notches(self) -> tuple[float, ...]:
        return self.notch.frequencies

    @property
    def places(self) -> tuple[Place, ...]:
        return self.topology or ()

    @property
    def balanced_ends(self) -> tuple[str, ...]:
        return ("source", "load") if self.differential else (self.balun,) if self.balun else ()

    @property
    def kinds(self) -> Shape:
        """The parts and lines that may be used."""
        kinds = _KINDS[self.technology]
        if self.response == "lowpass" or self.dc == "path":
            return tuple(kind for kind in kinds if not kind.blocks_dc)
        return tuple(kind for kind in kinds if kind.blocks_dc or kind is LINE or self.response != "highpass")

    @property
    def is_commensurate(self) -> bool:
        """Mixed networks always are, so that two variables describe them."""
        return self.commensurate or (self.technology == "mixed" and not self.topology)

    @property
    def is_plain(self) -> bool:
        """Whether every element is a single inductor or capacitor."""
        has_other_places = any(place.kind == "R" or place.is_line for place in self.places)
        return self.technology == "lumped" and not (
            self.notches or self.notch.are_free or has_other_places or self.bias
        )

    def line_range(self, frequency: float, given: Bounds | None = None) -> tuple[float, float]:
        """The impedances allowed, and that the substrate can give."""
        low, high = given or self.allowed_line_impedance
        if self.substrate:
            least, most = impedance_range(self.substrate, frequency, self.narrowest)
            if (low := max(low, least)) > (high := min(high, most)):
                raise InputError(
                    f"Strips on this substrate have {least:.0f} to {most:.0f} ohm; choose line_impedance within that."
                )
        return low, high

    @property
    def is_discrete(self) -> bool:
        return bool(self.values or self.parts or self.package)

    @property
    def needed(self) -> ArmKind | None:
        """The part that must be there for the sake of DC."""
        return SERIES_C if self.dc == "block" or self.bias else self.grounding if self.dc == "ground" else None

    @property
    def grounding(self) -> ArmKind:
        return SHORTED_STUB if self.technology == "lines" else SHUNT_L

    @property
    def blocks_dc(self) -> bool:
        return (
            self.needed is not None or self.response == "highpass" or any(kind.blocks_dc for kind in self.named_parts)
        )

    @property
    def has_ranges(self) -> bool:
        return self.inductance != ANY_VALUE or self.capacitance != ANY_VALUE

    @property
    def twins(self) -> frozenset[ArmKind]:
        """Parts of which two in one arm beat one: they share an ESR, or reach beyond the range."""
        ranged = {kind for kind in PARTS if self.range_of(kind.letter) != ANY_VALUE}
        return frozenset(ranged | {SHUNT_C} if self.losses.capacitor_esr else ranged)

    def range_of(self, kind: str) -> tuple[float, float]:
        return self.inductance if kind == "L" else self.capacitance

    @property
    def named_parts(self) -> Shape:
        """The inductors and capacitors that the topology asks for."""
        return tuple(PART_KINDS[place.kind, place.connection] for place in self.places if place.kind in ("L", "C"))


def side_name(fed_ends: tuple[bool, bool]) -> str:
    """Name the ends that have a bias feed, as the option bias_side does."""
    source, load = fed_ends
    if source and load:
        return "both"
    return "source" if source else "load"
