"""A ladder, which is elements in cascade from source to load; and ways to name and to change all its parts."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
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
from srft.circuit.elements._switched import Switched
from srft.circuit.elements._transformer import Transformer
from srft.circuit.elements._vacancy import Vacancy
from srft.circuit.elements._vendor import VendorPart
from srft.scattering._frequency import Z0, hertz, in_hertz, make_network

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

_DESIGNATOR_LETTERS = {"transformer": "T", "balun": "B", "line": "TL", "open stub": "TL", "shorted stub": "TL"}

Soldered = Part | Resonator | Switched | Vacancy
"""What takes one place on a board, and carries the figures of the board there."""


class Ladder(tuple[Element, ...]):
    """A tuple of elements in cascade, from source to load.

    Parameters
    ----------
    elements : iterable of Lumped, Resonator, Line or Transformer, optional
        Without any, the ladder is a plain connection.

    Examples
    --------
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
        """The designator of each element, as schematics, tables and netlists use it."""
        return designators(self)

    def abcd(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """Compute the ladder's chain (ABCD) matrix, with its losses.

        Parameters
        ----------
        frequency : skrf.Frequency or array_like
            The frequencies in Hz, in any order.

        Returns
        -------
        ndarray of complex, shape (frequencies, 2, 2)

        Examples
        --------
        >>> from srft import Lumped
        >>> Ladder([Lumped("R", "series", 10), Lumped("R", "shunt", 2)]).abcd([1e9]).real.tolist()
        [[[6.0, 10.0], [0.5, 1.0]]]
        """
        grid = in_hertz(frequency)
        product = np.tile(np.eye(2, dtype=np.complex128), (len(grid), 1, 1))
        for element in with_junctions(self):
            product = chain_product(product, element.abcd(grid))
        return product

    def network(self, frequency: skrf.Frequency | ArrayLike, *, z0: float = Z0) -> skrf.Network:
        """Compute the ladder's S-parameters, with its losses.

        Parameters
        ----------
        frequency : skrf.Frequency or array_like
            Rising frequencies, in Hz.
        z0 : float, optional
            The reference impedance of both ports, in ohms.

        Returns
        -------
        skrf.Network
            A two-port whose port 1 faces the source.

        Examples
        --------
        >>> from srft import Lumped
        >>> network = Ladder([Lumped("R", "series", 100)]).network([1e9])
        >>> print(abs(network.s[0, 1, 0]))
        0.5
        """
        grid = hertz(frequency)
        z0 = positive_number(z0, "z0")
        return make_network(grid, reciprocal_scattering(self.abcd(grid), z0), z0, "network")

    def __str__(self) -> str:
        return ", ".join(map(str, self)) or "no parts"

    def __repr__(self) -> str:
        return f"Ladder({list(self)!r})"


def ladder_of(draft: Iterable[Arm], scale: Scale) -> Ladder:
    """Turn normalized elements, as synthesis and the search give them, into a ladder of real values without losses."""
    return Ladder(arm.kind.element(arm, scale) for arm in draft)


def parts_of(elements: Iterable[Element]) -> list[Part]:
    """List all that is soldered on. A resonator, for example, gives its two parts."""
    return [part for element in elements for part in parts_in(element)]


def with_each_part(ladder: Ladder, change: Callable[[Part], Part]) -> Ladder:
    """Replace every part by `change(part)`, including those inside larger elements."""
    elements = []
    for element in ladder:
        new_parts = [change(part) for part in parts_in(element)]
        elements.append(with_parts(element, new_parts))
    return Ladder(elements)


def with_each_place(elements: Iterable[Element], change: Callable[[Soldered], Element]) -> Ladder:
    """Replace all that stands on pads of its own by `change` of it, including what is inside larger elements."""

    def changed(element: Any) -> Any:  # a part stays a part
        if isinstance(element, Composite):
            return element.with_each_member(changed)
        if isinstance(element, Printed):  # it is copper, and is not soldered
            return element
        if isinstance(element, Soldered):
            return change(element)
        return with_parts(element, [changed(part) for part in parts_in(element)])

    return Ladder(map(changed, elements))


def places_of(elements: Iterable[Element]) -> list[Soldered]:
    """List all that stands on pads of its own, including what is inside larger elements."""
    places: list[Soldered] = []
    for element in elements:
        if isinstance(element, Composite):
            places += places_of(element.members)
        elif not isinstance(element, Soldered):
            places += places_of(parts_in(element))
        elif not isinstance(element, Printed):
            places.append(element)
    return places


def on_pads(place: Soldered, pad: float) -> Soldered:
    """Put one place on pads of a given capacitance. The node inside a shunt resonator has two of them."""
    if isinstance(place, Resonator) and place.connection == "shunt":
        return replace(place, pad=pad, junction_pad=2 * pad)
    return replace(place, pad=pad)


def with_pads(ladder: Ladder, pad: float) -> Ladder:
    """Put every part, and every unused place for one, on pads of a given capacitance."""
    return with_each_place(ladder, lambda place: on_pads(place, pad))


def mode_count(elements: Iterable[Element]) -> int:
    """Count the modes in which a circuit has to work: the states of its switches, or its supplies open and shorted."""
    return max((len(in_each_mode(element)) for element in elements), default=1)


def in_mode(elements: Iterable[Element], mode: int) -> Ladder:
    """Put the elements into one of the modes that `mode_count` counts."""
    chosen = []
    for element in elements:
        versions = in_each_mode(element)
        chosen.append(versions[mode] if len(versions) > 1 else versions[0])
    return Ladder(chosen)


def both_halves(half: Ladder) -> Ladder:
    """Make the two-port between the balanced ports of a symmetric network: one half, at twice its impedances."""
    return Ladder([Transformer(math.sqrt(2)), *half, Transformer(math.sqrt(0.5))])


def known_frequencies(elements: Iterable[Element]) -> list[Floats]:
    """List the frequencies of each vendor's model among the elements. Outside them, nothing can be said."""
    return [part.data.frequency for part in parts_of(elements) if isinstance(part, VendorPart)]


def designators(elements: Iterable[Element]) -> tuple[str, ...]:
    """Name each element: by its given designator, or else by the next number of its kind that is still free.

    An element that is made of several has their names joined, as in L2+R1+C3.
    """
    elements = list(elements)
    members = [member for element in elements for member in members_of(element)]
    given_names = [getattr(member, "designator", None) for member in members]
    taken = {name.upper() for name in given_names if name}
    names = []
    for member, given_name in zip(members, given_names, strict=True):
        name = given_name or _first_free_name(member, taken)
        taken.add(name.upper())
        names.append(name)
    remaining = iter(names)
    return tuple(joint_name(remaining, element) for element in elements)


def _first_free_name(element: Element, taken: set[str]) -> str:
    letters = getattr(element, "meant_for", None) or letters_of(element)  # an unused place is named after its part
    number = 1
    while f"{letters}{number}" in taken:
        number += 1
    return f"{letters}{number}"


def letters_of(element: Element) -> str:
    """Return the letters with which an element's designator starts, such as C or TL."""
    return _DESIGNATOR_LETTERS.get(element.kind, element.kind)
