"""Tables from programs whose headings leave units unsaid, or carry the variables of a parameter sweep."""

import re

from srft.io.reading._blocks import check_blocks
from srft.io.reading._cells import Grid
from srft.io.reading._headings import split_variables

_QUCS_PART = re.compile(r"([ri]) (\S+)")
_HFSS_TRACE = re.compile(r"\w+\(.*\) \[\w*\]")
_LIBREVNA_COLUMN = re.compile(r"(S([0-9])([0-9]))_([A-Z][a-z].*|VSWR)")
_LIBREVNA_PARTS = {
    "Real": "S re",
    "Imaginary": "S im",
    "Magnitude": "S dB",
    "Magnitude (linear)": "S mag",
    "Phase": "S deg",
    "Unwrapped Phase": "S deg",
    "VSWR": "S VSWR",
    "Resistance": "Z re",
    "Reactance": "Z im",
}


def plain_grids(grid: Grid) -> list[tuple[dict[str, str], Grid]]:
    """One for each sweep, with the values of the variables."""
    headings, variables = _from_qucs(grid.headings) or _from_librevna(grid.headings) or _from_hfss(grid.headings)
    headings = _from_rohde_schwarz(headings)
    plain = grid._replace(headings=["" if k in variables else heading for k, heading in enumerate(headings)])
    found = [
        (outer | inner, sweep)
        for outer, rows in _by_rows(plain, {k: grid.headings[k] for k in variables})
        for inner, sweep in _by_columns(rows)
    ]
    check_blocks(len(found))
    return found


def _from_qucs(headings: list[str]) -> tuple[list[str], list[int]] | None:
    """The headings, and the columns that hold variables: those before the first complex one."""
    parts = [_QUCS_PART.fullmatch(heading) for heading in headings]
    first = next((k for k, part in enumerate(parts) if part), 0)
    place = next((k for k in range(first) if headings[k].lower() in ("frequency", "acfrequency")), None)
    if place is None:
        return None
    plain = [
        f"{'re' if part[1] == 'r' else 'im'} {part[2]}" if part else heading
        for part, heading in zip(parts, headings, strict=True)
    ]
    plain[place] = "Hz"
    return plain, [k for k in range(first) if k != place]


def _from_librevna(headings: list[str]) -> tuple[list[str], list[int]] | None:
    columns = [_LIBREVNA_COLUMN.fullmatch(heading) for heading in headings[1:]]
    if headings[0] != "Frequency" or not any(found and found[4] in _LIBREVNA_PARTS for found in columns):
        return None
    plain = ["Hz"]
    for heading, found in zip(headings[1:], columns, strict=True):
        if found and re.search(r"(?i)\((db|deg|rad)\)", heading):  # somebody else's, who names units
            return None
        parameter, _, part = _LIBREVNA_PARTS.get(found[4], "").partition(" ") if found else ("", "", "")
        is_usable = found and part and (found[2] == found[3] or (parameter == "S" and part != "VSWR"))
        name = f"{parameter}{found[2]}{found[3]} {part}" if found and is_usable else ""
        plain.append("" if name in plain else name)
    return plain, []


def _from_rohde_schwarz(headings: list[str]) -> list[str]:
    """The ZVA and ZVL write hertz under a bare `freq`."""
    if headings[0] == "freq" and any(re.match(r"(re|mag|db)Trc\d", heading) for heading in headings):
        return ["Hz", *headings[1:]]
    return headings


def _from_hfss(headings: list[str]) -> tuple[list[str], list[int]]:
    """Variables stand before the frequency, under names like `R [ohm]` that mean nothing to us."""
    place = next((k for k, heading in enumerate(headings) if re.fullmatch(r"Freq \[\w+\]", heading)), 0)
    is_hfss = any(_HFSS_TRACE.match(heading[:300]) for heading in headings[place + 1 :])
    return headings, [k for k in range(place) if is_hfss and re.fullmatch(r"[$\w]+ \[\w*\]", headings[k])]


def _by_rows(grid: Grid, variables: dict[int, str]) -> list[tuple[dict[str, str], Grid]]:
    if not variables:
        return [({}, grid)]
    sweeps: dict[tuple[str, ...], Grid] = {}
    for line, row in zip(grid.lines, grid.rows, strict=True):
        if (values := tuple(row[k] for k in variables)) not in sweeps:
            sweeps[values] = grid._replace(lines=[], rows=[])
            check_blocks(len(sweeps))
        sweeps[values].lines.append(line)
        sweeps[values].rows.append(row)
    names = [heading.removesuffix("]").partition(" [")[::2] for heading in variables.values()]
    return [
        ({name: value + unit for (name, unit), value in zip(names, values, strict=True)}, sweep)
        for values, sweep in sweeps.items()
    ]


def _by_columns(grid: Grid) -> list[tuple[dict[str, str], Grid]]:
    """Columns without variables, such as the frequency, belong to every sweep."""
    split = [split_variables(heading) for heading in grid.headings]
    sweeps = list(dict.fromkeys(tuple(variables.items()) for _, variables in split if variables)) or [()]
    check_blocks(len(sweeps))
    return [
        (dict(sweep), grid._replace(headings=[name if own in ({}, dict(sweep)) else "" for name, own in split]))
        for sweep in sweeps
    ]
