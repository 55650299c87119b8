"""The best h, the numerator of a lossless two-port's S11, for a user's own functions of S.

Those are Python, which the compiled optimizer cannot call; so this is SciPy's SLSQP, on the same variables x of h. The
aims are values whose largest is minimized, and the limits are values that are to stay at or under zero.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from srft._arrays import Complexes, Floats, real_vector
from srft._errors import InputError, PrecisionError
from srft.request._points import Points
from srft.scattering._belevitch import Belevitch
from srft.search.kernels._belevitch_model import BelevitchModel
from srft.search.kernels._minimax import values_at
from srft.search.real_frequency._h_space import HSpace

FunctionOfS: TypeAlias = Callable[[Floats, Complexes], Any]
"""From frequencies and S[frequency, 2, 2] to real values; or to those and their derivative by S."""

_LIMIT_SLACK = 1e-6  # how far over zero a limit may end, and still count as met
_DIFFERENCE_STEP = 1e-6
_SCREENING_ITERATIONS = 40
_FINAL_ITERATIONS = 400
_FINALISTS = 3


class Rows(NamedTuple):
    """Some aims or limits, with their derivatives by x."""

    values: Floats
    slopes: Floats  # [row, variable]


class Descent(NamedTuple):
    """Where a descent has got to. The fields are in the order that sorts the best first."""

    breach: float  # by how much the most broken limit is over zero; 0 if all are met
    worst: float  # the largest of the aims
    converged: bool
    x: tuple[float, ...]


@dataclass(frozen=True)
class UserProblem:
    """A problem with a user's objective or limits. Without an `objective`, the aim is the gain or its `target`."""

    space: HSpace
    points: Points
    target: Floats | None  # the gain in dB at each point
    objective: FunctionOfS | None
    limits: FunctionOfS | None
    min_gain_db: float | None

    def best(self, seed_x: Floats, starts: int, seed: int) -> Descent:
        """Descend a little from `seed_x`, the best for the gain, and from random starts; then finish the best few."""
        random_starts = self.space.starts(starts, seed).x
        screened = sorted(self._descend(x, _SCREENING_ITERATIONS) for x in (seed_x, *random_starts))
        return min(self._descend(np.array(finalist.x), _FINAL_ITERATIONS) for finalist in screened[:_FINALISTS])

    def _descend(self, start: Floats, iterations: int) -> Descent:
        """Run SLSQP from a start, and return the best point that it visited."""
        visited = [Descent(np.inf, np.inf, False, tuple(start))]
        try:
            converged = self._run_slsqp(start, iterations, visited)
        except PrecisionError:  # a step went where doubles cannot hold g
            converged = False
        return min(visited)._replace(converged=converged)

    def _run_slsqp(self, start: Floats, iterations: int, visited: list[Descent]) -> bool:
        """Minimize a ceiling on the aims, append each iterate to `visited`, and tell whether SLSQP converged.

        Its variables z are x followed by the ceiling.
        """
        from scipy.optimize import minimize  # slow to load

        rows_at = lru_cache(2)(self._aims_and_limits)
        first_aims, _ = rows_at(tuple(start))
        aim_unit = float(np.abs(first_aims.slopes).max() * self.space.typical_size) or 1.0  # aims come in any unit

        def slacks(z: Floats) -> Floats:
            aims, limits = rows_at(tuple(z[:-1]))
            return np.concatenate([z[-1] - aims.values / aim_unit, -limits.values])

        def slack_slopes(z: Floats) -> Floats:
            aims, limits = rows_at(tuple(z[:-1]))
            by_x = -np.vstack([aims.slopes / aim_unit, limits.slopes])
            by_ceiling = np.repeat([1.0, 0.0], [len(aims.values), len(limits.values)])
            return np.column_stack([by_x, by_ceiling])

        def record(z: Floats) -> None:
            x = tuple(z[:-1])
            aims, limits = rows_at(x)
            breach = float(limits.values.max(initial=0.0))
            visited.append(Descent(breach if breach > _LIMIT_SLACK else 0.0, float(aims.values.max()), False, x))

        first_z = np.append(start, first_aims.values.max() / aim_unit)
        record(first_z)
        ceiling_gradient = np.eye(len(first_z))[-1]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")  # by rounding, in SciPy 1.15
            result = minimize(  # type: ignore[call-overload]
                lambda z: z[-1],
                first_z,
                jac=lambda _: ceiling_gradient,
                method="SLSQP",
                bounds=[*self.space.bounds_around(start), (None, None)],
                constraints={"type": "ineq", "fun": slacks, "jac": slack_slopes},
                callback=record,
                options={"maxiter": iterations, "ftol": 1e-10},
            )
        record(result.x)
        return bool(result.success)

    def _aims_and_limits(self, variables: tuple[float, ...]) -> tuple[Rows, Rows]:
        x = np.array(variables)
        if not np.isfinite(x).all():
            raise PrecisionError("The descent left the finite numbers.")
        space = self.space
        frequency = self.points.frequency
        two_port = Belevitch.from_h(x @ space.basis, space.zeros, unit_frequency=space.scale.frequency)
        s = two_port.s(frequency)
        s_by_x = two_port.s_jacobian(frequency) @ space.basis.T

        limits = [Rows(np.empty(0), np.empty((0, len(x))))]
        if self.limits:
            limits.append(_rows_of_function(self.limits, "limits", frequency, s, s_by_x))
        if self.min_gain_db is not None:
            loss_db = self._loss_db(x)
            limits.append(Rows(loss_db.values + self.min_gain_db + _LIMIT_SLACK, loss_db.slopes))
        if self.objective:
            aims = _rows_of_function(self.objective, "objective", frequency, s, s_by_x)
        else:
            aims = self._gain_aims(x)
        return aims, _stacked(limits)

    def _loss_db(self, x: Floats) -> Rows:
        values, slopes = values_at(self._model, len(self.points), np.zeros(len(x), np.int64), x)
        return Rows(values, slopes.T)

    def _gain_aims(self, x: Floats) -> Rows:
        """Return the weighted loss; or, with a target, how far the gain is under it and how far over it."""
        loss_db = self._loss_db(x)
        weight = self.points.weight
        excess_db = loss_db.values - self.points.offset_db
        slopes = weight[:, None] * loss_db.slopes
        if self.target is None:
            return _stacked([Rows(weight * excess_db, slopes)])
        shortfall_db = weight * (excess_db + self.target)
        return _stacked([Rows(shortfall_db, slopes), Rows(-shortfall_db, -slopes)])

    @cached_property
    def _model(self) -> BelevitchModel:
        return self.space.model(self.points)


