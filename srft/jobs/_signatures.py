"""Decorators that make the public calls show their keywords to `help()` and to Tab in a notebook.

Both read a function's `__signature__`, so that is all that is replaced, with the docstring. The function itself stays
as it is, and still receives its options in `**options`. Type checkers read `_keywords.py` instead.
"""

import inspect
import re
import textwrap
from collections.abc import Callable, Sequence
from inspect import Parameter
from typing import TypeVar

from srft.request.options._declaration import Job
from srft.request.options._options import DECLARATIONS, options_for

_Documented = TypeVar("_Documented", bound=Callable[..., object])

_DOCSTRING_WIDTH = 116
_OPTIONS_NAME = re.compile(r"^\*\*options$", re.MULTILINE)
_OPTIONS_ENTRY = re.compile(r"^\*\*options(\n    .+)+", re.MULTILINE)  # with the indented lines that describe it


def short_signature(function: _Documented) -> _Documented:
    """Show a function's signature without annotations, whose unions would fill the screen."""
    _set_signature(function, [])
    return function


def signature_with_options(job: Job) -> Callable[[_Documented], _Documented]:
    """Show a short signature that also has a keyword for each of the job's options."""

    def decorate(function: _Documented) -> _Documented:
        _set_signature(function, options_for(job))
        return function

    return decorate


def docstring_naming_options(job: Job) -> Callable[[_Documented], _Documented]:
    """Put the names of the job's options in the place of `**options` in a docstring, and keep the text under it."""

    def decorate(documented: _Documented) -> _Documented:
        _replace_in_docstring(documented, _OPTIONS_NAME, textwrap.fill(", ".join(options_for(job)), _DOCSTRING_WIDTH))
        return documented

    return decorate


def docstring_describing_options(function: _Documented) -> _Documented:
    """Put an entry for every option, with its types and its help, in the place of a docstring's `**options` entry."""
    entries = []
    for name, declaration in DECLARATIONS.items():
        description = textwrap.fill(declaration.help, _DOCSTRING_WIDTH, initial_indent="    ", subsequent_indent="    ")
        entries.append(f"{name} : {declaration.accepts.in_words}\n{description}")
    _replace_in_docstring(function, _OPTIONS_ENTRY, "\n".join(entries))
    return function


def _set_signature(function: Callable[..., object], option_names: Sequence[str]) -> None:
    parameters = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is Parameter.VAR_KEYWORD:
            # `**options` stays last, since a call also accepts another job's option as long as it asks for nothing.
            parameters += [Parameter(name, Parameter.KEYWORD_ONLY, default=None) for name in option_names]
        parameters.append(parameter.replace(annotation=Parameter.empty))
    function.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]


def _replace_in_docstring(documented: object, pattern: re.Pattern[str], text: str) -> None:
    if documented.__doc__:  # `python -OO` drops docstrings
        documented.__doc__ = pattern.sub(lambda _: text, inspect.cleandoc(documented.__doc__))
