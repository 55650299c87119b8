"""A design with losses, weights and a stop band, to write to files."""

from functools import cache

import srft
from tests.support.paths import MONOPOLE


@cache
def design_with_many_options():
    options = {"inductor_q": 50, "capacitor_esr": 0.2, "stop_band": "1.3-1.4GHz:12dB", "source": 45 + 3j}
    return srft.match(MONOPOLE, ["800-880MHz,weight=2", "920-990MHz"], elements=3, **options)
