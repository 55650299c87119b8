"""Which format a text is in. Its contents decide, since names end in .txt, .dat or anything else."""

import re
from functools import partial
from itertools import islice
from pathlib import Path

from srft.io._text import FileFault, plain_typography
from srft.io.reading._antscope import antscope_blocks, is_antscope
from srft.io.reading._blocks import Block, Request, Table
from srft.io.reading._cells import find_grid
from srft.io.reading._citifile import citifile_blocks, is_citifile
from srft.io.reading._columns import Columns
from srft.io.reading._cst import cst_grids
from srft.io.reading._dialects import plain_grids
from srft.io.reading._instruments import has_numbered_traces
from srft.io.reading._ltspice import is_ltspice, ltspice_grids
from srft.io.reading._mdif import is_mdif, mdif_blocks
from srft.io.reading._qucs import is_qucs_dataset, qucs_blocks
from srft.io.reading._tables import read_table
from srft.io.reading._touchstone import has_header, ports_in_name, read_touchstone
from srft.io.reading._traces import trace_tables

WANTED = "a Touchstone file, or a table saved as CSV"
_MOST_LINES = 5_000_000
_LONGEST_LINE = 1_000_000  # all 64 ports of one frequency take a quarter of this
_NOT_READ = (
    (r"(?i)\A\s*<Qucs (Schematic|Library)", "a Qucs schematic, not the dataset that its simulation writes"),
    (r"\AVersion 4\S*\s+SHEET ", "an LTspice schematic"),
    (r"(?i)\Atime\t[VI]x?\(", "an LTspice export of a transient analysis, not of an AC one"),
    (r"(?im)^BEGIN_HEADER\s+ICCAP_", "IC-CAP's MDM format"),
    (r"(?im)^\[IBIS Ver\]", "an IBIS model"),
    (r"(?im)^\.(subckt|model) ", "a SPICE netlist"),
    (r"(?i)NUMERICAL ELECTROMAGNETICS? CODE", "the printout of NEC"),
    (r"(?m)^\$begin '", "an Ansys project"),
    (r'\A\s*(\{\s*"|\[\s*[{\[])', "JSON, but not an AntScope measurement"),
)
_LOAD_PULL = re.compile(r"(?im)^(VAR<> |VAR=<|Point\s+(Gamma|R\s+jX)\s.*\[dBm\])")  # AWR, Maury and Focus


def blocks_of(text: str, name: str, request: Request) -> list[Block]:
    """The sweeps in the text of the file of that name."""
    if is_antscope(text):
        return antscope_blocks(text, request)
    lines = lines_of(text)
    try:
        return _blocks_in_lines(lines, name, request)
    except FileFault:
        for signature, what in _NOT_READ:
            if re.search(signature, text[:20_000]):
                raise FileFault(f"it is {what}, which srft does not read. Supply {WANTED}.") from None
        if _LOAD_PULL.search(text[:20_000]):
            raise FileFault(
                "it is a load-pull sweep, with several loads at one frequency. Supply the load that you want at each "
                "frequency, as a table like 'Frequency (MHz), R (ohm), X (ohm)'."
            ) from None
        raise


def _blocks_in_lines(lines: list[str], name: str, request: Request) -> list[Block]:
    head = _head(lines)
    if is_citifile(head):
        return citifile_blocks(lines, request)
    if is_mdif(head):
        return mdif_blocks(lines, request)
    if is_qucs_dataset(head):
        return qucs_blocks(lines, request)
    ports, ending = ports_in_name(name), Path(name).suffix.lower()
    is_named_so = ending == ".ts" or (ports is not None and ending != ".csv")
    if has_header(lines) or (is_named_so and not request.columns):
        if request.columns or request.z0:
            raise FileFault("it is Touchstone, which states its own columns and reference. Leave those options out.")
        network = read_touchstone(lines, ports, request.warnings)
        return [Block({}, lambda: (network, request.port))]
    return table_blocks(tables_in(lines, request), request)


def table_blocks(tables: list[Table], request: Request) -> list[Block]:
    return [Block(variables, partial(read_table, grid, request)) for variables, grid in tables]


def tables_in(lines: list[str], request: Request) -> list[Table]:
    """Find a table for each sweep, whether or not its columns are complete."""
    if is_ltspice(_head(lines)):
        return ltspice_grids(lines, request.columns)
    tables = cst_grids(lines, request.columns)
    if tables:
        return tables
    try:
        tables = plain_grids(find_grid(lines, request.columns))
    except FileFault:
        traces = trace_tables(lines, request)
        if not traces:
            raise
        return traces
    is_complete = any(Columns(grid).is_complete() for _, grid in tables)
    if request.columns or (is_complete and not has_numbered_traces(tables[0][1].headings)):
        return tables
    return trace_tables(lines, request) or tables


def lines_of(text: str) -> list[str]:
    if text.count("\n") > _MOST_LINES:
        raise FileFault(f"it has over {_MOST_LINES:,} lines, which is the limit. Export fewer points.")
    lines = text.split("\n")
    if len(longest := max(lines, key=len)) > _LONGEST_LINE:
        raise FileFault(
            f"this line has over {_LONGEST_LINE:,} characters, which is the limit. Export a line for each frequency.",
            lines.index(longest) + 1,
        )
    return lines if text.isascii() else list(map(plain_typography, lines))


def _is_remark(text: str) -> bool:
    return text[0] in "!#" or text[:4].upper().strip() == "REM" or text[:8].upper() == "COMMENT "


def _head(lines: list[str]) -> list[str]:
    """Take the first lines that are neither empty nor remarks."""
    stripped = (line.strip() for line in lines)
    return list(islice((text for text in stripped if text and not _is_remark(text)), 200))
