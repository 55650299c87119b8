"""A design on paper as it would be built, in words."""

from srft.analysis._as_built import AsBuilt
from srft.circuit.elements._line import Line

_MUCH_WORSE_DB = 1.0


def is_serious(built: AsBuilt, on_paper_db: float) -> bool:
    return bool(built.not_sold or built.near_resonance or built.corner_gain_db < on_paper_db - _MUCH_WORSE_DB)


def as_built_text(built: AsBuilt, on_paper_db: float, verdict: str) -> str:
    """The `verdict` is a clause on what else goes wrong, or empty."""
    name, parts = built.package.name, built.circuit.netlist.parts
    assert built.circuit.tolerance
    verdicts = ["much worse than on paper"] * (built.corner_gain_db < on_paper_db - _MUCH_WORSE_DB) + [verdict]
    verdict = ", and ".join(filter(None, verdicts))
    said = [
        f"Built of ordinary parts ({name}, with their loss, self-resonance and pads), these values would give "
        f"{built.circuit.worst_gain_db:.2f} dB, and {built.corner_gain_db:.2f} dB at the worst corner of "
        f"{built.circuit.tolerance.limits}" + (f": {verdict}." if verdict else ".")
    ]
    for names, fault in (
        (built.not_sold, f"cannot be bought in {name}"),
        (built.near_resonance, "would be near or past self-resonance"),
    ):
        if names:
            said.append(f"{', '.join(f'{one} ({parts[one].label})' for one in names)} {fault}.")
    has_lines = any(isinstance(branch.element, Line) for branch in built.circuit.netlist.branches)
    if (
        not has_lines
        and built.package.largest_inductor(built.circuit.points.passing.frequency.max()) < built.package.inductors.least
    ):
        return " ".join([*said, "At these frequencies, build it of lines: technology='lines' (--technology lines)."])
    return " ".join([*said, f"With package='{name}' (--package {name}) the search designs for real parts."])
