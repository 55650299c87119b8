"""A two-stage amplifier, and the devices and networks of an amplifier as scikit-rf sees them."""

from functools import cache

import numpy as np
import skrf

import srft
from tests.support.paths import FET
from tests.support.reference import skrf_cascade

DEVICE = srft.read_network(FET)


@cache
def two_stage_amplifier():
    return srft.amplifier([FET, FET], "8-11GHz", 3, gain_db=19, max_nf_db=1.6)


@cache
def amplifier_on_vias():
    return srft.amplifier(FET, "9-10GHz", 2, stabilize=True, via="0.3nH")


def on_vias(device, inductance):
    """The device with an inductance under its common terminal, which adds to every entry of its impedance matrix."""
    if not inductance:
        return device
    z = device.z + (2j * np.pi * device.f * inductance)[:, None, None]
    return skrf.Network(frequency=device.frequency, s=skrf.network.z2s(z), z0=50)


def links(amplifier, device=DEVICE):
    first, *others = [skrf_cascade(ladder, device.f) for ladder in amplifier.ladders]
    chain = [first]
    for inductance, network in zip(amplifier.device_vias, others, strict=True):
        chain += [on_vias(device, inductance), network]
    return chain
