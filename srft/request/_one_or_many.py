"""Arguments that take either one value or a list of them."""

from typing import Any


def as_list(given: object) -> list[Any]:
    """Return the entries of a list or a tuple, or else a list of the one value. The caller checks the entries."""
    return list(given) if isinstance(given, list | tuple) else [given]
