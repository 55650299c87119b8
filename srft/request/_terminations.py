"""From whatever a user calls a source, a load or a two-port to data that are checked in the bands.

The `role` that these functions take is the word for the thing in messages, such as "load" or "fixture".
"""

import cmath
import os
from collections.abc import Callable, Sequence
from numbers import Complex
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import skrf

from srft._arrays import Complexes, Floats
from srft._errors import InputError, warn
from srft.circuit._termination import Termination, covers, scattering_at_50_ohm
from srft.circuit._two_port import Measured
from srft.circuit._units import engineering, span_text
from srft.io._file_names import Option, named_files, option_needed
from srft.io._files import PathLike
from srft.io._origin import origin_of
from srft.io._quantities import parse_impedance
from srft.io._read import read_network
from srft.request._bands import Band, StopBand
from srft.request._sweep_checks import lacks_resistance, warn_of_jump, warn_of_sparse_data
from srft.scattering._frequency import LOWEST_FREQUENCY, Z0, make_network

OnePort: TypeAlias = complex | PathLike | skrf.Network | Callable[[Any], Any]
"""Ohms, a file, a one-port Network, or a function from frequencies in Hz to ohms."""

TwoPort: TypeAlias = PathLike | skrf.Network

CALIBRATION_NOISE = 1.02  # reflections up to this are a passive load, imperfectly measured
_SAMPLES_PER_BAND = 1001  # of a function


def termination(
    given: OnePort | Termination, role: str, bands: Sequence[Band | StopBand], *, is_balanced: bool = False
) -> Termination:
    """Read a source or a load, and check that it covers the bands and is passive there.

    A balanced one may also be a two-port, measured from each terminal to ground.
    """
    end = _read_termination(given, role, bands, is_balanced)
    if not end.is_constant:
        for band in bands:
            check_coverage(end.frequency, f"the {role} {end.name}", band.low, band.high)
            _check_in_band(end, role, band)
    return end


def two_port(given: object, role: str, bands: Sequence[Band | StopBand]) -> Measured:
    """Read a device, a feed or a fixture, and check that it covers the bands. Warn of a jump in its data there."""
    if isinstance(given, Measured):
        measured = given
    elif isinstance(given, str | os.PathLike):
        measured = Measured.of(read_network(given), short_file_name(given), role)
    elif isinstance(given, skrf.Network):
        measured = Measured.of(given, on_one_line(given.name or role), role)
    else:
        raise InputError(f"A {role} must be a file or an skrf.Network, not {type(given).__name__}.")
    for band in bands:
        check_coverage(measured.frequency, f"the {role} {measured.name}", band.low, band.high)
        for row, column in np.ndindex(2, 2):
            what = f"S{row + 1}{column + 1} of the {role} {measured.name}"
            if warn_of_jump(measured.frequency, measured.s[:, row, column], what, band):
                break  # one warning is enough for a band
    return measured


def check_coverage(known: Floats, name: str, low: float, high: float, what: str = "band") -> None:
    """Refuse the span from `low` to `high` if it reaches outside `known`, the frequencies of the data called `name`."""
    if not covers(known, low, high):
        raise InputError(
            f"The {what} {span_text(low, high)} reaches outside the data of {name}, which cover "
            f"{span_text(known[0], known[-1], 9)}. Stay inside the data, or measure a wider sweep."
        )


def sampled(
    function: Callable[[Any], Any], bands: Sequence[Band | StopBand], role: str, what: str
) -> tuple[Floats, Complexes]:
    """Evaluate a user's function of frequency, and return the frequencies and its finite values there.

    `what` says in messages what the function should return.
    """
    frequency = _sampling_grid(bands)
    above_dc = np.maximum(frequency, LOWEST_FREQUENCY)
    try:
        answer = function(above_dc)
    except (TypeError, ValueError):  # it is written for one frequency at a time
        answer = [function(f) for f in above_dc.tolist()]
    try:
        values = np.broadcast_to(np.asarray(answer, np.complex128), frequency.shape)
    except (TypeError, ValueError):
        raise InputError(f"The {role} function must return one {what} for each frequency.") from None
    if not np.isfinite(values).all():
        where = engineering(frequency[~np.isfinite(values)][0], "Hz")
        raise InputError(f"The {role} function is not finite at {where}; it must be so throughout the bands.")
    return frequency, values


def is_file_name(given: object) -> bool:
    """Tell whether an argument names a file. Text does, unless it reads as an impedance."""
    if isinstance(given, str):
        return parse_impedance(given) is None
    return isinstance(given, os.PathLike)


def short_file_name(name: PathLike) -> str:
    """Drop the folders from the name of a data file. Two files that complete each other, dir/a+dir/b, become a+b."""
    return "+".join(Path(file.text).name for file in named_files(name))


def on_one_line(name: object) -> str:
    """Replace the line breaks and runs of spaces in a name by single spaces."""
    return " ".join(str(name).split())


