"""Designs to tune, and moving one of the tuner's sliders."""

from functools import cache

import srft
from tests.support.paths import DATA, FIXTURES

CHIP, WIFI, BOARD = DATA / "chip.s1p", "2.4-2.48GHz", "er=3.66,h=0.508mm,tand=0.004"
STATES = ["704-748MHz", "880-960MHz"]
DESIGNS = {
    "ideal": lambda: srft.match(DATA / "monopole.s1p", "760-1020MHz", 4, max_vswr=3),
    "package": lambda: srft.match(CHIP, WIFI, 3, package="0402"),
    "vendor": lambda: srft.match("12-30j", WIFI, 2, parts=FIXTURES / "parts-with-pads"),
    "notch": lambda: srft.match(DATA / "power_gate.s1p", "1.8-2.2GHz", 4, notch="4GHz", values="E24"),
    "differential": lambda: srft.match("20-30j", WIFI, 2, differential=True),
    "balun": lambda: srft.match("70+30j", WIFI, 1, balun="load"),
    "lines": lambda: srft.match("20-30j", "2-3GHz", 2, technology="lines"),
    "microstrip": lambda: srft.match("20-30j", "3-4GHz", topology="line, open stub", substrate=BOARD),
    "amplifier": lambda: srft.amplifier(DATA / "fet.s2p", "5-6GHz", 2, min_mu=1, max_nf_db=1.5),
    "coupled": lambda: srft.multiport(DATA / "monopole_pair.s2p", {1: WIFI, 2: WIFI}, 2, values="E24"),
    "switched": lambda: srft.tunable(DATA / "monopole.s1p", STATES, 2, switch="1ohm,0.1pF"),
    "tunable": lambda: srft.tunable(DATA / "monopole.s1p", STATES, 2, tunable_capacitor="0.7-8pF,steps=32,q=40"),
}


@cache
def designed(name):
    return DESIGNS[name]()


def slide(tuner, name, steps):
    """As the page does. Returns the value that it then shows."""
    labels = next(own["labels"] for own in tuner._sliders if own["name"] == name)
    position = min(max(tuner._positions[name] + steps, 0), len(labels) - 1)
    tuner.set_state({"_positions": tuner._positions | {name: position}})
    return labels[position]
