"""The best h for a user's own functions of S.

Those are Python, which the compiled optimizer cannot call; so this is SciPy's SLSQP, on the same space of h.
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

MET = 1e-6  # how far over zero a limit may end
_STEP = 1e-6
_FINALISTS = 3


class Rows(NamedTuple):
    values: Floats
    slopes: Floats  # [row, variable]


class Descent(NamedTuple):
    breach: float  # of the limits
    worst: float  # of the aims
    converged: bool
    x: tuple[float, ...]


@dataclass(frozen=True)
class OwnProblem:
    """Without an `objective`, the aim is the gain or its `target`, as ever."""

    space: HSpace
    points: Points
    target: Floats | None
    objective: FunctionOfS | None
    limits: FunctionOfS | None
    min_gain_db: float | None

    def best(self, seed_x: Floats, starts: int, seed: int) -> Descent:
        """From the best h for the gain, and from random ones."""
        batch = self.space.starts(starts, seed)
        found = sorted(self._descend(x, 40) for x in (seed_x, *batch.x))
        return min(self._descend(np.array(one.x), 400) for one in found[:_FINALISTS])

    def _descend(self, start: Floats, iterations: int) -> Descent:
        """The last variable is a ceiling on the aims."""
        from scipy.optimize import minimize  # slow to load

        rows_at = lru_cache(2)(self._rows)

        def slack(z: Floats) -> Floats:
            aims, limits = rows_at(tuple(z[:-1]))
            return np.concatenate([z[-1] - aims.values / size, -limits.values])

        def slopes(z: Floats) -> Floats:
            aims, limits = rows_at(tuple(z[:-1]))
            ceiling = np.repeat([1.0, 0.0], [len(aims.values), len(limits.values)])
            return np.column_stack([-np.vstack([aims.slopes / size, limits.slopes]), ceiling])

        def note(z: Floats) -> None:
            aims, limits = rows_at(x := tuple(z[:-1]))
            breach = float(limits.values.max(initial=0.0))
            seen.append(Descent(breach if breach > MET else 0.0, float(aims.values.max()), False, x))

        seen, last = [Descent(np.inf, np.inf, False, tuple(start))], np.eye(len(start) + 1)[-1]
        try:
            first = rows_at(tuple(start))[0]
            size = float(np.abs(first.slopes).max() * self.space.size) or 1.0  # the aims may be in any unit
            note(z := np.append(start, first.values.max() / size))
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Values in x were outside bounds")  # by rounding, in SciPy 1.15
                result = minimize(  # type: ignore[call-overload]
                    lambda z: z[-1],
                    z,
                    jac=lambda _: last,
                    method="SLSQP",
                    bounds=[*self.space.bounds_around(start), (None, None)],
                    constraints={"type": "ineq", "fun": slack, "jac": slopes},
                    callback=note,
                    options={"maxiter": iterations, "ftol": 1e-10},
                )
            note(result.x)
        except PrecisionError:  # a step went where doubles cannot hold g
            return min(seen)
        return min(seen)._replace(converged=bool(result.success))

    def _rows(self, variables: tuple[float, ...]) -> tuple[Rows, Rows]:
        """The aims and the limits."""
        x, space, frequency = np.array(variables), self.space, self.points.frequency
        if not np.isfinite(x).all():
            raise PrecisionError("The descent left the finite numbers.")
        two_port = Belevitch.from_h(x @ space.basis, space.zeros, unit_frequency=space.scale.frequency)
        s, by_x = two_port.s(frequency), two_port.s_jacobian(frequency) @ space.basis.T
        limits = [_of_function(self.limits, "limits", frequency, s, by_x)] if self.limits else []
        if self.min_gain_db is not None:
            loss = self._loss_db(x)
            limits.append(Rows(loss.values + self.min_gain_db + MET, loss.slopes))
        aims = _of_function(self.objective, "objective", frequency, s, by_x) if self.objective else self._gain_aims(x)
        return aims, _stacked([Rows(np.empty(0), np.empty((0, len(x)))), *limits])

    def _loss_db(self, x: Floats) -> Rows:
        values, slopes = values_at(self._model, len(self.points), np.zeros(len(x), np.int64), x)
        return Rows(values, slopes.T)

    def _gain_aims(self, x: Floats) -> Rows:
        (loss, slopes), weight = self._loss_db(x), self.points.weight
        excess = loss - self.points.offset_db + (0.0 if self.target is None else self.target)
        signs = (1,) if self.target is None else (1, -1)
        return _stacked([Rows(sign * weight * excess, sign * weight[:, None] * slopes) for sign in signs])

    @cached_property
    def _model(self) -> BelevitchModel:
        return self.space.model(self.points)


def _stacked(rows: list[Rows]) -> Rows:
    return Rows(np.concatenate([own.values for own in rows]), np.vstack([own.slopes for own in rows]))


def _of_function(function: FunctionOfS, name: str, frequency: Floats, s: Complexes, by_x: Complexes) -> Rows:
    """Without a derivative by S, it is differenced along the exact change of S: no further factorization is needed."""
    answer = function(frequency.copy(), s.copy())
    if not (isinstance(answer, tuple) and len(answer) == 2 and np.ndim(answer[1]) >= 3):
        steps = _STEP * np.moveaxis(by_x, -1, 0)
        pairs = ([_real(function(frequency.copy(), s + sign * step), name) for sign in (1, -1)] for step in steps)
        return Rows(_real(answer, name), np.column_stack([(up - down) / (2 * _STEP) for up, down in pairs]))
    values, by_s = _real(answer[0], name), np.asarray(answer[1])
    if by_s.shape == (len(values), *s.shape):
        return Rows(values, np.tensordot(by_s, by_x, 3).real)
    if by_s.shape != s.shape or len(values) not in (1, len(s)):
        raise InputError(
            f"The derivative of the {name} has the shape {by_s.shape}. Give it as [value, frequency, 2, 2]; or as "
            "[frequency, 2, 2] for a single value, or for one value at each frequency."
        )
    each = np.einsum("fab,fabx->fx", by_s, by_x).real
    return Rows(values, each if len(values) == len(s) else each.sum(axis=0, keepdims=True))


def _real(answer: Any, name: str) -> Floats:
    try:
        values = np.concatenate([np.ravel(own) for own in answer]) if isinstance(answer, list | tuple) else answer
    except ValueError:
        values = []
    return real_vector(np.ravel(values), f"What the {name} function returns")
