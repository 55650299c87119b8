"""What a table's column holds, from its heading."""

import re
from typing import NamedTuple

from srft.io._quantities import HERTZ_EXPONENTS


class Meaning(NamedTuple):
    """`part` is "re", "im", "mag", "db", "loss", "vswr", "deg", "rad", "angle" or, for the whole number, ""."""

    parameter: str  # "f", "s", "z", "y", "reference", or "" where the heading does not say
    part: str
    entry: tuple[int, int] = (1, 1)
    exponent: int | None = 0  # of the unit's power of ten; None for a frequency without a unit
    is_normalized: bool = False

    @property
    def symbol(self) -> str:
        """Like S11."""
        return f"{self.parameter.upper()}{self.entry[0]}{self.entry[1]}"


def _by_word(groups: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in groups.items() for word in words.split()}


_FREQUENCY = {
    "f",
    "acfrequency",
    "freq",
    "frequency",
    "frequencies",
    "frequenz",
    "fréquence",
    "frequence",
    "frecuencia",
    "stimulus",
}
_PARAMETERS = _by_word(
    {"s": "gamma γ rho ρ refl reflection", "z": "z zin zs zl zload zant impedance", "y": "y yin admittance"}
)
_PARTS = _by_word(  # where a heading has several of these words, the earliest here decides
    {
        "loss": "rl returnloss",
        "vswr": "swr vswr",
        "rad": "rad radian radians",
        "deg": "deg degree degrees °",
        "angle": "ang angle arg phase pha phz ph theta θ φ ∠",
        "db": "db logmag logm",
        "re": "re real realteil",
        "im": "im imag imaginary imaginärteil",
        "mag": "mag magnitude abs amplitude modulus mod linmag lin linear |",
    }
)
_NAMED = {
    word: (parameter, part)
    for parameter, part, words in (
        ("z", "re", "r rs rin resistance"),
        ("z", "im", "x xs jx xin reactance"),
        ("y", "re", "g conductance"),
        ("y", "im", "b jb susceptance"),
    )
    for word in words.split()
}
_NORMALIZED = {"norm", "normalized", "normalised"}
_HARMLESS = _NORMALIZED | set(
    _by_word(
        {
            "unit": "ohm s ms siemens",
            "place": "series input in load antenna ant port 1",
            "trace": "trace data meas measured mem memory",
            "part": "j z y re im real imag part",
        }
    )
)
_OHMS = re.compile(r"(?<![A-Za-z])([kKMm]?)(?:[Oo][Hh][Mm][Ss]?|[ΩΩ])(?![A-Za-z])")
# What is left of Ω and ° once a program has saved them in a code page that lacks them, or read them in the wrong one.
_LOST_OHMS = re.compile(r"(?<=[(\[])([kKMm]?)(?:O|\?|\ufffd|Î©|â„¦)(?=[)\]])")
_LOST_DEGREES = re.compile(r"(?<=[(\[])(?:[*?\ufffdDoº˚ø]|Â°|ï¿½)(?=[)\]])")
_ANGLE_WORD = re.compile(r"(?i)phase|angle|theta|θ|\bth\b")
_IMPEDANCE_WORD = re.compile(r"(?i)impedance|resistance|reactance|(?<![a-z])[zrx]s?(?![a-z])")
_ENTRY = re.compile(r"(?<![a-z])([szy])t?_?[(\[{]?\s?(\d)\s?,?\s?(\d)(?![\d])")
_REWORDINGS = (
    (r"return[\s_]?loss", "returnloss"),
    (r"(?<=[a-z]) ?[(\[]f[)\]]", " (farad)"),
    (r"log[\s_.]?mag(nitude)?", "logmag"),
    (r"(?<![a-z])z ?(''|\")", "z im "),
    (r"(?<![a-z])z ?'", "z re "),
    (r"\bth(?=\W+(deg|rad|°))", "theta"),
    (r"(?<![a-z])(re|im|mag|db|ang)(?=trc\d|mem\d)", r"\1 "),  # Rohde & Schwarz
    (r"(?<![a-z])(re|im|real|imag|mag|ang|db|abs|arg|phase|freq|frequency)(?=[szy]\d|z\b|[kmg]?hz)", r"\1 "),
    (r"(?<![a-z])([zy])(?=(?:re|im|real|imag|mag|mod|phase|phz|ang)(?![a-z]))", r"\1 "),
    (r"r[ée]([sa])(istance|ctance)", r"re\1\2"),
    (r"([zy])<-s(?=\d)", r"\1"),  # Rohde & Schwarz: converted from S
    (r"(?<![a-z])(z_?[0o]|z_?ref|ref(erence)?\W{0,2}imp(edance)?)(?![a-z0-9])", " zref "),
    (r"(?<![a-z])([szy])t?\(((?:p|port)?(\d)(?::\d)?),\s?\2\)", r"\1(\3,\3)"),  # HFSS names its ports
    (r"(?<![a-z])([szy])t?\(([^,()]{2,40}),\s?\2\)", r"\1(1,1)"),
)
_NOT_OURS = re.compile(
    r"\b(parallel|delay|rp|xp|ref|reference)\b|^\s*-|[\^²*]|dbohm|\bgamma\([^)]*\d"  # the last is HFSS's γ
    r"|(?<![a-z])[szy]t?\((?!\d,\s?\d\))[^()]*,"
)
_BRACKETED = re.compile(r"\[([^\W\d]+|%)\]|\(([^\W\d]+|%)\)")
_MILLI, _MICRO = {"ms", "mmho", "msie"}, {"us", "µs", "μs", "usie"}
_VOCABULARY = {*_PARTS, *_PARAMETERS, *_NAMED, *_HARMLESS, *_MILLI, *_MICRO, "sie", "mho", "u", "zref"}
_VARIABLE = re.compile(r"""([$\w]{1,80}) ?= ?(?:'([^']*)'|"([^"]*)"|([^\s,;()\[\]]+))""")
_FIRST_VARIABLE = re.compile(r" - (?=[$\w]{1,80} ?=)|[ ,;:]?(?<![$\w])(?=[$\w]{1,80}=')")
_BARE_VARIABLE = re.compile(
    r"(?i)(?<![$\w])(?!(?:z_?[0o]?|[rz]?_?ref\w{0,9})\b)([$\w]{1,80}) ?= ?([-+.]?\d[\w.]*(?: [km]?(?:ohm|ω))?)"
)
_REFERENCE_PORT = re.compile(r"zref\W{0,3}(?:p|port)?(\d{1,2})\)")
_LONGEST_HEADING = 300


