"""Parse quantities as people type them: 2.45GHz, 791-960MHz, 30@1GHz, 12-30j, 1kohm, 4n7, 0.5-22NH.

Throughout, `unit` is the symbol of an SI unit, and `name` is what an error calls the quantity, such as "the band".
"""

import cmath
import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats, finite_number, positive_number, whole_number
from srft._errors import InputError
from srft.circuit._microstrip import Substrate
from srft.circuit._units import engineering
from srft.scattering._frequency import MOST_POINTS

# A decimal number without a sign: "12", "4.7", ".5", "1e-9".
NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
HERTZ_EXPONENTS = {"hz": 0, "khz": 3, "mhz": 6, "ghz": 9, "thz": 12}

# A number and the letters of its unit, if it has one: "2.45 GHz".
_AMOUNT = re.compile(rf"\s*({NUMBER})\s*([^\W\d]*)\s*")
# Two such amounts with a dash between them: "791-960MHz".
_SPAN = re.compile(rf"{_AMOUNT.pattern}[-–]{_AMOUNT.pattern}")
# A prefix in place of the decimal point, as parts are marked: "4n7", "2R2".
_PREFIX_AS_POINT = re.compile(r"(?<![0-9.])([0-9]+)([fpnuµμmkgr])([0-9]+)(?![0-9.])", re.I)
# A resistance or a reactance, whose j may stand before the number, after it or after the prefix: "1k", "-j30", "+2kj".
_IMPEDANCE_TERM = re.compile(
    rf"(?P<sign>[-+]?)(?P<j_before>[ij]?)(?P<number>{NUMBER})"
    r"(?P<j_after>[ij]?)(?P<prefix>meg|[mkgr]?)(?P<j_last>[ij]?)",
    re.I,
)
# An impedance in brackets, with a prefix for all of it: "(1.2-j0.3)k".
_BRACKETED_IMPEDANCE = re.compile(r"\((.*)\)(meg|[mkg]?)", re.I)
# The unit at the end of an impedance: "ohm" in "50ohm".
_OHM_ENDING = re.compile(r"(ohms?|ω)$", re.I)
# A power in decibels: "30 dBm", "-3dBW".
_POWER_IN_DB = re.compile(rf"(?P<number>[-+]?{NUMBER}) ?dB(?P<reference>[mW])", re.I)
# The number of points in a sweep: "591".
_POINT_COUNT = re.compile(r"\s*[0-9]{1,9}\s*")

_SPAN_HEADROOM = 100  # a span may end this many times above any real value, to mean no limit
_LONGEST_IMPEDANCE = 200  # characters
_HIGHEST_DB = 999  # far more would overflow before it could be refused
_LOWEST_LEVEL = 1e-18  # watts, volts or amperes
_HIGHEST_LEVEL = 1e7


class _Unit(NamedTuple):
    """How a unit may be written, and the values in it that a circuit can have."""

    spellings: str  # a regular expression in lower case
    prefix_exponents: dict[str, int]
    least: float
    most: float
    example: str
    span_example: str


# Each unit has only the prefixes that make sense for it, so that their case need not matter: PF is no petafarad.
_SMALL_PREFIXES = {"a": -18, "f": -15, "p": -12, "n": -9, "u": -6, "μ": -6, "m": -3}
_HERTZ_PREFIXES = {"k": 3, "m": 6, "meg": 6, "g": 9, "t": 12}
_OHM_PREFIXES = {"u": -6, "μ": -6, "m": -3, "k": 3, "meg": 6, "g": 9}
_UNITS = {
    "Hz": _Unit("hz|hertz", _HERTZ_PREFIXES, 0.0, 1e15, "2.45GHz", "791-960MHz"),
    "H": _Unit("h|henry", _SMALL_PREFIXES, 1e-15, 1e-2, "5.6nH", "1-47nH"),
    "F": _Unit("f|farad", _SMALL_PREFIXES, 1e-18, 1e-2, "1.2pF", "0.2-100pF"),
    "s": _Unit("s|sec", _SMALL_PREFIXES, 1e-18, 1e-3, "120ps", "10-500ps"),
    "m": _Unit("m", _SMALL_PREFIXES | {"c": -2}, 1e-9, 1.0, "0.8mm", "1-9mm"),
    "Ω": _Unit("ohms?|ω|r", _OHM_PREFIXES, 1e-9, 1e4, "50ohm", "20-120ohm"),
}
_IMPERIAL_IN_METRES = {"mil": "25.4e-6", "mils": "25.4e-6", "in": "0.0254", "inch": "0.0254"}
_LEVEL_PREFIXES = {"": 0, "k": 3, "m": -3, "u": -6, "μ": -6, "n": -9}
_LEVEL_EXAMPLES = {"W": "100W, 50mW or 30dBm", "V": "500V or 1.2kV", "A": "2A or 300mA"}


