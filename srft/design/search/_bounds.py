"""The range of x for each kind of link."""

import numpy as np

from srft._arrays import Floats
from srft.circuit._arms import FIXED, PARTS, TRANSFORMER, Scale
from srft.design._rules import Rules
from srft.design.search._moves import ABSENT

_LARGEST = 1e5
_LEAST_NEEDED = 1e-3  # x of a part that is there for DC alone


def bounds_of(rules: Rules, scale: Scale, blocks: int = 0) -> Floats:
    """A row for each code, up to those of so many fixed blocks, whose x stays 1."""
    bounds = np.ones((FIXED + blocks, 2))
    for code in PARTS:
        low, high = sorted(scale.x(code, value) for value in rules.range_of(code))
        least = _LEAST_NEEDED if code == rules.needed else ABSENT
        bounds[code] = max(low, min(least, high)), min(high, max(_LARGEST, low))
    bounds[TRANSFORMER] = 1e-3, 1e3
    return bounds
