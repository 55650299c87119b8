"""A passive rational model of a measured reflection.

scikit-rf's vector fitting places the poles. The residues are then fitted again under the condition that the
reflection stays under 1 at all frequencies, which is a convex problem. It is solved by cutting planes: each frequency
where the reflection peaks above 1 adds one linear constraint, a cut, until there are no such peaks.
"""

import warnings
from dataclasses import dataclass

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft.scattering._frequency import Z0, make_network

_MOST_REFLECTION = 1 - 1e-9
_PEAK_TO_CUT = 1 + 1e-6  # lower peaks are removed at the end, by scaling the whole model down
_MOST_ROUNDS_OF_CUTS = 60
_RIDGE = 1e-9  # keeps terms that the data cannot tell apart from growing huge outside them


@dataclass(frozen=True, eq=False)
class RationalModel:
    """The reflection constant + sum(residues / (p - poles)), with p = jω. Complex poles come with their conjugates."""

    poles: Complexes
    residues: Complexes
    constant: float

    def at(self, omega: Floats) -> Complexes:
        """Evaluate the reflection at normalized frequencies."""
        return np.asarray(self.constant + (self.residues / (1j * omega[:, None] - self.poles)).sum(axis=1))

    def scaled(self, factor: float) -> "RationalModel":
        """Return the model whose reflection is this one's times the factor."""
        return RationalModel(self.poles, self.residues * factor, self.constant * factor)


def fitted_poles(omega: Floats, reflection: Complexes, order: int) -> Complexes:
    """Find `order` stable poles by vector fitting. Return the real ones, and one of each complex pair."""
    from skrf.vectorFitting import VectorFitting  # slow to load

    fit = VectorFitting(make_network(omega, reflection[:, None, None], Z0))
    fit.max_iterations = 25
    fit.network.is_passive = lambda: False  # spares a slow test, whose only outcome is a warning
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # of slow convergence and of passivity; the fit's error is what decides
        fit.vector_fit(n_poles_real=order % 2, n_poles_cmplx=order // 2, enforce_dc=False)
    poles = np.asarray(fit.poles) / (2 * np.pi)  # scikit-rf took ω for hertz
    left_of_axis = np.minimum(poles.real, -1e-6 * np.abs(poles) - 1e-12)
    return np.asarray(left_of_axis + 1j * poles.imag)


def passive_model(poles: Complexes, omega: Floats, reflection: Complexes, weight: Floats) -> RationalModel:
    """Fit the passive model with these poles that has the least weighted squared error.

    The least-squares system is factored as QR, and the unknown is y = R @ coefficients. The error then grows with the
    distance of y from the unconstrained solution, so the best passive model is the shortest shift that meets the cuts.
    """
    weighted_basis = _basis(poles, omega) * weight[:, None]
    weighted_data = reflection * weight
    probes = _probe_frequencies(poles)
    basis_at_probes = _basis(poles, probes)
    term_sizes = np.abs(basis_at_probes).max(axis=0)
    term_count = len(term_sizes)

    q, r = np.linalg.qr(np.vstack([weighted_basis.real, weighted_basis.imag, np.diag(_RIDGE * term_sizes)]))
    unconstrained = q.T @ np.concatenate([weighted_data.real, weighted_data.imag, np.zeros(term_count)])
    r_inverse = np.linalg.inv(r)

    cuts = np.empty((0, term_count))
    shift = np.zeros(term_count)
    for _ in range(_MOST_ROUNDS_OF_CUTS):
        fitted = basis_at_probes @ (r_inverse @ (unconstrained + shift))
        peaks = _active_peaks(fitted)
        if not len(peaks):
            break
        # A cut limits the reflection's component in the direction that it now has, which is linear in y.
        rotation = np.exp(-1j * np.angle(fitted[peaks]))
        new_cuts = (basis_at_probes[peaks] * rotation[:, None]).real @ r_inverse
        cuts = np.vstack([cuts, new_cuts])
        shift = _shortest_within(cuts, _MOST_REFLECTION - cuts @ unconstrained)

    model = _model_from_coefficients(poles, r_inverse @ (unconstrained + shift))
    highest_peak = np.abs(model.at(probes)).max()
    return model.scaled(_MOST_REFLECTION / max(highest_peak, 1))


def _active_peaks(reflection: Complexes) -> Integers:
    """Find the indices at which the size of the reflection has a local maximum above 1."""
    padded = np.pad(np.abs(reflection), 1)
    before, size, after = padded[:-2], padded[1:-1], padded[2:]
    return np.flatnonzero((size >= before) & (size >= after) & (size > _PEAK_TO_CUT))


def _basis(poles: Complexes, omega: Floats) -> Complexes:
    """Evaluate the terms of the model, indexed [frequency, term].

    Each term takes a real coefficient. The constant comes first, then one term for a real pole and two for a pair.
    """
    columns = [np.ones(len(omega), np.complex128)]
    for pole in poles:
        fraction = 1 / (1j * omega - pole)
        if pole.imag:
            conjugate_fraction = 1 / (1j * omega - pole.conjugate())
            columns += [fraction + conjugate_fraction, 1j * (fraction - conjugate_fraction)]
        else:
            columns.append(fraction)
    return np.stack(columns, axis=1)


def _model_from_coefficients(poles: Complexes, coefficients: Floats) -> RationalModel:
    """Make the model from the real coefficients of the terms of `_basis`."""
    remaining = iter(coefficients[1:].tolist())
    all_poles = []
    residues = []
    for pole in poles:
        if pole.imag:
            residue = complex(next(remaining), next(remaining))
            all_poles += [pole, pole.conjugate()]
            residues += [residue, residue.conjugate()]
        else:
            all_poles.append(pole)
            residues.append(complex(next(remaining)))
    return RationalModel(np.array(all_poles, np.complex128), np.array(residues, np.complex128), float(coefficients[0]))


def _probe_frequencies(poles: Complexes) -> Floats:
    """Choose where passivity is checked: from DC to practically infinity, and crowded around each pole."""
    phases = np.linspace(-1.53, 1.53, 101)  # a pole's term turns by nearly 180° over these, in even steps
    near_poles = np.abs(poles.imag[:, None] + poles.real[:, None] * np.tan(phases))
    wide_sweep = np.geomspace(1e-4, 1e5, 900)
    near_data = np.linspace(0, 3, 600)
    return np.unique(np.concatenate([[0, 1e12], wide_sweep, near_data, near_poles.ravel()]))


def _shortest_within(normals: Floats, limits: Floats) -> Floats:
    """Find the shortest x with normals @ x <= limits, by Lawson and Hanson's use of non-negative least squares."""
    from scipy.optimize import nnls

    lengths = np.linalg.norm(normals, axis=1)
    stacked = -np.vstack([normals.T, limits]) / lengths
    target = np.eye(len(stacked))[-1]
    multipliers = nnls(stacked, target, maxiter=50 * stacked.shape[1] + 200)[0]
    residual = stacked @ multipliers - target
    return np.asarray(-residual[:-1] / residual[-1])