def parse_quantity(given: str | float, unit: str, name: str, *, most: float | None = None) -> float:
    """Read a number in SI units, or text with its unit, and return the value in SI units.

    The value must be zero or one that a circuit can have. `most` replaces the usual upper limit.

    >>> parse_quantity("2.45 GHz", "Hz", "frequency"), parse_quantity("4N7", "H", "inductance")
    (2450000000.0, 4.7e-09)
    """
    value = _parse_amount(given, unit, name)
    _check_plausible(value, unit, f"{name} {given!r}", _UNITS[unit].least, most or _UNITS[unit].most)
    return value


def parse_span(given: str | tuple[str | float, str | float], unit: str, name: str) -> tuple[float, float]:
    """Read a range, and return its lower and upper end in SI units.

    It may be LOW-HIGH with a unit on the second number or on both, a pair of quantities, or text with a single one.

    >>> parse_span("791-960MHz", "Hz", "the band")
    (791000000.0, 960000000.0)
    """
    description = f"{name} {given!r}"
    low, high = _parse_ends(given, unit, name)
    if low > high:
        raise InputError(f"Cannot use {description}: it runs backwards. Put the lower end first.")
    if high == 0:
        raise InputError(f"Cannot use {description}: its upper end must be above zero.")
    _check_plausible(low, unit, description, 0.0, _UNITS[unit].most)
    _check_plausible(high, unit, description, _UNITS[unit].least, _SPAN_HEADROOM * _UNITS[unit].most)
    return low, high


def parse_sweep(text: str) -> Floats:
    """Read LOW-HIGH:POINTS, like 0.1-6GHz:591, as evenly spaced frequencies in Hz."""
    span, _, count = text.partition(":")
    if not _POINT_COUNT.fullmatch(count):
        raise InputError(f"Cannot read the frequencies {text!r}; write them with their number, like 0.1-6GHz:591.")
    points = whole_number(int(count), "The number of frequencies", 1, MOST_POINTS)
    low, high = parse_span(span, "Hz", "the frequencies")
    return np.unique(np.linspace(low, high, points))


def parse_substrate(text: str) -> Substrate:
    """Read a substrate like er=3.66,h=0.508mm,tand=0.004,t=35um. Left out, tand is 0 and t is 35um."""
    fields = {"tand": "0", "t": "35um"}
    for term in str(text).split(","):
        key, _, value = term.partition("=")
        fields[key.strip().lower()] = value.strip()
    has_right_keys = fields.keys() == {"er", "h", "tand", "t"}
    if not (has_right_keys and re.fullmatch(NUMBER, fields["er"]) and re.fullmatch(NUMBER, fields["tand"])):
        raise InputError(f"Cannot read the substrate {text!r}; write it like er=3.66,h=0.508mm,tand=0.004,t=35um.")
    height = parse_quantity(fields["h"], "m", "the substrate's h")
    thickness = parse_quantity(fields["t"], "m", "the substrate's t")
    return Substrate(float(fields["er"]), height, loss_tangent=float(fields["tand"]), thickness=thickness)


def parse_q(given: str | float | None, name: str) -> tuple[float | None, float | None]:
    """Read a quality factor like 30 or 30@1GHz, and return the Q and its frequency in Hz. What is not given is None."""
    if given is None:
        return None, None
    if not isinstance(given, str):
        return positive_number(given, name), None
    q_text, at_sign, frequency_text = given.partition("@")
    if not re.fullmatch(NUMBER, q_text.strip()):
        raise InputError(f"Cannot read {name} {given!r}; write it like 30 or 30@1GHz.")
    q = positive_number(float(q_text), name)
    if not at_sign:
        return q, None
    frequency_name = f"the frequency of {name}"
    frequency = parse_quantity(frequency_text, "Hz", frequency_name)
    return q, positive_number(frequency, frequency_name.capitalize())


