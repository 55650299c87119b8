"""How far the inductors and capacitors of a design are from ideal."""

import math
from dataclasses import dataclass, field, replace

from srft.circuit._ladder import Ladder, Soldered, with_each_part, with_each_place
from srft.circuit.elements._element import Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._printed import Printed
from srft.circuit.parts._board import Board, with_via_or_link

WINDING_REFERENCE = 10e-9  # the inductance at which `Losses.winding_capacitance` holds


@dataclass(frozen=True)
class Losses:
    """The losses and parasitics that all of a design's lumped parts are given, in SI units.

    A Q that comes with its `_q_frequency` means the fixed resistance that gives that Q there. Without one, it is the
    same at all frequencies, unless the inductors have a `skin_frequency`.
    """

    inductor_q: float | None = None
    inductor_q_frequency: float | None = None
    capacitor_q: float | None = None
    capacitor_q_frequency: float | None = None
    capacitor_esr: float = 0.0
    board: Board = field(default_factory=Board)  # what the parts are soldered on
    skin_frequency: float | None = None  # where the inductors have their Q, if it grows with the root of frequency
    inductor_capacitance: float = 0.0  # across each inductor
    capacitor_inductance: float = 0.0  # in series with each capacitor
    winding_capacitance: float = 0.0  # across an inductor of 10 nH, beside `inductor_capacitance`
    winding_exponent: float = 1.0  # the power of the inductance with which that grows

    def capacitance_across(self, inductance: float) -> float:
        """Compute the capacitance across an inductor, which sets its self-resonance."""
        growth = math.pow(inductance / WINDING_REFERENCE, self.winding_exponent)
        return self.inductor_capacitance + self.winding_capacitance * growth

    def on_part(self, part: Part) -> Part:
        """Give a part these losses in place of any that it has, and in shunt the board's via.

        Beside the via, a resistor gets only pads, and a vendor's part nothing.
        """
        is_on_a_via = part.connection == "shunt" and not isinstance(part, Printed)  # which is itself made of vias
        via = self.board.via if is_on_a_via else 0.0
        if part.via != via:
            part = replace(part, via=via)
        if not isinstance(part, Lumped):
            return part
        if part.kind == "L":
            return self._on_inductor(part)
        if part.kind == "C":
            return self._on_capacitor(part)
        return replace(part, pad=self.board.pad)

    def on_ladder(self, ladder: Ladder) -> Ladder:
        """Give every part of a ladder these losses, and all that is grounded the board's via. Links and tracks stay."""

        def on_via(place: Soldered) -> Soldered:
            return with_via_or_link(place, self.board) if place.connection == "shunt" else place

        return with_each_place(with_each_part(ladder, self.on_part), on_via)

    def _on_inductor(self, part: Lumped) -> Lumped:
        q = self.inductor_q
        resistance = 0.0
        if q is not None and self.inductor_q_frequency is not None:
            reactance = 2 * math.pi * self.inductor_q_frequency * part.value
            resistance = reactance / q
            q = None
        is_printed = isinstance(part, Printed)  # it is copper, and has neither pads nor a self-resonance
        return replace(
            part,
            q=q,
            resistance=resistance,
            skin_frequency=self.skin_frequency,
            series_inductance=0.0,
            parallel_capacitance=0.0 if is_printed else self.capacitance_across(part.value),
            pad=0.0 if is_printed else self.board.pad,
        )

    def _on_capacitor(self, part: Lumped) -> Lumped:
        q = self.capacitor_q
        resistance = self.capacitor_esr
        if q is not None and self.capacitor_q_frequency is not None:
            reactance = (2 * math.pi * self.capacitor_q_frequency * part.value) ** -1
            resistance += reactance / q
            q = None
        return replace(
            part,
            q=q,
            resistance=resistance,
            series_inductance=self.capacitor_inductance,
            parallel_capacitance=0.0,
            pad=self.board.pad,
        )


ORDINARY_PARTS = Losses(inductor_q=50.0, capacitor_q=200.0)
