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
_DELAY_STEPS_IN_A_PERIOD = 40
_CAPACITANCES_TRIED = (-0.4, 0.0, 0.4, 0.8, 1.4)  # standard deviations of its prior
_LAUNCHES_REFINED, _BOARDS_REFINED = 8, 3
_SAME_LAUNCH = 0.01  # in standard deviations of the priors
_HOPELESS_COST = 40.0  # the rest of the board cannot make up for more
_ROUNDS = 3  # of fitting, and of judging σ anew
_MOST_EVALUATIONS = 12  # in one round, not counting those for the slopes


class Fit(NamedTuple):
    """A fitted board, and how well the measurements fix it."""

    x: Floats
    covariance: Floats  # of x; the identity where the measurements tell nothing
    misfit: float  # see `misfit_of`


def fit_board(model: BoardModel) -> Fit:
    """Fit all the unknowns, from each of the few launches that explain the measurements best.

    If a rival launch explains them nearly as well as the winner, the covariance is widened to reach it.
    """
    launch_fits = best_launches(model)
    least_cost = cost_of(model, launch_fits[0].x)
    starts = [fit.x for fit in launch_fits[:_BOARDS_REFINED] if cost_of(model, fit.x) < least_cost + _HOPELESS_COST]
    fits = [refined(model, start, range(model.size)) for start in starts]
    costs = np.array([cost_of(model, fit.x) for fit in fits])

    best = fits[int(costs.argmin())]
    probabilities = np.exp(-(costs - costs.min()) / 2)
    covariance = best.covariance
    for rival, probability in zip(fits, probabilities / probabilities.sum(), strict=True):
        covariance = covariance + probability * np.outer(rival.x - best.x, rival.x - best.x)
    return best._replace(covariance=covariance)


def best_launches(model: BoardModel) -> list[Fit]:
    """Fit the launch alone, with the rest of the board as assumed. Return its distinct local optima, the best first."""
    fits = [refined(model, start, [DELAY, CAPACITANCE], rounds=2) for start in _launch_starts(model)]
    distinct: list[Fit] = []
    for fit in sorted(fits, key=lambda fit: cost_of(model, fit.x)):
        if all(abs(fit.x - other.x).max() > _SAME_LAUNCH for other in distinct):
            distinct.append(fit)
    return distinct


def _launch_starts(model: BoardModel) -> list[Floats]:
    """Try launches on a grid of delays and capacitances, and return the best few local optima over the delay."""
    if not model.deviations[DELAY]:
        return [np.zeros(model.size)]
    step = 1 / (_DELAY_STEPS_IN_A_PERIOD * model.sweep.frequency.max() * model.deviations[DELAY])
    delays = np.arange(0.0, _LONGEST_DELAY, step)
    optima = []
    for capacitance in _CAPACITANCES_TRIED:
        trials = np.zeros((len(delays), model.size))
        trials[:, DELAY], trials[:, CAPACITANCE] = delays, capacitance
        costs = _cost(model, _rms_error(model, model.errors_by_delay(trials[0], delays)), trials)
        padded = np.concatenate([[np.inf], costs, [np.inf]])
        is_optimum = (costs <= padded[:-2]) & (costs < padded[2:])
        optima += list(zip(costs[is_optimum], trials[is_optimum], strict=True))
    optima.sort(key=lambda optimum: optimum[0])
    return [trial for _, trial in optima[:_LAUNCHES_REFINED]]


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
    return float(_rms_error(model, model.errors_at(x)))


def cost_of(model: BoardModel, x: Floats) -> float:
    """Rate x when the size of the errors is not known: twice the negative logarithm of its probability."""
    return float(_cost(model, _rms_error(model, model.errors_at(x)), x))


def _cost(model: BoardModel, misfit: Floats, x: Floats) -> Floats:
    """Compute `cost_of` from the misfit, for one x or for each row of several."""
    independent_errors = 2 * _LEAST_INDEPENDENT_POINTS * (len(model.ladders) - 1)
    return np.asarray(independent_errors * np.log(misfit**2 + _LEAST_ERROR**2) + (x**2).sum(axis=-1))


def _rms_error(model: BoardModel, errors: Complexes) -> Floats:
    """Reduce errors [..., measurement, point] to their misfit."""
    degrees_of_freedom = (model.sweep.weights.sum(axis=0) - 1).clip(min=0).sum()  # the load takes one at each point
    return np.asarray(np.sqrt((abs(errors) ** 2).sum(axis=(-2, -1)) / max(degrees_of_freedom, 1.0)))


def _error_deviation(model: BoardModel, errors: Complexes) -> float:
    """Choose σ for the real and the imaginary part of one error, so that alike neighbours do not count twice."""
    point_count = errors.shape[1]
    power = (abs(errors) ** 2).sum() + 1e-30
    correlation = max((errors[:, 1:] * errors[:, :-1].conj()).real.sum() / power, 0.0)
    independent_points = max(point_count * (1 - correlation) / (1 + correlation), _LEAST_INDEPENDENT_POINTS)
    points_for_one = max(point_count / independent_points, 1.0)
    return float(max(float(_rms_error(model, errors)), _LEAST_ERROR) * np.sqrt(points_for_one / 2))
