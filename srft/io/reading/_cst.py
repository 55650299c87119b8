"""CST's text export, in which each curve of each run is a table of its own, one under the other."""

import re
from itertools import pairwise

from srft.io._text import FileFault
from srft.io.reading._blocks import check_blocks
from srft.io.reading._cells import Grid, delimiter_of, grid_under
from srft.io.reading._headings import meaning_of

_HEADING = re.compile(r'\s*#?\s*"?Frequency / \w+"?[\s,;]', re.I)
_RULE = re.compile(r"\s*#?-{5}")
_PARAMETERS = re.compile(r"\s*#\s*Parameters\s*=\s*\{(.*)\}\s*")
_RUN = re.compile(r" \((?!(?:dB|deg|rad|[kK]?[oO]hm)\w*\))([^()]*[0-9=][^()]*)\)| \[([0-9]+)\]")
_FIRST_MODES = re.compile(r"(?<=[SZY])([0-9]+)\(1\),([0-9]+)\(1\)")


def cst_grids(lines: list[str], columns: list[str] | None, *, apart: bool = False) -> list[tuple[dict[str, str], Grid]]:
    """One for each run, with its curves side by side unless they are wanted `apart`; none if the text is not CST's."""
    if not any(map(_HEADING.match, lines[:100])):
        return []
    starts = [k for k, line in enumerate(lines[:-2]) if _HEADING.match(line) and _RULE.match(lines[k + 1])]
    check_blocks(len(starts))
    runs: dict[tuple[tuple[str, str], ...], list[Grid]] = {}
    for start, end in pairwise([*starts, len(lines)]):
        heading = lines[start].strip().lstrip("#").strip()
        cells = re.findall(r'"([^"]*)"', heading) or re.split(r"\s{2,}|\t", heading)
        if not (delimiter := delimiter_of(lines[start + 2 : min(end, start + 12)], len(cells))):
            if len(starts) == 1:
                return []
            raise FileFault("the numbers below do not fit this heading. Export the curves again.", start + 1)
        grid = grid_under(cells, lines[start:end], 2, delimiter, start)
        grid = grid._replace(title="\n".join(map(_without_parameters, lines[: starts[0]])), heading_line=start + 1)
        grids = runs.setdefault(tuple(_variables(lines[start - 1] if start else "", heading).items()), [])
        grid = grid._replace(headings=_plain_headings(grid))
        if grids and not apart and not _repeats(grids[-1], grid):
            grids[-1] = _side_by_side(grids[-1], grid)
        else:
            grids.append(grid)
    return [(dict(key), grid.renamed(columns) if columns else grid) for key, grids in runs.items() for grid in grids]


def _without_parameters(line: str) -> str:
    """A design variable named Z0 need not be the reference of the curves."""
    return "" if _PARAMETERS.fullmatch(line) else line


def _variables(above: str, heading: str) -> dict[str, str]:
    stated, run = _PARAMETERS.fullmatch(above), _RUN.search(heading)
    words = stated[1].split(";") if stated else (run[1] or run[2]).split(",") if run else []
    pairs = [word.strip().rpartition("=") for word in words]
    return {name or "run": value for name, _, value in pairs}


def _plain_headings(grid: Grid) -> list[str]:
    headings, entry = grid.headings[:1], None
    for k, cell in enumerate(grid.headings[1:], 1):
        heading = _FIRST_MODES.sub(r"\1,\2", _RUN.sub("", cell))
        meaning = meaning_of(heading)
        if meaning and meaning.parameter == "reference" and entry:  # it belongs to the curve before it
            heading = f"Z0({entry[0]}) {meaning.part}" if entry[0] == entry[1] else ""
        elif meaning:
            entry = meaning.entry
            if heading.endswith("[Magnitude]") and meaning.parameter == "s" and any("-" in r[k][:1] for r in grid.rows):
                heading = heading.replace("[Magnitude]", "[Magnitude in dB]")  # a plot in dB keeps that label
        headings.append(heading)
    return headings


def _repeats(run: Grid, curve: Grid) -> bool:
    return curve.headings[1] in run.headings


def _side_by_side(run: Grid, curve: Grid) -> Grid:
    if run.headings[0] != curve.headings[0] or [row[0] for row in run.rows] != [row[0] for row in curve.rows]:
        raise FileFault(
            f"this curve has other frequencies than the one on line {run.heading_line}. Export both from one run.",
            curve.heading_line,
        )
    return run.beside(curve, 0)
