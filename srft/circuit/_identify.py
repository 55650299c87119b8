"""What a vendor's two-port file is a model of."""

from typing import NamedTuple

import numpy as np

from srft._errors import InputError
from srft.circuit._elements import PartData, VendorPart, angular
from srft.circuit._two_port import Measured
from srft.scattering._frequency import Z0

_FIXTURE = 0.03  # how far S may stray from that of a bare arm before it is said to hold more
_NO_ARM = 0.35
_MOST_GAIN = 1.05  # of a wave, which measurement noise can explain


class Identified(NamedTuple):
    part: VendorPart
    has_fixture: bool


def identify(model: Measured) -> Identified:
    """Whether it was measured in series or in shunt, whether it is an inductor or a capacitor, and its value.

    A series arm has S21 + S11 = 1 and the impedance B; a shunt arm has S21 - S11 = 1 and the admittance C.
    """
    frequency, s = model.frequency[model.frequency > 0], model.s[model.frequency > 0]
    if len(frequency) < 3:
        raise InputError("it has fewer than three frequencies")
    low = slice(max(len(frequency) // 8, 3))
    if (
        np.median(np.linalg.norm(s[low], 2, axis=(1, 2))) > _MOST_GAIN
        or np.median(abs(s[low, 0, 1] - s[low, 1, 0])) > 0.1
    ):
        raise InputError("it is not a passive, reciprocal part")
    as_series, as_shunt = (float(np.median(abs(s[low, 1, 0] + sign * s[low, 0, 0] - 1))) for sign in (1, -1))
    if min(as_series, as_shunt) > _NO_ARM:
        raise InputError("it is neither a series nor a shunt measurement of one part")
    abcd = model.abcd(frequency)
    with np.errstate(all="ignore"):
        impedance = abcd[:, 0, 1] if as_series < as_shunt else 1 / abcd[:, 1, 0]
        # Its kind shows at the first points where it is a reactance, and not lost in the measurement's noise.
        is_reactive = abs(impedance.imag) > abs(impedance.real)
        is_clear = is_reactive & (abs(np.log(abs(impedance) / Z0)) < np.log(30))
        if not len(telling := np.flatnonzero(is_clear if is_clear.any() else is_reactive)[:15]):
            raise InputError("it is neither an inductor nor a capacitor")
        is_inductor = bool(np.median(impedance.imag[telling[:5]]) > 0)
        immittance = impedance if is_inductor else 1 / impedance
    effective = immittance.imag / angular(frequency)
    if not (np.isfinite(immittance).all() and effective[telling].max() > 0):
        raise InputError("it is a plain short or open at some frequency")
    resonance = telling[0] + np.argmax(np.append(effective[telling[0] + 1 :] <= 0, True))
    below = [k for k in telling if frequency[k] < frequency[resonance] / 4] or telling[:1]
    value = float(f"{np.median(effective[below]):.3g}")
    if not (value > 0 and np.mean(is_reactive) > 0.2):
        raise InputError("it is neither an inductor nor a capacitor")
    data = PartData(model.name, frequency, immittance)
    part = VendorPart("L" if is_inductor else "C", "series" if as_series < as_shunt else "shunt", value, data=data)
    return Identified(part, min(as_series, as_shunt) > _FIXTURE)
