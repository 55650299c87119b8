"""Models of a measured part: an inductor or a capacitor, in series or in shunt, in a short symmetric test fixture.

Such a two-port has two reflections: S21 + S11 when its ports are driven in phase, and S21 - S11 when they are driven
in opposition. A series part carries no current in the first, and a shunt part has no voltage in the second. So one of
them shows the fixture alone, and the other then gives the part.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit.elements._arm_fit import ArmModel, Kind, fit_arm, octave_shares
from srft.circuit.elements._element import Connection
from srft.scattering._frequency import Z0, angular

Hypothesis = tuple[Connection, Kind]  # what a measured part may be

CONNECTIONS: tuple[Connection, ...] = ("series", "shunt")
LOAD_OHMS = {"series": 2 * Z0, "shunt": Z0 / 2}  # what the two ports load the part with

_ALL_HYPOTHESES: tuple[Hypothesis, ...] = (("series", "L"), ("series", "C"), ("shunt", "L"), ("shunt", "C"))
_CLEARLY_WORSE = 2.0  # times another model's misfit
_SIGMAS = 5.0  # how far something has to stand out of the noise to be believed
_NEGLIGIBLE_MISFIT = 1e-6  # in S; a smaller one tells nothing
_CLOSE_MISFIT = 0.02  # up to which the values can be trusted
_ROUGH_MISFIT = 0.15  # up to which the kind still can
_FEWEST_POINTS = 5
_MORE_OCTAVES = 3
_LEAST_DELAY = 2e-12  # pads of 0.02 pF


class Mounting(NamedTuple):
    """One model of the data: a part in a fixture.

    The fixture is a matched line, or else lumped: pads around a series part, and leads to a shunt part.
    """

    connection: Connection
    part: ArmModel
    apparent_value: float  # the part's value, with the share that a line adds to it
    delay: float  # of the fixture from port to port; 0 if it is lost in the noise
    misfit: float  # the rms error in S
    noise: float  # the share of the misfit that is random from point to point
    chance: float  # what that noise can move the misfit's square by
    ripple: float  # the share of the misfit that lies in the fixture alone
    is_line: bool
    point_count: int  # how many points were fitted, from the lowest frequency up
    pad_across: float  # the fixture's capacitance across a shunt part, beyond that of a line

    @property
    def hypothesis(self) -> Hypothesis:
        return self.connection, self.part.kind

    @property
    def pad(self) -> float:
        """The fixture's capacitance to ground at each end of a series part."""
        return max(self.delay, 0) / (2 * Z0) if self.connection == "series" else 0.0

    @property
    def has_fixture(self) -> bool:
        return self.delay != 0 or self.pad_across != 0

    @property
    def is_low_pass(self) -> bool:
        """Whether the part is a series inductor or a shunt capacitor, which a fixture itself resembles."""
        return self.hypothesis in (("series", "L"), ("shunt", "C"))

    @property
    def time_constant(self) -> float:
        """L / Z0 or C Z0 of the apparent value, which can be compared with the fixture's delay."""
        return self.apparent_value / Z0 if self.part.kind == "L" else self.apparent_value * Z0

    @property
    def value_range(self) -> tuple[float, float]:
        """The least and the most that the part alone may be, whatever the fixture is made of."""
        fixture_share = self.apparent_value * self.delay / self.time_constant if self.is_low_pass else 0.0
        candidates = self.part.value, self.apparent_value, self.apparent_value - fixture_share
        return min(candidates), max(candidates)

    @property
    def systematic_misfit_squared(self) -> float:
        """The share of the misfit's square that noise does not explain."""
        return self.misfit**2 - self.noise**2

    def is_clearly_worse(self, other: "Mounting") -> bool:
        """Tell whether this model has over twice the other's systematic misfit, by more than chance can explain."""
        systematic = max(other.systematic_misfit_squared, _NEGLIGIBLE_MISFIT**2)
        return self.misfit**2 - other.misfit**2 > (_CLEARLY_WORSE**2 - 1) * systematic + other.chance


