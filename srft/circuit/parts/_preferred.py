"""Preferred values: the E series, and the steps of 0.1 pF and 0.1 nH that small RF parts come in."""

import math

import eseries

SERIES = ("E6", "E12", "E24", "E48", "E96", "E192", "RF")
E24_THEN_E12 = "E24/E12"  # as multilayer inductors are sold: E24 up to 10 nH, and E12 above
SMALLEST = {"L": 1e-10, "C": 1e-13, "R": 1e-2}  # by the kind of part

_RF_STEPS_END = 100  # steps of the smallest value, after which RF parts follow E24
_E12_START = 10e-9
_SLACK = 1e-9  # so that rounding does not drop a value that lies on an end of a range


def preferred_values(series: str, kind: str, low: float, high: float) -> list[float]:
    """List the values of a series from `low` to `high`, rising, for the kind of part "L", "C" or "R".

    >>> preferred_values("RF", "C", 9.75e-12, 12e-12)
    [9.8e-12, 9.9e-12, 1e-11, 1.1e-11, 1.2e-11]
    """
    if series == E24_THEN_E12:
        small_values = [value for value in preferred_values("E24", kind, low, high) if value < _E12_START]
        return small_values + preferred_values("E12", kind, max(low, _E12_START), high)

    smallest = SMALLEST[kind]
    low = max(low, smallest) * (1 - _SLACK)
    high = high * (1 + _SLACK)
    values = []
    if series == "RF" and kind != "R":
        values = [step * smallest for step in range(1, _RF_STEPS_END) if low <= step * smallest <= high]
        low = max(low, (_RF_STEPS_END - 0.5) * smallest)
    e_series = eseries.ESeries["E24" if series == "RF" else series]
    if low < high:
        values.extend(eseries.erange(e_series, low, high))
    return [float(f"{value:.3g}") for value in values]


def is_preferred(value: float, series: str, kind: str) -> bool:
    """Tell whether a value is one of the series."""
    nearby = preferred_values(series, kind, value / 1.01, value * 1.01)
    return any(math.isclose(preferred, value, rel_tol=1e-6) for preferred in nearby)
