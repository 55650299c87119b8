"""The immittance of an inductor, a capacitor or a resonator, and its slope.

A part's *immittance* w is its impedance if it is in series and its admittance if it is in shunt, normalized to the
resistance of the problem's `Scale`. With its losses and parasitics, it depends on the part's variable x by the *law*

    w = (a x + b) / (1 + c x),    dw/dx = a / (1 + c x)²

where a, b and c depend on the kind of part and on the frequency. The slope is so simple because b or c is always zero.

An inductor's winding adds an admittance k g across it, where k is that for x = 1 and g is the *growth*: x to the power
of the winding's exponent in series, and 1 / x to that power in shunt. It follows the nominal x, whatever the tolerance.

The laws are tabulated here once for all models. They are used in two places, which must agree: `part_immittance` gives
w for `write_arm` in `_links.py`, which adds the pads and the via; and the sweeps of `_ladder_model.py` do it all in
line, for speed.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft._compiled import inlined, inner
from srft.circuit.elements._arm import Scale
from srft.circuit.elements._codes import SERIES_L_CODE, SHUNT_C_CODE
from srft.circuit.elements._lumped import PARTS, Lumped, PartKind, parasitics, scaling_impedance
from srft.circuit.parts._losses import Losses
from srft.scattering._frequency import angular
from srft.search.kernels._arithmetic import inverse
from srft.search.kernels._layout import is_in_shunt

LAW_A, LAW_B, LAW_C, LAW_K = range(4)  # the coefficients of a law, and that of the winding


class PartSize(NamedTuple):
    """What a part's immittance depends on, beside its law."""

    x: float  # at the corner of the tolerance
    growth: float  # of the winding's capacitance; 0 for a part without one
    growth_slope: float  # by that x


def immittance_laws(frequency: Floats, scale: Scale, losses: Losses) -> Complexes:
    """Tabulate the law of each kind of plain part, as [code, coefficient, point]."""
    laws = np.zeros((len(PARTS), 4, len(frequency)), np.complex128)
    without_winding = replace(losses, winding_capacitance=0.0)
    for kind in PARTS:
        (code,) = kind.codes
        impedance, parasitic = _unit_impedance_and_parasitic(kind, frequency, scale, without_winding)
        laws[code, LAW_A] = 1 / impedance if kind.connection == "shunt" else impedance
        if kind.blocks_dc:  # a series capacitor or a shunt inductor: w = a x + parasitic
            laws[code, LAW_B] = parasitic
        else:  # a series inductor or a shunt capacitor: 1 / w = 1 / (a x) + parasitic
            laws[code, LAW_C] = parasitic * laws[code, LAW_A]
        if kind.letter == "L":
            inductance = kind.value(1.0, scale)
            capacitance = losses.capacitance_across(inductance) - without_winding.capacitance_across(inductance)
            laws[code, LAW_K] = 1j * angular(frequency) * capacitance * scale.resistance
    return laws


def _unit_impedance_and_parasitic(
    kind: PartKind, frequency: Floats, scale: Scale, losses: Losses
) -> tuple[Complexes, Complexes]:
    """Split the part whose x is 1 into the impedance that scales with its value, and a parasitic that does not.

    The parasitic is an impedance in series with a capacitor, or an admittance across an inductor. Both results are
    normalized.
    """
    part = losses.on_part(kind.unit_parts(scale)[0])
    assert isinstance(part, Lumped)
    impedance = scaling_impedance(part, frequency) / scale.resistance
    in_series, across = parasitics(part, frequency)
    if kind.letter == "L":
        return impedance + in_series / scale.resistance, across * scale.resistance
    # What a capacitor has of resistance beyond its ESR stands for a Q, and so scales too.
    impedance = impedance + (part.resistance - losses.capacitor_esr) / scale.resistance
    return impedance, (in_series - part.resistance + losses.capacitor_esr) / scale.resistance


@inlined
def winding_growth(laws: Complexes, exponent: float, code: int, nominal_x: float) -> tuple[float, float]:
    """Return the growth of a plain part's winding capacitance, and its slope by the nominal x; or zeros without one."""
    if laws[code, LAW_K, 0] == 0 or nominal_x == 0:
        return 0.0, 0.0
    power = -exponent if is_in_shunt(code) else exponent
    growth = nominal_x**power
    return growth, power * growth / nominal_x


@inlined
def part_immittance(laws: Complexes, code: int, size: PartSize, point: int) -> tuple[complex, complex]:
    """Return w and dw/dx of an inductor or a capacitor, without the board."""
    a = laws[code, LAW_A, point]
    over_divisor = inverse(1 + laws[code, LAW_C, point] * size.x)
    w = (a * size.x + laws[code, LAW_B, point]) * over_divisor
    slope = a * over_divisor * over_divisor
    if size.growth == 0:
        return w, slope

    winding = laws[code, LAW_K, point] * size.growth
    winding_slope = laws[code, LAW_K, point] * size.growth_slope
    if is_in_shunt(code):
        return w + winding, slope + winding_slope
    over_divisor = inverse(1 + w * winding)
    return w * over_divisor, (slope - winding_slope * w * w) * over_divisor * over_divisor


@inlined
def resonator_codes(is_shunt: bool) -> tuple[int, int]:
    """Return the codes of the laws that a resonator's main part and its partner follow.

    A tank is a series inductor with a capacitor across it. A trap is a shunt capacitor with an inductor under it.
    """
    if is_shunt:
        return SHUNT_C_CODE, SERIES_L_CODE
    return SERIES_L_CODE, SHUNT_C_CODE


@inner
def resonator_immittance(
    laws: Complexes, is_shunt: bool, main: PartSize, partner: PartSize, point: int
) -> tuple[complex, complex, complex]:
    """Return the immittance of a tank or a trap without the board, and its slopes by the x of either part.

    It is w / (1 + w u), where w is the main part's immittance. The partner's u is of the other sort: an admittance
    where w is an impedance.
    """
    main_code, partner_code = resonator_codes(is_shunt)
    w, w_slope = part_immittance(laws, main_code, main, point)
    u, u_slope = part_immittance(laws, partner_code, partner, point)
    over_divisor = inverse(1 + w * u)
    by_main = w_slope * over_divisor * over_divisor
    by_partner = -u_slope * w * w * over_divisor * over_divisor
    return w * over_divisor, by_main, by_partner
