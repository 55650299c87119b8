"""The copper as a file: a KiCad footprint, or DXF in millimetres through ezdxf."""

import io
from pathlib import Path

from srft._errors import InputError
from srft.circuit._layout import Layout
from srft.circuit._microstrip import VIA_DIAMETER
from srft.io._files import PathLike
from srft.present.exports._spice import subcircuit_name


def layout_format(path: PathLike) -> str:
    if (ending := Path(path).suffix.lower()) not in (".kicad_mod", ".dxf"):
        raise InputError(f"Cannot write a layout as {path}: end the name in .kicad_mod or .dxf.")
    return ending


def layout_text(layout: Layout | None, path: PathLike) -> str:
    ending = layout_format(path)
    if layout is None:
        raise InputError("This design has no copper. Design it with technology='lines' or 'mixed', and a substrate.")
    if ending == ".dxf":
        return _dxf(layout)
    from srft.present.exports._kicad import footprint_text  # only this format needs kiutils

    return footprint_text(layout, subcircuit_name(path))


def _mm(metres: float) -> float:
    return round(1e3 * metres, 6) + 0.0


def _dxf(layout: Layout) -> str:
    import ezdxf  # slow to import
    from ezdxf import units

    drawing, page = ezdxf.new("R2010", units=units.MM), io.StringIO()  # type: ignore[attr-defined]
    space = drawing.modelspace()
    for layer, colour in (("COPPER", 30), ("PADS", 3), ("VIAS", 5), ("PORTS", 1)):
        drawing.layers.add(layer, color=colour)
    for own in layout.rectangles:
        corners = [(_mm(x), _mm(y)) for x, y in own.corners]
        for layer in ("COPPER", "PADS")[: 1 + own.is_pad]:
            space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    for x, y in layout.vias:
        space.add_circle((_mm(x), _mm(y)), _mm(VIA_DIAMETER / 2), dxfattribs={"layer": "VIAS"})
    for x, y, width in layout.ports:
        space.add_line((_mm(x), _mm(y - width / 2)), (_mm(x), _mm(y + width / 2)), dxfattribs={"layer": "PORTS"})
    drawing.write(page)
    return page.getvalue()
