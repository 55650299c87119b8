"""Microstrip: the substrate, a strip's impedance and velocity by scikit-rf's `MLine`, open ends, and vias.

All lengths are in metres.
"""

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

MU_0 = 1.25663706e-6  # H/m
LIGHT = 299_792_458.0  # its speed, in m/s
MOST_PERMITTIVITY = 130
VIA_DIAMETER = 3e-4
VIA_LAND = 6e-4  # the width of the copper around a via

_VIA_PITCH = 1e-3
_GATHERING = 0.7  # of the inductance that parallel plates would give, since the field also fringes; fitted to openEMS
_NARROWEST = 2e-5
_WIDEST_IN_HEIGHTS = 12
_TABULATED_WIDTHS = 120
_GUIDE_FREQUENCY = 1e9  # at which a planar guide equals its strip


@dataclass(frozen=True)
class Substrate:
    """A circuit board with copper strips over a ground plane.

    Wherever a substrate is an option, it may also be given as text, such as `"er=3.66,h=0.508mm,tand=0.004,t=35um"`.

    Parameters
    ----------
    permittivity : float
        The relative permittivity of the dielectric, above 1 and up to 130.
    height : float
        The thickness of the dielectric in metres, from 10 µm to 50 mm.
    loss_tangent : float, optional
        That of the dielectric, under 0.5.
    thickness : float, optional
        The thickness of the copper in metres, which must be less than `height`.

    Examples
    --------
    >>> Substrate(3.66, 0.508e-3, loss_tangent=0.004)
    Substrate(permittivity=3.66, height=0.000508, loss_tangent=0.004, thickness=3.5e-05)
    """

    permittivity: float
    height: float
    _: KW_ONLY
    loss_tangent: float = 0.0
    thickness: float = 35e-6

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            number = positive_number(value, f"The substrate's {name}", or_zero=name == "loss_tangent")
            object.__setattr__(self, name, number)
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
    """The two pads that a part is soldered on. The defaults are for the size 0402."""

    width: float = 0.55e-3
    length: float = 0.5e-3  # of each pad, along the part
    gap: float = 0.45e-3


class Artwork(NamedTuple):
    """The copper around the strips of a network: the strips that lead to its source and its load, and its pads."""

    source_width: float
    load_width: float
    land: Land = Land()


def propagation(substrate: Substrate, width: float, frequency: Floats) -> tuple[Complexes, Complexes]:
    """Compute a strip's impedance and its propagation constant per metre, with loss and dispersion."""
    return _cached_propagation(substrate, width, np.asarray(frequency, np.float64).tobytes())


@lru_cache(maxsize=64)
def _cached_propagation(substrate: Substrate, width: float, frequency_bytes: bytes) -> tuple[Complexes, Complexes]:
    # scikit-rf needs rising frequencies above DC.
    frequency = np.maximum(np.frombuffer(frequency_bytes), 1.0)
    grid, index_in_grid = np.unique(frequency, return_inverse=True)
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
        return np.asarray(line.z0, np.complex128)[index_in_grid], np.asarray(line.gamma)[index_in_grid]


def _impedance_and_phase_constant(substrate: Substrate, width: float, frequency: float) -> tuple[float, float]:
    """Compute the real part of a strip's impedance, and its radians per metre, at one frequency."""
    impedance, gamma = propagation(substrate, width, np.array([frequency]))
    return impedance.real.item(), gamma.imag.item()


def impedance_range(substrate: Substrate, frequency: float, narrowest: float) -> tuple[float, float]:
    """Compute the impedances of the widest strip that is modelled, and of a strip of the width `narrowest`."""
    lowest, _ = _impedance_and_phase_constant(substrate, _WIDEST_IN_HEIGHTS * substrate.height, frequency)
    highest, _ = _impedance_and_phase_constant(substrate, narrowest, frequency)
    return lowest, highest


def impedance_and_delay(substrate: Substrate, width: float, length: float, frequency: float) -> tuple[float, float]:
    """Compute a strip's impedance and its phase delay at one frequency. `dimensions` is the inverse."""
    impedance, beta = _impedance_and_phase_constant(substrate, width, frequency)
    return impedance, beta * length / (2 * math.pi * frequency)