def parse_impedance(text: str) -> complex | None:
    """Read ohms like 200, 12-30j, 12-j30, 4k7 or 1k-j200. Return None for other text, such as a file's name.

    >>> parse_impedance("1kohm"), parse_impedance("(1.2-j0.3) kOhm")
    ((1000+0j), (1200-300j))
    """
    if len(text) > _LONGEST_IMPEDANCE or "_" in text:  # complex() would take 1_0 for 10
        return None
    compact = "".join(text.split())
    without_unit = _OHM_ENDING.sub("", compact)
    try:
        impedance: complex | None = complex(re.sub(r"[iI]$", "j", without_unit))
    except ValueError:
        impedance = _parse_impedance_terms(without_unit, has_unit=without_unit != compact)
    if impedance is None or not cmath.isfinite(impedance):
        return None
    return impedance


def parse_level(given: str | float, unit: str, name: str) -> float:
    """Read a power, a voltage or a current above zero, for the `unit` "W", "V" or "A".

    A power may be in dBm or dBW. MW is refused, as it may be mega or milli.

    >>> parse_level("30dBm", "W", "the power"), parse_level("1.2KV", "V", "the voltage")
    (1.0, 1200.0)
    """
    value = _parse_level_text(given, unit, name) if isinstance(given, str) else given
    level = positive_number(value, name.capitalize())
    if not _LOWEST_LEVEL <= level <= _HIGHEST_LEVEL:
        raise InputError(f"Cannot use {name} {given!r}: no circuit has that. Check its unit.")
    return level


def parse_number(given: str | float, name: str, least: float, most: float, unit: str = "") -> float:
    """Read a plain number from `least` to `most`. As text it may end in its unit, such as "dB", without a prefix."""
    if isinstance(given, str):
        match = re.fullmatch(rf"\s*([-+]?{NUMBER})\s*(?:{unit})?\s*", given, re.I)
        if match:
            given = float(match[1])
    value = finite_number(given, name)
    if not least <= value <= most:
        raise InputError(f"{name} must be from {least:g} to {most:g}, not {value:g}.")
    return value


def _parse_amount(given: str | float, unit: str, name: str) -> float:
    """Read a quantity that is not negative, without asking whether a circuit can have it."""
    if not isinstance(given, str):
        return positive_number(given, name, or_zero=True)
    example = _UNITS[unit].example
    amount = _AMOUNT.fullmatch(_restore_decimal_points(given))
    if not amount:
        raise InputError(f"Cannot read {name} {given!r}; write it like {example}.")
    number, written_unit = amount.groups()
    if number == "0" and not written_unit:  # zero is the same in every unit
        return 0.0
    return _in_si_units(number, written_unit, unit, f"{name} {given!r}", example)


def _parse_ends(given: str | tuple[str | float, str | float], unit: str, name: str) -> tuple[float, float]:
    """Read the two ends of a range, without checking their order or their size."""
    description = f"{name} {given!r}"
    example = _UNITS[unit].span_example
    if isinstance(given, str):
        text = _restore_decimal_points(given)
        if _AMOUNT.fullmatch(text):  # first, since 5e-9H also looks like a span
            value = _parse_amount(given, unit, name)
            return value, value
        span = _SPAN.fullmatch(text)
        if span:
            low_number, low_unit, high_number, high_unit = span.groups()
            high = _in_si_units(high_number, high_unit, unit, description, example)
            low = _in_si_units(low_number, low_unit or high_unit, unit, description, example)
            return low, high
    elif hasattr(given, "__len__") and len(given) == 2:
        low, high = (_parse_amount(end, unit, f"An end of {name}") for end in given)
        return low, high
    raise InputError(f"Cannot read {description}; write it as LOW-HIGH, like {example}.")


