"""Reading a part's kind and value from the name and the comments of its vendor's file.

A code such as 470 may mean 47 pF, 47 nH or 47 µH, so a *marking* keeps every possible *reading*, and the data decide.
All the patterns are for text in capitals.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from srft.circuit.elements._arm_fit import Kind

Reading = tuple[Kind, float]  # "L" with henries, or "C" with farads

_MOST_CHARACTERS = 4000  # of a name or of the comments
_PREFIXES = {"P": 1e-12, "N": 1e-9, "U": 1e-6}
_KIND_OF_UNIT: dict[str, Kind] = {"H": "L", "F": "C"}
_KIND_WORDS: dict[Kind, str] = {"L": r"\bINDUCTORS?\b", "C": r"\b(?:CAPACITORS?|MLCC)\b"}
_WORD_START = r"(?<![A-Z\d])"

# Part numbers whose layout is known, so that a case size or a voltage is never taken for the value.
_CAPACITOR_CODE = r"(\dR\d|R\d\d|\d\d\d)"
_INDUCTOR_CODE = r"(\dN\d|\d\dN|N\d\d|R\d\d|\dR\d|\d\d\d)"
_KNOWN_SERIES: tuple[tuple[Kind, str], ...] = (
    ("C", rf"G[A-Z][A-Z]\d\d\w(?:\d[A-Z]|[A-Z]\d)\w\w{_CAPACITOR_CODE}"),  # Murata GRM1555C1H470
    ("C", rf"C(?:\d{{4}}|GA\w\w\w)(?:C0G|NP0|CH|JB|X\d[A-Z])\d[A-Z]{_CAPACITOR_CODE}"),  # TDK C1005C0G1H470
    ("C", rf"(?:0201|0402|0603|0805|1206)[1-7YZ][ACJKU]{_CAPACITOR_CODE}[A-Z]"),  # AVX 04025A470J
    ("C", rf"(?:\d\d\d)?R(?:03|05|07|14|15)[SL]{_CAPACITOR_CODE}"),  # Johanson 250R05L0R2
    ("C", rf"(?:ATC)?[1678]00[ABFLS]{_CAPACITOR_CODE}"),  # ATC 600S470
    ("L", rf"LQ[GPW]\d\d[A-Z][A-Z]{_INDUCTOR_CODE}"),  # Murata LQW15AN1N8
    ("L", rf"M(?:LG|LK|HQ)\d{{4}}[A-Z][A-Z]?{_INDUCTOR_CODE}"),  # TDK MLG1005S1N8
    ("L", rf"L-?\d\d[CW]{_INDUCTOR_CODE}"),  # Johanson L-07C1N8
    ("L", rf"\d\d(?:\d\d)?(?:CS|CT|DC|DS|HP|HQ|HS|HT|AF)-?{_INDUCTOR_CODE}"),  # Coilcraft 0402CS-1N8, 04CSR10
)

# Codes that may be the value in any other part number.
_PREFIX_AS_POINT = re.compile(r"(?<![\d.])(\d\d?)([PN])(\d?)(?![\dP])")  # 4P7, 1N8, 10N
_ANY_CODE = re.compile(r"(\dR\d|(?<!\d)R\d\d)(?!\d)|(?<=\d)[A-Z]{1,4}-?([1-9]\d\d)(?![\d.])")  # 4R7 or R10; or 471
_WUERTH_CODE = re.compile(rf"{_WORD_START}744\d{{3,4}}([0-3])(\d\d)(?!\d)")  # 744765018 is 1.8 nH, 744765118 is 18 nH
_LABELLED_PART_NUMBER = re.compile(r"(?:P/N|PART(?: *(?:NUMBER|NAME|NO\b)| *:))\W*(\S+)")

# Values that are written out with their unit.
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?"
_UNIT = r"[PNU][FH](?![A-Z])"
_LABEL = r"(?<![A-Z\d])(?:L|C|INDUCTANCE|CAPACITANCE|VALUE)"
_WITH_UNIT = re.compile(r"(?<![\d.])(\d*[.P]?\d+) ?([PNU])([FH])(?![A-Z])")  # 4.7pF, 4p7pF, 10 nH
_STATED = re.compile(rf"{_LABEL}[ \t]*[=:]?[ \t]*({_NUMBER})[ \t]*[\[(]?({_UNIT})")  # L=470nH, Inductance: 0.47 [uH]
_STATED_AFTER_UNIT = re.compile(rf"{_LABEL}[ _]?[\[(]?({_UNIT})[\])]?[ \t]*[=:][ \t]*({_NUMBER})")  # L[nH] = 470
_VALUE_VARIABLE = re.compile(r"(?:[LC]|IND|CAP|INDUCTANCE|CAPACITANCE|NOMINAL)?_?(?:VAL|VALUE|NOM)?")  # of MDIF

_BEAD_WORDS = re.compile(r"(?<![A-Z])BEADS?(?![A-Z])|\d ?(?:OHMS?|Ω) ?(?:AT|@) ?100 ?MHZ")
_BEAD_SERIES = re.compile(
    _WORD_START
    + r"(?:BL[AEM]\d\d[A-Z]"  # Murata
    + r"|M[MP]Z\d{4}"  # TDK
    + r"|BK[HP]?\d{4}[A-Z]|FBM[HJ]\d{4}"  # Taiyo Yuden
    + r"|CI[BCMS]\d\d[A-Z]\d{3}"  # Samsung
    + r"|(?:HI|HZ|LI|MI)\d{4}[A-Z]\d{3}R"  # Laird
    + r"|74279\d{2,4}(?!\d))"  # Würth
)


class Marking(NamedTuple):
    """What a file's name and comments say of its part."""

    kind: Kind | None  # None if they do not say
    values: tuple[Reading, ...]  # each way to read them
    is_certain: bool  # whether the part must have one of those values; otherwise they may be no values at all
    stated: tuple[Reading, ...] = ()  # those of them that a comment labels as values, as in L=470nH
    ohms: tuple[float, ...] = ()  # what the codes would mean on a ferrite bead
    is_bead: bool = False


