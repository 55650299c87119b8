"""Finding out which part a vendor's two-port file is a model of.

Several *fits* are made to the data: an inductor or a capacitor, in series or in shunt, in a test fixture. The part's
*marking*, which is what its name and its comments say, decides between fits that are equally good. A marking may have
several *readings*, such as 47 pF and 470 nH.

An InputError here refuses the file. Its message is a clause about the file, which the caller makes a sentence of.
"""

from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft._errors import InputError
from srft.circuit._two_port import Measured
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._vendor import PartData, VendorPart
from srft.circuit.parts._beads import acts_as_bead
from srft.circuit.parts._deembedding import bare_impedance, fixture_for_value
from srft.circuit.parts._marking import Marking, Reading
from srft.circuit.parts._mounting import CONNECTIONS, Mounting, fixture_reflection, likely_mountings
from srft.circuit.parts._preferred import preferred_values
from srft.scattering._frequency import Z0, angular

# What the data of any single part look like.
_MOST_GAIN = 1.05  # of a wave, which measurement noise can explain
_MOST_ASYMMETRY = 0.1  # between S12 and S21
_MOST_FIXTURE_EFFECT = 0.35  # how far S may stray from that of a part without a fixture, at the low end
_LEAST_REACTIVE_SHARE = 0.2  # of the points, at which the reactance exceeds the resistance

# Choosing between fits.
_PARASITIC_TIME_CONSTANT = 20e-12  # that of 1 nH or 0.4 pF
_BETTER_MISFIT = 0.8  # times the misfit, for a further resonance to be worth believing
_LARGER_THAN_FIXTURE = 2  # times its fixture's delay, for a part to be told from it by size alone

# Comparing a marked value with the data.
_AGREEMENT_RATIO = 1.25  # allows for a part's tolerance, and for the frequency that it is marked at
_SLACK = {"L": 0.2e-9, "C": 0.12e-12}  # a via or a pad, which no fit can tell from the part
_NEAR_MISS_RATIO = 2  # a code this near to the data is likely the part's value, though it does not agree with them
_FAR_OFF_RATIO = 20  # a certain marking this far from the data leaves the part in doubt
_PREFERRED_WITHIN = 0.03  # within this of the data, a preferred value is the likeliest reading
_CLEAR_OF_NOISE = 30  # times the noise, for one point to show the part's value

_KIND_IN_WORDS = {"L": "an inductor", "C": "a capacitor"}


class Identified(NamedTuple):
    part: VendorPart
    remark: str  # empty, unless the marked value was set aside


def identify(model: Measured, marking: Marking) -> Identified:
    """Find whether a part was measured in series or in shunt, whether it is an inductor or a capacitor, and its value.

    The part that is returned is bare: the fixture that it was measured in is taken off.
    """
    if marking.is_bead:
        raise InputError("it is a ferrite bead, which is made to be lossy")
    is_above_dc = model.frequency > 0
    frequency = model.frequency[is_above_dc]
    s = model.s[is_above_dc]
    if len(frequency) < 3:
        raise InputError("it has fewer than three frequencies")

    with np.errstate(all="ignore"):
        abcd = model.abcd(frequency)
        rivals = _possible_fits(frequency, s, abcd)
        fit = _choose_fit(rivals, marking, frequency)
        fit = _in_marked_fixture(fit, marking, frequency, s)
        impedance = bare_impedance(fit, frequency, s, abcd)
        immittance = impedance if fit.part.kind == "L" else 1 / impedance
    if not np.isfinite(immittance).all():
        raise InputError("it is a plain short or open at some frequency")
    if fit.part.resonance < frequency[0]:
        raise InputError(
            f"its data start at {engineering(frequency[0], 'Hz')}, above its self-resonance near "
            f"{engineering(fit.part.resonance, 'Hz', 2)}. Get a model that starts lower"
        )

    marked_value = _marked_value(fit, marking, _low_frequency_value(fit, frequency, immittance))
    if fit.part.kind == "L" and acts_as_bead(frequency, impedance, marking, marked_value):
        raise InputError(
            "its data are those of a ferrite bead, which is made to be lossy. "
            "If it is an inductor, put its value in the file's name, as in 470nH"
        )
    remark = "" if marked_value else _remark_on_disagreement(fit, marking, is_only_fit=len(rivals) == 1)
    fitted_value = _three_digits(fit.part.value)
    data = PartData(
        model.name,
        frequency,
        immittance,
        has_fixture=fit.has_fixture,
        is_deembedded=fit.has_fixture,
        fixture_pad=_three_digits(fit.pad),
        apparent_value=fitted_value,
    )
    return Identified(VendorPart(fit.part.kind, fit.connection, marked_value or fitted_value, data=data), remark)


