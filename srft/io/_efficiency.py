"""An antenna's radiation or total efficiency, typed as a number or read from a table over frequency."""

import numbers
import os
import re
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft._errors import InputError, warn
from srft.circuit._units import engineering
from srft.io._efficiency_mismatch import has_reflection, unreflected_shares
from srft.io._files import PathLike
from srft.io._quantities import HERTZ_EXPONENTS, NUMBER
from srft.io._text import NO_MEMORY, FileFault, excerpt, plain_typography, read_text
from srft.io.reading._cells import Grid, decimal_mark, find_grid, find_heading, grid_under, split_cells, with_point
from srft.io.reading._cst import cst_grids
from srft.io.reading._formats import lines_of
from srft.io.reading._headings import meaning_of, split_variables
from srft.io.reading._numbers import SIGNED
from srft.io.reading._sweep import in_hertz

_OVERSHOOT = 1.02
_EXAMPLE = "'Frequency (MHz), Radiation efficiency (%)'"
_LONGEST_LABEL = 300
_TYPED = re.compile(rf"([-+]?(?:{NUMBER}|[0-9]+,[0-9]+|nan|inf))\s*(%|db|)", re.I)
_CELL_UNIT = re.compile(r"(?i)(?:%|db|[kmgt]?hz)$")
_SPACE_BEFORE_UNIT = re.compile(r"(?i)(?<=\d) (?=(?:%|db|[kmgt]?hz)(?!\w))")
_TITLE_HERTZ = re.compile(r"(?i)freq\w*(?: units?)?(?: (?:is|are))?(?: in)?\W{1,3}([kmgt]?hz)\b")
_FEKO_REQUEST = re.compile(r"(?i)^(?:far ?field|power|(?:voltage|current) ?source) ?\d*")
_FORMULA = re.compile(r"[*^‰]|(?:^|\()\s*\d*\s*-\s*[^\W\d]|^\s*\d+\s*/")

# Headings are searched without their spaces, as programs join words in every way.
_NAME = r"effi[cz]\w*?(?:y|ies|z|ia|ité)|effic|effi|eff(?!ect)|wirkungsgrad|(?<![a-z])eta|η"
_TOTAL = re.compile(r"tot|overall|reali[sz]ed|system|terminal|gesamt|(?:incl[a-z]*|with)mismatch|(?:η|eta)t$")
_RADIATION = re.compile(rf"(?:rad|radiation|strahlungs)(?:{_NAME})|(?:{_NAME})(?:rad|r$)")
_OTHER = re.compile(
    r"aperture|hem(?:i|$|eff)|upper|lower|polari|[lr]hcp|beam|imag|phase|uncert|error|std|deviation|limit|target"
    r"|spec(?!ial)|loss(?!y)|match|reflect|sqrt|normali"
)
_UNITS = {
    "%": re.compile(r"(?<![\d])(?<!\d )%|per ?cent|pct|prozent"),
    "db20": re.compile(r"db ?20|20 ?log"),
    "db": re.compile(r"(?<![a-z])db(?! ?20|[a-z])|decibel"),
    "ratio": re.compile(r"(?<![a-z])(?:ratio|linear|lin|fraction)(?![a-z])"),
}
_PLAIN = re.compile(
    rf"(?:{_NAME}|antenna|ant|port|measured|simulated|value|percent(?:age)?|pct|prozent|db|decibels?|ratio|linear|lin"
    r"|fraction|magnitude|mag|abs|real|re|part|in)*"
)


class Stated(NamedTuple):
    """What the user says of an efficiency. It holds over what the headings of a file say."""

    kind: str = ""  # "radiation" or "total"
    unit: str = ""  # "%", "db" or "ratio"
    frequency_unit: str = ""  # a key of HERTZ_EXPONENTS


class EfficiencyCurve(NamedTuple):
    """An efficiency at rising frequencies in Hz, above 0 and at most 1. A lone value holds at all frequencies."""

    frequency: Floats
    ratio: Floats
    kind: str  # "radiation" or "total"; where nothing says which, "beside S11" or "plain"
    unreflected: Floats | None = None  # 1 - |S11|^2, if the table gives that too


class _Curve(NamedTuple):
    heading: str
    line: int | None
    frequency: Floats
    ratio: Floats
    unreflected: Floats | None
    warnings: list[FileFault]


