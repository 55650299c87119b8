"""What the name and the comments of a vendor's file say of its part."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from srft.circuit.elements._arm_fit import Kind

Value = tuple[Kind, float]

_PREFIXES = {"P": 1e-12, "N": 1e-9, "U": 1e-6}
_CODE = r"(\dR\d|R\d\d|\d\d\d)"
_COIL_CODE = r"(\dN\d|\d\dN|N\d\d|R\d\d|\dR\d|\d\d\d)"
# Part numbers whose layout is known, so that a case size or a voltage is never taken for the value.
_SERIES: tuple[tuple[Kind, str], ...] = (
    ("C", rf"G[A-Z][A-Z]\d\d\w(?:\d[A-Z]|[A-Z]\d)\w\w{_CODE}"),  # Murata GRM1555C1H470
    ("C", rf"C(?:\d{{4}}|GA\w\w\w)(?:C0G|NP0|CH|JB|X\d[A-Z])\d[A-Z]{_CODE}"),  # TDK C1005C0G1H470
    ("C", rf"(?:0201|0402|0603|0805|1206)[1-7YZ][ACJKU]{_CODE}[A-Z]"),  # AVX 04025A470J
    ("C", rf"(?:\d\d\d)?R(?:03|05|07|14|15)[SL]{_CODE}"),  # Johanson 250R05L0R2
    ("C", rf"(?:ATC)?[1678]00[ABFLS]{_CODE}"),  # ATC 600S470
    ("L", rf"LQ[GPW]\d\d[A-Z][A-Z]{_COIL_CODE}"),  # Murata LQW15AN1N8
    ("L", rf"M(?:LG|LK|HQ)\d{{4}}[A-Z][A-Z]?{_COIL_CODE}"),  # TDK MLG1005S1N8
    ("L", rf"L-?\d\d[CW]{_COIL_CODE}"),  # Johanson L-07C1N8
    ("L", rf"\d\d(?:\d\d)?(?:CS|CT|DC|DS|HP|HQ|HS|HT|AF)-?{_COIL_CODE}"),  # Coilcraft 0402CS-1N8, 04CSR10
)
_START = r"(?<![A-Z\d])"
_PLAIN = re.compile(r"(?<![\d.])(\d*[.P]?\d+) ?([PNU])([FH])(?![A-Z])")
_SHORT = re.compile(r"(?<![\d.])(\d\d?)([PN])(\d?)(?![\dP])")  # 4P7, 1N8, 10N
_ANY_CODE = re.compile(r"(\dR\d|(?<!\d)R\d\d)(?!\d)|(?<=\d)[A-Z]{1,4}-?([1-9]\d\d)(?![\d.])")
_WUERTH = re.compile(rf"{_START}744\d{{3,4}}([0-3])(\d\d)(?!\d)")  # 744765018 is 1.8 nH, and 744765118 is 18 nH
_WORDS: dict[Kind, str] = {"L": r"\bINDUCTORS?\b", "C": r"\b(?:CAPACITORS?|MLCC)\b"}
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?"
_UNIT = r"[PNU][FH](?![A-Z])"
_LABEL = r"(?<![A-Z\d])(?:L|C|INDUCTANCE|CAPACITANCE|VALUE)"
_STATED = re.compile(rf"{_LABEL}[ \t]*[=:]?[ \t]*({_NUMBER})[ \t]*[\[(]?({_UNIT})")  # L=470nH, Inductance: 0.47 [uH]
_STATED_AFTER_UNIT = re.compile(rf"{_LABEL}[ _]?[\[(]?({_UNIT})[\])]?[ \t]*[=:][ \t]*({_NUMBER})")  # L[nH] = 470
_VALUE_VARIABLE = re.compile(r"(?:[LC]|IND|CAP|INDUCTANCE|CAPACITANCE|NOMINAL)?_?(?:VAL|VALUE|NOM)?")
_BEAD_WORDS = re.compile(r"(?<![A-Z])BEADS?(?![A-Z])|\d ?(?:OHMS?|Ω) ?(?:AT|@) ?100 ?MHZ")
_BEAD_SERIES = re.compile(
    _START
    + r"(?:BL[AEM]\d\d[A-Z]"  # Murata
    + r"|M[MP]Z\d{4}"  # TDK
    + r"|BK[HP]?\d{4}[A-Z]|FBM[HJ]\d{4}"  # Taiyo Yuden
    + r"|CI[BCMS]\d\d[A-Z]\d{3}"  # Samsung
    + r"|(?:HI|HZ|LI|MI)\d{4}[A-Z]\d{3}R"  # Laird
    + r"|74279\d{2,4}(?!\d))"  # Würth
)
_MOST_TEXT = 4000


class Marking(NamedTuple):
    kind: Kind | None
    values: tuple[Value, ...]  # each way to read it
    is_certain: bool  # whether the part must have one of them, or they may be no values at all
    stated: tuple[Value, ...] = ()  # those of them that a comment labels as values, as in L=470nH
    ohms: tuple[float, ...] = ()  # what its codes would mean on a ferrite bead
    is_bead: bool = False


def read_marking(name: str, comments: str = "") -> Marking:
    """Read the kind and the value of a part from its name, or else from the comments of its file.

    >>> read_marking("GRM1555C1H470JA01").values
    (('C', 4.7e-11),)
    """
    name, comments = _capitals(name), _capitals(comments)
    if _BEAD_SERIES.search(name) or _BEAD_WORDS.search(name):
        return Marking(None, (), False, is_bead=True)
    for values in (_of_series(name), _plain(name), _of_series(comments)):
        if len({kind for kind, _ in values}) == 1:
            return Marking(values[0][0], tuple(values), True)
    named = [kind for kind, word in _WORDS.items() if re.search(word, f"{name.replace('_', ' ')} {comments}")]
    numbers = " ".join(re.findall(r"(?:P/N|PART(?: *(?:NUMBER|NAME|NO\b)| *:))\W*(\S+)", comments))
    stated = _stated(comments)
    # After the first, a comment's values are those of parasitics and pads.
    values = [*_plain(name), *_guessed(name), *_guessed(numbers), *stated, *_plain(comments)[:1]]
    return Marking(
        named[0] if len(named) == 1 else None,
        tuple(values),
        False,
        stated=tuple(stated),
        ohms=tuple(_number(digits) for _, digits in _ANY_CODE.findall(f"{name} {numbers}") if digits),
        is_bead=bool(_BEAD_SERIES.search(comments) or _BEAD_WORDS.search(comments)),
    )


def read_block_marking(variables: Mapping[str, str], comments: str) -> Marking:
    """Read the marking of one block of an MDIF file, whose variables stand for a part's name.

    >>> read_block_marking({"C_pF": "2.2"}, "").values
    (('C', 2.2e-12),)
    """
    words, bare_numbers = [], []
    for label, text in variables.items():
        label, text = _capitals(label), _capitals(text)
        numbers = [float(word) for word in text.split() if re.fullmatch(_NUMBER, word)]
        unit = re.search(_UNIT, label)
        if numbers and unit:  # the last, since a list may count its entries, as in "3. 2.20"
            words.append(f"{numbers[-1]:f}{unit[0]}")
        elif numbers and _VALUE_VARIABLE.fullmatch(label):
            bare_numbers.append(numbers[-1])
        words.append(text)
    marking = read_marking(" ".join(words), comments)
    if marking.is_certain:
        return marking
    # The data tell which unit a bare number has.
    scales = (1.0, *_PREFIXES.values())
    readings = [_value(kind, number * scale) for number in bare_numbers for kind in _WORDS for scale in scales]
    return marking._replace(values=(*marking.values, *readings))


def _capitals(text: str) -> str:
    return re.sub("[µμ]", "u", text[:_MOST_TEXT]).upper()


def _stated(text: str) -> list[Value]:
    """The first inductance and the first capacitance that are labelled as such."""
    found = _STATED.findall(text) + [(number, unit) for unit, number in _STATED_AFTER_UNIT.findall(text)]
    sizes: dict[Kind, float] = {}
    for number, (prefix, unit) in found:
        sizes.setdefault("L" if unit == "H" else "C", float(number) * _PREFIXES[prefix])
    return [_value(kind, size) for kind, size in sizes.items()]


def _plain(text: str) -> list[Value]:
    return [
        _value("L" if unit == "H" else "C", float(number.replace("P", ".")) * _PREFIXES[prefix])
        for number, prefix, unit in _PLAIN.findall(text)
    ]


def _of_series(text: str) -> list[Value]:
    values = []
    for kind, pattern in _SERIES:
        match = re.search(rf"{_START}{pattern}(?!\d)", text)
        if match is None:
            continue
        code = match[1]
        if kind == "L" and re.fullmatch(r"0\d0", code):  # it drops the tenths: Coilcraft's 0805CS-060 is 6.8 nH
            values += [_decoded(kind, f"{code[1]}N{tenths}") for tenths in range(10)]
        else:
            values.append(_decoded(kind, code))
    return values


def _guessed(text: str) -> list[Value]:
    """The usual codes in a part number of unknown layout."""
    values = [_value("L", int(digits) * 10.0 ** (int(power) - 10)) for power, digits in _WUERTH.findall(text)]
    for whole, prefix, tenths in _SHORT.findall(text):
        size = float(f"{whole}.{tenths}") * _PREFIXES[prefix]
        values += [_value("C", size), _value("L", size)]
    for code in map("".join, _ANY_CODE.findall(text)):
        # Makers of inductors count in nH or in µH.
        values += [_decoded("C", code), *(_value("L", _number(code) * unit) for unit in (1e-9, 1e-6))]
    return values


def _decoded(kind: Kind, code: str) -> Value:
    return _value(kind, _number(code) * (1e-12 if kind == "C" else 1e-6 if "R" in code else 1e-9))


def _number(code: str) -> float:
    """A letter is the decimal point. Otherwise the last digit counts zeros, but 8 is a hundredth and 9 a tenth."""
    if not code.isdigit():
        return float(re.sub("[RN]", ".", code))
    return int(code[:2]) * 10.0 ** {"8": -2, "9": -1}.get(code[2], int(code[2]))


def _value(kind: Kind, size: float) -> Value:
    return kind, float(f"{size:.6g}")
