"""The point of a polyhedron nearest to a given one, by Goldfarb and Idnani's dual active-set method.

    minimize |u - u0|²  subject to  normals[:, face] · u <= limits[face]  for every face

The method starts at u0 and takes in the most violated face. It moves u towards that face, while staying on the *active*
faces, those that it already lies on. An active face is let go when its Lagrange multiplier falls to zero on the way.

Each step of the minimax optimizer is one such projection, of a dozen unknowns, in a few microseconds.
"""

from typing import NamedTuple

import numpy as np

from srft._arrays import Floats, Integers
from srft._compiled import inner

FAILED = -1
_NO_FACE = -1
_LEAST_VIOLATION = 1e-9
_LEAST_INDEPENDENCE = 1e-22  # the share of a normal's squared length that must lie outside the span of the others
_MOST_STEPS_PER_DIMENSION = 20


class Polyhedron(NamedTuple):
    """The faces, and room to work. A projection may use fewer dimensions and faces than there is room for.

    The active faces are kept in *slots*, in the order in which they were taken in.
    """

    normals: Floats  # [dimension, face]
    limits: Floats  # [face]
    excess: Floats  # [face]: normal · u - limit
    active: Integers  # [slot]: its face
    multipliers: Floats  # [slot]
    basis: Floats  # [slot, dimension]: the active normals after Gram-Schmidt, not normalized
    squared_lengths: Floats  # [slot]: of the rows of the basis
    components: Floats  # [slot, earlier slot]: how much of the earlier row of the basis is in the slot's normal
    fall_rates: Floats  # [slot]: how fast its multiplier falls as that of the entering face grows

    @classmethod
    def with_workspace(cls, dimensions: int, faces: int) -> "Polyhedron":
        slots = dimensions + 1  # the last is for the face that is entering
        return cls(
            normals=np.zeros((dimensions, faces)),
            limits=np.zeros(faces),
            excess=np.zeros(faces),
            active=np.zeros(slots, np.int64),
            multipliers=np.zeros(slots),
            basis=np.zeros((slots, dimensions)),
            squared_lengths=np.zeros(slots),
            components=np.zeros((slots, slots)),
            fall_rates=np.zeros(slots),
        )


@inner
def _most_violated(polyhedron: Polyhedron, u: Floats, face_count: int) -> int:
    """Fill in the excess of each face. Return the face that u is farthest beyond, or `_NO_FACE`."""
    excess, normals = polyhedron.excess, polyhedron.normals
    for face in range(face_count):
        excess[face] = -polyhedron.limits[face]
    for dimension in range(len(u)):
        coordinate = u[dimension]
        for face in range(face_count):
            excess[face] += normals[dimension, face] * coordinate
    worst_face = _NO_FACE
    largest_excess = _LEAST_VIOLATION
    for face in range(face_count):
        if excess[face] > largest_excess:
            worst_face = face
            largest_excess = excess[face]
    return worst_face


@inner
def _orthogonalize(polyhedron: Polyhedron, slot: int, dimensions: int) -> None:
    """Make a slot's row of the basis: the part of its normal that the earlier slots' normals do not span.

    If that part is only rounding, its squared length is given as zero.
    """
    basis = polyhedron.basis
    whole_square = 0.0
    for d in range(dimensions):
        basis[slot, d] = polyhedron.normals[d, polyhedron.active[slot]]
        whole_square += basis[slot, d] * basis[slot, d]
    for earlier in range(slot):
        component = 0.0
        for d in range(dimensions):
            component += basis[earlier, d] * basis[slot, d]
        component /= polyhedron.squared_lengths[earlier]
        polyhedron.components[slot, earlier] = component
        for d in range(dimensions):
            basis[slot, d] -= component * basis[earlier, d]
    remaining_square = 0.0
    for d in range(dimensions):
        remaining_square += basis[slot, d] * basis[slot, d]
    if remaining_square > _LEAST_INDEPENDENCE * whole_square and slot < dimensions:
        polyhedron.squared_lengths[slot] = remaining_square
    else:
        polyhedron.squared_lengths[slot] = 0.0


@inner
def _first_to_leave(polyhedron: Polyhedron, entering: int, step: float) -> tuple[int, float]:
    """Find the first slot whose multiplier falls to zero while that of the slot `entering` grows by `step`.

    Return that slot and the shorter step at which it happens, or else `_NO_FACE` and the whole step. The rates at which
    the multipliers fall are found by back substitution, and left in `fall_rates`.
    """
    fall_rates = polyhedron.fall_rates
    leaving = _NO_FACE
    for slot in range(entering - 1, -1, -1):
        rate = polyhedron.components[entering, slot]
        for later in range(slot + 1, entering):
            rate -= polyhedron.components[later, slot] * fall_rates[later]
        fall_rates[slot] = rate
        if rate > 0 and polyhedron.multipliers[slot] < step * rate:
            leaving = slot
            step = polyhedron.multipliers[slot] / rate
    return leaving, step


@inner
def project(polyhedron: Polyhedron, u: Floats, face_count: int) -> int:
    """Move u to the nearest point of the polyhedron.

    Return the number of active faces, which are then in the first slots with their multipliers; or `FAILED` if rounding
    defeats the method.
    """
    active, multipliers = polyhedron.active, polyhedron.multipliers
    entering = 0  # the slot after the active ones, and so their number
    first_stale = 0  # from this slot on, the basis is out of date
    excess = 0.0  # of the entering face; zero while there is none
    for _ in range(_MOST_STEPS_PER_DIMENSION * len(u)):
        if excess == 0.0:
            face = _most_violated(polyhedron, u, face_count)
            if face == _NO_FACE:
                return entering
            active[entering] = face
            multipliers[entering] = 0.0
            excess = polyhedron.excess[face]
        for slot in range(first_stale, entering + 1):
            _orthogonalize(polyhedron, slot, len(u))

        leaving, step = _first_to_leave(polyhedron, entering, excess / polyhedron.squared_lengths[entering])
        if not step < np.inf:
            break
        for d in range(len(u)):
            u[d] -= step * polyhedron.basis[entering, d]
        for slot in range(entering):
            multipliers[slot] -= step * polyhedron.fall_rates[slot]
        multipliers[entering] += step

        if leaving == _NO_FACE:  # u has reached the entering face
            entering += 1
            first_stale = entering
            excess = 0.0
        else:
            excess -= step * polyhedron.squared_lengths[entering]
            for slot in range(leaving, entering):
                active[slot] = active[slot + 1]
                multipliers[slot] = multipliers[slot + 1]
            entering -= 1
            first_stale = leaving
    return FAILED
