"""Tell what a table's column holds, from its heading.

The heading is reworded into a standard spelling and cut into words, which are then looked up in the lists below.
"""

import re
from typing import NamedTuple

from srft.io._quantities import HERTZ_EXPONENTS


class Meaning(NamedTuple):
    """What a column holds: which part of which entry of which parameter, and in what unit.

    `part` is "re", "im", "mag", "db", "loss" (a return loss), "vswr", "deg", "rad", "angle" (without a unit), or ""
    for the whole number.
    """

    parameter: str  # "f" (frequency), "s", "z", "y", "reference" (a port's z0), or "" where the heading does not say
    part: str
    entry: tuple[int, int] = (1, 1)  # the row and the column in the matrix: (2, 1) for S21
    exponent: int | None = 0  # the unit's power of ten; None for a frequency without a unit
    is_normalized: bool = False

    @property
    def symbol(self) -> str:
        """The parameter with its entry, like S11."""
        return f"{self.parameter.upper()}{self.entry[0]}{self.entry[1]}"

    @property
    def is_diagonal(self) -> bool:
        """Whether the entry is one like S11 or Z22, and not a transmission."""
        return self.entry[0] == self.entry[1]

    @property
    def quantity(self) -> tuple[str, str, tuple[int, int]]:
        """The meaning without its unit, by which to tell whether two columns hold the same thing."""
        return self.parameter, self.part, self.entry


def _words(text: str) -> set[str]:
    return set(text.split())


def _meaning_by_word(words_by_meaning: dict[str, str]) -> dict[str, str]:
    """Invert a table that lists, between spaces, the words for each meaning."""
    return {word: meaning for meaning, words in words_by_meaning.items() for word in words.split()}


