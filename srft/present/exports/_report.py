"""The report: one HTML page with everything about a design, to hand over.

A sheet is what a result hands over to be presented: its circuit, sentences, tables and charts.
"""

from collections.abc import Sequence
from dataclasses import replace

from srft._version import __version__
from srft.plot._charts import Chart
from srft.present._pictures import figure_of, figure_of_chart, inline
from srft.present._sheet import Sheet
from srft.present._summary import spread_blocks, text_blocks
from srft.present._text import Table, TextBlock, as_html
from srft.present.exports._design_file import as_data_url, design_text
from srft.present.exports._page import code_block, html_page
from srft.present.sentences._yield import yield_notes
from srft.request.options._tolerance import TYPICAL_TOLERANCE


def report_html(sheet: Sheet) -> str:
    """Write the report of a result, from the sheet that it hands over."""
    circuit = sheet.circuit
    sections = {}
    sections["Schematic and response"] = inline(figure_of(sheet, "overview", titled=False), vector=True)
    _title, *parts_and_figures = text_blocks(sheet, with_spread=False)
    sections["Parts and figures"] = as_html(parts_and_figures)
    for heading, contents in sheet.sections().items():
        sections[heading] = _section_html(contents, heading)
    if circuit.netlist.parts or circuit.tolerance:
        sections["Tolerance"] = _section_html(_tolerance_section(sheet), "The spread of the gain")
    sections["To reproduce it"] = _reproduction_html(sheet)

    lead = f"The worst gain in the bands is {circuit.worst_gain_db:.3f} dB. Designed with srft {__version__}."
    return html_page(sheet.title, lead, sections)


def _tolerance_section(sheet: Sheet) -> list[TextBlock | Chart]:
    """Show what tolerances do to the gain. A design that was given none is shown with a typical one."""
    contents: list[TextBlock | Chart] = []
    if sheet.circuit.tolerance is None:
        contents.append(f"No tolerance was given; this is for parts within {TYPICAL_TOLERANCE.limits}.")
        sheet = replace(sheet, circuit=replace(sheet.circuit, tolerance=TYPICAL_TOLERANCE))
    contents += spread_blocks(sheet.circuit)
    contents += yield_notes(sheet.circuit)
    make_gain_chart = sheet.charts()["gain"]
    contents.append(make_gain_chart())
    return contents


def _reproduction_html(sheet: Sheet) -> str:
    """Show the command that made the design, and a link that holds its whole design file."""
    command = code_block(sheet.command) if sheet.command else ""
    url = as_data_url(design_text(sheet))
    return (
        f'{command}<p>This page carries its <a download="design.json" href="{url}">design file</a>, '
        "data included. <code>srft.read_design</code> and <code>srft analyze</code> open the page as they do that.</p>"
    )


def _section_html(contents: Sequence[TextBlock | Chart], description: str) -> str:
    """Write paragraphs, tables and charts as HTML. The `description` is the alternative text of the images."""
    fragments = []
    for item in contents:
        if isinstance(item, str | Table):
            fragments.append(as_html([item]))
        else:
            fragments.append(inline(figure_of_chart(item), description, vector=True))
    return "\n".join(fragments)
