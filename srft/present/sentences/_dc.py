"""Sentences on what a network does at DC."""

from collections.abc import Iterable

from srft.analysis._dc import DcPath

SUPPLY_NOTE = (
    "The figures hold whether the supplies are open or shorted at RF. Add bulk capacitors, and set the operating point."
)


def dc_clause(terminal: str, path: DcPath, other_end: str) -> str:
    """Say where DC goes from a terminal. `terminal` and the network's `other_end` are words, like "the load"."""
    resistors = " and ".join(path.resistors)
    if path.shorted_by:
        clause = f"{terminal} is shorted to ground by {path.shorted_by}"
        return f"{clause}, behind {resistors}" if resistors else clause
    if path.supply:
        clause = f"{terminal} is fed from {path.supply}"
        return f"{clause} through {resistors}" if resistors else clause
    clause = f"{terminal} is connected to {other_end}" if path.reaches_other_end else f"{terminal} is blocked"
    return f"{clause}, with {resistors} on it" if resistors else clause


def bias_advice(paths: Iterable[DcPath]) -> str:
    """Advise on biasing a transistor that has no feeds, given the DC path from each of its terminals."""
    if not any(path.shorted_by or path.reaches_other_end for path in paths):
        return "No bias feed is included; bias=True (--bias) adds them."
    return (
        "As drawn, the transistor cannot be biased. bias=True (--bias) designs it with feeds and DC blocks; "
        "dc='block' (--dc block) only gives each network a series capacitor."
    )
