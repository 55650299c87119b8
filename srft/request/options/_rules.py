"""What follows from the options, taken together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, Literal

from srft._arrays import whole_number
from srft._errors import InputError
from srft.circuit._microstrip import LIGHT, Artwork, Land, dimensions, impedance_range, planar_guide
from srft.circuit.elements._arm import ArmKind, Bounds, Shape
from srft.circuit.elements._composite import Composite, members_of
from srft.circuit.elements._element import Element, Part, parts_in, with_parts
from srft.circuit.elements._line import LINE, LINES, SHORTED_STUB, Line, as_microstrip
from srft.circuit.elements._lumped import PART_KINDS, PARTS, SERIES_C, SHUNT_C, SHUNT_L
from srft.circuit.elements._resonator import NotchKind, Resonator
from srft.circuit.elements._switched import Switched
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.parts._losses import Losses
from srft.request.options._footprint import MOST_ELEMENTS, Place
from srft.request.options._options import ANY_VALUE, OF_THE_COPPER, Options, read_options
from srft.request.options._tolerance import Tolerance, board_shares, limits_for
from srft.scattering._frequency import Z0

DEFAULT_ELEMENTS = 4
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

    @classmethod
    def read(cls, elements: int | None, given: Mapping[str, Any], *, may_switch: bool = False) -> "Rules":
        """Read the options for a search, and refuse those that contradict each other."""
        rules = cls.unchecked(given)
        if elements is None:
            elements = len(rules.topology) if rules.topology else DEFAULT_ELEMENTS + 2 * len(rules.notches)
        elements = whole_number(elements, "The number of elements", 1, MOST_ELEMENTS)
        rules = replace(rules, elements=elements, may_switch=may_switch)
        rules._check_consistent()
        rules._check_technology()
        return rules

    @classmethod
    def unchecked(cls, given: Mapping[str, Any]) -> "Rules":
        """Read each option by itself, and add those that a package implies. That is enough to judge a circuit."""
        options = read_options(given)
        if package := options.get("package"):
            implied = {"tolerance": Tolerance(package.tolerance), "robust": True}
            if "parts" not in options:
                implied |= {"inductance": package.inductors[1:], "capacitance": package.capacitors[1:]}
            options = implied | options
        if "bias_side" in options:
            options["bias"] = True
        return cls(MOST_ELEMENTS, **options)

    def feeding(self, source: bool, load: bool) -> "Rules":
        """For a network whose source, load or both are transistors."""
        if not self.bias:
            return self
        if ((self.transformer or self.dc == "ground") and load) or (self.balun, True) in (
            ("source", source),
            ("load", load),
        ):
            raise InputError(
                "A transformer, a balun or dc='ground' at a transistor would short its bias. Drop that option."
            )
        if (
            least := source + load + 1 + (self.dc == "ground") + 2 * len(self.notches)
        ) > self.elements and not self.topology:
            feeds = "two feeds" if source and load else "a feed"
            raise InputError(f"With {feeds} and a DC block, a network needs at least {least} elements. Allow more.")
        return replace(self, fed_ends=(source, load))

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

    def artwork(self, frequency: float, transistors: tuple[bool, bool]) -> Artwork:
        """`transistors` tells at which ends a lone port_width holds."""
        assert self.substrate
        usual, given = round(dimensions(self.substrate, Z0, 0.0, frequency)[0], 6), self.port_width or ()
        source, load = given if len(given) == 2 else (given[0] if given and own else usual for own in transistors)
        return Artwork(source, load, self.land)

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
            self.needed is not None or self.response == "highpass" or any(kind.blocks_dc for kind in self._named_parts)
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

    def finished(self, element: Element, frequency: float) -> Element:
        """As `mounted`, with no value outside its range by a rounding error, and a trap's capacitor less its pads."""
        if isinstance(element, Composite | Switched):  # its members have ranges of their own
            return self.mounted(element, frequency)
        if isinstance(element, Resonator) and element.connection == "shunt":
            own = replace(element.capacitor, value=element.capacitor.value - 2 * self.losses.pad)
            element = replace(element, capacitor=own)
        return self.mounted(with_parts(element, [self._within_range(part) for part in parts_in(element)]), frequency)

    def mounted(self, element: Element, frequency: float) -> Element:
        """With its losses and its pads; a line as the microstrip that it is at that frequency."""
        if isinstance(element, Composite):
            return element.with_each_member(lambda member: self.mounted(member, frequency))
        if isinstance(element, Line):
            return as_microstrip(element, self.substrate, frequency) if self.substrate else element
        if isinstance(element, Vacancy | Switched):
            element = replace(element, pad=self.losses.pad)
        if isinstance(element, Switched) and element.switch is None:  # a tunable capacitor has its own Q
            return element
        return with_parts(element, [self.losses.on_part(part) for part in parts_in(element)])

    def _within_range(self, part: Part) -> Part:
        low, high = ANY_VALUE if part.kind == "R" else self.range_of(part.kind)
        return part if low <= part.value <= high else replace(part, value=min(max(part.value, low), high))

    def allows(self, shape: Shape) -> bool:
        """Whether a ladder of permitted elements can be built, and has what is asked for DC and of notches."""
        if self.technology == "lines" and _has_crowded_junction(shape):
            return False
        if self.notch.are_free and any(kind in PARTS and kind not in (*self.kinds, self.needed) for kind in shape):
            return False  # what is left of a resonator
        if self.notches and sum(isinstance(kind, NotchKind) for kind in shape) != len(self.notches):
            return False
        return self.suits_dc(kind.at_dc for kind in shape)

    def allows_ladder(self, ladder: Iterable[Element]) -> bool:
        return self.suits_dc(map(dc_role, ladder))

    def suits_dc(self, roles: Iterable[str]) -> bool:
        """Whether arms with these `ArmKind.at_dc` do what is asked."""
        if self.needed is None:
            return True
        acting = [role for role in roles if role != "passes"]
        source, load = (["feeds", "blocks"] * is_fed for is_fed in self.fed_ends)
        is_fed = acting[: len(source)] == source and acting[::-1][: len(load)] == load
        return (
            (is_fed and acting.count("feeds") == sum(self.fed_ends))
            and ("blocks" in acting or self.needed is not SERIES_C)
            and (self.dc != "ground" or acting[-1:] == ["shorts"])
        )

    @property
    def _named_parts(self) -> Shape:
        """The inductors and capacitors that the topology asks for."""
        return tuple(PART_KINDS[place.kind, place.connection] for place in self.places if place.kind in ("L", "C"))

    def _check_technology(self) -> None:
        of_copper = {name: getattr(self, name) for name in OF_THE_COPPER}
        of_copper["tolerance of the board"] = self.tolerance and board_shares(self.tolerance.limits)
        for name in (name for name, given in of_copper.items() if given and not self.substrate):
            raise InputError(f"A {name} needs a substrate. Give one, like 'er=3.66,h=0.508mm,tand=0.004'.")
        for_parts: dict[str, object] = {
            "package": self.package,
            "values": self.values,
            "parts": self.parts,
            "tolerance for parts alone": self.tolerance and not board_shares(self.tolerance.limits),
        }
        for_parts = ({} if self.needed is SERIES_C else for_parts) | {"notch": self.notches or self.notch.are_free}
        for_lines: dict[str, object] = {
            "line_impedance": self.line_impedance,
            "commensurate": self.commensurate,
            "substrate": self.substrate,
        }
        for name, given in (
            ({} if self.topology else {"lines": for_parts, "lumped": for_lines}).get(self.technology, {}).items()
        ):
            if given:
                raise InputError(
                    f"The option {name} does not go with the technology {self.technology!r}. Use 'mixed', or drop it."
                    + " A board's tolerance is like etch=25um,er=2%." * name.startswith("tolerance")
                )
        if self.topology and (self.notches or self.notch.are_free):
            raise InputError("A topology has a single part in each place, so no notch. Drop one of the two.")
        if (
            self.topology
            and self.technology == "lines"
            and not self.needed
            and not all(place.is_line for place in self.places)
        ):
            raise InputError("The topology has parts, which the technology 'lines' has not. Drop the technology.")
        if any(place.length for place in self.places) and not self.substrate:
            raise InputError(
                "A line's length needs a substrate. Give one, or the line's delay, like 'line 50ohm 20ps'."
            )
        if self.line_impedance and not self.line_impedance[0]:
            raise InputError("The range of line impedances must start above zero.")
        if 2 * len(self.notches) + (self.needed is not None) > self.elements:
            raise InputError(f"Each notch takes two parts, so {self.elements} elements are too few. Allow more.")

    def _check_consistent(self) -> None:
        if self.differential and self.balun:
            raise InputError("With differential both ends are balanced, so there is no need of a balun. Drop one.")
        if self.balun and self.dc == "path":
            raise InputError("A lattice balun grounds one terminal at DC and blocks it, so it has no dc='path'.")
        if self.bias and self.dc == "path":
            raise InputError("With bias, every network blocks DC, so it has no dc='path'. Drop one of the two.")
        if self.differential and self.transformer:
            raise InputError("A symmetric network takes no ideal transformer. Drop one of the two.")
        if (self.max_voltage or self.max_current) and not self.power:
            raise InputError("A limit on voltage or current needs the power, like power='100W'.")
        if self.robust and self.tolerance is None:
            raise InputError("A robust design needs a tolerance to be robust against, like tolerance='5%'.")
        if (self.response, self.dc) in {("lowpass", "block"), ("lowpass", "ground"), ("highpass", "path")}:
            raise InputError(
                f"No {self.response} ladder gives dc={self.dc!r}: a lowpass one passes DC and a highpass one "
                "does not. Drop one of the two."
            )
        if self.dc == "path" and self.transformer:
            raise InputError("A transformer passes no DC. Drop either the transformer or dc='path'.")
        if self.topology is None:
            return
        if len(self.topology) > self.elements:
            raise InputError(f"The topology has {len(self.topology)} parts, but elements is {self.elements}.")
        if not self.may_switch and any(place.is_switched for place in self.places):
            raise InputError("The topology has a switched place, which needs states. Use tunable for that.")
        if not self.bias and any(place.kind == "feed" for place in self.places):
            raise InputError("The topology has a feed, which needs bias=True (--bias).")
        is_named = not self.bias and all(place.kind in ("L", "C") for place in self.places)
        for_dc = (SERIES_C, SHUNT_L) if self.bias else ()
        if not set(self._named_parts) <= {*self.kinds, *for_dc} or (is_named and not self.allows(self._named_parts)):
            raise InputError("The topology contradicts the response or the dc option. Drop that option.")


def side_name(fed_ends: tuple[bool, bool]) -> str:
    """Name the ends that have a bias feed, as the option bias_side does."""
    source, load = fed_ends
    if source and load:
        return "both"
    return "source" if source else "load"


def dc_role(element: Element) -> Literal["passes", "blocks", "shorts", "feeds"]:
    if isinstance(element, Switched) and len(parts_in(element)) < len(element.positions):
        return "passes"
    if element.connection != "shunt":
        return "blocks" if element.kind == "C" else "passes"
    conducts = {member.kind for member in members_of(element)} <= {"L", "R", "shorted stub"}
    return "feeds" if element.kind == "feed" else "shorts" if conducts else "passes"


def _has_crowded_junction(shape: Shape) -> bool:
    """A junction has room for a stub on each side of the line."""
    junctions = (run for is_line, run in groupby(shape, lambda kind: kind is LINE) if not is_line)
    return any(sum(kind.is_line for kind in junction) > 2 for junction in junctions)
