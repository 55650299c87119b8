"""LTspice's text export of an AC analysis, whose cells hold two numbers each."""

import re

from srft.io._file_names import Option
from srft.io._quantities import NUMBER
from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import check_blocks
from srft.io.reading._cells import Grid
from srft.io.reading._sweep import check_points

_NUMBER = rf"[-+]?{NUMBER}"
_FORMS = {  # the degree sign comes in any code page
    ("re", "im"): re.compile(rf"({_NUMBER}), ?({_NUMBER})"),
    ("dB", "deg"): re.compile(rf"\(({_NUMBER}|-inf|-1\.#INF\w*?)dB, ?({_NUMBER})[^\x00-\x3e\x40-\x7f]{{0,3}}\)"),
    ("mag", "deg"): re.compile(rf"\(({_NUMBER}), ?({_NUMBER})[^\x00-\x7f]{{1,3}}\)"),
}
_TRACES = (
    (re.compile(r"(?i)([szy][12][12])\(\w+\)"), r"\1"),
    (re.compile(r"(?i)([zy])in\(\w+\)"), r"\1"),
    (re.compile(r"(?i)-?\(?v\([^()]+\)\)?/\(?-?i\([^()]+\)\)?"), "Z"),
)
_STEP = re.compile(r"(?i)step information:(.*?)(?:\((?:run|step):[^()]*\))?")


def is_ltspice(head: list[str]) -> bool:
    if not head or not re.match(r"(?i)freq\.\s", head[0]):
        return False
    cells = next((line.split() for line in head[1:] if not _STEP.fullmatch(line)), [])
    cell = cells[1] if len(cells) > 1 else ""
    # A table with decimal commas has no decimal points.
    return "." in cell and any(form.fullmatch(cell) for form in _FORMS.values())


def ltspice_grids(lines: list[str], columns: list[str] | None) -> list[tuple[dict[str, str], Grid]]:
    """One for each step. `columns` has a name for the frequency and one for each trace."""
    rows = [(k, text) for k, line in enumerate(lines, 1) if (text := line.strip()) and text[0] not in "#!"]
    heading_line, heading = rows[0]
    traces = [name.strip() for name in heading.split("\t" if "\t" in heading else None)][1:]
    names = [_quantity(trace) for trace in traces] if columns is None else columns[1:]
    if len(names) != len(traces) or not any(names):
        raise FileFault(
            f"it is an LTspice export of {', '.join(map(excerpt, traces[:4]))}. Export S11 or Zin of a .net statement, "
            "or name each trace as S11, Z or Y, or skip it. If the first is an impedance, say so",
            heading_line,
            Option("columns", "Hz, Z" + "," * (len(traces) - 1)),
        )
    steps: list[tuple[dict[str, str], Grid]] = []
    headings, forms = [columns[0] if columns else "Hz"], list[re.Pattern[str]]()
    for number, text in rows[1:]:
        if (step := _STEP.fullmatch(text)) or not steps:
            variables = dict(word.partition("=")[::2] for word in step[1].split()) if step else {}
            steps.append((variables, Grid("", headings, heading_line, [], [], "\t")))
            check_blocks(len(steps))
        if step:
            continue
        frequency, *cells = text.split()
        if len(cells) != len(traces):
            raise FileFault(f"this row has {len(cells)} of {len(traces)} traces. Correct or remove it.", number)
        for name, cell in () if forms else zip(names, cells, strict=True):
            parts = next((parts for parts, form in _FORMS.items() if form.fullmatch(cell)), ("re", "im"))
            forms.append(_FORMS[parts])
            headings += [name and f"{name} {part}" for part in parts]
        row = [frequency]
        for name, cell, form in zip(names, cells, forms, strict=True):
            if not (found := form.fullmatch(cell)) and name:
                raise FileFault(f"cannot read {excerpt(cell)}. Correct or remove the row.", number)
            row += ["-999" if "inf" in found[1].lower() else found[1], found[2]] if found else ["", ""]
        steps[-1][1].lines.append(number)
        steps[-1][1].rows.append(row)
        check_points(len(steps[-1][1].rows))
    if not all(grid.rows for _, grid in steps):
        raise FileFault("one of its steps has no data. Export it again.")
    return steps


def _quantity(trace: str) -> str:
    return next((found.expand(name) for pattern, name in _TRACES if (found := pattern.fullmatch(trace))), "")