def _stacked(blocks: list[Rows]) -> Rows:
    return Rows(np.concatenate([block.values for block in blocks]), np.vstack([block.slopes for block in blocks]))


def _rows_of_function(function: FunctionOfS, name: str, frequency: Floats, s: Complexes, s_by_x: Complexes) -> Rows:
    """Call a user's function, and find the slopes of its values from `s_by_x` [frequency, 2, 2, variable].

    `name` is what error messages call the function.
    """
    answer = function(frequency.copy(), s.copy())
    has_derivative = isinstance(answer, tuple) and len(answer) == 2 and np.ndim(answer[1]) >= 3
    if not has_derivative:
        values = _real_values(answer, name)
        return Rows(values, _differenced_slopes(function, name, frequency, s, s_by_x))

    values = _real_values(answer[0], name)
    by_s = np.asarray(answer[1])
    if by_s.shape == (len(values), *s.shape):
        return Rows(values, np.tensordot(by_s, s_by_x, 3).real)
    if by_s.shape != s.shape or len(values) not in (1, len(s)):
        raise InputError(
            f"The derivative of the {name} has the shape {by_s.shape}. Give it as [value, frequency, 2, 2]; or as "
            "[frequency, 2, 2] for a single value, or for one value at each frequency."
        )
    slopes_by_frequency = np.einsum("fab,fabx->fx", by_s, s_by_x).real
    if len(values) == len(s):
        return Rows(values, slopes_by_frequency)
    return Rows(values, slopes_by_frequency.sum(axis=0, keepdims=True))


def _differenced_slopes(function: FunctionOfS, name: str, frequency: Floats, s: Complexes, s_by_x: Complexes) -> Floats:
    """Take central differences along the exact change of S with each variable, which needs no further factorization."""
    columns = []
    for step in _DIFFERENCE_STEP * np.moveaxis(s_by_x, -1, 0):
        above = _real_values(function(frequency.copy(), s + step), name)
        below = _real_values(function(frequency.copy(), s - step), name)
        columns.append((above - below) / (2 * _DIFFERENCE_STEP))
    return np.column_stack(columns)


def _real_values(answer: Any, name: str) -> Floats:
    """Flatten what a user's function returns (a number, an array or a list of those), and check that it is real."""
    values = answer
    if isinstance(answer, list | tuple):
        try:
            values = np.concatenate([np.ravel(item) for item in answer])
        except ValueError:  # it is empty or ragged, which the check below reports
            values = []
    return real_vector(np.ravel(values), f"What the {name} function returns")
