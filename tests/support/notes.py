"""Finding a result's notes, and the figures of an amplifier whose parts stray."""

from dataclasses import replace

import srft
from tests.support.amplifiers import on_vias
from tests.support.paths import FET
from tests.support.reference import skrf_cascade

DEVICE = srft.read_network(FET)


def strayed(amplifier, factors):
    """Its input network, device and output network in scikit-rf, with each part's value scaled."""
    left = iter(factors)
    ladders = [[replace(part, value=part.value * next(left)) for part in ladder] for ladder in amplifier.ladders]
    device = on_vias(DEVICE, amplifier.device_vias[0])
    return skrf_cascade(ladders[0], DEVICE.f), device, skrf_cascade(ladders[1], DEVICE.f)


def largest_reflection(before, device, after):
    return max((device**after).s11.s_mag.max(), (before**device).s22.s_mag.max())


def notes_with(design, words):
    return [note for note in design.notes if words in note]
