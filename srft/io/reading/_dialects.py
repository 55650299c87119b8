"""Translate the tables of programs whose headings leave units unsaid, or carry the variables of a parameter sweep."""

import re
from typing import NamedTuple

from srft.io.reading._blocks import Table, check_block_count
from srft.io.reading._grid import Grid
from srft.io.reading._headings import split_variables

# Qucs's heading for the real or the imaginary part of a quantity: "r S[1,1]", "i S[1,1]".
_QUCS_PART = re.compile(r"([ri]) (\S+)")
# LibreVNA's heading for a part of an S-parameter: "S11_Real", "S21_Magnitude (linear)".
_LIBREVNA_HEADING = re.compile(r"S(?P<row>[0-9])(?P<column>[0-9])_(?P<quantity>[A-Z][a-z].*|VSWR)")
# A unit that LibreVNA never writes: "(dB)".
_STATED_UNIT = re.compile(r"(?i)\((db|deg|rad)\)")
# Rohde & Schwarz's heading for a trace: "reTrc1_S11", "dbTrc2_S21".
_ROHDE_SCHWARZ_TRACE = re.compile(r"(re|mag|db)Trc\d")
# HFSS's heading for the frequency: "Freq [GHz]".
_HFSS_FREQUENCY = re.compile(r"Freq \[\w+\]")
# HFSS's heading for a result: "dB(S(1,1)) []".
_HFSS_TRACE = re.compile(r"\w+\(.*\) \[\w*\]")
# HFSS's heading for a design variable: "$length [mm]".
_HFSS_VARIABLE = re.compile(r"[$\w]+ \[\w*\]")

# The parameter and the part that each of LibreVNA's words stands for.
_LIBREVNA_QUANTITIES = {
    "Real": ("S", "re"),
    "Imaginary": ("S", "im"),
    "Magnitude": ("S", "dB"),
    "Magnitude (linear)": ("S", "mag"),
    "Phase": ("S", "deg"),
    "Unwrapped Phase": ("S", "deg"),
    "VSWR": ("S", "VSWR"),
    "Resistance": ("Z", "re"),
    "Reactance": ("Z", "im"),
}


class _Translation(NamedTuple):
    headings: list[str]  # as an ordinary table would have them
    variable_columns: list[int]  # those that hold the variables of a parameter sweep


def plain_tables(grid: Grid) -> list[Table]:
    """Rewrite a program's headings as ordinary ones, and make a table of each frequency sweep in the grid."""
    translation = _from_qucs(grid.headings) or _from_librevna(grid.headings) or _from_hfss(grid.headings)
    headings = list(_from_rohde_schwarz(translation.headings))
    variable_headings = {}
    for column in translation.variable_columns:
        variable_headings[column] = grid.headings[column]
        headings[column] = ""

    tables = []
    for row_variables, rows in _split_by_rows(grid._replace(headings=headings), variable_headings):
        for column_variables, sweep in _split_by_columns(rows):
            tables.append(Table(row_variables | column_variables, sweep))
    check_block_count(len(tables))
    return tables


def _from_qucs(headings: list[str]) -> _Translation | None:
    """Translate Qucs's CSV export, whose variables stand before the first complex quantity; None for other tables."""
    parts = [_QUCS_PART.fullmatch(heading) for heading in headings]
    first_complex = next((k for k, part in enumerate(parts) if part), 0)
    frequency_columns = [k for k in range(first_complex) if headings[k].lower() in ("frequency", "acfrequency")]
    if not frequency_columns:
        return None
    plain = list(headings)
    plain[frequency_columns[0]] = "Hz"
    for column, part in enumerate(parts):
        if part:
            letter, name = part.groups()
            plain[column] = f"re {name}" if letter == "r" else f"im {name}"
    return _Translation(plain, [k for k in range(first_complex) if k != frequency_columns[0]])


def _from_librevna(headings: list[str]) -> _Translation | None:
    """Translate LibreVNA's CSV export, which is in Hz, dB and degrees without saying so; None for other tables."""
    matches = [_LIBREVNA_HEADING.fullmatch(heading) for heading in headings[1:]]
    has_known_quantity = any(match and match["quantity"] in _LIBREVNA_QUANTITIES for match in matches)
    if headings[0] != "Frequency" or not has_known_quantity:
        return None
    if any(match and _STATED_UNIT.search(match[0]) for match in matches):  # another program's, which names its units
        return None
    plain = ["Hz"]
    for match in matches:
        name = _librevna_heading(match) if match else ""
        plain.append("" if name in plain else name)
    return _Translation(plain, [])


def _librevna_heading(match: re.Match[str]) -> str:
    """Turn a heading like S11_Magnitude into "S11 dB". The result is empty for a column of no use."""
    if match["quantity"] not in _LIBREVNA_QUANTITIES:
        return ""
    parameter, part = _LIBREVNA_QUANTITIES[match["quantity"]]
    is_transmission = match["row"] != match["column"]
    if is_transmission and (parameter == "Z" or part == "VSWR"):
        return ""
    return f"{parameter}{match['row']}{match['column']} {part}"


def _from_rohde_schwarz(headings: list[str]) -> list[str]:
    """Name the unit of the ZVA and ZVL, which write hertz under a bare `freq`. Other headings stay as they are."""
    if headings[0] == "freq" and any(map(_ROHDE_SCHWARZ_TRACE.match, headings)):
        return ["Hz", *headings[1:]]
    return headings


def _from_hfss(headings: list[str]) -> _Translation:
    """Find HFSS's variables, if any. They stand before the frequency, under names like `R [ohm]` that would mislead."""
    frequency_column = next((k for k, heading in enumerate(headings) if _HFSS_FREQUENCY.fullmatch(heading)), 0)
    is_hfss = any(_HFSS_TRACE.match(heading[:300]) for heading in headings[frequency_column + 1 :])
    if not is_hfss:
        return _Translation(headings, [])
    return _Translation(headings, [k for k in range(frequency_column) if _HFSS_VARIABLE.fullmatch(headings[k])])


def _split_by_rows(grid: Grid, variable_headings: dict[int, str]) -> list[Table]:
    """Make a table of the rows that share their values in the variables' columns, whose headings are given."""
    if not variable_headings:
        return [Table({}, grid)]
    sweeps: dict[tuple[str, ...], Grid] = {}
    for line, row in zip(grid.lines, grid.rows, strict=True):
        values = tuple(row[column] for column in variable_headings)
        if values not in sweeps:
            sweeps[values] = grid._replace(lines=[], rows=[])
            check_block_count(len(sweeps))
        sweeps[values].lines.append(line)
        sweeps[values].rows.append(row)

    tables = []
    for values, sweep in sweeps.items():
        variables = {}
        for heading, value in zip(variable_headings.values(), values, strict=True):
            name, _, unit = heading.removesuffix("]").partition(" [")
            variables[name] = value + unit
        tables.append(Table(variables, sweep))
    return tables


def _split_by_columns(grid: Grid) -> list[Table]:
    """Make a table of the columns whose headings end in the same variables, like `- L='30mm'`.

    Columns without variables, such as the frequency, belong to every table.
    """
    split_headings = [split_variables(heading) for heading in grid.headings]
    distinct_sweeps = {tuple(variables.items()): variables for _, variables in split_headings if variables}
    check_block_count(len(distinct_sweeps))
    tables = []
    for sweep_variables in list(distinct_sweeps.values()) or [{}]:
        headings = []
        for name, variables in split_headings:
            belongs = not variables or variables == sweep_variables
            headings.append(name if belongs else "")
        tables.append(Table(sweep_variables, grid._replace(headings=headings)))
    return tables
