"""Typical parts of each package size. docs/parts.md says where each figure comes from, and which are assumed."""

import math
from typing import NamedTuple

from srft.circuit._microstrip import Land
from srft.circuit.parts._board import Board
from srft.circuit.parts._losses import Losses

RESONANCE_MARGIN = 1.5  # the least ratio of an inductor's self-resonance to the top of the bands


class Shelf(NamedTuple):
    """The values in which one kind of part is sold: a series of preferred values, between two ends."""

    series: str
    least: float
    most: float


class Ratings(NamedTuple):
    """The stress that a typical part takes. Single parts differ by a factor of two or more."""

    dissipation: float  # watts, in a part of any kind
    capacitor_voltage: float  # peak volts


class Package(NamedTuple):
    """A size of part, such as 0402, with the figures that are typical of it."""

    name: str
    inductors: Shelf
    capacitors: Shelf
    tolerance: str  # as the option of that name takes it
    losses: Losses
    land: Land
    ratings: Ratings
    construction: str = "wire-wound"  # of its inductors, as the option `inductors` names it

    def shelf(self, kind: str) -> Shelf:
        """Return the values in which inductors ("L") or capacitors ("C") are sold."""
        return self.inductors if kind == "L" else self.capacitors

    def largest_inductor(self, frequency: float) -> float:
        """Compute the largest inductance that stays clear of its self-resonance up to a frequency."""
        without_winding = _resonating_value(self.losses.inductor_capacitance, RESONANCE_MARGIN, frequency)
        if not self.losses.winding_capacitance or math.isinf(without_winding):
            return without_winding

        from scipy.optimize import brentq  # slow to load

        def excess(share: float) -> float:
            inductance = share * without_winding
            capacitance = self.losses.capacitance_across(inductance)
            return inductance - _resonating_value(capacitance, RESONANCE_MARGIN, frequency)

        return float(brentq(excess, 0.0, 1.0)) * without_winding

    def largest_capacitor(self, frequency: float) -> float:
        """Compute the largest capacitance that is still below its self-resonance at a frequency.

        A larger capacitor would serve as an inductor that nobody specifies.
        """
        return _resonating_value(self.losses.capacitor_inductance, 1.0, frequency)


def _resonating_value(parasitic: float, margin: float, frequency: float) -> float:
    """Compute the L or C that resonates with a parasitic C or L at `margin` times a frequency."""
    reciprocal = (2 * math.pi * margin * frequency) ** 2 * parasitic
    return 1 / reciprocal if reciprocal else math.inf


_CHIP_TOLERANCE = "2%,0.1pF,0.1nH"
_ALL_PACKAGES = (
    Package(
        "0201",
        inductors=Shelf("RF", 0.6e-9, 100e-9),
        capacitors=Shelf("RF", 0.1e-12, 100e-12),
        tolerance=f"L=3%,{_CHIP_TOLERANCE}",
        losses=Losses(
            inductor_q=25,
            skin_frequency=1e9,
            inductor_capacitance=0.055e-12,
            capacitor_esr=0.45,
            capacitor_inductance=0.2e-9,
            board=Board(pad=0.025e-12, via=0.25e-9, link=0.3e-9, track=2e-12),
        ),
        land=Land(width=0.3e-3, length=0.3e-3, gap=0.3e-3),
        ratings=Ratings(dissipation=1 / 20, capacitor_voltage=25),
        construction="film",
    ),
    Package(
        "0402",
        inductors=Shelf("RF", 1e-9, 120e-9),
        capacitors=Shelf("RF", 0.1e-12, 1e-9),
        tolerance=_CHIP_TOLERANCE,
        losses=Losses(
            inductor_q=52,
            skin_frequency=1e9,
            inductor_capacitance=0.04e-12,
            capacitor_esr=0.2,
            capacitor_inductance=0.25e-9,
            board=Board(pad=0.05e-12, via=0.25e-9, link=0.4e-9, track=3e-12),
        ),
        land=Land(),
        ratings=Ratings(dissipation=1 / 16, capacitor_voltage=50),
    ),
    Package(
        "0603",
        inductors=Shelf("E24", 1.8e-9, 390e-9),
        capacitors=Shelf("RF", 0.2e-12, 1e-9),
        tolerance=_CHIP_TOLERANCE,
        losses=Losses(
            inductor_q=88,
            skin_frequency=1e9,
            inductor_capacitance=0.05e-12,
            capacitor_esr=0.2,
            capacitor_inductance=0.55e-9,
            board=Board(pad=0.09e-12, via=0.3e-9, link=0.5e-9, track=5e-12),
        ),
        land=Land(width=0.9e-3, length=0.8e-3, gap=0.7e-3),
        ratings=Ratings(dissipation=1 / 10, capacitor_voltage=250),
    ),
    Package(
        "0805",
        inductors=Shelf("E24", 2.7e-9, 820e-9),
        capacitors=Shelf("RF", 0.3e-12, 4.7e-9),
        tolerance=_CHIP_TOLERANCE,
        losses=Losses(
            inductor_q=85,
            skin_frequency=1e9,
            inductor_capacitance=0.16e-12,
            capacitor_esr=0.15,
            capacitor_inductance=0.65e-9,
            board=Board(pad=0.15e-12, via=0.35e-9, link=0.55e-9, track=6e-12),
        ),
        land=Land(width=1.35e-3, length=1e-3, gap=0.9e-3),
        ratings=Ratings(dissipation=1 / 8, capacitor_voltage=250),
    ),
    Package(
        "HF",
        inductors=Shelf("E96", 50e-9, 100e-6),
        capacitors=Shelf("E24", 2e-12, 10e-9),
        tolerance="L=3%,C=2%,0.5pF",
        losses=Losses(
            inductor_q=200,
            skin_frequency=1e7,
            inductor_capacitance=2e-12,
            capacitor_esr=0.05,
            capacitor_inductance=8e-9,
            board=Board(pad=1e-12, via=0.5e-9, link=3e-9, track=12e-12),
        ),
        land=Land(width=3e-3, length=2e-3, gap=4e-3),
        ratings=Ratings(dissipation=math.inf, capacitor_voltage=500),  # a coil is wound as large as its heat requires
    ),
)
PACKAGES = {package.name: package for package in _ALL_PACKAGES}


def usual_package(frequency: float) -> Package:
    """Choose the package that designs at a frequency are usually built in."""
    if frequency >= 400e6:
        return PACKAGES["0402"]
    if frequency >= 50e6:
        return PACKAGES["0805"]
    return PACKAGES["HF"]