def likely_mountings(frequency: Floats, s: Complexes) -> list[Mounting]:
    """List the models that the data do not rule out, with the best first. It is empty if no model comes near them.

    All the data are fitted first. Higher resonances are in no model, so the top octave is then dropped, again and
    again, until the best model fits closely.
    """
    hypotheses = list(_ALL_HYPOTHESES)
    point_counts = _counts_less_an_octave_each(frequency)
    likely: list[Mounting] = []
    for count in point_counts:
        rivals = _not_clearly_beaten(_fit_each(hypotheses, frequency[:count], s[:count]))
        if rivals and rivals[0].misfit < _ROUGH_MISFIT:
            likely = rivals
            hypotheses = [fit.hypothesis for fit in rivals]
            if rivals[0].systematic_misfit_squared < _CLOSE_MISFIT**2:
                break

    # Lower octaves may still tell rivals apart, but their values stay those of the wider fit.
    for count in islice(point_counts, _MORE_OCTAVES):
        if len(likely) < 2:
            break
        fits = _fit_each([fit.hypothesis for fit in likely], frequency[:count], s[:count])
        beaten = {fit.hypothesis for fit in fits} - {fit.hypothesis for fit in _not_clearly_beaten(fits)}
        likely = [fit for fit in likely if fit.hypothesis not in beaten]
    return likely


def mean_s11_and_s21(s: Complexes) -> tuple[Complexes, Complexes]:
    """Average the reflection and the transmission of a symmetric two-port over its two directions."""
    return (s[:, 0, 0] + s[:, 1, 1]) / 2, (s[:, 1, 0] + s[:, 0, 1]) / 2


def fixture_reflection(connection: Connection, s: Complexes) -> Complexes:
    """Compute the one of S21 ± S11 that does not see a part so connected. It is 1 without a fixture."""
    s11, s21 = mean_s11_and_s21(s)
    return np.asarray(s21 + s11 if connection == "series" else s21 - s11)


def _not_clearly_beaten(fits: list[Mounting]) -> list[Mounting]:
    """Sort models with the best first, and drop those that are clearly worse than it."""
    fits = sorted(fits, key=lambda fit: fit.misfit)
    return [fit for fit in fits if not fit.is_clearly_worse(fits[0])]


def _counts_less_an_octave_each(frequency: Floats) -> Iterator[int]:
    """Yield the number of points, then the number without the top octave, and so on while enough are left."""
    count = len(frequency)
    while True:
        yield count
        count = int(np.searchsorted(frequency, frequency[count - 1] / 2, "right"))
        if count < _FEWEST_POINTS:
            return


def _fit_each(hypotheses: Iterable[Hypothesis], frequency: Floats, s: Complexes) -> list[Mounting]:
    """Fit a model for each hypothesis that a positive value suits."""
    fits = [_fit_in_best_fixture(connection, kind, frequency, s) for connection, kind in hypotheses]
    return [fit for fit in fits if fit is not None]


def _fit_in_best_fixture(connection: Connection, kind: Kind, frequency: Floats, s: Complexes) -> Mounting | None:
    """Fit a part in its usual fixture, unless the other clearly fits better. The misfit is the better of the two.

    The usual fixture is pads for a series part, and a line for a shunt part.
    """
    usual = fit_in_fixture(connection, kind, frequency, s, is_line=connection == "shunt")
    if usual is not None and not usual.delay:
        return usual
    unusual = fit_in_fixture(connection, kind, frequency, s, is_line=connection == "series")
    if usual is None:
        return unusual
    if unusual is None:
        return usual
    chosen = unusual if usual.is_clearly_worse(unusual) else usual
    return chosen._replace(misfit=min(usual.misfit, unusual.misfit))


