"""Sentences on what the limits of a request cost in gain."""

from collections.abc import Sequence

from srft.analysis._circuit import Ends

MUCH_WORSE_DB = 0.5  # a loss against the bare load that is worth a note


def limit_names(ends: Ends) -> list[str]:
    """Name those limits that were asked for, among the kinds that every design can have."""
    names = []
    if ends.stop_bands:
        names.append("the stop bands")
    if any(band.max_vswr for band in ends.bands):
        names.append("the VSWR")
    if ends.drive and ends.drive.max_voltage:
        names.append("the parts' voltage")
    if ends.drive and ends.drive.max_current:
        names.append("the parts' current")
    return names


def worse_than_bare_text(figure: str, reached_db: float, bare_db: float, limits: Sequence[str]) -> str:
    """Say that a figure is under that of the bare load, and name the limits that it may have paid for."""
    text = (
        f"{figure} is {reached_db:.2f} dB, which is {bare_db - reached_db:.2f} dB worse than without a network "
        f"({bare_db:z.2f} dB)."
    )
    if limits:
        text += f" What is asked of {' and '.join(limits)} comes before it: ask for less, or allow more parts."
    return text