def read_marking(name: str, comments: str = "") -> Marking:
    """Read the kind and the value of a part from its name, or else from the comments of its file.

    >>> read_marking("GRM1555C1H470JA01").values
    (('C', 4.7e-11),)
    """
    name = _in_capitals(name)
    comments = _in_capitals(comments)
    if _names_a_bead(name):
        return Marking(None, (), is_certain=False, is_bead=True)
    for readings in (_read_known_series(name), _read_with_units(name), _read_known_series(comments)):
        kinds = {kind for kind, _ in readings}
        if len(kinds) == 1:
            return Marking(kinds.pop(), tuple(readings), is_certain=True)
    return _uncertain_marking(name, comments)


def _uncertain_marking(name: str, comments: str) -> Marking:
    """Collect all that might be a value, where neither a known series nor the name settles it."""
    words = f"{name.replace('_', ' ')} {comments}"
    named_kinds = [kind for kind, pattern in _KIND_WORDS.items() if re.search(pattern, words)]
    part_numbers = " ".join(_LABELLED_PART_NUMBER.findall(comments))
    stated = _read_stated(comments)
    readings = (
        *_read_with_units(name),
        *_guess_from_codes(name),
        *_guess_from_codes(part_numbers),
        *stated,
        *_read_with_units(comments)[:1],  # after the first, a comment's values are those of parasitics and pads
    )
    digit_codes = [digits for _, digits in _ANY_CODE.findall(f"{name} {part_numbers}") if digits]
    return Marking(
        named_kinds[0] if len(named_kinds) == 1 else None,
        readings,
        is_certain=False,
        stated=tuple(stated),
        ohms=tuple(map(_number_in_code, digit_codes)),
        is_bead=_names_a_bead(comments),
    )


def read_block_marking(variables: Mapping[str, str], comments: str) -> Marking:
    """Read the marking of one block of an MDIF file, whose variables stand for a part's name.

    >>> read_block_marking({"C_pF": "2.2"}, "").values
    (('C', 2.2e-12),)
    """
    words = []
    bare_numbers = []  # values without a unit
    for label, text in variables.items():
        label = _in_capitals(label)
        text = _in_capitals(text)
        numbers = [float(word) for word in text.split() if re.fullmatch(_NUMBER, word)]
        if numbers:
            number = numbers[-1]  # a list may count its entries first, as in "3. 2.20"
            unit = re.search(_UNIT, label)
            if unit:
                words.append(f"{number:f}{unit[0]}")
            elif _VALUE_VARIABLE.fullmatch(label):
                bare_numbers.append(number)
        words.append(text)
    marking = read_marking(" ".join(words), comments)
    if marking.is_certain:
        return marking

    # The data tell which unit a bare number has.
    readings = list(marking.values)
    for number in bare_numbers:
        for kind in _KIND_WORDS:
            readings += [_reading(kind, number * scale) for scale in (1.0, *_PREFIXES.values())]
    return marking._replace(values=tuple(readings))