_NOTHING_STATED = Stated()


def parse_efficiency(given: str | float) -> float | None:
    """The ratio; None for text that is no such number, such as a file's name.

    >>> parse_efficiency("60%"), parse_efficiency("-10 dB"), parse_efficiency("antenna.csv")
    (0.6, 0.1, None)
    """
    if isinstance(given, os.PathLike):
        return None
    ratio = np.nan
    if isinstance(given, str):
        if len(given) > _LONGEST_LABEL or not (found := _TYPED.fullmatch(plain_typography(given).strip())):
            return None
        if "," not in found[1]:
            ratio = _as_ratio(float(found[1]), found[2].lower())
    elif isinstance(given, numbers.Real) and not isinstance(given, bool) and 0 < given <= 1:
        ratio = float(given)
    if not 0 < ratio <= 1:
        raise InputError(
            f"Cannot use the efficiency {given!r}: it must be above 0 and at most 1, or have a unit and be at most "
            "100% or 0dB. Write it like 0.6, 60% or -2.2dB."
        )
    return ratio


def read_efficiency(path: PathLike, stated: Stated = _NOTHING_STATED) -> EfficiencyCurve:
    """Read an efficiency over frequency. Of a file that has both kinds, it is the radiation efficiency."""
    try:
        lines = lines_of(read_text(path, f"a table saved as CSV, with a heading like {_EXAMPLE}"))
        curve, kind = _read(lines, stated)
    except FileFault as fault:
        raise fault.naming(path) from None
    except MemoryError:
        raise FileFault(NO_MEMORY).naming(path) from None
    for warning in curve.warnings:
        warn(str(warning.naming(path)))
    return EfficiencyCurve(curve.frequency, curve.ratio, kind, curve.unreflected)


def _as_ratio(value: float, unit: str) -> float:
    if unit.startswith("db"):
        return float(10 ** (min(value, 100) / (20 if unit == "db20" else 10)))
    return value / 100 if unit == "%" else value


def _read(lines: list[str], stated: Stated) -> tuple[_Curve, str]:
    """Choose among the efficiencies in a file, and return the curve with its `EfficiencyCurve.kind`."""
    grids = [grid for _, grid in cst_grids(lines, None, apart=True)] or [_table(lines)]
    columns: dict[str, list[tuple[Grid, int]]] = {}
    for grid in grids:
        for k in range(len(grid.headings)):
            columns.setdefault(_kind_of_column(grid, k), []).append((grid, k))
    if stated.kind:
        preferred = [stated.kind, "plain", "unclear", "radiation", "total"]
    else:
        preferred = ["radiation", "unclear", "plain", "total"]
    kind = next((kind for kind in preferred if kind in columns), None)
    if kind is None:
        raise FileFault(f"no column is named as an efficiency. Name them like {_EXAMPLE}.", grids[0].heading_line)
    grid, k = columns[kind][0]
    if kind == "unclear" and not stated.kind:
        raise FileFault(
            f"{excerpt(grid.headings[k])} may or may not be the radiation efficiency. Name the column to use "
            "'Radiation efficiency' or 'Total efficiency', with its unit.",
            grid.heading_line,
        )
    curve = _agreed_curve(columns[kind], stated)
    if stated.kind or kind != "plain":
        return curve, stated.kind or kind
    if "total" in columns:
        return curve, "total" if _repeats(curve, columns["total"][0], stated) else "radiation"
    if "radiation" in map(_kind, _title_labels(grid)):
        return curve, "radiation"
    return curve, "beside S11" if any(map(has_reflection, grids)) else "plain"


def _agreed_curve(columns: list[tuple[Grid, int]], stated: Stated) -> _Curve:
    """Read the first of the columns, and refuse the file if another says something else."""
    first, *others = (_curve(grid, k, stated) for grid, k in columns)
    for other in others:
        if not _are_alike(first, other):
            raise FileFault(
                f"{excerpt(other.heading)} differs from {excerpt(first.heading)} before it. Keep the efficiency of "
                "one port and one run in a file.",
                other.line,
            )
    return first


