"""Find the reference impedance that the title rows of a table state."""

import re

from srft.io._file_names import Option
from srft.io._quantities import parse_impedance
from srft.io._text import FileFault, excerpt
from srft.scattering._frequency import Z0

# A number with a decimal point or comma: "75", "37,5", "7.5e+01".
_NUMBER = r"[0-9]{1,9}(?:[.,][0-9]{1,15})?(?:e[-+]?[0-9]{1,2})?"
# A real or complex impedance, up to its unit: "75", "50 - j10", "1.2 k".
_IMPEDANCE = rf"(?P<number>{_NUMBER}(?: ?[-+] ?(?:[ij]{_NUMBER}|{_NUMBER}[ij]))?) ?(?P<kilo>k?)"
# The names of the reference impedance: "Z0", "Zref", "renormalized", "Ref. Impedance", "port resistance".
_REFERENCE_NAME = (
    r"z_?[0o]|z_?ref|(?:re)?normali[sz]ed|bezugsimpedanz|"
    r"(?:ref(?:erence|\.)?|system|port|characteristic)[ _]?(?:imp(?:edance|\.)?|resistance)"
)
# Such a name, and soon after it the impedance: "Z0 = 75", "normalized to 75".
_STATED_REFERENCE = re.compile(rf"\b(?:{_REFERENCE_NAME})\b[^0-9\n]{{0,12}}{_IMPEDANCE}", re.I)
# Any impedance with its unit: "75 ohm", "1kΩ".
_MENTIONED_OHMS = re.compile(rf"(?<![0-9.,]){_IMPEDANCE}(?:ohm|ω)", re.I)
# A setting that has ohms in its name and is off, like Anritsu's "SMITH_REF_IMPED_75OHM,0.000000".
_SWITCHED_OFF_SETTING = re.compile(r'^"?\w{1,80}ohms?"? ?[,;=\t] ?"?(?:0[.,]?0*|off|false)[",; \t]*$', re.I | re.M)


def reference_in_title(title: str) -> complex:
    """Return the reference impedance that a title states, or 50 ohm if it is silent.

    A title that mentions other ohms without saying what they are is refused.
    """
    title = _SWITCHED_OFF_SETTING.sub("", title)
    statement = _STATED_REFERENCE.search(title)
    if statement:
        return _ohms_in(statement)
    for mention in _MENTIONED_OHMS.finditer(title):
        if _ohms_in(mention) != Z0:
            line = title.count("\n", 0, mention.start()) + 1
            raise FileFault(
                f"the title mentions {excerpt(mention[0])}, which may or may not be what the reflections refer to. "
                "Say what they refer to",
                line,
                Option("z0", "OHMS"),
            )
    return Z0


def _ohms_in(match: re.Match[str]) -> complex:
    impedance = parse_impedance(match["number"].replace(",", ".")) or 0
    scale = 1000 if match["kilo"] else 1
    return impedance * scale
