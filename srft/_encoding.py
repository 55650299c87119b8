"""ASCII spellings of characters such as Ω, for streams that cannot encode them, like a pipe on Windows."""

import sys
import unicodedata

_SPELLINGS = {
    "Ω": "ohm",
    "\N{OHM SIGN}": "ohm",
    "µ": "u",
    "μ": "u",
    "°": " deg",
    "±": "+/-",
    "×": "x",
    "·": "*",
    "²": "^2",
    "√": "sqrt",
    "–": "-",
    "−": "-",
    "─": "-",
}


def printable(text: str, stream: object = None) -> str:
    """Spell out the characters that a stream cannot encode. The stream is standard output unless it is given."""
    encoding = getattr(stream or sys.stdout, "encoding", None)
    if text.isascii() or not isinstance(encoding, str):
        return text
    return "".join(character if _can_encode(character, encoding) else spelled(character) for character in text)


def spelled(character: str) -> str:
    """Write a character in ASCII. One without a spelling becomes its escape, so that two names never look alike.

    >>> print(*map(spelled, "ΩΓλé天"))
    ohm Gamma lambda e \\u5929
    """
    if character in _SPELLINGS:
        return _SPELLINGS[character]

    # A Greek letter is spelled by the end of its Unicode name, such as GREEK CAPITAL LETTER GAMMA.
    name = unicodedata.name(character, "").replace("LAMDA", "LAMBDA")
    alphabet, _, letter = name.partition(" LETTER ")
    if alphabet == "GREEK CAPITAL" and letter.isalpha():
        return letter.capitalize()
    if alphabet == "GREEK SMALL" and letter.isalpha():
        return letter.lower()

    decomposed = unicodedata.normalize("NFKD", character)
    without_accents = "".join(piece for piece in decomposed if not unicodedata.combining(piece))
    if without_accents.isascii():
        return without_accents
    return character.encode("ascii", "backslashreplace").decode("ascii")


def _can_encode(character: str, encoding: str) -> bool:
    try:
        character.encode(encoding)
    except (UnicodeEncodeError, LookupError):
        return False
    return True
