"""A ladder: elements in cascade from source to load."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from srft._arrays import Complexes, Floats, positive_number
from srft._deferred import Deferred
from srft._errors import InputError
from srft.circuit._chain import chain_product, reciprocal_scattering
from srft.circuit.elements._arm import Arm, Scale
from srft.circuit.elements._composite import Composite, joint_name, members_of
from srft.circuit.elements._element import Element, Part, in_each_mode, parts_in, with_parts
from srft.circuit.elements._junction import with_junctions
from srft.circuit.elements._printed import Printed
from srft.circuit.elements._resonator import Resonator
from srft.circuit.elements._transformer import Transformer
from srft.circuit.elements._vendor import VendorPart
from srft.scattering._frequency import Z0, hertz, in_hertz, make_network

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

_LETTERS = {"transformer": "T", "balun": "B", "line": "TL", "open stub": "TL", "shorted stub": "TL"}


class Ladder(tuple[Element, ...]):
    """A tuple of elements, from source to load.

    >>> from srft import Lumped
    >>> ladder = Ladder([Lumped("L", "series", 5.6e-9), Lumped("C", "shunt", 1.2e-12)])
    >>> print(ladder)
    series L 5.6 nH, shunt C 1.2 pF
    >>> ladder.names
    ('L1', 'C1')
    """

    def __new__(cls, elements: Iterable[Element] = ()) -> Ladder:
        ladder = super().__new__(cls, elements)
        for element in ladder:
            if not isinstance(element, Element):
                raise InputError(f"A ladder holds elements such as srft.Lumped, not {element!r}.")
        return ladder

    @property
    def part_count(self) -> int:
        """How many parts it takes to build. An ideal transformer is not counted."""
        return sum(element.part_count for element in self)

    @property
    def names(self) -> tuple[str, ...]:
        """The designators that schematics, tables and netlists use."""
        return designators(self)

    def abcd(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """The chain matrix at each frequency in Hz."""
        grid = in_hertz(frequency)
        product = np.tile(np.eye(2, dtype=np.complex128), (len(grid), 1, 1))
        for element in with_junctions(self):
            product = chain_product(product, element.abcd(grid))
        return product

    def network(self, frequency: skrf.Frequency | ArrayLike, *, z0: float = Z0) -> skrf.Network:
        """The S-parameters at frequencies in Hz, losses included. Port 1 faces the source."""
        grid, z0 = hertz(frequency), positive_number(z0, "z0")
        return make_network(grid, reciprocal_scattering(self.abcd(grid), z0), z0, "network")

    def __str__(self) -> str:
        return ", ".join(map(str, self)) or "no parts"

    def __repr__(self) -> str:
        return f"Ladder({list(self)!r})"


def parts_of(elements: Iterable[Element]) -> list[Part]:
    """All that is soldered on, with a resonator as its two parts."""
    return [part for element in elements for part in parts_in(element)]


def with_each_part(ladder: Ladder, change: Callable[[Part], Part]) -> Ladder:
    return Ladder(with_parts(element, [change(part) for part in parts_in(element)]) for element in ladder)


def with_pads_times(ladder: Ladder, factor: float) -> Ladder:
    def scaled(element: Any) -> Any:
        if isinstance(element, Composite):
            return element.with_each_member(scaled)
        if pads := {name: factor * pad for name in ("pad", "junction_pad") if (pad := getattr(element, name, 0.0))}:
            return replace(element, **pads)
        return element if isinstance(element, Part) else with_parts(element, [scaled(one) for one in parts_in(element)])

    return Ladder(map(scaled, ladder))


def with_pads(ladder: Ladder, pad: float) -> Ladder:
    """Put every part and every empty place on pads of that capacitance."""

    def on_pads(element: Any) -> Any:
        if isinstance(element, Composite):
            return element.with_each_member(on_pads)
        if isinstance(element, Printed):  # it is copper, and is not soldered
            return element
        if isinstance(element, Resonator):
            return replace(element, pad=pad, junction_pad=2 * pad if element.connection == "shunt" else 0.0)
        if hasattr(element, "pad"):
            return replace(element, pad=pad)
        return with_parts(element, [on_pads(part) for part in parts_in(element)])

    return Ladder(map(on_pads, ladder))


def mode_count(elements: Iterable[Element]) -> int:
    return max((len(in_each_mode(element)) for element in elements), default=1)


def in_mode(elements: Iterable[Element], mode: int) -> Ladder:
    return Ladder(each[mode if len(each) > 1 else 0] for each in map(in_each_mode, elements))


def both_halves(half: Ladder) -> Ladder:
    """The two-port between the balanced ports of a symmetric network: the half, at twice its impedances."""
    return Ladder([Transformer(math.sqrt(2)), *half, Transformer(math.sqrt(0.5))])


def ladder_of(draft: Iterable[Arm], scale: Scale) -> Ladder:
    return Ladder(arm.kind.element(arm, scale) for arm in draft)


def known_frequencies(elements: Iterable[Element]) -> list[Floats]:
    """The frequencies of each vendor's model among the elements, outside which nothing can be said."""
    return [part.data.frequency for part in parts_of(elements) if isinstance(part, VendorPart)]


def designators(elements: Iterable[Element]) -> tuple[str, ...]:
    """The board's own where they are given, and otherwise the next number of each kind that is still free."""
    whole = list(elements)
    listed = [member for element in whole for member in members_of(element)]
    given = [getattr(element, "designator", None) for element in listed]
    taken, names = {name.upper() for name in given if name}, []
    for element, name in zip(listed, given, strict=True):
        letters = getattr(element, "meant_for", None) or letters_of(element)
        free = (own for k in count(1) if (own := f"{letters}{k}") not in taken)
        taken.add((name := name or next(free)).upper())
        names.append(name)
    left = iter(names)
    return tuple(joint_name(left, element) for element in whole)


def letters_of(element: Element) -> str:
    return _LETTERS.get(element.kind, element.kind)
