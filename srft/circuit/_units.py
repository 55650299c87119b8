"""Numbers as an engineer writes them."""

import math

UNITS = {"L": "H", "C": "F", "R": "Ω"}  # by the kind of part
_PREFIXES = {-18: "a", -15: "f", -12: "p", -9: "n", -6: "u", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}


def engineering(value: float, unit: str, digits: int = 4) -> str:
    """Write a quantity with an SI prefix. Small parts stay in pF and nH, as catalogues have them.

    >>> engineering(5.9389e-9, "H"), engineering(4.7735e-13, "F")
    ('5.939 nH', '0.4773 pF')
    """
    if unit == "F" and 1e-14 <= value < 1e-12:
        return f"{value * 1e12:.{digits}g} pF"
    if unit == "H" and 1e-10 <= value < 1e-9:
        return f"{value * 1e9:.{digits}g} nH"
    if not math.isfinite(value):
        return f"{value} {unit}"

    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")  # rounded first, so that 999.99 Hz is 1 kHz
    shift = int(exponent) % 3
    prefix_exponent = int(exponent) - shift
    scaled = float(mantissa) * 10**shift
    number = f"{scaled:.{max(digits, 3)}g}" if scaled else "0"  # never -0
    if prefix_exponent not in _PREFIXES:
        return f"{number}e{prefix_exponent} {unit}"
    return f"{number} {_PREFIXES[prefix_exponent]}{unit}"


def span_text(low: float, high: float, digits: int = 7) -> str:
    """Write a range of frequencies in Hz, with the unit only once where both ends share it.

    >>> span_text(1.4e9, 2.7e9), span_text(791e6, 1.99e9)
    ('1.4-2.7 GHz', '791 MHz-1.99 GHz')
    """
    low_text = engineering(low, "Hz", digits)
    high_text = engineering(high, "Hz", digits)
    if low == high:
        return high_text
    low_number, low_unit = low_text.split()
    _, high_unit = high_text.split()
    if low == 0 or low_unit == high_unit:
        return f"{low_number}-{high_text}"
    return f"{low_text}-{high_text}"
