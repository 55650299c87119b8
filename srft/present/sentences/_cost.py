"""What the limits of a request cost in gain, in words."""

from collections.abc import Sequence

from srft.analysis._circuit import Ends

MUCH_WORSE_DB = 0.5


def limit_names(ends: Ends) -> list[str]:
    """Name the limits of those kinds that every design can have."""
    is_limited = {
        "the stop bands": bool(ends.stop_bands),
        "the VSWR": any(band.max_vswr for band in ends.bands),
        "the parts' voltage": bool(ends.drive and ends.drive.max_voltage),
        "the parts' current": bool(ends.drive and ends.drive.max_current),
    }
    return [name for name, applies in is_limited.items() if applies]


def worse_than_bare_text(figure: str, reached_db: float, bare_db: float, limits: Sequence[str]) -> str:
    """Say that a figure is under that of the bare load, and name the limits that it may have paid for."""
    text = (
        f"{figure} is {reached_db:.2f} dB, which is {bare_db - reached_db:.2f} dB worse than without a network "
        f"({bare_db:z.2f} dB)."
    )
    if limits:
        text += f" What is asked of {' and '.join(limits)} comes before it: ask for less, or allow more parts."
    return text
