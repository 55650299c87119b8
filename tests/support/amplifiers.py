"""A two-stage amplifier, and the devices and networks of an amplifier as scikit-rf sees them."""

from functools import cache

import srft
from tests.support.paths import FET
from tests.support.reference import skrf_cascade

DEVICE = srft.read_network(FET)


@cache
def two_stage_amplifier():
    return srft.amplifier([FET, FET], "8-11GHz", 3, gain_db=19, max_nf_db=1.6)


def links(amplifier, device=DEVICE):
    networks = [skrf_cascade(ladder, device.f) for ladder in amplifier.ladders]
    return [link for network in networks for link in (network, device)][:-1]