def split_variables(heading: str) -> tuple[str, dict[str, str]]:
    """HFSS ends a heading with design variables, like `- Rbias='1kOhm'`, whose words and units are not the column's."""
    if "=" not in heading:
        return heading, {}
    if not (start := _FIRST_VARIABLE.search(heading)):
        variables = dict(_BARE_VARIABLE.findall(heading))
        return _BARE_VARIABLE.sub("", heading), variables
    found = _VARIABLE.findall(heading, start.end())
    return heading[: start.start()], {name: "".join(values) for name, *values in found}


def meaning_of(heading: str) -> Meaning | None:
    """None for a column that is no concern of ours, or that is not understood to the last word."""
    heading, _ = split_variables(heading)
    if len(heading) > _LONGEST_HEADING or re.search(r"= ?\d", heading):  # what is left may state a reference
        return None
    heading = _with_lost_unit(heading)
    text = _OHMS.sub(" ohm ", heading).lower()
    for pattern, replacement in _REWORDINGS:
        text = re.sub(pattern, replacement, text)
    entry = _ENTRY.search(text)
    words = set(re.findall(r"[^\W\d_]+|\d+|[|°∠]", _ENTRY.sub(" ", text)))
    units = words & HERTZ_EXPONENTS.keys()
    if not entry and (words & _FREQUENCY or (units and len(words) == 1)):
        return Meaning("f", "", exponent=HERTZ_EXPONENTS[units.pop()] if len(units) == 1 else None)
    bracketed = {word for pair in _BRACKETED.findall(text) for word in pair if word}
    if _NOT_OURS.search(text) or bracketed - _VOCABULARY:
        return None

    part = next((part for word, part in _PARTS.items() if word in words), "")
    named = [_NAMED[word] for word in words & _NAMED.keys()]
    if "zref" in words:
        parameter, part = "reference", part or "re"
    elif (
        len(named) == 1
        and (words <= _NAMED.keys() | _HARMLESS or words & {"resistance", "reactance"})
        and part != "mag"
    ):
        parameter, part = named[0]
    elif entry:
        parameter = "z" if "ohm" in words else entry[1]
    elif part in ("loss", "vswr"):
        parameter = "s"
    elif named:
        return None  # such as |X|, which has lost its sign
    else:
        hinted = "z" if "ohm" in words else "s" if "s" in words else ""
        parameter = next((_PARAMETERS[word] for word in sorted(words & _PARAMETERS.keys())), hinted)
    if not part and not _names_the_whole(words, bool(entry)):
        return None
    position = (int(entry[2]), int(entry[3])) if entry else (1, 1)
    if parameter == "reference" and (port := _REFERENCE_PORT.search(text)):
        position = (int(port[1]), int(port[1]))
    return Meaning(parameter, part, position, _exponent(heading, parameter, words), bool(words & _NORMALIZED))


def is_memory(heading: str) -> bool:
    """Whether the column is a trace that an analyser had stored, and not the one that it was measuring."""
    return bool(re.search(r"(?i)mem(ory)?(?![a-z])", heading))


def _with_lost_unit(heading: str) -> str:
    if _ANGLE_WORD.search(heading):
        return _LOST_DEGREES.sub("deg", heading)
    if _IMPEDANCE_WORD.search(heading):
        return _LOST_OHMS.sub(r"\1ohm", heading)
    return heading


def _names_the_whole(words: set[str], has_entry: bool) -> bool:
    """Whether a heading without a part names the complex number itself."""
    return has_entry or bool(words & _PARAMETERS.keys())


def _exponent(heading: str, parameter: str, words: set[str]) -> int:
    if ohms := _OHMS.search(heading):
        return {"": 0, "k": 3, "K": 3, "M": 6, "m": -3}[ohms[1]]
    if parameter == "y":
        return -3 if words & _MILLI else -6 if words & _MICRO else 0
    return 0
