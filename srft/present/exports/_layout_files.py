"""The copper as a file: a KiCad footprint, or DXF in millimetres through ezdxf."""

import io
from pathlib import Path

from srft._errors import InputError
from srft.circuit._layout import Layout
from srft.circuit._microstrip import VIA_DIAMETER
from srft.io._files import PathLike
from srft.present.exports._spice import subcircuit_name

_DXF_LAYER_COLOURS = {"COPPER": 30, "PADS": 3, "VIAS": 5, "PORTS": 1}  # AutoCAD's orange, green, blue and red


def layout_format(path: PathLike) -> str:
    """Return the path's ending, ".kicad_mod" or ".dxf". Raise an InputError for any other."""
    ending = Path(path).suffix.lower()
    if ending not in (".kicad_mod", ".dxf"):
        raise InputError(f"Cannot write a layout as {path}: end the name in .kicad_mod or .dxf.")
    return ending


def layout_text(layout: Layout | None, path: PathLike) -> str:
    """Write a layout in the format that the path's ending names. A footprint is named after the file."""
    ending = layout_format(path)
    if layout is None:
        raise InputError("This design has no copper. Design it with technology='lines' or 'mixed', and a substrate.")
    if ending == ".dxf":
        return _dxf_text(layout)
    from srft.present.exports._kicad import footprint_text  # only this format needs kiutils

    return footprint_text(layout, subcircuit_name(path))


def _dxf_text(layout: Layout) -> str:
    """Write the copper as closed outlines, the vias as circles, and each port as a line across its strip."""
    import ezdxf  # slow to import
    from ezdxf import units

    drawing = ezdxf.new("R2010", units=units.MM)  # type: ignore[attr-defined]
    space = drawing.modelspace()
    for layer, colour in _DXF_LAYER_COLOURS.items():
        drawing.layers.add(layer, color=colour)
    for rectangle in layout.rectangles:
        corners = [(_mm(x), _mm(y)) for x, y in rectangle.corners]
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "COPPER"})
        if rectangle.is_pad:
            space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "PADS"})
    for x, y in layout.vias:
        space.add_circle((_mm(x), _mm(y)), _mm(VIA_DIAMETER / 2), dxfattribs={"layer": "VIAS"})
    for x, y, width in layout.ports:
        space.add_line((_mm(x), _mm(y - width / 2)), (_mm(x), _mm(y + width / 2)), dxfattribs={"layer": "PORTS"})

    output = io.StringIO()
    drawing.write(output)
    return output.getvalue()


def _mm(metres: float) -> float:
    """Convert to millimetres, rounded to 1 nm. Adding zero turns -0.0 into 0.0."""
    return round(1e3 * metres, 6) + 0.0
