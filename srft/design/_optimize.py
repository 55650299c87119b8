"""SRFT on its own: the best h for one degree and one set of transmission zeros."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srft._arrays import Floats, finite_number, positive_number, real_vector, whole_number
from srft._errors import InputError, PrecisionError
from srft.circuit._arms import Scale
from srft.design._bands import Bands, check_notches
from srft.design._setting import Points, Setting
from srft.design._terminations import OnePort
from srft.design.search._goals import matching
from srft.design.search._h_space import HSpace, line_lengths
from srft.design.search._minimax import Batch
from srft.scattering._belevitch import Belevitch
from srft.scattering._frequency import Z0
from srft.scattering._zeros import TransmissionZeros

MOST_SEARCH_DEGREE = 20
Target = float | Callable[[Floats], ArrayLike]
_FINALISTS = 3
_SETTLED_DB = 1e-4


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
) -> Optimum:
    """Choose h for the best worst-case transducer gain, or for the gain nearest to `gain_db`.

    `zeros` defaults to a low-pass network. `gain_db` is a number, for a flat gain, or a function of
    frequency in Hz. The two-port is referred to `z0`. Unless `unit_frequency` is given, p = j at the top band
    edge, and for a network of lines the unit frequency, which sets their length, is optimized too. It is lossless,
    and in general it takes an ideal transformer to build; `match` goes on to a ladder without one.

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

    goal_at = matching(points, target).goal
    few, every = points.thinned(4 * degree + 12), np.arange(len(points))

    def explore(frequency: float) -> tuple[HSpace, Batch]:
        space = HSpace.over(points[few], Scale(frequency, positive_number(z0, "z0")), degree, zeros)
        batch = space.starts(starts, seed)
        for row in range(starts):
            space.descent(points[few], goal_at(few), batch.rows(slice(row, row + 1)), 400, 1e-5)()
        return space, batch

    if unit_frequency is not None:
        unit_frequency = positive_number(unit_frequency, "unit_frequency")
    elif zeros.unit_elements is None:
        unit_frequency = max(band.high for band in setting.bands)
    else:
        unit_frequency = _least(lambda frequency: explore(frequency)[1].merit.min(), line_lengths(points, 9))
    space, batch = explore(unit_frequency)
    batch = batch.rows(batch.merit.argsort(kind="stable")[:_FINALISTS])
    space.descent(points, goal_at(every), batch, 600, 1e-7)()
    before = batch.merit.copy()
    space.descent(points, goal_at(every), batch, 600, 1e-7)()
    x, after, best = batch.x, batch.merit, batch.merit.argmin()
    if not np.isfinite(after[best]):
        raise PrecisionError(
            f"Doubles cannot hold a two-port of degree {degree} on so narrow a band; lower the degree."
        )
    two_port = Belevitch.from_h(x[best] @ space.basis, zeros, unit_frequency=unit_frequency, z0=z0)
    gains = -space.loss_db(points, x[best])
    ripple = None if target is None else float(np.abs(gains - target).max())
    return Optimum(two_port, points.frequency, gains, ripple, bool(before[best] - after[best] < _SETTLED_DB))


def _least(merit: Callable[[float], float], grid: list[float]) -> float:
    """Where a function with several minima is least: the best of a falling grid, refined between its neighbours."""
    from scipy.optimize import minimize_scalar

    merits, step = [merit(x) for x in grid], grid[0] / grid[1]
    best = grid[int(np.argmin(merits))]
    refined = minimize_scalar(lambda ratio: merit(best * ratio), bounds=(1 / step, step), options={"xatol": 1e-3})
    return float(best * refined.x) if refined.fun < min(merits) else best


def target_at(gain_db: Target, frequency: Floats) -> Floats:
    """A flat or shaped target gain at each frequency."""
    if not callable(gain_db):
        return np.full(len(frequency), finite_number(gain_db, "gain_db"))
    target = real_vector(np.atleast_1d(gain_db(frequency)), "What the gain_db function returns")
    if len(target) not in (1, len(frequency)):
        raise InputError("The gain_db function must return one gain for each frequency that it is given.")
    return np.broadcast_to(target, frequency.shape)


def _check_zeros(zeros: TransmissionZeros, degree: int, points: Points) -> None:
    if not isinstance(zeros, TransmissionZeros):
        raise InputError(f"zeros must be like srft.TransmissionZeros(dc=1), not {zeros!r}.")
    if zeros.least_degree > degree:
        raise InputError(f"These transmission zeros need a degree of {zeros.least_degree} or more, not {degree}.")
    if zeros.dc and points.frequency.min() == 0:
        raise InputError("A band that starts at DC cannot have transmission zeros there; use dc=0.")
