"""An inductance to ground that is too small to buy, and so is made of vias and a short track."""

from dataclasses import dataclass

from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import Arm, ArmKind, Bounds, Ranges, Scale
from srft.circuit.elements._codes import PRINTED_CODE
from srft.circuit.elements._element import Element, Record
from srft.circuit.elements._lumped import SERIES_L, Lumped

PRINTED_TOLERANCE = 0.1  # relative; as that of a board's thickness


@dataclass(frozen=True)
class Printed(Lumped):
    """An inductor of the board's copper. It has the other inductors' Q, but neither pads nor a self-resonance."""


@generic.details_of.register
def _details(part: Printed) -> list[str]:
    details_of_lumped = generic.details_of.dispatch(Lumped)
    return ["printed: vias and track", *details_of_lumped(part)]


@generic.record_of.register
def _record(part: Printed) -> Record:
    return generic.record_of_fields(part) | {"printed": True}


def _from_record(record: Record, vendor: object) -> Element:
    fields = {key: value for key, value in record.items() if key != "printed"}
    return generic.from_fields(Printed, fields)


generic.RECORD_READERS["printed"] = _from_record


class _PrintedKind(ArmKind):
    """A printed inductor as the search sees it.

    Its size is its normalized reactance, as that of a series inductor is, although it is in shunt.
    """

    at_dc = "shorts"

    def element(self, arm: Arm, scale: Scale) -> Printed:
        return Printed("L", "shunt", SERIES_L.value(arm.size, scale))

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        low, high = (inductance / SERIES_L.value(1.0, scale) for inductance in ranges.inductance)
        return [(low, high)]


PRINTED = _PrintedKind((PRINTED_CODE,), "shunt")