def _repeats(curve: _Curve, column: tuple[Grid, int], stated: Stated) -> bool:
    """Tell whether a column holds this curve again, perhaps in another unit."""
    try:
        return _are_alike(curve, _curve(*column, stated._replace(unit="")))
    except FileFault:
        return False


def _are_alike(first: _Curve, second: _Curve) -> bool:
    return np.array_equal(first.frequency, second.frequency) and bool(_agree(first.ratio, second.ratio).all())


def _table(lines: list[str]) -> Grid:
    """A row for each frequency comes first, since a summary above it may look like a table that runs across."""
    lines = [_SPACE_BEFORE_UNIT.sub("", line) if re.match(r"\s*[-+.]?\d", line) else line for line in lines]
    heading = find_heading(lines, lambda cell: _is_frequency(cell) or _kind(cell))
    if not (heading and any(map(_kind, heading[2]))) and (across := _across(lines)):
        return across
    if not heading:
        return _without_heading(lines)
    index, delimiter, headings = heading
    grid = grid_under(headings, lines, index + 1, delimiter)
    title = lines[:index]
    for line in lines[index + 1 : grid.lines[0] - 1]:  # further rows of the heading, such as units
        cells = split_cells(line.lstrip("#!"), delimiter)
        if len(cells) == len(headings) and not re.search(r"[02-9]", line):
            headings = [f"{above} {cell}".strip() for above, cell in zip(headings, cells, strict=True)]
        else:
            title.append(line)
    return grid._replace(title="\n".join(title), headings=headings, heading_line=index + 1)


def _without_heading(lines: list[str]) -> Grid:
    way_out = f"no heading names a frequency and an efficiency. Put one like {_EXAMPLE} above the numbers."
    try:
        grid = find_grid(lines, ["Frequency", "Value"])
    except FileFault as fault:
        raise FileFault(way_out, fault.line) from None
    if not _title_labels(grid) and re.search(r"(?m)^[ \t]*[^\s#!%]", grid.title):  # it may name something else
        raise FileFault(way_out, grid.lines[0])
    return grid._replace(heading_line=grid.lines[0])


def _across(lines: list[str]) -> Grid | None:
    """A table with a column for each frequency, as chambers write; None if it is not one."""
    for delimiter in "\t;,":
        named = [(k + 1, row) for k, line in enumerate(lines[:2000]) if (row := _named_row(line, delimiter))]
        tops = [(line, row) for line, row in named if _is_frequency(row[0]) and len(row) > 2]
        below = [(line, row) for line, row in named if tops and line > tops[0][0] and _kind(row[0])]
        if not below or not all(re.match(r"\.?\d", cell) for cell in tops[0][1][1:]):
            continue
        if len(tops) > 1:
            raise FileFault("a second row of frequencies begins here. Keep one table in a file.", tops[1][0])
        top, frequencies = tops[0]
        for line, row in below:
            if len(row) != len(frequencies):
                raise FileFault(
                    f"this row has {len(row) - 1} values for {len(frequencies) - 1} frequencies. Give one for each.",
                    line,
                )
        headings, *rows = map(list, zip(frequencies, *(row for _, row in below), strict=True))
        return Grid("\n".join(lines[:top]), headings, top, [below[0][0]] * len(rows), rows, delimiter)
    return None


def _named_row(line: str, delimiter: str) -> list[str]:
    """A name and the numbers after it; nothing for any other line."""
    if not re.match(r"\W*[^\W\d]", line[:100]):
        return []
    cells = split_cells(line.rstrip(f" {delimiter}"), delimiter)
    first = next((k for k, cell in enumerate(cells) if re.match(r"[-+]?[.,]?\d", cell)), 0)
    return [" ".join(cells[max(first - 2, 0) : first]).strip(), *cells[first:]] if first else []


def _is_frequency(heading: str) -> bool:
    return (meaning := meaning_of(heading)) is not None and meaning.parameter == "f"


def _label(heading: str) -> str:
    """In lower case, without design variables, and with the words of a name like EffdB apart."""
    return re.sub(r"(?<=[a-z])(?=dB)|(?<=dB)(?=[A-Z])", " ", split_variables(heading)[0][:_LONGEST_LABEL]).lower()


def _letters(label: str) -> str:
    return re.sub(r"[\W\d_]", "", label)


