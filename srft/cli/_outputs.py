"""The options that say what to print and which files to write."""

from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from srft.cli._groups import option
from srft.cli._options import Json

COMMAND = ContextVar("command", default="")
"""The command line as it was typed, which the report and the design file record."""


@dataclass(frozen=True)
class Outputs:
    """The outputs that every kind of design has."""

    touchstone: Annotated[
        Path | None, option("FILE", "Write the network as .s2p or .ts, or a matched antenna with N feeds as .sNp.")
    ] = None
    form: Annotated[str, option("RI|MA|DB", "Write Touchstone files in this format. The default is RI.")] = "RI"
    touchstone_version: Annotated[
        int | None, option("1|2", "Write this version of Touchstone. The default is 1, or 2 for a .ts file.")
    ] = None
    z0: Annotated[float, option("OHMS", "Refer Touchstone files to this impedance. The default is 50.")] = 50.0
    frequency: Annotated[
        str | None, option("LOW-HIGH:N", "Write Touchstone files at these N frequencies, like 0.1-6GHz:591.")
    ] = None
    spice: Annotated[
        Path | None, option("FILE", "Write a SPICE netlist. A match gets a test bench, unless the name ends in .lib.")
    ] = None
    parts_list: Annotated[Path | None, option("FILE", "Write the list of parts as CSV.")] = None
    layout: Annotated[Path | None, option("FILE", "Write the copper of microstrip as .kicad_mod or .dxf.")] = None
    plot: Annotated[Path | None, option("FILE", "Draw the schematic and the response as .png, .svg or .pdf.")] = None
    view: Annotated[
        str, option("NAME", "Make --plot draw one view, like smith, path or layout. The default is the overview.")
    ] = "overview"
    schematic: Annotated[Path | None, option("FILE", "Draw the schematic alone, as .png, .svg or .pdf.")] = None
    save: Annotated[Path | None, option("FILE", "Write the design file, which srft analyze and retune read.")] = None
    report: Annotated[Path | None, option("FILE", "Write one self-contained HTML page about the design.")] = None
    as_json: Json = False
