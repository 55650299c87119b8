"""A board with a launch, tracks, vias and links, simulated by scikit-rf alone."""

from functools import cache
from pathlib import Path

import numpy as np
import skrf
from skrf.media import DefinedGammaZ0

import srft

BAND = "2.4-2.48GHz"
BARE = ("open", "0", "open")
ANTENNA = skrf.Network(Path(__file__).parents[2] / "data" / "chip.s1p")
MEDIUM = DefinedGammaZ0(ANTENNA.frequency, z0=50, gamma=1j * ANTENNA.frequency.w)  # a metre takes a second
CONNECTIONS = ("shunt", "series", "shunt")
TRUTH = {"delay": 130e-12, "capacitance": 0.6e-12, "pad": 0.07e-12, "via": 0.4e-9, "link": 0.5e-9, "track": 5e-12}


def typed(values):
    places = zip(CONNECTIONS, values, strict=True)
    return ", ".join(f"Z{number}: {connection} {value}" for number, (connection, value) in enumerate(places, 1))


def values_of(design):
    vacant = {"series": "0", "shunt": "open"}
    return tuple(part.label.replace(" ", "") if part.value else vacant[part.connection] for part in design.ladder)


def part_impedance(value):
    omega, size = ANTENNA.frequency.w, float(value[:-2])
    if value.endswith("pF"):
        return 0.25 + 1j * omega * 0.3e-9 + 1 / (1j * omega * size * 1e-12)
    coil = omega * size * 1e-9 * (1j + 1 / (45 * np.sqrt(ANTENNA.f / 1e9)))
    return 1 / (1 / coil + 1j * omega * 0.05e-12)


def board_network(values, *, with_launch=True):
    omega, pad = ANTENNA.frequency.w, MEDIUM.shunt_capacitor(TRUTH["pad"])
    network = MEDIUM.thru()
    if with_launch:
        network = MEDIUM.line(TRUTH["delay"], "m") ** MEDIUM.shunt_capacitor(TRUTH["capacitance"])
    for index, (connection, value) in enumerate(zip(CONNECTIONS, values, strict=True)):
        if index:
            network = network ** MEDIUM.line(TRUTH["track"], "m")
        network = network**pad
        if connection == "series":
            ohms = 1j * omega * TRUTH["link"] if value == "0" else part_impedance(value)
            network = network ** MEDIUM.resistor(ohms) ** pad
        elif value != "open":
            network = network ** MEDIUM.shunt_resistor(part_impedance(value) + 1j * omega * TRUTH["via"])
    return network


def measured(values, antenna=ANTENNA, *, noise=0.002, with_launch=True):
    seen = board_network(values, with_launch=with_launch) ** antenna
    random = np.random.default_rng(len("".join(values)))
    seen.s = seen.s + noise * (random.normal(size=seen.s.shape) + 1j * random.normal(size=seen.s.shape))
    seen.name = "measured"
    return seen


def worst_reflection(values, **options):
    return measured(values, noise=0, **options)["2.4-2.48ghz"].s_mag.max()


@cache
def three_rounds():
    """Measure, ask and solder three times, starting from the bare board."""
    designs = [srft.retune(typed(BARE), measured(BARE), BAND, package="0402")]
    for _ in range(2):
        designs.append(srft.retune(designs[-1], measured(values_of(designs[-1]))))
    return designs
