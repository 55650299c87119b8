"""From a total efficiency to the radiation efficiency, which is the one that a matching network leaves as it is.

    total efficiency = radiation efficiency * (1 - |S11|^2 - |S21|^2 - ...)

The S-parameters are those of the antenna alone, with 50 ohm at every port, as a chamber or a field solver feeds it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft._errors import InputError, warn
from srft.circuit._n_port import NPort
from srft.circuit._termination import Termination
from srft.circuit._units import engineering
from srft.io._efficiency import EfficiencyCurve
from srft.request._bands import Band
from srft.request._efficiency import GivenEfficiency
from srft.request._points import within_data
from srft.request._terminations import check_coverage

_ROUNDING_EXCESS = 1.02  # how far a total efficiency may seem to exceed the accepted power, from rounding alone
_CHAMBER_EXCESS = 10 ** (1 / 10)  # and from the calibration of a chamber
_NOISE = 0.01  # of the available power; it decides where the antenna accepts next to nothing
_OTHER_MISMATCH = 10 ** (0.2 / 10)  # a table whose mismatch loss differs by more was measured on something else


class Mismatch(NamedTuple):
    """What keeps the available power out of an antenna: its reflection, and the coupling to its other ports."""

    reflection: Termination
    coupling: tuple[Termination, ...] = ()  # the transmission to each other port
    is_behind_network: bool = False  # whether the antenna was measured through a soldered matching network

    @classmethod
    def of_feed(cls, antenna: NPort, port: int) -> "Mismatch":
        """Take the mismatch of one port, counted from 0, from the antenna's S-parameters."""
        name = f"port {port + 1} of {antenna.name}" if antenna.ports > 1 else antenna.name
        waves = [Termination(name, antenna.frequency, leaving) for leaving in antenna.s[:, :, port].T]
        reflection = waves.pop(port)
        return cls(reflection, tuple(waves))

    def unreflected(self, frequency: Floats) -> Floats:
        """Return the share of the available power that is not reflected, 1 - |S11|^2."""
        return np.asarray(1 - np.abs(self.reflection.at(frequency)) ** 2)

    def coupled(self, frequency: Floats) -> Floats:
        """Return the share of the available power that leaves by the other ports."""
        share = np.zeros(len(frequency))
        for transmission in self.coupling:
            share += np.abs(transmission.at(frequency)) ** 2
        return share


def radiation_table(given: GivenEfficiency, mismatch: Mismatch, bands: Sequence[Band]) -> tuple[Floats, bool]:
    """Return a row of frequencies over a row of radiation efficiencies, and whether a total one was converted."""
    curve = given.curve
    if not _is_total(given, mismatch):
        return np.array([curve.frequency, curve.ratio]), False
    if given.measured_with is not None:
        mismatch = Mismatch(given.measured_with, mismatch.coupling)
        curve = curve._replace(unreflected=None)
    for band in bands:
        if len(curve.frequency) > 1:
            check_coverage(curve.frequency, "the total efficiency", band.low, band.high)
        if not mismatch.reflection.is_constant:
            check_coverage(mismatch.reflection.frequency, mismatch.reflection.name, band.low, band.high)

    # The mismatch changes fast and the radiation efficiency slowly, so divide first and interpolate afterwards.
    total = _where_mismatch_is_known(curve, mismatch.reflection)
    in_band = _rows_for_bands(total.frequency, bands)
    unreflected = _unreflected_as_measured(given.name, total, mismatch, in_band)
    accepted = unreflected - mismatch.coupled(total.frequency)
    _check_possible(given.name, mismatch, total.frequency[in_band], total.ratio[in_band], accepted[in_band])
    radiation = total.ratio / np.maximum(accepted, total.ratio)  # at most 100 %
    if len(curve.frequency) == 1:
        return np.array([total.frequency, radiation]), True
    # Where the antenna's data end before the table does, the nearest radiation efficiency holds.
    frequency = np.union1d(total.frequency, curve.frequency[[0, -1]])
    return np.array([frequency, np.interp(frequency, total.frequency, radiation)]), True


def warn_of_one_total(given: GivenEfficiency, first_state: Mismatch) -> None:
    """Say which of several states a total efficiency was put down to, unless it came with its own reflection."""
    if given.measured_with is None and given.curve.unreflected is None:
        warn(
            f"{given.name} is a total efficiency, which differs from state to state. It is taken as that of the first, "
            f"{first_state.reflection.name}, whose radiation efficiency then holds for all. Give one for each state."
        )


