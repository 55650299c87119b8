"""The tracks between the places of a footprint, as the search carries them.

A track belongs to the part or the vacant place that it leads to. In a draft, which is a ladder in normalized values,
the kind of that arm says that it has one. In a chain of real elements, the element has the track's delay.
"""

from dataclasses import replace

from srft.circuit.elements._arm import ArmKind, Restricted
from srft.circuit.elements._codes import BEHIND_TRACK
from srft.circuit.elements._element import Element, Part
from srft.circuit.elements._vacancy import Vacancy


class BehindTrack(Restricted):
    """The kind of a single part or of a vacant place, with a track on its source's side."""

    def __init__(self, kind: ArmKind) -> None:
        super().__init__(kind, kind.exact, **kind.own_ranges)
        (code,) = kind.codes
        self.codes = (code | BEHIND_TRACK,)


def with_track(element: Element, delay: float) -> Element:
    """Put a track of that delay ahead of a part or a vacant place. No other element takes one."""
    if isinstance(element, Part | Vacancy) and element.track != delay:
        return replace(element, track=delay)
    return element
