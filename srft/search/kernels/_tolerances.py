"""How far a part's variable x strays within the part's tolerance.

A table of tolerances is [code, limit], with a row for each code of `circuit/elements/_codes.py`. Its limits are the
`RELATIVE` one and the `ABSOLUTE` one, which is in units of the part whose x is 1. The wider of the two holds.
"""

from srft._arrays import Floats
from srft._compiled import inlined, inner
from srft.circuit.elements._codes import SERIES_C_CODE, SHUNT_L_CODE
from srft.request.options._tolerance import WIDEST_TOLERANCE

RELATIVE, ABSOLUTE = range(2)


@inlined
def _is_inverse_of_value(code: int) -> bool:
    """Tell whether x falls as the part's inductance or capacitance rises."""
    return code == SERIES_C_CODE or code == SHUNT_L_CODE  # `in` is slow to compile


@inner
def tolerance_share(tolerances: Floats, code: int, x: float) -> float:
    """Return the share of its value by which a part may stray."""
    inverse_value = x if _is_inverse_of_value(code) else 1 / (x + 1e-300)
    share = tolerances[code, ABSOLUTE] * inverse_value
    share = share if share > tolerances[code, RELATIVE] else tolerances[code, RELATIVE]
    return share if share < WIDEST_TOLERANCE else WIDEST_TOLERANCE


@inner
def strayed(tolerances: Floats, code: int, x: float, sign: float) -> tuple[float, float]:
    """Return x at one end of its tolerance, and the derivative of that by the nominal x.

    A `sign` of 1 makes x larger, -1 makes it smaller, and 0 leaves it as it is.
    """
    share = tolerance_share(tolerances, code, x)
    is_absolute = tolerances[code, RELATIVE] < share < WIDEST_TOLERANCE  # then the share itself depends on x
    if _is_inverse_of_value(code):
        factor = 1 / (1 - sign * share)
        slope = factor * factor if is_absolute else factor
    else:
        factor = 1 + sign * share
        slope = 1.0 if is_absolute else factor
    return x * factor, slope
