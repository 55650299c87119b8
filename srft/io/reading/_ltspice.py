"""Turn LTspice's text export of an AC analysis into ordinary tables.

The export has a column for each trace, whose cells hold two numbers each. A line "Step Information" begins each step
of a parameter sweep.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from srft.io._file_names import Option
from srft.io._quantities import NUMBER
from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import Table, check_block_count
from srft.io.reading._grid import Grid
from srft.io.reading._sweep import Row, check_point_count


class _CellForm(NamedTuple):
    """A way to write a complex number in a cell."""

    parts: tuple[str, str]  # what a heading calls its two numbers
    pattern: re.Pattern[str]  # which captures them


_SIGNED = rf"[-+]?{NUMBER}"
# A real and an imaginary part: "2.1e-001,-3.5e-001".
_CARTESIAN = _CellForm(("re", "im"), re.compile(rf"({_SIGNED}), ?({_SIGNED})"))
# Decibels and degrees: "(-7.7e+000dB,-5.9e+001°)". The degree sign may be in any code page, a "?" or missing.
_POLAR_DB = _CellForm(
    ("dB", "deg"), re.compile(rf"\(({_SIGNED}|-inf|-1\.#INF\w*?)dB, ?({_SIGNED})[^\x00-\x3e\x40-\x7f]{{0,3}}\)")
)
# A magnitude and degrees: "(4.1e-001,-5.9e+001°)". The degree sign may be in any code page.
_POLAR = _CellForm(("mag", "deg"), re.compile(rf"\(({_SIGNED}), ?({_SIGNED})[^\x00-\x7f]{{1,3}}\)"))
_CELL_FORMS = (_CARTESIAN, _POLAR_DB, _POLAR)

# The traces whose names say what they are, and the heading that each one gets.
_KNOWN_TRACES = (
    (re.compile(r"(?i)([szy][12][12])\(\w+\)"), r"\1"),  # "S11(v1)"
    (re.compile(r"(?i)([zy])in\(\w+\)"), r"\1"),  # "Zin(v1)"
    (re.compile(r"(?i)-?\(?v\([^()]+\)\)?/\(?-?i\([^()]+\)\)?"), "Z"),  # a voltage over a current: "V(in)/-I(V1)"
)
# The start of the heading: "Freq." and a tab.
_HEADING_START = re.compile(r"(?i)freq\.\s")
# The line that begins a step, with its variables captured: "Step Information: C=2p L=1n  (Run: 1/3)".
_STEP_LINE = re.compile(r"(?i)step information:(.*?)(?:\((?:run|step):[^()]*\))?")

_DB_OF_ZERO = "-999"  # in place of minus infinity
_MOST_QUOTED_TRACES = 4


def is_ltspice(first_lines: list[str]) -> bool:
    if not first_lines or not _HEADING_START.match(first_lines[0]):
        return False
    first_row = next((line.split() for line in first_lines[1:] if not _STEP_LINE.fullmatch(line)), [])
    if len(first_row) < 2:
        return False
    cell = first_row[1]
    # A number with a decimal comma looks like a pair too, but has no decimal point.
    return "." in cell and any(form.pattern.fullmatch(cell) for form in _CELL_FORMS)


def ltspice_tables(lines: list[str], columns: list[str] | None) -> list[Table]:
    """Make a table of each step, with two columns for each trace. `columns` names the frequency and each trace."""
    rows = _significant_rows(lines)
    heading = next(rows)
    names = _name_traces(heading, columns)
    steps: list[Table] = []
    forms: list[_CellForm] = []  # of each trace, as the first row of numbers shows them
    for row in rows:
        step_line = _STEP_LINE.fullmatch(row.text)
        if step_line or not steps:
            variables = _step_variables(step_line[1]) if step_line else {}
            grid = Grid(title="", headings=[], heading_line=heading.line, lines=[], rows=[], delimiter="\t")
            steps.append(Table(variables, grid))
            check_block_count(len(steps))
        if step_line:
            continue
        frequency, *cells = row.text.split()
        if len(cells) != len(names):
            raise FileFault(f"this row has {len(cells)} of {len(names)} traces. Correct or remove it.", row.line)
        if not forms:
            forms = [_form_of(cell) for cell in cells]
        grid.rows.append([frequency, *_split_pairs(cells, forms, names, row.line)])
        grid.lines.append(row.line)
        check_point_count(len(grid.rows))
    if not all(step.grid.rows for step in steps):
        raise FileFault("one of its steps has no data. Export it again.")

    headings = [columns[0] if columns else "Hz"]
    for name, form in zip(names, forms, strict=True):
        headings += [f"{name} {part}" if name else "" for part in form.parts]
    return [Table(step.variables, step.grid._replace(headings=headings)) for step in steps]


def _significant_rows(lines: list[str]) -> Iterator[Row]:
    """Yield the lines that are neither empty nor comments."""
    for line_number, text in enumerate(map(str.strip, lines), 1):
        if text and text[0] not in "#!":
            yield Row(line_number, text)


def _name_traces(heading: Row, columns: list[str] | None) -> list[str]:
    """Name each trace as "S11", "Z" or the like, from `columns` or else from the heading. An empty name skips it."""
    delimiter = "\t" if "\t" in heading.text else None
    traces = [trace.strip() for trace in heading.text.split(delimiter)[1:]]
    names = [_name_of_known_trace(trace) for trace in traces] if columns is None else columns[1:]
    if len(names) != len(traces) or not any(names):
        listed = ", ".join(map(excerpt, traces[:_MOST_QUOTED_TRACES]))
        skipped_traces = "," * (len(traces) - 1)
        raise FileFault(
            f"it is an LTspice export of {listed}. Export S11 or Zin of a .net statement, "
            "or name each trace as S11, Z or Y, or skip it. If the first is an impedance, say so",
            heading.line,
            Option("columns", f"Hz, Z{skipped_traces}"),
        )
    return names


def _name_of_known_trace(trace: str) -> str:
    for pattern, template in _KNOWN_TRACES:
        match = pattern.fullmatch(trace)
        if match:
            return match.expand(template)
    return ""


def _step_variables(assignments: str) -> dict[str, str]:
    """Read text like "C=2p L=1n"."""
    variables = {}
    for assignment in assignments.split():
        name, _, value = assignment.partition("=")
        variables[name] = value
    return variables


def _form_of(cell: str) -> _CellForm:
    """Tell a cell's form. One that has none counts as Cartesian, and is refused later unless its trace is skipped."""
    return next((form for form in _CELL_FORMS if form.pattern.fullmatch(cell)), _CARTESIAN)


def _split_pairs(cells: list[str], forms: list[_CellForm], names: list[str], line: int) -> list[str]:
    """Split each cell of a row into its two numbers. Only the cells of traces without a name may be unreadable."""
    numbers = []
    for cell, form, name in zip(cells, forms, names, strict=True):
        match = form.pattern.fullmatch(cell)
        if match:
            first, second = match.groups()
            numbers += [_DB_OF_ZERO if "inf" in first.lower() else first, second]
        elif name:
            raise FileFault(f"cannot read {excerpt(cell)}. Correct or remove the row.", line)
        else:
            numbers += ["", ""]
    return numbers
