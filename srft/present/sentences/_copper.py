"""What an engineer should be told of a microstrip layout."""

from collections.abc import Sequence

from srft.analysis._as_built import on_other_boards_db
from srft.analysis._circuit import Circuit
from srft.analysis._spread import USUAL_BOARD
from srft.circuit._drawable import is_too_thick, margins
from srft.circuit._ladder import places_of
from srft.circuit._layout import Layout
from srft.circuit._units import engineering
from srft.circuit.elements._composite import member_names
from srft.circuit.elements._element import via_under
from srft.circuit.elements._junction import strips_in
from srft.circuit.parts._board import board_of
from srft.request.options._tolerance import board_tolerances

_SIZE_ALLOWANCE = 5e-6  # metres; sizes are printed to 0.01 mm
_STRIP_ALLOWANCE = 1e-6  # metres; strips are drawn in whole micrometres


def copper_notes(circuit: Circuit) -> list[str]:
    """Tell the layout's size, what its figures leave out, and where its models may fail. Empty without a layout."""
    layout = circuit.layout
    if layout is None:
        return []
    length, width = layout.size
    notes = [
        f"The copper takes {1e3 * length:.1f} by {1e3 * width:.1f} mm. The figures include its loss and dispersion, "
        "steps, junctions, open ends and vias, but neither radiation nor coupling between strips."
    ]
    notes += _other_via_notes(circuit)
    has_board_tolerance = circuit.tolerance and board_tolerances(circuit.tolerance.limits)
    if not has_board_tolerance:
        notes.append(
            f"With widths off by 25 µm and the permittivity by 2 %, the gain may fall to "
            f"{on_other_boards_db(circuit):.2f} dB. To design for that, give tolerance='{USUAL_BOARD}' and robust."
        )
    faults = _model_faults(circuit, layout)
    if faults:
        notes.append(f"The layout leaves the range of the models, so check it in a field solver: {'; '.join(faults)}.")
    is_differential = all(len(terminals) == 2 for terminals in circuit.netlist.networks[0].pins)
    if is_differential:
        notes.append("The layout is that of one half.")
    if layout.left_out:
        notes.append(f"The layout has no copper for {', '.join(layout.left_out)}.")
    return notes


def oversize_clauses(circuit: Circuit, max_size: Sequence[float] | None) -> list[str]:
    """Say, as clauses, where the copper exceeds `max_size`. That is a length in metres, and perhaps a width."""
    if circuit.layout is None or max_size is None:
        return []
    clauses = []
    for direction, size, allowed in zip(("long", "wide"), circuit.layout.size, max_size, strict=False):
        if size > allowed + _SIZE_ALLOWANCE:
            clauses.append(f"the copper is {1e3 * size:.2f} mm {direction} against the {1e3 * allowed:g} mm allowed")
    return clauses


def _other_via_notes(circuit: Circuit) -> list[str]:
    """Say so if the figures count another via under the parts than the layout draws.

    That happens if the option `via` is given, and for a design that was saved without vias.
    """
    strip = next(strips_in(circuit.chain))
    assert strip.substrate
    assert strip.artwork
    drawn = board_of(strip.substrate, strip.artwork.land).via
    grounded = [place for place in places_of(circuit.chain) if place.connection == "shunt" and place.part_count]
    others = sorted({via_under(place) for place in grounded} - {drawn})
    if not others:
        return []
    counted = f"a via of {engineering(others[0], 'H')}" if others[0] else "no via"
    return [f"Under a grounded part the figures count {counted}, but the one drawn has {engineering(drawn, 'H')}."]


def _model_faults(circuit: Circuit, layout: Layout) -> list[str]:
    """List, as clauses, the shapes of copper for which the microstrip models do not hold."""
    top_frequency = circuit.points.passing.frequency.max()
    faults = []
    elements = []
    for network in circuit.netlist.networks:
        for name, element in network.elements:
            elements.append(element)
            for _strip, margin, fault in margins([element], top_frequency):
                if margin < -_STRIP_ALLOWANCE:
                    strip_name = member_names(name)[0]  # in a bias feed, the strip is the first of several parts
                    faults.append(f"{strip_name} {fault}")
    for first, second in layout.overlaps:
        faults.append(f"the copper of {first or 'a junction'} and {second or 'a junction'} overlaps")
    any_strip = next(strips_in(elements))
    if is_too_thick(any_strip, top_frequency):
        faults.append("the substrate is thick enough to radiate")
    return faults
