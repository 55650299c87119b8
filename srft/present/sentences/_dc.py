"""What a network does at DC, in words."""

from collections.abc import Iterable

from srft.analysis._dc import DcPath

SUPPLY_NOTE = (
    "The figures hold whether the supplies are open or shorted at RF. Add bulk capacitors, and set the operating point."
)


def dc_clause(terminal: str, path: DcPath, other_end: str) -> str:
    resistors = " and ".join(path.resistors)
    if path.shorted_by:
        return f"{terminal} is shorted to ground by {path.shorted_by}" + (resistors and f", behind {resistors}")
    if path.supply:
        return f"{terminal} is fed from {path.supply}" + (resistors and f" through {resistors}")
    state = f"connected to {other_end}" if path.reaches_other_end else "blocked"
    return f"{terminal} is {state}" + (resistors and f", with {resistors} on it")


def bias_advice(paths: Iterable[DcPath]) -> str:
    if not any(path.shorted_by or path.reaches_other_end for path in paths):
        return "No bias feed is included; bias=True (--bias) adds them."
    return (
        "As drawn, the transistor cannot be biased. bias=True (--bias) designs it with feeds and DC blocks; "
        "dc='block' (--dc block) only gives each network a series capacitor."
    )