def _kind(heading: str) -> str:
    """Which efficiency is named: "radiation", "total", "plain" for no particular one, "unclear", or "" for none."""
    label = _label(heading)
    letters = _letters(label)
    if not (re.search(_NAME, label.replace("coeff", "")) or _RADIATION.search(letters)):
        return ""
    if _TOTAL.search(letters):
        return "total"
    if _OTHER.search(letters):
        return ""
    if _FORMULA.search(label) or re.search(r"\bdb[imwd]\b", label):
        return "unclear"
    return "radiation" if _RADIATION.search(letters) else "plain" if _PLAIN.fullmatch(letters) else "unclear"


def _title_labels(grid: Grid) -> list[str]:
    """The lines of the title that speak of an efficiency."""
    lines = (line.lstrip("#!%* \t") for line in grid.title.split("\n"))
    return [line for line in lines if re.search(r"(?i)(?<!co)eff(?:i|\b)|wirkungsgrad", line) and _kind(line)]


def _kind_of_column(grid: Grid, column: int) -> str:
    heading = grid.headings[column]
    if _is_frequency(heading):
        return ""
    kind, titles = _kind(heading), {_kind(line) for line in _title_labels(grid)}
    if not kind and len(grid.headings) == 2:  # it may give only a unit, or in FEKO the request that the title is about
        label = _FEKO_REQUEST.sub("", heading) if titles else heading
        kind = "plain" if _PLAIN.fullmatch(_letters(_label(label))) and not _names_a_part(label) else ""
    is_under_total = re.search(r"(?im)(?:^|[\t,;])[ \"]*total[ \"]*(?:$|[\t,;])", grid.title)
    if kind == "plain" and ("total" in titles or is_under_total):
        return "total"
    return kind


def _names_a_part(label: str) -> bool:
    """Magnitude or Real alone is more likely of a reflection."""
    return bool(re.search(r"(?i)mag|abs|\bre", label))


def _unit(grid: Grid, column: int) -> str:
    """What the heading states, or else the title; "" if neither does."""
    lone = re.findall(r"(?im)^[ \t,;]*[(\[]?(db|(?<=[ \t,;(\[])%)[)\]]?[ \t,;]*$", grid.title)
    stated = re.findall(r"(?im)^[#!% \t]*units?\b(.{1,40})$", grid.title)
    for labels in ([grid.headings[column]], _title_labels(grid) + lone + stated):
        units = {unit for unit, written in _UNITS.items() for label in labels if written.search(_label(label))}
        if len(units) > 1:
            raise FileFault(
                f"{excerpt(grid.headings[column])} is given more than one unit. State one, like {_EXAMPLE}.",
                grid.heading_line,
            )
        if units:
            return units.pop()
    # CST's plot in dB keeps this label
    is_db = grid.headings[column].endswith("[Magnitude]") and any(row[column][:1] == "-" for row in grid.rows)
    return "db" if is_db else ""


def _curve(grid: Grid, column: int, stated: Stated) -> _Curve:
    places = [k for k, heading in enumerate(grid.headings) if _is_frequency(heading)]
    if not places:
        raise FileFault(f"no column is named as the frequency. Name them like {_EXAMPLE}.", grid.heading_line)
    place = max((k for k in places if k < column), default=places[0])  # tables may stand side by side
    bare = [(line, _apart(row[k])[0]) for line, row in zip(grid.lines, grid.rows, strict=True) for k in (place, column)]
    mark = decimal_mark(bare, grid.delimiter)
    frequency = _frequencies(grid, place, mark, stated.frequency_unit)
    ratio, warnings = _ratios(grid, column, mark, stated.unit or _unit(grid, column))
    rising, first, group, counts = np.unique(frequency, return_index=True, return_inverse=True, return_counts=True)
    if not (agrees := _agree(ratio, ratio[first][group])).all():
        row = int(agrees.argmin())
        raise FileFault(
            f"{engineering(frequency[row], 'Hz', 9)} is also on line {grid.lines[first[group[row]]]}, with another "
            "efficiency. Keep one sweep in a file, with enough digits to tell its frequencies apart.",
            grid.lines[row],
        )
    mean_ratio = np.bincount(group, ratio) / counts
    unreflected = unreflected_shares(grid) if len(places) == 1 else None
    if unreflected is not None:
        unreflected = unreflected[first]
    return _Curve(grid.headings[column], grid.heading_line, rising, mean_ratio, unreflected, warnings)


