"""How each element of a ladder moves the impedance, from its load to its source."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from srft._arrays import Complexes
from srft.circuit._chain import ohms_of
from srft.circuit.elements._element import Element
from srft.circuit.elements._junction import Junction, with_junctions
from srft.circuit.elements._line import Line

_SHARES = np.linspace(0, 1, 400)


def finite_ohms(reflection: complex) -> complex:
    """Convert one reflection to an impedance that is finite even for an open circuit."""
    return complex(ohms_of(np.array(reflection - 1e-15)))


def path_through(
    names: Sequence[str], ladder: Sequence[Element], frequency: float, start: complex, *, to_the_load: bool = False
) -> list[tuple[str, Complexes]]:
    """Each element's name, and the ohms along its arc. A step between two strips has no name.

    `start` is the load's ohms; or the source's, for the way `to_the_load`.
    """
    left, links, arcs = iter(names), [], []
    for link in with_junctions(ladder):
        links.append((", ".join(islice(left, len(link.members) if isinstance(link, Junction) else 1)), link))
    for name, link in links if to_the_load else reversed(links):
        (a, b), (c, d) = _growing(link, frequency).transpose(1, 2, 0)
        a, d = (d, a) if to_the_load else (a, d)
        arcs.append((name, (a * start + b) / (c * start + d)))
        start = arcs[-1][1][-1]
    return arcs


def _growing(link: Element, frequency: float) -> Complexes:
    """Its chain matrix as it grows from nothing: a line in length, and anything else in its immittance."""
    at = np.array([frequency])
    if isinstance(link, Line) and link.kind == "line":
        shares = np.linspace(1e-6, 1, 60).tolist()
        parts = (
            replace(link, delay=share * link.delay, length=link.length and share * link.length) for share in shares
        )
        return np.concatenate([part.abcd(at) for part in parts])
    return np.asarray(np.eye(2) + (_SHARES**2)[:, None, None] * (link.abcd(at) - np.eye(2)))
