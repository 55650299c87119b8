"""An inductor with the skin effect, in plain resistors and inductors that any SPICE takes.

No such network has that impedance at all frequencies, so it is fitted over the bands.
"""

import numpy as np

from srft._arrays import Complexes, Floats
from srft.scattering._frequency import angular

_CORNER_COUNT = 12  # to choose from; the fit keeps two or three


def skin_effect_sections(name: str, frequency: Floats, impedance: Complexes) -> list[dict[str, str]]:
    """Fit sections in series to an inductor's impedance. Each has the SPICE values of parallel components by name.

    The sections are an inductor, a resistor, and resistors with an inductor across each, so that
    Z = p L + R + Σ Rₖ p / (p + ωₖ). Those that the fit has no use for are left out.
    """
    lowest_corner = max(frequency.min(), frequency.max() / 1000) / 3
    highest_corner = frequency.max() * 30
    corners = 2 * np.pi * np.geomspace(lowest_corner, highest_corner, _CORNER_COUNT)
    inductance, dc_resistance, *resistances = _fit_coefficients(frequency, impedance, corners)

    sections = []
    if inductance > 0:
        sections.append({name: repr(inductance)})
    if dc_resistance > 0:
        sections.append({f"Rdc{name}": repr(dc_resistance)})
    number = 0
    for resistance, corner in zip(resistances, corners.tolist(), strict=True):
        if resistance:
            number += 1
            sections.append({f"R{number}{name}": repr(resistance), f"L{number}{name}": repr(resistance / corner)})
    return sections


def _fit_coefficients(frequency: Floats, impedance: Complexes, corners: Floats) -> list[float]:
    """Find L, R and each Rₖ, none of them negative, for the least squares of the relative error in Z."""
    from scipy.optimize import nnls

    p = 1j * angular(frequency)
    magnitude = np.abs(impedance)
    terms = np.column_stack([p, np.ones_like(p), p[:, None] / (p[:, None] + corners)]) / magnitude[:, None]
    target = impedance / magnitude
    matrix = np.vstack([terms.real, terms.imag])
    column_norms = np.linalg.norm(matrix, axis=0)
    scaled_solution, _ = nnls(matrix / column_norms, np.concatenate([target.real, target.imag]), maxiter=500)
    coefficients: list[float] = (scaled_solution / column_norms).tolist()
    return coefficients
