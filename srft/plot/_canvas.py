"""Figures, and their bytes as PNG, SVG or PDF."""

import base64
import io
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from srft.io._files import PathLike, image_format

# Without dates and random names, the same design gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}


class _ShownOnce(Figure):
    """A notebook shows a figure that a cell returns, and then again every figure still open."""

    def _ipython_display_(self) -> None:
        from IPython.display import display_png
        from matplotlib import pyplot

        display_png(image(self, "shown.png", 100), raw=True)  # type: ignore[no-untyped-call]
        if "inline" in mpl.get_backend():
            pyplot.close(self)


def new_figure(size: tuple[float, float], on_screen: bool) -> Figure:
    """A figure that pyplot knows of only if it is meant for the screen."""
    if not on_screen:
        return _ShownOnce(figsize=size, layout="constrained")
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained", FigureClass=_ShownOnce)


def image(figure: Figure, path: PathLike, dots_per_inch: int = 130) -> bytes:
    """The figure in the format that the path's ending names."""
    ending, buffer = image_format(path), io.BytesIO()
    with mpl.rc_context({"svg.hashsalt": "srft"}):
        figure.savefig(buffer, format=ending, dpi=dots_per_inch, metadata=_METADATA[ending], facecolor="white")
    return buffer.getvalue()


def inline(figure: Figure, description: str = "The schematic and its response") -> str:
    """An HTML image that carries its own data."""
    data = base64.b64encode(image(figure, "inline.png", 90)).decode()
    return f'<img src="data:image/png;base64,{data}" alt="{description}" style="max-width:100%">\n'
