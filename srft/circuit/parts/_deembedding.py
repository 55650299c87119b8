"""Taking a vendor's test fixture off the data of a part.

A *fit* is a `Mounting`: a model of the part in its fixture, which is a matched line, or else pads or leads.
"""

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit._chain import nonzero_transmission
from srft.circuit.elements._arm_fit import fit_arm
from srft.circuit.parts._mounting import LOAD_OHMS, Mounting, fit_in_fixture, mean_s11_and_s21
from srft.scattering._frequency import Z0, angular

_SMALLEST_PAD = 0.02e-12
_LARGEST_PAD = 1.5e-12
_PAD_PASSES = 3
_RIPPLES = 4.0  # times the fixture's ripple, for a departure from the model to belong to the part


def fixture_for_value(value: float, fit: Mounting, frequency: Floats, s: Complexes) -> Mounting:
    """Of the fixtures that the data allow, choose the one that leaves the part nearest to its marked value.

    A line has inductance and capacitance. The data show only one of them apart from a series inductor or a shunt
    capacitor, and the other adds to its value.
    """
    if not fit.is_low_pass:
        return fit
    frequency = frequency[: fit.point_count]
    s = s[: fit.point_count]
    if fit.delay:
        other = fit_in_fixture(*fit.hypothesis, frequency, s, is_line=not fit.is_line)
        if other is not None:
            is_nearer = abs(other.part.value - value) < abs(fit.part.value - value)
            if is_nearer and not other.is_clearly_worse(fit):
                fit = other
    if fit.connection == "shunt":
        return _with_pad_across(value, fit, frequency, s)
    return fit


def _with_pad_across(value: float, fit: Mounting, frequency: Floats, s: Complexes) -> Mounting:
    """Count what a shunt capacitor shows beyond its marked value as the fixture's, if the data bear that out."""
    padded = fit
    for _ in range(_PAD_PASSES):
        pad = padded.pad_across + padded.part.value - value
        if abs(pad) > _LARGEST_PAD:
            return fit
        refitted = fit_in_fixture(*fit.hypothesis, frequency, s, is_line=fit.is_line, pad_across=pad)
        if refitted is None:
            return fit
        padded = refitted
    # A pad lies outside the capacitor's inductance, so it shows towards resonance.
    if pad > _SMALLEST_PAD and fit.is_clearly_worse(padded):
        return padded
    # A line's capacitance is known only as well as its impedance, which its lands lower.
    line_capacitance = fit.delay / Z0 if fit.is_line else 0.0
    if abs(pad) < line_capacitance / 2 and not padded.is_clearly_worse(fit):
        return padded
    return fit


def bare_impedance(fit: Mounting, frequency: Floats, s: Complexes, abcd: Complexes) -> Complexes:
    """Compute the measured impedance of the part alone, from the S-parameters and the chain matrix with its fixture.

    Pads leave B of the chain matrix as it is, and leads leave C. A matched line, lossy or not, leaves S11 / S21, which
    is Z / 2 Z0 of a series part and -Y Z0 / 2 of a shunt part.
    """
    is_series = fit.connection == "series"
    pad_admittance = 1j * angular(frequency) * fit.pad_across
    if not (fit.is_line and fit.delay):
        return np.asarray(abcd[:, 0, 1] if is_series else 1 / (abcd[:, 1, 0] - pad_admittance))

    s11, s21 = mean_s11_and_s21(s)
    s21 = nonzero_transmission(s21)  # it may have been rounded off, at a resonance
    ratio = s11 / s21
    ratio_error = _RIPPLES * fit.ripple / abs(s21)
    if is_series:
        return _without_ripple(fit, frequency, 2 * Z0 * ratio, 2 * Z0 * ratio_error)
    admittance = -2 * ratio / Z0 - pad_admittance
    return 1 / _without_ripple(fit, frequency, admittance, 2 * ratio_error / Z0)


def _without_ripple(fit: Mounting, frequency: Floats, immittance: Complexes, error: Floats) -> Complexes:
    """Draw a series part's impedance or a shunt part's admittance to its model, where the two agree within the error.

    A line may be larger than the part in it, and its calibration ripple stays behind when it is taken off. That would
    give a 0.2 pF capacitor a Q of 4, of either sign. Far beyond the error, the data stay as they are.
    """
    exponent = 1 if fit.connection == "series" else -1  # turns that immittance into an impedance, and back
    count = fit.point_count
    # The first fit counted the line's loss as the part's, so the loss is fitted again.
    model = fit.part
    refitted = fit_arm(model.kind, frequency[:count], immittance[:count] ** exponent, LOAD_OHMS[fit.connection])
    if refitted is not None:
        model = model._replace(resistances=refitted.resistances)
    expected = model.impedance(frequency) ** exponent
    departure = immittance - expected
    share_kept = np.where(abs(departure) <= error, 0.0, 1 - (error / abs(departure)) ** 2)
    return np.asarray(expected + share_kept * departure)