def _possible_fits(frequency: Floats, s: Complexes, abcd: Complexes) -> list[Mounting]:
    """Return the fits that the data allow, or refuse data that are not of one inductor or capacitor."""
    low_end = s[: max(len(frequency) // 8, 3)]
    gain = np.median(np.linalg.norm(low_end, 2, axis=(1, 2)))
    asymmetry = np.median(abs(low_end[:, 0, 1] - low_end[:, 1, 0]))
    if gain > _MOST_GAIN or asymmetry > _MOST_ASYMMETRY:
        raise InputError("it is not a passive, reciprocal part")

    possible_connections = set()
    for connection in CONNECTIONS:
        fixture_effect = np.median(abs(fixture_reflection(connection, low_end) - 1))
        if fixture_effect <= _MOST_FIXTURE_EFFECT:
            possible_connections.add(connection)
    fits = likely_mountings(frequency, s)
    fitted_connections = {fit.connection for fit in fits}
    if not possible_connections or (fits and fitted_connections.isdisjoint(possible_connections)):
        raise InputError("it is neither a series nor a shunt measurement of one part in a short fixture")

    impedances = {"series": abcd[:, 0, 1], "shunt": 1 / abcd[:, 1, 0]}
    if not any(_is_reactive(impedances[connection]) for connection in fitted_connections):
        raise InputError("it is neither an inductor nor a capacitor, but perhaps a resistor or a ferrite bead")
    return fits


def _is_reactive(impedance: Complexes) -> bool:
    return bool(np.mean(abs(impedance.imag) > abs(impedance.real)) > _LEAST_REACTIVE_SHARE)


def _choose_fit(rivals: list[Mounting], marking: Marking, frequency: Floats) -> Mounting:
    """Choose among fits that are equally good, or refuse the data if several are left.

    A fit is preferred that agrees with the marking, then one that needs no resonance, and then one whose part outweighs
    its fixture.
    """
    marked = [fit for fit in rivals if _marked_value(fit, marking)]
    if marked:
        rivals = marked
    rivals = _without_needless_resonances(rivals, frequency)
    if all(fit.is_low_pass for fit in rivals):
        outweighing = [fit for fit in rivals if fit.time_constant > _LARGER_THAN_FIXTURE * fit.delay]
        if outweighing:
            rivals = outweighing
    if len(rivals) > 1:
        raise InputError(
            f"its data fit {' and '.join(map(_describe, rivals))} alike. "
            "Put its value in the file's name, as in 47pF or 1.8nH, or get data over a wider range"
        )
    return rivals[0]


def _without_needless_resonances(rivals: list[Mounting], frequency: Floats) -> list[Mounting]:
    """Drop the fits that are above self-resonance over most of the sweep, if another does as well without that.

    Any inductor can pass for a large capacitor above its resonance, and the other way round.
    """
    lowest, highest = frequency[0], frequency[-1]
    plain_fits = [fit for fit in rivals if fit.part.resonance > max(lowest, highest / 5)]
    if not plain_fits:
        return rivals
    # A very small part may well be no more than the parasitic of one that has passed its resonance.
    may_be_parasitic = all(
        fit.is_low_pass and fit.time_constant < _PARASITIC_TIME_CONSTANT + fit.delay for fit in plain_fits
    )
    kept = []
    for fit in rivals:
        fits_better = fit.misfit < _BETTER_MISFIT * plain_fits[0].misfit
        resonates_in_top_decade = fit.part.resonance > highest / 10
        if fit in plain_fits or fits_better or (may_be_parasitic and resonates_in_top_decade):
            kept.append(fit)
    return kept


def _in_marked_fixture(fit: Mounting, marking: Marking, frequency: Floats, s: Complexes) -> Mounting:
    """Let the marked value settle what the data leave open about the fixture."""
    value = _marked_value(fit, marking)
    if value is None:
        value = _nearest(_values_of_fitted_kind(fit, marking.values), fit.part.value)
    if value is None:
        return fit
    refitted = fixture_for_value(value, fit, frequency, s)
    return refitted if _marked_value(refitted, marking) else fit


def _low_frequency_value(fit: Mounting, frequency: Floats, immittance: Complexes) -> float | None:
    """Measure the part's value over the lowest octave that shows it clearly. Return None if no point does.

    A part is marked at a low frequency. A ferrite's permeability falls from there on, and the fit gives a mean.
    """
    normalized = immittance / Z0 if fit.part.kind == "L" else immittance * Z0
    is_clear = normalized.imag > np.maximum(abs(normalized.real), _CLEAR_OF_NOISE * fit.noise)
    is_clear &= frequency < fit.part.resonance / 5
    if not is_clear.any():
        return None
    is_in_lowest_octave = is_clear & (frequency <= 2 * frequency[is_clear][0])
    values = immittance.imag / angular(frequency)
    return float(np.median(values[is_in_lowest_octave]))


def _marked_value(fit: Mounting, marking: Marking, low_frequency_value: float | None = None) -> float | None:
    """Return the likeliest reading of the marking that agrees with the data, or None if none does."""
    kind = fit.part.kind
    fitted_value = fit.part.value
    shown_values = (*fit.value_range, low_frequency_value or fitted_value)
    least = min(shown_values) / _AGREEMENT_RATIO - _SLACK[kind]
    most = max(shown_values) * _AGREEMENT_RATIO + _SLACK[kind] / 4
    agreeing = [value for value in _values_of_fitted_kind(fit, marking.values) if least <= value <= most]
    if len(set(agreeing)) > 1:
        low = fitted_value * (1 - _PREFERRED_WITHIN)
        high = fitted_value * (1 + _PREFERRED_WITHIN)
        nearby_preferred = preferred_values("E24", kind, low, high)
        preferred = [value for value in agreeing if value in nearby_preferred]
        if preferred:
            return _nearest(preferred, fitted_value)
    return _nearest(agreeing, fitted_value)


def _values_of_fitted_kind(fit: Mounting, readings: tuple[Reading, ...]) -> list[float]:
    return [value for kind, value in readings if kind == fit.part.kind and 0 < value < np.inf]


def _nearest(values: list[float], wanted: float) -> float | None:
    """Return the value that is nearest by ratio, or None if there are none."""
    return min(values, key=lambda value: abs(np.log(value / wanted)), default=None)


def _remark_on_disagreement(fit: Mounting, marking: Marking, *, is_only_fit: bool) -> str:
    """Remark on a marking that the data do not bear out. Refuse the file if that leaves the part in doubt."""
    if marking.is_certain:
        kind, value = min(marking.values, key=lambda reading: abs(reading[1] - fit.part.value))
        marked_as = engineering(value, UNITS[kind])
        are_data_trusted = is_only_fit and kind == fit.part.kind and _is_within(value, fit, _FAR_OFF_RATIO)
    elif marking.kind and marking.kind != fit.part.kind:
        marked_as = _KIND_IN_WORDS[marking.kind]
        are_data_trusted = False
    else:
        return _remark_on_uncertain_marking(fit, marking)
    conflict = f"is marked as {marked_as}, but its data show {_describe(fit)}"
    if not are_data_trusted:
        raise InputError(f"it {conflict}. Check its name, and that its data start below self-resonance")
    return conflict


def _remark_on_uncertain_marking(fit: Mounting, marking: Marking) -> str:
    """Remark on a value that a comment states, or else on a code that nearly agrees. Without either, say nothing."""
    candidates = _values_of_fitted_kind(fit, marking.stated)
    if not candidates:
        values = _values_of_fitted_kind(fit, marking.values)
        candidates = [value for value in values if _is_within(value, fit, _NEAR_MISS_RATIO)]
    likely = _nearest(candidates, fit.part.value)
    if likely is None:
        return ""
    return f"seems to be marked as {engineering(likely, UNITS[fit.part.kind])}, but its data show {_describe(fit)}"


def _is_within(value: float, fit: Mounting, ratio: float) -> bool:
    """Tell whether a value lies within a ratio of the fitted one, on either side."""
    return 1 / ratio < value / fit.part.value < ratio


def _describe(fit: Mounting) -> str:
    return f"{engineering(fit.part.value, UNITS[fit.part.kind], 3)} in {fit.connection}"


def _three_digits(value: float) -> float:
    return float(f"{value:.3g}")