_FREQUENCY_WORDS = _words("f acfrequency freq frequency frequencies frequenz fréquence frequence frecuencia stimulus")
_PARAMETER_WORDS = _meaning_by_word(
    {"s": "gamma γ rho ρ refl reflection", "z": "z zin zs zl zload zant impedance", "y": "y yin admittance"}
)
_PART_WORDS = _meaning_by_word(  # where a heading has several of these words, the earliest here decides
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
# Words for R, X, G and B, each of which names both a parameter and a part of it.
_COMPONENT_WORDS = {
    **dict.fromkeys(_words("r rs rin resistance"), ("z", "re")),
    **dict.fromkeys(_words("x xs jx xin reactance"), ("z", "im")),
    **dict.fromkeys(_words("g conductance"), ("y", "re")),
    **dict.fromkeys(_words("b jb susceptance"), ("y", "im")),
}
_NORMALIZED_WORDS = _words("norm normalized normalised")
# Words that may stand beside R, X, G or B without changing what it means.
_HARMLESS_WORDS = (
    _NORMALIZED_WORDS
    | _words("ohm s ms siemens")
    | _words("series input in load antenna ant port 1")
    | _words("trace data meas measured mem memory")
    | _words("j z y re im real imag part")
)
_MILLISIEMENS_WORDS = _words("ms mmho msie")
_MICROSIEMENS_WORDS = _words("us µs μs usie")
_KNOWN_WORDS = {
    *_PART_WORDS,
    *_PARAMETER_WORDS,
    *_COMPONENT_WORDS,
    *_HARMLESS_WORDS,
    *_MILLISIEMENS_WORDS,
    *_MICROSIEMENS_WORDS,
    *_words("sie mho u zref"),
}
_OHM_PREFIX_EXPONENTS = {"": 0, "k": 3, "K": 3, "M": 6, "m": -3}
_PREFIX_SYMBOLS = {"k": "k", "kil": "k", "kilo": "k", "meg": "M", "mega": "M", "milli": "m", "micro": "u"}
_LONGEST_HEADING = 300

# These patterns search a heading as it is written.
# The ohm, with its prefix captured: "Ohm", "kΩ", "mOhms". Unicode has an ohm sign besides the Greek omega.
_OHMS = re.compile(r"(?<![A-Za-z])([kKMm]?)(?:[Oo][Hh][Mm][Ss]?|[Ω\N{OHM SIGN}])(?![A-Za-z])")
# A unit whose prefix is a word, or stands apart: "kilohm", "milli-siemens", "k Ohm".
_SPELLED_UNIT = re.compile(
    r"(?i)(?<![a-z_])(?P<prefix>k|kilo?|mega?|milli|micro)[ -]?"
    r"(?:(?P<ohm>ohms?|[Ω\N{OHM SIGN}])|siemens|mhos?)(?![a-z])"
)
# What is left of Ω in brackets, once it was saved in a code page that lacks it or read in the wrong one: "(kO)", "[?]".
_GARBLED_OHMS = re.compile(r"(?<=[(\[])([kKMm]?)(?:O|\?|\ufffd|Î©|â„¦)(?=[)\]])")
# What is left of the degree sign in the same way: "(?)", "(*)", "(Â°)".
_GARBLED_DEGREES = re.compile(r"(?<=[(\[])(?:[*?\ufffdDoº˚ø]|Â°|ï¿½)(?=[)\]])")
# A word that calls for degrees: "Phase", "θ", "th".
_ANGLE_WORD = re.compile(r"(?i)phase|angle|theta|θ|\bth\b")
# A word that calls for ohms: "Impedance", "Z", "Rs".
_IMPEDANCE_WORD = re.compile(r"(?i)impedance|resistance|reactance|(?<![a-z])[zrx]s?(?![a-z])")
# The name of a stored trace: "Mem1", "S11 Memory".
_MEMORY_WORD = re.compile(r"(?i)mem(ory)?(?![a-z])")
# A number after an equals sign: "= 7" in "S11 (Z0 = 75)".
_ASSIGNED_NUMBER = re.compile(r"= ?\d")
# Where HFSS's list of variables begins: " - " before "L=", or just before a quoted one like "L='30mm'".
_START_OF_VARIABLES = re.compile(r" - (?=[$\w]{1,80} ?=)|[ ,;:]?(?<![$\w])(?=[$\w]{1,80}=')")
# A variable in that list, with its value in single quotes, in double quotes or bare: "Rbias='1kOhm'", "$w=2mm".
_LISTED_VARIABLE = re.compile(r"""([$\w]{1,80}) ?= ?(?:'([^']*)'|"([^"]*)"|([^\s,;()\[\]]+))""")
# A variable with a number anywhere in a heading: "C=2p", "R = 1 kohm", but not a reference like "Z0=75" or "Zref=75".
_INLINE_VARIABLE = re.compile(
    r"(?i)(?<![$\w])(?!(?:z_?[0o]?|[rz]?_?ref\w{0,9})\b)([$\w]{1,80}) ?= ?([-+.]?\d[\w.]*(?: [km]?(?:ohm|ω))?)"
)

# These patterns and their replacements bring a heading in lower case into the standard spelling, in this order.
_REWORDINGS = (
    # "return loss" becomes one word
    (r"return[\s_]?loss", "returnloss"),
    # "cs (f)" is in farads, and no frequency
    (r"(?<=[a-z]) ?[(\[]f[)\]]", " (farad)"),
    # "log magnitude" becomes one word
    (r"log[\s_.]?mag(nitude)?", "logmag"),
    # z'' is the imaginary part
    (r"(?<![a-z])z ?(''|\")", "z im "),
    # z' is the real part
    (r"(?<![a-z])z ?'", "z re "),
    # "th (deg)" is an angle
    (r"\bth(?=\W+(deg|rad|°))", "theta"),
    # Rohde & Schwarz's "retrc1" becomes "re trc1"
    (r"(?<![a-z])(re|im|mag|db|ang)(?=trc\d|mem\d)", r"\1 "),
    # "ims11" becomes "im s11", and "freqmhz" becomes "freq mhz"
    (r"(?<![a-z])(re|im|real|imag|mag|ang|db|abs|arg|phase|freq|frequency)(?=[szy]\d|z\b|[kmg]?hz)", r"\1 "),
    # "zreal" becomes "z real"
    (r"(?<![a-z])([zy])(?=(?:re|im|real|imag|mag|mod|phase|phz|ang)(?![a-z]))", r"\1 "),
    # the French "résistance" and "réactance" lose their accents
    (r"r[ée]([sa])(istance|ctance)", r"re\1\2"),
    # Rohde & Schwarz's "z<-s11", which is converted from S, becomes "z11"
    (r"([zy])<-s(?=\d)", r"\1"),
    # "z0", "z_ref" and "ref. imp" become "zref"
    (r"(?<![a-z])(z_?[0o]|z_?ref|ref(erence)?\W{0,2}imp(edance)?)(?![a-z0-9])", " zref "),
    # HFSS names its ports: "s(port2,port2)" becomes "s(2,2)"
    (r"(?<![a-z])([szy])t?\(((?:p|port)?(\d)(?::\d)?),\s?\2\)", r"\1(\3,\3)"),
    # and "st(feed,feed)" becomes "s(1,1)"
    (r"(?<![a-z])([szy])t?\(([^,()]{2,40}),\s?\2\)", r"\1(1,1)"),
)

# These patterns search the standard spelling.
# An entry of a matrix: "s11", "z(2,1)", "y_12", "st[1,1]".
_MATRIX_ENTRY = re.compile(r"(?<![a-z])(?P<parameter>[szy])t?_?[(\[{]?\s?(?P<row>\d)\s?,?\s?(?P<column>\d)(?![\d])")
# A run of letters, a run of digits, or a sign that counts as a word: "|", "z", "|" and "ohm" in "|z| (ohm)".
_WORD = re.compile(r"[^\W\d_]+|\d+|[|°∠]")
# A word that stands alone in brackets, as a unit does: "[db]", "(%)".
_WORD_IN_BRACKETS = re.compile(r"\[([^\W\d]+|%)\]|\(([^\W\d]+|%)\)")
# A scale that is not understood, at the end of a heading and without brackets. To overlook it would be far wrong.
_UNKNOWN_SCALE = re.compile(
    r"(?:(?<![\d ]) ?%|percent"  # "|s11| %", but not a trace's name like "50 %"
    r"|(?:/|\bin) ?(?:[km]|mu)"  # "re(z) / k", "|s11| in mu"
    r"|(?<![a-z])(?:[ugn]|[µμ] ?)(?:ohms?|mhos?)"  # "uohm"
    r"|(?<![a-z_])[knp]s)\W*$"  # "re(y) ns"
)
# What shows that a column holds something else, although its other words are familiar.
_OTHER_QUANTITY = re.compile(
    r"\b(parallel|delay|rp|xp|ref|reference)\b"  # "parallel r", "s11 delay"
    r"|^\s*-|[\^²*]"  # arithmetic: "-z im", "|s11|^2"
    r"|dbohm"
    r"|\bgamma\([^)]*\d"  # HFSS's propagation constant: "gamma(1)"
    r"|(?<![a-z])[szy]t?\((?!\d,\s?\d\))[^()]*,"  # a transmission between named ports: "s(out,in)"
)
# The port of a reference impedance: "zref (2)", "zref (port2)".
_PORT_OF_REFERENCE = re.compile(r"zref\W{0,3}(?:p|port)?(\d{1,2})\)")


def meaning_of(heading: str) -> Meaning | None:
    """Tell what a column holds. Return None for one that has no part in a network, or that is not understood.

    >>> meaning_of("dB(S(2,1))")
    Meaning(parameter='s', part='db', entry=(2, 1), exponent=0, is_normalized=False)
    >>> meaning_of("X [kOhm]")
    Meaning(parameter='z', part='im', entry=(1, 1), exponent=3, is_normalized=False)
    >>> meaning_of("Re(Z) / k\N{OHM SIGN}").exponent
    3
    """
    heading, _ = split_variables(heading)
    if len(heading) > _LONGEST_HEADING or _ASSIGNED_NUMBER.search(heading):  # what is left may state a reference
        return None
    heading = _SPELLED_UNIT.sub(_unit_symbol, _restore_garbled_unit(heading))
    text = _standard_spelling(heading)
    entry = _MATRIX_ENTRY.search(text)
    words = set(_WORD.findall(_MATRIX_ENTRY.sub(" ", text)))

    hertz_units = words & HERTZ_EXPONENTS.keys()
    is_only_hertz = len(words) == 1 and bool(hertz_units)
    if not entry and (words & _FREQUENCY_WORDS or is_only_hertz):
        exponent = HERTZ_EXPONENTS[hertz_units.pop()] if len(hertz_units) == 1 else None
        return Meaning("f", "", exponent=exponent)
    if _OTHER_QUANTITY.search(text) or _has_unknown_unit(text):
        return None

    parameter_and_part = _find_parameter_and_part(words, entry["parameter"] if entry else "")
    if parameter_and_part is None:
        return None
    parameter, part = parameter_and_part
    names_a_parameter = bool(entry or words & _PARAMETER_WORDS.keys())
    if not part and not names_a_parameter:
        return None

    row, column = (int(entry["row"]), int(entry["column"])) if entry else (1, 1)
    port = _PORT_OF_REFERENCE.search(text)
    if parameter == "reference" and port:
        row = column = int(port[1])
    exponent = _unit_exponent(heading, parameter, words)
    return Meaning(parameter, part, (row, column), exponent, is_normalized=bool(words & _NORMALIZED_WORDS))


def is_frequency_heading(heading: str) -> bool:
    meaning = meaning_of(heading)
    return meaning is not None and meaning.parameter == "f"


def is_memory_trace(heading: str) -> bool:
    """Tell whether the column is a trace that an analyser had stored, and not the one that it was measuring."""
    return bool(_MEMORY_WORD.search(heading))


def split_variables(heading: str) -> tuple[str, dict[str, str]]:
    """Separate a heading from the design variables in it, whose words and units are not the column's.

    >>> split_variables("re(Z(1,1)) [] - Rbias='1kOhm'")
    ('re(Z(1,1)) []', {'Rbias': '1kOhm'})
    """
    if "=" not in heading:
        return heading, {}
    list_start = _START_OF_VARIABLES.search(heading)
    if not list_start:
        return _INLINE_VARIABLE.sub("", heading), dict(_INLINE_VARIABLE.findall(heading))
    variables = {}
    for name, single_quoted, double_quoted, bare in _LISTED_VARIABLE.findall(heading, list_start.end()):
        variables[name] = single_quoted or double_quoted or bare
    return heading[: list_start.start()], variables


def _restore_garbled_unit(heading: str) -> str:
    """Write "deg" or "ohm" for a sign that a code page has spoiled, where the heading's words call for that unit."""
    if _ANGLE_WORD.search(heading):
        return _GARBLED_DEGREES.sub("deg", heading)
    if _IMPEDANCE_WORD.search(heading):
        return _GARBLED_OHMS.sub(r"\1ohm", heading)
    return heading


def _unit_symbol(spelled: re.Match[str]) -> str:
    """Write "kohm" for "kilo-ohm", and "mS" for "millisiemens"."""
    prefix = _PREFIX_SYMBOLS[spelled["prefix"].lower()]
    return prefix + ("ohm" if spelled["ohm"] else "S")


def _standard_spelling(heading: str) -> str:
    text = _OHMS.sub(" ohm ", heading).lower()
    for pattern, replacement in _REWORDINGS:
        text = re.sub(pattern, replacement, text)
    return text


def _has_unknown_unit(text: str) -> bool:
    if _UNKNOWN_SCALE.search(text):
        return True
    return any((square or rounded) not in _KNOWN_WORDS for square, rounded in _WORD_IN_BRACKETS.findall(text))


def _find_parameter_and_part(words: set[str], entry_parameter: str) -> tuple[str, str] | None:
    """Work out the parameter and the part from a heading's words. Either may be empty, and None means of no use.

    `entry_parameter` is the letter of the matrix entry that the heading names, such as "s" for S11, or else empty.
    """
    part = next((part for word, part in _PART_WORDS.items() if word in words), "")
    if "zref" in words:
        return "reference", part or "re"

    components = words & _COMPONENT_WORDS.keys()
    is_spelled_out = "resistance" in words or "reactance" in words
    has_only_harmless_words = words - components <= _HARMLESS_WORDS
    if len(components) == 1 and part != "mag" and (is_spelled_out or has_only_harmless_words):
        return _COMPONENT_WORDS[components.pop()]
    if entry_parameter:
        parameter = "z" if "ohm" in words else entry_parameter
        return parameter, part
    if part in ("loss", "vswr"):
        return "s", part
    if components:
        return None  # such as |X|, which has lost its sign

    parameter_words = words & _PARAMETER_WORDS.keys()
    if parameter_words:
        return _PARAMETER_WORDS[min(parameter_words)], part
    if "ohm" in words:
        return "z", part
    if "s" in words:
        return "s", part
    return "", part


def _unit_exponent(heading: str, parameter: str, words: set[str]) -> int:
    """Return the power of ten of the heading's unit, such as 3 for kΩ or -3 for mS."""
    ohms = _OHMS.search(heading)
    if ohms:
        return _OHM_PREFIX_EXPONENTS[ohms[1]]
    if parameter == "y" and words & _MILLISIEMENS_WORDS:
        return -3
    if parameter == "y" and words & _MICROSIEMENS_WORDS:
        return -6
    return 0
