"""Circles of gain, noise and stability, in the plane of the source reflection Γ of a two-port.

For the plane of the load, flip the two-port. `s` is its 2 × 2 scattering matrix at one frequency, and Δ = det s.
"""

from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes
from srft.scattering._frequency import Z0

_LEAST_OHMS = 1e-12  # keeps a two-port without noise from dividing by zero


class Circle(NamedTuple):
    centre: complex
    radius: float


def available_gain_db(s: Complexes, source: complex) -> float:
    """Compute the available gain |S21|² (1 - |Γ|²) / (|1 - S11 Γ|² - |S22 - Δ Γ|²) for the source reflection Γ.

    It is NaN where the source or the two-port's output is active.
    """
    (s11, s12), (s21, s22) = s
    determinant = s11 * s22 - s12 * s21
    denominator = abs(1 - s11 * source) ** 2 - abs(s22 - determinant * source) ** 2
    if denominator > 0 and abs(source) < 1:
        return float(10 * np.log10(abs(s21) ** 2 * (1 - abs(source) ** 2) / denominator))
    return np.nan


def gain_circle(s: Complexes, gain_db: float) -> Circle | None:
    """Find the circle of the sources that give this available gain. An infinite gain gives the stability circle."""
    (s11, s12), (s21, s22) = s
    determinant = s11 * s22 - s12 * s21
    inverse_gain = abs(s21) ** 2 * 10 ** (-gain_db / 10)  # normalized to |S21|²
    return _circle_of_equation(
        quadratic=abs(s11) ** 2 - abs(determinant) ** 2 + inverse_gain,
        linear=np.conj(s11 - determinant * np.conj(s22)),
        constant=1 - abs(s22) ** 2 - inverse_gain,
    )


def best_noise_source(noise: Complexes) -> Complexes:
    """Compute Γopt, the source reflection that gives the least noise figure, at each frequency.

    `noise[frequency]` is the correlation matrix C of the chain form, over 4kT. Then Rn = C11, Bopt = Im C12 / Rn,
    and |Yopt|² = C22 / Rn.
    """
    noise_resistance = np.maximum(noise[:, 0, 0].real, _LEAST_OHMS)
    susceptance = noise[:, 0, 1].imag / noise_resistance
    conductance = np.sqrt(np.maximum(noise[:, 1, 1].real / noise_resistance - susceptance**2, 0))
    admittance = conductance + 1j * susceptance
    return np.asarray((1 - Z0 * admittance) / (1 + Z0 * admittance))


def noise_circle(noise: Complexes, least_db: float, figure_db: float) -> Circle | None:
    """Find the circle of the sources that give the noise figure `figure_db`.

    `noise` is one correlation matrix, as for `best_noise_source`, and `least_db` is its minimum noise figure.
    The circle is |Γ - Γopt|² = N (1 - |Γ|²), with the noise parameter N = (F - Fmin) |1 + Γopt|² Z0 / (4 Rn).
    """
    optimum = best_noise_source(noise[None]).item()
    excess_factor = 10 ** (figure_db / 10) - 10 ** (least_db / 10)
    noise_parameter = excess_factor * abs(1 + optimum) ** 2 * Z0 / (4 * noise[0, 0].real + _LEAST_OHMS)
    return _circle_of_equation(1 + noise_parameter, optimum, abs(optimum) ** 2 - noise_parameter)


def _circle_of_equation(quadratic: float, linear: complex, constant: float) -> Circle | None:
    """Solve quadratic |Γ|² - 2 Re(linear* Γ) + constant = 0. Return None if the solutions form no circle."""
    discriminant = abs(linear) ** 2 - quadratic * constant
    if discriminant > 0 and quadratic != 0:
        return Circle(complex(linear / quadratic), float(np.sqrt(discriminant) / abs(quadratic)))
    return None