def _parse_impedance_terms(text: str, has_unit: bool) -> complex | None:
    """Read a resistance, a reactance, or a resistance and then a reactance. Return None for any other text.

    Each may have a prefix, or both may stand in brackets before one. `has_unit` says that "ohm" followed the text.
    """
    brackets = _BRACKETED_IMPEDANCE.fullmatch(text)
    inner = _restore_decimal_points(brackets[1] if brackets else text)
    shared_prefix = brackets[2] if brackets else ""
    terms = list(_IMPEDANCE_TERM.finditer(inner))
    if "".join(term[0] for term in terms) != inner:
        return None

    j_counts = [len(term["j_before"] + term["j_after"] + term["j_last"]) for term in terms]
    is_resistance = j_counts == [0]
    is_reactance = j_counts == [1]
    is_both = j_counts == [0, 1] and terms[1]["sign"] != ""
    if not (is_resistance or is_reactance or is_both):
        return None
    if shared_prefix and any(term["prefix"] for term in terms):
        return None
    if is_both and has_unit and not brackets and terms[1]["prefix"] and not terms[0]["prefix"]:
        raise InputError(
            f"In the impedance {text!r} the prefix may belong to both numbers or to the second. "
            "Write it like (1.2-j0.3)kohm or 100-j1k."
        )

    ohms = []
    for term in terms:
        factor = _si_factor(term["prefix"] or shared_prefix, "Ω") or 1
        ohms.append(float(Decimal(term["sign"] + term["number"]) * factor))
    return complex(0, ohms[0]) if is_reactance else complex(*ohms)


def _parse_level_text(given: str, unit: str, name: str) -> float:
    """Convert text like 30dBm or 1.2kV to watts, volts or amperes."""
    text = given.strip()
    decibels = _POWER_IN_DB.fullmatch(text)
    if decibels and unit == "W":
        exponent = min(float(decibels["number"]), _HIGHEST_DB) / 10
        if decibels["reference"].lower() == "m":
            exponent -= 3
        return 10**exponent
    amount = re.fullmatch(rf"({NUMBER}) ?([kmuµμn]?){unit}", text, re.I)
    if not amount or text.endswith("MW"):
        raise InputError(f"Cannot read {name} {given!r}; write it like {_LEVEL_EXAMPLES[unit]}.")
    number, prefix = amount.groups()
    return float(Decimal(number).scaleb(_LEVEL_PREFIXES[prefix.casefold()]))


def _restore_decimal_points(text: str) -> str:
    """Rewrite 4n7, which is how parts are marked, as 4.7n."""
    return _PREFIX_AS_POINT.sub(r"\1.\3\2", text)


def _in_si_units(number: str, written_unit: str, unit: str, description: str, example: str) -> float:
    """Scale a number by the unit that was written after it. Only ohms may go without one."""
    if not written_unit and unit != "Ω":
        raise InputError(f"There is no unit in {description}; write it like {example}.")
    factor = _si_factor(written_unit, unit)
    if factor is None:
        raise InputError(f"Cannot use the unit {written_unit!r} in {description}; write it like {example}.")
    return positive_number(float(Decimal(number) * factor), description, or_zero=True)


def _si_factor(written: str, unit: str) -> Decimal | None:
    """Return the factor that a prefix, the unit or both stand for, such as 1e-9 for "nH"; None for anything else."""
    folded = written.casefold()
    if unit == "m" and folded in _IMPERIAL_IN_METRES:
        return Decimal(_IMPERIAL_IN_METRES[folded])
    prefix = re.sub(rf"(?:{_UNITS[unit].spellings})$", "", folded)
    if written == "f":  # 50f is femto, as in SPICE, and not farad
        prefix = "f"
    if unit == "Ω" and prefix == "m" and written[0] == "M":  # circuits have both milliohms and megohms
        prefix = "meg"
    exponent = _UNITS[unit].prefix_exponents.get(prefix) if prefix else 0
    return None if exponent is None else Decimal(10) ** exponent


def _check_plausible(value: float, unit: str, description: str, least: float, most: float) -> None:
    """Refuse a value that is neither zero nor within the limits, as its unit is then most likely wrong."""
    if value == 0 or least <= value <= most:
        return
    side = "above" if value > most else "below"
    limit = most if value > most else least
    raise InputError(
        f"Cannot use {description}: {engineering(value, unit)} is {side} anything in a circuit, and the limit is "
        f"{engineering(limit, unit)}. Check the unit, as in {_UNITS[unit].example}; a bare number is in {unit}."
    )
