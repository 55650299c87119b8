"""Quantities as people type them: 2.45GHz, 791-960MHz, 30@1GHz, 12-30j, 0.5-22nH."""

import cmath
import re
from decimal import Decimal

import numpy as np
from quantiphy import QuantiPhyError, Quantity

from srft._arrays import Floats, positive_number, whole_number
from srft._errors import InputError
from srft.circuit._microstrip import Substrate
from srft.scattering._frequency import MOST_POINTS

NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
HERTZ_EXPONENTS = {"hz": 0, "khz": 3, "mhz": 6, "ghz": 9, "thz": 12}

_AMOUNT = re.compile(rf"\s*({NUMBER})\s*([^\W\d]*)\s*")
_SPAN = re.compile(rf"{_AMOUNT.pattern}[-–]{_AMOUNT.pattern}")
_EXAMPLES = {
    "Hz": ("2.45GHz", "791-960MHz"),
    "H": ("5.6nH", "1-47nH"),
    "F": ("1.2pF", "0.2-100pF"),
    "s": ("120ps", "10-500ps"),
    "m": ("0.8mm", "1-9mm"),
    "Ω": ("50ohm", "20-120ohm"),
}


def parse_quantity(given: str | float, unit: str, name: str) -> float:
    """A number in SI units, or text with its unit; zero or more.

    >>> parse_quantity("2.45 GHz", "Hz", "frequency")
    2450000000.0
    """
    if not isinstance(given, str):
        return positive_number(given, name, or_zero=True)
    if not (found := _AMOUNT.fullmatch(given)):
        raise InputError(f"Cannot read {name} {given!r}; write it like {_EXAMPLES[unit][0]}.")
    return _in_si(found[1], found[2], unit, f"{name} {given!r}", _EXAMPLES[unit][0])


def parse_span(given: str | tuple[str | float, str | float], unit: str, name: str) -> tuple[float, float]:
    """LOW-HIGH with a unit on the second number or on both, a pair of quantities, or a single one.

    >>> parse_span("791-960MHz", "Hz", "the band")
    (791000000.0, 960000000.0)
    """
    example = _EXAMPLES[unit][1]
    if isinstance(given, str) and (found := _SPAN.fullmatch(given)):
        high = _in_si(found[3], found[4], unit, f"{name} {given!r}", example)
        low = _in_si(found[1], found[2] or found[4], unit, f"{name} {given!r}", example)
    elif isinstance(given, str) and _AMOUNT.fullmatch(given):
        low = high = parse_quantity(given, unit, name)
    elif not isinstance(given, str) and hasattr(given, "__len__") and len(given) == 2:
        low, high = (parse_quantity(end, unit, f"An end of {name}") for end in given)
    else:
        raise InputError(f"Cannot read {name} {given!r}; write it as LOW-HIGH, like {example}.")
    if low > high:
        raise InputError(f"Cannot use {name} {given!r}: it runs backwards. Put the lower end first.")
    if high == 0:
        raise InputError(f"Cannot use {name} {given!r}: its upper end must be above zero.")
    return low, high


def parse_sweep(text: str) -> Floats:
    """LOW-HIGH:POINTS as evenly spaced frequencies."""
    span, _, count = text.partition(":")
    if not re.fullmatch(r"\s*[0-9]{1,9}\s*", count):
        raise InputError(f"Cannot read the frequencies {text!r}; write them with their number, like 0.1-6GHz:591.")
    points = whole_number(int(count), "The number of frequencies", 1, MOST_POINTS)
    return np.unique(np.linspace(*parse_span(span, "Hz", "the frequencies"), points))


def parse_substrate(text: str) -> Substrate:
    """Like er=3.66,h=0.508mm,tand=0.004,t=35um. The last two may be left out."""
    terms = (item.partition("=") for item in str(text).split(","))
    fields = {name.strip(): value.strip() for name, _, value in terms}
    numbers = [fields.get(name, "0") for name in ("er", "tand")]
    if not {"er", "h"} <= fields.keys() <= {"er", "h", "tand", "t"} or not all(
        re.fullmatch(NUMBER, n) for n in numbers
    ):
        raise InputError(f"Cannot read the substrate {text!r}; write it like er=3.66,h=0.508mm,tand=0.004,t=35um.")
    height, thickness = (
        parse_quantity(fields.get(name, "35um"), "m", f"the substrate's {name}") for name in ("h", "t")
    )
    return Substrate(float(numbers[0]), height, loss_tangent=float(numbers[1]), thickness=thickness)


def parse_q(given: str | float | None, name: str) -> tuple[float | None, float | None]:
    """Q or Q@FREQUENCY, as the Q and the frequency."""
    if given is None:
        return None, None
    if not isinstance(given, str):
        return positive_number(given, name), None
    q, at, frequency = given.partition("@")
    if not re.fullmatch(NUMBER, q.strip()):
        raise InputError(f"Cannot read {name} {given!r}; write it like 30 or 30@1GHz.")
    where = f"the frequency of {name}"
    return positive_number(float(q), name), (
        positive_number(parse_quantity(frequency, "Hz", where), where.capitalize()) if at else None
    )


def parse_impedance(text: str) -> complex | None:
    """Ohms as in 200, 12-30j or 12-j30; None for text that is no impedance, such as a file's name."""
    if len(text) > 200 or "_" in text:
        return None
    bare = re.sub(r"\s+|(ohms?|ω)$", "", text.strip().lower())
    bare = re.sub(rf"[ij]({NUMBER})$", r"\1j", re.sub(r"i$", "j", bare))
    try:
        impedance = complex(bare)
    except ValueError:
        return None
    return impedance if cmath.isfinite(impedance) else None


def _in_si(number: str, written_unit: str, unit: str, what: str, example: str) -> float:
    if unit == "Ω" and written_unit.lower() in ("", "ohm", "ohms", "ω"):
        return positive_number(float(number), what, or_zero=True)
    if unit == "m" and written_unit.lower() in ("mil", "mils"):
        return positive_number(float(number) * 25.4e-6, what)
    if not written_unit:
        raise InputError(f"There is no unit in {what}; write it like {example}.")
    if unit == "Hz" and written_unit.lower() in HERTZ_EXPONENTS:  # nobody who types mhz means millihertz
        return positive_number(float(Decimal(number).scaleb(HERTZ_EXPONENTS[written_unit.lower()])), what, or_zero=True)
    try:
        prefix = Quantity(f"1{written_unit}")
    except QuantiPhyError:
        prefix = None
    if prefix is None or unit == "Hz" or prefix.units.upper() != unit.upper():
        raise InputError(f"Cannot use the unit {written_unit!r} in {what}; write it like {example}.")
    return positive_number(float(Decimal(number) * Decimal(repr(float(prefix)))), what, or_zero=True)
