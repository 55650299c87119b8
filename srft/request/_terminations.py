"""From whatever a user calls a source or a load to a checked `Termination`."""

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
from srft.io._file_names import Option, option_needed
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
_FUNCTION_POINTS = 1001


def termination(
    given: OnePort | Termination, role: str, bands: Sequence[Band | StopBand], *, is_balanced: bool = False
) -> Termination:
    """The source or the load (the `role`), known to cover the bands and to be passive there.

    A balanced one may also be a two-port, measured from each terminal to ground.
    """
    if isinstance(given, str) and (impedance := parse_impedance(given)) is not None:
        given = impedance
    if isinstance(given, Termination):
        result = given
    elif isinstance(given, Complex) and not isinstance(given, bool):
        return _constant(complex(given), role)
    elif isinstance(given, str | os.PathLike):
        result = _from_network(read_network(given), role, Path(given).name, is_balanced)
    elif isinstance(given, skrf.Network):
        result = _from_network(given, role, given.name or role, is_balanced)
    elif callable(given):
        result = _from_function(given, role, bands)
    else:
        raise InputError(
            f"The {role} must be an impedance, a file, an skrf.Network or a function of frequency, "
            f"not {type(given).__name__}."
        )
    for band in () if result.is_constant else bands:
        check_coverage(result.frequency, f"the {role} {result.name}", band.low, band.high)
        _check_in_band(result, role, band)
    return result


def two_port(given: object, role: str, bands: Sequence[Band | StopBand]) -> Measured:
    """A device or a fixture (the `role`), known to cover the bands."""
    if isinstance(given, Measured):
        result = given
    elif isinstance(given, str | os.PathLike):
        result = Measured.of(read_network(given), Path(given).name, role)
    elif isinstance(given, skrf.Network):
        result = Measured.of(given, " ".join(str(given.name or role).split()), role)
    else:
        raise InputError(f"A {role} must be a file or an skrf.Network, not {type(given).__name__}.")
    for band in bands:
        check_coverage(result.frequency, f"the {role} {result.name}", band.low, band.high)
        for row, column in np.ndindex(2, 2):
            what = f"S{row + 1}{column + 1} of the {role} {result.name}"
            if warn_of_jump(result.frequency, result.s[:, row, column], what, band):
                break
    return result


def check_coverage(known: Floats, name: str, low: float, high: float, what: str = "band") -> None:
    if not covers(known, low, high):
        raise InputError(
            f"The {what} {span_text(low, high)} reaches outside the data of {name}, which cover "
            f"{span_text(known[0], known[-1], 9)}. Stay inside the data, or measure a wider sweep."
        )


def _constant(impedance: complex, role: str) -> Termination:
    if not (cmath.isfinite(impedance) and impedance.real > 1e-9 * max(Z0, abs(impedance) ** 2 / Z0)):
        raise InputError(f"The {role} {impedance:g} ohm takes no power; its resistance must be finite and above zero.")
    return Termination.constant(impedance)


def _from_network(network: skrf.Network, role: str, name: str, is_balanced: bool) -> Termination:
    if is_balanced and len(network.f) and network.nports == 2:
        network = _differential_port(network, f"the {role} {name}")
    if len(network.f) and network.nports != 1:
        problem = f"The {role} {name} has {network.nports} ports, but a {role} is a one-port."
        if network.nports == 2:
            problem += " Only match takes two terminals of a balanced port, when it is given differential or balun."
        raise option_needed(f"{problem} Choose a port", origin_of(network).name or name, Option("port", "N"))
    frequency, s = scattering_at_50_ohm(network, f"the {role} {name}")
    origin = origin_of(network)
    coupled = np.interp(frequency, *origin.coupled) if origin.coupled else np.empty(0)
    return Termination(" ".join(str(name).split()), frequency, s[:, 0, 0], coupled, origin.is_device)


def _differential_port(network: skrf.Network, name: str) -> skrf.Network:
    if "D" in (modes := list(network.port_modes)):
        own = slice(modes.index("D"), modes.index("D") + 1)
        return make_network(network.f, network.s[:, own, own], network.z0[:, own], waves=network.s_def)
    frequency, s = scattering_at_50_ohm(network, name)
    return make_network(frequency, (s[:, :1, :1] - s[:, :1, 1:] - s[:, 1:, :1] + s[:, 1:, 1:]) / 2, 2 * Z0)


def _from_function(function: Callable[[Any], Any], role: str, bands: Sequence[Band | StopBand]) -> Termination:
    frequency, impedance = sampled(function, bands, role, "impedance in ohms")
    return Termination("function", frequency, (impedance - Z0) / (impedance + Z0))


def sampled(
    function: Callable[[Any], Any], bands: Sequence[Band | StopBand], role: str, what: str
) -> tuple[Floats, Complexes]:
    spans = [(band.low, band.high) for band in bands]
    sweeps = [np.linspace(low, high, _FUNCTION_POINTS) for low, high in spans]
    across = np.linspace(min(spans)[0], max(high for _, high in spans), _FUNCTION_POINTS // 4)
    between = [f for f in across if not any(low <= f <= high for low, high in spans)]
    frequency = np.unique(np.concatenate([*sweeps, between]))
    asked = np.maximum(frequency, LOWEST_FREQUENCY)
    try:
        answer = function(asked)
    except (TypeError, ValueError):  # written for one frequency at a time
        answer = [function(f) for f in asked.tolist()]
    try:
        values = np.broadcast_to(np.asarray(answer, np.complex128), frequency.shape)
    except (TypeError, ValueError):
        raise InputError(f"The {role} function must return one {what} for each frequency.") from None
    if not np.isfinite(values).all():
        where = engineering(frequency[~np.isfinite(values)][0], "Hz")
        raise InputError(f"The {role} function is not finite at {where}; it must be so throughout the bands.")
    return frequency, values


def _check_in_band(end: Termination, role: str, band: Band | StopBand) -> None:
    inside = (end.frequency > band.low) & (end.frequency < band.high)
    frequency = np.concatenate([[band.low], end.frequency[inside], [band.high]])
    size = np.abs(end.at(frequency))
    where = f"|S11| is {size.max():.5g} at {engineering(frequency[size.argmax()], 'Hz')}"
    if size.max() > CALIBRATION_NOISE:
        raise InputError(
            f"The {role} {end.name} is active in the band {band}: {where}. Only a passive {role} can be "
            "matched; check the calibration, or choose another band."
        )
    if lacks_resistance(end, band):
        return  # the setting refuses that
    if isinstance(band, StopBand):
        warn_of_jump(end.frequency, end.reflection, f"S11 of the {role} {end.name}", band)
        return
    if size.max() > 1 - 1e-12:
        warn(
            f"The {role} {end.name} takes no power in part of the band {band}: {where}, which is within "
            "calibration noise of 1. It is taken as just under 1, so the gain there is a guess."
        )
    if not warn_of_jump(end.frequency, end.reflection, f"S11 of the {role} {end.name}", band):
        warn_of_sparse_data(end, role, band)