def _in_capitals(text: str) -> str:
    """Cut a text to a sane length and put it in capitals, with U for micro."""
    return re.sub("[µμ]", "u", text[:_MOST_CHARACTERS]).upper()


def _names_a_bead(text: str) -> bool:
    return bool(_BEAD_SERIES.search(text) or _BEAD_WORDS.search(text))


def _read_stated(text: str) -> list[Reading]:
    """Read the first inductance and the first capacitance that are labelled as such."""
    quantities = _STATED.findall(text)
    quantities += [(number, unit) for unit, number in _STATED_AFTER_UNIT.findall(text)]
    first_values: dict[Kind, float] = {}
    for number, (prefix, unit) in quantities:
        first_values.setdefault(_KIND_OF_UNIT[unit], float(number) * _PREFIXES[prefix])
    return [_reading(kind, value) for kind, value in first_values.items()]


def _read_with_units(text: str) -> list[Reading]:
    """Read every value that is written with its unit, such as 4.7PF. A P may stand for the decimal point."""
    readings = []
    for digits, prefix, unit in _WITH_UNIT.findall(text):
        number = float(digits.replace("P", "."))
        readings.append(_reading(_KIND_OF_UNIT[unit], number * _PREFIXES[prefix]))
    return readings


def _read_known_series(text: str) -> list[Reading]:
    """Read the value in any part number whose layout is known."""
    readings = []
    for kind, pattern in _KNOWN_SERIES:
        match = re.search(rf"{_WORD_START}{pattern}(?!\d)", text)
        if match is None:
            continue
        code = match[1]
        if kind == "L" and re.fullmatch(r"0\d0", code):  # it drops the tenths: Coilcraft's 0805CS-060 is 6.8 nH
            readings += [_decode(kind, f"{code[1]}N{tenths}") for tenths in range(10)]
        else:
            readings.append(_decode(kind, code))
    return readings


def _guess_from_codes(text: str) -> list[Reading]:
    """Read the usual codes in a part number of unknown layout, in every way that they may be meant."""
    readings = []
    for exponent, digits in _WUERTH_CODE.findall(text):
        readings.append(_reading("L", int(digits) * 10.0 ** (int(exponent) - 10)))
    for whole, prefix, tenths in _PREFIX_AS_POINT.findall(text):
        value = float(f"{whole}.{tenths}") * _PREFIXES[prefix]
        readings += [_reading("C", value), _reading("L", value)]
    for letter_code, digit_code in _ANY_CODE.findall(text):
        number = _number_in_code(letter_code or digit_code)
        # Makers of inductors count in nH or in µH.
        readings += [_reading("C", number * 1e-12), _reading("L", number * 1e-9), _reading("L", number * 1e-6)]
    return readings


def _decode(kind: Kind, code: str) -> Reading:
    """Read a known series' code. A capacitor's is in pF. An inductor's is in µH if it has an R, and otherwise in nH."""
    if kind == "C":
        unit = 1e-12
    elif "R" in code:
        unit = 1e-6
    else:
        unit = 1e-9
    return _reading(kind, _number_in_code(code) * unit)


def _number_in_code(code: str) -> float:
    """Read a code of three characters, such as 4R7 for 4.7 or 471 for 470.

    A letter is the decimal point. Otherwise the last digit counts zeros, but 8 means a hundredth and 9 a tenth.
    """
    if not code.isdigit():
        return float(re.sub("[RN]", ".", code))
    exponent = {"8": -2, "9": -1}.get(code[2], int(code[2]))
    return int(code[:2]) * 10.0**exponent


def _reading(kind: Kind, value: float) -> Reading:
    """Round off what scaling has left, so that equal readings compare equal."""
    return kind, float(f"{value:.6g}")
