"""A load on a board, ladders whose values stray, and a lossy cable."""

from dataclasses import replace

import skrf

import srft
from tests.support.paths import MONOPOLE

LOAD = srft.read_network(MONOPOLE)


def scaled(ladder, factors):
    return [replace(part, value=part.value * factor) for part, factor in zip(ladder, factors, strict=True)]


def lossy_cable():
    medium = skrf.media.DefinedGammaZ0(LOAD.frequency, z0_port=50, z0=60, gamma=1 + 1j * LOAD.frequency.w / 2e8)
    return medium.line(0.04, "m") ** medium.shunt_capacitor(1e-12)
