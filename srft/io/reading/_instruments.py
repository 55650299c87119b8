"""Analysers whose headings do not say what a trace is, because the settings above it do."""

import re
from typing import NamedTuple

import numpy as np

from srft.io._text import FileFault
from srft.io.reading._agreement import PASSIVE
from srft.io.reading._cells import Grid
from srft.io.reading._headings import meaning_of
from srft.io.reading._numbers import SIGNED

# The parts in a trace's one or two columns, by the name of its format. The first that matches counts.
_FORMATS = (
    (r"log\w*\W*phase", ("{} dB", "{} deg")),
    (r"lin\w*\W*phase", ("{} mag", "{} deg")),
    (r"r\W*jx", ("Z{1}{2} real", "Z{1}{2} imag")),
    (r"g\W*jb", ("Y{1}{2} real", "Y{1}{2} imag")),
    (r"real\W*imag|smith|polar", ("{} real", "{} imag")),
    (r"log\W*mag", ("{} dB",)),
    (r"lin\w*\W*mag", ("{} mag",)),
    (r"phase.*rad", ("{} rad",)),
    (r"phase", ("{} deg",)),
    (r"swr", ("{} VSWR",)),
    (r"real", ("{} real",)),
    (r"imag", ("{} imag",)),
)
# What traces A and B of an impedance analyser hold, by the words of its "MEASURE PARAMETER".
_IMPEDANCE_WORDS = (
    (r"\bls\b|series inductance", "Ls (H)"),
    (r"\blp\b|parallel inductance", "Lp (H)"),
    (r"\bcs\b|series capacitance", "Cs (F)"),
    (r"\bcp\b|parallel capacitance", "Cp (F)"),
    (r"\brp\b|parallel resistance", "Rp (ohm)"),
    (r"\brs?\b|(?<!parallel )resistance|impedance real", "R (ohm)"),
    (r"\bx\b|reactance|(?<=impedance real )imag", "X (ohm)"),
    (r"\bg\b|conductance|admittance real", "G (S)"),
    (r"\bb\b|susceptance|(?<=admittance real )imag", "B (S)"),
    (r"\bd\b|dissipation", "D"),
    (r"\bq\b|quality", "Q"),
    (r"impedance mag|\|z\|", "|Z| (ohm)"),
    (r"admittance mag|\|y\|", "|Y| (S)"),
    (r"phase\W*rad", "Phase (rad)"),
    (r"phase(?!\W*rad)", "Phase (deg)"),
)
_S_PARAMETER = re.compile(r"(?i)\bS[1-9][1-9]\b")
_ANRITSU_COLUMN = re.compile(r"(?i)([a-z]+)([0-9]{1,2})(?:\.(\w+))?")
_LARGEST_USUAL_ADMITTANCE = 0.1  # siemens


class Trace(NamedTuple):
    grid: Grid
    settings: str  # the lines between the trace before and this one's numbers
    first_settings: str  # those of the file's first trace, which hold for all


def setting(text: str, key: str) -> str:
    """Find the value of a line like `Format,Log Mag` or `"TRACE: A"`; it is empty if there is none."""
    found = re.findall(rf'(?im)^[!#" \t]*(?:{key})[" ]*?(?:[:,;\t]| (?=\w+\W*$))(.*)', text)
    return str(found[-1]).strip('",; \t') if found else ""


def is_formatted_data(headings: list[str]) -> bool:
    """Whether these are Siglent's headings, which stay two when a Smith chart adds a third column."""
    return [heading.lower() for heading in headings if heading] == ["frequency", "formatted data"]


def has_numbered_traces(headings: list[str]) -> bool:
    """Whether these are the headings of Anritsu's ShockLine or VectorStar, like FREQ1.GHZ."""
    return any(re.fullmatch(r"(?i)freq[0-9]{1,2}\.[kmg]?hz", heading) for heading in headings)


def plain_headings(trace: Trace, warnings: list[FileFault]) -> list[str] | None:
    """Name the columns of a known instrument's trace as a table would; None for any other trace."""
    headings = [heading.lower() for heading in trace.grid.headings]
    if "formatted data" in headings and setting(trace.settings, "format"):
        return ["Hz", *_formatted_headings(trace, range(1, len(headings)), "format", warnings)]
    if "data real" in headings or "data trace real" in headings:
        return _keysight_headings(trace, warnings)
    if has_numbered_traces(headings):
        return _anritsu_headings(trace)
    if setting(trace.settings, "data unit"):
        return _fieldfox_headings(trace)
    return None


def _formatted_headings(trace: Trace, columns: range, format_key: str, warnings: list[FileFault]) -> list[str]:
    """Name the columns of an S-parameter that was saved as it was displayed."""
    parameter = _S_PARAMETER.search(setting(trace.settings, "meas(?:ure)? type"))
    form = setting(trace.settings, format_key)
    templates = next((templates for pattern, templates in _FORMATS if re.search(pattern, form, re.I)), ())
    if not parameter or not templates:
        return [trace.grid.headings[k] for k in columns]
    symbol = parameter[0].upper()
    names = [template.replace("{}", symbol).format(*symbol) for template in templates]
    if len(names) == 2 <= len(columns) and names[0] != f"{symbol} real":
        names = _checked_against_numbers(trace.grid, columns[0], names, symbol, warnings)
    return (names + [""] * len(columns))[: len(columns)]


