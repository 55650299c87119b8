"""Sentences on what a design of ideal parts, one "on paper", would give if it were built of ordinary ones."""

from srft.analysis._as_built import AsBuilt
from srft.circuit.elements._line import Line
from srft.present.sentences._real_parts import inductors_to_buy

_MUCH_WORSE_DB = 1.0


def is_serious(built: AsBuilt, on_paper_db: float) -> bool:
    """Tell whether a part cannot be bought or is near self-resonance, or the worst gain falls far in building."""
    return bool(built.not_sold or built.near_resonance or _is_much_worse(built, on_paper_db))


def harm_verdict(built: AsBuilt, on_paper_db: float, bare_db: float) -> str:
    """Say, as a clause, that a network which helps on paper would do harm as built. Empty if it would not.

    `bare_db` is the worst gain without any network.
    """
    if built.corner_gain_db < bare_db < on_paper_db:
        return f"worse than no network ({bare_db:.2f} dB)"
    return ""


def as_built_text(built: AsBuilt, on_paper_db: float, verdict: str) -> str:
    """Write a paragraph on the gain as built, on the parts that would give trouble, and on what to do about it.

    The `verdict` is a clause on what else goes wrong, or empty.
    """
    sentences = [_gain_sentence(built, on_paper_db, verdict)]
    if inductors_to_buy(built.circuit, built.package):
        sentences.append(f"That is with {built.package.construction} inductors.")
    if built.not_sold:
        sentences.append(f"{_with_values(built.not_sold, built)} cannot be bought in {built.package.name}.")
    if built.near_resonance:
        sentences.append(f"{_with_values(built.near_resonance, built)} would be near or past self-resonance.")
    sentences.append(_advice(built))
    return " ".join(sentences)


def _is_much_worse(built: AsBuilt, on_paper_db: float) -> bool:
    return built.corner_gain_db < on_paper_db - _MUCH_WORSE_DB


def _gain_sentence(built: AsBuilt, on_paper_db: float, verdict: str) -> str:
    assert built.circuit.tolerance
    sentence = (
        f"Built of ordinary parts ({built.package.name}, with their loss, self-resonance, pads and vias), these values "
        f"would give {built.circuit.worst_gain_db:.2f} dB, and {built.corner_gain_db:.2f} dB at the worst corner of "
        f"{built.circuit.tolerance.limits}"
    )
    verdicts = []
    if _is_much_worse(built, on_paper_db):
        verdicts.append("much worse than on paper")
    if verdict:
        verdicts.append(verdict)
    if verdicts:
        sentence += ": " + ", and ".join(verdicts)
    return f"{sentence}."


def _with_values(names: list[str], built: AsBuilt) -> str:
    """List parts like "L1 (2.2 nH), C2 (1 pF)"."""
    parts = built.circuit.netlist.parts
    return ", ".join(f"{name} ({parts[name].label})" for name in names)


def _advice(built: AsBuilt) -> str:
    """Recommend lines where even the package's smallest inductor is near self-resonance, and otherwise the package."""
    package = built.package
    has_lines = any(isinstance(branch.element, Line) for branch in built.circuit.netlist.without_tracks)
    top_frequency = built.circuit.points.passing.frequency.max()
    if not has_lines and package.largest_inductor(top_frequency) < package.inductors.least:
        return "At these frequencies, build it of lines: technology='lines' (--technology lines)."
    return f"With package='{package.name}' (--package {package.name}) the search designs for real parts."
