"""A result's charts as matplotlib figures, and figures as images. matplotlib is loaded only when one is drawn.

A sheet is what a result hands over to be presented: its circuit, sentences, tables and charts.
"""

import base64
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from srft._arrays import one_of
from srft.io._files import PathLike
from srft.plot._backend import load_matplotlib
from srft.plot._charts import Chart
from srft.present._drawings import copper_of, schematic_of
from srft.present._sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_INLINE_DOTS_PER_INCH = 90


def figure_of(sheet: Sheet, view: str, *, on_screen: bool = False, titled: bool = True) -> "Figure":
    """Draw one view of a result: "schematic", "layout", one of its charts, or the "overview" that joins several."""
    circuit = sheet.circuit
    drawing_makers: dict[str, Callable[[], Chart]] = {"schematic": partial(schematic_of, circuit.netlist)}
    if circuit.layout:
        drawing_makers["layout"] = partial(copper_of, circuit.layout, circuit.netlist)
    chart_makers = drawing_makers | sheet.charts()
    one_of(view, "view", ("overview", *chart_makers))
    if view != "overview":
        return figure_of_chart(chart_makers[view](), on_screen=on_screen)

    load_matplotlib()
    from srft.plot._canvas import overview_figure

    rows = []
    for views in sheet.overview():
        rows.append([chart_makers[name]() for name in views])
    drawings = [make_drawing() for make_drawing in drawing_makers.values()]
    return overview_figure(drawings, rows, sheet.title if titled else "", on_screen)


def figure_of_chart(chart: Chart, *, on_screen: bool = False) -> "Figure":
    load_matplotlib()
    from srft.plot._canvas import chart_figure

    return chart_figure(chart, on_screen)


def image_bytes(figure: "Figure", path: PathLike, dots_per_inch: int = 130) -> bytes:
    """Render a figure in the format that the path's ending names. Nothing is written to the path."""
    from srft.plot._canvas import image

    return image(figure, path, dots_per_inch)


def inline(figure: "Figure", description: str = "The schematic and its response", *, vector: bool = False) -> str:
    """Write a figure as an HTML image that carries its own data.

    It is PNG, which is all that notebook viewers show. With `vector` it is SVG, which looks sharper on a page.
    """
    file_name = "inline.svg" if vector else "inline.png"
    media_type = "image/svg+xml" if vector else "image/png"
    data = base64.b64encode(image_bytes(figure, file_name, _INLINE_DOTS_PER_INCH)).decode()
    return f'<img src="data:{media_type};base64,{data}" alt="{description}" style="max-width:100%">\n'
