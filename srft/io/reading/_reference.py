"""The reference impedance that a table's title rows state."""

import re

from srft.io._file_names import Option
from srft.io._quantities import parse_impedance
from srft.io._text import FileFault, excerpt
from srft.scattering._frequency import Z0

_NUMBER = r"[0-9]{1,9}(?:[.,][0-9]{1,15})?(?:e[-+]?[0-9]{1,2})?"
_OHMS = rf"({_NUMBER}(?: ?[-+] ?(?:[ij]{_NUMBER}|{_NUMBER}[ij]))?) ?(k?)"
_NAMES = (
    r"z_?[0o]|z_?ref|(?:re)?normali[sz]ed|bezugsimpedanz|"
    r"(?:ref(?:erence|\.)?|system|port|characteristic)[ _]?(?:imp(?:edance|\.)?|resistance)"
)
_STATED = re.compile(rf"\b(?:{_NAMES})\b[^0-9\n]{{0,12}}{_OHMS}", re.I)
_MENTIONED = re.compile(rf"(?<![0-9.,]){_OHMS}(?:ohm|ω)", re.I)
# A setting whose name has ohms in it, like Anritsu's SMITH_REF_IMPED_75OHM,0.000000
_SWITCHED_OFF = re.compile(r'^"?\w{1,80}ohms?"? ?[,;=\t] ?"?(?:0[.,]?0*|off|false)[",; \t]*$', re.I | re.M)


def stated_reference(title: str) -> complex:
    """50 ohm if the title is silent. Other ohms that it mentions without saying what they are, are refused."""
    title = _SWITCHED_OFF.sub("", title)
    if stated := _STATED.search(title):
        return _ohms(stated)
    for mention in _MENTIONED.finditer(title):
        if _ohms(mention) != Z0:
            raise FileFault(
                f"the title mentions {excerpt(mention[0])}, which may or may not be what the reflections refer to. "
                "Say what they refer to",
                title.count("\n", 0, mention.start()) + 1,
                Option("z0", "OHMS"),
            )
    return Z0


def _ohms(found: re.Match[str]) -> complex:
    return (parse_impedance(found[1].replace(",", ".")) or 0) * (1000 if found[2] else 1)
