"""Power flow through chain matrices, between terminations given as reflections to 50 ohm."""

import numpy as np

from srft._arrays import Complexes, Floats
from srft.scattering._frequency import Z0, two_by_two


def load_column(reflection: Complexes) -> Complexes:
    """The voltage and the current (rows 0 and 1) with which a load takes unit power."""
    pair: Complexes = np.array([Z0 * (1 + reflection), 1 - reflection])
    return np.asarray(pair / np.sqrt(Z0 * (1 - np.abs(reflection) ** 2)))


def source_row(reflection: Complexes) -> Complexes:
    """Weights of port 1's voltage and current whose sum, squared, is the source's available power."""
    return load_column(reflection)[::-1] / 2


def transducer_gain_db(abcd: Complexes, source: Complexes, load: Complexes) -> Floats:
    """Power delivered to the load over power available from the source."""
    wave = np.einsum("if,...fij,jf->...f", source_row(source), abcd, load_column(load))
    return np.asarray(-20 * np.log10(np.abs(wave)))


def input_reflection(abcd: Complexes, load: Complexes) -> Complexes:
    voltage, current = np.einsum("fij,jf->if", abcd, np.array([Z0 * (1 + load), 1 - load]))
    return np.asarray((voltage - Z0 * current) / (voltage + Z0 * current))


def output_reflection(abcd: Complexes, source: Complexes) -> Complexes:
    return input_reflection(abcd[:, ::-1, ::-1].swapaxes(1, 2), source)


def chain_product(first: Complexes, second: Complexes) -> Complexes:
    """Written out, because matmul is ten times slower on stacks of tiny matrices."""
    return first[..., :1] * second[..., :1, :] + first[..., 1:] * second[..., 1:, :]


def mismatch(source: Complexes, load: Complexes) -> Complexes:
    """The power-wave reflection of a load as its source sees it: zero at a conjugate match."""
    return as_impedance_ratio((load - source.conj()) / (1 - source * load), source)


def reciprocal_scattering(abcd: Complexes, z0: float) -> Complexes:
    """S of a reciprocal two-port. Unlike the general formula it needs no determinant, which cancels badly."""
    a, b, c, d = abcd[:, 0, 0], abcd[:, 0, 1] / z0, abcd[:, 1, 0] * z0, abcd[:, 1, 1]
    total = a + b + c + d
    return two_by_two((a + b - c - d) / total, 2 / total, 2 / total, (d + b - c - a) / total)


def ohms_of(reflection: Complexes) -> Complexes:
    """Convert reflections against 50 ohm to impedances: Z = Z0 (1 + Γ) / (1 - Γ)."""
    return np.asarray(Z0 * (1 + reflection) / (1 - reflection))


def return_loss_db(reflection: Complexes | Floats) -> Floats:
    return np.asarray(-20 * np.log10(np.maximum(np.abs(reflection), 1e-15)))


def vswr(reflection: Complexes | Floats) -> Floats:
    size = np.minimum(np.abs(reflection), 1 - 1e-15)
    return np.asarray((1 + size) / (1 - size))


def as_impedance_ratio(reflection: Complexes, end: Complexes) -> Complexes:
    """A reflection of power waves against an end, turned to the phase of (Z - Zₑ*) / (Z + Zₑ)."""
    return np.asarray(reflection * (1 - end) / (1 - end.conj()))
