"""matplotlib figures of charts, and their bytes as PNG, SVG or PDF. Sizes are (width, height) in inches."""

import io
import textwrap
from collections.abc import Sequence
from itertools import chain

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from srft._errors import warn
from srft.io._files import PathLike, image_format
from srft.plot._charts import Chart, Copper, FrequencyChart, Panels, PartCountChart, Schematic, SmithChart
from srft.plot._copper import copper_size, draw_copper
from srft.plot._curves import draw_over_frequency, draw_part_counts, draw_smith
from srft.plot._schematic import draw_schematic, schematic_size

_CHART_SIZE = (6.5, 4)
_SMITH_SIZE = (5, 5)
_PATH_SIZE = (5.5, 5.9)  # without its legend, which has an entry for each part
_LEGEND_ROW_HEIGHT = 0.2
_PANEL_WIDTH = 5
_PANEL_HEIGHT = 6.0
_OVERVIEW_WIDTH = 12
_OVERVIEW_ROW_HEIGHT = 3.4
_TITLE_HEIGHT = 0.4
_TITLE_CHARACTERS = 120  # in one line

# Without dates and random names, the same design gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}


def chart_figure(chart: Chart, on_screen: bool) -> Figure:
    """Draw one chart as a figure of its own. pyplot knows of the figure only if it is meant for the screen."""
    figure = _new_figure(_size_of(chart), on_screen)
    if isinstance(chart, Panels):
        _draw_panels(figure, chart)
    else:
        _draw(figure.subplots(), chart)
    return figure


def overview_figure(drawings: Sequence[Chart], rows: Sequence[Sequence[Chart]], title: str, on_screen: bool) -> Figure:
    """Draw the `drawings`, which are the schematic and any layout, at full width over rows of charts."""
    heights = [_size_of(drawing)[1] for drawing in drawings]
    heights += [_OVERVIEW_ROW_HEIGHT] * len(rows)
    figure = _new_figure((_OVERVIEW_WIDTH, sum(heights) + _TITLE_HEIGHT), on_screen)
    grid = figure.add_gridspec(len(heights), len(rows[0]), height_ratios=heights)
    for row_index, drawing in enumerate(drawings):
        _draw(figure.add_subplot(grid[row_index, :]), drawing)
    for row_index, row in enumerate(rows, len(drawings)):
        for column, chart in enumerate(row):
            _draw(figure.add_subplot(grid[row_index, column]), chart)
    figure.suptitle(textwrap.fill(title, _TITLE_CHARACTERS), parse_math=False)
    return figure


def image(figure: Figure, path: PathLike, dots_per_inch: int = 130) -> bytes:
    """Render a figure in the format that the path's ending names. Nothing is written to the path."""
    ending = image_format(path)
    buffer = io.BytesIO()
    with mpl.rc_context({"svg.hashsalt": "srft"}):
        figure.savefig(buffer, format=ending, dpi=dots_per_inch, metadata=_METADATA[ending], facecolor="white")
    return buffer.getvalue()


class _ShownOnce(Figure):
    """A figure that closes when a notebook shows it.

    A notebook shows the figure that a cell returns, and then again every figure that is still open.
    """

    def _ipython_display_(self) -> None:
        from IPython.display import display_png
        from matplotlib import pyplot

        display_png(image(self, "shown.png", dots_per_inch=100), raw=True)  # type: ignore[no-untyped-call]
        if "inline" in mpl.get_backend():
            pyplot.close(self)


def _new_figure(size: tuple[float, float], on_screen: bool) -> Figure:
    """Make an empty figure, through pyplot only if it is meant for the screen and the backend works."""
    if not on_screen:
        return _ShownOnce(figsize=size, layout="constrained")
    from matplotlib import pyplot

    try:
        return pyplot.figure(figsize=size, layout="constrained", FigureClass=_ShownOnce)
    except ImportError as error:
        warn(f"Cannot show the figure, as matplotlib's backend fails: {error}. Unset MPLBACKEND, or give a path.")
        return _new_figure(size, on_screen=False)


def _size_of(chart: Chart) -> tuple[float, float]:
    if isinstance(chart, Schematic):
        return schematic_size(chart)
    if isinstance(chart, Copper):
        return copper_size(chart)
    if isinstance(chart, SmithChart):
        return _path_size(chart) if chart.is_a_path else _SMITH_SIZE
    if isinstance(chart, Panels):
        return _PANEL_WIDTH * len(chart.rows[0]), _PANEL_HEIGHT * len(chart.rows)
    return _CHART_SIZE


def _draw(axes: Axes, chart: Chart) -> None:
    """Draw any chart that needs only one pair of axes."""
    if isinstance(chart, FrequencyChart):
        draw_over_frequency(axes, chart)
    elif isinstance(chart, SmithChart):
        draw_smith(axes, chart)
    elif isinstance(chart, PartCountChart):
        draw_part_counts(axes, chart)
    elif isinstance(chart, Schematic):
        draw_schematic(axes, chart)
    else:
        assert isinstance(chart, Copper)
        draw_copper(axes, chart)


def _draw_panels(figure: Figure, panels: Panels) -> None:
    grid = figure.subplots(len(panels.rows), len(panels.rows[0]), squeeze=False)
    for axes in grid.ravel():
        axes.axis("off")  # a short last row leaves some empty
    for axes, chart in zip(grid.ravel(), chain.from_iterable(panels.rows), strict=False):
        draw_smith(axes, chart)


def _path_size(chart: SmithChart) -> tuple[float, float]:
    """Return the size of a path's chart, with room for a legend of two columns."""
    width, height = _PATH_SIZE
    entry_count = sum(1 for curve in chart.curves if curve.label) + 2  # with the outcome and a VSWR circle
    return width, height + _LEGEND_ROW_HEIGHT * (entry_count // 2)