def dimensions(substrate: Substrate, impedance: float, delay: float, frequency: float) -> tuple[float, float]:
    """Find the width and the length of the strip that has an impedance and a delay at one frequency."""
    widths, impedances = _width_table(substrate, frequency)
    width = float(np.exp(np.interp(impedance, impedances, np.log(widths))))
    _, beta = _impedance_and_phase_constant(substrate, width, frequency)
    return width, float(2 * np.pi * frequency * delay / beta)


@lru_cache(maxsize=32)
def _width_table(substrate: Substrate, frequency: float) -> tuple[Floats, Floats]:
    """Tabulate falling widths, and the rising impedances that they have."""
    narrowest = min(_NARROWEST, substrate.height / 20)
    widths = np.geomspace(_WIDEST_IN_HEIGHTS * substrate.height, narrowest, _TABULATED_WIDTHS)
    impedances = [_impedance_and_phase_constant(substrate, width, frequency)[0] for width in widths]
    return widths, np.array(impedances)


class PlanarGuide(NamedTuple):
    """The parallel-plate guide between magnetic walls that has a strip's impedance and velocity."""

    width: float
    permittivity: float  # the strip's effective one
    impedance: float


@lru_cache(maxsize=256)
def planar_guide(substrate: Substrate, width: float) -> PlanarGuide:
    impedance, delay_per_metre = impedance_and_delay(substrate, width, 1.0, _GUIDE_FREQUENCY)
    inductance_per_metre = impedance * delay_per_metre
    guide_width = MU_0 * substrate.height / inductance_per_metre
    return PlanarGuide(guide_width, (LIGHT * delay_per_metre) ** 2, impedance)


def widest_strip(substrate: Substrate, frequency: float) -> float:
    """Compute the width of the widest strip that stays clear of its first higher mode up to a frequency."""
    half_wave = LIGHT / (2 * frequency * math.sqrt(substrate.permittivity))
    clear_width = 0.8 * half_wave - 2 * substrate.height  # with a margin, and less the fringes
    return min(_WIDEST_IN_HEIGHTS * substrate.height, max(clear_width, substrate.height))


def open_end_extension(substrate: Substrate, width: float) -> float:
    """Compute how much longer its fringing field makes an open strip seem.

    The formula is that of Kirschning, Jansen and Koster (1981).
    """
    u = width / substrate.height
    eps_r = substrate.permittivity
    eps_eff = planar_guide(substrate, width).permittivity
    xi1 = 0.434907 * (eps_eff**0.81 + 0.26) / (eps_eff**0.81 - 0.189) * (u**0.8544 + 0.236) / (u**0.8544 + 0.87)
    xi2 = 1 + u**0.371 / (2.358 * eps_r + 1)
    xi3 = 1 + 0.5274 * math.atan(0.084 * u ** (1.9413 / xi2)) / eps_eff**0.9236
    xi4 = 1 + 0.0377 * math.atan(0.067 * u**1.456) * (6 - 5 * math.exp(0.036 * (1 - eps_r)))
    xi5 = 1 - 0.218 * math.exp(-7.5 * u)
    return float(substrate.height * xi1 * xi3 * xi5 / xi4)


def via_inductance(substrate: Substrate, diameter: float = VIA_DIAMETER) -> float:
    """Compute the inductance of one via through the substrate, by the formula of Goldfarb and Pucel (1991)."""
    height = substrate.height
    radius = diameter / 2
    return 2e-7 * (height * math.asinh(height / radius) + 1.5 * (radius - math.hypot(radius, height)))


def via_count(width: float) -> int:
    """Count the vias that stand in a row across the grounded end of a strip."""
    return max(int(width / _VIA_PITCH), 1)


def grounding_inductance(substrate: Substrate, width: float) -> float:
    """Compute the inductance of the row of vias that grounds the end of a strip.

    The vias are in parallel. Each adds to its own inductance that of gathering the current from its share of the strip.
    """
    count = via_count(width)
    share_of_width = max(width / count, VIA_LAND)
    gathering = _GATHERING * math.log(share_of_width / VIA_LAND) * MU_0 * substrate.height / (2 * math.pi)
    return (via_inductance(substrate) + gathering) / count
