"""Typical parts of each size. docs/parts.md says where each figure comes from, and which are assumed."""

import math
from typing import NamedTuple

from srft.circuit._microstrip import Land
from srft.circuit.parts._losses import Losses

RESONANCE_MARGIN = 1.5  # the least ratio of an inductor's self-resonance to the top of the bands


class Shelf(NamedTuple):
    """The values of one kind of part that are sold."""

    series: str
    least: float
    most: float


class Ratings(NamedTuple):
    """What a typical part takes. Single parts differ by a factor of two or more."""

    dissipation: float  # watts, in a part of any kind
    capacitor_voltage: float  # peak volts


class Package(NamedTuple):
    name: str
    inductors: Shelf
    capacitors: Shelf
    tolerance: str
    losses: Losses
    land: Land
    ratings: Ratings

    def shelf(self, kind: str) -> Shelf:
        return self.inductors if kind == "L" else self.capacitors

    def largest_inductor(self, frequency: float) -> float:
        """That stays clear of its self-resonance up to a frequency."""
        capacitance = self.losses.inductor_capacitance
        return 1 / ((2 * math.pi * RESONANCE_MARGIN * frequency) ** 2 * capacitance) if capacitance else math.inf

    def largest_capacitor(self, frequency: float) -> float:
        """That still is one at a frequency. A larger one would serve as an inductor that nobody specifies."""
        inverse = (2 * math.pi * frequency) ** 2 * self.losses.capacitor_inductance
        return 1 / inverse if inverse else math.inf


def _losses(q: float, at: float, across_pf: float, esr: float, esl_nh: float, pad_pf: float) -> Losses:
    across, esl, pad = (float(f"{size}e{power}") for size, power in ((across_pf, -12), (esl_nh, -9), (pad_pf, -12)))
    return Losses(
        q, capacitor_esr=esr, pad=pad, skin_frequency=at, inductor_capacitance=across, capacitor_inductance=esl
    )


_CHIPS = "2%,0.1pF,0.1nH"
PACKAGES = {
    package.name: package
    for package in (
        Package(
            "0201",
            Shelf("RF", 0.6e-9, 100e-9),
            Shelf("RF", 0.1e-12, 100e-12),
            f"L=3%,{_CHIPS}",
            _losses(25, 1e9, 0.055, 0.45, 0.2, 0.025),
            Land(0.3e-3, 0.3e-3, 0.3e-3),
            Ratings(1 / 20, 25),
        ),
        Package(
            "0402",
            Shelf("RF", 1e-9, 120e-9),
            Shelf("RF", 0.1e-12, 1e-9),
            _CHIPS,
            _losses(52, 1e9, 0.04, 0.2, 0.25, 0.05),
            Land(),
            Ratings(1 / 16, 50),
        ),
        Package(
            "0603",
            Shelf("E24", 1.8e-9, 390e-9),
            Shelf("RF", 0.2e-12, 1e-9),
            _CHIPS,
            _losses(88, 1e9, 0.05, 0.2, 0.55, 0.09),
            Land(0.9e-3, 0.8e-3, 0.7e-3),
            Ratings(1 / 10, 250),
        ),
        Package(
            "0805",
            Shelf("E24", 2.7e-9, 820e-9),
            Shelf("RF", 0.3e-12, 4.7e-9),
            _CHIPS,
            _losses(85, 1e9, 0.16, 0.15, 0.65, 0.15),
            Land(1.35e-3, 1e-3, 0.9e-3),
            Ratings(1 / 8, 250),
        ),
        Package(
            "HF",
            Shelf("E96", 50e-9, 100e-6),
            Shelf("E24", 2e-12, 10e-9),
            "L=3%,C=2%,0.5pF",
            _losses(200, 1e7, 2, 0.05, 8, 1),
            Land(3e-3, 2e-3, 4e-3),
            Ratings(math.inf, 500),  # a coil is wound as large as its heat requires
        ),
    )
}


def usual_package(frequency: float) -> Package:
    return PACKAGES["0402" if frequency >= 400e6 else "0805" if frequency >= 50e6 else "HF"]
