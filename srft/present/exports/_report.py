"""The page to hand over."""

from collections.abc import Sequence
from dataclasses import replace

from srft._version import __version__
from srft.plot._charts import Chart
from srft.present._pictures import drawn, figure_of, inline
from srft.present._sheet import Sheet
from srft.present._summary import spread_blocks, text_blocks
from srft.present._text import Table, TextBlock, as_html
from srft.present.exports._design_file import as_link, design_text
from srft.present.exports._page import code, page
from srft.present.sentences._yield import yield_notes
from srft.request.options._tolerance import TYPICAL_TOLERANCE


def report_html(sheet: Sheet) -> str:
    sections = {
        "Schematic and response": inline(figure_of(sheet, "overview", titled=False), vector=True),
        "Parts and figures": as_html(text_blocks(sheet, with_spread=False)[1:]),
        **{heading: _html(contents, heading) for heading, contents in sheet.sections().items()},
        "Tolerance": _html(_tolerance_section(sheet), "The spread of the gain")
        if sheet.circuit.netlist.parts or sheet.circuit.tolerance
        else "",
        "To reproduce it": (sheet.command and code(sheet.command)) + _carried(sheet),
    }
    lead = f"The worst gain in the bands is {sheet.circuit.worst_gain_db:.3f} dB. Designed with srft {__version__}."
    return page(sheet.title, lead, sections)


def _carried(sheet: Sheet) -> str:
    return (
        f'<p>This page carries its <a download="design.json" href="{as_link(design_text(sheet))}">design file</a>, '
        "data included. <code>srft.read_design</code> and <code>srft analyze</code> open the page as they do that.</p>"
    )


def _tolerance_section(sheet: Sheet) -> list[TextBlock | Chart]:
    said = []
    if sheet.circuit.tolerance is None:
        said = [f"No tolerance was given; this is for parts within {TYPICAL_TOLERANCE.limits}."]
        sheet = replace(sheet, circuit=replace(sheet.circuit, tolerance=TYPICAL_TOLERANCE))
    return [*said, *spread_blocks(sheet.circuit), *yield_notes(sheet.circuit), sheet.charts()["gain"]()]


def _html(contents: Sequence[TextBlock | Chart], description: str) -> str:
    return "\n".join(
        as_html([one]) if isinstance(one, str | Table) else inline(drawn(one), description, vector=True)
        for one in contents
    )