def _read_termination(
    given: OnePort | Termination, role: str, bands: Sequence[Band | StopBand], is_balanced: bool
) -> Termination:
    if isinstance(given, Termination):
        return given
    if isinstance(given, str):
        impedance = parse_impedance(given)
        if impedance is not None:
            return _from_impedance(complex(impedance), role)
    if isinstance(given, Complex) and not isinstance(given, bool):
        return _from_impedance(complex(given), role)
    if isinstance(given, str | os.PathLike):
        return _from_network(read_network(given), role, short_file_name(given), is_balanced)
    if isinstance(given, skrf.Network):
        return _from_network(given, role, given.name or role, is_balanced)
    if callable(given):
        frequency, impedances = sampled(given, bands, role, "impedance in ohms")
        return Termination("function", frequency, (impedances - Z0) / (impedances + Z0))
    raise InputError(
        f"The {role} must be an impedance, a file, an skrf.Network or a function of frequency, "
        f"not {type(given).__name__}."
    )


def _from_impedance(impedance: complex, role: str) -> Termination:
    """Make a constant termination, unless its reflection would lie within rounding of the rim of the Smith chart."""
    takes_power = cmath.isfinite(impedance) and impedance.real > 1e-9 * max(Z0, abs(impedance) ** 2 / Z0)
    if not takes_power:
        raise InputError(f"The {role} {impedance:g} ohm takes no power; its resistance must be finite and above zero.")
    return Termination.constant(impedance)


def _from_network(network: skrf.Network, role: str, name: str, is_balanced: bool) -> Termination:
    has_points = len(network.f) > 0  # a network without any is refused when it is renormalized
    if has_points and is_balanced and network.nports == 2:
        network = _differential_port(network, f"the {role} {name}")
    origin = origin_of(network)
    if has_points and network.nports != 1:
        problem = f"The {role} {name} has {network.nports} ports, but a {role} is a one-port."
        if network.nports == 2:
            problem += " Only match takes two terminals of a balanced port, when it is given differential or balun."
        raise option_needed(f"{problem} Choose a port", origin.name or name, Option("port", "N"))
    frequency, s = scattering_at_50_ohm(network, f"the {role} {name}")
    coupled = np.interp(frequency, *origin.coupled) if origin.coupled else np.empty(0)
    return Termination(on_one_line(name), frequency, s[:, 0, 0], coupled, origin.is_device)


def _differential_port(network: skrf.Network, name: str) -> skrf.Network:
    """Reduce a two-port to its differential mode: Sdd = (S11 - S12 - S21 + S22) / 2, referred to 100 ohm."""
    modes = list(network.port_modes)
    if "D" in modes:  # the data are in mixed mode already
        port = slice(modes.index("D"), modes.index("D") + 1)
        return make_network(network.f, network.s[:, port, port], network.z0[:, port], waves=network.s_def)
    frequency, s = scattering_at_50_ohm(network, name)
    s_dd = (s[:, 0, 0] - s[:, 0, 1] - s[:, 1, 0] + s[:, 1, 1]) / 2
    return make_network(frequency, s_dd[:, None, None], 2 * Z0)


def _sampling_grid(bands: Sequence[Band | StopBand]) -> Floats:
    """Choose the frequencies at which a function is sampled: densely in the bands, and sparsely between them."""
    in_bands = [np.linspace(band.low, band.high, _SAMPLES_PER_BAND) for band in bands]
    lowest = min(band.low for band in bands)
    highest = max(band.high for band in bands)
    between = np.linspace(lowest, highest, _SAMPLES_PER_BAND // 4)
    for band in bands:
        between = between[(between < band.low) | (between > band.high)]
    return np.unique(np.concatenate([*in_bands, between]))


def _check_in_band(end: Termination, role: str, band: Band | StopBand) -> None:
    """Refuse data that are active in the band, and warn of data that are doubtful there."""
    inside = (end.frequency > band.low) & (end.frequency < band.high)
    frequency = np.concatenate([[band.low], end.frequency[inside], [band.high]])
    magnitude = np.abs(end.at(frequency))
    worst = f"|S11| is {magnitude.max():.5g} at {engineering(frequency[magnitude.argmax()], 'Hz')}"
    if magnitude.max() > CALIBRATION_NOISE:
        raise InputError(
            f"The {role} {end.name} is active in the band {band}: {worst}. Only a passive {role} can be "
            "matched; check the calibration, or choose another band."
        )
    if lacks_resistance(end, band):
        return  # `Setting.read` refuses that, so a warning would add nothing
    if isinstance(band, Band) and magnitude.max() > 1 - 1e-12:
        warn(
            f"The {role} {end.name} takes no power in part of the band {band}: {worst}, which is within "
            "calibration noise of 1. It is taken as just under 1, so the gain there is a guess."
        )
    has_jump = warn_of_jump(end.frequency, end.reflection, f"S11 of the {role} {end.name}", band)
    if isinstance(band, Band) and not has_jump:
        warn_of_sparse_data(end, role, band)
