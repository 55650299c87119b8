"""The launch of a board: what lies between the plane at which an analyser was calibrated and the first pad."""

from dataclasses import dataclass

from srft._arrays import finite_number, positive_number
from srft.circuit._ladder import Ladder
from srft.circuit.elements._element import Element
from srft.circuit.elements._line import Line
from srft.circuit.elements._lumped import Lumped
from srft.scattering._frequency import Z0


@dataclass(frozen=True)
class Launch:
    """A lossless line of 50 ohm, such as a connector and its track, and then a capacitance to ground.

    A negative capacitance stands for a launch that is inductive instead.
    """

    delay: float = 0.0  # one way, in seconds
    capacitance: float = 0.0

    def __post_init__(self) -> None:
        positive_number(self.delay, "A launch's delay", or_zero=True)
        finite_number(self.capacitance, "A launch's capacitance")

    @property
    def inductance(self) -> float:
        """The inductance in series that reflects as much as a negative capacitance would; 0 for a positive one."""
        return max(-self.capacitance, 0.0) * Z0**2

    @property
    def ladder(self) -> Ladder:
        """Its elements, from the analyser to the first pad."""
        elements: list[Element] = []
        if self.delay:
            elements.append(Line("line", Z0, self.delay))
        if self.capacitance > 0:
            elements.append(Lumped("C", "shunt", self.capacitance))
        if self.inductance:
            elements.append(Lumped("L", "series", self.inductance))
        return Ladder(elements)
