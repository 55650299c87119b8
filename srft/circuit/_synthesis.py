"""From the polynomials to ladders, and back.

The input impedance of the terminated two-port is (g + h) / (g - h). Each transmission zero at
infinity or at DC is a pole of it or of its inverse, and taking that pole out leaves a two-port of one
degree less. What is left at the end is an ideal transformer.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from itertools import zip_longest
from typing import Literal

import numpy as np
from numpy.polynomial import polynomial

from srft._arrays import Floats
from srft._errors import InputError, PrecisionError
from srft.circuit._arms import (
    SERIES_C,
    SERIES_L,
    SHUNT_C,
    SHUNT_L,
    TRANSFORMER,
    Draft,
    Scale,
    blocks_dc,
    is_shunt,
)
from srft.circuit._chain import reciprocal_scattering
from srft.circuit._ladder import Ladder
from srft.polynomial._wide import WIDE, wide, wide_factor
from srft.scattering._belevitch import S_TOLERANCE, Belevitch, scattering_at, telling_points

Zero = Literal["dc", "infinity"]
_Pair = tuple[list[Decimal], list[Decimal]]  # the impedance's numerator and denominator

_MOST_ORDERS = 5000
_REFINEMENTS = 6  # each extraction cancels digits of g, more than double-double has by degree 20


def synthesize(two_port: Belevitch, *, order: Sequence[Zero] | None = None) -> list[Ladder]:
    """Every ladder that has the two-port's S-parameters: one for each order of extracting its zeros.

    A ladder ends in an ideal transformer unless the ratio is 1. `order` asks for one ladder only, by
    naming its zeros from source to load, such as `["dc", "infinity", "infinity"]`. Each ladder is
    checked by rebuilding the S-parameters from its parts.

    >>> for ladder in synthesize(Belevitch.from_h([0, 0, 0, 1], f=[1], unit_frequency=1e9, z0=50)):
    ...     print(ladder)
    series L 7.958 nH, shunt C 6.366 pF, series L 7.958 nH
    """
    if not isinstance(two_port, Belevitch):
        raise InputError("synthesize takes a Belevitch: make one with Belevitch.from_h, or pass a result's .belevitch.")
    if np.count_nonzero(two_port.f) != 1:
        raise InputError("Synthesis takes transmission zeros at DC and infinity only: f must be a power of p.")
    at_dc = len(two_port.f) - 1
    _check_order(order, at_dc, two_port.degree - at_dc)
    scale = Scale(two_port.unit_frequency, two_port.z0)
    omega = telling_points(two_port.g)
    wanted = scattering_at(two_port, omega)
    ladders = []
    for draft in extract(two_port.h, two_port.f, order, _REFINEMENTS):
        ladder = scale.ladder(draft[:-1] if abs(draft[-1][1] - 1) < 1e-9 else draft)
        rebuilt = reciprocal_scattering(ladder.abcd(omega * scale.frequency), scale.resistance)
        if not np.abs(rebuilt - wanted).max() < S_TOLERANCE:
            raise _lost_digits(two_port.degree)
        ladders.append(ladder)
    if not ladders:
        raise _lost_digits(two_port.degree)
    return ladders


def extract(h: Floats, f: Floats, order: Sequence[Zero] | None = None, refinements: int = 0) -> list[Draft]:
    """The normalized ladders of h and f = c p^k, each ending in its transformer. They are not checked."""
    with localcontext(WIDE):
        terms = list(zip_longest(wide_factor(h, f, refinements), wide(h), fillvalue=Decimal(0)))
        pair = [a + b for a, b in terms], [a - b for a, b in terms]
        return list(_extractions((), pair, len(f) - 1, order, math.copysign(1, f[-1])))


def belevitch_of(draft: Draft, scale: Scale) -> Belevitch:
    """The polynomials of a lossless ladder, by putting back from the load end what synthesis takes out."""
    sides, at_dc = [np.ones(1), np.ones(1)], 0
    for code, x in reversed(draft):
        if code == TRANSFORMER:
            sides = [sides[0] * x, sides[1] / x]
            continue
        grown, other = int(is_shunt(code)), int(not is_shunt(code))
        if blocks_dc(code):
            added, sides, at_dc = x * sides[other], [np.append(0, side) for side in sides], at_dc + 1
        else:
            added = np.append(0, x * sides[other])
        sides[grown] = np.asarray(polynomial.polyadd(sides[grown], added), np.float64)
    # A loop of capacitors, say, makes fewer zeros than it has parts.
    shared = min(int(np.flatnonzero(side)[0]) for side in sides)
    above, below = (side[shared:] for side in sides)
    h, g = polynomial.polysub(above, below) / 2, polynomial.polyadd(above, below) / 2
    f = np.append(np.zeros(at_dc - shared), 1.0)
    return Belevitch(h, f, g, unit_frequency=scale.frequency, z0=scale.resistance)


def _extractions(
    taken: Draft, pair: _Pair, at_dc: int, order: Sequence[Zero] | None, polarity: float
) -> Iterator[Draft]:
    at_infinity = len(pair[0]) - 1 - at_dc
    if not at_dc and not at_infinity:
        ratio = float((pair[0][0] / pair[1][0]).sqrt())
        if 0 < ratio < math.inf:
            yield (*taken, (TRANSFORMER, polarity * ratio))
        return
    for zero, left in (("infinity", at_infinity), ("dc", at_dc)):
        if not left or (order is not None and order[len(taken)] != zero):
            continue
        code, x, rest = _take_pole(pair, zero == "dc")
        # Neighbours in one arm commute, so only one of their two orders is followed.
        repeats = order is None and bool(taken) and (taken[-1][0], code) in _COMMUTED
        if 0 < x < math.inf and not repeats:
            yield from _extractions((*taken, (code, x)), rest, at_dc - (zero == "dc"), order, polarity)


_COMMUTED = {(SERIES_C, SERIES_L), (SHUNT_L, SHUNT_C)}


def _take_pole(pair: _Pair, at_dc: bool) -> tuple[int, float, _Pair]:
    """Remove the pole at infinity or, by reversing the polynomials, the one at DC."""
    step = -1 if at_dc else 1
    above, below = pair[0][::step], pair[1][::step]
    in_series = abs(above[-1]) > abs(below[-1])
    larger, smaller = (above, below) if in_series else (below, above)
    x = larger[-1] / smaller[-2]
    reduced = [larger[0], *(a - x * b for a, b in zip(larger[1:-1], smaller, strict=False))][::step]
    kept = smaller[:-1][::step]
    if in_series:
        return SERIES_C if at_dc else SERIES_L, float(x), (reduced, kept)
    return SHUNT_L if at_dc else SHUNT_C, float(x), (kept, reduced)


def _check_order(order: Sequence[Zero] | None, at_dc: int, at_infinity: int) -> None:
    if order is None:
        if (count := math.comb(at_dc + at_infinity, at_dc)) > _MOST_ORDERS:
            raise InputError(f"There are {count} orders of extraction, over {_MOST_ORDERS}; name one with order=.")
    elif sorted(order) != ["dc"] * at_dc + ["infinity"] * at_infinity:
        raise InputError(f"order must list 'dc' {at_dc} times and 'infinity' {at_infinity} times, not {order!r}.")


def _lost_digits(degree: int) -> PrecisionError:
    return PrecisionError(
        f"Synthesis at degree {degree} ran out of digits: the parts do not give the S-parameters back. "
        "Use a lower degree or a wider band."
    )
