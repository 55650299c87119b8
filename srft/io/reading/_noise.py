"""Read a two-port's noise parameters. A row that cannot be right is left out, as the S-parameters stand without it."""

from typing import NamedTuple

import numpy as np
import skrf

from srft.circuit._units import engineering
from srft.io._text import FileFault, excerpt
from srft.io.reading._numbers import SIGNED_NUMBER
from srft.io.reading._sweep import HIGHEST_REFERENCE, LARGEST_VALUE, Row, in_hertz
from srft.io.reading._touchstone_header import OptionLine

NOISE_ROW_WIDTH = 5  # the frequency, NFmin in dB, two numbers for the best source reflection, and Rn
_REPEATABILITY = 0.02  # of the noise figure in dB, of the reflection, and of Rn relative to itself
_HIGHEST_NOISE_FIGURE_DB = 300
_MOST_WARNINGS = 3


class _NoisePoint(NamedTuple):
    line: int
    frequency: float  # in Hz
    nf_min_db: float
    gamma_opt: complex  # the source reflection that gives the least noise figure
    rn: float  # as the file has it, in ohms or normalized

    def agrees_with(self, other: "_NoisePoint") -> bool:
        nf_gap = abs(self.nf_min_db - other.nf_min_db)
        gamma_gap = abs(self.gamma_opt - other.gamma_opt)
        rn_gap = abs((self.rn - other.rn) / (other.rn or 1))
        return max(nf_gap, gamma_gap, rn_gap) <= _REPEATABILITY


def attach_noise(
    network: skrf.Network, rows: list[Row], option_line: OptionLine, *, is_rn_normalized: bool, form: str = "ma"
) -> list[FileFault]:
    """Give a network the noise parameters in these rows, and return warnings about the rows that were left out.

    The best source reflection is written in the `form` "ma", "db" or "ri". It refers to the option line's resistance,
    and so does Rn if it is normalized.
    """
    if not rows:
        return []
    if network.nports != 2:
        raise FileFault("noise data belong to a two-port. Remove them.", rows[0].line)
    resistance = option_line.reference[0].real
    if not 0 < resistance < HIGHEST_REFERENCE:
        raise FileFault("the noise data need a positive reference resistance. Correct the option line.", rows[0].line)

    points = []
    warnings = []
    for row in rows:
        try:
            points.append(_parse_point(row, option_line.exponent, form))
        except FileFault as fault:
            warnings.append(FileFault(f"this noise row is left out, as {fault}. Correct or remove it.", row.line))
    points = _one_point_per_frequency(points, warnings)
    if points:
        _set_noise(network, points, resistance, is_rn_normalized)
    if len(warnings) > _MOST_WARNINGS:
        summary = FileFault(f"only {len(points)} of its {len(rows)} noise rows are used.")
        return [*warnings[:_MOST_WARNINGS], summary]
    return warnings


def _one_point_per_frequency(points: list[_NoisePoint], warnings: list[FileFault]) -> list[_NoisePoint]:
    """Sort the points, keeping the first at each frequency. Where those at one frequency differ, keep none and warn."""
    points_by_frequency: dict[float, list[_NoisePoint]] = {}
    for point in points:
        points_by_frequency.setdefault(point.frequency, []).append(point)
    kept = []
    for frequency, (first, *repeats) in sorted(points_by_frequency.items()):
        conflicts = [point for point in repeats if not point.agrees_with(first)]
        if conflicts:
            problem = (
                f"the noise at {engineering(frequency, 'Hz', 9)} is also on line {first.line}, with other values, "
                "so both are left out. Keep the row that is right."
            )
            warnings.append(FileFault(problem, conflicts[0].line))
        else:
            kept.append(first)
    return kept


def _set_noise(network: skrf.Network, points: list[_NoisePoint], resistance: float, is_rn_normalized: bool) -> None:
    """Store the points in the network, with their source reflections referred from `resistance` to its port 1."""
    frequency = skrf.Frequency.from_f(np.array([point.frequency for point in points]), unit="Hz")
    nf_min_db = np.array([point.nf_min_db for point in points])
    gamma_opt = np.array([point.gamma_opt for point in points])
    rn = np.array([point.rn for point in points])
    if is_rn_normalized:
        rn = rn * resistance
    z_opt = resistance * (1 + gamma_opt) / (1 - gamma_opt)
    z0 = network.z0[0, 0]
    network.set_noise_a(frequency, nf_min_db, (z_opt - z0) / (z_opt + z0), rn)


def _parse_point(row: Row, frequency_exponent: int, form: str) -> _NoisePoint:
    """Read a noise row. A fault gives only the reason, as a clause for the caller's sentence."""
    words = row.text.split()
    for word in words:
        if not SIGNED_NUMBER.fullmatch(word) or abs(float(word)) > LARGEST_VALUE:
            raise FileFault(f"{excerpt(word)} is not a number")
    if len(words) != NOISE_ROW_WIDTH:
        raise FileFault(
            f"it has {len(words)} numbers in place of frequency, least noise figure, the best source reflection's "
            "size and angle, and Rn"
        )
    frequency, nf_min_db, first, second, rn = map(float, words)
    if form == "ri":
        gamma_opt = complex(first, second)
    else:
        magnitude = np.power(10, first / 20) if form == "db" else first
        gamma_opt = magnitude * np.exp(1j * np.radians(second))

    if frequency < 0:
        raise FileFault("its frequency is negative")
    if not 0 <= nf_min_db < _HIGHEST_NOISE_FIGURE_DB:
        raise FileFault(f"its least noise figure is {nf_min_db:g} dB")
    if not abs(gamma_opt) < 1:
        raise FileFault(f"its best source reflection is {abs(gamma_opt):g}, which is not under 1")
    if rn < 0:
        raise FileFault(f"it has a negative Rn, {rn:g}")
    return _NoisePoint(row.line, in_hertz(words[0], frequency_exponent), nf_min_db, gamma_opt, rn)
