"""What a table's column holds, from its heading."""

import re
from typing import NamedTuple

from srft.io._quantities import HERTZ_EXPONENTS


class Meaning(NamedTuple):
    """`part` is "re", "im", "mag", "db", "loss", "vswr", "deg", "rad", "angle" or, for the whole number, ""."""

    parameter: str  # "f", "s", "z", "y", or "" where the heading does not say
    part: str
    entry: tuple[int, int] = (1, 1)
    exponent: int | None = 0  # of the unit's power of ten; None for a frequency without a unit
    is_normalized: bool = False


def _by_word(groups: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in groups.items() for word in words.split()}


_FREQUENCY = {"f", "freq", "frequency", "frequencies", "frequenz", "fréquence", "frequence", "frecuencia", "stimulus"}
_PARAMETERS = _by_word(
    {"s": "gamma γ rho ρ refl reflection", "z": "z zin zs zl zload zant impedance", "y": "y yin admittance"}
)
_PARTS = _by_word(  # where a heading has several of these words, the earliest here decides
    {
        "loss": "rl returnloss",
        "vswr": "swr vswr",
        "rad": "rad radian radians",
        "deg": "deg degree degrees °",
        "angle": "ang angle arg phase pha ph theta θ φ ∠",
        "db": "db logmag logm",
        "re": "re real",
        "im": "im imag imaginary",
        "mag": "mag magnitude abs amplitude modulus linmag lin linear |",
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
            "part": "j z y re im real imag part",
        }
    )
)
_OHMS = re.compile(r"(?<![A-Za-z])([kKMm]?)(?:[Oo][Hh][Mm][Ss]?|[ΩΩ])(?![A-Za-z])")
_ENTRY = re.compile(r"(?<![a-z])([szy])t?_?[(\[{]?\s?(\d)\s?,?\s?(\d)(?![\d])")
_TERMINAL = re.compile(r"(?<![a-z])([szy])t?\(([^,()]{1,40}),\s?\2\)")


def meaning_of(heading: str) -> Meaning | None:
    """None for a column that is no concern of ours."""
    text = re.sub(r"return[\s_]?loss", "returnloss", _OHMS.sub(" ohm ", heading).lower())
    text = re.sub(
        r"(?<![a-z])(re|im|real|imag|mag|ang|db|abs|arg|phase|freq|frequency)(?=[szy]\d|z\b|[kmg]?hz)", r"\1 ", text
    )
    entry = _ENTRY.search(text)
    terminal = _TERMINAL.search(text)
    words = set(re.findall(r"[^\W\d_]+|\d+|[|°∠]", _TERMINAL.sub(" ", _ENTRY.sub(" ", text))))
    units = words & HERTZ_EXPONENTS.keys()
    if not entry and (words & _FREQUENCY or (units and len(words) == 1)):
        return Meaning("f", "", exponent=HERTZ_EXPONENTS[units.pop()] if len(units) == 1 else None)
    if words & {"parallel", "delay", "rp", "xp", "ref", "reference", "0"}:
        return None

    is_normalized = bool(words & _NORMALIZED)
    part = next((part for word, part in _PARTS.items() if word in words), "")
    named = [_NAMED[word] for word in words & _NAMED.keys()]
    rest = words - _NAMED.keys() - _HARMLESS
    if len(named) == 1 and (not rest or words & {"resistance", "reactance"}) and part != "mag":
        parameter, part = named[0]
    elif found := entry or terminal:
        parameter = "z" if "ohm" in words and part in ("re", "im", "") else found[1]
    elif part in ("loss", "vswr"):
        parameter = "s"
    elif named:
        return None  # such as |X|, which has lost its sign
    else:
        parameter = next(
            (_PARAMETERS[word] for word in sorted(words & _PARAMETERS.keys())), "z" if "ohm" in words else ""
        )
        if not parameter and "s" in words:
            parameter = "s"
    if not (parameter or part) or (not part and not _names_the_whole(words, bool(entry or terminal))):
        return None
    position = (int(entry[2]), int(entry[3])) if entry else (1, 1)
    return Meaning(parameter, part, position, _exponent(heading, parameter, words), is_normalized)


def _names_the_whole(words: set[str], has_entry: bool) -> bool:
    """Whether a heading without a part names the complex number itself."""
    return has_entry or bool(words & _PARAMETERS.keys())


def _exponent(heading: str, parameter: str, words: set[str]) -> int:
    if ohms := _OHMS.search(heading):
        return {"": 0, "k": 3, "K": 3, "M": 6, "m": -3}[ohms[1]]
    if parameter == "y":
        return -3 if words & {"ms", "mmho"} else -6 if words & {"us", "µs", "μs"} else 0
    return 0
