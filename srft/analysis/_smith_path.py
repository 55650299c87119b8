"""The path on the Smith chart along which the elements of a ladder move the impedance."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from srft._arrays import Complexes
from srft.circuit._chain import ohms_of
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import Junction, with_junctions
from srft.circuit.elements._line import Line, split_off_track

# The shares of its full size at which an element is drawn. A large immittance moves the impedance fastest at first.
_IMMITTANCE_SHARES = np.linspace(0, 1, 400) ** 2
_LENGTH_SHARES = np.linspace(1e-6, 1, 60)


def finite_ohms(reflection: complex) -> complex:
    """Convert one reflection to an impedance that is finite even for an open circuit."""
    return complex(ohms_of(np.array(reflection - 1e-15)))


def path_through(
    names: Sequence[str], ladder: Sequence[Element], frequency: float, start: complex, *, to_the_load: bool = False
) -> list[tuple[str, Complexes]]:
    """Trace the impedance through a ladder, and return each element's name with the ohms along its arc.

    The path runs from the load, whose impedance is `start`, to the source. With `to_the_load` it runs the other way,
    and `start` is the source's impedance.
    """
    named_elements = _named_with_junctions(names, ladder)
    if not to_the_load:
        named_elements.reverse()

    arcs = []
    impedance = start
    for name, element in named_elements:
        (a, b), (c, d) = _growing_chain_matrices(element, frequency).transpose(1, 2, 0)
        if to_the_load:
            a, d = d, a  # turns a reciprocal two-port round
        arc = (a * impedance + b) / (c * impedance + d)
        arcs.append((name, arc))
        impedance = arc[-1]
    return arcs


def _named_with_junctions(names: Sequence[str], ladder: Sequence[Element]) -> list[tuple[str, Element]]:
    """Put in the tracks and the junctions between strips. A junction is named after the stubs that it holds.

    A track and a plain step have no name.
    """
    remaining_names = iter(names)
    named_elements: list[tuple[str, Element]] = []
    for element in with_junctions(ladder):
        track, element = split_off_track(element)
        if track:
            named_elements.append(("", track))
        name_count = len(element.members) if isinstance(element, Junction) else 1
        named_elements.append((", ".join(islice(remaining_names, name_count)), element))
    return named_elements


def _growing_chain_matrices(element: Element, frequency: float) -> Complexes:
    """Compute an element's chain matrices as it grows from nothing: a line in length, anything else in immittance."""
    frequencies = np.array([frequency])
    if isinstance(element, Line) and element.kind == "line":
        return np.concatenate([_shortened(element, share).abcd(frequencies) for share in _LENGTH_SHARES.tolist()])
    identity = np.eye(2)
    return np.asarray(identity + _IMMITTANCE_SHARES[:, None, None] * (element.abcd(frequencies) - identity))


def _shortened(line: Line, share: float) -> Line:
    length = share * line.length if line.length else line.length
    return replace(line, delay=share * line.delay, length=length)
