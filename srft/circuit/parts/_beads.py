"""Telling a ferrite bead from an inductor by its data.

A bead is an inductor at low frequency too. But it turns into a resistor over a wide range, where an inductor has a
sharp resonance, and the code in its part number is its impedance at 100 MHz.
"""

import math

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit.parts._marking import Marking

_RATED_AT = 100e6  # the frequency at which a bead has the impedance that it is sold by
_TOLERANCE = 0.25  # of a bead's impedance
_WIDE_OCTAVES = 1.4  # the width of a resonance whose Q is 1
_NARROW_OCTAVES = 0.6  # and of one whose Q is 2.4


def acts_as_bead(frequency: Floats, impedance: Complexes, marking: Marking, marked_value: float | None) -> bool:
    """Tell whether an inductive part is a bead.

    `marking` is what its file's name and comments say. `marked_value` is the inductance among that which agrees with
    the data, if any does.
    """
    if marking.is_certain:
        return False
    if marked_value is not None:
        is_stated = ("L", marked_value) in marking.stated
        may_be_ohms = any(math.isclose(marked_value / 1e-9, ohms) for ohms in marking.ohms)
        if is_stated or marking.kind == "L" or not may_be_ohms:
            return False
    octaves = _resistive_octaves(frequency, impedance)
    if octaves > _WIDE_OCTAVES:
        return True
    if octaves <= _NARROW_OCTAVES:
        return False
    # In between, it is a bead if its code is its impedance.
    measured_ohms = np.interp(_RATED_AT, frequency, abs(impedance), left=0, right=0)
    return any(abs(measured_ohms / ohms - 1) < _TOLERANCE for ohms in marking.ohms)


def _resistive_octaves(frequency: Floats, impedance: Complexes) -> float:
    """Measure the range around the peak of the impedance in which the resistance exceeds the reactance."""
    is_near_peak = abs(impedance) > abs(impedance).max() / 2
    is_resistive = is_near_peak & (impedance.real > abs(impedance.imag))
    octave_steps = np.diff(np.log2(frequency))
    return float(octave_steps[is_resistive[:-1] & is_resistive[1:]].sum())
