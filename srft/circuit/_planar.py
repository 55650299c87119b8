"""Steps, tees and crosses of microstrip, by the planar waveguide model of Wolff, Kompa and Mehran.

Each strip becomes a guide between magnetic walls, which is somewhat wider than its copper, and the junction becomes a
rectangle between the guides. The rectangle's impedances between the cosines on its four sides are known in closed form.
A few modes of each guide are matched to those, and all but the lowest end in their own impedances. The closed forms
that were fitted to measurements reach neither the width ratios of a matching network nor crosses on most substrates.

Ports and sides are numbered left, right, up, down. Lengths are in metres, and the impedances of modes are in units of
jωμh, where h is the substrate's height.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.circuit._microstrip import LIGHT, PlanarGuide, Substrate, open_end_extension, planar_guide
from srft.scattering._frequency import Z0

_SIDE_MODES = 20  # the cosines along each side of the rectangle
_GUIDE_MODES = 5
_LOWEST_FREQUENCY = 1e6  # below it, a junction is a node

# The two constants of `_crowding`, fitted to openEMS on 19 layouts with strips of 0.2 to 6 mm on permittivities of 3.66
# and 10.2.
_CROWDING_SLOPE = 1.5
_CROWDING_OFFSET = 0.35


class Crossing(NamedTuple):
    """The widths of the strips that meet, each centred on its side. The first stub points up, and the second down."""

    substrate: Substrate
    left: float
    right: float
    stubs: tuple[float, ...] = ()

    @property
    def length(self) -> float:
        """The extent along the line of the copper that the strips share."""
        return max(self.stubs, default=0.0)

    @property
    def width(self) -> float:
        """The extent across the line of the copper that the strips share."""
        return max(self.left, self.right)

    def at(self, frequency: Floats) -> Complexes:
        """Compute S against 50 ohms at the edges of the shared copper. The ports are left, right, and the stubs."""
        return _scattering(self, np.asarray(frequency, np.float64).tobytes())


class _Rectangle(NamedTuple):
    """The region that the guides open into."""

    along: float  # its size along the line
    across: float
    insets: list[float]  # for each guide, the distance from the rectangle's side in to the edge of the shared copper


@lru_cache(maxsize=64)
def _scattering(crossing: Crossing, frequency_bytes: bytes) -> Complexes:
    widths = (crossing.left, crossing.right, *crossing.stubs)
    guides = [planar_guide(crossing.substrate, width) for width in widths]
    omega = 2 * np.pi * np.maximum(np.frombuffer(frequency_bytes), _LOWEST_FREQUENCY)
    wavenumbers = omega[:, None] * np.sqrt([guide.permittivity for guide in guides]) / LIGHT  # [frequency, guide]
    rectangle = _rectangle_between(crossing, guides)

    all_modes = _mode_impedances(rectangle, guides, wavenumbers[:, np.argmax(widths)])
    lowest_modes = _terminate_higher_modes(all_modes, guides, wavenumbers)

    # Normalize to each guide's impedance, and add the inductance that the model misses.
    identity = np.eye(len(guides))
    roots = np.sqrt(wavenumbers)
    z = 1j * lowest_modes * roots[:, :, None] * roots[:, None]
    z = z + 1j * (wavenumbers * _crowding(crossing, guides, rectangle))[:, None] * identity

    # Take off the lengths of guide that lie in the rectangle.
    advance = np.exp(1j * wavenumbers * rectangle.insets)
    s = np.linalg.solve(z + identity, z - identity) * advance[:, :, None] * advance[:, None]
    return _against_50_ohms(s, np.array([guide.impedance for guide in guides]))


def _rectangle_between(crossing: Crossing, guides: Sequence[PlanarGuide]) -> _Rectangle:
    across = max(guide.width for guide in guides[:2])
    if crossing.stubs:
        along = max(guide.width for guide in guides[2:])
        line_inset = (along - crossing.length) / 2
        stub_inset = (across - crossing.width) / 2
        return _Rectangle(along, across, [line_inset, line_inset] + [stub_inset] * len(crossing.stubs))
    # At a step, it is a piece of the wider strip, whose field fringes past the step as it does past an open end.
    fringe = open_end_extension(crossing.substrate, crossing.width)
    insets = [fringe, across / 2] if crossing.right > crossing.left else [across / 2, fringe]
    return _Rectangle(across / 2 + fringe, across, insets)


def _terminate_higher_modes(z: Complexes, guides: Sequence[PlanarGuide], wavenumbers: Floats) -> Complexes:
    """End each higher mode in its own impedance, 1 / γ, and return the impedances between the lowest modes."""
    orders = np.arange(1, _GUIDE_MODES)
    gammas = []
    for guide, wavenumber in zip(guides, wavenumbers.T, strict=True):
        cutoffs = orders * np.pi / guide.width
        gammas.append(np.sqrt(cutoffs**2 - wavenumber[:, None] ** 2 + 0j))
    is_lowest = np.arange(z.shape[1]) % _GUIDE_MODES == 0
    is_higher = ~is_lowest
    terminations = np.eye(is_higher.sum()) / np.hstack(gammas)[:, None]
    lowest = z[:, is_lowest][:, :, is_lowest]
    higher = z[:, is_higher][:, :, is_higher] + terminations
    coupling = z[:, is_higher][:, :, is_lowest]
    return np.asarray(lowest - coupling.swapaxes(1, 2) @ np.linalg.solve(higher, coupling))


def _against_50_ohms(s: Complexes, reference_ohms: Floats) -> Complexes:
    """Renormalize S from a real reference impedance at each port."""
    reflections = np.diag((Z0 - reference_ohms) / (Z0 + reference_ohms))
    levels = (Z0 + reference_ohms) / np.sqrt(reference_ohms)
    identity = np.eye(len(reference_ohms))
    return np.asarray((s - reflections) @ np.linalg.inv(identity - reflections @ s) * levels[:, None] / levels)


def _crowding(crossing: Crossing, guides: Sequence[PlanarGuide], rectangle: _Rectangle) -> Floats:
    """Estimate the inductance that the planar model misses at each strip of a tee or a cross, as a length of it.

    A guide's walls lie well outside its copper, but a narrow strip's current cannot spread before the copper does.
    """
    if not crossing.stubs:
        return np.zeros(2)
    lengths = []
    for port, guide in enumerate(guides):
        is_in_the_line = port < 2
        if is_in_the_line:
            crossed_guides = guides[2:]
            crossed_copper = crossing.length
            share = len(crossing.stubs) / 2  # of its two edges, those at which a stub leaves
        else:
            crossed_guides = guides[:2]
            crossed_copper = crossing.width
            share = 1.0
        crossed_width = max(crossed.width for crossed in crossed_guides)
        overhang = rectangle.insets[port] - open_end_extension(crossing.substrate, crossed_copper)
        fitted_factor = _CROWDING_SLOPE * crossed_width / (crossed_width + guide.width) - _CROWDING_OFFSET
        lengths.append(share * overhang * fitted_factor)
    return np.array(lengths)


def _mode_impedances(rectangle: _Rectangle, guides: Sequence[PlanarGuide], wavenumber: Floats) -> Complexes:
    """Compute the rectangle's impedances between the modes of all guides, as [frequency, mode, mode].

    The modes are listed guide after guide. `wavenumber` is that inside the rectangle.
    """
    along, across, _ = rectangle
    side_lengths = (across, across, along, along)
    depths = (along, along, across, across)  # from each side to the opposite one
    orders = np.arange(_SIDE_MODES)
    k_squared = wavenumber[:, None] ** 2
    ports = range(len(guides))
    overlaps = [_overlaps(side_lengths[port], guides[port].width) for port in ports]

    blocks: dict[tuple[int, int], Complexes] = {}
    for i, j in combinations_with_replacement(ports, 2):
        are_parallel = i // 2 == j // 2
        if are_parallel:
            # Each cosine travels as on an open line: coth(γd) / γ at the same side, and csch(γd) / γ at the other.
            gamma = np.sqrt((orders * np.pi / side_lengths[i]) ** 2 - k_squared + 0j)
            decay = np.exp(-gamma * depths[i])
            numerator = 1 + decay * decay if i == j else 2 * decay
            line_impedance = numerator / (gamma * -np.expm1(-2 * gamma * depths[i]))
            blocks[i, j] = (overlaps[i].T * line_impedance[:, None]) @ overlaps[j]
        else:
            # Sides that share a corner couple through a sum over the rectangle's resonances.
            at_side_j = overlaps[i] * _cosines_at_end(side_lengths[i], j % 2)[:, None]
            at_side_i = overlaps[j] * _cosines_at_end(side_lengths[j], i % 2)[:, None]
            resonances = ((orders * np.pi / across) ** 2)[:, None] + (orders * np.pi / along) ** 2
            blocks[i, j] = at_side_j.T @ (1 / (resonances - k_squared[:, None] + 0j)) @ at_side_i
        blocks[j, i] = blocks[i, j].swapaxes(1, 2)
    return np.block([[blocks[i, j] for j in ports] for i in ports])


def _cosines_at_end(side_length: float, end: int) -> Floats:
    """Evaluate the orthonormal cosines along a side at its near end (0) or its far end (1)."""
    orders = np.arange(_SIDE_MODES)
    return np.asarray(np.sqrt(_neumann_factors(orders) / side_length) * (-1.0) ** (orders * end))


def _overlaps(side_length: float, guide_width: float) -> Floats:
    """Integrate each cosine of a side times each mode of a guide in its middle. The result is [cosine, mode]."""
    n = np.arange(_SIDE_MODES)[:, None]
    m = np.arange(_GUIDE_MODES)
    sum_term = np.cos(np.pi * (n + m) / 2) * np.sinc((n * guide_width / side_length + m) / 2)
    difference_term = np.cos(np.pi * (n - m) / 2) * np.sinc((n * guide_width / side_length - m) / 2)
    norms = np.sqrt(_neumann_factors(n) * _neumann_factors(m))
    return np.asarray((sum_term + difference_term) / 2 * norms * math.sqrt(guide_width / side_length))


def _neumann_factors(orders: Integers) -> Integers:
    """Return the reciprocal of the mean square of each cosine: 1 for the constant, and 2 for the others."""
    return np.where(orders > 0, 2, 1)
