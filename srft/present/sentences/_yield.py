"""Sentences on the yield, the share of random trials within the tolerance that meet the goals."""

from srft.analysis._circuit import Circuit
from srft.circuit.elements._line import Line
from srft.circuit.elements._transformer import Transformer
from srft.request.options._tolerance import shares_of


def yield_sentences(circuit: Circuit) -> list[str]:
    """State the yield, if there is one, together with what its trials left out."""
    if circuit.spread is None or circuit.spread.yield_fraction is None:
        return []
    sentence = f"The yield is {_per_cent(circuit.spread.yield_fraction)}"
    if circuit.spread_on_usual_board:
        sentence += " if the board does not stray"
    exact_names = _exact_elements(circuit)
    if exact_names:
        return [f"{sentence}. The trials take {', '.join(exact_names)} as exact."]
    return [f"{sentence}."]


def yield_notes(circuit: Circuit) -> list[str]:
    """Give the yield on a usual board, where the tolerance leaves the board out."""
    if circuit.spread is None or circuit.spread.yield_fraction is None:
        return []
    on_board = circuit.spread_on_usual_board
    if on_board is None or on_board.yield_fraction is None:
        return []
    return [
        f"With a usual board's tolerance as well, the yield is {_per_cent(on_board.yield_fraction)}. "
        f"That is for tolerance='{on_board.tolerance.limits}'; give the board's own."
    ]


def _exact_elements(circuit: Circuit) -> list[str]:
    """Name the parts that the tolerance has no limit for, and the ideal elements, which never stray."""
    assert circuit.tolerance
    parts = circuit.netlist.parts
    relative_tolerances = shares_of(circuit.tolerance, parts.values())
    names = [name for name, tolerance in zip(parts, relative_tolerances, strict=True) if tolerance == 0]
    for branch in circuit.netlist.without_tracks:
        is_ideal_line = isinstance(branch.element, Line) and circuit.layout is None
        if is_ideal_line or isinstance(branch.element, Transformer):
            names.append(branch.name)
    return names


def _per_cent(fraction: float) -> str:
    """Write a yield, which reads 100 % only if every trial passed."""
    if fraction != 1:
        fraction = min(fraction, 0.999)
    return f"{100 * fraction:.1f} %"
