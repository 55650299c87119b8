"""What a vendor's two-port file is a model of."""

from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft._errors import InputError
from srft.circuit._two_port import Measured
from srft.circuit._units import UNITS, engineering
from srft.circuit.elements._vendor import PartData, VendorPart
from srft.circuit.parts._beads import acts_as_bead
from srft.circuit.parts._deembedding import bare_impedance, fixture_for_value
from srft.circuit.parts._marking import Marking, Value
from srft.circuit.parts._mounting import CONNECTIONS, Mounting, likely_mountings, mode
from srft.circuit.parts._preferred import preferred_values
from srft.scattering._frequency import Z0, angular

_NO_ARM = 0.35  # how far S may stray from that of a bare arm at the low end
_MOST_GAIN = 1.05  # of a wave, which measurement noise can explain
_AGREES = 1.25  # a part's tolerance, and the frequency that it is marked at
_SLACK = {"L": 0.2e-9, "C": 0.12e-12}  # a via or a pad, which no fit can tell from the part
_FAR_OFF = 20
_NEAR_MISS = 2  # a code this near to the data is likely the part's value, though it does not agree with them
_PREFERRED = 0.03  # within this of the data, a preferred value is the likeliest reading
_CLEAR = 30  # times the noise, for one point to show the part's value
_PARASITIC = 20e-12  # the time constant of 1 nH or 0.4 pF
_BETTER = 0.8  # times the misfit, for a further resonance to be worth believing
_LARGER = 2  # than its fixture, for a part to be told from it by size alone
_WORDS = {"L": "an inductor", "C": "a capacitor"}


class Identified(NamedTuple):
    part: VendorPart
    remark: str  # empty, unless the marked value was set aside


def identify(model: Measured, marking: Marking) -> Identified:
    """Find whether a part was measured in series or in shunt, whether it is an inductor or a capacitor, and its value.

    The part that is returned is bare: the fixture that it was measured in is taken off.
    """
    if marking.is_bead:
        raise InputError("it is a ferrite bead, which is made to be lossy")
    frequency, s = model.frequency[model.frequency > 0], model.s[model.frequency > 0]
    if len(frequency) < 3:
        raise InputError("it has fewer than three frequencies")
    with np.errstate(all="ignore"):
        abcd = model.abcd(frequency)
        rivals = _rivals(frequency, s, abcd)
        fit = _in_marked_fixture(_chosen(rivals, marking, frequency), marking, frequency, s)
        impedance = bare_impedance(fit, frequency, s, abcd)
        immittance = impedance if fit.arm.kind == "L" else 1 / impedance
    if not np.isfinite(immittance).all():
        raise InputError("it is a plain short or open at some frequency")
    if fit.arm.resonance < frequency[0]:
        raise InputError(
            f"its data start at {engineering(frequency[0], 'Hz')}, above its self-resonance near "
            f"{engineering(fit.arm.resonance, 'Hz', 2)}. Get a model that starts lower"
        )
    marked = _marked_value(fit, marking, _low_frequency_value(fit, frequency, immittance))
    if fit.arm.kind == "L" and acts_as_bead(frequency, impedance, marking, marked):
        raise InputError(
            "its data are those of a ferrite bead, which is made to be lossy. "
            "If it is an inductor, put its value in the file's name, as in 470nH"
        )
    remark = "" if marked else _disagreement(fit, marking, is_sure=len(rivals) == 1)
    data = PartData(
        model.name,
        frequency,
        immittance,
        has_fixture=fit.has_fixture,
        is_deembedded=fit.has_fixture,
        fixture_pad=_rounded(fit.pad),
        apparent_value=_rounded(fit.arm.value),
    )
    return Identified(VendorPart(fit.arm.kind, fit.connection, marked or _rounded(fit.arm.value), data=data), remark)


