"""Everything that srft raises or warns of on purpose."""

import sys
import warnings
from typing import Any

from srft._encoding import printable


class SrftError(Exception):
    """Base of every error that srft raises on purpose."""

    def __str__(self) -> str:
        return printable(super().__str__())


class InputError(SrftError, ValueError):
    """An argument or a file cannot be used. The message names the cause and the way out."""


class ConstraintError(SrftError, ValueError):
    """The input is sound, but what is asked cannot be had. The message says what fails, and by how much.

    `design` is the nearest attempt, if there is one.
    """

    def __init__(self, message: str, design: Any = None) -> None:
        super().__init__(message)
        self.design = design


class PrecisionError(SrftError, ArithmeticError):
    """The answer exists, but double precision cannot hold it."""


class SrftWarning(UserWarning):
    """The result stands, with a reservation that the caller should know of."""


def warn(message: str) -> None:
    """Issue an `SrftWarning` that points at the caller's line rather than at one of ours."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("srft."):
        frame, level = frame.f_back, level + 1
    warnings.warn(printable(message, sys.stderr), SrftWarning, stacklevel=level)
