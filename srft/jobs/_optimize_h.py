"""SRFT on its own: the best h for one degree and one set of transmission zeros."""

from dataclasses import dataclass

import numpy as np

from srft._arrays import Floats, finite_number, positive_number, whole_number
from srft._errors import ConstraintError, InputError
from srft.request._bands import Bands, check_notches
from srft.request._points import Points
from srft.request._setting import Setting
from srft.request._specification import Target, target_at
from srft.request._terminations import OnePort
from srft.scattering._belevitch import Belevitch
from srft.scattering._frequency import Z0
from srft.scattering._zeros import TransmissionZeros
from srft.search.real_frequency._best_h import best_h
from srft.search.real_frequency._user_objective import FunctionOfS, OwnProblem

MOST_SEARCH_DEGREE = 20


@dataclass(frozen=True, eq=False)
class Optimum:
    """What `optimize_h` returns."""

    belevitch: Belevitch
    frequency: Floats
    """The points in the bands at which it was judged."""
    gain_db: Floats
    """The transducer gain at those points."""
    ripple_db: float | None
    """The farthest that the gain strays from the target, if there was one."""
    converged: bool
    """False if the descent was still gaining when it ran out of steps."""
    objective: float | None = None
    """The largest value of the user's own objective, if there was one."""

    @property
    def worst_gain_db(self) -> float:
        return float(self.gain_db.min())

    def __repr__(self) -> str:
        return f"<Optimum: degree {self.belevitch.degree}, worst gain {self.worst_gain_db:.3f} dB>"


def optimize_h(
    load: OnePort,
    band: Bands,
    degree: int,
    *,
    zeros: TransmissionZeros | None = None,
    source: OnePort = Z0,
    gain_db: Target | None = None,
    unit_frequency: float | None = None,
    z0: float = Z0,
    starts: int = 16,
    seed: int = 0,
    objective: FunctionOfS | None = None,
    limits: FunctionOfS | None = None,
    min_gain_db: float | None = None,
) -> Optimum:
    """Choose h for the best worst-case transducer gain, or for the gain nearest to `gain_db`.

    `zeros` defaults to a low-pass network. `gain_db` is a number, for a flat gain, or a function of
    frequency in Hz. The two-port is referred to `z0`. Unless `unit_frequency` is given, p = j at the top band
    edge, and for a network of lines the unit frequency, which sets their length, is optimized too. It is lossless,
    and in general it takes an ideal transformer to build; `match` goes on to a ladder without one.

    `objective(frequency, s)` takes the place of the gain: the largest of the values that it returns is minimized.
    Those of `limits(frequency, s)` are kept at or under zero, and the gain over `min_gain_db`, or `ConstraintError`
    is raised. Either function may return `(values, derivative)`, where a value changes by Re sum(derivative * dS).

    >>> best = optimize_h(200, "0.5-1.5GHz", 2, zeros=TransmissionZeros(dc=1))
    >>> best.worst_gain_db > -1e-3  # the transformer alone matches two resistances
    True
    """
    zeros = zeros or TransmissionZeros()
    setting = Setting.read(source, load, band)
    points = setting.points
    _check_zeros(zeros, whole_number(degree, "The degree", 1, MOST_SEARCH_DEGREE), points)
    check_notches(zeros.finite, setting.bands)
    starts, seed = whole_number(starts, "starts", 1, 10_000), whole_number(seed, "seed", 0, 2**63)
    target = None if gain_db is None else target_at(gain_db, points.frequency)
    if target is not None and target.max() > 0:
        raise InputError(f"A passive network cannot have a gain of {target.max():g} dB; ask for 0 dB or less.")
    if objective is not None and target is not None:
        raise InputError("An objective takes the place of gain_db. Give a least gain as min_gain_db.")
    for name, function in (("objective", objective), ("limits", limits)):
        if not (function is None or callable(function)):
            raise InputError(f"{name} must be a function of the frequencies and S[frequency, 2, 2].")
    min_gain_db = None if min_gain_db is None else finite_number(min_gain_db, "min_gain_db")

    if unit_frequency is not None:
        unit_frequency = positive_number(unit_frequency, "unit_frequency")
    elif zeros.unit_elements is None:
        unit_frequency = max(band.high for band in setting.bands)
    space, x, converged = best_h(points, target, degree, zeros, unit_frequency, positive_number(z0, "z0"), starts, seed)
    breach, reached = 0.0, None
    if objective or limits or min_gain_db is not None:
        own = OwnProblem(space, points, target, objective, limits, min_gain_db).best(x, starts, seed)
        x, converged, breach, reached = np.array(own.x), own.converged, own.breach, own.worst if objective else None
    two_port = Belevitch.from_h(x @ space.basis, zeros, unit_frequency=space.scale.frequency, z0=z0)
    gains = -space.loss_db(points, x)
    ripple = None if target is None else float(np.abs(gains - target).max())
    best = Optimum(two_port, points.frequency, gains, ripple, converged, reached)
    if breach:
        raise ConstraintError(f"At best, a limit is missed by {breach:.3g}. Raise the degree, or ask for less.", best)
    return best


def _check_zeros(zeros: TransmissionZeros, degree: int, points: Points) -> None:
    if not isinstance(zeros, TransmissionZeros):
        raise InputError(f"zeros must be like srft.TransmissionZeros(dc=1), not {zeros!r}.")
    if zeros.least_degree > degree:
        raise InputError(f"These transmission zeros need a degree of {zeros.least_degree} or more, not {degree}.")
    if zeros.dc and points.frequency.min() == 0:
        raise InputError("A band that starts at DC cannot have transmission zeros there; use dc=0.")
