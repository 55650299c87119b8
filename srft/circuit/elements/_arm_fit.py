"""A real inductor or capacitor as a few lumped values, fitted to its impedance by linear least squares."""

import math
from typing import Literal, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.scattering._frequency import Z0, angular

Kind = Literal["L", "C"]

# The powers of frequency in the series resistance: -1 and 1 are a constant Q, 0.5 the skin effect, 2 a core's loss.
_LOSS_POWERS = {"L": np.array([0, 0.5, 1, 2]), "C": np.array([-1, 0, 0.5])}
_GIGAHERTZ = 1e9
_MOST_PASSES = 3
_WIDEST_STEP = 0.2  # in ln f; a lone point far under the others is still one noisy point


class ArmModel(NamedTuple):
    """A lossy inductor with a capacitance across it, or a lossy capacitor with an inductance in series.

    No value is negative, so the model is passive.
    """

    kind: Kind
    value: float  # in henries or farads
    parasitic: float  # that capacitance or inductance
    resistances: tuple[float, ...]  # the terms of the series resistance at 1 GHz, one for each of `_LOSS_POWERS`

    @classmethod
    def ideal(cls, kind: Kind, value: float) -> "ArmModel":
        """Build the model of a part without loss or parasitic."""
        return cls(kind, value, 0.0, (0.0,) * len(_LOSS_POWERS[kind]))

    @property
    def resonance(self) -> float:
        """The self-resonance in Hz, which is infinite without a parasitic."""
        if not self.parasitic:
            return math.inf
        return 1 / (2 * math.pi * math.sqrt(self.value * self.parasitic))

    def impedance(self, frequency: Floats) -> Complexes:
        p = 1j * angular(frequency)
        resistance = _loss_terms(self.kind, frequency) @ self.resistances
        if self.kind == "C":
            return np.asarray(resistance + p * self.parasitic + 1 / (p * self.value))
        return np.asarray(1 / (1 / (resistance + p * self.value) + p * self.parasitic))


def fit_arm(kind: Kind, frequency: Floats, impedance: Complexes, level: float = Z0) -> ArmModel | None:
    """Fit the model of an inductor or a capacitor to an impedance. Return None if no positive value suits the data.

    The error is that of the reflection against `level` ohms, as an analyser's is, and each octave counts alike.
    """
    # The weights need the model's impedance. The data's stands in at first, but noise may swamp it at the low end, so
    # the fit is repeated until the weights have settled.
    expected = impedance
    model = None
    for _ in range(_MOST_PASSES):
        model = _weighted_fit(kind, frequency, impedance, expected, level)
        if model is None:
            break
        previous = expected
        expected = model.impedance(frequency)
        if _within_a_factor_of_two(expected, previous):
            break
    return model


def _within_a_factor_of_two(first: Complexes, second: Complexes) -> bool:
    return bool((abs(first) < 2 * abs(second)).all() and (abs(second) < 2 * abs(first)).all())


def _weighted_fit(
    kind: Kind, frequency: Floats, impedance: Complexes, expected: Complexes, level: float
) -> ArmModel | None:
    """Fit the reactive values and then the loss, with weights for a model whose impedance is near `expected`."""
    omega = angular(frequency)
    # Two impedances' reflections differ in proportion to (Z₁ - Z₂) / ((Z₁ + level) (Z₂ + level)).
    weight: Floats = np.sqrt(octave_shares(frequency)) / np.abs((impedance + level) * (expected + level))
    reactive_terms = np.stack([-1 / omega, omega], 1)
    if kind == "C":
        elastance, parasitic = _solve_nonnegative(reactive_terms, impedance.imag, weight)
        value = 1 / elastance if elastance else 0.0
        resistance = impedance.real
    else:
        # The susceptance gives the capacitance, but not the inductance where the resistance is the larger part.
        admittance_weight = weight * np.abs(impedance * expected)
        _, parasitic = _solve_nonnegative(reactive_terms, (1 / impedance).imag, admittance_weight)
        # With that capacitance taken off, the winding is left.
        parasitic_admittance = np.asarray(1j * omega * parasitic)
        winding = 1 / (1 / impedance - parasitic_admittance)
        expected_winding = 1 / (1 / expected - parasitic_admittance)
        weight = admittance_weight / np.abs(winding * expected_winding)
        (value,) = _solve_nonnegative(omega[:, None], winding.imag, weight)
        resistance = winding.real
    if not 0 < value < math.inf:
        return None
    resistances = _solve_nonnegative(_loss_terms(kind, frequency), resistance, weight)
    return ArmModel(kind, value, parasitic, resistances)


def octave_shares(frequency: Floats) -> Floats:
    """Compute each point's share of the sweep on a logarithmic scale, so that a fit does not depend on the spacing."""
    steps = np.gradient(frequency) / frequency if len(frequency) > 1 else np.ones(1)
    steps = np.minimum(steps, _WIDEST_STEP)
    return np.asarray(steps / steps.sum())


def _loss_terms(kind: Kind, frequency: Floats) -> Floats:
    """Raise the frequency in GHz to each of `_LOSS_POWERS`. The result is [frequency, power]."""
    gigahertz = angular(frequency)[..., None] / (2 * np.pi * _GIGAHERTZ)
    return np.asarray(gigahertz ** _LOSS_POWERS[kind])


def _solve_nonnegative(columns: Floats, target: Floats, weight: Floats) -> tuple[float, ...]:
    """Solve `columns @ x = target` by weighted least squares, with no negative entry in x.

    Rows that are not finite, as at a pole, are skipped. If nothing can be fitted, x is all zeros.
    """
    from scipy.optimize import nnls

    columns = columns * weight[:, None]
    target = target * weight
    is_usable = np.isfinite(target)
    columns = columns[is_usable]
    target = target[is_usable]

    column_norms = np.linalg.norm(columns, axis=0)
    target_norm = np.linalg.norm(target)
    if not (0 < target_norm < math.inf and column_norms.all() and np.isfinite(column_norms).all()):
        return (0.0,) * len(column_norms)
    scaled_solution, _ = nnls(columns / column_norms, target / target_norm, maxiter=100)
    return tuple((scaled_solution * target_norm / column_norms).tolist())
