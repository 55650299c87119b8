"""Gains and reflections of a two-port that is given by its chain (ABCD) matrix.

Chain matrices have the shape [frequency, 2, 2]. A source or a load is given by its reflection coefficient against 50
ohms at each frequency.
"""

import numpy as np

from srft._arrays import Complexes, Floats
from srft.scattering._frequency import Z0, two_by_two

_LEAST_TRANSMISSION = 1e-30
_RESOLUTION = 1e-15  # a reflection is kept this far from 0 or from 1, where a figure would be infinite


def _voltage_and_current(reflection: Complexes) -> Complexes:
    """Return a voltage across a load and its current, as [2, frequency], at an arbitrary level."""
    return np.array([Z0 * (1 + reflection), 1 - reflection])


def load_column(reflection: Complexes) -> Complexes:
    """Compute the voltage and the current with which a load takes unit power, as [2, frequency]."""
    power = Z0 * (1 - np.abs(reflection) ** 2)
    return np.asarray(_voltage_and_current(reflection) / np.sqrt(power))


def source_row(reflection: Complexes) -> Complexes:
    """Compute the weights [u, w] for which |u V₁ + w I₁|² is a source's available power, as [2, frequency].

    V₁ and I₁ are the voltage and the current that the source drives into port 1.
    """
    return load_column(reflection)[::-1] / 2


def transducer_gain_db(abcd: Complexes, source: Complexes, load: Complexes) -> Floats:
    """Compute the power delivered to the load over the power available from the source, in dB."""
    source_wave = np.einsum("if,...fij,jf->...f", source_row(source), abcd, load_column(load))
    return np.asarray(-20 * np.log10(np.abs(source_wave)))


def input_reflection(abcd: Complexes, load: Complexes) -> Complexes:
    """Compute the reflection against 50 ohms at port 1, with the load at port 2."""
    voltage, current = np.einsum("fij,jf->if", abcd, _voltage_and_current(load))
    return np.asarray((voltage - Z0 * current) / (voltage + Z0 * current))


def output_reflection(abcd: Complexes, source: Complexes) -> Complexes:
    """Compute the reflection against 50 ohms at port 2, with the source at port 1."""
    turned_round = abcd[:, ::-1, ::-1].swapaxes(1, 2)  # [[D, B], [C, A]]
    return input_reflection(turned_round, source)


def chain_product(first: Complexes, second: Complexes) -> Complexes:
    """Multiply two stacks of 2 × 2 matrices. It is written out, because matmul is ten times slower on such stacks."""
    return first[..., :1] * second[..., :1, :] + first[..., 1:] * second[..., 1:, :]


def mismatch(source: Complexes, load: Complexes) -> Complexes:
    """Compute the power-wave reflection of a load as its source sees it, which is zero at a conjugate match."""
    reflection = (load - source.conj()) / (1 - source * load)
    return as_impedance_ratio(reflection, source)


def as_impedance_ratio(reflection: Complexes, end: Complexes) -> Complexes:
    """Turn the phase of a power-wave reflection so that it equals (Z - Zₑ*) / (Z + Zₑ).

    The reflection comes as (Γ - Γₑ*) / (1 - Γₑ Γ). Γₑ is `end`, the source or the load from which it is seen.
    """
    return np.asarray(reflection * (1 - end) / (1 - end.conj()))


def reciprocal_scattering(abcd: Complexes, z0: float) -> Complexes:
    """Convert a reciprocal two-port's chain matrix to S-parameters against `z0`.

    Unlike the general formula, this needs no determinant, which cancels badly.
    """
    a = abcd[:, 0, 0]
    b = abcd[:, 0, 1] / z0
    c = abcd[:, 1, 0] * z0
    d = abcd[:, 1, 1]
    total = a + b + c + d
    s11 = (a + b - c - d) / total
    s21 = 2 / total
    s22 = (d + b - c - a) / total
    return two_by_two(s11, s21, s21, s22)


def nonzero_transmission(s21: Complexes) -> Complexes:
    """Replace an S21 of exactly zero, which has no chain matrix, by a tiny one."""
    return np.where(s21 == 0, _LEAST_TRANSMISSION, s21)


def ohms_of(reflection: Complexes) -> Complexes:
    """Convert reflections against 50 ohms to impedances: Z = Z0 (1 + Γ) / (1 - Γ)."""
    return np.asarray(Z0 * (1 + reflection) / (1 - reflection))


def return_loss_db(reflection: Complexes | Floats) -> Floats:
    magnitude = np.maximum(np.abs(reflection), _RESOLUTION)
    return np.asarray(-20 * np.log10(magnitude))


def vswr(reflection: Complexes | Floats) -> Floats:
    magnitude = np.minimum(np.abs(reflection), 1 - _RESOLUTION)
    return np.asarray((1 + magnitude) / (1 - magnitude))
