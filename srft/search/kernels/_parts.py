"""The immittance of an inductor, a capacitor or a resonator, its slope, and the admittance of the pads.

A part's *immittance* w is its impedance if it is in series and its admittance if it is in shunt, normalized to the
resistance of the problem's `Scale`. With its losses and parasitics, it depends on the part's variable x by the *law*

    w = (a x + b) / (1 + c x),    dw/dx = a / (1 + c x)²

where a, b and c depend on the kind of part and on the frequency. The slope is so simple because b or c is always zero.

The laws and the pads are tabulated here once for all models. They are used in two places, which must agree:
`part_immittance` gives w for `write_arm` in `_links.py`, which adds the pads; and the sweeps of `_ladder_model.py` do
both in line, for speed.
"""

import numpy as np

from srft._arrays import Complexes, Floats
from srft._compiled import inlined, inner
from srft.circuit.elements._arm import Scale
from srft.circuit.elements._codes import SERIES_L_CODE, SHUNT_C_CODE
from srft.circuit.elements._lumped import PARTS, Lumped, PartKind, parasitics, scaling_impedance
from srft.circuit.parts._losses import Losses
from srft.search.kernels._arithmetic import inverse

LAW_A, LAW_B, LAW_C = range(3)  # the coefficients of a law


def immittance_laws(frequency: Floats, scale: Scale, losses: Losses) -> Complexes:
    """Tabulate the law of each kind of plain part, as [code, coefficient, point]."""
    laws = np.zeros((len(PARTS), 3, len(frequency)), np.complex128)
    for kind in PARTS:
        (code,) = kind.codes
        impedance, parasitic = _unit_impedance_and_parasitic(kind, frequency, scale, losses)
        laws[code, LAW_A] = 1 / impedance if kind.connection == "shunt" else impedance
        if kind.blocks_dc:  # a series capacitor or a shunt inductor: w = a x + parasitic
            laws[code, LAW_B] = parasitic
        else:  # a series inductor or a shunt capacitor: 1 / w = 1 / (a x) + parasitic
            laws[code, LAW_C] = parasitic * laws[code, LAW_A]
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


def pad_admittances(frequency: Floats, scale: Scale, losses: Losses) -> Complexes:
    """Return the normalized admittance from one pad to ground, at each frequency."""
    return (2j * np.pi * losses.board.pad * scale.resistance * frequency).astype(np.complex128)


@inlined
def part_immittance(laws: Complexes, code: int, x: float, point: int) -> tuple[complex, complex]:
    """Return w and dw/dx of an inductor or a capacitor, without its pads."""
    a = laws[code, LAW_A, point]
    over_divisor = inverse(1 + laws[code, LAW_C, point] * x)
    return (a * x + laws[code, LAW_B, point]) * over_divisor, a * over_divisor * over_divisor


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
    laws: Complexes, is_shunt: bool, main_x: float, partner_x: float, point: int
) -> tuple[complex, complex, complex]:
    """Return the immittance of a tank or a trap without its pads, and its slopes by `main_x` and by `partner_x`.

    It is w / (1 + w u), where w is the main part's immittance. The partner's u is of the other sort: an admittance
    where w is an impedance.
    """
    main_code, partner_code = resonator_codes(is_shunt)
    w, w_slope = part_immittance(laws, main_code, main_x, point)
    u, u_slope = part_immittance(laws, partner_code, partner_x, point)
    over_divisor = inverse(1 + w * u)
    by_main = w_slope * over_divisor * over_divisor
    by_partner = -u_slope * w * w * over_divisor * over_divisor
    return w * over_divisor, by_main, by_partner
