"""The corners of the parts' tolerances.

At a corner every part is at its lower or its upper limit. A corner is a row of signs, -1 or +1, with one for each part.
"""

from collections.abc import Callable

import numpy as np

from srft._arrays import Floats


def corner_signs(parts: int, most: int, seed: int = 0) -> Floats:
    """Return every corner of so many parts, or `most` random corners if there are more than that."""
    if 2**parts > most:
        bits = np.random.default_rng(seed).integers(2, size=(most, parts))
    else:
        corner_numbers = np.arange(2**parts)[:, None]
        bits = (corner_numbers >> np.arange(parts)) & 1
    return np.where(bits, 1.0, -1.0)


def likely_worst_corners(curves: Callable[[Floats], Floats], parts: int, most: int) -> Floats:
    """Return every corner, or if there are more than `most`, those at which a curve is likely to be highest.

    `curves` takes rows of signs, in which 0 leaves a part nominal, and returns the curve [row, point] for each.
    At each point, the likely corner moves every part in the direction in which that part alone raises the curve.
    The points at which these effects add up to the highest value come first.
    """
    if 2**parts <= most:
        return corner_signs(parts, most)

    nominal, *with_one_part_high = curves(np.vstack([np.zeros(parts), np.eye(parts)]))
    effects = np.array(with_one_part_high) - nominal  # [part, point]
    corner_of_point = np.where(effects < 0, -1.0, 1.0).T
    highest_first = np.argsort(-nominal - abs(effects).sum(axis=0), kind="stable")
    corners = corner_of_point[highest_first]

    _, first_occurrences = np.unique(np.packbits(corners > 0, axis=1), axis=0, return_index=True)
    return np.asarray(corners[np.sort(first_occurrences)[:most]])
