"""A design to draw."""

from functools import cache

import srft
from tests.support.paths import MONOPOLE


@cache
def design_with_a_transformer():
    return srft.match(MONOPOLE, "800-1000MHz", elements=3, transformer=True)
