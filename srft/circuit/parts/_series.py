"""Which of a library's parts belong to one series, and what stands in for a library that is not at hand."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._preferred import preferred_values

_LEAST_VALUES_IN_A_SERIES = 5
_SCALED = " scaled to "  # in the name of a stand-in
_SCALING_REACH = 5.0  # as a factor to either side of the parts that are known


def shared_length(name: str, other_name: str) -> int:
    """Count the characters with which two part numbers both begin."""
    length = 0
    for character, other_character in zip(name, other_name, strict=False):
        if character != other_character:
            break
        length += 1
    return length


def series_prefix(part: VendorPart, library: Sequence[VendorPart]) -> str:
    """Find how the part numbers of a part's series begin, such as 04CS for 04CS2N2.

    That is the longest beginning that several values share, less the digits with which their values' codes begin. It is
    empty if the library has no such series.
    """
    same_kind = [other for other in library if other.kind == part.kind and not is_stand_in(other)]
    for length in range(len(part.name), 0, -1):
        prefix = part.name[:length]
        values = {other.value for other in same_kind if other.name.startswith(prefix)}
        if len(values) >= _LEAST_VALUES_IN_A_SERIES:
            return prefix.rstrip("0123456789.")
    return ""


def one_for_each_value(library: Sequence[VendorPart], in_use: Sequence[VendorPart]) -> list[VendorPart]:
    """Keep one part of each kind and value: the one whose number is most like that of a part in use."""

    def likeness(part: VendorPart) -> int:
        return max((shared_length(part.name, used.name) for used in in_use), default=0)

    kept: dict[tuple[str, float], VendorPart] = {}
    for part in sorted(library, key=likeness, reverse=True):
        kept.setdefault((part.kind, part.value), part)
    return sorted(kept.values(), key=lambda part: (part.kind, part.value))


def with_stand_ins(known: Iterable[VendorPart]) -> tuple[VendorPart, ...]:
    """Make a library from a few parts: for each usual value, the model of the nearest part, scaled to that value."""
    parts = list({part.name: part for part in known}.values())
    stand_ins = []
    for kind in ("L", "C"):
        models = [part for part in parts if part.kind == kind]
        if not models:
            continue
        values = [part.value for part in models]
        for value in preferred_values("RF", kind, min(values) / _SCALING_REACH, max(values) * _SCALING_REACH):
            distances = [abs(math.log(known_value / value)) for known_value in values]
            nearest = models[distances.index(min(distances))]
            if not math.isclose(nearest.value, value, rel_tol=1e-3):
                stand_ins.append(_scaled(nearest, value))
    return (*parts, *stand_ins)


def is_stand_in(part: object) -> bool:
    """Tell whether a part is another one's model, scaled, rather than a part that the vendor sells."""
    return isinstance(part, VendorPart) and _SCALED in part.name


def _scaled(part: VendorPart, value: float) -> VendorPart:
    """Make the stand-in that has a part's model, scaled to another value."""
    factor = value / part.value
    apparent_value = part.data.apparent_value
    original_name = part.name.partition(_SCALED)[0]
    data = replace(
        part.data,
        name=f"{original_name}{_SCALED}{engineering(value, UNITS[part.kind])}",
        immittance=part.data.immittance * factor,
        apparent_value=None if apparent_value is None else apparent_value * factor,
    )
    return replace(part, value=value, data=data)
