"""Microstrip through scikit-rf's `MLine`, and the ends of a strip."""

import math
import warnings
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, positive_number
from srft._deferred import Deferred
from srft._errors import InputError

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

MOST_PERMITTIVITY = 130
_NARROWEST = 2e-5  # metres
VIA_DIAMETER, VIA_LAND = 3e-4, 6e-4
MU_0, LIGHT = 1.25663706e-6, 299_792_458.0
_VIA_PITCH = 1e-3
_GATHERING = 0.7  # of what parallel plates would give, since the field also fringes; fitted to openEMS
_WIDEST = 12  # substrate heights


@dataclass(frozen=True)
class Substrate:
    """A board, in SI units. As text: `"er=3.66,h=0.508mm,tand=0.004,t=35um"`. The strips are copper."""

    permittivity: float
    height: float
    _: KW_ONLY
    loss_tangent: float = 0.0
    thickness: float = 35e-6

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            object.__setattr__(
                self, name, positive_number(value, f"The substrate's {name}", or_zero=name == "loss_tangent")
            )
        if not (
            1 < self.permittivity <= MOST_PERMITTIVITY
            and 1e-5 <= self.height <= 0.05
            and self.loss_tangent < 0.5
            and self.thickness < self.height
        ):
            raise InputError(
                "A substrate needs a permittivity from 1 to 130, a height from 10 um to 50 mm (numbers are metres), a "
                "loss tangent under 0.5, and strips thinner than it is."
            )


class Land(NamedTuple):
    """The two pads of a part, in metres."""

    width: float = 0.55e-3
    length: float = 0.5e-3
    gap: float = 0.45e-3


class Artwork(NamedTuple):
    """What lies around the strips of a network."""

    source_width: float  # of the strip that goes on outward
    load_width: float
    land: Land = Land()


def propagation(substrate: Substrate, width: float, frequency: Floats) -> tuple[Complexes, Complexes]:
    """The strip's impedance, and its propagation constant per metre, with loss and dispersion."""
    return _propagation(substrate, width, np.asarray(frequency, np.float64).tobytes())


@lru_cache(maxsize=64)
def _propagation(substrate: Substrate, width: float, frequency: bytes) -> tuple[Complexes, Complexes]:
    grid, back = np.unique(np.maximum(np.frombuffer(frequency), 1.0), return_inverse=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # near DC the strip is thinner than the skin depth
        line = skrf.media.MLine(
            skrf.Frequency.from_f(grid, unit="Hz"),
            w=width,
            h=substrate.height,
            t=substrate.thickness,
            ep_r=substrate.permittivity,
            tand=substrate.loss_tangent,
            rough=0.0,
        )
        return np.asarray(line.z0, np.complex128)[back], np.asarray(line.gamma)[back]


def impedance_range(substrate: Substrate, frequency: float, narrowest: float) -> tuple[float, float]:
    low, high = (
        propagation(substrate, width, np.array([frequency]))[0] for width in (_WIDEST * substrate.height, narrowest)
    )
    return low.real.item(), high.real.item()


def impedance_and_delay(substrate: Substrate, width: float, length: float, frequency: float) -> tuple[float, float]:
    impedance, per_metre = propagation(substrate, width, np.array([frequency]))
    return impedance.real.item(), per_metre.imag.item() * length / (2 * math.pi * frequency)


class PlanarGuide(NamedTuple):
    """The guide between magnetic walls that has a strip's impedance and velocity."""

    width: float
    permittivity: float
    impedance: float


@lru_cache(maxsize=256)
def planar_guide(substrate: Substrate, width: float) -> PlanarGuide:
    impedance, delay = impedance_and_delay(substrate, width, 1.0, 1e9)
    return PlanarGuide(MU_0 * substrate.height / (impedance * delay), (LIGHT * delay) ** 2, impedance)


def widest_strip(substrate: Substrate, frequency: float) -> float:
    """That stays clear of its first higher mode."""
    half_wave = LIGHT / (2 * frequency * math.sqrt(substrate.permittivity))
    return min(_WIDEST * substrate.height, max(0.8 * half_wave - 2 * substrate.height, substrate.height))


def open_end_extension(substrate: Substrate, width: float) -> float:
    """By Kirschning, Jansen and Koster (1981)."""
    u, bulk, effective = width / substrate.height, substrate.permittivity, planar_guide(substrate, width).permittivity
    base = 0.434907 * (effective**0.81 + 0.26) / (effective**0.81 - 0.189) * (u**0.8544 + 0.236) / (u**0.8544 + 0.87)
    exponent = 1.9413 / (1 + u**0.371 / (2.358 * bulk + 1))
    wide = 1 + 0.5274 * math.atan(0.084 * u**exponent) / effective**0.9236
    wider = 1 + 0.0377 * math.atan(0.067 * u**1.456) * (6 - 5 * math.exp(0.036 * (1 - bulk)))
    return float(substrate.height * base * wide * (1 - 0.218 * math.exp(-7.5 * u)) / wider)


def via_count(width: float) -> int:
    """In a row across the end of a strip."""
    return max(int(width / _VIA_PITCH), 1)


def grounding_inductance(substrate: Substrate, width: float) -> float:
    """Of that row. Each via has its own, and what it takes to gather the current from its share of the strip."""
    count = via_count(width)
    gathering = _GATHERING * math.log(max(width / count, VIA_LAND) / VIA_LAND) * MU_0 * substrate.height / (2 * math.pi)
    return (via_inductance(substrate) + gathering) / count


def dimensions(substrate: Substrate, impedance: float, delay: float, frequency: float) -> tuple[float, float]:
    """The width and the length that give this impedance and this delay at one frequency."""
    widths, impedances = _width_table(substrate, frequency)
    width = float(np.exp(np.interp(impedance, impedances, np.log(widths))))
    return width, float(
        2 * np.pi * frequency * delay / propagation(substrate, width, np.array([frequency]))[1].imag.item()
    )


@lru_cache(maxsize=32)
def _width_table(substrate: Substrate, frequency: float) -> tuple[Floats, Floats]:
    widths = np.geomspace(_WIDEST * substrate.height, min(_NARROWEST, substrate.height / 20), 120)
    return widths, np.array([propagation(substrate, width, np.array([frequency]))[0].real.item() for width in widths])


def via_inductance(substrate: Substrate, diameter: float = VIA_DIAMETER) -> float:
    """By Goldfarb and Pucel (1991)."""
    height, radius = substrate.height, diameter / 2
    return 2e-7 * (height * math.asinh(height / radius) + 1.5 * (radius - math.hypot(radius, height)))
