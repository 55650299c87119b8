"""Traps that stay tuned to a frequency which the user gave, though they stand on a via.

A trap is an inductor and a capacitor in series to ground. The search counts the via as part of the inductance that
resonates, so the inductor itself is that much smaller. The kernels do likewise.
"""

from dataclasses import replace

from srft._errors import InputError
from srft.circuit.elements._arm import ABSENT, ArmKind, Ranges, Scale
from srft.circuit.elements._element import Element
from srft.circuit.elements._lumped import SERIES_L
from srft.circuit.elements._resonator import NOTCHES, Resonator


def ranges_of_tunable_traps(ranges: Ranges, via: float, scale: Scale) -> dict[ArmKind, Ranges]:
    """Give the ranges, with the via in the inductance, of each trap that can reach its notch over that via."""
    least, most = ranges.inductance
    with_via = ranges._replace(inductance=(max(least, SERIES_L.value(ABSENT, scale)) + via, most + via))
    tunable: dict[ArmKind, Ranges] = {}
    for _, trap in NOTCHES[: len(scale.notches)]:
        try:
            trap.bounds(with_via, scale)
        except InputError:  # the smallest parts resonate too low; a tank can still make this notch
            continue
        tunable[trap] = with_via
    return tunable


def with_via_taken_off(trap: Element, via: float, scale: Scale) -> Resonator:
    """Make a trap's inductor smaller by the inductance of its via."""
    assert isinstance(trap, Resonator)
    inductance = max(trap.inductor.value - via, SERIES_L.value(ABSENT, scale))
    return replace(trap, inductor=replace(trap.inductor, value=inductance))
