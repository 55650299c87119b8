"""The rules on a microstrip's dimensions, within which it can be etched and its model holds."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from srft.circuit._microstrip import LIGHT, widest_strip
from srft.circuit.elements._composite import members_of
from srft.circuit.elements._element import Element
from srft.circuit.elements._line import Line

_THICKEST = 0.06  # wavelengths in the dielectric; a thicker substrate radiates, and carries surface waves


class Margin(NamedTuple):
    """How well a strip keeps one rule."""

    strip: Line
    metres: float  # negative if it breaks the rule
    fault: str  # what to say of the strip if it does


def margins(chain: Sequence[Element], top: float, least_gap: float = 0.0) -> Iterator[Margin]:
    """Yield the margin of each strip that lies in the line or starts at it, against each rule.

    `top` is the highest frequency that matters. A strip has to be long enough to keep what lies at its two ends apart:
    by twice the substrate's height, and by `least_gap` metres.
    """
    for element in chain:
        is_stub = element.connection == "shunt"
        strip = members_of(element)[0] if is_stub else element
        if not (isinstance(strip, Line) and strip.substrate and strip.width and strip.length):
            continue
        widest = widest_strip(strip.substrate, top)
        shortest = max(2 * strip.substrate.height, least_gap)
        yield Margin(strip, widest - strip.width, "is so wide that a higher mode is near")
        yield Margin(strip, strip.length - shortest, "is so short that its two ends couple")
        if is_stub:
            yield Margin(strip, strip.length - strip.width, "is wider than it is long")
        else:
            yield Margin(strip, strip.length - strip.width / 2, "is over twice as wide as it is long")


def is_too_thick(strip: Line, top: float) -> bool:
    """Tell whether a strip's substrate is too thick for microstrip at the frequency `top`."""
    assert strip.substrate
    height_in_wavelengths = strip.substrate.height * top * strip.substrate.permittivity**0.5 / LIGHT
    return bool(height_in_wavelengths > _THICKEST)
