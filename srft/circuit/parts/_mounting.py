"""Models of a measured part: an inductor or a capacitor, in series or in shunt, in a short symmetric fixture.

Such a two-port has the two reflections S21 + S11 and S21 - S11. A series part carries no current in the first and a
shunt part has no voltage in the second, so that one shows the fixture alone, and the other then gives the part.
"""

from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit.elements._arm_fit import ArmModel, Kind, fit_arm, octave_shares
from srft.circuit.elements._element import Connection
from srft.scattering._frequency import Z0, angular

KINDS: tuple[Kind, ...] = ("L", "C")
CONNECTIONS: tuple[Connection, ...] = ("series", "shunt")
LEVELS = {"series": 2 * Z0, "shunt": Z0 / 2}  # what the ports load the part with
_CLEARLY_WORSE = 2.0  # times another model's misfit
_SIGMAS = 5.0
_EXACT = 1e-6  # a misfit in S that tells nothing
_CLOSE = 0.02  # a misfit at which the values can be trusted
_ROUGH = 0.15  # a misfit at which the kind still can
_FEWEST_POINTS = 5
_MORE_OCTAVES = 3
_LEAST_DELAY = 2e-12  # pads of 0.02 pF


class Mounting(NamedTuple):
    """One model of the data. The fixture is a line, or else lumped: pads in series, and leads in shunt."""

    connection: Connection
    arm: ArmModel
    apparent_value: float  # with the share that a line adds to it
    delay: float  # of the fixture from port to port; 0 if it is lost in the noise
    misfit: float  # rms, in S
    noise: float  # the share of the misfit that is random from point to point
    chance: float  # what that noise can move the misfit's square by
    ripple: float  # the share of the misfit that lies in the fixture alone
    is_line: bool
    point_count: int  # how many points were fitted, from the lowest frequency up
    pad_across: float  # the fixture's capacitance across a shunt part, beyond that of a line

    @property
    def way(self) -> tuple[Connection, Kind]:
        return self.connection, self.arm.kind

    @property
    def pad(self) -> float:
        """The fixture's capacitance to ground at each end of a series part."""
        return max(self.delay, 0) / (2 * Z0) if self.connection == "series" else 0.0

    @property
    def has_fixture(self) -> bool:
        return self.delay != 0 or self.pad_across != 0

    @property
    def is_low_pass(self) -> bool:
        """A series inductor or a shunt capacitor, which a fixture itself resembles."""
        return self.way in (("series", "L"), ("shunt", "C"))

    @property
    def time_constant(self) -> float:
        return self.apparent_value / Z0 if self.arm.kind == "L" else self.apparent_value * Z0

    @property
    def values(self) -> tuple[float, float]:
        """The least and the most that the part alone may be, whatever the fixture is made of."""
        share = self.apparent_value * self.delay / self.time_constant if self.is_low_pass else 0.0
        ends = self.arm.value, self.apparent_value, self.apparent_value - share
        return min(ends), max(ends)

    def is_clearly_worse(self, other: "Mounting") -> bool:
        systematic = max(other.misfit**2 - other.noise**2, _EXACT**2)
        return self.misfit**2 - other.misfit**2 > (_CLEARLY_WORSE**2 - 1) * systematic + other.chance


def likely_mountings(frequency: Floats, s: Complexes) -> list[Mounting]:
    """The models that the data do not rule out; none if no model comes near them.

    All the data are fitted first. Higher resonances are in no model, so the top octave is then dropped, again and
    again, until one model is left and fits closely.
    """
    ways, counts = list(product(CONNECTIONS, KINDS)), _counts(frequency)
    likely: list[Mounting] = []
    for count in counts:
        fits = [fit for way in ways if (fit := _fit(*way, frequency[:count], s[:count]))]
        if (rivals := _as_good_as_any(fits)) and rivals[0].misfit < _ROUGH:
            likely, ways = rivals, [fit.way for fit in rivals]
            if rivals[0].misfit ** 2 - rivals[0].noise ** 2 < _CLOSE**2:
                break
    # Lower octaves may still tell rivals apart, but their values stay those of the wider fit.
    for count in islice(counts, _MORE_OCTAVES):
        if len(likely) < 2:
            break
        fits = [fit for rival in likely if (fit := _fit(*rival.way, frequency[:count], s[:count]))]
        beaten = {fit.way for fit in fits} - {fit.way for fit in _as_good_as_any(fits)}
        likely = [fit for fit in likely if fit.way not in beaten]
    return likely


