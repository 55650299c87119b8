"""Taking a vendor's test fixture off the data of a part."""

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit.elements._arm_fit import fit_arm
from srft.circuit.parts._mounting import LEVELS, Mounting, fit_in_fixture
from srft.scattering._frequency import Z0, angular

_SMALLEST_PAD, _LARGEST_PAD = 0.02e-12, 1.5e-12
_PAD_PASSES = 3
_RIPPLES = 4.0  # times the fixture's ripple, for a departure from the model to be the part's own


def fixture_for_value(value: float, fit: Mounting, frequency: Floats, s: Complexes) -> Mounting:
    """Of the fixtures that the data allow, choose the one that leaves the part nearest to its marked value.

    A line has inductance and capacitance. The data show only one of them apart from a series inductor or a shunt
    capacitor, and the other adds to its value.
    """
    if not fit.is_low_pass:
        return fit
    frequency, s = frequency[: fit.point_count], s[: fit.point_count]
    if fit.delay:
        other = fit_in_fixture(*fit.way, frequency, s, is_line=not fit.is_line)
        if other and not other.is_clearly_worse(fit) and abs(other.arm.value - value) < abs(fit.arm.value - value):
            fit = other
    return _with_pad_across(value, fit, frequency, s) if fit.connection == "shunt" else fit


def _with_pad_across(value: float, fit: Mounting, frequency: Floats, s: Complexes) -> Mounting:
    """Count what a shunt capacitor shows beyond its marked value as the fixture's, if the data bear that out."""
    padded = fit
    for _ in range(_PAD_PASSES):
        pad = padded.pad_across + padded.arm.value - value
        if abs(pad) > _LARGEST_PAD:
            return fit
        refitted = fit_in_fixture(*fit.way, frequency, s, is_line=fit.is_line, pad_across=pad)
        if refitted is None:
            return fit
        padded = refitted
    # A pad lies outside the capacitor's own inductance, so it shows towards resonance.
    if pad > _SMALLEST_PAD and fit.is_clearly_worse(padded):
        return padded
    # A line's capacitance is known only as well as its impedance, which its lands lower.
    line_capacitance = fit.delay / Z0 if fit.is_line else 0.0
    if abs(pad) < line_capacitance / 2 and not padded.is_clearly_worse(fit):
        return padded
    return fit


def bare_impedance(fit: Mounting, frequency: Floats, s: Complexes, abcd: Complexes) -> Complexes:
    """Return the measured impedance of the part alone.

    Pads leave B of the chain matrix as it is, and leads leave C. A matched line, lossy or not, leaves S11 / S21, which
    is Z / 2 Z0 of a series part and -Y Z0 / 2 of a shunt part.
    """
    is_series = fit.connection == "series"
    pad_admittance = 1j * angular(frequency) * fit.pad_across
    if not (fit.is_line and fit.delay):
        return np.asarray(abcd[:, 0, 1] if is_series else 1 / (abcd[:, 1, 0] - pad_admittance))
    reflection, transmission = (s[:, 0, 0] + s[:, 1, 1]) / 2, (s[:, 1, 0] + s[:, 0, 1]) / 2
    transmission = np.where(transmission == 0, 1e-30, transmission)  # rounded off, at a resonance
    ratio = reflection / transmission
    ratio_error = _RIPPLES * fit.ripple / abs(transmission)
    if is_series:
        return _without_ripple(fit, frequency, 2 * Z0 * ratio, 2 * Z0 * ratio_error)
    return 1 / _without_ripple(fit, frequency, -2 * ratio / Z0 - pad_admittance, 2 * ratio_error / Z0)


def _without_ripple(fit: Mounting, frequency: Floats, arm: Complexes, error: Floats) -> Complexes:
    """Draw a series part's impedance or a shunt part's admittance to its model, where the two agree within the error.

    A line may be larger than the part in it, and its calibration ripple stays behind when it is taken off. That would
    give a 0.2 pF capacitor a Q of 4, of either sign. Far beyond the error, the data stay as they are.
    """
    power = 1 if fit.connection == "series" else -1
    fitted = slice(fit.point_count)
    # The first fit counted the line's loss as the part's.
    refitted = fit_arm(fit.arm.kind, frequency[fitted], arm[fitted] ** power, LEVELS[fit.connection]) or fit.arm
    model = fit.arm._replace(resistances=refitted.resistances)
    expected = model.impedance(frequency) ** power
    departure = arm - expected
    share_kept = np.where(abs(departure) <= error, 0.0, 1 - (error / abs(departure)) ** 2)
    return np.asarray(expected + share_kept * departure)
