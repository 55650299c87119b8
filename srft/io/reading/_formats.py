"""Tell which format a text is in, and call its reader. The contents decide, as a name may end in .txt or anything."""

import re
from functools import partial
from itertools import islice
from pathlib import Path

from srft.io._text import FileFault, plain_typography
from srft.io.reading._antscope import antscope_blocks, is_antscope
from srft.io.reading._blocks import Block, BlockData, ReadOptions, Table
from srft.io.reading._citifile import citifile_blocks, is_citifile
from srft.io.reading._columns import Columns
from srft.io.reading._cst import cst_tables
from srft.io.reading._dialects import plain_tables
from srft.io.reading._find_grid import find_grid
from srft.io.reading._instruments import has_numbered_traces
from srft.io.reading._ltspice import is_ltspice, ltspice_tables
from srft.io.reading._mdif import is_mdif, mdif_blocks
from srft.io.reading._qucs import is_qucs_dataset, qucs_blocks
from srft.io.reading._tables import read_table
from srft.io.reading._touchstone import has_touchstone_header, ports_in_name, read_touchstone
from srft.io.reading._traces import trace_tables

SUPPORTED_FILES = "a Touchstone file, or a table saved as CSV"  # as an error asks for them
_MOST_LINES = 5_000_000
_LONGEST_LINE = 1_000_000  # all 64 ports of one frequency take a quarter of this
_LINES_TO_TELL_FORMAT = 200
_CHARACTERS_TO_TELL_FORMAT = 20_000

# What shows each format that is given by mistake, and what an error calls it.
_UNSUPPORTED_FORMATS = (
    # "<Qucs Schematic 0.0.19>" at the top
    (r"(?i)\A\s*<Qucs (Schematic|Library)", "a Qucs schematic, not the dataset that its simulation writes"),
    # "Version 4" and then "SHEET 1 880 680" at the top
    (r"\AVersion 4\S*\s+SHEET ", "an LTspice schematic"),
    # the headings "time" and "V(out)" at the top
    (r"(?i)\Atime\t[VI]x?\(", "an LTspice export of a transient analysis, not of an AC one"),
    # "BEGIN_HEADER" and then "ICCAP_INPUTS"
    (r"(?im)^BEGIN_HEADER\s+ICCAP_", "IC-CAP's MDM format"),
    # a line like "[IBIS Ver] 5.0"
    (r"(?im)^\[IBIS Ver\]", "an IBIS model"),
    # a line like ".subckt coil 1 2"
    (r"(?im)^\.(subckt|model) ", "a SPICE netlist"),
    # NEC's banner
    (r"(?i)NUMERICAL ELECTROMAGNETICS? CODE", "the printout of NEC"),
    # a line like "$begin 'AnsoftProject'"
    (r"(?m)^\$begin '", "an Ansys project"),
    # '{"', "[{" or "[[" at the top
    (r'\A\s*(\{\s*"|\[\s*[{\[])', "JSON, but not an AntScope measurement"),
)
# A line of a load-pull sweep from AWR, Maury or Focus: "VAR<> F0", "VAR=<F0", "Point Gamma Phase Pout[dBm]".
_LOAD_PULL_LINE = re.compile(r"(?im)^(VAR<> |VAR=<|Point\s+(Gamma|R\s+jX)\s.*\[dBm\])")


def blocks_of(text: str, name: str, options: ReadOptions) -> list[Block]:
    """List the frequency sweeps in a file's text. The file's `name` may say that it is Touchstone, and of what size."""
    if is_antscope(text):
        return antscope_blocks(text, options)
    lines = split_lines(text)
    try:
        return _blocks_in_lines(lines, name, options)
    except FileFault:
        _refuse_unsupported_format(text[:_CHARACTERS_TO_TELL_FORMAT])
        raise


def table_blocks(tables: list[Table], options: ReadOptions) -> list[Block]:
    """Make a block of each table, to be read as a network when it is wanted."""
    return [Block(table.variables, partial(read_table, table.grid, options)) for table in tables]


def find_tables(lines: list[str], options: ReadOptions) -> list[Table]:
    """Find a table for each frequency sweep, whether or not its columns are enough to give a load."""
    if is_ltspice(_first_lines(lines)):
        return ltspice_tables(lines, options.columns)
    tables = cst_tables(lines, options.columns)
    if tables:
        return tables

    # What remains is a single table, or else an analyser's export with a table for each trace.
    try:
        tables = plain_tables(find_grid(lines, options.columns))
    except FileFault:
        tables = trace_tables(lines, options)
        if not tables:
            raise
        return tables
    is_complete = any(Columns(table.grid).is_complete() for table in tables)
    if options.columns or (is_complete and not has_numbered_traces(tables[0].grid.headings)):
        return tables
    return trace_tables(lines, options) or tables


def split_lines(text: str) -> list[str]:
    """Split a text into lines with plain signs and spaces, and refuse too many lines or too long a one."""
    if text.count("\n") > _MOST_LINES:
        raise FileFault(f"it has over {_MOST_LINES:,} lines, which is the limit. Export fewer points.")
    lines = text.split("\n")
    longest = max(lines, key=len)
    if len(longest) > _LONGEST_LINE:
        raise FileFault(
            f"this line has over {_LONGEST_LINE:,} characters, which is the limit. Export a line for each frequency.",
            lines.index(longest) + 1,
        )
    if text.isascii():
        return lines
    return list(map(plain_typography, lines))


def _blocks_in_lines(lines: list[str], name: str, options: ReadOptions) -> list[Block]:
    first_lines = _first_lines(lines)
    if is_citifile(first_lines):
        return citifile_blocks(lines, options)
    if is_mdif(first_lines):
        return mdif_blocks(lines, options)
    if is_qucs_dataset(first_lines):
        return qucs_blocks(lines, options)

    port_count = ports_in_name(name)
    ending = Path(name).suffix.lower()
    has_touchstone_name = ending == ".ts" or (port_count is not None and ending != ".csv")
    if has_touchstone_header(lines) or (has_touchstone_name and not options.columns):
        if options.columns or options.z0:
            raise FileFault("it is Touchstone, which states its own columns and reference. Leave those options out.")
        network = read_touchstone(lines, port_count, options.warnings)
        return [Block({}, lambda: BlockData(network, options.port))]
    return table_blocks(find_tables(lines, options), options)


def _refuse_unsupported_format(opening_text: str) -> None:
    """Raise a fault that names the format of a file that could not be read, if it is a known one."""
    for signature, format_name in _UNSUPPORTED_FORMATS:
        if re.search(signature, opening_text):
            raise FileFault(f"it is {format_name}, which srft does not read. Supply {SUPPORTED_FILES}.") from None
    if _LOAD_PULL_LINE.search(opening_text):
        raise FileFault(
            "it is a load-pull sweep, with several loads at one frequency. Supply the load that you want at each "
            "frequency, as a table like 'Frequency (MHz), R (ohm), X (ohm)'."
        ) from None


def _first_lines(lines: list[str]) -> list[str]:
    """Take the first lines that are neither empty nor remarks, by which a format is told."""
    stripped = (line.strip() for line in lines)
    significant = (text for text in stripped if text and not _is_remark(text))
    return list(islice(significant, _LINES_TO_TELL_FORMAT))


def _is_remark(text: str) -> bool:
    return text[0] in "!#" or text[:4].upper().strip() == "REM" or text[:8].upper() == "COMMENT "
