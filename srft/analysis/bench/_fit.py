"""The board that explains several measurements best, by least squares with priors.

With the errors e of the measurements, it minimizes |e|² / σ² + |x|². `_model.py` says what x is. A model's errors are
smooth in frequency, so a thousand points tell no more than a few: σ is therefore taken from the errors that the fit
leaves, and from how alike they are at neighbouring points.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.analysis.bench._model import CAPACITANCE, DELAY, BoardModel

_LEAST_ERROR = 0.002  # in S11; no analyser repeats better from one soldering to the next
_LEAST_INDEPENDENT_POINTS = 8.0
_LONGEST_DELAY = 5.0  # standard deviations of its prior
_DELAY_STEPS_IN_A_PERIOD = 20
_CAPACITANCES_TRIED = (0.0, 0.8)  # standard deviations of its prior
_LAUNCHES_REFINED = 3
_ROUNDS = 3  # of fitting, and of judging σ anew
_MOST_EVALUATIONS = 12  # in one round, not counting those for the slopes


class Fit(NamedTuple):
    """A fitted board, and how well the measurements fix it."""

    x: Floats
    covariance: Floats  # of x; the identity where the measurements tell nothing
    misfit: float  # see `misfit_of`


def fit_board(model: BoardModel) -> Fit:
    """Fit all the unknowns. The launch is searched first, since a delay has many local optima."""
    fits = [
        refined(model, start, [DELAY, CAPACITANCE], rounds=1) for start in launch_starts(model, np.zeros(model.size))
    ]
    best = min(fits, key=lambda fit: cost_of(model, fit.x))
    return refined(model, best.x, range(model.size))


def launch_starts(model: BoardModel, x: Floats) -> list[Floats]:
    """Try launches on a grid with the rest of x held, and return those at the best few local optima of the delay."""
    if not model.deviations[DELAY]:
        return [x]
    step = 1 / (_DELAY_STEPS_IN_A_PERIOD * model.sweep.frequency.max() * model.deviations[DELAY])
    best_by_delay = []
    for delay in np.arange(0.0, _LONGEST_DELAY, step):
        trials = []
        for capacitance in _CAPACITANCES_TRIED:
            trial = x.copy()
            trial[[DELAY, CAPACITANCE]] = delay, capacitance
            trials.append((cost_of(model, trial), trial))
        best_by_delay.append(min(trials, key=lambda pair: pair[0]))

    costs = np.array([np.inf, *(cost for cost, _ in best_by_delay), np.inf])
    optima = np.flatnonzero((costs[1:-1] <= costs[:-2]) & (costs[1:-1] < costs[2:]))
    ranked = sorted((best_by_delay[index] for index in optima), key=lambda pair: pair[0])
    return [trial for _, trial in ranked[:_LAUNCHES_REFINED]]


def refined(model: BoardModel, start: Floats, free: Sequence[int], *, rounds: int = _ROUNDS) -> Fit:
    """Descend from a start, in those entries of x that are free."""
    from scipy.optimize import least_squares  # slow to import

    x, index = start.copy(), list(free)
    lowest = model.lowest[index]

    def residuals(free_x: Floats, deviation: float) -> Floats:
        trial = x.copy()
        trial[index] = free_x
        errors = model.errors_at(trial).ravel() / deviation
        return np.concatenate([errors.real, errors.imag, free_x])

    deviation = _error_deviation(model, model.errors_at(x))
    for _ in range(rounds):
        inside = np.maximum(x[index], lowest + 1e-3)  # from a bound, the method's first steps would be tiny
        solution = least_squares(
            residuals, inside, bounds=(lowest, np.inf), args=(deviation,), ftol=1e-3, max_nfev=_MOST_EVALUATIONS
        )
        x[index] = solution.x
        previous, deviation = deviation, _error_deviation(model, model.errors_at(x))
        if deviation > 0.8 * previous:
            break

    covariance = np.eye(model.size)
    jacobian = np.asarray(solution.jac, np.float64)
    covariance[np.ix_(index, index)] = np.linalg.inv(jacobian.T @ jacobian)
    return Fit(x, covariance, misfit_of(model, x))


def misfit_of(model: BoardModel, x: Floats) -> float:
    """Compute the RMS error in S11 of one measurement, allowing for what the free load has absorbed."""
    return _rms_error(model, model.errors_at(x))


def cost_of(model: BoardModel, x: Floats) -> float:
    """Rate x when the size of the errors is not known: twice the negative logarithm of its probability."""
    independent_errors = 2 * _LEAST_INDEPENDENT_POINTS * (len(model.ladders) - 1)
    return float(independent_errors * np.log(misfit_of(model, x) ** 2 + _LEAST_ERROR**2) + x @ x)


def _rms_error(model: BoardModel, errors: Complexes) -> float:
    degrees_of_freedom = (model.sweep.weights.sum(axis=0) - 1).sum()  # the load takes one at each point
    return float(np.sqrt((abs(errors) ** 2).sum() / degrees_of_freedom))


def _error_deviation(model: BoardModel, errors: Complexes) -> float:
    """Choose σ for the real and the imaginary part of one error, so that alike neighbours do not count twice."""
    point_count = errors.shape[1]
    power = (abs(errors) ** 2).sum() + 1e-30
    correlation = max((errors[:, 1:] * errors[:, :-1].conj()).real.sum() / power, 0.0)
    independent_points = max(point_count * (1 - correlation) / (1 + correlation), _LEAST_INDEPENDENT_POINTS)
    points_for_one = max(point_count / independent_points, 1.0)
    return float(max(_rms_error(model, errors), _LEAST_ERROR) * np.sqrt(points_for_one / 2))
