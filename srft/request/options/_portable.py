"""Options as the plain values that a design file can hold."""

from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from srft.circuit._microstrip import Substrate


def portable(value: object) -> Any:
    """Return an option's value as JSON can hold it, in a form that the option reads as it did the original."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, Substrate):
        return f"er={value.permittivity},h={value.height}m,tand={value.loss_tangent},t={value.thickness}m"
    if isinstance(value, Mapping):
        return {str(key): portable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [portable(entry) for entry in value]
    return str(value)
