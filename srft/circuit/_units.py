"""Numbers as an engineer writes them."""

from quantiphy import Quantity

UNITS = {"L": "H", "C": "F", "R": "Ω"}


def engineering(value: float, unit: str, digits: int = 4) -> str:
    """With an SI prefix; but small parts stay in pF and nH, as catalogues have them.

    >>> engineering(5.9389e-9, "H"), engineering(4.7735e-13, "F")
    ('5.939 nH', '0.4773 pF')
    """
    if unit == "F" and 1e-14 <= value < 1e-12:
        return f"{value * 1e12:.{digits}g} pF"
    if unit == "H" and 1e-10 <= value < 1e-9:
        return f"{value * 1e9:.{digits}g} nH"
    return str(Quantity(value, unit).render(prec=digits - 1))


def span_text(low: float, high: float, digits: int = 7) -> str:
    """
    >>> span_text(1.4e9, 2.7e9), span_text(791e6, 1.99e9)
    ('1.4-2.7 GHz', '791 MHz-1.99 GHz')
    """
    first, last = engineering(low, "Hz", digits), engineering(high, "Hz", digits)
    if low == high:
        return last
    number, unit = first.split()
    return f"{number if low == 0 or unit == last.split()[1] else first}-{last}"
