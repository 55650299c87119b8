"""Sentences on what a design would lose if the estimates of its board's pads, vias, links and tracks are off."""

from collections.abc import Sequence

from srft.analysis._circuit import Circuit
from srft.analysis._other_boards import estimated_figures
from srft.circuit._units import engineering

# Less than these is not worth a note.
_NOTABLE_GAIN_DB = 0.25
_NOTABLE_REJECTION_DB = 1.0

_UNITS = {"pad": "F", "via": "H", "link": "H", "track": "s"}
_FIGURES_WITH_AN_OPTION = ("pad", "via")


def board_notes(circuit: Circuit, variants: Sequence[Circuit], *, can_retune: bool = False) -> list[str]:
    """Warn if the gain, or the rejection in a stop band, depends much on the estimates of the board.

    `variants` are the circuit with those estimates off.
    """
    losses = _loss_clauses(circuit, variants) if variants else []
    if not losses:
        return []
    advice = board_advice(circuit)
    if can_retune:
        advice.append("let retune learn them from two measurements")
    sentences = [
        f"This design relies on {estimates_text(circuit)}, which are estimates: with half as much more or less, "
        f"{', and '.join(losses)}."
    ]
    if advice:
        sentences.append(f"To be sure of them, {', or '.join(advice)}.")
    return [" ".join(sentences)]


def estimates_text(circuit: Circuit) -> str:
    """List the estimates that a circuit stands on, like "pads of 0.05 pF and vias of 0.25 nH"."""
    *others, last = (
        f"{name}s of {engineering(figure, _UNITS[name])}" for name, figure in estimated_figures(circuit).items()
    )
    return f"{', '.join(others)} and {last}" if others else last


def board_advice(circuit: Circuit) -> list[str]:
    """List, as clauses, the options by which the user can replace the estimates."""
    assert circuit.request
    advice = []
    options = [f"{name} (--{name})" for name in estimated_figures(circuit) if name in _FIGURES_WITH_AN_OPTION]
    if options:
        advice.append(f"give the board's own with {' and '.join(options)}")
    if not circuit.request.rules.substrate:
        advice.append("give its substrate (--substrate)")
    return advice


def _loss_clauses(circuit: Circuit, variants: Sequence[Circuit]) -> list[str]:
    """Give the worst gain if it falls notably, and each rejection that falls notably and under what was asked."""
    clauses = []
    lowest_gain_db = min(variant.worst_gain_db for variant in variants)
    if lowest_gain_db <= circuit.worst_gain_db - _NOTABLE_GAIN_DB:
        clauses.append(f"the worst gain would be {lowest_gain_db:.2f} dB")
    for index, band in enumerate(circuit.ends.stop_bands):
        least_db = min(variant.rejections_db[index] for variant in variants)
        if least_db < min(band.rejection_db, circuit.rejections_db[index] - _NOTABLE_REJECTION_DB):
            clauses.append(f"the stop band {band} would get {least_db:.1f} dB of the {band.rejection_db:g} dB asked")
    return clauses
