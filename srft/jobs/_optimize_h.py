"""The simplified real frequency technique by itself: the best lossless two-port of one degree, without a circuit.

In the Belevitch form, a lossless two-port has S11 = h/g and S21 = f/g. The transmission zeros fix the polynomial f, and
g follows from h and f, so the coefficients of h are all that there is to choose.
"""

from dataclasses import dataclass

import numpy as np

from srft._arrays import Floats, finite_number, positive_number, whole_number
from srft._errors import ConstraintError, InputError
from srft.jobs._signatures import short_signature
from srft.request._bands import Bands, check_notches
from srft.request._points import Points
from srft.request._setting import Setting
from srft.request._specification import Target, target_at
from srft.request._terminations import OnePort
from srft.scattering._belevitch import Belevitch
from srft.scattering._frequency import Z0
from srft.scattering._zeros import TransmissionZeros
from srft.search.real_frequency._best_h import best_h
from srft.search.real_frequency._user_objective import FunctionOfS, UserProblem

MOST_SEARCH_DEGREE = 20
_MOST_STARTS = 10_000


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best two-port that `optimize_h` found, with its gain.

    Attributes
    ----------
    belevitch : Belevitch
        The two-port, as the polynomials h, f and g.
    frequency : ndarray
        The frequencies in the bands, in Hz, at which it was judged.
    gain_db : ndarray
        The transducer gain at those frequencies.
    ripple_db : float or None
        The farthest that the gain strays from the target gain, if there was one.
    converged : bool
        False if the optimizer was still gaining when it ran out of steps.
    objective : float or None
        The largest value of the user's objective, if there was one.
    """

    belevitch: Belevitch
    frequency: Floats
    gain_db: Floats
    ripple_db: float | None
    converged: bool
    objective: float | None = None

    @property
    def worst_gain_db(self) -> float:
        """The lowest transducer gain in the bands."""
        return float(self.gain_db.min())

    def __repr__(self) -> str:
        return f"<Optimum: degree {self.belevitch.degree}, worst gain {self.worst_gain_db:.3f} dB>"


@short_signature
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
    """Choose the polynomial h of a lossless two-port, for the best worst-case gain or for the gain nearest a target.

    The two-port has S11 = h/g and S21 = f/g. In general it takes an ideal transformer to build; `match` goes on to a
    ladder without one.

    Parameters
    ----------
    load, band, source
        These mean what they do in `match`.
    degree : int
        The degree of g, up to 20, which is the number of reactive elements.
    zeros : TransmissionZeros, optional
        The transmission zeros, which fix f. The default is a low-pass network.
    gain_db : float or callable, optional
        The transducer gain to aim for: a flat gain, or a function of frequencies in Hz.
    unit_frequency : float, optional
        The frequency in Hz at which p = j. The default is the top band edge. For a network of lines it sets their
        length, and is optimized unless it is given.
    z0 : float, default 50
        The impedance that the two-port is referred to.
    starts, seed : int, default 16 and 0
        The number of starting points, and the seed from which they are drawn.
    objective : callable, optional
        A function ``objective(frequency, s)`` that takes the place of the gain: the largest of the values that it
        returns is minimized. It may return ``(values, derivative)``, where a value changes by Re sum(derivative * dS).
    limits : callable, optional
        A function like `objective`, whose values are kept at or under zero.
    min_gain_db : float, optional
        The least transducer gain to allow in the bands.

    Returns
    -------
    Optimum
        The two-port as its `belevitch`, with its `gain_db` at each `frequency` and its `worst_gain_db`.

    Raises
    ------
    ConstraintError
        If `limits` or `min_gain_db` cannot be kept. Its `design` is the nearest attempt.

    Examples
    --------
    >>> import srft
    >>> best = srft.optimize_h(200, "0.5-1.5GHz", 2, zeros=srft.TransmissionZeros(dc=1))
    >>> best.worst_gain_db > -1e-3  # the transformer alone matches two resistances
    True
    """
    zeros = zeros or TransmissionZeros()
    setting = Setting.read(source, load, band)
    points = setting.points
    _check_zeros(zeros, whole_number(degree, "The degree", 1, MOST_SEARCH_DEGREE), points)
    check_notches(zeros.finite, setting.bands)
    starts = whole_number(starts, "starts", 1, _MOST_STARTS)
    seed = whole_number(seed, "seed", 0, 2**63)
    target_db = None if gain_db is None else target_at(gain_db, points.frequency)
    _check_goals(target_db, objective, limits)
    if min_gain_db is not None:
        min_gain_db = finite_number(min_gain_db, "min_gain_db")
    if unit_frequency is not None:
        unit_frequency = positive_number(unit_frequency, "unit_frequency")
    elif zeros.unit_elements is None:
        unit_frequency = max(passband.high for passband in setting.bands)
    z0 = positive_number(z0, "z0")

    # The search moves h by its coordinates in the basis of `space`. The best h for the gain is also the first start
    # for the user's objective and limits.
    space, coordinates, converged = best_h(points, target_db, degree, zeros, unit_frequency, z0, starts, seed)
    limit_missed_by = 0.0
    objective_reached = None
    if objective or limits or min_gain_db is not None:
        problem = UserProblem(space, points, target_db, objective, limits, min_gain_db)
        descent = problem.best(coordinates, starts, seed)
        coordinates = np.array(descent.x)
        converged = descent.converged
        limit_missed_by = descent.breach
        if objective:
            objective_reached = descent.worst

    two_port = Belevitch.from_h(coordinates @ space.basis, zeros, unit_frequency=space.scale.frequency, z0=z0)
    gains_db = -space.loss_db(points, coordinates)
    ripple_db = None if target_db is None else float(np.abs(gains_db - target_db).max())
    optimum = Optimum(two_port, points.frequency, gains_db, ripple_db, converged, objective_reached)
    if limit_missed_by:
        raise ConstraintError(
            f"At best, a limit is missed by {limit_missed_by:.3g}. Raise the degree, or ask for less.", optimum
        )
    return optimum


def _check_zeros(zeros: TransmissionZeros, degree: int, points: Points) -> None:
    if not isinstance(zeros, TransmissionZeros):
        raise InputError(f"zeros must be like srft.TransmissionZeros(dc=1), not {zeros!r}.")
    if zeros.least_degree > degree:
        raise InputError(f"These transmission zeros need a degree of {zeros.least_degree} or more, not {degree}.")
    if zeros.dc and points.frequency.min() == 0:
        raise InputError("A band that starts at DC cannot have transmission zeros there; use dc=0.")


def _check_goals(target_db: Floats | None, objective: object, limits: object) -> None:
    if target_db is not None and target_db.max() > 0:
        raise InputError(f"A passive network cannot have a gain of {target_db.max():g} dB; ask for 0 dB or less.")
    if objective is not None and target_db is not None:
        raise InputError("An objective takes the place of gain_db. Give a least gain as min_gain_db.")
    for name, function in (("objective", objective), ("limits", limits)):
        if function is not None and not callable(function):
            raise InputError(f"{name} must be a function of the frequencies and S[frequency, 2, 2].")
