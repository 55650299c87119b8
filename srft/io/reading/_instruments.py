"""Name the columns of analysers whose headings do not say what a trace is, because the settings above it do."""

import re
from typing import NamedTuple

import numpy as np

from srft.io._text import FileFault
from srft.io.reading._agreement import LARGEST_PASSIVE_REFLECTION
from srft.io.reading._grid import Grid
from srft.io.reading._headings import meaning_of
from srft.io.reading._numbers import SIGNED_NUMBER

# The headings of a trace's one or two columns, by the name of its display format. The first that matches counts.
_HEADINGS_BY_FORMAT = (
    (r"log\w*\W*phase", ("S{entry} dB", "S{entry} deg")),  # "Smith Log/Phase"
    (r"lin\w*\W*phase", ("S{entry} mag", "S{entry} deg")),  # "Polar Lin/Phase"
    (r"r\W*jx", ("Z{entry} real", "Z{entry} imag")),  # "Smith R+jX"
    (r"g\W*jb", ("Y{entry} real", "Y{entry} imag")),  # "Smith G+jB"
    (r"real\W*imag|smith|polar", ("S{entry} real", "S{entry} imag")),  # "Real/Imag", or any other chart
    (r"log\W*mag", ("S{entry} dB",)),  # "Log Mag"
    (r"lin\w*\W*mag", ("S{entry} mag",)),  # "Linear Mag"
    (r"phase.*rad", ("S{entry} rad",)),  # "Phase (rad)"
    (r"phase", ("S{entry} deg",)),
    (r"swr", ("S{entry} VSWR",)),
    (r"real", ("S{entry} real",)),
    (r"imag", ("S{entry} imag",)),
)
# The headings of an impedance analyser's traces A and B, by the words of its setting "MEASURE PARAMETER".
# Each pattern matches a symbol or its name, as in "Ls-Q" or "IMPEDANCE MAG PHASE(DEG)".
_HEADINGS_BY_IMPEDANCE_WORD = (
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

# A line that gives the setting {key}, with its value captured: 'Format,Log Mag', '"TRACE: A"', '! DATA UNIT dB'.
# A mere space may part the two only if the value is a single word.
_SETTING_LINE = r'(?im)^[!#" \t]*(?:{key})[" ]*?(?:[:,;\t]| (?=\w+\W*$))(.*)'
# An S-parameter, with its two port numbers captured: "S21".
_S_PARAMETER = re.compile(r"(?i)\bS([1-9][1-9])\b")
# Anritsu's heading for a column of a numbered trace: "LOGMAG1", "PHASE1.DEG".
_ANRITSU_HEADING = re.compile(r"(?i)(?P<quantity>[a-z]+)(?P<trace>[0-9]{1,2})(?:\.(?P<unit>\w+))?")
# Anritsu's heading for the frequencies of such a trace: "FREQ1.GHZ".
_ANRITSU_FREQUENCY = re.compile(r"(?i)freq[0-9]{1,2}\.[kmg]?hz")
# A word between spaces, commas, semicolons or quotes: "S11" and "S21" in '"S11","S21"'.
_LISTED_WORD = re.compile(r'[^\s,;"]+')

_LARGEST_USUAL_ADMITTANCE = 0.1  # siemens
_SIGN_MARGIN = 0.02  # by how much noise may take a number to the side of zero on which it cannot be


class Trace(NamedTuple):
    """A curve of an analyser: a table, and the lines of settings above it."""

    grid: Grid
    settings: str  # the lines between the trace before and this one's numbers
    first_settings: str  # those of the file's first trace, which hold for all


def setting_value(settings: str, key: str) -> str:
    """Find the value of the last line whose name matches the pattern `key`. It is empty if there is none.

    >>> setting_value("Meas Type,S11\\nFormat,Log Mag", "format")
    'Log Mag'
    """
    values: list[str] = re.findall(_SETTING_LINE.format(key=key), settings)
    return values[-1].strip('",; \t') if values else ""


def has_siglent_headings(headings: list[str]) -> bool:
    """Tell whether these are Siglent's headings, which stay two when a Smith chart adds a third column."""
    return [heading.lower() for heading in headings if heading] == ["frequency", "formatted data"]


def has_numbered_traces(headings: list[str]) -> bool:
    """Tell whether these are the headings of Anritsu's ShockLine or VectorStar, like FREQ1.GHZ."""
    return any(map(_ANRITSU_FREQUENCY.fullmatch, headings))


def plain_headings(trace: Trace, warnings: list[FileFault]) -> list[str] | None:
    """Name the columns of a known instrument's trace as an ordinary table would; None for any other trace."""
    headings = [heading.lower() for heading in trace.grid.headings]
    if "formatted data" in headings and setting_value(trace.settings, "format"):  # Siglent
        return ["Hz", *_headings_from_format(trace, range(1, len(headings)), "format", warnings)]
    if "data real" in headings or "data trace real" in headings:
        return _keysight_headings(trace, warnings)
    if has_numbered_traces(headings):
        return _anritsu_headings(trace)
    if setting_value(trace.settings, "data unit"):
        return _fieldfox_headings(trace)
    return None


def _headings_from_format(trace: Trace, columns: range, format_key: str, warnings: list[FileFault]) -> list[str]:
    """Name these columns of an S-parameter that was saved as it was displayed. The setting `format_key` says how."""
    parameter = _S_PARAMETER.search(setting_value(trace.settings, "meas(?:ure)? type"))
    templates = _heading_templates(setting_value(trace.settings, format_key))
    if not parameter or not templates:
        return [trace.grid.headings[k] for k in columns]
    entry = parameter[1]
    names = [template.format(entry=entry) for template in templates]
    is_chart = len(names) == 2 and len(columns) >= 2
    if is_chart and names[0] != f"S{entry} real":
        names = _check_chart_headings(trace.grid, columns[0], names, f"S{entry}", warnings)
    padding = [""] * (len(columns) - len(names))
    return names[: len(columns)] + padding


def _heading_templates(display_format: str) -> tuple[str, ...]:
    for pattern, templates in _HEADINGS_BY_FORMAT:
        if re.search(pattern, display_format, re.I):
            return templates
    return ()


def _check_chart_headings(
    grid: Grid, first_column: int, names: list[str], symbol: str, warnings: list[FileFault]
) -> list[str]:
    """Return the two names that a chart's format suggests, or better ones if the numbers do not bear them out.

    A format like R+jX may name only what the markers show, while the file holds the reflection `symbol` itself.
    """
    cells = [cell.replace(",", ".") for row in grid.rows for cell in row[first_column : first_column + 2]]
    if not all(map(SIGNED_NUMBER.fullmatch, cells)):
        return names
    values = np.array(list(map(float, cells))).view(np.complex128)  # the two columns as real and imaginary part
    if np.abs(values).max() > LARGEST_PASSIVE_REFLECTION:
        return names

    # A passive load has no level above 0 dB, and no negative magnitude, resistance or conductance.
    has_wrong_sign = values.real > _SIGN_MARGIN if names[0].endswith("dB") else values.real < -_SIGN_MARGIN
    if has_wrong_sign.any():
        problem = "the numbers do not fit the trace's format, and are taken as the real and imaginary part of"
        warnings.append(FileFault(f"{problem} {symbol}.", grid.heading_line))
        return [f"{symbol} real", f"{symbol} imag"]
    if names[0].startswith("Y") and np.median(np.abs(values)) < _LARGEST_USUAL_ADMITTANCE:
        return names
    return ["Real", "Imag"]  # it could be either; these names are refused, with the way to say what they are


def _keysight_headings(trace: Trace, warnings: list[FileFault]) -> list[str]:
    """Name the columns of the 4294A impedance analyser and its kin, whose "Data Trace" is what the screen shows."""
    headings = [heading.lower() for heading in trace.grid.headings]
    names = ["Hz" if heading == "frequency" else "" for heading in headings]
    measured = setting_value(trace.first_settings, "measure parameter")
    if measured and "data real" in headings and "data imag" in headings:  # always R and X, says the 4294A's manual
        names[headings.index("data real")] = "R (ohm)"
        names[headings.index("data imag")] = "X (ohm)"
        return names
    if "data trace real" not in headings:
        return ["Hz", *trace.grid.headings[1:]]

    start = headings.index("data trace real")
    stop = min(start + 2, len(headings))  # "Data Trace Imag" may follow
    measure_type = setting_value(trace.settings, "measure type")
    trace_letter = setting_value(trace.settings, "trace").upper()
    quantities = _impedance_headings(measured or measure_type)
    if _S_PARAMETER.search(measure_type):
        names[start:stop] = _headings_from_format(trace, range(start, stop), "format type", warnings)
    elif measured.lower().startswith("complex") and trace_letter == "A" and stop - start == 2:
        names[start:stop] = ["R (ohm)", "X (ohm)"]
    elif len(quantities) == 2 and trace_letter in ("A", "B"):
        names[start] = quantities["AB".index(trace_letter)]
    elif len(quantities) == 1 and measure_type:
        names[start] = quantities[0]
    else:
        names[start:stop] = trace.grid.headings[start:stop]
    return names


def _impedance_headings(measured: str) -> list[str]:
    """List a heading for each quantity that a setting like "Ls-Q" names, in its order."""
    positions_and_headings = []
    for pattern, heading in _HEADINGS_BY_IMPEDANCE_WORD:
        match = re.search(pattern, measured, re.I)
        if match:
            positions_and_headings.append((match.start(), heading))
    return [heading for _, heading in sorted(positions_and_headings)]


def _anritsu_headings(trace: Trace) -> list[str] | None:
    """Name the columns of ShockLine and VectorStar, which number their traces and list their parameters above.

    Traces on other frequencies than the first are skipped. The result is None if the list does not fit the traces.
    """
    grid = trace.grid
    parameters = _LISTED_WORD.findall(setting_value(trace.settings, "parameter"))
    matches = [_ANRITSU_HEADING.fullmatch(heading) for heading in grid.headings]
    frequencies_of_trace = {}
    for column, match in enumerate(matches):
        if match and match["quantity"].lower() == "freq":
            frequencies_of_trace[match["trace"]] = grid.column_cells(column)
    if len(parameters) != len(frequencies_of_trace):
        return None
    parameter_of_trace = dict(zip(sorted(frequencies_of_trace, key=int), parameters, strict=True))
    first_frequencies = next(iter(frequencies_of_trace.values()))

    names = []
    for heading, match in zip(grid.headings, matches, strict=True):
        if not match or frequencies_of_trace.get(match["trace"]) != first_frequencies:
            names.append("")
            continue
        parameter = parameter_of_trace[match["trace"]]
        if match["quantity"].lower() == "freq":
            names.append(heading)
        elif _S_PARAMETER.fullmatch(parameter):
            names.append(f"{parameter} {match['quantity']} {match['unit'] or ''}".strip())
        else:
            names.append("")
    return names


def _fieldfox_headings(trace: Trace) -> list[str]:
    """Add to FieldFox's headings the units that it gives in separate lines, like `! DATA UNIT dB`."""
    names = []
    for heading in trace.grid.headings:
        meaning = meaning_of(heading)
        if meaning and meaning.parameter == "f":
            names.append(f"{heading} ({setting_value(trace.settings, 'freq unit')})")
        elif meaning and not meaning.part:
            names.append(f"{heading} ({setting_value(trace.settings, 'data unit')})")
        else:
            names.append(heading)
    return names
