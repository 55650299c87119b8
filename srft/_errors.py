"""Everything that srft raises or warns of on purpose."""

import sys
import warnings
from typing import Any

from srft._encoding import printable


class SrftError(Exception):
    """The base of every error that srft raises on purpose.

    Examples
    --------
    >>> import srft
    >>> issubclass(srft.InputError, srft.SrftError)
    True
    """

    def __str__(self) -> str:
        return printable(super().__str__())


class InputError(SrftError, ValueError):
    """An argument or a file cannot be used. The message names the cause and the way out.

    Examples
    --------
    >>> import srft
    >>> try:
    ...     srft.match("20-30j", "no band")
    ... except srft.InputError:
    ...     print("refused")
    refused
    """


class ConstraintError(SrftError, ValueError):
    """The input is sound, but what is asked cannot be had. The message says what fails, and by how much.

    Attributes
    ----------
    design : result or None
        The nearest attempt, if there is one. It is of the type that the call would have returned.

    Examples
    --------
    >>> import srft
    >>> try:
    ...     design = srft.match("20-30j", "1-2GHz", 1, max_vswr=1.1)
    ... except srft.ConstraintError as error:
    ...     design = error.design
    >>> design.worst_vswr > 1.1
    True
    """

    def __init__(self, message: str, design: Any = None) -> None:
        super().__init__(message)
        self.design = design


class PrecisionError(SrftError, ArithmeticError):
    """The answer exists, but double precision cannot hold it.

    Examples
    --------
    >>> import srft
    >>> issubclass(srft.PrecisionError, ArithmeticError)
    True
    """


class SrftWarning(UserWarning):
    """The result stands, with a reservation that the caller should know of.

    Examples
    --------
    To have such reservations raised as errors:

    >>> import warnings
    >>> import srft
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", srft.SrftWarning)
    ...     design = srft.match("20-30j", "1GHz", 2)
    """


def warn(message: str) -> None:
    """Issue an `SrftWarning` that points at the user's line: the first one up the stack that is outside srft."""
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("srft."):
        frame = frame.f_back
        level += 1
    warnings.warn(printable(message, sys.stderr), SrftWarning, stacklevel=level)