def _checked_against_numbers(
    grid: Grid, column: int, names: list[str], symbol: str, warnings: list[FileFault]
) -> list[str]:
    """A chart's format may name only what its markers show, while the file holds the reflection itself."""
    cells = [cell.replace(",", ".") for row in grid.rows for cell in row[column : column + 2]]
    if not all(map(SIGNED.fullmatch, cells)):
        return names
    values = np.array(list(map(float, cells))).view(np.complex128)
    is_usual_admittance = names[0][0] == "Y" and np.median(np.abs(values)) < _LARGEST_USUAL_ADMITTANCE
    is_impossible = (values.real > 0.02).any() if names[0].endswith("dB") else (values.real < -0.02).any()
    if np.abs(values).max() > PASSIVE or (is_usual_admittance and not is_impossible):
        return names
    if not is_impossible:
        return ["Real", "Imag"]  # which are refused, with the way to say what they are
    problem = f"the numbers do not fit the trace's format, and are taken as the real and imaginary part of {symbol}."
    warnings.append(FileFault(problem, grid.heading_line))
    return [f"{symbol} real", f"{symbol} imag"]


def _keysight_headings(trace: Trace, warnings: list[FileFault]) -> list[str]:
    """Name the columns of the 4294A impedance analyser and its kin, whose "Data Trace" is what the screen shows."""
    headings = [heading.lower() for heading in trace.grid.headings]
    names = ["Hz" if heading == "frequency" else "" for heading in headings]
    measured = setting(trace.first_settings, "measure parameter")
    if measured and "data real" in headings and "data imag" in headings:  # always R and X, says the 4294A's manual
        names[headings.index("data real")] = "R (ohm)"
        names[headings.index("data imag")] = "X (ohm)"
        return names
    if "data trace real" not in headings:
        return ["Hz", *trace.grid.headings[1:]]

    shown = headings.index("data trace real")
    columns = range(shown, min(shown + 2, len(headings)))
    measure_type = setting(trace.settings, "measure type")
    letter = setting(trace.settings, "trace").upper()
    quantities = _impedance_quantities(measured or measure_type)
    if _S_PARAMETER.search(measure_type):
        names[shown : columns.stop] = _formatted_headings(trace, columns, "format type", warnings)
    elif measured.lower().startswith("complex") and letter == "A" and len(columns) == 2:
        names[shown : columns.stop] = ["R (ohm)", "X (ohm)"]
    elif len(quantities) == 2 and letter in ("A", "B"):
        names[shown] = quantities["AB".index(letter)]
    elif len(quantities) == 1 and measure_type:
        names[shown] = quantities[0]
    else:
        names[shown : columns.stop] = [trace.grid.headings[k] for k in columns]
    return names


def _impedance_quantities(words: str) -> list[str]:
    """List the quantities that the words name, in their order."""
    places = []
    for pattern, heading in _IMPEDANCE_WORDS:
        found = re.search(pattern, words, re.I)
        if found:
            places.append((found.start(), heading))
    return [heading for _, heading in sorted(places)]


def _anritsu_headings(trace: Trace) -> list[str] | None:
    """ShockLine and VectorStar number their traces, as in LOGMAG1, and list their parameters in a row above."""
    grid = trace.grid
    parameters = [word for word in re.split(r'[\s,;"]+', setting(trace.settings, "parameter")) if word]
    columns = [_ANRITSU_COLUMN.fullmatch(heading) for heading in grid.headings]
    frequency_columns = {found[2]: k for k, found in enumerate(columns) if found and found[1].lower() == "freq"}
    if len(parameters) != len(frequency_columns):
        return None
    parameter_of = dict(zip(sorted(frequency_columns, key=int), parameters, strict=True))
    sweeps = {number: [row[k] for row in grid.rows] for number, k in frequency_columns.items()}
    first_sweep = next(iter(sweeps.values()))
    names = []
    for heading, found in zip(grid.headings, columns, strict=True):
        if not found or sweeps.get(found[2]) != first_sweep:
            names.append("")
        elif found[1].lower() == "freq":
            names.append(heading)
        elif _S_PARAMETER.fullmatch(parameter_of[found[2]]):
            names.append(f"{parameter_of[found[2]]} {found[1]} {found[3] or ''}".strip())
        else:
            names.append("")
    return names


def _fieldfox_headings(trace: Trace) -> list[str]:
    """FieldFox gives the units in rows of their own, like `! DATA UNIT dB`."""
    names = []
    for heading in trace.grid.headings:
        meaning = meaning_of(heading)
        if meaning and meaning.parameter == "f":
            names.append(f"{heading} ({setting(trace.settings, 'freq unit')})")
        elif meaning and not meaning.part:
            names.append(f"{heading} ({setting(trace.settings, 'data unit')})")
        else:
            names.append(heading)
    return names