def mode(connection: Connection, s: Complexes) -> Complexes:
    """The reflection that does not see a part so connected. It is 1 without a fixture."""
    through, back = (s[:, 1, 0] + s[:, 0, 1]) / 2, (s[:, 0, 0] + s[:, 1, 1]) / 2
    return np.asarray(through + back if connection == "series" else through - back)


def _as_good_as_any(fits: list[Mounting]) -> list[Mounting]:
    """The best comes first."""
    fits = sorted(fits, key=lambda fit: fit.misfit)
    return [fit for fit in fits if not fit.is_clearly_worse(fits[0])]


def _counts(frequency: Floats) -> Iterator[int]:
    count = len(frequency)
    yield count
    while (count := int(np.searchsorted(frequency, frequency[count - 1] / 2, "right"))) >= _FEWEST_POINTS:
        yield count


def _fit(connection: Connection, kind: Kind, frequency: Floats, s: Complexes) -> Mounting | None:
    """In the likelier fixture, unless the other clearly fits better: pads in series, and a line in shunt."""
    usual = fit_in_fixture(connection, kind, frequency, s, is_line=connection == "shunt")
    if usual and not usual.delay:
        return usual
    other = fit_in_fixture(connection, kind, frequency, s, is_line=connection == "series")
    fit = other if usual is None or (other and usual.is_clearly_worse(other)) else usual
    return fit and fit._replace(misfit=min(one.misfit for one in (usual, other) if one))


def fit_in_fixture(
    connection: Connection, kind: Kind, frequency: Floats, s: Complexes, *, is_line: bool, pad_across: float = 0.0
) -> Mounting | None:
    """Fit one kind of part in one kind of fixture; None if no positive value suits the data."""
    omega, shares, level = angular(frequency), octave_shares(frequency), LEVELS[connection]
    is_series = connection == "series"
    empty, loaded = mode(connection, s), -mode("shunt" if is_series else "series", s)
    lag = -np.unwrap(np.angle(empty))
    # For pads, tan(lag / 2) is in proportion to frequency. The cosine makes its error one of the angle.
    slope, target = (omega, lag) if is_line else (omega * np.cos(lag / 2) ** 2, np.sin(lag))
    delay = float(shares @ (slope * target) / (shares @ slope**2))
    turn, stray = (np.exp(-1j * omega * delay), 0) if is_line else (1, 0.5j * omega * delay)

    ratio, across = _bilinear(loaded / turn) - stray, 1j * omega * pad_across
    impedance = level / ratio if is_series else level * ratio
    arm = fit_arm(kind, frequency, np.asarray(impedance / (1 - across * impedance)), level)
    if arm is None:
        return None
    impedance = arm.impedance(frequency)
    impedance = impedance / (1 + across * impedance)
    ratio = level / impedance if is_series else impedance / level
    errors = np.stack([empty - turn * _bilinear(stray), loaded - turn * _bilinear(ratio + stray)]) / 2
    misfit = float(np.sqrt(shares @ (abs(errors) ** 2).sum(0)))
    if not np.isfinite(misfit):
        return None

    # Second differences hold next to nothing of a smooth error. Their median is five times the power of white noise.
    noise = min(float(np.sqrt(np.median((abs(np.diff(errors, 2)) ** 2).sum(0)) / 5)), misfit)
    delay_error = noise * np.linalg.norm(shares * slope) / (shares @ slope**2)
    if abs(delay) < max(_LEAST_DELAY, _SIGMAS * delay_error):
        delay = 0.0
    chance = (_SIGMAS * noise) ** 2 * shares.max() / 4
    ripple = float(np.sqrt(shares @ abs(errors[0]) ** 2))
    fit = Mounting(
        connection, arm, arm.value, delay, misfit, noise, chance, ripple, is_line, len(frequency), pad_across
    )
    if is_line and fit.is_low_pass:
        return fit._replace(apparent_value=arm.value * (1 + delay / fit.time_constant))
    return fit


def _bilinear(x: np.ndarray | complex) -> Complexes:
    """From a reflection to a normalized admittance, and back."""
    return np.asarray((1 - x) / (1 + x))
