"""Two-ports known by their data, and what follows from their matrices: stability and noise.

Matrices have the shape [frequency, 2, 2]. Noise is held in chain form: as the correlation matrix of a noise voltage and
a noise current at the input, divided by 4kT at 290 K.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, has_equal_fields
from srft._deferred import Deferred
from srft._errors import InputError
from srft.circuit._chain import chain_product, nonzero_transmission, reciprocal_scattering
from srft.circuit._termination import covers, interpolate, scattering_at_50_ohm
from srft.scattering._frequency import Z0, make_network

if TYPE_CHECKING:
    import skrf
else:
    skrf = Deferred("skrf")

_EXCHANGE = np.array([[0, 1], [1, 0]])
_LEAST_DENOMINATOR = 1e-300  # keeps a unilateral two-port's stability factors from dividing by zero


def thermal_scale() -> float:
    """Return 4kT at 290 K. scikit-rf's noise correlation matrices are ours times this."""
    return float(4 * skrf.constants.K_BOLTZMANN * skrf.constants.T0)


def thermal_noise(abcd: Complexes) -> Complexes:
    """Compute the noise of a passive two-port at 290 K from its chain matrix A, as (A X Aᴴ - X) / 2.

    X is the exchange matrix [[0, 1], [1, 0]].
    """
    return np.asarray((_referred_to_input(abcd, _EXCHANGE) - _EXCHANGE) / 2)


def _referred_to_input(abcd: Complexes, correlation: np.ndarray) -> Complexes:
    """Refer noise at a two-port's output to its input: A C Aᴴ."""
    return np.asarray(abcd @ correlation @ abcd.conj().swapaxes(1, 2))


class Block(NamedTuple):
    """A two-port, with its noise, evaluated at some frequencies."""

    abcd: Complexes
    backward: Complexes  # S12 / S21. It is the determinant of abcd, from which it could only be had with cancellation.
    noise: Complexes | None  # None if it is not known
    is_active: bool = False

    @classmethod
    def passive(cls, abcd: Complexes) -> Block:
        """Make the block of a reciprocal two-port at 290 K, whose noise follows from its loss."""
        return cls(abcd, np.ones(len(abcd), np.complex128), thermal_noise(abcd))

    def scattering(self) -> Complexes:
        """Compute the S-parameters against 50 ohms."""
        s = reciprocal_scattering(self.abcd, Z0)
        s[:, 0, 1] *= self.backward
        return s

    def excess_noise(self) -> Complexes:
        """Subtract the noise of a passive two-port with the same chain matrix. Unknown noise is taken as zero."""
        noise = 0 if self.noise is None else self.noise
        return np.asarray(noise - thermal_noise(self.abcd))

    def least_noise_figure_db(self) -> Floats:
        """Compute the noise figure with the best source at each frequency.

        As a ratio, that is 1 + 2 (Re C₁₂ + √(C₁₁ C₂₂ - (Im C₁₂)²)).
        """
        assert self.noise is not None
        c11 = self.noise[:, 0, 0].real
        c12 = self.noise[:, 0, 1]
        c22 = self.noise[:, 1, 1].real
        root = np.sqrt(np.maximum(c11 * c22 - c12.imag**2, 0))
        return np.asarray(10 * np.log10(1 + 2 * (c12.real + root)))


def cascade(blocks: Iterable[Block]) -> Block:
    """Connect one or more blocks in cascade, from input to output. The noise is known only if that of each is."""
    whole, *later_blocks = blocks
    for block in later_blocks:
        noise = None
        if whole.noise is not None and block.noise is not None:
            noise = whole.noise + _referred_to_input(whole.abcd, block.noise)
        whole = Block(
            chain_product(whole.abcd, block.abcd),
            whole.backward * block.backward,
            noise,
            whole.is_active or block.is_active,
        )
    return whole


def rollett_k(s: Complexes) -> Floats:
    """Compute Rollett's stability factor K, which is as good as infinite for a unilateral two-port."""
    (s11, s12), (s21, s22) = s.transpose(1, 2, 0)
    determinant = s11 * s22 - s12 * s21
    numerator = 1 - abs(s11) ** 2 - abs(s22) ** 2 + abs(determinant) ** 2
    return np.asarray(numerator / np.maximum(2 * abs(s12 * s21), _LEAST_DENOMINATOR))


