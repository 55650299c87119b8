"""A plain match of the monopole."""

from functools import cache

import srft
from tests.support.paths import MONOPOLE

BAND = (800e6, 1000e6)


@cache
def matched_monopole():
    return srft.match(MONOPOLE, BAND, elements=4)
