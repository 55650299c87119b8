"""Questions about a layout: the array of integers that tells a kernel what each of its variables stands for.

An entry of a layout is a code with flags above it; `circuit/elements/_codes.py` lists both. The functions here rely
on the order of the codes, so that no others need to. Given a whole entry, they answer no for one that has a flag.
"""

from srft._compiled import inlined
from srft.circuit.elements._codes import (
    BEHIND_TRACK,
    CODE_MASK,
    FIRST_FIXED_CODE,
    FIRST_LINE_CODE,
    FIRST_NOTCH_CODE,
    FIRST_TANK_CODE,
    PRINTED_CODE,
    SERIES_L_CODE,
    SERIES_R_CODE,
    SHUNT_C_CODE,
    SHUNT_R_CODE,
    SWITCHED,
    TRANSFORMER_CODE,
)

NOT_FIXED = -1


@inlined
def without_flags(entry: int) -> int:
    return entry & CODE_MASK


@inlined
def is_plain_part(code: int) -> bool:
    """Tell whether the code is that of a single inductor or capacitor."""
    return code < TRANSFORMER_CODE


@inlined
def is_in_shunt(plain_part_code: int) -> bool:
    return plain_part_code >= SHUNT_C_CODE


@inlined
def is_zero_ohm_link(code: int, x: float) -> bool:
    """Tell whether a variable stands for a vacant series place, which comes as a series inductor of size 0."""
    return code == SERIES_L_CODE and x == 0


@inlined
def is_behind_track(entry: int) -> bool:
    """Tell whether a track leads to a part. A switched part has none, though it keeps the flag of its place."""
    return entry & (BEHIND_TRACK | SWITCHED) == BEHIND_TRACK


@inlined
def is_single_shunt_part(code: int) -> bool:
    """Tell whether the code is that of an inductor, a capacitor or a resistor to ground."""
    return code == SHUNT_R_CODE or (is_plain_part(code) and is_in_shunt(code))


@inlined
def starts_resonator(code: int) -> bool:
    """Tell whether the code is that of the first variable of a tank or a trap which is free to take any frequency."""
    return FIRST_TANK_CODE <= code < FIRST_LINE_CODE and code % 2 == 0


@inlined
def starts_line(code: int) -> bool:
    """Tell whether the code is that of the first variable of a line or a stub: its impedance or its admittance."""
    return FIRST_LINE_CODE <= code < FIRST_NOTCH_CODE and code % 2 == 0


@inlined
def is_length(code: int) -> bool:
    """Tell whether the code is that of the second variable of a line or a stub."""
    return FIRST_LINE_CODE <= code < FIRST_NOTCH_CODE and code % 2 == 1


@inlined
def is_notch(code: int) -> bool:
    """Tell whether the code is that of a tank or a trap which stays tuned to a frequency that the user gave."""
    return FIRST_NOTCH_CODE <= code < SERIES_R_CODE


@inlined
def read_notch(code: int) -> tuple[int, bool]:
    """Return which of the user's frequencies a notch is tuned to, and whether it is a trap in shunt."""
    return (code - FIRST_NOTCH_CODE) // 2, code % 2 == 1


@inlined
def is_resistor_or_printed(code: int) -> bool:
    return SERIES_R_CODE <= code <= PRINTED_CODE


@inlined
def fixed_index(code: int) -> int:
    """Return which of the problem's fixed two-ports the code stands for, or `NOT_FIXED`."""
    return code - FIRST_FIXED_CODE if FIRST_FIXED_CODE <= code <= CODE_MASK else NOT_FIXED
