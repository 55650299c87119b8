"""Elements in normalized form, as synthesis and the search handle them.

An *arm* is one element of a ladder, as a few dimensionless variables. Its *kind* says what they mean, how far they may
go, and which real element they stand for. A *draft* is a ladder of arms, from source to load, and its *shape* is their
kinds alone.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from srft.circuit.elements._codes import fixed_code
from srft.circuit.elements._element import Element, Part

ABSENT = 1e-6  # the least size; a part or a length that sinks to it has no effect
VANISHED = 2 * ABSENT  # a size up to this has sunk to that bound
LEAST_NEEDED = 1e-3  # the size of an arm that is there for DC alone

Bounds = tuple[float, float]


@dataclass(frozen=True)
class Scale:
    """What arms are normalized to."""

    frequency: float  # in Hz, at which p = j
    resistance: float  # the ohms that count as 1
    notches: tuple[float, ...] = ()  # the frequencies at which the user asked for a notch, in Hz


class Ranges(NamedTuple):
    """The values that a design's parts and lines may have, in SI units."""

    inductance: Bounds
    capacitance: Bounds
    line_impedance: Bounds
    needed: "ArmKind | None"  # the kind that has to be there to block or to ground DC, and so may not vanish
    resistance: Bounds = (0.0, math.inf)
    delay: Bounds | None = None  # of a line; None allows up to half a wave
    pad: float = 0.0  # the capacitance of one pad
    least_tuning: float = 0.0  # the smallest capacitor that holds a resonator on its frequency


class Arm(NamedTuple):
    """One element of a ladder in normalized form. Its kind says what the numbers mean, and how many of them count."""

    kind: "ArmKind"
    size: float  # the first variable, such as a part's normalized immittance
    second: float = 1.0  # such as a resonator's other part, or a line's length
    rest: tuple[float, ...] = ()  # any further variables


Draft = tuple[Arm, ...]
Shape = tuple["ArmKind", ...]


class ArmKind(ABC):
    """A kind of element in one connection, such as a series inductor, and how the search may treat it.

    There is one object for each kind, so kinds are compared by identity. `codes` has a number from `_codes.py` for each
    variable, by which the compiled kernels know it.
    """

    part_count = 1  # how much it counts towards the number of elements that a design may have
    damping_parts = 0  # the parts that are bought for it but not so counted, such as damping resistors
    blocks_dc = False  # whether it makes a transmission zero at DC, as an open in series or as a short to ground
    at_dc: Literal["passes", "blocks", "shorts", "feeds"] = "passes"  # what it does to DC on the line
    is_line = False
    own_ranges: Mapping[str, Any] = MappingProxyType({})  # fields of `Ranges` that are overridden for this kind alone
    exact: Element | None = None  # the element, with its losses, if there is only one that it can be

    def __init__(self, codes: tuple[int, ...], connection: str) -> None:
        self.codes = codes
        self.connection = connection
        self.has_second = len(codes) > 1

    @property
    def unrestricted(self) -> "ArmKind":
        """The plain kind inside a `Restricted` one. Any other kind gives itself."""
        return self

    @property
    def own_range(self) -> Bounds | None:
        """The range of the element's value in SI units, if this kind overrides it: the first of `own_ranges`."""
        return next(iter(self.own_ranges.values()), None)

    @abstractmethod
    def element(self, arm: Arm, scale: Scale) -> Element:
        """Build the real element that an arm of this kind stands for, without losses."""

    @abstractmethod
    def bounds(self, ranges: Ranges, scale: Scale) -> Sequence[Bounds]:
        """Return the least and the most that each variable may be, for the element to stay within the ranges."""

    def unit_parts(self, scale: Scale) -> Sequence[Part]:
        """List, for each variable that has a tolerance, the part that it stands for when it is 1."""
        return ()

    def starts(self, size: float, common_length: float | None = None) -> list[Arm]:
        """List the arms to try when this kind is added to a draft, each with an effect of about `size`.

        `common_length` is the length in radians that all lines share, if they are commensurate.
        """
        return [Arm(self, size)]

    def remains(self, arm: Arm) -> Draft:
        """Return what is left of an arm once one of its variables has vanished. By default that is nothing."""
        return ()

    def reductions(self, arm: Arm) -> list[Draft]:
        """List what may stand in an arm's place with one part fewer. By default the arm is simply left out."""
        return [()]

    def variants(self, arm: Arm) -> list[Arm]:
        """List versions of an arm with other damping parts inside it. They all have the same `part_count`."""
        return []

    def counterpart(self, arm: Arm) -> Arm | None:
        """Return the only arm that this one may be swapped for, or None if it may be swapped for any other."""
        return None

    def relevelled(self, arm: Arm, divisor: float) -> Arm:
        """Divide an arm's impedance, as happens when it is moved to the load side of a transformer."""
        size = arm.size * divisor if self.connection == "shunt" else arm.size / divisor
        return Arm(self, size, arm.second)

    def __lt__(self, other: "ArmKind") -> bool:
        return self.codes < other.codes


