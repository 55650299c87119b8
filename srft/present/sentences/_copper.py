"""What an engineer should be told of a layout."""

from collections.abc import Sequence

from srft.analysis._as_built import on_other_boards_db
from srft.analysis._circuit import Circuit
from srft.analysis._spread import USUAL_BOARD
from srft.circuit._drawable import is_too_thick, margins
from srft.circuit.elements._composite import named_members
from srft.circuit.elements._junction import strips_in
from srft.request.options._tolerance import board_shares

_SIZE_ALLOWANCE = 5e-6  # metres; sizes are printed to 0.01 mm


def copper_notes(circuit: Circuit) -> list[str]:
    if (layout := circuit.layout) is None:
        return []
    top, (along, across) = circuit.points.passing.frequency.max(), layout.size
    named = [pair for network in circuit.netlist.networks for pair in network.elements]
    faults = [
        f"{named_members(name, own)[0][0]} {fault}"
        for name, own in named
        for _, metres, fault in margins([own], top)
        if metres < -1e-6
    ]
    faults += [
        f"the copper of {one or 'a junction'} and {other or 'a junction'} overlaps" for one, other in layout.overlaps
    ]
    faults += ["the substrate is thick enough to radiate"] * is_too_thick(
        next(strips_in([own for _, own in named])), top
    )
    said = [
        f"The copper takes {1e3 * along:.1f} by {1e3 * across:.1f} mm. The figures include its loss and dispersion, "
        "steps, junctions, open ends and vias, but neither radiation nor coupling between strips."
    ]
    if not (circuit.tolerance and board_shares(circuit.tolerance.limits)):
        said.append(
            f"With widths off by 25 µm and the permittivity by 2 %, the gain may fall to "
            f"{on_other_boards_db(circuit):.2f} dB. To design for that, give tolerance='{USUAL_BOARD}' and robust."
        )
    said += [f"The layout leaves the range of the models, so check it in a field solver: {'; '.join(faults)}."] * bool(
        faults
    )
    said += ["The layout is that of one half."] * all(len(own) == 2 for own in circuit.netlist.networks[0].pins[:2])
    return said + [f"The layout has no copper for {', '.join(layout.left_out)}."] * bool(layout.left_out)


def oversize(circuit: Circuit, max_size: Sequence[float] | None) -> list[str]:
    """As clauses."""
    sizes = zip(("long", "wide"), circuit.layout.size if circuit.layout else (), max_size or (), strict=False)
    return [
        f"the copper is {1e3 * own:.2f} mm {word} against the {1e3 * most:g} mm allowed"
        for word, own, most in sizes
        if own > most + _SIZE_ALLOWANCE
    ]