def _agree(one: Floats, other: Floats) -> np.ndarray:
    """To within rounding to whole per cent and to tenths of a dB, but never by more than a fifth."""
    least = np.minimum(one, other)
    return np.asarray(np.abs(one - other) <= np.minimum(0.005 + 0.012 * least, 0.2 * least))


def _apart(cell: str) -> tuple[str, str]:
    """The number and the unit."""
    unit = found[0] if (found := _CELL_UNIT.search(cell)) else ""
    return cell.removesuffix(unit).strip().removeprefix("'"), unit.lower()


def _numbers(grid: Grid, column: int, mark: str, what: str, units: tuple[str, ...]) -> list[tuple[str, str]]:
    cells = []
    for line, row in zip(grid.lines, grid.rows, strict=True):
        number, unit = _apart(row[column])
        if not SIGNED.fullmatch(number := with_point(number, mark)) or (unit and unit not in units):
            raise FileFault(f"cannot read {excerpt(row[column])} as {what}. Correct or remove it.", line)
        cells.append((number, unit))
    return cells


def _frequencies(grid: Grid, column: int, mark: str, given_unit: str) -> Floats:
    meaning = meaning_of(grid.headings[column])
    stated = meaning.exponent if meaning else None
    if given_unit:
        stated = HERTZ_EXPONENTS[given_unit]
    if stated is None and len(units := {unit.lower() for unit in _TITLE_HERTZ.findall(grid.title)}) == 1:
        stated = HERTZ_EXPONENTS[units.pop()]
    hertz = []
    cells = _numbers(grid, column, mark, "a frequency", tuple(HERTZ_EXPONENTS))
    for line, (number, unit) in zip(grid.lines, cells, strict=True):
        if unit and given_unit and unit != given_unit:
            raise FileFault("the frequency has another unit than the one after the file's name. Drop that one.", line)
        exponent = HERTZ_EXPONENTS.get(unit, stated)
        if exponent is None:
            raise FileFault(
                "the frequency has no unit. Add ',Hz', ',kHz', ',MHz' or ',GHz' to the file's name, and ',total' "
                "too if the efficiency includes the mismatch, as a chamber's mostly does.",
                line,
            )
        hertz.append(in_hertz(number, exponent))
        if not 0 <= hertz[-1] < 1e15:
            raise FileFault("the frequency is negative or absurdly high. Check its unit.", line)
    return np.array(hertz)


def _ratios(grid: Grid, column: int, mark: str, stated: str) -> tuple[Floats, list[FileFault]]:
    cells = _numbers(grid, column, mark, "an efficiency", ("%", "db"))
    on_cells = any(unit for _, unit in cells)
    ratios, warnings = [], []
    for line, row, (number, unit) in zip(grid.lines, grid.rows, cells, strict=True):
        ratios.append(ratio := _as_ratio(float(number), stated or unit))
        is_possible = 0 < ratio <= _OVERSHOOT
        if unit and stated and not stated.startswith(unit):
            problem = "has another unit than is stated for its column. Use one unit throughout."
        elif not (stated or unit) and (on_cells or not (is_possible or ratio == 0)):
            problem = (
                "has no unit, and may be in per cent or dB. Put (%) or (dB) in the heading, or add ',%' or ',dB' to "
                "the file's name."
            )
        elif ratio > _OVERSHOOT:
            problem = "is over 100 %. Check the unit; in dB an efficiency is negative."
        elif not is_possible:
            problem = "is not above zero. Check the unit, or remove this frequency."
        else:
            continue
        raise FileFault(f"the efficiency {excerpt(row[column])} {problem}", line)
    most, line = max(zip(ratios, grid.lines, strict=True))
    if most > 1:
        warnings.append(FileFault(f"the efficiency reaches {most:.6g}. What is over 1 is taken as 1.", line))
    if stated == "%" and most <= _OVERSHOOT / 100 and not on_cells:
        doubt = f"the efficiency is at most {100 * most:.3g} %, and is taken so. If these are ratios, remove the %."
        warnings.append(FileFault(doubt, grid.heading_line))
    return np.minimum(ratios, 1.0), warnings
