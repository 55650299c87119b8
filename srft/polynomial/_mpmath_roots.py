"""The roots of a polynomial in many digits, on every version of mpmath."""

import inspect
from collections.abc import Iterable
from typing import Any


def mpmath_roots(context: Any, ascending: Iterable[Any], **settings: Any) -> list[Any]:
    """Find a polynomial's roots with the `polyroots` of an mpmath context, which gets the settings.

    mpmath 1.3 takes only descending coefficients, and 1.4 deprecates that order.
    """
    coefficients = list(ascending)
    if "asc" in inspect.signature(context.polyroots).parameters:
        return list(context.polyroots(coefficients, asc=True, **settings))
    return list(context.polyroots(coefficients[::-1], **settings))