def fit_in_fixture(
    connection: Connection, kind: Kind, frequency: Floats, s: Complexes, *, is_line: bool, pad_across: float = 0.0
) -> Mounting | None:
    """Fit one kind of part in one kind of fixture. Return None if no positive value suits the data."""
    omega = angular(frequency)
    shares = octave_shares(frequency)
    is_series = connection == "series"
    load_ohms = LOAD_OHMS[connection]
    without_part = fixture_reflection(connection, s)
    with_part = -fixture_reflection("shunt" if is_series else "series", s)

    # The fixture turns both reflections if it is a line. If it is lumped, it adds a normalized immittance to both.
    delay, slope = _fit_delay(without_part, omega, shares, is_line=is_line)
    line_turn = np.exp(-1j * omega * delay) if is_line else 1
    stray = 0 if is_line else 0.5j * omega * delay
    pad_admittance = 1j * omega * pad_across

    # Take the fixture off, and fit the part. It shows as its normalized admittance in series, or impedance in shunt.
    immittance = _bilinear(with_part / line_turn) - stray
    impedance = load_ohms / immittance if is_series else load_ohms * immittance
    part = fit_arm(kind, frequency, np.asarray(impedance / (1 - pad_admittance * impedance)), load_ohms)
    if part is None:
        return None

    # Put the fitted part back into the fixture, and compare.
    impedance = part.impedance(frequency)
    impedance = impedance / (1 + pad_admittance * impedance)
    immittance = load_ohms / impedance if is_series else impedance / load_ohms
    fixture_error = without_part - line_turn * _bilinear(stray)
    part_error = with_part - line_turn * _bilinear(immittance + stray)
    errors = np.stack([fixture_error, part_error]) / 2
    misfit = float(np.sqrt(shares @ (abs(errors) ** 2).sum(0)))
    if not np.isfinite(misfit):
        return None

    noise = min(_white_noise(errors), misfit)
    delay_error = noise * np.linalg.norm(shares * slope) / (shares @ slope**2)
    if abs(delay) < max(_LEAST_DELAY, _SIGMAS * delay_error):
        delay = 0.0
    fit = Mounting(
        connection,
        part,
        apparent_value=part.value,
        delay=delay,
        misfit=misfit,
        noise=noise,
        chance=(_SIGMAS * noise) ** 2 * shares.max() / 4,
        ripple=float(np.sqrt(shares @ abs(errors[0]) ** 2)),
        is_line=is_line,
        point_count=len(frequency),
        pad_across=pad_across,
    )
    if is_line and fit.is_low_pass:
        return fit._replace(apparent_value=part.value * (1 + delay / fit.time_constant))
    return fit


def _fit_delay(reflection: Complexes, omega: Floats, shares: Floats, *, is_line: bool) -> tuple[float, Floats]:
    """Fit a fixture's delay to the phase of the reflection that shows it alone, by least squares weighted by `shares`.

    Return the delay, and the slope of the phase with it at each point.
    """
    lag = -np.unwrap(np.angle(reflection))
    if is_line:
        slope = omega
        target = lag
    else:  # tan(lag / 2) is in proportion to frequency, and the cosine makes its error one of the angle
        slope = omega * np.cos(lag / 2) ** 2
        target = np.sin(lag)
    return float(shares @ (slope * target) / (shares @ slope**2)), slope


def _white_noise(errors: Complexes) -> float:
    """Estimate the rms of the share of errors, given as [reflection, frequency], that is random from point to point.

    Second differences hold next to nothing of a smooth error. Their median power is five times that of white noise.
    """
    powers = (abs(np.diff(errors, 2)) ** 2).sum(0)
    return float(np.sqrt(np.median(powers) / 5))


def _bilinear(x: np.ndarray | complex) -> Complexes:
    """Convert a reflection to a normalized admittance, or back: (1 - x) / (1 + x)."""
    return np.asarray((1 - x) / (1 + x))
