"""A board as it is soldered, its detuned antenna, and a measurement of the two."""

from functools import cache

import srft
from tests.support.paths import CHIP
from tests.support.reference import one_port

PI, BAND = "Z1: shunt, Z2: series, Z3: shunt", "2.4-2.48GHz"
FILED = srft.read_network(CHIP)


def detuned(reactance, scale=1.0):
    return one_port(FILED.f, FILED.z[:, 0, 0] * scale + 1j * reactance)


def measured(design, antenna):
    return design.ladder.network(antenna.f) ** antenna


@cache
def soldered_board():
    return srft.match(CHIP, BAND, topology=PI, package="0402")
