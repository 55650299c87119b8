"""A design of 0402 parts, and the gain of such parts as soldered, by scikit-rf."""

from functools import cache
from itertools import product

import numpy as np
import skrf

import srft
from tests.support.paths import MONOPOLE
from tests.support.reference import transducer_gain_db

LOAD = srft.read_network(MONOPOLE)
BAND = (760e6, 1080e6)  # 128 steps of the data, so that nothing is interpolated
INSIDE = LOAD[(LOAD.f >= BAND[0]) & (LOAD.f <= BAND[1])]


@cache
def design_in_0402():
    return srft.match(LOAD, BAND, 5, package="0402")


def soldered_db(parts, factors, load=INSIDE, pad=5e-14, via=0.25e-9):
    """The worst gain with 0402 parts as the manual describes them, built of scikit-rf's elements."""
    medium = skrf.media.DefinedGammaZ0(load.frequency)
    p, network, pads = 1j * load.frequency.w, medium.thru(), medium.shunt_capacitor(pad) if pad else medium.thru()
    for part, factor in zip(parts, factors, strict=True):
        value = part.value * factor
        coil = 1 / (1 / (p * value * (1 - 1j / (52 * np.sqrt(load.f / 1e9)))) + p * 0.04e-12)
        arm = medium.resistor(coil if part.kind == "L" else 1 / (p * value) + 0.2 + p * 0.25e-9)
        grounded = medium.shunt(arm ** medium.inductor(via) ** medium.short())
        network = network**pads ** (arm**pads if part.connection == "series" else grounded)
    return transducer_gain_db(network, load.z[:, 0, 0]).min()


def corner_db(parts):
    shares = [max(0.02, {"L": 0.1e-9, "C": 0.1e-12}[part.kind] / part.value) for part in parts]
    return min(soldered_db(parts, corner) for corner in product(*[(1 - share, 1 + share) for share in shares]))
