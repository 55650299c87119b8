"""The limit on a polynomial's degree, and its conjugate. Coefficients ascend."""

import numpy as np

from srft._arrays import Floats
from srft._errors import InputError

MOST_DEGREE = 60


def conjugate(a: Floats) -> Floats:
    """Return the coefficients of a(-p), which on the imaginary axis is the complex conjugate of a(p)."""
    return a * (-1.0) ** np.arange(len(a))


def check_degree(degree: int, name: str) -> None:
    if degree > MOST_DEGREE:
        raise InputError(f"{name} has degree {degree}; the limit is {MOST_DEGREE}.")