def mu(s: Complexes) -> Floats:
    """Compute Edwards and Sinsky's μ: the distance from the Smith chart's centre to the nearest unstable load.

    Where it is over 1, the two-port is unconditionally stable.
    """
    (s11, s12), (s21, s22) = s.transpose(1, 2, 0)
    determinant = s11 * s22 - s12 * s21
    denominator = abs(s22 - determinant * s11.conj()) + abs(s12 * s21)
    return np.asarray((1 - abs(s11) ** 2) / np.maximum(denominator, _LEAST_DENOMINATOR))


@dataclass(frozen=True, eq=False)
class Measured:
    """A two-port's S-parameters against 50 ohms at rising frequencies.

    Its noise data have frequencies of their own. Without noise data, both of those arrays are empty.
    """

    name: str
    frequency: Floats = field(repr=False)
    s: Complexes = field(repr=False)
    noise_frequency: Floats = field(repr=False)
    noise: Complexes = field(repr=False)

    @classmethod
    def of(cls, network: skrf.Network, name: str, role: str) -> Measured:
        """Check a user's Network and take its data. `role` is what errors call it, such as "device" or "feed"."""
        if len(network.f) and network.nports != 2:
            raise InputError(
                f"The {role} {name} is a {network.nports}-port, but a {role} is a two-port. Give its .s2p."
            )
        frequency, s = scattering_at_50_ohm(network, f"the {role} {name}")
        if not network.noisy:
            return cls(name, frequency, s, np.empty(0), np.empty((0, 2, 2), np.complex128))
        is_known = np.isfinite(network.noise).all(axis=(1, 2))  # scikit-rf pads with NaN
        noise_frequency = np.array(network.noise_freq.f[is_known])
        return cls(name, frequency, s, noise_frequency, network.noise[is_known] / thermal_scale())

    def at(self, frequency: Floats) -> Complexes:
        """Interpolate the S-parameters."""
        return interpolate(self.frequency, self.s, frequency)

    def abcd(self, frequency: Floats) -> Complexes:
        """Interpolate the S-parameters, and convert them to chain matrices."""
        s = self.at(frequency)
        s[:, 1, 0] = nonzero_transmission(s[:, 1, 0])
        return np.asarray(skrf.network.s2a(s, Z0))

    def knows_noise(self, low: float, high: float) -> bool:
        """Tell whether the noise data cover the frequencies from `low` to `high`."""
        return len(self.noise_frequency) > 0 and covers(self.noise_frequency, low, high)

    def as_device(self, frequency: Floats) -> Block:
        """Evaluate it as an active two-port. The noise is not to be used where `knows_noise` denies it."""
        s = self.at(frequency)
        backward = s[:, 0, 1] / nonzero_transmission(s[:, 1, 0])
        return Block(self.abcd(frequency), backward, self._noise_at(frequency), is_active=True)

    def _noise_at(self, frequency: Floats) -> Complexes | None:
        """Interpolate the noise linearly, which keeps it physical."""
        if not len(self.noise_frequency):
            return None
        entries = [np.interp(frequency, self.noise_frequency, entry) for entry in self.noise.reshape(-1, 4).T]
        return np.stack(entries, -1).reshape(-1, 2, 2)

    def __eq__(self, other: object) -> bool:
        return self is other or has_equal_fields(self, other)

    def __hash__(self) -> int:
        return hash(self.name)


def noisy_network(
    frequency: Floats, block: Block, noise_frequency: Floats, noise: Complexes | None, name: str
) -> skrf.Network:
    """Make a Network of a block's S-parameters, and of `noise` at its separate frequencies unless that is None."""
    network = make_network(frequency, block.scattering(), Z0, name)
    if noise is not None:
        network.noise = noise * thermal_scale()
        network.noise_freq = skrf.Frequency.from_f(noise_frequency, unit="Hz")
    return network