def _rivals(frequency: Floats, s: Complexes, abcd: Complexes) -> list[Mounting]:
    """Return the models that the data allow, or refuse data that are not of one inductor or capacitor."""
    low = s[: max(len(frequency) // 8, 3)]
    if np.median(np.linalg.norm(low, 2, axis=(1, 2))) > _MOST_GAIN or np.median(abs(low[:, 0, 1] - low[:, 1, 0])) > 0.1:
        raise InputError("it is not a passive, reciprocal part")
    possible = [way for way in CONNECTIONS if np.median(abs(mode(way, low) - 1)) <= _NO_ARM]
    rivals = likely_mountings(frequency, s)
    if not possible or (rivals and all(fit.connection not in possible for fit in rivals)):
        raise InputError("it is neither a series nor a shunt measurement of one part in a short fixture")
    impedances = {"series": abcd[:, 0, 1], "shunt": 1 / abcd[:, 1, 0]}
    reactive = {way for way, z in impedances.items() if np.mean(abs(z.imag) > abs(z.real)) > 0.2}
    if not any(fit.connection in reactive for fit in rivals):
        raise InputError("it is neither an inductor nor a capacitor, but perhaps a resistor or a ferrite bead")
    return rivals


def _chosen(rivals: list[Mounting], marking: Marking, frequency: Floats) -> Mounting:
    """Of models that fit alike: the one that is marked, that needs no resonance, or that outweighs its fixture."""
    rivals = [fit for fit in rivals if _marked_value(fit, marking)] or rivals
    # Any inductor can pass for a large capacitor above its resonance, and the other way round.
    if plain := [fit for fit in rivals if fit.arm.resonance > max(frequency[0], frequency[-1] / 5)]:
        may_be_parasitic = all(fit.is_low_pass and fit.time_constant < _PARASITIC + fit.delay for fit in plain)
        rivals = [
            fit
            for fit in rivals
            if fit in plain
            or fit.misfit < _BETTER * plain[0].misfit
            or (may_be_parasitic and fit.arm.resonance > frequency[-1] / 10)
        ]
    if all(fit.is_low_pass for fit in rivals):
        rivals = [fit for fit in rivals if fit.time_constant > _LARGER * fit.delay] or rivals
    if len(rivals) > 1:
        raise InputError(
            f"its data fit {' and '.join(map(_described, rivals))} alike. "
            "Put its value in the file's name, as in 47pF or 1.8nH, or get data over a wider range"
        )
    return rivals[0]


def _in_marked_fixture(fit: Mounting, marking: Marking, frequency: Floats, s: Complexes) -> Mounting:
    """Let the marked value settle what the data leave open about the fixture."""
    value = _marked_value(fit, marking) or _nearest(_readings(fit, marking.values), fit.arm.value)
    if value is None:
        return fit
    refitted = fixture_for_value(value, fit, frequency, s)
    return refitted if _marked_value(refitted, marking) else fit


def _low_frequency_value(fit: Mounting, frequency: Floats, immittance: Complexes) -> float | None:
    """Return the value over the lowest octave that shows it clearly.

    A part is marked at a low frequency. A ferrite's permeability falls from there on, and the fit gives a mean.
    """
    normalized = immittance / Z0 if fit.arm.kind == "L" else immittance * Z0
    is_clear = normalized.imag > np.maximum(abs(normalized.real), _CLEAR * fit.noise)
    is_clear &= frequency < fit.arm.resonance / 5
    if not is_clear.any():
        return None
    lowest_octave = is_clear & (frequency <= 2 * frequency[is_clear][0])
    return float(np.median((immittance.imag / angular(frequency))[lowest_octave]))


def _marked_value(fit: Mounting, marking: Marking, low_frequency_value: float | None = None) -> float | None:
    """Return the likeliest reading of the marking that agrees with the data, if one does."""
    kind, shown = fit.arm.kind, (*fit.values, low_frequency_value or fit.arm.value)
    least, most = min(shown) / _AGREES - _SLACK[kind], max(shown) * _AGREES + _SLACK[kind] / 4
    agreeing = [value for value in _readings(fit, marking.values) if least <= value <= most]
    if len(set(agreeing)) > 1:
        preferred = preferred_values("E24", kind, fit.arm.value * (1 - _PREFERRED), fit.arm.value * (1 + _PREFERRED))
        agreeing = [value for value in agreeing if value in preferred] or agreeing
    return _nearest(agreeing, fit.arm.value)


def _readings(fit: Mounting, values: tuple[Value, ...]) -> list[float]:
    """Keep the values that are of the fitted kind."""
    return [value for kind, value in values if kind == fit.arm.kind and 0 < value < np.inf]


def _nearest(values: list[float], wanted: float) -> float | None:
    return min(values, key=lambda value: abs(np.log(value / wanted)), default=None)


def _disagreement(fit: Mounting, marking: Marking, *, is_sure: bool) -> str:
    """Return a remark on a marking that the data do not bear out. It is an error if it leaves the part in doubt."""
    if marking.is_certain:
        kind, value = min(marking.values, key=lambda reading: abs(reading[1] - fit.arm.value))
        said = engineering(value, UNITS[kind])
        is_sure = is_sure and kind == fit.arm.kind and 1 / _FAR_OFF < value / fit.arm.value < _FAR_OFF
    elif marking.kind and marking.kind != fit.arm.kind:
        said, is_sure = _WORDS[marking.kind], False
    else:
        near = [
            value for value in _readings(fit, marking.values) if 1 / _NEAR_MISS < value / fit.arm.value < _NEAR_MISS
        ]
        likely = _nearest(_readings(fit, marking.stated) or near, fit.arm.value)
        if likely is None:
            return ""
        return f"seems to be marked as {engineering(likely, UNITS[fit.arm.kind])}, but its data show {_described(fit)}"
    conflict = f"is marked as {said}, but its data show {_described(fit)}"
    if not is_sure:
        raise InputError(f"it {conflict}. Check its name, and that its data start below self-resonance")
    return conflict


def _described(fit: Mounting) -> str:
    return f"{engineering(fit.arm.value, UNITS[fit.arm.kind], 3)} in {fit.connection}"


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")