def _is_total(given: GivenEfficiency, mismatch: Mismatch) -> bool:
    """Tell whether an efficiency is a total one, which includes the mismatch.

    For a column that is named just "Efficiency" this is a guess, and a warning says so if it could be either.
    """
    curve = given.curve
    if curve.kind in ("radiation", "total"):
        return curve.kind == "total"
    known = _is_within(curve.frequency, mismatch.reflection)
    accepted = np.ones(len(curve.frequency))
    accepted[known] = mismatch.unreflected(curve.frequency[known])
    if curve.unreflected is not None:
        accepted = curve.unreflected.copy()
    accepted[known] -= mismatch.coupled(curve.frequency[known])
    if (curve.ratio > _ROUNDING_EXCESS * accepted + _NOISE).any():
        return False  # no antenna radiates more than it accepts
    if curve.kind == "beside S11":
        warn(
            f"{given.name} stands beside a reflection, so it is taken as a total efficiency, and the mismatch is taken "
            "out of it. Add ',total' to the file's name to confirm that, or ',radiation' if it holds no mismatch."
        )
        return True
    warn(
        f"{given.name} is taken as a radiation efficiency, but the file does not say so. Add ',radiation' to the "
        "file's name to confirm that, or ',total' if it includes the mismatch, as a chamber's mostly does."
    )
    return False


def _is_within(frequency: Floats, data: Termination) -> NDArray[np.bool_]:
    """Mark the frequencies at which the data are known."""
    if data.is_constant:
        return np.ones(len(frequency), bool)
    return within_data(data.frequency, frequency)


def _where_mismatch_is_known(curve: EfficiencyCurve, reflection: Termination) -> EfficiencyCurve:
    """Keep the rows within the antenna's data. A number, or a table without such rows, moves to the antenna's sweep."""
    known = _is_within(curve.frequency, reflection)
    is_number = not curve.frequency.any()  # a number is held as a single row at 0 Hz
    if reflection.is_constant or (known.any() and not is_number):
        unreflected = None if curve.unreflected is None else curve.unreflected[known]
        return EfficiencyCurve(curve.frequency[known], curve.ratio[known], curve.kind, unreflected)
    ratio = np.interp(reflection.frequency, curve.frequency, curve.ratio)
    return EfficiencyCurve(reflection.frequency, ratio, curve.kind)


def _rows_for_bands(frequency: Floats, bands: Sequence[Band]) -> NDArray[np.bool_]:
    """Mark the rows from which values in the bands are interpolated."""
    is_used = np.zeros(len(frequency), bool)
    for band in bands:
        first = max(int(frequency.searchsorted(band.low * (1 + 1e-9), "right")) - 1, 0)
        last = int(frequency.searchsorted(band.high * (1 - 1e-9)))
        is_used[first : last + 1] = True
    return is_used


def _unreflected_as_measured(
    name: str, total: EfficiencyCurve, mismatch: Mismatch, in_band: NDArray[np.bool_]
) -> Floats:
    """Return 1 - |S11|^2 of the antenna, unless the table's own S11 shows that it was measured with another."""
    of_antenna = mismatch.unreflected(total.frequency)
    of_table = total.unreflected
    if of_table is None:
        if mismatch.is_behind_network:
            warn(
                f"{name} is taken as the total efficiency of the antenna alone. If it was measured through the "
                "soldered network, add ',s11=' and the name of the file with that board's reflection."
            )
        return of_antenna
    larger = np.maximum(of_antenna, of_table)
    smaller = np.minimum(of_antenna, of_table)
    differs = in_band & (larger > _OTHER_MISMATCH * smaller + _NOISE)
    if not differs.any():
        return of_antenna
    row = differs.argmax()
    warn(
        f"{name} was measured with another mismatch than that of {mismatch.reflection.name}: at "
        f"{engineering(total.frequency[row], 'Hz')} the table's reflection lets in {100 * of_table[row]:.0f} % of the "
        f"power, not {100 * of_antenna[row]:.0f} %. The table's own mismatch is taken out of it."
    )
    return of_table


def _check_possible(name: str, mismatch: Mismatch, frequency: Floats, total: Floats, accepted: Floats) -> None:
    """Refuse a total efficiency that is well above the power that the antenna accepts, and warn of one just above."""
    is_impossible = total > _CHAMBER_EXCESS * accepted + _NOISE
    is_too_high = total > _ROUNDING_EXCESS * accepted
    if not is_too_high.any():
        return
    row = is_impossible.argmax() if is_impossible.any() else is_too_high.argmax()
    where = f" at {engineering(frequency[row], 'Hz')}" if frequency[row] else ""
    fault = (
        f"{name} is {100 * total[row]:.3g} %{where}, but {mismatch.reflection.name} accepts only "
        f"{100 * max(accepted[row], 0):.3g} % of the available power"
    )
    if is_impossible.any():
        raise InputError(
            f"{fault}, so that is not its total efficiency. Write ',radiation' after it if it holds no mismatch; or, "
            "if it was measured through a matching network, ',s11=' and the name of the file with that reflection."
        )
    warn(f"{fault}. The radiation efficiency is taken as 100 % there.")
