"""Tell from the headings and the title of a table which efficiency a column holds, and in what unit.

A column's kind is "radiation", "total" (which includes the mismatch), "plain" for a bare "Efficiency", "unclear" for an
efficiency with words that are not understood, or "" for anything else.
"""

import re

from srft.io._text import FileFault, excerpt
from srft.io.reading._grid import Grid
from srft.io.reading._headings import is_frequency_heading, split_variables

EXAMPLE_HEADING = "'Frequency (MHz), Radiation efficiency (%)'"
_LONGEST_HEADING = 300

# Programs join words in every way, so these five search the letters of a heading, in lower case and without spaces.
# The word for efficiency, in several languages or cut short: "efficiency", "effizienz", "eff", "eta".
_EFFICIENCY = r"effi[cz]\w*?(?:y|ies|z|ia|ité)|effic|effi|eff(?!ect)|wirkungsgrad|(?<![a-z])eta|η"
# A word that says that the mismatch is included: "totalefficiency", "realizedeff", "ηt".
_TOTAL = re.compile(r"tot|overall|reali[sz]ed|system|terminal|gesamt|(?:incl[a-z]*|with)mismatch|(?:η|eta)t$")
# The word for radiation, next to that for efficiency: "radeff", "etarad", "ηr".
_RADIATION = re.compile(rf"(?:rad|radiation|strahlungs)(?:{_EFFICIENCY})|(?:{_EFFICIENCY})(?:rad|r$)")
# A word of another efficiency, or of something about one: "apertureefficiency", "efficiencyuncertainty".
_OTHER_QUANTITY = re.compile(
    r"aperture|hem(?:i|$|eff)|upper|lower|polari|[lr]hcp|beam|imag|phase|uncert|error|std|deviation|limit|target"
    r"|spec(?!ial)|loss(?!y)|match|reflect|sqrt|normali"
)
# Nothing but words that leave the kind open, if any: "measuredantennaefficiencyindb", "percent".
_ONLY_NEUTRAL_WORDS = re.compile(
    rf"(?:{_EFFICIENCY}|antenna|ant|port|measured|simulated|value|percent(?:age)?|pct|prozent|db|decibels?|ratio|linear"
    r"|lin|fraction|magnitude|mag|abs|real|re|part|in)*"
)

# Arithmetic on the efficiency: "eff*100", "1-eff", "1/eff".
_FORMULA = re.compile(r"[*^‰]|(?:^|\()\s*\d*\s*-\s*[^\W\d]|^\s*\d+\s*/")
# The unit of a gain or a power, which an efficiency cannot have: "dbi", "dbm".
_GAIN_OR_POWER_UNIT = re.compile(r"\bdb[imwd]\b")
# The place where dB touches another word: between "Eff" and "dB" in "EffdB".
_EDGE_OF_DB = re.compile(r"(?<=[a-z])(?=dB)|(?<=dB)(?=[A-Z])")
# The request after which FEKO names a curve: "FarField1", "VoltageSource1".
_FEKO_REQUEST = re.compile(r"(?i)^(?:far ?field|power|(?:voltage|current) ?source) ?\d*")
# A part of a complex number: "Magnitude", "Real".
_PART_OF_COMPLEX = re.compile(r"(?i)mag|abs|\bre")

# An efficiency in running text: "Efficiency" or "Eff.", but not "coefficient" or "effective".
_MENTIONS_EFFICIENCY = re.compile(r"(?i)(?<!co)eff(?:i|\b)|wirkungsgrad")
# A cell in the title that says only "Total", as over a group of columns: ",Total,".
_TOTAL_CELL = re.compile(r"(?im)(?:^|[\t,;])[ \"]*total[ \"]*(?:$|[\t,;])")
# A line of the title that holds only a unit: "dB", ",(%)". A % that begins the line is a comment mark.
_LONE_UNIT_LINE = re.compile(r"(?im)^[ \t,;]*[(\[]?(db|(?<=[ \t,;(\[])%)[)\]]?[ \t,;]*$")
# A line of the title that states the unit: "# Units: dB".
_UNIT_STATEMENT = re.compile(r"(?im)^[#!% \t]*units?\b(.{1,40})$")

