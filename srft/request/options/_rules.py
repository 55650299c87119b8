"""The rules for one network: its options, and what follows from them when they are taken together."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from srft._errors import InputError
from srft.circuit._microstrip import Land, impedance_range
from srft.circuit.elements._arm import ArmKind, Bounds, Shape
from srft.circuit.elements._composite import members_of
from srft.circuit.elements._line import LINE, LINES, SHORTED_STUB, Line
from srft.circuit.elements._lumped import PART_KINDS, PARTS, SERIES_C, SHUNT_C, SHUNT_L
from srft.circuit.parts._board import Board, board_of
from srft.circuit.parts._losses import Losses
from srft.circuit.parts._parasitics import ParasiticFactors
from srft.request.options._footprint import Place
from srft.request.options._options import ANY_VALUE, Options
from srft.request.options._tolerance import limits_for

WORTH_A_PART_DB = 0.002  # the gain that a part must add to be kept
_WORTH_A_REAL_PART_DB = 0.05  # the same with a package, whose parts are bought and soldered
_DEFAULT_MIN_WIDTH = 2e-4  # what a board house etches without fuss
_DEFAULT_LINE_IMPEDANCE = (10.0, 200.0)
_KINDS_OF_TECHNOLOGY: dict[str, Shape] = {"lumped": PARTS, "lines": LINES, "mixed": (*PARTS, LINE)}


@dataclass(frozen=True)
class Rules(Options):
    """What one network may be made of. The fields of `Options` hold the user's options, as they were read.

    An `ArmKind` is a kind of element in one connection, such as a series capacitor, and a `Shape` is a tuple of those.
    """

    elements: int  # the most parts and lines
    may_switch: bool = False  # whether the design has several states, so that a part can be switched
    fed_ends: tuple[bool, bool] = (False, False)  # whether the source and the load are to get a bias feed
    measured_board: Board | None = None  # in a retuning, it takes the place of the board that the options give
    parasitics: ParasiticFactors = field(default_factory=ParasiticFactors)  # as a retuning has learned them

    # The parts.

    @cached_property
    def losses(self) -> Losses:
        """The parts' losses and pads: those of the package, replaced by any that are given as options."""
        losses = self.package.losses if self.package else Losses()
        inductor_q, inductor_q_frequency = self.inductor_q
        if inductor_q:
            losses = replace(
                losses, inductor_q=inductor_q, inductor_q_frequency=inductor_q_frequency, skin_frequency=None
            )
        capacitor_q, capacitor_q_frequency = self.capacitor_q
        if capacitor_q or self.capacitor_esr is not None:  # either takes the place of the package's ESR
            losses = replace(
                losses,
                capacitor_q=capacitor_q,
                capacitor_q_frequency=capacitor_q_frequency,
                capacitor_esr=self.capacitor_esr or 0.0,
            )
        return replace(self.parasitics.on_losses(losses), board=self.board)

    @cached_property
    def board(self) -> Board:
        """What lies under and between the parts: as it was measured, or else as the options give it."""
        if self.measured_board is not None:
            return self.measured_board
        board = self.estimated_board
        if self.pad is not None:
            board = replace(board, pad=self.pad)
        if self.via is not None:
            board = replace(board, via=self.via)
        if not self.places or self.may_have_lines:  # only a footprint has tracks, and lines take their place
            board = replace(board, track=0.0)
        return board

    @cached_property
    def estimated_board(self) -> Board:
        """The board that is computed from the substrate, or else the one that is typical of the package."""
        if self.substrate:
            return board_of(self.substrate, self.land)
        return self.package.losses.board if self.package else Board()

    @property
    def land(self) -> Land:
        """The size of the pads on which a part is soldered."""
        return self.package.land if self.package else Land()

    @property
    def sets_pads(self) -> bool:
        """Whether the options decide the capacitance of the pads, even if as zero."""
        return self.pad is not None or bool(self.package or self.substrate)

    @property
    def is_discrete(self) -> bool:
        """Whether the parts must have values that can be bought."""
        return bool(self.values or self.parts or self.package)

    def series_of(self, kind: str) -> str:
        """Name the series of preferred values for "L", "C" or "R", which is used where there are no vendor's parts."""
        if self.values:
            return self.values
        if self.package and kind != "R":
            return self.package.shelf(kind).series
        return "E24"

    def range_of(self, kind: str) -> tuple[float, float]:
        """Return the least and the most value that is allowed for "L" or "C"."""
        return self.inductance if kind == "L" else self.capacitance

    @property
    def has_ranges(self) -> bool:
        """Whether the inductances or the capacitances are limited."""
        return self.inductance != ANY_VALUE or self.capacitance != ANY_VALUE

    @property
    def twins(self) -> frozenset[ArmKind]:
        """The kinds of part of which two side by side can beat one.

        Two can reach a value beyond the allowed range, and two shunt capacitors have half the ESR of one.
        """
        kinds: set[ArmKind] = {kind for kind in PARTS if self.range_of(kind.letter) != ANY_VALUE}
        if self.losses.capacitor_esr:
            kinds.add(SHUNT_C)
        return frozenset(kinds)

    @property
    def least_tuning_capacitance(self) -> float:
        """The least capacitance for a resonator. In a robust design it may stray by no more than a fifth."""
        if self.robust and self.tolerance:
            return 5 * limits_for(self.tolerance.limits, "C").absolute
        return 0.0

    # The lines.

    @property
    def may_have_lines(self) -> bool:
        """Whether the technology offers lines, or a place of the topology takes or holds one."""
        fitted = [member for place in self.places if place.fitted for member in members_of(place.fitted)]
        if any(isinstance(element, Line) for element in fitted):
            return True
        return self.technology != "lumped" or any(place.is_line for place in self.places)

    @property
    def may_have_strips(self) -> bool:
        """Whether there may be microstrip to etch. In a lumped network, a substrate only gives the board's figures."""
        return bool(self.substrate) and self.may_have_lines

    @property
    def narrowest(self) -> float:
        """The least width of a strip, in metres."""
        return self.min_width or _DEFAULT_MIN_WIDTH

    @property
    def allowed_line_impedance(self) -> Bounds:
        """The impedances that the options allow for lines, whether or not the substrate can give them."""
        return self.line_impedance or _DEFAULT_LINE_IMPEDANCE

    def line_range(self, frequency: float, given: Bounds | None = None) -> tuple[float, float]:
        """Narrow the allowed impedances of lines, or those `given`, to what strips on the substrate can have."""
        low, high = given or self.allowed_line_impedance
        if not self.substrate:
            return low, high
        least, most = impedance_range(self.substrate, frequency, self.narrowest)
        low = max(low, least)
        high = min(high, most)
        if low > high:
            raise InputError(
                f"Strips on this substrate have {least:.0f} to {most:.0f} ohm; choose line_impedance within that."
            )
        return low, high

    @property
    def is_commensurate(self) -> bool:
        """Whether all the lines are equally long. Those of a mixed network are, so that two variables describe it."""
        return self.commensurate or (self.technology == "mixed" and not self.topology)

    # The structure of the ladder.

    @property
    def kinds(self) -> Shape:
        """The kinds of part and line that may be used."""
        kinds = _KINDS_OF_TECHNOLOGY[self.technology]
        if self.response == "lowpass" or self.dc == "path":
            return tuple(kind for kind in kinds if not kind.blocks_dc)
        if self.response == "highpass":
            return tuple(kind for kind in kinds if kind.blocks_dc or kind is LINE)
        return kinds

    @property
    def places(self) -> tuple[Place, ...]:
        """The places for elements that the topology lists, from source to load. There are none without a topology."""
        return self.topology or ()

    @property
    def named_parts(self) -> Shape:
        """The inductors and capacitors that the topology asks for."""
        return tuple(PART_KINDS[place.kind, place.connection] for place in self.places if place.kind in ("L", "C"))

    @property
    def notches(self) -> tuple[float, ...]:
        """The frequencies at which notches are asked for."""
        return self.notch.frequencies

    @property
    def may_have_notches(self) -> bool:
        """Whether notches are asked for, either at given frequencies or where the search puts them."""
        return bool(self.notches) or self.notch.are_free

    @property
    def is_plain(self) -> bool:
        """Whether every element is a single inductor or capacitor."""
        if self.technology != "lumped" or self.may_have_notches or self.bias:
            return False
        return not any(place.kind == "R" or place.is_line for place in self.places)

    @property
    def balanced_ends(self) -> tuple[str, ...]:
        """Which of "source" and "load" are balanced."""
        if self.differential:
            return ("source", "load")
        return (self.balun,) if self.balun else ()

    # What the network does at DC.

    @property
    def needed(self) -> ArmKind | None:
        """The kind of element that must be there to block or to ground DC, if either is asked."""
        if self.dc == "block" or self.bias:
            return SERIES_C
        if self.dc == "ground":
            return self.grounding
        return None

    @property
    def grounding(self) -> ArmKind:
        """The kind of element that grounds the line at DC in this technology."""
        return SHORTED_STUB if self.technology == "lines" else SHUNT_L

    @property
    def blocks_dc(self) -> bool:
        """Whether the options leave the network no way to pass DC."""
        if self.needed is not None or self.response == "highpass":
            return True
        return any(kind.blocks_dc for kind in self.named_parts)

    # The goals.

    @property
    def vswr_ceiling(self) -> float | None:
        """The ceiling for the bands that have none of their own: the lower of the two ways to state it."""
        stated = (self.max_vswr, self.min_return_loss_db)  # the return loss is held as a VSWR too
        return min((vswr for vswr in stated if vswr), default=None)

    @property
    def worth_a_part_db(self) -> float:
        """The gain that a part must add to be kept."""
        return _WORTH_A_REAL_PART_DB if self.package else WORTH_A_PART_DB


def side_name(fed_ends: tuple[bool, bool]) -> str:
    """Name the ends that have a bias feed, as the option bias_side does."""
    source, load = fed_ends
    if source and load:
        return "both"
    return "source" if source else "load"