class Restricted(ArmKind):
    """Another kind, held to particular ranges or to one exact element.

    The keywords in `ranges` are fields of `Ranges`. With `damps`, the part counts as a damping part and not as one of
    the design's elements.
    """

    def __init__(self, kind: ArmKind, exact: Element | None = None, *, damps: bool = False, **ranges: Any) -> None:
        super().__init__(kind.codes, kind.connection)
        self._kind = kind
        self.own_ranges = ranges
        self.exact = exact
        self.at_dc = kind.at_dc
        if damps:
            self.part_count = 0
            self.damping_parts = 1
        else:
            self.part_count = kind.part_count if exact is None else exact.part_count

    @property
    def unrestricted(self) -> ArmKind:
        return self._kind.unrestricted

    def element(self, arm: Arm, scale: Scale) -> Element:
        if self.exact is not None:
            return self.exact
        element = self._kind.element(arm._replace(kind=self._kind), scale)
        if self.own_range and isinstance(element, Part):
            low, high = self.own_range
            return replace(element, value=min(max(element.value, low), high))  # rounding may have left it just outside
        return element

    def bounds(self, ranges: Ranges, scale: Scale) -> Sequence[Bounds]:
        return self._kind.bounds(ranges._replace(**self.own_ranges), scale)


class FixedKind(ArmKind):
    """A two-port that has nothing to choose, and which the kernels know by its index. Its size stays 1."""

    part_count = 0
    exact: Element

    def __init__(self, index: int, element: Element) -> None:
        super().__init__((fixed_code(index),), "cascade")
        self.exact = element

    def element(self, arm: Arm, scale: Scale) -> Element:
        return self.exact

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        return [(1.0, 1.0)]


def shape_of(draft: Draft) -> Shape:
    return tuple([arm.kind for arm in draft])


def part_count(draft: Draft) -> int:
    """Count a draft's parts towards the number of elements that a design may have."""
    return sum([arm.kind.part_count for arm in draft])


def damping_parts(draft: Draft) -> int:
    """Count the parts that are bought for a draft, but which `part_count` leaves out."""
    return sum(arm.kind.damping_parts for arm in draft)


def codes_of(draft: Draft) -> list[int]:
    """List the kernels' code for each of a draft's variables."""
    return [code for arm in draft for code in arm.kind.codes]


def variables_of(draft: Draft) -> list[float]:
    """List a draft's variables, arm after arm."""
    variables = []
    for kind, size, second, rest in draft:
        variables.append(size)
        if kind.has_second:
            variables.append(second)
            variables.extend(rest)
    return variables


def with_variables(draft: Draft, variables: Iterable[float]) -> Draft:
    """Return a draft of the same shape with other variables, which are in the order of `variables_of`."""
    remaining = iter(variables)
    arms = []
    for arm in draft:
        kind = arm.kind
        if kind.has_second:
            arms.append(arm_from(kind, remaining))
        else:  # the usual case, which the search meets so often that it is worth a shortcut
            arms.append(Arm(kind, next(remaining)))
    return tuple(arms)


def arm_from(kind: ArmKind, variables: Iterable[float]) -> Arm:
    """Build an arm from as many of the variables as its kind has. An iterator is advanced past them."""
    size, *others = islice(variables, len(kind.codes))
    if not others:
        return Arm(kind, size)
    return Arm(kind, size, others[0], tuple(others[1:]))