_UNIT_SPELLINGS = {
    "%": re.compile(r"(?<![\d])(?<!\d )%|per ?cent|pct|prozent"),  # "(%)" or "percent", but not "50 %"
    "db20": re.compile(r"db ?20|20 ?log"),  # HFSS's "db20(...)", or "20 log"
    "db": re.compile(r"(?<![a-z])db(?! ?20|[a-z])|decibel"),  # "(db)", but not "db20" or "dbi"
    "ratio": re.compile(r"(?<![a-z])(?:ratio|linear|lin|fraction)(?![a-z])"),  # as a whole word: "(linear)"
}


def kind_of_heading(heading: str) -> str:
    """Tell which kind of efficiency a heading names by itself.

    >>> [kind_of_heading(heading) for heading in ("Rad. Eff. [dB]", "Efficiency (%)", "1 - Efficiency", "Gain")]
    ['radiation', 'plain', 'unclear', '']
    """
    label = _normalize(heading)
    letters = _letters_only(label)
    is_radiation = _RADIATION.search(letters)
    if not is_radiation and not re.search(_EFFICIENCY, label.replace("coeff", "")):
        return ""
    if _TOTAL.search(letters):
        return "total"
    if _OTHER_QUANTITY.search(letters):
        return ""
    if _FORMULA.search(label) or _GAIN_OR_POWER_UNIT.search(label):
        return "unclear"
    if is_radiation:
        return "radiation"
    return "plain" if _ONLY_NEUTRAL_WORDS.fullmatch(letters) else "unclear"


def kinds_in_title(grid: Grid) -> set[str]:
    """Collect the kinds of efficiency that the lines above a table name."""
    return {kind_of_heading(line) for line in _title_lines_on_efficiency(grid)}


def kind_of_column(grid: Grid, column: int) -> str:
    """Tell which kind of efficiency a column holds, from its heading and the table's title."""
    heading = grid.headings[column]
    if is_frequency_heading(heading):
        return ""
    kind = kind_of_heading(heading)
    title_kinds = kinds_in_title(grid)
    if not kind and len(grid.headings) == 2:
        # The only column may be headed by just a unit, or in FEKO by the request that the title is about.
        label = _FEKO_REQUEST.sub("", heading) if title_kinds else heading
        is_neutral = _ONLY_NEUTRAL_WORDS.fullmatch(_letters_only(_normalize(label)))
        if is_neutral and not _PART_OF_COMPLEX.search(label):  # Magnitude or Real alone is more likely of a reflection
            kind = "plain"
    if kind == "plain" and ("total" in title_kinds or _TOTAL_CELL.search(grid.title)):
        return "total"
    return kind


def unit_of_column(grid: Grid, column: int) -> str:
    """Find the unit that the heading states, or else the title: "%", "db", "db20", "ratio", or "" for none."""
    heading = grid.headings[column]
    units = _units_named([heading])
    if not units:
        unit_lines = _LONE_UNIT_LINE.findall(grid.title) + _UNIT_STATEMENT.findall(grid.title)
        units = _units_named(_title_lines_on_efficiency(grid) + unit_lines)
    if len(units) > 1:
        problem = f"{excerpt(heading)} is given more than one unit. State one, like {EXAMPLE_HEADING}."
        raise FileFault(problem, grid.heading_line)
    if units:
        return units.pop()
    if heading.endswith("[Magnitude]") and grid.has_negative_cell(column):  # CST's plot in dB keeps this label
        return "db"
    return ""


def _units_named(texts: list[str]) -> set[str]:
    units: set[str] = set()
    for text in texts:
        label = _normalize(text)
        units.update(unit for unit, spelling in _UNIT_SPELLINGS.items() if spelling.search(label))
    return units


def _title_lines_on_efficiency(grid: Grid) -> list[str]:
    """List the lines of the title that speak of an efficiency, without their comment marks."""
    lines = (line.lstrip("#!%* \t") for line in grid.title.split("\n"))
    return [line for line in lines if _MENTIONS_EFFICIENCY.search(line) and kind_of_heading(line)]


def _normalize(heading: str) -> str:
    """Put a heading in lower case, without design variables, and with the words of a name like EffdB apart."""
    name, _ = split_variables(heading)
    return _EDGE_OF_DB.sub(" ", name[:_LONGEST_HEADING]).lower()


def _letters_only(label: str) -> str:
    return re.sub(r"[\W\d_]", "", label)
